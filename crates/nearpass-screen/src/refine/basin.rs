//! The time that belongs to a minimum: uphill from it both ways, across manoeuvres and changes of
//! orbit, until the pair is out of reach, the distance falls again or an orbit ends.

use super::Found;
use super::minimum::Minimum;
use super::pair::{Pair, Sample, Way};

/// A rise or fall of less than this is rounding. Without it, a pair that keeps its distance would
/// have a minimum at every other tick.
const RIPPLE_M: f64 = 0.02;
/// A pair that gets out of reach in less than this does so without turning back.
const FAST_S: f64 = 15.0;

/// Samples in time order, at most a tick or two apart. Where two stretches meet there is one of each.
pub(super) struct Basin<'a> {
    pub(super) samples: Vec<Sample<'a>>,
}

/// The way up one side of a basin.
struct Climb {
    way: Way,
    floor_m: f64,
    reach_m: f64,
    /// The greatest distance so far, and how many samples there were with it.
    crest: (f64, usize),
}

enum Outcome {
    /// The side is complete.
    Top,
    /// It leads down to a lower minimum, of which this one is a ripple.
    Lower,
}

impl<'a> Basin<'a> {
    /// The basin of a minimum, unless that is out of reach or a mere ripple.
    pub(super) fn around(
        pair: &mut Pair<'a>,
        minimum: &Minimum<'a>,
        reach_m: f64,
    ) -> Found<Option<Basin<'a>>> {
        let floor_m = minimum.sample.distance_m;
        if floor_m > reach_m {
            return Ok(None);
        }
        let mut samples = Vec::with_capacity(3);
        samples.push(minimum.sample);
        for way in [Way::Earlier, Way::Later] {
            let climb = Climb { way, floor_m, reach_m, crest: (floor_m, samples.len()) };
            if let Outcome::Lower = climb.run(pair, minimum, &mut samples)? {
                return Ok(None);
            }
            if way == Way::Earlier {
                samples.reverse();
            }
        }
        Ok(Some(Basin { samples }))
    }
}

impl Climb {
    fn run<'a>(
        mut self,
        pair: &mut Pair<'a>,
        minimum: &Minimum<'a>,
        samples: &mut Vec<Sample<'a>>,
    ) -> Found<Outcome> {
        if let Some(outside) = self.leap(&minimum.sample)? {
            samples.push(outside);
            return Ok(Outcome::Top);
        }
        let own = pair.tick(minimum.tick)?;
        if self.is_beyond(&own, &minimum.sample)
            && let Some(outcome) = self.step(own, samples)
        {
            return Ok(outcome);
        }
        let mut tick = minimum.tick;
        while let Some(next) = pair.next(tick, self.way) {
            tick = next;
            let here = pair.tick(tick)?;
            // Between two ticks a fast pair can have been much nearer than at either.
            let nearby = Minimum::at(pair, tick)?.map(|least| least.sample);
            let in_order = match nearby {
                Some(least) if self.is_beyond(&here, &least) => [nearby, Some(here)],
                _ => [Some(here), nearby],
            };
            let mut outcomes =
                in_order.into_iter().flatten().filter_map(|next| self.step(next, samples));
            if let Some(outcome) = outcomes.next() {
                return Ok(outcome);
            }
        }
        Ok(Outcome::Top)
    }

    /// One sample that is out of reach, if the pair is fast.
    fn leap<'a>(&self, least: &Sample<'a>) -> Found<Option<Sample<'a>>> {
        let seconds = 1.05 * self.reach_m / least.speed_m_s();
        let at = least.at.plus_seconds(seconds * f64::from(self.way as i8));
        if seconds >= FAST_S || !least.stretch.span.contains(at) {
            return Ok(None);
        }
        let sample = least.stretch.sample(at)?;
        Ok((sample.distance_m > self.reach_m.max(self.floor_m + RIPPLE_M)).then_some(sample))
    }

    fn is_beyond(&self, one: &Sample, other: &Sample) -> bool {
        one.at.cmp(&other.at) as i8 == self.way as i8
    }

    fn step<'a>(&mut self, next: Sample<'a>, samples: &mut Vec<Sample<'a>>) -> Option<Outcome> {
        samples.push(next);
        if next.distance_m > self.crest.0 {
            self.crest = (next.distance_m, samples.len());
        }
        if self.crest.0 <= self.floor_m + RIPPLE_M {
            // Of equal minima, the first counts.
            let is_tie = next.distance_m == self.floor_m && self.way == Way::Earlier;
            return (next.distance_m < self.floor_m || is_tie).then_some(Outcome::Lower);
        }
        if next.distance_m < self.crest.0 - RIPPLE_M {
            samples.truncate(self.crest.1);
            return Some(Outcome::Top);
        }
        (next.distance_m > self.reach_m).then_some(Outcome::Top)
    }
}

/// Whether a minimum lies where an orbit or the period ends, or where the distance jumps.
pub(super) fn is_at_edge(pair: &Pair, least: &Sample) -> Found<bool> {
    let Some(way) =
        [Way::Earlier, Way::Later].into_iter().find(|way| least.stretch.end(*way) == least.at)
    else {
        return Ok(false);
    };
    let Some(tick) = pair.beyond(&least.stretch, way) else {
        return Ok(true);
    };
    Ok((tick.sample()?.distance_m - least.distance_m).abs() > RIPPLE_M)
}
