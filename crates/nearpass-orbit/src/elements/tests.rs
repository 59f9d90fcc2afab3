use nearpass_frames::{Earth, Span};

use crate::{MeanElements, OrbitError, Trajectory};

const DAY_S: f64 = 86_400.0;

/// Mean motion, eccentricity, inclination, node, perigee, anomaly and drag term.
fn elements(epoch: &str, values: [f64; 7]) -> MeanElements {
    MeanElements {
        epoch: Earth::embedded().parse_utc(epoch).unwrap(),
        mean_motion_rev_day: values[0],
        eccentricity: values[1],
        inclination_deg: values[2],
        ascending_node_deg: values[3],
        argument_of_perigee_deg: values[4],
        mean_anomaly_deg: values[5],
        bstar_per_earth_radius: values[6],
    }
}

fn over_days(elements: &MeanElements, from: f64, to: f64) -> Result<Trajectory, OrbitError> {
    let [start, stop] = [from, to].map(|days| elements.epoch.plus_seconds(days * DAY_S));
    Trajectory::from_elements(elements, Span::new(start, stop), &Earth::embedded())
}

/// The positions in TEME are python-sgp4's (2.27, WGS72), two days after the epoch.
#[test]
fn positions_are_those_of_the_catalogue() {
    for (values, expected_m) in [
        (
            [15.5, 0.0007, 51.64, 20.0, 120.0, 240.0, 0.0004],
            [6_536_986.361, 1_725_300.736, 699_169.768],
        ),
        (
            [10.86, 0.184, 34.25, 352.0, 332.0, 18.0, 0.0016],
            [-6_052_391.650, -4_713_255.557, -4_118_519.627],
        ),
        (
            [2.006, 0.72, 63.4, 80.0, 270.0, 10.0, 0.0001],
            [2_524_045.622, 12_021_996.078, -647_437.694],
        ),
        (
            [1.0027, 0.0002, 0.03, 95.0, 130.0, 200.0, 0.0],
            [16_541_797.029, 38_793_218.324, 1_212.068],
        ),
        (
            [2.27, 0.72, 7.0, 180.0, 290.0, 40.0, 0.002],
            [22_043_890.913, -32_295_916.117, 3_937_030.117],
        ),
    ] {
        let elements = elements("2024-11-01T06:00:00", values);
        let at = elements.epoch.plus_seconds(2.0 * DAY_S);
        let state = over_days(&elements, 0.0, 3.0).unwrap().state(at).unwrap();
        let teme_m = Earth::embedded().teme_to_gcrf(at).transpose() * state.position_m;
        let error_m = (teme_m - nalgebra::Vector3::from(expected_m)).norm();
        assert!(error_m < 0.01, "{values:?}: {error_m} m");
    }
}

/// python-sgp4 first reports a decay 97,942.5 s after the epoch, and success again later.
#[test]
fn once_decayed_always_decayed() {
    let falling =
        elements("2025-02-27T02:58:40", [15.9, 0.0006, 98.58, 110.0, 260.0, 100.0, 0.044]);
    let trajectory = over_days(&falling, 0.0, 40.0).unwrap();
    let end = trajectory.spans()[0].stop;
    assert!((end.seconds_since(falling.epoch) - 97_942.5).abs() < 1.0, "{end:?}");
    assert!(trajectory.state(end).is_ok());

    let later = over_days(&falling, 21.0, 22.0).unwrap();
    assert!(later.spans().is_empty());
    let at = falling.epoch.plus_seconds(21.8 * DAY_S);
    assert_eq!(later.state(at), Err(OrbitError::Decayed(end)));
}

/// python-sgp4 first reports an error 21,435.5 s after the epoch.
#[test]
fn a_failure_ends_the_life() {
    let low = elements("2024-11-01T06:00:00", [16.46, 0.0004, 53.0, 10.0, 20.0, 30.0, 0.002]);
    let trajectory = over_days(&low, 0.0, 3.0).unwrap();
    let end = trajectory.spans()[0].stop;
    assert!((end.seconds_since(low.epoch) - 21_435.5).abs() < 1.0, "{end:?}");
    assert!(trajectory.state(end.plus_seconds(DAY_S)).is_err());
}

#[test]
fn impossible_elements_are_refused_by_name() {
    for (values, complaint) in [
        ([0.0, 0.001, 53.0, 0.0, 0.0, 0.0, 0.0], "mean motion"),
        ([15.0, 1.0, 53.0, 0.0, 0.0, 0.0, 0.0], "eccentricity"),
        ([15.0, 0.001, f64::NAN, 0.0, 0.0, 0.0, 0.0], "inclination"),
        ([18.0, 0.001, 53.0, 0.0, 0.0, 0.0, 0.0], "decayed"),
    ] {
        let error = over_days(&elements("2024-11-01T06:00:00", values), 0.0, 1.0).unwrap_err();
        assert!(error.to_string().contains(complaint), "{error}");
    }
}
