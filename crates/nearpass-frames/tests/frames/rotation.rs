use nalgebra::{Matrix6, Vector3, Vector6};
use nearpass_frames::{Earth, Frame, Instant, State};
use nearpass_tests::{Row, csv_rows, reference};

fn state_km(values: [f64; 6]) -> State {
    let values = Vector6::from(values) * 1e3;
    State::new(values.fixed_rows::<3>(0), values.fixed_rows::<3>(3))
}

fn state_of(row: &Row) -> State {
    let columns = ["x_km", "y_km", "z_km", "vx_km_s", "vy_km_s", "vz_km_s"];
    state_km(columns.map(|column| row.number(column)))
}

/// The error of position as a part of the radius, and that of velocity.
#[track_caller]
fn errors(found: &State, expected: &State, case: &str) -> [f64; 2] {
    let part = (found.position_m - expected.position_m).norm() / expected.position_m.norm();
    let speed_m_s = (found.velocity_m_s - expected.velocity_m_s).norm();
    assert!(part < 1e-8 && speed_m_s < 1e-3, "{case}: {part:e} of the radius, {speed_m_s} m/s");
    [part, speed_m_s]
}

fn noon() -> Instant {
    Earth::embedded().parse_utc("2024-03-20T12:00:00").unwrap()
}

fn low_orbit() -> State {
    State::new([4.1e6, -3.3e6, 4.2e6], [5.2e3, 5.4e3, -0.9e3])
}

#[test]
fn every_reference_state_is_the_same_in_every_frame() {
    let Some(path) = reference("earth/frames.csv") else { return };
    let (earth, rows, mut worst) = (Earth::embedded(), csv_rows(path), [0.0_f64; 2]);
    assert_eq!(rows.len(), 636);
    for case in rows.chunk_by(|one, other| one.text("case") == other.text("case")) {
        let gcrf = state_of(case.iter().find(|row| row.text("frame") == "GCRF").unwrap());
        for row in case {
            let frame: Frame = row.text("frame").parse().unwrap();
            let to_gcrf = earth.to_gcrf(frame, earth.parse_utc(row.text("utc")).unwrap());
            let name = format!("case {} in {frame}", row.text("case"));
            let found = errors(&to_gcrf.state(&state_of(row)), &gcrf, &name);
            errors(&to_gcrf.inverse().state(&gcrf), &state_of(row), &name);
            worst = [0, 1].map(|i| worst[i].max(found[i]));
        }
    }
    println!("{:.1e} of the radius, {:.1e} m/s", worst[0], worst[1]);
}

/// The states are ERFA's.
#[test]
fn one_state_is_the_same_in_five_frames() {
    let earth = Earth::embedded();
    let at = earth.parse_utc("2016-12-31T23:59:59.5").unwrap();
    let gcrf = state_km([
        -12465.866268,
        -2403.899536,
        23329.317290,
        -2.70227446,
        -2.21559617,
        -1.67224194,
    ]);
    for (frame, values) in [
        (
            Frame::Eme2000,
            [-12465.864219, -2403.899648, 23329.318373, -2.70227444, -2.21559642, -1.67224164],
        ),
        (
            Frame::Itrf,
            [-58.019899, 12732.697528, 23308.982117, -0.75192645, 3.06575239, -1.67656075],
        ),
        (
            Frame::Teme,
            [-12494.863698, -2450.324904, 23308.965851, -2.69108678, -2.22592226, -1.67656496],
        ),
        (
            Frame::Tod,
            [-12494.936422, -2449.967482, 23308.964438, -2.69115032, -2.22584522, -1.67656528],
        ),
        (
            Frame::Mod,
            [-12495.156106, -2451.348644, 23308.701459, -2.69106554, -2.22584883, -1.67669639],
        ),
    ] {
        errors(&earth.to_gcrf(frame, at).state(&state_km(values)), &gcrf, frame.name());
    }
}

#[test]
fn icrf_is_gcrf_and_a_frame_bias_away_from_eme2000() {
    let shift_m = |name: &str| {
        let to_gcrf = Earth::embedded().to_gcrf(name.parse::<Frame>().unwrap(), noon());
        (to_gcrf.state(&low_orbit()).position_m - low_orbit().position_m).norm()
    };
    assert_eq!(shift_m("ICRF"), 0.0);
    assert!((0.3..0.8).contains(&shift_m("EME2000")));
}

/// IERS Bulletin A puts the pole at 0.0805" and 0.2631" on that day.
#[test]
fn the_rotating_frame_is_the_terrestrial_one_but_for_polar_motion() {
    let earth = Earth::embedded();
    let at = earth.parse_utc("2017-01-01").unwrap();
    let to_itrf = earth.to_gcrf(Frame::Tdr, at).then(&earth.to_gcrf(Frame::Itrf, at).inverse());
    let pole_arcsec = to_itrf.rotation().column(2) * 3600_f64.to_degrees();
    assert!((pole_arcsec.x - 0.0805).abs() < 2e-4 && (pole_arcsec.y + 0.2631).abs() < 2e-4);
}

#[test]
fn a_frame_epoch_freezes_the_axes_of_date_and_no_others() {
    let earth = Earth::embedded();
    let j2000 = earth.parse_utc("2000-01-01T11:58:55.816").unwrap();
    let frozen = |frame: Frame| earth.to_gcrf(frame.of_epoch(Some(j2000)), noon());
    let eme2000 = earth.to_gcrf(Frame::Eme2000, noon());
    assert!((frozen(Frame::Mod).rotation() - eme2000.rotation()).norm() < 1e-12);
    assert_eq!(frozen(Frame::Itrf), earth.to_gcrf(Frame::Itrf, noon()));
}

#[test]
fn a_covariance_turns_as_the_errors_that_it_stands_for() {
    let to_gcrf = Earth::embedded().to_gcrf(Frame::Itrf, noon());
    let square = |error: State| {
        let column =
            Vector6::from_iterator(error.position_m.iter().chain(&error.velocity_m_s).copied());
        column * column.transpose()
    };
    let error = State::new([30.0, -400.0, 20.0], [0.4, 0.02, -0.03]);
    let apart: Matrix6<f64> = to_gcrf.covariance(&square(error)) - square(to_gcrf.state(&error));
    assert!(apart.norm() < 1e-9);
}

#[test]
fn an_acceleration_is_the_rate_of_the_turned_velocity() {
    let (earth, state, acceleration) =
        (Earth::embedded(), low_orbit(), Vector3::new(-5.0, 4.0, -5.0));
    let velocity = |t: f64| {
        let position_m = state.position_m + state.velocity_m_s * t + acceleration * (t * t / 2.0);
        let moved = State::new(position_m, state.velocity_m_s + acceleration * t);
        earth.to_gcrf(Frame::Itrf, noon().plus_seconds(t)).state(&moved).velocity_m_s
    };
    let turned = earth.to_gcrf(Frame::Itrf, noon()).acceleration(&state, &acceleration);
    assert!((turned - (velocity(0.5) - velocity(-0.5))).norm() < 1e-6);
}
