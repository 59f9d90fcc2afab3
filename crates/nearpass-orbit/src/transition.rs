//! Carries a covariance along a known path.

use nalgebra::{Matrix3, Matrix3x6, Matrix6, Vector3};
use nearpass_frames::Instant;

use crate::gravity::{gradient, seconds_per_radian};

/// The arc of one Runge-Kutta step, which keeps the error near 1e-8 a revolution.
const STEP_RAD: f64 = 0.02;

/// The transition matrix from one instant to another, earlier or later, under the point mass and
/// J2. Without J2 a probability of collision can be wrong by most of its value.
pub(crate) fn transition(
    from: Instant,
    to: Instant,
    position_m: impl Fn(Instant) -> Vector3<f64>,
) -> Matrix6<f64> {
    let mut matrix = Matrix6::identity();
    let (mut now, mut here) = (from, position_m(from));
    while now != to {
        let longest_s = STEP_RAD * seconds_per_radian(&here);
        let next = to.clamp(now.plus_seconds(-longest_s), now.plus_seconds(longest_s));
        let step_s = next.seconds_since(now);
        let (middle, there) = (position_m(now.plus_seconds(step_s / 2.0)), position_m(next));
        matrix = step(&matrix, step_s, [here, middle, there].map(|at| gradient(&at)));
        (now, here) = (next, there);
    }
    matrix
}

/// Nyström's fourth-order step for r″ = Γr, from Γ at the start, the middle and the end.
fn step(matrix: &Matrix6<f64>, h: f64, [start, middle, end]: [Matrix3<f64>; 3]) -> Matrix6<f64> {
    let position: Matrix3x6<f64> = matrix.fixed_rows::<3>(0).into();
    let velocity: Matrix3x6<f64> = matrix.fixed_rows::<3>(3).into();
    let k1 = start * position;
    let k2 = middle * (position + velocity * (h / 2.0) + k1 * (h * h / 8.0));
    let k3 = end * (position + velocity * h + k2 * (h * h / 2.0));
    let mut next = Matrix6::zeros();
    (next.fixed_rows_mut::<3>(0))
        .copy_from(&(position + velocity * h + (k1 + k2 * 2.0) * (h * h / 6.0)));
    (next.fixed_rows_mut::<3>(3)).copy_from(&(velocity + (k1 + k2 * 4.0 + k3) * (h / 6.0)));
    next
}

/// ΦPΦᵀ, exactly symmetric.
pub(crate) fn carried(transition: &Matrix6<f64>, covariance: &Matrix6<f64>) -> Matrix6<f64> {
    (transition * covariance * transition.transpose()).symmetric_part()
}
