//! A path as a chain of parabolas, rough but with a bound on its error.

use nalgebra::Vector3;
use nearpass_frames::{Instant, Span};

use crate::Bounds;
use crate::bounds::PARABOLA_GAIN;

/// Single precision keeps a position to 1e-7 of its radius, and SGP4 worked in it to 2e-6.
const ROUNDING_SHARE: f64 = 5e-6;

/// A span of a path, cut into equal steps, as one parabola for each.
///
/// The parabola of step `k` runs through the points `2k`, `2k + 1` and `2k + 2`. For an element set
/// a sketch costs a small part of what as many states would.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[repr(align(64))]
pub struct Sketch {
    /// The x, the y and the z of each point in GCRF, and one more that fills a vector register.
    pub points_m: [[f32; Sketch::POINTS + 1]; 3],
    /// How far the path can be from its parabola at any instant.
    pub error_m: f32,
}

impl Sketch {
    /// The steps of a sketch.
    pub const STEPS: usize = 31;
    /// Its points, evenly spaced from the start of the span to its stop.
    pub const POINTS: usize = 2 * Sketch::STEPS + 1;

    /// The instant of a point in a sketch of a span.
    pub fn instant(span: Span, point: usize) -> Instant {
        let start = i128::from(span.start.as_nanos());
        let length = i128::from(span.stop.as_nanos()) - start;
        let intervals = Sketch::POINTS - 1;
        let nanos = start + length * point.min(intervals) as i128 / intervals as i128;
        Instant::from_nanos(nanos as i64)
    }

    pub(crate) fn put(&mut self, point: usize, position_m: &Vector3<f64>) {
        for (row, value) in self.points_m.iter_mut().zip(position_m) {
            row[point] = *value as f32;
        }
    }

    /// Sets the error, for points that are within `point_error_m` of the path but for rounding.
    pub(crate) fn bound(&mut self, span: Span, bounds: &Bounds, point_error_m: f64) {
        let step_s = span.seconds() / Sketch::STEPS as f64;
        let point_error_m = point_error_m + ROUNDING_SHARE * bounds.highest_m;
        self.error_m = (bounds.parabola_error_m(step_s) + PARABOLA_GAIN * point_error_m) as f32;
    }
}

impl Default for Sketch {
    fn default() -> Sketch {
        Sketch { points_m: [[0.0; Sketch::POINTS + 1]; 3], error_m: 0.0 }
    }
}
