//! Where an element set's life ends.
//!
//! Past a decay SGP4 can report success again, with nonsense. So the life is walked outward from
//! the epoch: in long strides where bounds show it to be safe, in short ones where they do not.
//! The strides do not depend on how far the walk is to go, so neither does the end that it finds.

use nearpass_frames::Instant;
use sgp4::ResonanceState;

use super::envelope::GREATEST_DRAG_FACTOR;
use super::{EARTH_RADIUS_M, ElementSet};
use crate::OrbitError;

const FIRST_STRIDE_S: f64 = 4_194_304.0;
/// Bounds are not tried over less than this.
const SHORTEST_STRIDE_S: f64 = 2048.0;
/// The least time between samples, in which a grazing orbit dips by metres at most.
const SHORTEST_SAMPLING_S: f64 = 16.0;
const BISECTIONS: usize = 24;

/// How a life ends.
#[derive(Clone, Copy, Debug)]
pub(super) enum End {
    Decay,
    Failure,
}

impl End {
    pub(super) fn error(self, at: Instant) -> OrbitError {
        match self {
            End::Decay => OrbitError::Decayed(at),
            End::Failure => OrbitError::Sgp4Failed(at),
        }
    }
}

/// The height above the equatorial radius, so many seconds from the epoch.
pub(super) fn height_m(
    set: &ElementSet,
    seconds: f64,
    resonance: Option<&mut ResonanceState>,
) -> Result<f64, End> {
    let factor = set.theory.drag.factor(seconds / 60.0);
    if factor <= 0.0 {
        return Err(End::Decay);
    }
    let state = set.teme(seconds, resonance).filter(|_| factor <= GREATEST_DRAG_FACTOR);
    let height_m = state.ok_or(End::Failure)?.position_m.norm() - EARTH_RADIUS_M;
    if height_m < 0.0 { Err(End::Decay) } else { Ok(height_m) }
}

/// The last good time on the way from the epoch to `limit_s`, if the life ends before that.
pub(super) fn end(set: &ElementSet, limit_s: f64) -> Option<(f64, End)> {
    let mut resonance = set.constants.initial_state();
    let (mut reached_s, mut stride_s) = (0.0_f64, FIRST_STRIDE_S.copysign(limit_s));
    while reached_s.abs() < limit_s.abs() {
        let stretch_s = [reached_s, reached_s + stride_s];
        let envelope = set.theory.envelope(stretch_s);
        if envelope.sound && envelope.radius_m[0] > EARTH_RADIUS_M {
            reached_s += stride_s;
            stride_s *= 2.0;
        } else if stride_s.abs() > SHORTEST_STRIDE_S {
            stride_s /= 2.0;
        } else {
            // Without sound bounds a failure can come at any time, whatever the height.
            let fall_m_s = if envelope.sound { envelope.climb_m_s() } else { f64::INFINITY };
            if let Some((good_s, bad_s, end)) = sample(set, stretch_s, fall_m_s, &mut resonance) {
                return Some(narrow(set, good_s, bad_s, end));
            }
            reached_s += stride_s;
        }
    }
    None
}

/// Samples a stretch as densely as a fall to the ground demands, up to the first bad time.
fn sample(
    set: &ElementSet,
    [from_s, to_s]: [f64; 2],
    fall_m_s: f64,
    resonance: &mut Option<ResonanceState>,
) -> Option<(f64, f64, End)> {
    let (mut good_s, mut next_s) = (from_s, from_s);
    loop {
        let height_m = match height_m(set, next_s, resonance.as_mut()) {
            Ok(height_m) => height_m,
            Err(end) => return Some((good_s, next_s, end)),
        };
        let (safe_s, left_s) = (height_m / fall_m_s, (to_s - next_s).abs());
        if safe_s >= left_s {
            return None;
        }
        good_s = next_s;
        next_s += safe_s.floor().max(SHORTEST_SAMPLING_S).min(left_s).copysign(to_s);
    }
}

fn narrow(set: &ElementSet, mut good_s: f64, mut bad_s: f64, mut end: End) -> (f64, End) {
    for _ in 0..BISECTIONS {
        let middle_s = (good_s + bad_s) / 2.0;
        match height_m(set, middle_s, None) {
            Ok(_) => good_s = middle_s,
            Err(found) => (bad_s, end) = (middle_s, found),
        }
    }
    // A millisecond's margin keeps rounding from putting the last instant on the bad side.
    ((good_s.abs() - 1e-3).max(0.0).copysign(bad_s), end)
}
