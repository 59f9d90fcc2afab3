//! Reading and writing, on the project's own messages and on a corpus of public ones.

#![expect(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

mod corpus;
mod layouts;
mod limits;
mod mutation;
mod pitfalls;
mod round_trip;
mod saved;

use std::fs;

use ccsds_messages::{Encoding, Message, Reading, read, write};
use nearpass_tests::fixture;

/// Each has every keyword of its kind.
const FULL: [&str; 4] = ["full.oem", "full.opm", "full.omm", "full.cdm"];
const CATALOGUES: [&str; 3] = ["catalog.csv", "catalog.json", "catalog.tle"];
const STARLINK: &str = "MEME_90001_HERON-1_0601200_Operational_1_UNCLASSIFIED.txt";

fn text(name: &str) -> String {
    fs::read_to_string(fixture("formats").join(name)).unwrap()
}

/// A fixture with the first occurrence of some text replaced.
#[track_caller]
fn edited(name: &str, old: &str, new: &str) -> String {
    let text = text(name);
    assert!(text.contains(old), "{name} has no {old:?}");
    text.replacen(old, new, 1)
}

#[track_caller]
fn messages(bytes: impl AsRef<[u8]>) -> Vec<Message> {
    read(bytes.as_ref(), None).into_result().unwrap()
}

fn as_xml(name: &str) -> String {
    write(&messages(text(name)), Encoding::Xml).unwrap()
}

fn rules(reading: &Reading) -> Vec<&'static str> {
    reading.diagnostics.iter().map(|found| found.rule).collect()
}

/// The rule for which an input is refused.
#[track_caller]
fn refusal(bytes: impl AsRef<[u8]>) -> &'static str {
    read(bytes.as_ref(), None).refusal().unwrap().rule
}
