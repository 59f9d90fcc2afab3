//! Orbits given as rows of states.

mod covariances;
mod interpolation;
mod packing;
mod rows;
mod segment;
mod times;

use std::sync::Arc;

use nalgebra::Matrix6;
use nearpass_frames::{Instant, Span, State};

use self::covariances::Covariances;
pub use self::interpolation::Interpolation;
use self::rows::Rows;
pub use self::segment::{Segment, SegmentBuilder};

/// Rows with no hole among them, and the covariances that fall in their span.
#[derive(Debug)]
pub(crate) struct Run {
    rows: Rows,
    covariances: Covariances,
}

impl Run {
    #[inline]
    pub(crate) fn state(&self, at: Instant) -> State {
        self.rows.state(at)
    }

    /// The instants of the rows that lie between the ends of a span.
    pub(crate) fn times_inside(&self, span: Span) -> impl Iterator<Item = Instant> {
        self.rows.times_after(span.start).take_while(move |at| *at < span.stop)
    }

    pub(crate) fn covariance(&self, at: Instant) -> Option<Matrix6<f64>> {
        self.covariances.at(at, &self.rows)
    }
}

/// The spans that segments cover, in order, each with its rows. A later segment displaces what it
/// overlaps of an earlier one.
pub(crate) fn pieces(segments: impl IntoIterator<Item = Segment>) -> Vec<(Span, Arc<Run>)> {
    let mut pieces: Vec<(Span, Arc<Run>)> = Vec::new();
    for (span, run) in segments.into_iter().flat_map(|segment| segment.pieces) {
        let first = pieces.partition_point(|(old, _)| old.stop <= span.start);
        let end = pieces.partition_point(|(old, _)| old.start < span.stop);
        let overlapped = &pieces[first..end];
        let before =
            (overlapped.first()).map(|(old, run)| (Span::new(old.start, span.start), run.clone()));
        let after =
            (overlapped.last()).map(|(old, run)| (Span::new(span.stop, old.stop), run.clone()));
        let parts = [before, Some((span, run)), after].into_iter().flatten();
        pieces.splice(first..end, parts.filter(|(part, _)| part.start < part.stop));
    }
    pieces
}
