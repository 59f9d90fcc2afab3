//! The CDMs that a screening writes.

use nearpass_tests::{Circle, assert_valid_xml, files_in};

use super::{Sky, alpha, assert_near, beta, value};

fn sky() -> Sky {
    Sky::of(&[alpha().sigma_m(60.0), beta().sigma_m(80.0)])
}

#[test]
fn a_cdm_holds_the_warning_and_says_how_it_was_made() {
    let cdm = sky().cdm("--volume sphere:5km --hbr 2");
    let number = |key| value(&cdm, key).parse::<f64>().unwrap();
    assert!(value(&cdm, "TCA").starts_with("2024-03-01T12:00:00.000"));
    let keys = ["MISS_DISTANCE", "RELATIVE_POSITION_R", "SCREEN_VOLUME_Y", "HBR"];
    assert_eq!(keys.map(number), [120.0, 120.0, 5_000.0, 2.0]);
    assert_near(number("RELATIVE_VELOCITY_N"), beta().speed_m_s(), 1e-6);
    assert_near(number("CT_T"), 3_600.0, 1e-6);
    let exit_s: f64 = value(&cdm, "SCREEN_EXIT_TIME")[17..].parse().unwrap();
    assert_near(
        exit_s,
        (5_000.0_f64.powi(2) - 120.0_f64.powi(2)).sqrt() / number("RELATIVE_SPEED"),
        1e-3,
    );
    for (key, part) in [
        ("SOFTWARE", "nearpass"),
        ("SCREENING_METHOD", "pad"),
        ("SOURCE_MESSAGE", "OEM from TEST"),
        ("SOURCE_FRAME", "GCRF"),
        ("SOURCE_TIME_SYSTEM", "UTC"),
        ("PROPAGATION", "degree"),
        ("PC_REASON", "2D"),
        ("VERDICT_RULE", "low-orbit"),
    ] {
        assert!(value(&cdm, key).contains(part), "{key} in {cdm}");
    }
}

#[test]
fn a_missing_covariance_is_a_placeholder_and_gives_no_probability() {
    let sky = Sky::of(&[alpha(), beta().sigma_m(80.0)]);
    let cdm = sky.cdm("");
    assert_eq!(value(&cdm, "COVARIANCE_METHOD"), "DEFAULT");
    assert_near(value(&cdm, "CR_R").parse().unwrap(), 4.07e15, 1e-2);
    assert!(!cdm.contains("COLLISION_PROBABILITY"), "{cdm}");
    let row = &sky.run("assess out --format csv").exits(0).rows()[0];
    assert_eq!(row.text("pc"), "");
    assert_near(row.number("max_pc"), value(&cdm, "MAX_PC").parse().unwrap(), 1e-5);
}

#[test]
fn the_id_follows_the_content_and_nothing_else() {
    let id = |sky: &Sky, options| value(&sky.cdm(options), "MESSAGE_ID").to_owned();
    let reversed = Sky::of(&[beta().sigma_m(80.0), alpha().sigma_m(60.0)]);
    assert_eq!(id(&sky(), "--threads 1"), id(&reversed, "--threads 3"));
    assert_ne!(id(&sky(), ""), id(&sky(), "--hbr 11"));
}

#[test]
fn odd_names_still_give_conforming_cdms() {
    let odd = Circle { name: "B\u{e9}ta & <co> [2]", id: "b/7", originator: "o'ps", ..beta() };
    let sky = Sky::of(&[alpha().sigma_m(60.0), odd]);
    sky.rows("--out xml --cdm-format xml --volume puck:5x30km");
    sky.rows("--out kvn --originator a.b");
    assert_valid_xml(&files_in(sky.path("xml")));
    sky.run("validate xml kvn").exits(0);
}
