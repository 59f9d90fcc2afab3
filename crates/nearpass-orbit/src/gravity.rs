//! The Earth's gravity to the first order: its mass and its oblateness.

use nalgebra::{Matrix3, Vector3};
use nearpass_frames::State;

use crate::OrbitError;

/// The Earth's gravitational parameter in EGM2008.
pub const EARTH_GM_M3_S2: f64 = 3.986_004_415e14;
/// The Earth's equatorial radius in EGM2008.
pub const EARTH_RADIUS_M: f64 = 6_378_136.3;
const J2: f64 = 1.082_626_173_852_223e-3;

/// Whether a state in GCRF can be that of an object near the Earth.
///
/// # Errors
/// If it lies inside the Earth, or is so far or so fast that its units must be wrong.
pub fn check_state(state: &State) -> Result<(), OrbitError> {
    let cause = match (state.position_m.norm(), state.velocity_m_s.norm()) {
        _ if !state.is_finite() => return Err(OrbitError::NotFinite("a position or a velocity")),
        (..6e6, _) => "the position is inside the Earth",
        (5e9.., _) => "the position is over 5 million km from the Earth: is it in metres?",
        (_, 1e5..) => "the speed is over 100 km/s: is it in metres per second?",
        _ => return Ok(()),
    };
    Err(OrbitError::Unphysical(cause))
}

/// The time in which a circular orbit through this position turns by a radian. Never less than
/// at the surface, so that it can size a step whatever the position.
pub(crate) fn seconds_per_radian(position_m: &Vector3<f64>) -> f64 {
    (position_m.norm().max(EARTH_RADIUS_M).powi(3) / EARTH_GM_M3_S2).sqrt()
}

/// The acceleration by the point mass and by J2 about the z axis.
pub(crate) fn acceleration(position_m: &Vector3<f64>) -> Vector3<f64> {
    let radius_m = position_m.norm();
    let (up, oblate) = (position_m / radius_m, oblateness(radius_m));
    let shape =
        up * (1.0 + oblate * (1.0 - 5.0 * up.z * up.z)) + Vector3::z() * (2.0 * oblate * up.z);
    shape * (-EARTH_GM_M3_S2 / radius_m.powi(2))
}

fn oblateness(radius_m: f64) -> f64 {
    1.5 * J2 * (EARTH_RADIUS_M / radius_m).powi(2)
}

/// The gradient of that acceleration by position.
pub(crate) fn gradient(position_m: &Vector3<f64>) -> Matrix3<f64> {
    let radius_m = position_m.norm();
    let (up, pole) = (position_m / radius_m, Vector3::z());
    let oblate = oblateness(radius_m);
    let sin2 = up.z * up.z;
    let mixed = up * pole.transpose();
    let shape = up * up.transpose() * (3.0 + oblate * (5.0 - 35.0 * sin2))
        - Matrix3::identity() * (1.0 + oblate * (1.0 - 5.0 * sin2))
        + (mixed + mixed.transpose()) * (10.0 * oblate * up.z)
        - pole * pole.transpose() * (2.0 * oblate);
    shape * (EARTH_GM_M3_S2 / radius_m.powi(3))
}
