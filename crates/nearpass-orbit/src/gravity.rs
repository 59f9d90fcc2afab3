//! The Earth's gravity to the first order: its mass and its oblateness.

use nalgebra::{Matrix3, Vector3};

/// The Earth's gravitational parameter in EGM2008.
pub const EARTH_GM_M3_S2: f64 = 3.986_004_415e14;
/// The Earth's equatorial radius in EGM2008.
pub const EARTH_RADIUS_M: f64 = 6_378_136.3;
const J2: f64 = 1.082_626_173_852_223e-3;

/// The time in which a circular orbit through this position turns by a radian. Never less than
/// at the surface, so that it can size a step whatever the position.
pub(crate) fn seconds_per_radian(position_m: &Vector3<f64>) -> f64 {
    (position_m.norm().max(EARTH_RADIUS_M).powi(3) / EARTH_GM_M3_S2).sqrt()
}

/// The gradient of the acceleration by position, of the point mass and of J2 about the z axis.
pub(crate) fn gradient(position_m: &Vector3<f64>) -> Matrix3<f64> {
    let radius_m = position_m.norm();
    let (up, pole) = (position_m / radius_m, Vector3::z());
    let oblate = 1.5 * J2 * (EARTH_RADIUS_M / radius_m).powi(2);
    let sin2 = up.z * up.z;
    let mixed = up * pole.transpose();
    let shape = up * up.transpose() * (3.0 + oblate * (5.0 - 35.0 * sin2))
        - Matrix3::identity() * (1.0 + oblate * (1.0 - 5.0 * sin2))
        + (mixed + mixed.transpose()) * (10.0 * oblate * up.z)
        - pole * pole.transpose() * (2.0 * oblate);
    shape * (EARTH_GM_M3_S2 / radius_m.powi(3))
}
