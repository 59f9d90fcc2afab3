//! The probability of a fast encounter, summed by brute force, so that an answer owes nothing to
//! the code that it may be used to test.

use std::f64::consts::TAU;

use nalgebra::{Matrix2x3, Matrix6, Vector2};
use nearpass_frames::State;

const RINGS: u32 = 64;
const SPOKES: u32 = 64;

/// The mass that the combined covariance puts on the hard-body disc (Foster and Estes 1992).
pub(super) fn of(
    [first, second]: &[State; 2],
    covariance: &Matrix6<f64>,
    hbr_m: f64,
) -> Option<f64> {
    let miss_m = second.position_m - first.position_m;
    let across = miss_m.cross(&(second.velocity_m_s - first.velocity_m_s));
    let plane = Matrix2x3::from_rows(&[miss_m, across].map(|axis| axis.normalize().transpose()));
    let spread = plane * covariance.fixed_view::<3, 3>(0, 0) * plane.transpose();
    let (inverse, ring_m) = (spread.try_inverse()?, hbr_m / f64::from(RINGS));
    let mut sum = 0.0;
    for radius_m in (0..RINGS).map(|ring| (f64::from(ring) + 0.5) * ring_m) {
        for (sin, cos) in
            (0..SPOKES).map(|spoke| (TAU * f64::from(spoke) / f64::from(SPOKES)).sin_cos())
        {
            let offset_m = Vector2::new(cos, sin) * radius_m - plane * miss_m;
            sum += radius_m * (-0.5 * offset_m.dot(&(inverse * offset_m))).exp();
        }
    }
    Some(sum * ring_m / f64::from(SPOKES) / spread.determinant().sqrt())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_round_covariance_about_a_hit_has_a_closed_form() {
        let states = [
            State::new([7e6, 0.0, 0.0], [0.0, 7e3, 0.0]),
            State::new([7e6 + 1e-3, 0.0, 0.0], [0.0, 0.0, 7e3]),
        ];
        let pc = of(&states, &(Matrix6::identity() * 900.0), 20.0).unwrap();
        assert!((pc / -f64::exp_m1(-400.0 / 1800.0) - 1.0).abs() < 1e-4);
    }
}
