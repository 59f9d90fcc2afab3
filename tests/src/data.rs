//! Where test data lives, and how its tables are read.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

/// A path below the root of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(path)
}

/// A path below `fixtures/`.
pub fn fixture(path: &str) -> PathBuf {
    repository("fixtures").join(path)
}

/// A path below the reference data, which `NEARPASS_REFERENCE` names.
///
/// Without the data this says that the test is skipped and gives `None`, unless
/// `NEARPASS_REQUIRE_REFERENCE` is set.
pub fn reference(path: &str) -> Option<PathBuf> {
    let root = env::var_os("NEARPASS_REFERENCE")
        .map_or_else(|| repository("../shared/reference"), PathBuf::from);
    if root.is_dir() {
        return Some(root.join(path));
    }
    let absent = format!("no reference data in {}", root.display());
    assert!(env::var_os("NEARPASS_REQUIRE_REFERENCE").is_none(), "{absent}");
    skip(&absent);
    None
}

/// Says that this test is skipped, past the harness, which hides what a passing test prints.
pub fn skip(reason: &str) {
    let test = std::thread::current().name().unwrap_or("test").to_owned();
    io::stderr().write_all(format!("skipped {test}: {reason}\n").as_bytes()).unwrap();
}

/// One row of a CSV table, by column name.
#[derive(Clone, Debug, PartialEq)]
pub struct Row(BTreeMap<String, String>);

impl Row {
    /// Every row of CSV text with a header.
    pub fn parse(text: &str) -> Vec<Row> {
        csv::Reader::from_reader(text.as_bytes())
            .deserialize()
            .map(|row| Row(row.unwrap()))
            .collect()
    }

    /// The cell as written.
    pub fn text(&self, column: &str) -> &str {
        self.0.get(column).unwrap_or_else(|| panic!("no column {column} in {self:?}"))
    }

    /// The cell as a number.
    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap_or_else(|_| panic!("{column} is no number in {self:?}"))
    }
}

/// Every row of a CSV file with a header.
pub fn csv_rows(path: impl AsRef<Path>) -> Vec<Row> {
    Row::parse(&fs::read_to_string(path).unwrap())
}

/// The entries of a folder, by name.
pub fn files_in(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}
