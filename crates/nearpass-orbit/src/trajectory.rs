//! One interface to an orbit, whatever its source.

use std::sync::Arc;

use nalgebra::Matrix6;
use nearpass_frames::{Instant, Span, State};

use crate::ephemeris::{self, Run};
use crate::{OrbitError, Segment};

/// An object's state and covariance over time. Cheap to clone.
///
/// It is made of smooth pieces. A manoeuvre or the end of a segment ends one, and there may be a
/// gap before the next.
#[derive(Clone, Debug)]
pub struct Trajectory {
    spans: Arc<[Span]>,
    kind: Kind,
}

#[derive(Clone, Debug)]
enum Kind {
    /// The rows behind each span.
    Sampled(Arc<[Arc<Run>]>),
}

impl Trajectory {
    /// An ephemeris. Where segments overlap, the later one in the list holds.
    ///
    /// # Errors
    /// If no segment spans any time.
    pub fn from_segments(segments: impl IntoIterator<Item = Segment>) -> Result<Self, OrbitError> {
        let (spans, runs): (Vec<_>, Vec<_>) = ephemeris::pieces(segments).into_iter().unzip();
        if spans.is_empty() {
            return Err(OrbitError::NoSpan);
        }
        Ok(Trajectory {
            spans: spans.into(),
            kind: Kind::Sampled(runs.into()),
        })
    }

    /// The smooth pieces, in order. Neighbours share at most an end.
    pub fn spans(&self) -> &[Span] {
        &self.spans
    }

    /// From the start of the first piece to the stop of the last, if there is any.
    pub fn span(&self) -> Option<Span> {
        Some(self.spans.first()?.hull(*self.spans.last()?))
    }

    /// The index of the piece that holds an instant; the later one where two meet.
    #[inline]
    pub fn piece_at(&self, at: Instant) -> Option<usize> {
        let piece = self
            .spans
            .partition_point(|span| span.start <= at)
            .checked_sub(1)?;
        self.spans[piece].contains(at).then_some(piece)
    }

    /// The state at an instant.
    ///
    /// # Errors
    /// If no piece holds the instant.
    #[inline]
    pub fn state(&self, at: Instant) -> Result<State, OrbitError> {
        self.state_in(self.piece_at(at).ok_or(OrbitError::NotCovered(at))?, at)
    }

    /// The state in a given piece, which matters at the instant where two meet.
    ///
    /// # Errors
    /// If that piece does not hold the instant.
    #[inline]
    pub fn state_in(&self, piece: usize, at: Instant) -> Result<State, OrbitError> {
        self.check(piece, at)?;
        match &self.kind {
            Kind::Sampled(runs) => Ok(runs[piece].state(at)),
        }
    }

    /// The covariance of position and velocity at an instant, if the source has one there.
    ///
    /// # Errors
    /// If no piece holds the instant.
    pub fn covariance(&self, at: Instant) -> Result<Option<Matrix6<f64>>, OrbitError> {
        self.covariance_in(self.piece_at(at).ok_or(OrbitError::NotCovered(at))?, at)
    }

    /// The covariance in a given piece.
    ///
    /// # Errors
    /// If that piece does not hold the instant.
    pub fn covariance_in(
        &self,
        piece: usize,
        at: Instant,
    ) -> Result<Option<Matrix6<f64>>, OrbitError> {
        self.check(piece, at)?;
        match &self.kind {
            Kind::Sampled(runs) => Ok(runs[piece].covariance(at)),
        }
    }

    #[inline]
    fn check(&self, piece: usize, at: Instant) -> Result<(), OrbitError> {
        let holds = self.spans.get(piece).is_some_and(|span| span.contains(at));
        holds.then_some(()).ok_or(OrbitError::NotCovered(at))
    }
}
