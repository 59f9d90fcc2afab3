//! `diff`.

use nearpass_tests::{Circle, Run};
use serde_json::Value;

use super::{edited, listed, text};
use crate::screen::{Sky, alpha};

const CDM: &str = "formats/full.cdm";

fn diff(a: &str, b: &str) -> Run {
    Sky::of(&[]).with("a", a).with("b", b).run("diff a b --format json")
}

#[test]
fn encoding_frame_and_time_system_make_no_difference() {
    for (name, options) in [
        ("boreal-7.oem", "--frame EME2000 --time-system UTC"),
        ("formats/full.opm", "--frame GCRF --time-system TT"),
        ("formats/catalog.tle", ""),
        (CDM, "--frame ITRF"),
    ] {
        let sky = Sky::of(&[]).with("a", text(name));
        sky.run(&format!("convert a --to xml -o b {options}")).exits(0);
        sky.run("diff a b").exits(0);
    }
}

#[test]
fn ephemerides_differ_along_their_own_axes() {
    let run = diff(&alpha().oem(), &Circle { height_m: 100.0, ..alpha() }.oem()).exits(1);
    let found = &serde_json::from_str::<Value>(&run.stdout).unwrap()["separations"][0];
    let metres = |axis: &str| found[axis].as_f64().unwrap().abs();
    // A circle higher by h falls behind by 3/2 n h t, here for 20 minutes.
    let behind_m = 1.5 * alpha().speed_m_s() / 7e6 * 100.0 * 1200.0;
    assert!((metres("radial_m") - 100.0).abs() < 0.01 && metres("cross_track_m") < 0.01, "{found}");
    assert!((metres("in_track_m") - behind_m).abs() < 0.1, "{found}");
}

#[test]
fn the_likely_cause_is_named() {
    let cdm = text(CDM).replace("COMMENT Metadata\n", "");
    let (head, objects) = cdm.split_once("OBJECT = OBJECT1\n").unwrap();
    let (first, second) = objects.split_once("OBJECT = OBJECT2\n").unwrap();
    let swapped = format!("{head}OBJECT = OBJECT1\n{second}OBJECT = OBJECT2\n{first}");
    let wider = edited(CDM, "HBR = 10", "HBR = 20").replace("1.1749E-03", "4.9000E-03");
    let squared = edited(CDM, "1.1749E-03", "1.5000E-03");
    for (cause, name, other) in [
        ("time_scale", "alder-1.oem", edited("alder-1.oem", "= UTC", "= TAI")),
        ("frame", "alder-1.oem", edited("alder-1.oem", "= EME2000", "= TOD")),
        ("leap_second", CDM, edited(CDM, "TCA = 2026-03-01T12:00:00", "TCA = 2026-03-01T12:00:01")),
        ("frame", CDM, edited(CDM, "= EME2000", "= ITRF")),
        ("swapped_objects", CDM, swapped),
        ("radius", CDM, wider),
        ("method", CDM, squared),
    ] {
        let found = listed(&diff(&text(name), &other).exits(1), "causes", "kind");
        assert!(found.iter().any(|kind| kind == cause), "{cause} is not among {found:?}");
    }
}

#[test]
fn a_field_that_differs_is_named_unless_it_is_ignored() {
    let sky = Sky::of(&[]).with("a", text(CDM)).with("b", edited(CDM, "410.5", "411.5"));
    assert_eq!(
        listed(&sky.run("diff a b --format json").exits(1), "differences", "field"),
        ["MASS"]
    );
    sky.run("diff a b --ignore mass").exits(0);
}

#[test]
fn names_that_cannot_be_placed_are_compared_as_text() {
    let [pad, dock] = ["= PAD", "= DOCK"].map(|name| edited("formats/full.opm", "= EME2000", name));
    diff(&pad, &pad).exits(0);
    assert!(
        listed(&diff(&pad, &dock).exits(1), "differences", "field").contains(&"REF_FRAME".into())
    );
}
