//! Interpolation and propagation, against Orekit and against closed forms.
#![cfg(test)]

mod element_covariance;
mod ephemeris;
mod propagator;

use nalgebra::{Matrix6, Vector6};
use nearpass_frames::{Earth, Instant, LocalFrame, Span, State, Transform};
use nearpass_orbit::{Propagator, Trajectory};

const DAY_S: f64 = 86_400.0;

/// So many seconds after the epoch of every test.
fn at(seconds: f64) -> Instant {
    Earth::embedded().parse_utc("2024-03-20T06:00:00").unwrap().plus_seconds(seconds)
}

fn span(start_s: f64, stop_s: f64) -> Span {
    Span::new(at(start_s), at(stop_s))
}

fn low_state() -> State {
    State::new([4_078_800.0, 5_438_400.0, 0.0], [-3806.217, 2854.662, 6002.813])
}

fn propagator(state: State) -> Propagator {
    Propagator::new(&Earth::embedded(), at(0.0), state)
}

/// A covariance on RTN axes, long and thin as after an orbit determination.
fn thin_covariance() -> Matrix6<f64> {
    let along_track = Vector6::new(0.0, 300.0, 0.0, -0.338, 0.0, 0.0);
    let rest = Vector6::new(5.0, 10.0, 8.0, 0.005, 0.005, 0.009);
    along_track * along_track.transpose() + Matrix6::from_diagonal(&rest.component_mul(&rest))
}

fn from_rtn(state: &State) -> Transform {
    state.local_to_gcrf(LocalFrame::Rtn)
}

fn in_rtn(trajectory: &Trajectory, at: Instant) -> Matrix6<f64> {
    let to_rtn = from_rtn(&trajectory.state(at).unwrap()).inverse();
    to_rtn.covariance(&trajectory.covariance(at).unwrap().unwrap())
}

/// The largest relative difference of the three sigmas of position.
fn sigma_error(found: &Matrix6<f64>, expected: &Matrix6<f64>) -> f64 {
    (0..3).map(|i| ((found[(i, i)] / expected[(i, i)]).sqrt() - 1.0).abs()).fold(0.0, f64::max)
}
