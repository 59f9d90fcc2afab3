//! The exact search, on the trajectories themselves.
//!
//! A pair's distance is sampled at ticks that depend on nothing but its orbits and the period. A
//! tick that is lower than its neighbours leads to a minimum, the minimum to its basin, and the
//! basin to the passes through the volumes. A candidate only says which ticks to look at.

mod basin;
mod minimum;
mod pair;
mod pass;
mod together;

use std::collections::HashMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use nearpass_frames::Span;

use crate::filter::Candidate;
use crate::track::Track;
use crate::{Approach, Object, Shape, Unscreened, Volume};
use basin::Basin;
use minimum::Minimum;
use pair::{Pair, Sample};

/// A result, unless an orbit fails to give a state that it promised.
type Found<T> = Result<T, Unscreened>;
/// The one approach of a pair, if it is co-located.
type Verdict = Found<Option<Approach>>;

pub(crate) struct Refiner<'a> {
    tracks: &'a [Track<'a>],
    period: Span,
    /// A verdict takes the whole period, so it is kept.
    verdicts: Mutex<HashMap<[usize; 2], Arc<OnceLock<Verdict>>>>,
}

impl<'a> Refiner<'a> {
    pub(crate) fn new(tracks: &'a [Track<'a>], period: Span) -> Refiner<'a> {
        Refiner { tracks, period, verdicts: Mutex::default() }
    }

    /// Adds the approaches whose time of closest approach lies in a candidate's window.
    pub(crate) fn search(&self, candidate: &Candidate, found: &mut Vec<Approach>) -> Found<()> {
        let (mut pair, window) =
            (Pair::new(candidate.objects.map(|i| &self.tracks[i])), candidate.window);
        for stretch in pair.stretches(window) {
            let mut ticks = stretch.ticks_around(window).peekable();
            if let Some(&first) = ticks.peek()
                && together::is_possible(&pair.tick(first)?)
                && let Some(approach) = self.co_location(&pair)?
            {
                found.extend(window.contains(approach.tca).then_some(approach));
                return Ok(());
            }
            for tick in ticks {
                let minimum = Minimum::at(&mut pair, tick)?;
                if let Some(minimum) = minimum.filter(|least| window.contains(least.sample.at)) {
                    found.extend(approach(&mut pair, &minimum)?);
                }
            }
        }
        Ok(())
    }

    fn co_location(&self, pair: &Pair) -> Verdict {
        let verdict = {
            let mut verdicts = self.verdicts.lock().unwrap_or_else(PoisonError::into_inner);
            Arc::clone(verdicts.entry(pair.tracks.map(|track| track.index)).or_default())
        };
        verdict.get_or_init(|| together::approach(pair, self.period)).clone()
    }
}

/// The approach at a minimum, if it stands out and a volume is entered around it.
fn approach<'a>(pair: &mut Pair<'a>, minimum: &Minimum<'a>) -> Found<Option<Approach>> {
    let [one, other] = pair.tracks;
    let Some(basin) = Basin::around(pair, minimum, one.reach_m.max(other.reach_m))? else {
        return Ok(None);
    };
    let passes = passes(&basin, [one.volume, other.volume])?;
    describe(pair, &minimum.sample, passes)
}

fn passes(basin: &Basin, volumes: [Option<Volume>; 2]) -> Found<[Option<Span>; 2]> {
    let pass =
        |owner: usize| volumes[owner].map_or(Ok(None), |volume| pass::find(basin, volume, owner));
    let first = pass(0)?;
    let is_same_sphere =
        volumes[0] == volumes[1] && volumes[0].is_some_and(|v| v.shape() == Shape::Sphere);
    Ok([first, if is_same_sphere { first } else { pass(1)? }])
}

fn describe<'a>(pair: &Pair<'a>, least: &Sample<'a>, passes: [Option<Span>; 2]) -> Verdict {
    let Some(whole) = passes.into_iter().flatten().reduce(Span::hull) else {
        return Ok(None);
    };
    Ok(Some(Approach {
        objects: pair.tracks.map(|track| track.index),
        legs: least.stretch.pieces.map(|piece| piece.leg),
        tca: least.at,
        states: least.states,
        passes,
        entry: whole.start,
        exit: whole.stop,
        at_edge: basin::is_at_edge(pair, least)?,
        co_located: together::is_one_orbit(least),
    }))
}

/// Whether a volume about each object of an approach is entered in that approach's basin.
pub(crate) fn enters(
    period: Span,
    objects: &[Object],
    approach: &Approach,
    volume: Volume,
) -> [bool; 2] {
    let [Some(one), Some(other)] =
        approach.objects.map(|i| Some(Track::new(i, objects.get(i)?, period)))
    else {
        return [false; 2];
    };
    let mut pair = Pair::new([&one, &other]);
    let mut search = || -> Found<[Option<Span>; 2]> {
        let instant = Span::new(approach.tca, approach.tca);
        for tick in pair.stretches(instant).flat_map(|stretch| stretch.ticks_around(instant)) {
            if let Some(minimum) = Minimum::at(&mut pair, tick)?
                && minimum.sample.states == approach.states
                && let Some(basin) = Basin::around(&mut pair, &minimum, volume.reach_m())?
            {
                return passes(&basin, [Some(volume); 2]);
            }
        }
        Ok([None; 2])
    };
    let passes = search().unwrap_or_default();
    let [first, second] = &approach.states;
    [
        passes[0].is_some() || volume.contains(first, &second.position_m),
        passes[1].is_some() || volume.contains(second, &first.position_m),
    ]
}
