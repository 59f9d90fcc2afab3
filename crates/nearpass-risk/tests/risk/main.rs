//! The crate against published values, NASA's answers and Monte Carlo.

#![expect(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

mod bodies;
mod cara;
mod cdm;
mod degenerate;
mod generated;
mod line_sampling;
mod maxima;
mod plane;
mod policy;
mod simulation;

use nalgebra::{Matrix6, Vector3, Vector6};
use nearpass_risk::{Assessment, Body, Encounter, Options};

/// Fails unless `actual` is within a share of `expected`.
#[track_caller]
fn assert_near(actual: f64, expected: f64, share: f64, case: impl std::fmt::Debug) {
    let error = (actual / expected - 1.0).abs();
    assert!(error <= share, "{case:?}: {actual:e} is {error:.1e} off {expected:e}");
}

const RADIUS_M: f64 = 7e6;

/// Two circular low orbits that cross at `angle_rad`, the second `miss_m` above the first.
fn crossing(miss_m: f64, angle_rad: f64) -> [Body; 2] {
    [(RADIUS_M, 0.0), (RADIUS_M + miss_m, angle_rad)].map(|(radius_m, angle)| {
        let speed_m_s = (simulation::GM / radius_m).sqrt();
        Body::new(Vector3::x() * radius_m, Vector3::new(0.0, angle.cos(), angle.sin()) * speed_m_s)
    })
}

/// A covariance with the same sigma on each axis, and a velocity known to match.
fn round(sigma_m: f64) -> Matrix6<f64> {
    Matrix6::from_diagonal(&Vector6::new(1.0, 1.0, 1.0, 1e-6, 1e-6, 1e-6)) * sigma_m.powi(2)
}

fn assess([first, second]: [Body; 2], hbr_m: f64, options: Options) -> Assessment {
    Encounter::new(first, second, hbr_m).assess(&options)
}
