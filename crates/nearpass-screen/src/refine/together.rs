//! Objects that are docked, or are one object under two names.

use nearpass_frames::Span;

use super::minimum::least;
use super::pair::{Pair, Sample};
use super::{Verdict, describe};
use crate::Approach;

/// A co-located pair stays within this distance and speed.
const FARTHEST_M: f64 = 50.0;
const FASTEST_M_S: f64 = 0.1;
/// That is checked at one tick in so many.
const TICKS_PER_CHECK: usize = 10;
/// A pair that passes the checks gets nowhere near this far apart between them.
const POSSIBLE_M: f64 = 500.0;
/// Within this distance and speed, two states are the same but for rounding.
const SAME_M: f64 = 0.01;
const SAME_M_S: f64 = 0.001;

/// Whether a sample leaves it open that its pair is co-located.
pub(super) fn is_possible(sample: &Sample) -> bool {
    sample.distance_m <= POSSIBLE_M
}

pub(super) fn is_one_orbit(sample: &Sample) -> bool {
    sample.distance_m <= SAME_M && sample.speed_m_s() <= SAME_M_S
}

/// The least distance of a pair that is together, and inside each volume, whenever both have an
/// orbit in the period.
pub(super) fn approach(pair: &Pair, period: Span) -> Verdict {
    let volumes = pair.tracks.map(|track| track.volume);
    let limit_m = volumes.iter().flatten().fold(FARTHEST_M, |m, v| m.min(v.least_half_extent_m()));
    let mut checks: Vec<Sample> = Vec::new();
    for stretch in pair.stretches(period) {
        let ticks =
            stretch.ticks_around(stretch.span).step_by(TICKS_PER_CHECK).map(|tick| tick.instant());
        for at in ticks.filter(|at| *at < stretch.span.stop).chain([stretch.span.stop]) {
            let sample = stretch.sample(at)?;
            if sample.distance_m > limit_m || sample.speed_m_s() > FASTEST_M_S {
                return Ok(None);
            }
            checks.push(sample);
        }
    }
    let by_distance =
        |one: &usize, other: &usize| checks[*one].distance_m.total_cmp(&checks[*other].distance_m);
    let Some(index) = (0..checks.len()).min_by(by_distance) else {
        return Ok(None);
    };
    let lowest = &checks[index];
    let beside = |index: usize| {
        checks
            .get(index)
            .filter(|check| check.stretch.span == lowest.stretch.span)
            .unwrap_or(lowest)
    };
    let nearest = least([beside(index.saturating_sub(1)), lowest, beside(index + 1)])?;
    let whole = Span::new(checks[0].at, checks[checks.len() - 1].at);
    let approach = describe(pair, &nearest, volumes.map(|volume| volume.map(|_| whole)))?;
    Ok(approach.map(|approach| Approach { co_located: true, ..approach }))
}
