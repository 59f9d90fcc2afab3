//! Which of an object's orbits is screened.

use nearpass_tests::Circle;

use super::{Sky, alpha, assert_near, beta, pair};

fn update(created: &'static str, height_m: f64) -> Circle {
    Circle { created, height_m, ..beta() }
}

/// An element set of that object, in another plane and far higher.
const BETA_ELEMENTS: &str = "\
OBJECT_NAME,OBJECT_ID,EPOCH,MEAN_MOTION,ECCENTRICITY,INCLINATION,RA_OF_ASC_NODE,ARG_OF_PERICENTER,\
MEAN_ANOMALY,NORAD_CAT_ID,BSTAR,MEAN_MOTION_DOT,MEAN_MOTION_DDOT
BETA,2020-002B,2024-03-01T11:00:00,13.0,0.001,50,10,20,30,45001,0.0001,0,0
";

#[test]
fn the_latest_orbit_holds_in_any_order() {
    let mut circles = [update("2024-03-01T06:00:00", 700.0), beta(), alpha()];
    for _ in 0..2 {
        assert_near(Sky::of(&circles).only_row("").number("miss_distance_m"), 700.0, 1e-5);
        circles.reverse();
    }
}

#[test]
fn an_older_orbit_holds_where_the_newer_has_ended() {
    let short = Circle { minutes: (-20, -5), ..update("2024-03-01T06:00:00", 700.0) };
    let row = Sky::of(&[alpha(), beta(), short]).only_row("");
    assert_near(row.number("miss_distance_m"), 120.0, 1e-5);
}

#[test]
fn an_operators_orbit_goes_before_a_newer_element_set_and_gains_its_number() {
    let sky = Sky::of(&[alpha(), beta()]).with("in/catalogue.csv", BETA_ELEMENTS);
    assert_eq!(pair(&sky.only_row("")), ["45001", "2020-001A"]);
}

#[test]
fn a_date_in_the_future_gets_a_warning() {
    let run = Sky::of(&[alpha(), update("2199-01-01T00:00:00", 700.0)]).screen("").exits(0);
    assert!(run.stderr.contains("line 2: CREATION_DATE is in the future"), "{run:?}");
}

#[test]
fn old_elements_are_marked_and_twins_are_reported_once() {
    let twin = BETA_ELEMENTS.replace("2020-002B", "2020-002C").replace("45001", "45002");
    let sky = Sky::of(&[]).with("in/a.csv", BETA_ELEMENTS).with("in/b.csv", twin);
    let row = sky.only_row("--start 2024-04-01 --days 1");
    assert_eq!(row.text("co_located"), "true");
    assert!(row.text("cautions").contains("object1:stale_elements"), "{row:?}");
}
