//! `validate`, `convert` and `diff`.

mod convert;
mod diff;
mod validate;

use std::fs;

use nearpass_tests::{Run, fixture};
use serde_json::Value;

fn text(name: &str) -> String {
    fs::read_to_string(fixture(name)).unwrap()
}

/// A fixture with every occurrence of some text replaced.
#[track_caller]
fn edited(name: &str, old: &str, new: &str) -> String {
    let text = text(name);
    assert!(text.contains(old), "{name} has no {old:?}");
    text.replace(old, new)
}

/// One field of each entry of a list in a command's JSON.
fn listed(run: &Run, list: &str, field: &str) -> Vec<String> {
    let answer: Value = serde_json::from_str(&run.stdout).unwrap_or_else(|_| panic!("{run:?}"));
    let entries = answer[list].as_array().unwrap().iter();
    entries.map(|entry| entry[field].as_str().unwrap().to_owned()).collect()
}
