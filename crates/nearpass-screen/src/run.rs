//! The run: block after block, the filters and then the exact search of what they leave.

use std::ops::ControlFlow;

use nearpass_frames::{Instant, Span};
use nearpass_orbit::Sketch;
use rayon::prelude::*;

use crate::filter::{Candidate, Filters};
use crate::refine::Refiner;
use crate::summary::merge_unscreened;
use crate::track::Track;
use crate::{Approach, Object, Progress, Search, Summary, Unscreened};

pub(crate) fn run(
    search: &Search,
    objects: &[Object],
    receive: &mut dyn FnMut(Vec<Approach>, Progress) -> ControlFlow<()>,
) -> Summary {
    let (period, slice) = (search.period, search.slice);
    let mut summary = Summary::default();
    if slice.start >= slice.stop {
        return summary;
    }
    let tracks: Vec<Track> =
        objects.par_iter().enumerate().map(|(i, object)| Track::new(i, object, period)).collect();
    summary.unscreened = tracks.iter().flat_map(|track| track.gaps(slice)).collect();
    let mut filters = Filters::new(&tracks, search.pads, slice);
    let refiner = Refiner::new(&tracks, period);

    let step_s = search.step_s.map_or_else(|| filters.best_step_s(), f64::from);
    let mut filtered = blocks(slice, step_s).map(|block| {
        let mut part = Summary::default();
        (block, filters.candidates(block, &mut part), part)
    });
    let mut next = filtered.next();
    while let Some((block, candidates, part)) = next.take() {
        summary.statistics.add(&part.statistics);
        summary.unscreened.extend(part.unscreened);
        // The next block is filtered meanwhile, so that no thread waits where either is serial.
        let flow = rayon::in_place_scope(|scope| {
            scope.spawn(|_| next = filtered.next());
            let mut approaches = decide(&refiner, &candidates, &mut summary.unscreened);
            // The next block or slice has the instant that it shares with this one.
            approaches.retain(|approach| approach.tca < block.stop || block.stop == period.stop);
            approaches.sort_by_key(|approach| (approach.tca, approach.objects));
            summary.statistics.approaches += approaches.len() as u64;
            let fraction = block.stop.seconds_since(slice.start) / slice.seconds();
            receive(approaches, Progress { reached: block.stop, fraction })
        });
        if flow.is_break() {
            summary.stopped = true;
            break;
        }
    }
    merge_unscreened(&mut summary.unscreened);
    summary
}

/// Equal spans that tile a slice, each one sketch with steps of at most `step_s`.
fn blocks(slice: Span, step_s: f64) -> impl Iterator<Item = Span> {
    let count = (slice.seconds() / (step_s * Sketch::STEPS as f64)).ceil() as u64;
    let (start, stop) = (i128::from(slice.start.as_nanos()), i128::from(slice.stop.as_nanos()));
    let cut = move |index: u64| {
        Instant::from_nanos((start + (stop - start) * i128::from(index) / i128::from(count)) as i64)
    };
    (0..count).map(move |index| Span::new(cut(index), cut(index + 1)))
}

fn decide(
    refiner: &Refiner,
    candidates: &[Candidate],
    unscreened: &mut Vec<Unscreened>,
) -> Vec<Approach> {
    let search = |(mut found, mut failed): (Vec<_>, Vec<_>), candidate: &Candidate| {
        if let Err(failure) = refiner.search(candidate, &mut found) {
            failed.push(Unscreened { span: candidate.window, ..failure });
        }
        (found, failed)
    };
    let parts: Vec<_> = candidates.par_iter().fold(Default::default, search).collect();
    let mut approaches = Vec::with_capacity(parts.iter().map(|(found, _)| found.len()).sum());
    for (found, failed) in parts {
        approaches.extend(found);
        unscreened.extend(failed);
    }
    approaches
}
