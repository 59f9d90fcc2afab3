//! Inputs past the limits are refused, and nothing is expanded or fetched.

use ccsds_messages::read;
use ccsds_messages::syntax::limits::{
    MAX_LINE_BYTES, MAX_REPORTS_PER_RULE, MAX_XML_DEPTH, SMALL_BYTES,
};

use crate::saved::gzip;
use crate::{as_xml, edited, refusal, rules};

#[test]
fn an_endless_line_is_refused() {
    let comment = format!("COMMENT {}", "x".repeat(MAX_LINE_BYTES));
    assert_eq!(refusal(edited("full.opm", "COMMENT State", &comment)), "size-limit");
}

#[test]
fn deep_xml_is_refused() {
    let deep = as_xml("full.opm").replacen("<body>", &"<body>".repeat(MAX_XML_DEPTH * 1000), 1);
    let reading = read(deep.as_bytes(), None);
    assert!(!reading.is_readable() && rules(&reading).contains(&"size-limit"), "{reading:?}");
}

#[test]
fn deep_json_is_refused() {
    assert!(!read("[".repeat(1_000_000).as_bytes(), None).is_readable());
}

#[test]
fn a_small_archive_of_a_huge_file_is_refused() {
    let member = gzip(&vec![b' '; 1 << 20]);
    assert_eq!(refusal(member.repeat((SMALL_BYTES >> 20) + 1)), "size-limit");
}

#[test]
fn entities_are_neither_expanded_nor_fetched() {
    for entity in [r#""ha ha ha""#, r#"SYSTEM "name.txt""#] {
        let doctype = format!("<!DOCTYPE opm [<!ENTITY name {entity}>]>\n<opm");
        let xml = as_xml("full.opm").replacen("<opm", &doctype, 1).replace("HERON 1", "&name;");
        assert_eq!(refusal(xml), "xml-syntax");
    }
}

#[test]
fn a_flood_of_one_fault_is_counted_and_not_listed() {
    let tabs = "COMMENT a\tb\n".repeat(10 * MAX_REPORTS_PER_RULE);
    let reading = read(edited("full.opm", "COMMENT State\n", &tabs).as_bytes(), None);
    assert_eq!(reading.diagnostics.len(), MAX_REPORTS_PER_RULE);
    assert!(reading.diagnostics.last().unwrap().message.contains("900 more"), "{reading:?}");
}
