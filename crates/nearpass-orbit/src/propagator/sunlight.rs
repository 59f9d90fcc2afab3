//! The pressure of sunlight, and the Earth's shadow (Montenbruck and Gill 2000, section 3.4).

use std::f64::consts::PI;

use nalgebra::Vector3;
use nearpass_frames::State;

use crate::EARTH_RADIUS_M;

const PRESSURE_AT_1_AU_N_M2: f64 = 4.56e-6;
const ASTRONOMICAL_UNIT_M: f64 = 149_597_870_700.0;
const SUN_RADIUS_M: f64 = 695_700_000.0;

/// The force on each square metre of a black sphere's cross-section.
pub(super) fn pressure_n_m2(position_m: &Vector3<f64>, sun_m: &Vector3<f64>) -> Vector3<f64> {
    let to_sun_m = sun_m - position_m;
    let distance_m = to_sun_m.norm();
    let [sun_rad, earth_rad, apart_rad] = discs(position_m, sun_m);
    let lit = lit_part(sun_rad, earth_rad, apart_rad);
    to_sun_m * (-lit * PRESSURE_AT_1_AU_N_M2 * ASTRONOMICAL_UNIT_M.powi(2) / distance_m.powi(3))
}

/// The longest step that does not stride over the penumbra, where the force comes or goes within
/// seconds and the integrator would not notice. `sign` is that of the step.
pub(super) fn longest_step_s(state: &State, sun_m: &Vector3<f64>, sign: f64) -> f64 {
    let [sun_rad, earth_rad, apart_rad] = discs(&state.position_m, sun_m);
    let [_, next_earth_rad, next_apart_rad] =
        discs(&(state.position_m + state.velocity_m_s * sign), sun_m);
    let above_limb_rad = apart_rad - earth_rad;
    let rate_rad_s = next_apart_rad - next_earth_rad - above_limb_rad;
    let to_penumbra_rad = above_limb_rad.abs() - sun_rad;
    if to_penumbra_rad > 0.0 && above_limb_rad * rate_rad_s > 0.0 {
        return f64::INFINITY;
    }
    to_penumbra_rad.max(sun_rad / 2.0) / rate_rad_s.abs()
}

/// The radii of the Sun and of the Earth as the object sees them, and the angle between the two.
fn discs(position_m: &Vector3<f64>, sun_m: &Vector3<f64>) -> [f64; 3] {
    let to_sun_m = sun_m - position_m;
    let earth_rad = (EARTH_RADIUS_M / position_m.norm()).min(1.0).asin();
    [SUN_RADIUS_M / to_sun_m.norm(), earth_rad, to_sun_m.angle(&-position_m)]
}

/// The part of the Sun's disc that the Earth's leaves free, from their radii and their distance.
fn lit_part(sun_rad: f64, earth_rad: f64, apart_rad: f64) -> f64 {
    if apart_rad >= sun_rad + earth_rad {
        return 1.0;
    }
    if apart_rad <= (earth_rad - sun_rad).abs() {
        return (1.0 - (earth_rad / sun_rad).powi(2)).max(0.0);
    }
    let to_chord = (apart_rad.powi(2) + sun_rad.powi(2) - earth_rad.powi(2)) / (2.0 * apart_rad);
    let half_chord = (sun_rad.powi(2) - to_chord.powi(2)).max(0.0).sqrt();
    let hidden = sun_rad.powi(2) * half_chord.atan2(to_chord)
        + earth_rad.powi(2) * half_chord.atan2(apart_rad - to_chord)
        - apart_rad * half_chord;
    1.0 - hidden / (PI * sun_rad.powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shadow_has_an_umbra_a_penumbra_and_a_ring() {
        assert_eq!(lit_part(0.005, 1.0, 0.5), 0.0);
        assert!((lit_part(0.005, 1.0, 1.0) - 0.5).abs() < 1e-3);
        assert_eq!(lit_part(0.005, 1.0, 1.006), 1.0);
        assert_eq!(lit_part(0.004, 0.002, 0.001), 0.75);
    }
}
