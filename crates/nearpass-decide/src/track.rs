//! An object's state and covariance, carried a short way along its two-body orbit.

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Matrix6, Vector3};
use nearpass_frames::{LocalFrame, State};
use nearpass_orbit::EARTH_GM_M3_S2;
use nearpass_pipeline::Party;
use nearpass_risk::two_body_transition;

/// Variances of velocity beyond any orbital speed only stand for "unknown".
const LARGEST_VELOCITY_VARIANCE: f64 = 1e8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Track {
    pub(crate) state: State,
    /// On the object's own axes, so that it follows the object when a burn displaces it.
    pub(crate) covariance_rtn: Option<Matrix6<f64>>,
}

impl Track {
    pub(crate) fn of(party: &Party) -> Track {
        Track { state: party.state(), covariance_rtn: party.covariance_rtn() }
    }

    /// The track some seconds on, unless its orbit is no ellipse.
    pub(crate) fn after(&self, seconds: f64) -> Option<Track> {
        let (state, transition) = carry(&self.state, seconds)?;
        let carried = self.full_covariance().map(|covariance| {
            let inertial = transition * covariance * transition.transpose();
            state.local_to_gcrf(LocalFrame::Rtn).inverse().covariance(&inertial)
        });
        Some(Track { state, covariance_rtn: carried.or(self.covariance_rtn) })
    }

    /// The inertial covariance, if it covers the velocity too and so can be propagated.
    pub(crate) fn full_covariance(&self) -> Option<Matrix6<f64>> {
        let is_given = |variance: f64| variance > 0.0 && variance < LARGEST_VELOCITY_VARIANCE;
        let local = self.covariance_rtn.filter(|local| (3..6).all(|i| is_given(local[(i, i)])))?;
        Some(self.state.local_to_gcrf(LocalFrame::Rtn).covariance(&local))
    }

    /// The inertial covariance of the position; zero if unknown.
    pub(crate) fn position_covariance_m2(&self) -> Matrix3<f64> {
        let axes = self.state.axes(LocalFrame::Rtn);
        let local = self.covariance_rtn.unwrap_or_default();
        axes * local.fixed_view::<3, 3>(0, 0) * axes.transpose()
    }
}

/// A state some seconds on, and its derivative by the state given.
pub(crate) fn carry(state: &State, seconds: f64) -> Option<(State, Matrix6<f64>)> {
    let end = two_body_transition(&state.position_m, &state.velocity_m_s, seconds).ok()?;
    Some((State::new(end.position_m, end.velocity_m_s), end.matrix))
}

/// How long a straight line from a state takes to come abreast of a point.
pub(crate) fn seconds_to(state: &State, point_m: &Vector3<f64>) -> f64 {
    (point_m - state.position_m).dot(&state.velocity_m_s) / state.velocity_m_s.norm_squared()
}

/// The orbital period or, on no ellipse, that of a circular orbit at the same height.
pub(crate) fn period_s(state: &State) -> f64 {
    let radius_m = state.position_m.norm();
    let inverse = 2.0 / radius_m - state.velocity_m_s.norm_squared() / EARTH_GM_M3_S2;
    let axis_m = if inverse > 0.0 { 1.0 / inverse } else { radius_m };
    TAU * (axis_m.powi(3) / EARTH_GM_M3_S2).sqrt()
}
