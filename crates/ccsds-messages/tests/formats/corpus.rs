//! Public files of many producers, each with what a reader must make of it.

use std::fs;

use ccsds_messages::{Encoding, Reading, parse, read, write};
use nearpass_tests::{assert_valid_xml, reference};

/// Each file's name, its expectation, and its reading.
fn corpus() -> Option<Vec<(String, String, Reading)>> {
    let folder = reference("formats/corpus")?;
    let manifest = fs::read_to_string(folder.join("MANIFEST.tsv")).unwrap();
    let entry = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        let bytes = fs::read(folder.join(cells[0])).unwrap();
        let (name, file) = (cells[0].rsplit('/').next(), cells[0].to_owned());
        assert_eq!(parse(&bytes, name), read(&bytes, name).into_result(), "{file}");
        (file, cells[7].to_owned(), read(&bytes, name))
    };
    Some(manifest.lines().skip(1).map(entry).collect())
}

#[test]
fn valid_files_conform_quirks_are_reported_and_broken_files_are_refused() {
    let Some(corpus) = corpus() else { return };
    assert_eq!(corpus.len(), 185);
    let misjudged = |(file, expected, reading): &(String, String, Reading)| {
        let found = match (reading.is_readable(), reading.is_conforming()) {
            (true, true) => "valid",
            (true, false) => "quirk",
            (false, _) => "broken",
        };
        (found != expected).then(|| format!("{file} is {expected}: {:?}", reading.diagnostics))
    };
    assert_eq!(corpus.iter().filter_map(misjudged).collect::<Vec<_>>(), [""; 0]);
}

#[test]
fn all_that_is_read_is_written_as_xml_that_passes_the_schema() {
    let Some(corpus) = corpus() else { return };
    let (folder, mut files) = (tempfile::tempdir().unwrap(), Vec::new());
    for (file, _, reading) in corpus.iter().filter(|entry| entry.2.is_readable()) {
        let path = folder.path().join(file.replace('/', "-"));
        fs::write(&path, write(&reading.messages, Encoding::Xml).expect(file)).unwrap();
        files.push(path);
    }
    assert_eq!(files.len(), 68 + 67);
    assert_valid_xml(&files);
}

#[test]
fn all_that_is_read_survives_json_and_settles_after_one_pass_through_kvn_or_xml() {
    let Some(corpus) = corpus() else { return };
    for (file, _, reading) in corpus.iter().filter(|entry| !entry.2.messages.is_empty()) {
        let through = |messages: &[_], encoding| {
            read(write(messages, encoding).expect(file).as_bytes(), None).into_result().expect(file)
        };
        assert_eq!(through(&reading.messages, Encoding::Json), reading.messages, "{file}");
        for encoding in [Encoding::Kvn, Encoding::Xml] {
            let once = through(&reading.messages, encoding);
            assert_eq!(once.len(), reading.messages.len(), "{file}");
            assert_eq!(through(&once, encoding), once, "{file} as {encoding}");
        }
    }
}
