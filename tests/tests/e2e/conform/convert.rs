//! `convert`.

use nearpass_tests::{Run, csv_rows, reference};

use super::{edited, text};
use crate::screen::{Sky, value};

const OPM: &str = "formats/full.opm";
const AXES: [&str; 6] = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];

fn convert(message: &str, options: &str) -> Run {
    Sky::of(&[]).with("message", message).run(&format!("convert message {options}"))
}

#[test]
fn epochs_move_with_their_time_system_and_the_creation_date_stays() {
    let tai = convert(&text(OPM), "--to kvn --time-system tai").exits(0).stdout;
    let found = ["TIME_SYSTEM", "EPOCH", "MAN_EPOCH_IGNITION", "CREATION_DATE"]
        .map(|key| value(&tai, key).split('.').next().unwrap());
    assert_eq!(found, ["TAI", "2026-03-01T12:00:37", "2026-03-01T14:00:37", "2026-03-01T09:30:00"]);
}

#[test]
fn states_move_with_their_frame_as_erfa_has_it() {
    let Some(table) = reference("earth/frames.csv") else { return };
    let rows = csv_rows(table);
    let state = |row: &nearpass_tests::Row| {
        ["x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s"].map(|column| row.number(column))
    };
    let (given, header) = (&rows[0], text(OPM));
    let mut opm = header[..header.find("COMMENT State").unwrap()]
        .replace("REF_FRAME_EPOCH = 2000-01-01T12:00:00\n", "")
        .replace("EME2000", given.text("frame"));
    opm += &format!("EPOCH = {}\n", given.text("utc"));
    opm.extend(AXES.iter().zip(state(given)).map(|(key, km)| format!("{key} = {km:.12}\n")));
    for row in &rows[1..6] {
        let moved = convert(&opm, &format!("--to kvn --frame {}", row.text("frame"))).exits(0);
        for (key, expected) in AXES.iter().zip(state(row)) {
            let error = value(&moved.stdout, key).parse::<f64>().unwrap() - expected;
            assert!(error.abs() < if key.len() == 1 { 7e-5 } else { 1e-6 }, "{key} of {row:?}");
        }
    }
}

#[test]
fn quirks_are_mended() {
    let quirky = edited(OPM, "= EARTH", "=\tEarth").replace("7000.0 [km]", "7.e6[m]");
    let sky = Sky::of(&[]).with("quirky", quirky);
    sky.run("validate quirky").exits(1);
    sky.run("convert quirky --to kvn -o mended").exits(0);
    sky.run("validate mended").exits(0);
}

#[test]
fn an_unknown_frame_is_an_error_only_when_it_has_to_change() {
    let private = edited(OPM, "= EME2000", "= LAUNCH_PAD");
    assert!(convert(&private, "--to xml --time-system TT").exits(0).stdout.contains("LAUNCH_PAD"));
    let refused = convert(&private, "--to xml --frame GCRF").exits(1);
    assert!(refused.stderr.contains("LAUNCH_PAD") && refused.stdout.is_empty(), "{refused:?}");
}

#[test]
fn an_element_set_or_a_state_becomes_an_ephemeris_of_the_same_orbit() {
    for name in ["kestrel-deb.tle", "cirrus-3.opm"] {
        let sky = Sky::of(&[]).with("orbit", text(name));
        sky.run("convert orbit --to kvn --days 0.25 -o ephemeris").exits(0);
        sky.run("validate ephemeris --deny warnings").exits(0);
        let compared = sky.run("diff orbit ephemeris --format json").stdout;
        let compared: serde_json::Value = serde_json::from_str(&compared).unwrap();
        assert!(compared["separations"][0]["distance_m"].as_f64().unwrap() < 0.1, "{compared}");
    }
}

#[test]
fn an_ephemeris_in_another_frame_and_time_system_gives_the_same_conjunction() {
    let sky = Sky::of(&[]).with("a", text("alder-1.oem")).with("b", text("boreal-7.oem"));
    sky.run("convert a --to xml --frame ITRF --time-system TDB -o a.xml").exits(0);
    sky.run("convert b --to json --frame TOD --time-system UT1 -o b.json").exits(0);
    let [before, after] = ["a b", "a.xml b.json"]
        .map(|files| sky.run(&format!("screen {files} --format csv")).exits(0).rows().remove(0));
    assert!((before.number("miss_distance_m") - after.number("miss_distance_m")).abs() < 0.1);
    assert!((before.number("pc") / after.number("pc") - 1.0).abs() < 0.01);
}
