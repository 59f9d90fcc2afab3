use nalgebra::{Matrix6, Vector3};
use nearpass_frames::{Earth, LocalFrame, State};
use nearpass_orbit::{Manoeuvre, OrbitError, Propagator};
use nearpass_tests::{Row, csv_rows, reference};

use crate::{DAY_S, at, from_rtn, low_state, propagator, span, thin_covariance};

fn state_of(row: &Row) -> State {
    let vector = |columns: [&str; 3]| columns.map(|column| row.number(column));
    State::new(vector(["x_m", "y_m", "z_m"]), vector(["vx_m_s", "vy_m_s", "vz_m_s"]))
}

/// The largest relative error of the four blocks of a transition matrix.
fn block_error(found: &Matrix6<f64>, expected: &Matrix6<f64>) -> f64 {
    let size = |matrix: &Matrix6<f64>, (i, j)| matrix.fixed_view::<3, 3>(i, j).norm();
    let blocks = [(0, 0), (0, 3), (3, 0), (3, 3)].into_iter();
    blocks.map(|at| size(&(found - expected), at) / size(expected, at)).fold(0.0, f64::max)
}

#[test]
fn every_reference_orbit_and_transition_matrix_is_reproduced() {
    let Some(path) = reference("earth/propagation.csv") else { return };
    let (earth, rows) = (Earth::embedded(), csv_rows(path));
    assert_eq!(rows.len(), 20);
    for orbit in rows.chunk_by(|one, other| one.text("orbit") == other.text("orbit")) {
        let epoch = earth.parse_utc(orbit[0].text("start_utc")).unwrap();
        let propagator = Propagator::new(&earth, epoch, state_of(&orbit[0]));
        let dense = propagator.trajectory(span(0.0, 3.0 * DAY_S)).unwrap();
        for row in &orbit[1..] {
            let seconds = row.number("seconds");
            let when = epoch.plus_seconds(seconds);
            let error_m = (dense.state(when).unwrap().position_m - state_of(row).position_m).norm();
            let expected = Matrix6::from_fn(|i, j| row.number(&format!("stm_{i}{j}")));
            let error = block_error(&propagator.transition(when).unwrap().1, &expected);
            println!("{} after {seconds} s: {error_m:.4} m, {error:.1e}", row.text("orbit"));
            assert!(error_m < if seconds < DAY_S { 1.0 } else { 10.0 } && error < 1e-5);
        }
    }
}

/// 500 kg about a point mass.
fn craft(state: State) -> Propagator {
    propagator(state).gravity_degree(0).sun_and_moon(false).mass_kg(500.0)
}

/// The positions are from Orekit 13.1's numerical propagator, given ERFA's Sun.
#[track_caller]
fn agrees_with_orekit(propagator: Propagator, days: f64, expected_m: [f64; 3], tolerance_m: f64) {
    let seconds = days * DAY_S;
    let trajectory = propagator.trajectory(span(seconds - 1.0, seconds + 1.0)).unwrap();
    let position_m = trajectory.state(at(seconds)).unwrap().position_m;
    let error_m = (position_m - Vector3::from(expected_m)).norm();
    println!("{}: {error_m:.3} m", std::panic::Location::caller());
    assert!(error_m < tolerance_m);
}

#[test]
fn a_point_mass_agrees_with_orekit() {
    agrees_with_orekit(
        craft(low_state()),
        1.0,
        [-4_556_335.856, -4_988_642.201, 822_472.141],
        0.01,
    );
}

/// Drag moves the object by 18 km.
#[test]
fn drag_agrees_with_orekit_forward_and_backward() {
    let craft = craft(low_state()).drag(5.0, 2.2);
    agrees_with_orekit(craft.clone(), 1.0, [-4_549_011.202, -4_997_124.817, 808_656.848], 1.0);
    agrees_with_orekit(craft, -1.0, [-3_503_085.172, -5_775_521.325, -836_303.039], 1.0);
}

/// Sunlight moves the objects by 5.9 m and 1.7 km, each through eclipses.
#[test]
fn radiation_pressure_agrees_with_orekit() {
    let low = craft(low_state()).radiation(10.0, 1.5);
    agrees_with_orekit(low, 1.0, [-4_556_336.871, -4_988_647.713, 822_470.389], 0.1);
    let high = craft(State::new([25_298_520.0, 33_731_360.0, 0.0], [-2459.73, 1844.8, 5.0]));
    agrees_with_orekit(
        high.radiation(10.0, 1.5),
        3.0,
        [23_532_386.117, 34_985_677.743, 3_520.811],
        0.1,
    );
}

#[test]
fn an_impulse_and_the_mass_that_it_uses_agree_with_orekit() {
    let burn = Manoeuvre::new(at(1000.0), [1.0, 2.0, -3.0], Some(LocalFrame::Rtn)).using(50.0);
    let craft = craft(low_state()).drag(5.0, 2.2).manoeuvre(burn);
    agrees_with_orekit(craft, 1.0, [-4_744_197.110, -4_737_732.950, 1_197_836.043], 1.0);
}

#[test]
fn finite_burns_agree_with_orekit() {
    let steered = Manoeuvre::new(at(1000.0), [40.0, -10.0, 20.0], Some(LocalFrame::Tnw));
    let steered = craft(low_state()).manoeuvre(steered.lasting(1800.0).using(50.0));
    agrees_with_orekit(steered, 1.0, [-3_049_158.663, 2_984_644.848, 5_322_154.799], 0.05);
    let fixed = Manoeuvre::new(at(1000.0), [4.0, -1.0, 2.0], None).lasting(600.0).using(2.0);
    let fixed = craft(low_state()).manoeuvre(fixed);
    agrees_with_orekit(fixed, 1.0, [-4_378_280.363, -5_182_088.812, 502_234.872], 0.05);
}

/// Every force and both kinds of burn, for a craft of this mass at the epoch.
fn with_everything(propagator: Propagator, mass_kg: f64) -> Propagator {
    let impulse = Manoeuvre::new(at(900.0), [3.0, 5.0, -4.0], Some(LocalFrame::Rtn)).using(2.0);
    let finite = Manoeuvre::new(at(4000.0), [2.0, 0.0, 1.0], Some(LocalFrame::Tnw)).lasting(700.0);
    let forces = propagator.gravity_degree(8).mass_kg(mass_kg).drag(5.0, 2.2).radiation(30.0, 1.5);
    forces.manoeuvre(impulse).manoeuvre(finite.using(3.0))
}

#[test]
fn going_backward_undoes_the_burns() {
    let (end, _) = with_everything(propagator(low_state()), 100.0).transition(at(9000.0)).unwrap();
    let back = with_everything(Propagator::new(&Earth::embedded(), at(9000.0), end), 95.0);
    let start = back.trajectory(span(0.0, 10.0)).unwrap().state(at(0.0)).unwrap();
    assert!((start.position_m - low_state().position_m).norm() < 0.02);
}

#[test]
fn the_transition_matrix_holds_through_drag_and_burns() {
    let reach = |state| with_everything(propagator(state), 100.0).transition(at(9000.0)).unwrap();
    let column = |j: usize| {
        let step = if j < 3 { 100.0 } else { 0.1 };
        let [up, down] = [step, -step].map(|step| {
            let mut state = low_state();
            (if j < 3 { &mut state.position_m } else { &mut state.velocity_m_s })[j % 3] += step;
            reach(state).0
        });
        [up.position_m - down.position_m, up.velocity_m_s - down.velocity_m_s]
            .map(|d| d / (2.0 * step))
    };
    let columns: [_; 6] = std::array::from_fn(column);
    let expected = Matrix6::from_fn(|i, j| columns[j][i / 3][i % 3]);
    assert!(block_error(&reach(low_state()).1, &expected) < 2e-5);
}

#[test]
fn the_span_changes_no_bit_of_any_state_or_covariance() {
    let covariance = from_rtn(&low_state()).covariance(&thin_covariance());
    let propagator = with_everything(propagator(low_state()), 100.0).covariance(covariance);
    let whole = propagator.trajectory(span(-30_000.0, 30_000.0)).unwrap();
    for seconds in (-60..100).map(|step| f64::from(step) * 49.7) {
        let (when, part) =
            (at(seconds), propagator.trajectory(span(seconds, seconds + 0.1)).unwrap());
        assert_eq!(part.state(when), whole.state(when), "{seconds} s");
        assert_eq!(part.covariance(when), whole.covariance(when), "{seconds} s");
    }
}

#[test]
fn dense_output_is_sound_however_close_a_burn_lies_to_the_epoch() {
    for ignition_s in [-30.0, -2.0, -1e-3, -1e-9, 0.0, 1e-9, 1e-3, 0.5, 2.0, 30.0] {
        let burn = Manoeuvre::new(at(ignition_s), [0.0, 1.0, 0.0], Some(LocalFrame::Rtn));
        let propagator = propagator(low_state()).manoeuvre(burn);
        let dense = propagator.trajectory(span(-500.0, 500.0)).unwrap();
        assert_eq!(dense.spans().len(), 2);
        for seconds in [-170.0, -45.0, -11.0, 11.0, 45.0, 170.0] {
            let (stepped, _) = propagator.transition(at(seconds)).unwrap();
            let error_m =
                (dense.state(at(seconds)).unwrap().position_m - stepped.position_m).norm();
            assert!(error_m < 2e-3, "burn at {ignition_s} s, state at {seconds} s: {error_m} m");
        }
    }
}

#[test]
fn a_trajectory_ends_at_re_entry() {
    let falling = craft(State::new([6_548_137.0, 0.0, 0.0], [0.0, 7802.0, 0.0])).drag(5.0, 2.2);
    let trajectory = falling.trajectory(span(0.0, 5.0 * DAY_S)).unwrap();
    let end = trajectory.span().unwrap().stop;
    let altitude_m = trajectory.state(end).unwrap().position_m.norm() - 6_378_137.0;
    assert!((altitude_m - 100e3).abs() < 100.0, "{altitude_m}");
    let later = falling.trajectory(span(4.0 * DAY_S, 5.0 * DAY_S));
    assert_eq!(later.unwrap_err(), OrbitError::Reentered(end));
}

#[test]
fn what_is_not_physical_is_refused() {
    let in_metres = State::new(low_state().position_m * 1e3, low_state().velocity_m_s * 1e3);
    let burn = Manoeuvre::new(at(10.0), [0.0, 1.0, 0.0], None);
    for (propagator, cause) in [
        (propagator(State::new([0.0; 3], [0.0; 3])), "inside the Earth"),
        (propagator(State::new([6.4e6, 0.0, 0.0], [0.0; 3])), "under 100 km"),
        (propagator(in_metres), "in metres"),
        (craft(low_state()).drag(-1.0, 2.2), "negative"),
        (craft(low_state()).manoeuvre(burn.using(500.0)), "no mass is left"),
        (craft(low_state()).manoeuvre(burn.lasting(f64::NAN)), "manoeuvre"),
        (craft(low_state()).drag(1e9, 2.2), "to a kilogram"),
        (craft(low_state()).gravity_degree(71), "highest is 70"),
    ] {
        let error = propagator.trajectory(span(0.0, 60.0)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let far = craft(low_state()).trajectory(span(0.0, 400.0 * DAY_S));
    assert!(matches!(far, Err(OrbitError::TooFar { .. })));
}
