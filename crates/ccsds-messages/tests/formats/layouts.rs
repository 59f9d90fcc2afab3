//! Providers' own layouts, and the other forms of XML.

use ccsds_messages::{Cdm, Message, Omm, read};
use serde_json::{Map, Value};

use crate::{CATALOGUES, STARLINK, as_xml, edited, messages, refusal, text};

#[test]
fn a_catalogue_has_the_same_elements_as_csv_json_and_tle() {
    let [csv, json, tle] = CATALOGUES.map(|name| Omm::read(text(name).as_bytes()).messages);
    assert_eq!((csv.len(), &csv), (3, &json));
    for (csv, tle) in csv.iter().zip(&tle) {
        assert_eq!((&csv.metadata, &csv.elements), (&tle.metadata, &tle.elements));
    }
    let alpha_5 = tle[2].to_kvn().unwrap();
    assert!(alpha_5.contains("= 278493") && alpha_5.contains("1999-903ABC"), "{alpha_5}");
}

#[test]
fn numbers_may_come_as_strings() {
    let quoted = edited("catalog.json", "15.5,", "\"15.5\",");
    assert_eq!(messages(quoted), messages(text("catalog.json")));
}

#[test]
fn a_damaged_element_set_is_refused_and_the_others_are_kept() {
    let reading = read(edited("catalog.tle", "98.7123", "98.7124").as_bytes(), None);
    let refusal = reading.refusal().unwrap();
    assert_eq!((refusal.rule, refusal.line, reading.messages.len()), ("tle-checksum", 6, 2));
}

#[test]
fn a_starlink_ephemeris_is_named_by_its_file() {
    let reading = read(text(STARLINK).as_bytes(), Some(STARLINK));
    let [Message::Oem(oem)] = &reading.messages[..] else { panic!("{reading:?}") };
    let segment = &oem.segments[0];
    assert_eq!([&segment.metadata.object_id, &segment.metadata.ref_frame], ["90001", "EME2000"]);
    assert_eq!((segment.states.len(), segment.covariances.len()), (4, 4));
    assert_eq!(segment.states[1].position_km[0], -3_574.315_987_069_5);
    assert_eq!(segment.covariances[0].covariance.ref_frame.as_deref(), Some("RTN"));
}

#[test]
fn a_flat_json_cdm_has_the_values_of_its_kvn() {
    let (kvn, mut record, mut prefix) = (text("full.cdm"), Map::new(), "");
    let pairs = kvn.lines().filter_map(|line| line.split_once(" = "));
    for (key, value) in pairs.filter(|(key, _)| !key.starts_with("COMMENT")) {
        if key == "OBJECT" {
            prefix = if value == "OBJECT1" { "SAT1_" } else { "SAT2_" };
        }
        record.insert(format!("{prefix}{key}"), value.split(" [").next().unwrap().into());
    }
    let bare: String = kvn.split_inclusive('\n').filter(|line| !line.starts_with("COMM")).collect();
    assert_eq!(messages(Value::Array(vec![record.into()]).to_string()), messages(bare));
}

#[test]
fn qualified_xml_means_the_same() {
    let plain = as_xml("full.cdm");
    let (declaration, rest) = plain.split_once('\n').unwrap();
    let prefixed = rest.replace('<', "<ndm:").replace("<ndm:/", "</ndm:");
    let prefixed = prefixed.replacen(" ", r#" xmlns:ndm="urn:ccsds:schema:ndmxml" "#, 1);
    assert_eq!(messages(format!("{declaration}\n{prefixed}")), messages(plain));
}

#[test]
fn the_draft_cdm_is_read_and_written_as_version_1() {
    let draft = edited("full.cdm", "VERS = 1.0", "VERS = 2.0")
        .replace("RELATIVE_SPEED", "MAHALANOBIS_DISTANCE = 1.7\nRELATIVE_SPEED");
    let written = Cdm::read(draft.as_bytes()).into_result().unwrap()[0].to_kvn().unwrap();
    assert!(written.contains("COMMENT MAHALANOBIS_DISTANCE = 1.7"), "{written}");
    assert!(Cdm::read(written.as_bytes()).is_conforming());
}

#[test]
fn other_navigation_messages_are_refused_by_name() {
    assert_eq!(refusal(edited("full.opm", "OPM_VERS", "OCM_VERS")), "unsupported-message");
}
