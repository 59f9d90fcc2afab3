//! Periods, primaries, volumes and thresholds.

use nearpass_tests::Circle;

use super::{Sky, alpha, assert_near, beta, pair};

fn three() -> Sky {
    let gamma = Circle::new("GAMMA", "2020-003C", 75.0, 1_500.0);
    Sky::of(&[alpha(), beta(), gamma].map(|circle| circle.sigma_m(70.0)))
}

#[test]
fn every_pair_is_reported_once() {
    let mut pairs: Vec<String> = three().rows("").iter().map(|row| pair(row).join(" ")).collect();
    pairs.sort();
    assert_eq!(pairs, ["2020-001A 2020-002B", "2020-001A 2020-003C", "2020-002B 2020-003C"]);
}

#[test]
fn a_primary_comes_first_and_is_found_by_name() {
    let rows = three().rows("--primary gamma");
    assert_eq!(rows.iter().map(|row| pair(row)[0]).collect::<Vec<_>>(), ["2020-003C"; 2]);
    let run = three().screen("--primary 99").exits(2);
    assert!(run.stderr.contains("--primary 99"), "{run:?}");
}

#[test]
fn the_volume_decides_what_is_reported() {
    let sky = three();
    assert_eq!(sky.rows("--volume pizza-box").len(), 1);
    assert_eq!(sky.rows("--volume sphere:1400m").len(), 2);
    assert!(sky.screen("--volume sphere:5").exits(2).stderr.contains("km"));
}

#[test]
fn a_threshold_drops_only_what_is_shown_to_be_below_it() {
    assert_eq!(three().rows("--min-pc 1e-5").len(), 1);
    // A round covariance gives R²/(e d²) at most: 1.9e-5 at 1,380 m and 1.6e-5 at 1,500 m.
    assert_eq!(three().rows("--min-max-pc 1.8e-5").len(), 2);
    let unknown = Sky::of(&[alpha(), Circle { height_m: 40e3, ..beta() }]);
    assert_eq!(unknown.rows("--min-pc 1e-4 --hbr 10").len(), 1);
    assert_eq!(unknown.rows("--min-pc 1e-4 --hbr 8 --volume sphere:50km").len(), 0);
}

#[test]
fn an_approach_cut_off_by_the_period_is_at_the_edge() {
    let row = Sky::of(&[alpha(), beta()]).only_row("--stop 2024-03-01T11:59:59");
    assert_eq!([row.text("tca"), row.text("at_edge")], ["2024-03-01T11:59:59.000000", "true"]);
    assert_near(row.number("miss_distance_m"), row.number("relative_speed_m_s"), 1e-3);
}

#[test]
fn time_without_an_orbit_is_reported_as_not_screened() {
    let run = Sky::of(&[alpha(), Circle { minutes: (-20, -5), ..beta() }]).screen("").exits(0);
    assert!(run.rows().is_empty());
    let warning = "2020-002B was not screened from 2024-03-01T11:55:00 to 2024-03-01T12:20:00";
    assert!(run.stderr.contains(warning), "{run:?}");
}

#[test]
fn a_period_that_ends_before_it_starts_is_an_error() {
    let run = three().screen("--stop 2024-02-01").exits(2);
    assert!(run.stderr.contains("2024-03-01T11:40:00"), "{run:?}");
}

#[test]
fn filters_step_and_threads_change_no_row() {
    let sky = three();
    let run = sky.screen("--filter sieve=off --filter toroidal=500 --step 7 --threads 1 --stats");
    assert_eq!(run.rows(), sky.rows(""));
    assert!(run.stderr.contains("removed by toroidal"), "{run:?}");
}

#[test]
fn volumes_weighs_detection_against_alerts() {
    let line = "volumes in --primary alpha --volume sphere:100m --volume sphere:2km --format csv";
    let rows = three().run(line).exits(0).rows();
    // Rayleigh's law for a combined sigma of 70√2 m, and two alerts in forty minutes.
    assert_near(rows[0].number("detection_probability"), 1.0 - (-1e4_f64 / 19_600.0).exp(), 1e-6);
    assert_eq!(rows[0].number("alerts_per_year"), 0.0);
    assert_near(rows[1].number("alerts_per_year"), 2.0 * 36.0 * 365.25, 1e-9);
}
