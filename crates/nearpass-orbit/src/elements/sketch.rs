//! Bounds and sketches of an element set.

use nalgebra::Matrix3;
use nearpass_frames::Span;

use super::{ElementSet, knots, lanes};
use crate::{Bounds, Sketch};

/// More than the rate at which precession and nutation turn TEME.
const TEME_DRIFT_RAD_S: f64 = 3e-11;

/// The times of a sketch, in seconds from the epoch, and the rotation from TEME that it uses.
pub(super) struct Grid {
    pub(super) first_s: f64,
    pub(super) spacing_s: f64,
    pub(super) rotation: Matrix3<f64>,
}

impl ElementSet {
    /// The bounds within a span of its life.
    pub(crate) fn bounds(&self, span: Span) -> Bounds {
        let seconds = [span.start, span.stop].map(|at| at.seconds_since(self.epoch));
        let mut bounds = self.theory.bounds(&self.theory.envelope(seconds));
        bounds.wobble_m += self.theory.jump_share() * bounds.highest_m;
        bounds
    }

    /// Sketches a span of its life. Gives `None` if SGP4 fails on the way.
    pub(crate) fn sketch(&self, span: Span, sketch: &mut Sketch) -> Option<()> {
        let (first_s, length_s) = (span.start.seconds_since(self.epoch), span.seconds());
        let grid = Grid {
            first_s,
            spacing_s: length_s / (Sketch::POINTS - 1) as f64,
            rotation: self.earth.teme_to_gcrf(span.start.plus_seconds(length_s / 2.0)),
        };
        let envelope = self.theory.envelope([first_s, first_s + length_s]);
        let bounds = self.theory.bounds(&envelope);
        // The knots see a jump for themselves, so the bounds need not allow for one.
        let error_m = match lanes::fill(&self.theory, &envelope, &grid, sketch) {
            true => 0.0,
            false => knots::fill(self, &grid, sketch)?,
        };
        let drift_m = TEME_DRIFT_RAD_S * length_s / 2.0 * bounds.highest_m;
        sketch.bound(span, &bounds, error_m + drift_m);
        Some(())
    }
}
