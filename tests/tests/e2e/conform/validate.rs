//! `validate`.

use nearpass_tests::{Circle, Run, assert_generated, fixture, nearpass, reference};

use super::{edited, listed, text};
use crate::screen::{Sky, alpha};

const CDM: &str = "formats/full.cdm";
const OEM: &str = "formats/full.oem";
const OPM: &str = "formats/full.opm";

fn validate(message: &str, options: &str) -> Run {
    Sky::of(&[]).with("message", message).run(&format!("validate message {options}"))
}

#[test]
fn sound_messages_have_no_diagnostic() {
    let others = ["alder-1.oem", "boreal-7.oem", "cirrus-3.opm", "kestrel-deb.tle", "formats"];
    for name in others {
        nearpass!("validate", "--deny", "warnings", fixture(name)).exits(0);
    }
}

#[test]
fn doubtful_physics_is_a_warning() {
    let metres = "X = -3248636.074 [km]\nY = 2923302.227 [km]\nZ = 5460024.942 [km]";
    let kilometres = "X = -3248.636074 [km]\nY = 2923.302227 [km]\nZ = 5460.024942 [km]";
    let linear = "INTERPOLATION = LINEAR\nINTERPOLATION_DEGREE = 1\nMETA_STOP";
    let underground = Circle { height_m: -900e3, ..alpha() };
    let placeholder = edited(CDM, "CR_R = 5.2900E+02", "CR_R = 4.0700E+15")
        .replace("CT_T = 9.6100E+04", "CT_T = 4.0700E+15")
        .replace("CN_N = 8.4100E+02", "CN_N = 4.0700E+15");
    for (rule, message) in [
        ("relative-state", edited(CDM, "_T = -247.6", "_T = 247.6")),
        ("tca-not-closest", edited(CDM, "X_DOT = 1.551444597", "X_DOT = 3.551444597")),
        ("time-order", edited(CDM, "2026-03-08T10", "2026-03-01T11")),
        ("same-object", edited(CDM, "DESIGNATOR = 90002", "DESIGNATOR = 90001")),
        ("probability-mismatch", edited(CDM, "1.1749E-03", "1.1749E-05")),
        ("probability-over-square", edited(CDM, "1.1749E-03", "1.5000E-03")),
        ("correlation-range", edited(CDM, "CT_R = 5.7200E+00", "CT_R = 5.7200E+03")),
        (
            "covariance-not-positive",
            edited(CDM, "CT_R = 5.7200E+00", "CT_R = 1.3000E+03")
                .replace("CN_R = 1.4960E+00", "CN_R = 1.7000E+02")
                .replace("CN_T = -2.2100E+01", "CN_T = -2.0000E+03"),
        ),
        ("covariance-placeholder", placeholder),
        ("wrong-units", edited(OPM, kilometres, metres)),
        ("inside-earth", underground.oem()),
        ("escape-orbit", edited(OPM, "Z_DOT = -0.513398606", "Z_DOT = -9.513398606")),
        ("velocity-mismatch", edited(OEM, "-5154.228912", "-5155.228912")),
        ("acceleration-mismatch", edited(OEM, "0.004511390278", "0.009511390278")),
        ("frame-mismatch", edited("boreal-7.oem", "ITRF2014", "EME2000")),
        ("coarse-step", alpha().oem().replace("META_STOP", linear)),
        ("keplerian-mismatch", edited(OPM, "INCLINATION = 51.6", "INCLINATION = 52.6")),
        ("cannot-screen", edited(OPM, "= EME2000", "= LAUNCH_PAD")),
    ] {
        let found = listed(&validate(&message, "--format json").exits(0), "diagnostics", "rule");
        assert!(found.iter().any(|one| one == rule), "{rule} is not among {found:?}");
        validate(&message, &format!("--deny {rule}")).exits(1);
    }
}

#[test]
fn a_miss_distance_that_the_states_contradict_does_not_conform() {
    let wrong = edited(CDM, "302.7 [m]", "320.7 [m]");
    let run = validate(&wrong, "--format json").exits(1);
    assert!(run.stdout.contains(r#""readable":true,"conforming":false"#), "{}", run.stdout);
    assert_eq!(listed(&run, "diagnostics", "rule"), ["miss-distance"]);
    validate(&wrong, "--allow miss-distance").exits(0);
    validate(&edited(CDM, "302.7 [m]", "305.7 [m]"), "").exits(0);
}

#[test]
fn a_fault_is_shown_in_its_line_with_the_clause_and_the_mend() {
    let shown = validate(&edited(OPM, "2923.302227", "29\u{1b}[2J"), "").exits(1).stdout;
    for part in ["bad-number", "message:19:", "Y = 29", "^^", "ODM 7.5", "write the number as"] {
        assert!(shown.contains(part), "{part} is not in {shown}");
    }
    assert!(!shown.contains('\u{1b}'));
}

#[test]
fn a_fatal_rule_cannot_be_allowed_and_an_unknown_one_is_an_error() {
    for options in ["--allow bad-number", "--deny no-such-rule"] {
        validate(&text(OPM), options).exits(2);
    }
}

#[test]
fn rules_are_explained_and_catalogued() {
    assert!(nearpass!("validate", "--explain", "coarse-step").exits(0).stdout.contains("5.2.4.7"));
    assert_generated("docs/rules.md", &nearpass!("validate", "--rules").exits(0).stdout);
}

#[test]
fn the_square_of_18_sds_is_recognised_in_a_real_message() {
    let Some(cdm) = reference("formats/corpus/cdm/orekit-ION_SCV8_vs_STARLINK_1233.txt") else {
        return;
    };
    let found = listed(&nearpass!("validate", cdm, "--format", "json"), "diagnostics", "rule");
    assert!(found.contains(&"probability-over-square".into()), "{found:?}");
}
