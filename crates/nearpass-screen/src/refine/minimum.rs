//! The least distance near a tick.
//!
//! Only positions are used. The velocity that SGP4 or an ephemeris gives is not quite their rate,
//! which would move the time of a slow approach by seconds.

use nalgebra::Vector3;
use nearpass_frames::{Instant, Span};

use super::Found;
use super::pair::{Pair, Sample, Tick, Way};
use crate::track::middle;

/// Half the width of the three samples that give the relative motion. Less would magnify the
/// positions' rounding, and more the bending of their path.
const STENCIL_NANOS: i64 = 250_000_000;
/// Bisection alone is done in ten.
const MOST_STEPS: usize = 24;

/// A local minimum of the distance within a stretch, and the tick that leads to it.
pub(super) struct Minimum<'a> {
    pub(super) tick: Tick<'a>,
    pub(super) sample: Sample<'a>,
}

/// The relative motion around an instant, as a parabola in time.
struct Motion {
    at: Instant,
    offset_m: Vector3<f64>,
    velocity_m_s: Vector3<f64>,
    acceleration_m_s2: Vector3<f64>,
}

impl<'a> Minimum<'a> {
    /// The minimum between a tick's neighbours, if the tick is lower than they are.
    pub(super) fn at(pair: &mut Pair<'a>, tick: Tick<'a>) -> Found<Option<Minimum<'a>>> {
        let here = pair.tick(tick)?;
        let mut beside = |way| tick.neighbour(way).map_or(Ok(here), |tick| pair.tick(tick));
        let after = beside(Way::Later)?;
        if after.distance_m < here.distance_m {
            return Ok(None);
        }
        let before = beside(Way::Earlier)?;
        if before.at < here.at && before.distance_m <= here.distance_m {
            return Ok(None);
        }
        Ok(Some(Minimum { tick, sample: least([&before, &here, &after])? }))
    }
}

/// The least distance between two samples, given a third that is no higher and may be one of
/// them. Newton's method, with bisection where that leaves the bracket.
pub(super) fn least<'a>(samples @ [before, lowest, after]: [&Sample<'a>; 3]) -> Found<Sample<'a>> {
    let stretch = lowest.stretch;
    let (start, stop) = (stretch.span.start.as_nanos(), stretch.span.stop.as_nanos());
    let half = STENCIL_NANOS.min(stop.saturating_sub(start) / 2);
    if half == 0 {
        return Ok(*lowest);
    }
    // The other two belong to the minima beyond them.
    let inner = |end: &Sample, way: Way| match end.at == lowest.at {
        true => end.at,
        false => Instant::from_nanos(end.at.as_nanos() + way as i64),
    };
    let mut bracket = Span::new(inner(before, Way::Later), inner(after, Way::Earlier));
    let mut guess = Motion::through(samples).nearest(bracket);
    for _ in 0..MOST_STEPS {
        let centre = guess.as_nanos().clamp(start + half, stop - half);
        let sample = |nanos: i64| stretch.sample(Instant::from_nanos(centre + nanos));
        let motion = Motion::through([&sample(-half)?, &sample(0)?, &sample(half)?]);
        guess = motion.nearest(bracket);
        if guess.as_nanos().abs_diff(centre) <= half.unsigned_abs() {
            break;
        }
        let is_outside = guess == bracket.start || guess == bracket.stop;
        match guess < motion.at {
            true => bracket.stop = bracket.stop.min(motion.at),
            false => bracket.start = bracket.start.max(motion.at),
        }
        if is_outside {
            guess = middle(bracket);
        }
    }
    let found = stretch.sample(guess)?;
    Ok(if found.distance_m < lowest.distance_m { found } else { *lowest })
}

impl Motion {
    /// Around the middle one of three samples; along a line if it is also the first or the last.
    fn through([before, here, after]: [&Sample; 3]) -> Motion {
        let (early_s, late_s) = (here.at.seconds_since(before.at), after.at.seconds_since(here.at));
        let (offset_m, whole_s) = (here.offset_m(), early_s + late_s);
        let mut velocity_m_s = (after.offset_m() - before.offset_m()) / whole_s;
        let mut acceleration_m_s2 = Vector3::zeros();
        if early_s > 0.0 && late_s > 0.0 {
            let early_m_s = (offset_m - before.offset_m()) / early_s;
            acceleration_m_s2 = (velocity_m_s - early_m_s) * (2.0 / late_s);
            velocity_m_s = early_m_s + acceleration_m_s2 * (early_s / 2.0);
        }
        Motion { at: here.at, offset_m, velocity_m_s, acceleration_m_s2 }
    }

    /// Where in a span it comes nearest, or the end towards which the distance falls.
    fn nearest(&self, span: Span) -> Instant {
        let [first_s, last_s] = [span.start, span.stop].map(|end| end.seconds_since(self.at));
        let mut t = 0.0;
        for _ in 0..2 {
            let offset_m =
                self.offset_m + (self.velocity_m_s + self.acceleration_m_s2 * (t / 2.0)) * t;
            let velocity_m_s = self.velocity_m_s + self.acceleration_m_s2 * t;
            let curvature = velocity_m_s.norm_squared() + offset_m.dot(&self.acceleration_m_s2);
            t -= offset_m.dot(&velocity_m_s) / curvature.max(f64::MIN_POSITIVE);
            if t <= first_s {
                return span.start;
            } else if t >= last_s {
                return span.stop;
            }
        }
        self.at.plus_seconds(t).max(span.start).min(span.stop)
    }
}
