//! The bounds of an interpolated path, measured on the path itself.
//!
//! Between two rows the path is one polynomial, so samples at the rows and twice or more between
//! them show every burn, kink, bad row and bad velocity, however short.

use std::iter;

use nalgebra::Vector3;
use nearpass_frames::{Instant, Span};

use crate::Bounds;
use crate::bounds::{fall_m_s2, pull_per_s2};

const SAMPLES_PER_PART: usize = 64;
/// The samples from one row to the next, and the time between them that is aimed at.
const SAMPLES_PER_ROW: (f64, f64) = (3.0, 32.0);
const SAMPLING_S: f64 = 120.0;
/// A second difference is a mean of the acceleration; this covers its peak.
const PEAK_FACTOR: f64 = 3.0;

type Sample = (Instant, Vector3<f64>);

/// Bounds on each part of a path. Neighbouring parts share two samples.
#[derive(Debug)]
pub(crate) struct Outline {
    parts: Box<[(Span, Bounds)]>,
}

impl Outline {
    /// `rows` are the instants of the rows inside `span`.
    pub(crate) fn new(
        span: Span,
        rows: impl Iterator<Item = Instant>,
        position_m: impl Fn(Instant) -> Vector3<f64>,
    ) -> Outline {
        let mut instants = vec![span.start];
        for row in rows.chain(iter::once(span.stop)) {
            let from = instants[instants.len() - 1];
            let seconds = row.seconds_since(from);
            let count = (seconds / SAMPLING_S).ceil().clamp(SAMPLES_PER_ROW.0, SAMPLES_PER_ROW.1);
            let between = (1..count as u32).map(|k| seconds * f64::from(k) / count);
            instants.extend(between.map(|seconds| from.plus_seconds(seconds)).chain([row]));
        }
        instants.dedup();
        let parts = (0..instants.len()).step_by(SAMPLES_PER_PART).map(|first| {
            let part = &instants[first.saturating_sub(2)..];
            let part = &part[..part.len().min(SAMPLES_PER_PART + 2)];
            let samples: Vec<Sample> = part.iter().map(|&at| (at, position_m(at))).collect();
            (Span::new(part[0], part[part.len() - 1]), measure(&samples))
        });
        Outline { parts: parts.collect() }
    }

    pub(crate) fn bounds(&self, span: Span) -> Bounds {
        let first = self.parts.partition_point(|(part, _)| part.stop < span.start);
        let parts = self.parts[first..].iter().take_while(|(part, _)| part.start <= span.stop);
        parts.fold(Bounds::EMPTY, |sum, (_, bounds)| sum.then(*bounds))
    }
}

fn measure(samples: &[Sample]) -> Bounds {
    let radii_m = samples.iter().map(|(_, position_m)| position_m.norm());
    // Not a number is passed over by `max`, so it is made a radius that no orbit has.
    let points = radii_m.map(|radius_m| Bounds {
        lowest_m: radius_m,
        highest_m: if radius_m.is_nan() { f64::INFINITY } else { radius_m },
        ..Bounds::EMPTY
    });
    points.chain(samples.array_windows().map(around)).fold(Bounds::EMPTY, Bounds::then)
}

/// The bounds from the first of three samples to the last.
fn around([before, (at, position_m), after]: &[Sample; 3]) -> Bounds {
    let (early_s, late_s) = (at.seconds_since(before.0), after.0.seconds_since(*at));
    let (early_m_s, late_m_s) =
        ((position_m - before.1) / early_s, (after.1 - position_m) / late_s);
    let (mean_s, longer_s) = ((early_s + late_s) / 2.0, early_s.max(late_s));
    let fall_m_s2 = fall_m_s2(position_m);
    let thrust_m_s2 = PEAK_FACTOR * ((late_m_s - early_m_s) / mean_s - fall_m_s2).norm();
    let turn_m_s = (thrust_m_s2 + 2.0 * fall_m_s2.norm()) * longer_s;
    let speed_m_s = early_m_s.norm().max(late_m_s.norm()) + turn_m_s;

    let radii_m2 = [&before.1, position_m, &after.1].map(Vector3::norm_squared);
    let (sag_m, half_chord_m) = (turn_m_s * longer_s / 8.0, speed_m_s * longer_s / 2.0);
    let chord_m2 = radii_m2.into_iter().fold(f64::INFINITY, f64::min) - half_chord_m.powi(2);
    let lowest_m = (chord_m2.max(0.0).sqrt() - sag_m).max(0.0);
    Bounds {
        lowest_m,
        highest_m: radii_m2.into_iter().fold(0.0, f64::max).sqrt() + sag_m,
        jerk_m_s3: 2.0 * pull_per_s2(lowest_m) * speed_m_s,
        thrust_m_s2,
        kick_m_s: thrust_m_s2 * mean_s,
        impulse_m_s: thrust_m_s2 * mean_s,
        wobble_m: 0.0,
    }
}
