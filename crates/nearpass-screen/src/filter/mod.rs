//! The filters of ISO/TR 16158, clause 5.3, on arcs with a bound on their error.
//!
//! They keep every instant at which a pair can have an approach to report.

mod arc;
mod shells;
mod sieve;
mod sweep;
mod tile;
mod toroid;

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use nearpass_frames::Span;
use nearpass_orbit::Sketch;
use rayon::prelude::*;

use crate::track::Track;
use crate::{Statistics, Summary};
use arc::{Arc, LANES};
use shells::Shells;
use sweep::Sweep;
use tile::Tile;

const DEFAULT_PAD_M: f64 = 100.0;
/// With no more objects than this in focus, each is held against all; with more, all are sorted.
const FEW: usize = 128;
pub(crate) const LONGEST_STEP_S: u32 = 600;

/// A way to rule out a pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Filter {
    /// The two are never at the same distance from the Earth's centre.
    ApogeePerigee,
    /// They are apart along one axis, then along another, then in straight relative motion.
    Sieve,
    /// One stays outside the tube that the other's volume sweeps along its curved path.
    Toroidal,
}

impl Filter {
    /// The filters in the order in which they are applied.
    pub const ALL: [Filter; 3] = [Filter::ApogeePerigee, Filter::Sieve, Filter::Toroidal];
}

impl fmt::Display for Filter {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Filter::ApogeePerigee => "apogee-perigee",
            Filter::Sieve => "sieve",
            Filter::Toroidal => "toroidal",
        })
    }
}

/// The pad of each filter. A filter that is off has an infinite one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pads([f64; 3]);

impl Default for Pads {
    fn default() -> Pads {
        Pads([DEFAULT_PAD_M; 3])
    }
}

impl Pads {
    pub(crate) fn set(&mut self, filter: Filter, pad_m: f64) {
        self.0[filter as usize] = pad_m.max(0.0);
    }

    pub(crate) fn of(&self, filter: Filter) -> f64 {
        self.0[filter as usize]
    }
}

/// A pair, the lower index first, and a time in which the filters could not rule it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Candidate {
    pub(crate) objects: [usize; 2],
    pub(crate) window: Span,
}

/// What the filters know of a run.
struct Context<'a> {
    tracks: &'a [Track<'a>],
    pads: Pads,
    /// The median reach of the volumes.
    usual_reach_m: f64,
}

/// What the filters leave of some pair-steps.
#[derive(Default)]
struct Left {
    candidates: Vec<Candidate>,
    statistics: Statistics,
}

/// The filters of a run, with the memory that they use again in each block.
pub(crate) struct Filters<'a> {
    context: Context<'a>,
    /// The objects that can meet one in focus.
    active: Vec<usize>,
    focus: Vec<usize>,
    tiles: Vec<Tile>,
    sweeps: Mutex<Vec<Sweep>>,
}

impl<'a> Filters<'a> {
    pub(crate) fn new(tracks: &'a [Track<'a>], pads: Pads, slice: Span) -> Filters<'a> {
        let mut reaches_m: Vec<f64> = tracks.iter().map(|track| track.reach_m).collect();
        let usual_reach_m = match tracks.len() {
            0 => 0.0,
            count => *reaches_m.select_nth_unstable_by(count / 2, f64::total_cmp).1,
        };
        let context = Context { tracks, pads, usual_reach_m };
        let mut active: Vec<usize> = (0..tracks.len()).collect();
        let focus: Vec<usize> = active.iter().copied().filter(|&i| tracks[i].focus).collect();
        if focus.len() <= FEW {
            active = context.level_with(&focus, &active, slice);
        }
        Filters { context, active, focus, tiles: Vec::new(), sweeps: Mutex::default() }
    }

    /// The step that costs least. A longer one takes fewer arcs, and leaves more pairs to test.
    pub(crate) fn best_step_s(&self) -> f64 {
        match self.focus.len() {
            few @ ..=FEW => f64::from(LONGEST_STEP_S) * (few.max(1) as f64).powf(-1.0 / 6.0),
            _ => (5400.0 / (self.active.len() as f64).cbrt()).clamp(30.0, 240.0),
        }
    }

    /// The candidates of a block, with the windows of one pair apart from each other.
    pub(crate) fn candidates(&mut self, block: Span, summary: &mut Summary) -> Vec<Candidate> {
        let Left { mut candidates, statistics } = match self.focus.len() {
            ..=FEW => self.few_against_all(block, summary),
            _ => self.all_against_all(block, summary),
        };
        let pairs = |count: usize| count as u64 * count.saturating_sub(1) as u64 / 2;
        let all = self.context.tracks.len();
        let steps = Sketch::STEPS as u64;
        let pair_steps = (pairs(all) - pairs(all - self.focus.len())) * steps;
        summary.statistics.add(&Statistics { steps, pair_steps, ..statistics }.nested());

        candidates.par_sort_unstable();
        candidates.dedup_by(|next, kept| {
            let joins = next.objects == kept.objects && next.window.start <= kept.window.stop;
            if joins {
                kept.window = kept.window.hull(next.window);
            }
            joins
        });
        candidates
    }

    fn all_against_all(&mut self, block: Span, summary: &mut Summary) -> Left {
        let context = &self.context;
        let failures = context.fill(&mut self.tiles, &self.active, block);
        summary.unscreened.extend(failures);
        let shells = Shells::new(&self.tiles, block, context);
        let spare = || self.sweeps.lock().unwrap_or_else(PoisonError::into_inner);
        let steps = (0..Sketch::STEPS).into_par_iter().with_max_len(1).map(|step| {
            let mut sweep = spare().pop().unwrap_or_default();
            let mut left = Left::default();
            left.statistics.after_apogee_perigee = sweep.run(&self.tiles, step, &shells, context);
            let span = step_span(block, step);
            sweep.pairs().for_each(|arcs| left.consider(context, arcs, span));
            spare().push(sweep);
            left
        });
        steps.reduce(Left::default, Left::join)
    }

    fn few_against_all(&mut self, block: Span, summary: &mut Summary) -> Left {
        let context = &self.context;
        // Their failures come again below, where they are among the others.
        context.fill(&mut self.tiles, &self.focus, block);
        let focus: [Vec<Arc>; Sketch::STEPS] = std::array::from_fn(|step| {
            let batches = self.tiles.iter().flat_map(|tile| tile.batches(step));
            batches.flat_map(|batch| batch.arcs().collect::<Vec<_>>()).collect()
        });
        let others = context.level_with(&self.focus, &self.active, block);
        let start = || (Box::<Tile>::default(), Left::default(), Vec::new());
        let parts =
            others.par_chunks(LANES).fold(start, |(mut tile, mut left, mut failed), objects| {
                failed.extend(tile.fill(context, objects, block));
                sieve::against(&focus, &tile, context.pads, &mut |step, arcs @ [one, other]| {
                    // A pair that is wholly in focus comes up twice.
                    if one.object < other.object || !context.tracks[other.object as usize].focus {
                        left.consider(context, arcs, step_span(block, step));
                    }
                });
                (tile, left, failed)
            });
        let mut all = Left::default();
        for (left, failed) in parts.map(|(_, left, failed)| (left, failed)).collect::<Vec<_>>() {
            all = all.join(left);
            summary.unscreened.extend(failed);
        }
        all.statistics.after_apogee_perigee =
            (self.focus.len() * others.len().saturating_sub(1) * Sketch::STEPS) as u64;
        all
    }
}

impl Context<'_> {
    /// An object's share of a pair's reach: any two shares add up to the greater reach or more.
    fn share_m(&self, track: &Track) -> f64 {
        track.reach_m.max(self.usual_reach_m) - self.usual_reach_m / 2.0
    }

    /// Those of `objects` whose perigee and apogee bring them level with one in `focus`.
    fn level_with(&self, focus: &[usize], objects: &[usize], span: Span) -> Vec<usize> {
        let heights_m = |&object: &usize| -> Option<RangeInclusive<f64>> {
            let track = &self.tracks[object];
            let pad_m = self.share_m(track) + self.pads.of(Filter::ApogeePerigee) / 2.0;
            track.radius_m(span).map(|radius_m| radius_m.start() - pad_m..=radius_m.end() + pad_m)
        };
        let focus_m: Vec<_> = focus.iter().filter_map(heights_m).collect();
        let is_level = |own: RangeInclusive<f64>| {
            focus_m.iter().any(|other| own.start() <= other.end() && other.start() <= own.end())
        };
        objects
            .par_iter()
            .copied()
            .filter(|object| heights_m(object).is_some_and(is_level))
            .collect()
    }

    fn fill(
        &self,
        tiles: &mut Vec<Tile>,
        objects: &[usize],
        block: Span,
    ) -> Vec<crate::Unscreened> {
        tiles.resize_with(objects.len().div_ceil(LANES), Tile::default);
        let work = tiles.par_iter_mut().zip(objects.par_chunks(LANES));
        work.flat_map_iter(|(tile, objects)| tile.fill(self, objects, block)).collect()
    }
}

impl Left {
    /// Takes a pair of arcs that passed the sieve through the last filter.
    fn consider(&mut self, context: &Context, arcs: [&Arc; 2], step: Span) {
        let tracks = arcs.map(|arc| &context.tracks[arc.object as usize]);
        let [one, other] = tracks.map(|track| track.index);
        if one == other || !tracks.iter().any(|track| track.focus) {
            return;
        }
        self.statistics.after_sieve += 1;
        if let Some(window) = toroid::window(tracks, arcs, step, context.pads.of(Filter::Toroidal))
        {
            self.statistics.refined += 1;
            self.candidates.push(Candidate { objects: [one.min(other), one.max(other)], window });
        }
    }

    fn join(mut self, other: Left) -> Left {
        self.candidates.extend(other.candidates);
        self.statistics.add(&other.statistics);
        self
    }
}

fn step_span(block: Span, step: usize) -> Span {
    Span::new(Sketch::instant(block, 2 * step), Sketch::instant(block, 2 * step + 2))
}
