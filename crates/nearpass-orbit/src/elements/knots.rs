//! A sketch of any element set: cubics between as few states as their error allows.

use nalgebra::Vector3;
use nearpass_frames::State;

use super::ElementSet;
use super::sketch::Grid;
use crate::Sketch;
use crate::bounds::fall_m_s2;

/// The error that is let pass, for each cubic second between points. It is a few times that of the
/// parabolas in a low orbit: a coarse sketch has less use for accuracy.
const TOLERANCE_M_S3: f64 = 3e-3;
/// What it gains with the eccentricity: such an orbit takes many knots and has few neighbours.
const ECCENTRIC_GAIN: f64 = 20.0;

struct Knot {
    point: usize,
    state: State,
}

struct Filler<'a> {
    set: &'a ElementSet,
    grid: &'a Grid,
    sketch: &'a mut Sketch,
    tolerance_m: f64,
}

/// Fills the points, and gives a bound on their error.
pub(super) fn fill(set: &ElementSet, grid: &Grid, sketch: &mut Sketch) -> Option<f64> {
    let gain = 1.0 + ECCENTRIC_GAIN * set.theory.orbit.eccentricity;
    let tolerance_m = TOLERANCE_M_S3 * gain * grid.spacing_s.powi(3);
    let mut filler = Filler { set, grid, sketch, tolerance_m };
    let (first, last) = (filler.knot(0)?, filler.knot(Sketch::POINTS - 1)?);
    filler.between(&first, &last)
}

impl Filler<'_> {
    fn knot(&mut self, point: usize) -> Option<Knot> {
        let teme = self.set.teme(self.grid.first_s + self.grid.spacing_s * point as f64, None)?;
        let rotation = &self.grid.rotation;
        let state = State::new(rotation * teme.position_m, rotation * teme.velocity_m_s);
        self.sketch.put(point, &state.position_m);
        Some(Knot { point, state })
    }

    /// Fills the points between two knots with Hermite's cubic, or halves the interval.
    fn between(&mut self, from: &Knot, to: &Knot) -> Option<f64> {
        let count = to.point - from.point;
        let span_s = self.grid.spacing_s * count as f64;
        let (start, stop) = (&from.state, &to.state);
        let (chord, linear) = (stop.position_m - start.position_m, start.velocity_m_s * span_s);
        let cubic = linear + stop.velocity_m_s * span_s - chord * 2.0;
        let square = chord - linear - cubic;
        // An error that vanishes at both ends is at most h²/8 of its own acceleration. That is the
        // cubic's less gravity's, which is greatest at the ends; twice that leaves room for the
        // rest. A jump between the knots shows here at one and a half times its size.
        let excess = |state: &State, curvature: Vector3<f64>| {
            (curvature - fall_m_s2(&state.position_m) * (span_s * span_s)).norm()
        };
        let error_m =
            excess(start, square * 2.0).max(excess(stop, square * 2.0 + cubic * 6.0)) / 4.0;
        if count > 1 && error_m > self.tolerance_m {
            let middle = self.knot(from.point + count / 2)?;
            return Some(self.between(from, &middle)?.max(self.between(&middle, to)?));
        }
        for offset in 1..count {
            let x = offset as f64 / count as f64;
            let position_m = start.position_m + (linear + (square + cubic * x) * x) * x;
            self.sketch.put(from.point + offset, &position_m);
        }
        Some(error_m)
    }
}
