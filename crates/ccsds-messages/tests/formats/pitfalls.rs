//! Faults that users have met in other readers and writers.

use ccsds_messages::cdm::Maneuverable;
use ccsds_messages::{Cdm, Omm, Opm, read};

use crate::{as_xml, edited, messages, refusal, rules, text};

fn cdm(text: &str) -> Cdm {
    Cdm::read(text.as_bytes()).into_result().unwrap().remove(0)
}

#[test]
fn each_keyword_has_its_own_field() {
    let [first, second] = cdm(&text("full.cdm")).objects;
    let areas = [first.additional.area_drg_m2, first.additional.area_srp_m2];
    assert_eq!(areas, [Some(3.0), Some(10.0)]);
    let can_move = [first, second].map(|object| object.metadata.maneuverable);
    assert_eq!(can_move, [Maneuverable::Yes, Maneuverable::NotAvailable]);
}

#[test]
fn an_empty_optional_element_is_absent_and_an_empty_mandatory_one_is_refused() {
    let emptied = |name: &str, element: &str| {
        let xml = as_xml("full.cdm");
        let line = xml.lines().find(|line| line.contains(&format!("<{name}"))).unwrap();
        xml.replacen(line, element, 1)
    };
    let nil = emptied("START_SCREEN_PERIOD", r#"<START_SCREEN_PERIOD nil="true"/>"#);
    assert_eq!(cdm(&nil).relative.start_screen_period, None);
    assert!(rules(&read(nil.as_bytes(), None)).contains(&"empty-value"));
    let no_unit = emptied("RESIDUALS_ACCEPTED", r#"<RESIDUALS_ACCEPTED units=""/>"#);
    assert_eq!(cdm(&no_unit).objects[0].od.residuals_accepted_percent, None);
    assert_eq!(refusal(emptied("TCA", "<TCA/>")), "missing-keyword");
}

#[test]
fn a_blank_comment_is_kept() {
    let opm = Opm::read(edited("full.opm", "COMMENT State", "COMMENT").as_bytes());
    assert!(opm.is_conforming());
    assert_eq!(opm.messages[0].state.comments, [""]);
}

#[test]
fn another_unit_is_converted_and_another_dimension_is_refused() {
    let in_metres = edited("full.opm", "7000.0 [km]", "7000000.0 [m]");
    assert_eq!(messages(&in_metres), messages(text("full.opm")));
    assert_eq!(rules(&read(in_metres.as_bytes(), None)), ["unit-form"]);
    assert_eq!(refusal(edited("full.omm", "15.5 [rev/day]", "15.5 [km]")), "wrong-unit");
}

#[test]
fn an_incomplete_manoeuvre_is_never_dropped() {
    assert_eq!(refusal(edited("full.opm", "MAN_DURATION = 12.5 [s]\n", "")), "missing-keyword");
}

#[test]
fn the_time_of_day_is_never_lost() {
    for form in ["2026-02-28 05:19:34.116960", "2026-059T05:19:34.11696Z"] {
        let table = edited("catalog.csv", "2026-02-28T05:19:34.116960", form);
        let epoch = Omm::read(table.as_bytes()).messages[1].elements.epoch;
        assert_eq!((epoch.day(), epoch.hour(), epoch.minute(), epoch.second()), (28, 5, 19, 34));
    }
    assert_eq!(refusal(edited("full.omm", "12:00:00.000", "12:00:00+02:00")), "bad-epoch");
}

#[test]
fn prose_in_place_of_a_message_is_one_clear_fault() {
    let reading = read(b"Too many requests. Please try again in two hours.\n", None);
    assert_eq!(rules(&reading), ["unknown-format"]);
}

#[test]
fn numbers_that_are_not_finite_are_refused() {
    for number in ["NaN", "inf", "1e999"] {
        assert!(!read(edited("full.opm", "-3248.636074", number).as_bytes(), None).is_readable());
    }
}

#[test]
fn every_fault_is_reported_in_one_pass() {
    let faulty = edited("full.opm", "2923.302227", "2923,3").replace("T14:00:00", "T25:00:00");
    let reading = read(faulty.as_bytes(), None);
    let found: Vec<_> = reading.diagnostics.iter().map(|one| (one.rule, one.line)).collect();
    assert_eq!(found, [("bad-number", 19), ("bad-epoch", 66)]);
}
