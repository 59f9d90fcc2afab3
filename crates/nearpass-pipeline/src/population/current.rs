//! Which of an object's orbits is current at each instant.

use std::cmp::Reverse;

use nearpass_frames::Span;
use nearpass_orbit::{OrbitError, Trajectory};

use crate::{Orbit, OrbitKind, Settings};

/// A span in which one orbit is current.
#[derive(Clone, Debug)]
pub(crate) struct Tenure {
    pub(crate) orbit: Orbit,
    pub(crate) span: Span,
    pub(crate) trajectory: Result<Trajectory, OrbitError>,
}

/// The current orbits in time order, each propagated over all that it covers of the period.
pub(super) fn tenures(orbits: &[Orbit], settings: &Settings, period: Span) -> Vec<Tenure> {
    let mut tenures = Vec::with_capacity(1);
    for (orbit, spans) in shares(orbits, settings, period) {
        let cover = overlap(orbit.covers(settings), period).filter(|_| !spans.is_empty());
        let Some(trajectory) = cover.map(|cover| orbit.trajectory(cover, settings)) else {
            continue;
        };
        let tenure = |span| Tenure { orbit: orbit.clone(), span, trajectory: trajectory.clone() };
        tenures.extend(spans.into_iter().map(tenure));
    }
    tenures.sort_by_key(|tenure| tenure.span);
    tenures
}

/// Shares out a period: each orbit gets what it covers and no better one does.
///
/// An ephemeris leaves its gaps to the next best. A propagated orbit keeps the time after its
/// decay, since an older one would only bring back an object that is gone.
pub(super) fn shares<'a>(
    orbits: &'a [Orbit],
    settings: &Settings,
    period: Span,
) -> impl Iterator<Item = (&'a Orbit, Vec<Span>)> {
    let mut ranked: Vec<&Orbit> = orbits.iter().collect();
    ranked.sort_by_key(|orbit| Reverse(orbit.rank()));
    let mut open = vec![period];
    ranked.into_iter().map(move |orbit| {
        let rows =
            (orbit.kind() == OrbitKind::Ephemeris).then(|| orbit.trajectory(period, settings));
        let covered = match rows {
            Some(Ok(trajectory)) => joined(trajectory.spans()),
            _ => vec![orbit.covers(settings)],
        };
        (orbit, covered.into_iter().flat_map(|cover| take(&mut open, cover)).collect())
    })
}

/// What two spans share, if that is more than an instant.
pub(crate) fn overlap(first: Span, second: Span) -> Option<Span> {
    first.intersection(second).filter(|shared| shared.start < shared.stop)
}

/// Ordered spans, with those that touch made one.
fn joined(spans: &[Span]) -> Vec<Span> {
    let runs = spans.chunk_by(|earlier, later| earlier.stop >= later.start);
    runs.filter_map(|run| run.iter().copied().reduce(Span::hull)).collect()
}

/// Removes `cover` from the open spans, and gives the parts that were removed.
pub(crate) fn take(open: &mut Vec<Span>, cover: Span) -> Vec<Span> {
    let taken = open.iter().filter_map(|&span| overlap(span, cover)).collect();
    let sides = |span: &Span| {
        let before = Span::new(span.start, span.stop.min(cover.start));
        [before, Span::new(span.start.max(cover.stop), span.stop)]
    };
    *open = open.iter().flat_map(sides).filter(|span| span.start < span.stop).collect();
    taken
}

#[cfg(test)]
mod tests {
    use nearpass_frames::Instant;

    use super::*;

    fn span(start: i64, stop: i64) -> Span {
        Span::new(Instant::from_nanos(start), Instant::from_nanos(stop))
    }

    #[test]
    fn a_cover_takes_its_part_of_every_open_span() {
        let mut open = vec![span(0, 10), span(20, 30), span(40, 50)];
        assert_eq!(take(&mut open, span(5, 40)), [span(5, 10), span(20, 30)]);
        assert_eq!(open, [span(0, 5), span(40, 50)]);
    }

    #[test]
    fn segments_that_touch_are_one_cover() {
        assert_eq!(joined(&[span(0, 5), span(5, 9), span(10, 12)]), [span(0, 9), span(10, 12)]);
    }
}
