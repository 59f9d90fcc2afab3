//! What is written reads back with every value and comment.

use std::fs;

use ccsds_messages::{Cdm, Encoding, Message, Opm, read, write};
use nearpass_tests::{assert_generated, assert_valid_xml};
use proptest::prelude::*;

use crate::mutation::seeded;
use crate::{FULL, as_xml, messages, text};

const ENCODINGS: [Encoding; 3] = [Encoding::Kvn, Encoding::Xml, Encoding::Json];

#[test]
fn every_keyword_survives_every_encoding() {
    for name in FULL {
        let original = messages(text(name));
        for encoding in ENCODINGS {
            let reading = read(write(&original, encoding).unwrap().as_bytes(), None);
            assert_eq!(reading.diagnostics, [], "{name} as {encoding}");
            assert_eq!(reading.messages, original, "{name} as {encoding}");
        }
    }
}

/// A reader and a writer that swapped two fields alike would pass a round trip, but not this.
#[test]
fn xml_has_each_value_under_the_keyword_that_it_came_with() {
    for name in FULL {
        let (kvn, xml) = (text(name), as_xml(name));
        let pairs = kvn.lines().skip(1).filter(|line| !line.starts_with(['U']));
        for (key, value) in pairs.filter_map(|line| line.split_once(" = ")) {
            let value = value.split(" [").next().unwrap();
            let is_same = |element: &str| {
                let found = element.split(['>', '<']).nth(1).unwrap();
                let numbers = found.parse::<f64>().ok().zip(value.parse::<f64>().ok());
                element.starts_with([' ', '>'])
                    && numbers
                        .map_or(found.starts_with(&value[..3.min(value.len())]), |(a, b)| a == b)
            };
            let is_kept = xml.split(&format!("<{key}")).skip(1).any(is_same);
            assert!(is_kept || key.starts_with("COMMENT"), "{name}: {key} = {value}");
        }
    }
}

#[test]
fn xml_passes_the_schema_alone_and_in_a_container() {
    let folder = tempfile::tempdir().unwrap();
    let all: Vec<Message> = FULL.iter().flat_map(|name| messages(text(name))).collect();
    let container = write(&all, Encoding::Xml).unwrap();
    assert_eq!(messages(&container), all);
    let save = |(number, xml): (usize, String)| {
        let path = folder.path().join(format!("{number}.xml"));
        fs::write(&path, xml).unwrap();
        path
    };
    let documents = FULL.map(as_xml).into_iter().chain([container]);
    assert_valid_xml(&documents.enumerate().map(save).collect::<Vec<_>>());
}

#[test]
fn the_json_schema_is_current() {
    let schema = serde_json::to_string_pretty(&schemars::schema_for!(Message)).unwrap();
    assert_generated("schemas/message.schema.json", &(schema + "\n"));
}

#[test]
fn text_cannot_break_out_of_its_keyword() {
    let mut cdm = Cdm::read(text("full.cdm").as_bytes()).messages.remove(0);
    cdm.objects[0].metadata.object_name = "A</OBJECT_NAME>&\nMISS_DISTANCE = 1\u{1b}[2J".into();
    cdm.header.comments.push("one\rTCA = 2000-01-01T00:00:00".into());
    for written in [cdm.to_kvn().unwrap(), cdm.to_xml().unwrap()] {
        let reading = Cdm::read(written.as_bytes());
        assert!(reading.is_conforming() && !written.contains('\u{1b}'), "{written}");
        assert_eq!(reading.messages[0].relative, cdm.relative);
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    /// KVN allows 16 digits, of the 17 that a double may need.
    #[test]
    fn any_state_survives(
        position_km in prop::array::uniform3(prop::num::f64::NORMAL | prop::num::f64::ZERO),
        name in "[A-Z0-9][A-Z0-9 <>&\"'=/()-]{0,30}[A-Z0-9]",
        comment in "[A-Za-z][ -~]{0,100}[!-~]",
    ) {
        prop_assume!(position_km.iter().all(|km| km.abs() < 1e308));
        let mut opm = Opm::read(text("full.opm").as_bytes()).messages.remove(0);
        opm.state.position_km = position_km;
        opm.metadata.object_name = name.split_whitespace().collect::<Vec<_>>().join(" ");
        opm.header.comments = vec![comment];
        prop_assert_eq!(&Opm::read(opm.to_xml().unwrap().as_bytes()).messages[0], &opm);
        let mut reading = Opm::read(opm.to_kvn().unwrap().as_bytes());
        prop_assert!(reading.is_conforming(), "{:?}", reading.diagnostics);
        let read = &mut reading.messages[0];
        for (found, given) in read.state.position_km.iter().zip(position_km) {
            prop_assert!((found - given).abs() <= 1e-15 * given.abs(), "{found} for {given}");
        }
        read.state.position_km = position_km;
        prop_assert_eq!(&*read, &opm);
    }
}
