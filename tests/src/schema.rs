//! Checks against the official XML schemas, and of files that the code generates.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::{Run, reference, repository};

/// Fails the test unless xmllint passes every file. Without the official schemas it checks only
/// that they are well-formed.
#[track_caller]
pub fn assert_valid_xml(files: &[impl AsRef<Path>]) {
    assert!(!files.is_empty(), "no XML to check");
    let mut xmllint = Command::new("xmllint");
    xmllint.args(["--nonet", "--noout"]);
    if let Some(schema) = reference("formats/xsd/ndmxml-4.0.0-unqualified") {
        xmllint.arg("--schema").arg(schema.join("ndmxml-4.0.0-master-4.0.xsd"));
    }
    Run::of(xmllint.args(files.iter().map(AsRef::as_ref))).exits(0);
}

/// Fails the test unless a generated file of the repository holds this text.
///
/// With `NEARPASS_REGENERATE` set it writes the file instead.
#[track_caller]
pub fn assert_generated(path: &str, text: &str) {
    if env::var_os("NEARPASS_REGENERATE").is_some() {
        fs::write(repository(path), text).unwrap();
    }
    let is_current = fs::read_to_string(repository(path)).is_ok_and(|stored| stored == text);
    assert!(is_current, "{path} is out of date: run this test with NEARPASS_REGENERATE=1");
}
