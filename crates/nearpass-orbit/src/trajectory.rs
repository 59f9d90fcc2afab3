//! One interface to an orbit, whatever its source.

use std::sync::{Arc, OnceLock};

use nalgebra::Matrix6;
use nearpass_frames::{Earth, Instant, Span, State};

use crate::element_covariance::ElementCovariance;
use crate::elements::ElementSet;
use crate::ephemeris::{self, Run};
use crate::outline::Outline;
use crate::{Bounds, MeanElements, OrbitError, Segment, Sketch};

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
    /// The rows behind each span, and its outline once that has been asked for.
    Sampled(Arc<[Arc<Run>]>, Arc<[OnceLock<Outline>]>),
    /// SGP4, in one span at most.
    Elements(Arc<ElementSet>, Option<Arc<ElementCovariance>>),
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
        let outlines = spans.iter().map(|_| OnceLock::new()).collect();
        Ok(Trajectory { spans: spans.into(), kind: Kind::Sampled(runs.into(), outlines) })
    }

    /// An element set, propagated by SGP4 over the part of `span` in which it lives.
    ///
    /// Its life runs from the epoch to the first decay or failure in each direction, and for ten
    /// years at most. It may miss the span altogether; [`Trajectory::state`] then says why.
    /// Finding a decay takes some hundred states, so ask for no longer a span than is needed.
    ///
    /// # Errors
    /// If SGP4 gives no state above the ground at the epoch itself.
    pub fn from_elements(
        elements: &MeanElements,
        span: Span,
        earth: &Earth,
    ) -> Result<Self, OrbitError> {
        let (set, life) = ElementSet::new(elements, span, earth)?;
        Ok(Trajectory { spans: life.as_slice().into(), kind: Kind::Elements(Arc::new(set), None) })
    }

    /// The same, for an element set that comes with a covariance: in GCRF, at its epoch.
    ///
    /// # Errors
    /// As [`Trajectory::from_elements`].
    pub fn from_elements_with_covariance(
        elements: &MeanElements,
        covariance: &Matrix6<f64>,
        span: Span,
        earth: &Earth,
    ) -> Result<Self, OrbitError> {
        let mut trajectory = Trajectory::from_elements(elements, span, earth)?;
        if let Kind::Elements(_, carried) = &mut trajectory.kind {
            *carried = Some(Arc::new(ElementCovariance::new(elements, covariance, earth)));
        }
        Ok(trajectory)
    }

    /// Whether it is an element set, which only gravity and drag move.
    pub fn is_element_set(&self) -> bool {
        self.element_set().is_some()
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
        let piece = self.spans.partition_point(|span| span.start <= at).checked_sub(1)?;
        self.spans[piece].contains(at).then_some(piece)
    }

    /// The state at an instant.
    ///
    /// # Errors
    /// If no piece holds the instant.
    #[inline]
    pub fn state(&self, at: Instant) -> Result<State, OrbitError> {
        self.state_in(self.piece_at(at).ok_or_else(|| self.uncovered(at))?, at)
    }

    /// The state in a given piece, which matters at the instant where two meet.
    ///
    /// # Errors
    /// If that piece does not hold the instant.
    #[inline]
    pub fn state_in(&self, piece: usize, at: Instant) -> Result<State, OrbitError> {
        self.check(piece, at)?;
        match &self.kind {
            Kind::Sampled(runs, _) => Ok(runs[piece].state(at)),
            Kind::Elements(set, _) => set.state(at),
        }
    }

    /// The covariance of position and velocity at an instant, if the source has one there.
    ///
    /// # Errors
    /// If no piece holds the instant.
    pub fn covariance(&self, at: Instant) -> Result<Option<Matrix6<f64>>, OrbitError> {
        self.covariance_in(self.piece_at(at).ok_or_else(|| self.uncovered(at))?, at)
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
            Kind::Sampled(runs, _) => Ok(runs[piece].covariance(at)),
            Kind::Elements(_, carried) => Ok(carried.as_ref().and_then(|carried| carried.at(at))),
        }
    }

    /// Bounds on the path throughout a span of one piece.
    ///
    /// The first call on a piece of an ephemeris looks at every row; later ones cost little.
    ///
    /// # Errors
    /// If that piece does not hold the span.
    pub fn bounds(&self, piece: usize, span: Span) -> Result<Bounds, OrbitError> {
        self.check(piece, span.start).and_then(|()| self.check(piece, span.stop))?;
        Ok(match &self.kind {
            Kind::Sampled(runs, outlines) => {
                let (run, whole) = (&runs[piece], self.spans[piece]);
                let position_m = |at| run.state(at).position_m;
                let outline = || Outline::new(whole, run.times_inside(whole), position_m);
                outlines[piece].get_or_init(outline).bounds(span)
            }
            Kind::Elements(set, _) => set.bounds(span),
        })
    }

    /// Fills a sketch of a span of one piece.
    ///
    /// # Errors
    /// If that piece does not hold the span.
    pub fn sketch(&self, piece: usize, span: Span, sketch: &mut Sketch) -> Result<(), OrbitError> {
        self.check(piece, span.start).and_then(|()| self.check(piece, span.stop))?;
        if let Some(set) = self.element_set() {
            return set.sketch(span, sketch).ok_or(OrbitError::Sgp4Failed(span.start));
        }
        for point in 0..Sketch::POINTS {
            sketch.put(point, &self.state_in(piece, Sketch::instant(span, point))?.position_m);
        }
        sketch.bound(span, &self.bounds(piece, span)?, 0.0);
        Ok(())
    }

    fn element_set(&self) -> Option<&ElementSet> {
        match &self.kind {
            Kind::Elements(set, _) => Some(set),
            Kind::Sampled(..) => None,
        }
    }

    #[cold]
    fn uncovered(&self, at: Instant) -> OrbitError {
        self.element_set().and_then(|set| set.ended(at)).unwrap_or(OrbitError::NotCovered(at))
    }

    #[inline]
    fn check(&self, piece: usize, at: Instant) -> Result<(), OrbitError> {
        let holds = self.spans.get(piece).is_some_and(|span| span.contains(at));
        if holds { Ok(()) } else { Err(self.uncovered(at)) }
    }
}
