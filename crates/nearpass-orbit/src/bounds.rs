//! What holds of a path throughout a span.

use std::ops::RangeInclusive;

use nalgebra::Vector3;

use crate::{EARTH_GM_M3_S2, EARTH_RADIUS_M};

/// The greatest of |s (s² − 1)| / 6 from −1 to 1, rounded up: Lagrange's remainder for three points.
const PARABOLA_REMAINDER: f64 = 0.0642;
/// How much a parabola magnifies the errors of its three points.
pub(crate) const PARABOLA_GAIN: f64 = 1.25;

/// Bounds on a path throughout a span, known without evaluating it.
///
/// The path is taken apart into a free fall, a thrust that stands for every other force and for
/// the artefacts of interpolation, and a wobble of bounded size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub(crate) lowest_m: f64,
    pub(crate) highest_m: f64,
    /// The rate at which the pull of gravity changes along the path.
    pub(crate) jerk_m_s3: f64,
    pub(crate) thrust_m_s2: f64,
    /// The greatest change of velocity that may have come all at once, and the sum of all changes.
    pub(crate) kick_m_s: f64,
    pub(crate) impulse_m_s: f64,
    pub(crate) wobble_m: f64,
}

impl Bounds {
    /// Those of no span at all.
    pub(crate) const EMPTY: Bounds = Bounds {
        lowest_m: f64::INFINITY,
        highest_m: 0.0,
        jerk_m_s3: 0.0,
        thrust_m_s2: 0.0,
        kick_m_s: 0.0,
        impulse_m_s: 0.0,
        wobble_m: 0.0,
    };

    /// The distance from the Earth's centre.
    pub fn radius_m(&self) -> RangeInclusive<f64> {
        self.lowest_m..=self.highest_m
    }

    /// How far the path can stray, in any `step_s` of the span, from the parabola through its
    /// positions at the start, the middle and the stop of that step.
    pub fn parabola_error_m(&self, step_s: f64) -> f64 {
        let half_s = step_s / 2.0;
        // The path and the parabola both stay near the chords from point to point.
        let [kick_m, impulse_m] = [self.kick_m_s, self.impulse_m_s].map(|dv| 0.375 * dv * half_s);
        let thrust_m = (self.thrust_m_s2 * half_s * half_s / 4.0 + kick_m).min(impulse_m);
        PARABOLA_REMAINDER * self.jerk_m_s3 * half_s.powi(3)
            + thrust_m
            + (1.0 + PARABOLA_GAIN) * self.wobble_m
    }

    /// The bounds of this span and of the next together.
    pub(crate) fn then(self, next: Bounds) -> Bounds {
        Bounds {
            lowest_m: self.lowest_m.min(next.lowest_m),
            highest_m: self.highest_m.max(next.highest_m),
            jerk_m_s3: self.jerk_m_s3.max(next.jerk_m_s3),
            thrust_m_s2: self.thrust_m_s2.max(next.thrust_m_s2),
            kick_m_s: self.kick_m_s.max(next.kick_m_s),
            impulse_m_s: self.impulse_m_s + next.impulse_m_s,
            wobble_m: self.wobble_m.max(next.wobble_m),
        }
    }
}

/// μ / r³. Inside the Earth it keeps its value at the surface, so that every bound is finite.
pub(crate) fn pull_per_s2(radius_m: f64) -> f64 {
    EARTH_GM_M3_S2 / radius_m.max(EARTH_RADIUS_M).powi(3)
}

/// The acceleration of a free fall.
pub(crate) fn fall_m_s2(position_m: &Vector3<f64>) -> Vector3<f64> {
    position_m * -pull_per_s2(position_m.norm())
}
