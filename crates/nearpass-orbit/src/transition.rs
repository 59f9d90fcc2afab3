//! Carries a covariance from one point of an orbit to another.

use nalgebra::{Matrix6, SMatrix};
use nearpass_frames::{LocalFrame, State};

use crate::gravity::{acceleration, gradient, seconds_per_radian};

/// The arc of one Runge-Kutta step, which keeps the error near 1e-8 a revolution.
const STEP_RAD: f64 = 0.02;

/// A position or a velocity in the first column, then its derivatives by the first state.
type Rows = SMatrix<f64, 3, 7>;

/// The transition matrix between two states of an orbit so many seconds apart, under the point
/// mass and J2. Without J2 a probability of collision can be wrong by most of its value.
///
/// It is integrated along the orbit that those forces give, and then turned onto the true one.
/// Along the true orbit, which they do not quite explain, a week would cost half of a sigma.
pub(crate) fn transition(from: &State, to: &State, seconds: f64) -> Matrix6<f64> {
    let mut position =
        Rows::from_fn(|i, j| if j == 0 { from.position_m[i] } else { f64::from(j == i + 1) });
    let mut velocity =
        Rows::from_fn(|i, j| if j == 0 { from.velocity_m_s[i] } else { f64::from(j == i + 4) });
    let mut left_s = seconds;
    while left_s != 0.0 {
        let longest_s = STEP_RAD * seconds_per_radian(&position.column(0).into());
        let step_s = left_s.clamp(-longest_s, longest_s);
        (position, velocity) = step(&position, &velocity, step_s);
        left_s -= step_s;
    }
    let reached = State::new(position.column(0), velocity.column(0));
    let turn = to.axes(LocalFrame::Tnw) * reached.axes(LocalFrame::Tnw).transpose();
    let turned = [turn * position, turn * velocity];
    Matrix6::from_fn(|i, j| turned[i / 3][(i % 3, j + 1)])
}

/// Nyström's fourth-order step.
fn step(position: &Rows, velocity: &Rows, h: f64) -> (Rows, Rows) {
    let k1 = pull(position);
    let k2 = pull(&(position + velocity * (h / 2.0) + k1 * (h * h / 8.0)));
    let k3 = pull(&(position + velocity * h + k2 * (h * h / 2.0)));
    (
        position + velocity * h + (k1 + k2 * 2.0) * (h * h / 6.0),
        velocity + (k1 + k2 * 4.0 + k3) * (h / 6.0),
    )
}

fn pull(position: &Rows) -> Rows {
    let position_m = position.column(0).into();
    let mut pull = gradient(&position_m) * position;
    pull.set_column(0, &acceleration(&position_m));
    pull
}

/// ΦPΦᵀ, exactly symmetric.
pub(crate) fn carried(transition: &Matrix6<f64>, covariance: &Matrix6<f64>) -> Matrix6<f64> {
    (transition * covariance * transition.transpose()).symmetric_part()
}
