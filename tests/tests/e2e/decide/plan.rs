//! `plan`.

use std::f64::consts::PI;
use std::fs;
use std::path::PathBuf;

use nalgebra::Vector3;
use nearpass_tests::{Meeting, Row, Run, files_in, fixture};

use super::{NOW, inbox};
use crate::screen::{Sky, assert_near};

/// The fixtures' day begins then.
const MORNING: &str = "--now 2026-03-14T00:00:00";

fn plan(meeting: Meeting, options: &str) -> Run {
    inbox(&[meeting]).run(&format!("plan in --format csv --follow 1 {NOW} {options}"))
}

fn danger() -> Meeting {
    Meeting::new(2, 40.0, 50.0)
}

/// The two fixtures that come dangerously close, and their CDM.
fn alder_and_boreal() -> Sky {
    let copy = |sky: Sky, name| sky.with(&format!("in/{name}"), fs::read(fixture(name)).unwrap());
    let sky = ["alder-1.oem", "boreal-7.oem"].into_iter().fold(Sky::of(&[]), copy);
    sky.run("screen in --hbr 9 --out cdms").exits(0);
    sky
}

fn written(sky: &Sky, extension: &str) -> String {
    let is_wanted = |file: &PathBuf| file.extension().unwrap() == extension;
    files_in(sky.path("burns")).into_iter().find(is_wanted).unwrap().display().to_string()
}

/// Clohessy and Wiltshire: half an orbit after an in-track burn, the height has changed by 4 Δv / n.
#[test]
fn the_least_burn_for_a_radial_separation_is_half_an_orbit_ahead() {
    let rate = Meeting::speed_m_s() / Meeting::RADIUS_M;
    let options = "--target-radial 240 --earliest 1.4 --directions in-track --proposals 1";
    let [burn] = plan(danger(), options).exits(0).rows().try_into().unwrap();
    assert_near(burn.number("in_track_m_s"), -200.0 * rate / 4.0, 0.03);
    assert_near(burn.number("lead_s"), PI / rate, 0.07);
    assert!((240.0..245.0).contains(&burn.number("radial_separation_m")), "{burn:?}");
}

#[test]
fn burns_keep_to_the_lead_time_and_the_allowed_directions() {
    let options = "--target-miss 500 --lead-time 32 --latest 1 --directions prograde";
    let burns = plan(danger(), options).exits(0).rows();
    assert_eq!(burns.len(), 3);
    for burn in &burns {
        assert!((3_600.0..=4.0 * 3_600.0).contains(&burn.number("lead_s")), "{burn:?}");
        assert_eq!(burn.number("in_track_m_s"), burn.number("delta_v_m_s"));
        assert!((500.0..510.0).contains(&burn.number("miss_distance_m")), "{burn:?}");
    }
}

#[test]
fn the_object_that_can_move_does_whichever_it_is() {
    let burns = plan(Meeting { is_swapped: true, ..danger() }, "--earliest 3").exits(0).rows();
    assert!(!burns.is_empty() && burns.iter().all(|burn| burn.text("object") == "1"));
    assert!(burns.iter().all(|burn| (5e-7..=1e-6).contains(&burn.number("pc"))), "{burns:?}");
}

#[test]
fn a_plan_that_is_needless_or_impossible_says_so() {
    for (meeting, options, status, text) in [
        (Meeting::new(2, 3_000.0, 100.0), "", 0, "No burn is needed"),
        (danger(), "--lead-time 40", 1, "no time is left"),
        (danger(), "--target-radial 900 --max-delta-v 0.01", 1, "no burn of up to 10 mm/s"),
        (danger(), "--mover 7", 2, "neither of the event's objects"),
        (danger(), "--event zz", 2, "there is no event"),
    ] {
        let run = plan(meeting, options).exits(status);
        assert!(run.stderr.contains(text), "{run:?}");
    }
}

#[test]
fn a_planned_burn_screened_again_meets_its_target_as_an_opm_and_as_an_oem() {
    for (target, field, range) in [
        ("--target-pc 1e-6", "pc", 3e-7..1e-6),
        ("--target-miss 1000", "miss_distance_m", 1_000.0..1_030.0),
    ] {
        let sky = alder_and_boreal();
        let options = format!("{MORNING} {target} --proposals 1 --earliest 6 --follow 2");
        sky.run(&format!("plan cdms --against in --out burns {options}")).exits(0);
        sky.run("validate burns --deny warnings").exits(0);
        for extension in ["opm", "oem"] {
            let orbit = written(&sky, extension);
            let run = sky.run(&format!("screen {orbit} in/boreal-7.oem --hbr 9 --format csv"));
            let [approach] = run.exits(0).rows().try_into().unwrap();
            assert!(range.contains(&approach.number(field)), "{extension}: {approach:?}");
        }
    }
}

#[test]
fn a_burn_that_makes_a_new_conjunction_is_rejected_for_another() {
    let sky = alder_and_boreal();
    let line =
        format!("plan cdms {MORNING} --target-miss 2000 --proposals 1 --earliest 6 --follow 2");
    sky.run(&format!("{line} --against in --out burns")).exits(0);
    let ambush = crossing(&fs::read_to_string(written(&sky, "oem")).unwrap());
    let sky = sky.with("in/ambush.opm", ambush);
    let run = sky.run(&format!("{line} --against in --format csv")).exits(0);
    let accepted = |row: &Row| row.text("accepted").to_owned();
    assert_eq!(run.rows().iter().map(accepted).collect::<Vec<_>>(), ["false", "true"], "{run:?}");
    assert!(run.stderr.contains("burn 1 passes AMBUSH"), "{run:?}");
}

/// An OPM that crosses an ephemeris at a right angle, at one of its last rows.
fn crossing(oem: &str) -> String {
    let row = oem.lines().rev().filter(|line| line.starts_with("2026-")).nth(20).unwrap();
    let (epoch, numbers) = row.split_once(' ').unwrap();
    let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
    let [position, velocity] = [0, 3].map(|at| Vector3::from_row_slice(&numbers[at..at + 3]));
    let state = [position, position.normalize().cross(&velocity)];
    let keys = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"].into_iter().zip(state.iter().flatten());
    let state: String = keys.map(|(key, value)| format!("{key} = {value:.9}\n")).collect();
    let cirrus = fs::read_to_string(fixture("cirrus-3.opm")).unwrap();
    format!(
        "CCSDS_OPM_VERS = 3.0\nCREATION_DATE = 2026-03-13T00:00:00\nORIGINATOR = TEST\n\
         OBJECT_NAME = AMBUSH\nOBJECT_ID = 2020-999A\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\n\
         TIME_SYSTEM = UTC\nEPOCH = {epoch}\n{state}{}",
        &cirrus[cirrus.find("COV_REF_FRAME").unwrap()..]
    )
}
