//! Polynomials through neighbouring rows.

use std::fmt;

use nalgebra::Vector3;
use nearpass_frames::State;

/// The most values that one polynomial fits. A higher degree only magnifies the rows' rounding.
pub(super) const MOST_VALUES: usize = 16;

/// How states between the rows of an ephemeris are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Interpolation {
    /// Polynomials of this degree through the positions, and through the velocities. Degree 1 is
    /// linear interpolation.
    Lagrange(usize),
    /// A polynomial of this degree through positions and velocities together.
    Hermite(usize),
}

impl Interpolation {
    pub(super) fn degree(self) -> usize {
        let (Interpolation::Lagrange(degree) | Interpolation::Hermite(degree)) = self;
        degree
    }
}

impl fmt::Display for Interpolation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Interpolation::Lagrange(1) => write!(f, "linear"),
            Interpolation::Lagrange(degree) => write!(f, "Lagrange, degree {degree}"),
            Interpolation::Hermite(degree) => write!(f, "Hermite, degree {degree}"),
        }
    }
}

/// The state at time zero, from states at these offsets.
pub(super) fn lagrange(offsets_s: &[f64], states: &[State]) -> State {
    let mut sum = State::new([0.0; 3], [0.0; 3]);
    for (i, (node_s, state)) in offsets_s.iter().zip(states).enumerate() {
        let (mut above, mut below) = (1.0, 1.0);
        for other_s in offsets_s[..i].iter().chain(&offsets_s[i + 1..]) {
            above *= other_s;
            below *= other_s - node_s;
        }
        let weight = above / below;
        sum.position_m += state.position_m * weight;
        sum.velocity_m_s += state.velocity_m_s * weight;
    }
    sum
}

/// The state at time zero on the polynomial that has these positions and velocities, and these
/// accelerations if there are any. Newton's divided differences, with each node repeated.
pub(super) fn hermite(
    offsets_s: &[f64],
    states: &[State],
    accelerations: &[Vector3<f64>],
) -> State {
    let repeats = if accelerations.is_empty() { 2 } else { 3 };
    let count = offsets_s.len() * repeats;
    let mut rows = [0; MOST_VALUES];
    let mut terms = [Vector3::zeros(); MOST_VALUES];
    for (row, state) in states.iter().enumerate() {
        rows[row * repeats..][..repeats].fill(row);
        terms[row * repeats..][..repeats].fill(state.position_m);
    }
    for order in 1..count {
        for i in (order..count).rev() {
            let (row, earlier) = (rows[i], rows[i - order]);
            terms[i] = match (row == earlier, order) {
                (true, 1) => states[row].velocity_m_s,
                (true, _) => accelerations[row] / 2.0,
                _ => (terms[i] - terms[i - 1]) * (1.0 / (offsets_s[row] - offsets_s[earlier])),
            };
        }
    }
    let mut sum = State::new([0.0; 3], [0.0; 3]);
    for (term, &row) in terms[..count].iter().zip(&rows).rev() {
        sum.velocity_m_s = sum.position_m - sum.velocity_m_s * offsets_s[row];
        sum.position_m = term - sum.position_m * offsets_s[row];
    }
    sum
}
