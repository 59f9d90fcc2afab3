//! An object's legs, cut into the smooth pieces that lie within the period.

use std::ops::RangeInclusive;

use nearpass_frames::{Instant, Span, State};
use nearpass_orbit::{Bounds, OrbitError, Sketch, Trajectory};

use crate::{Leg, Object, Reason, Unscreened, Volume};

/// Several times the distance of the Sun.
const FARTHEST_M: f64 = 1e12;

/// A span of some length in which an object moves smoothly.
pub(crate) struct Piece<'a> {
    pub(crate) span: Span,
    pub(crate) leg: usize,
    object: usize,
    trajectory: &'a Trajectory,
    /// Which piece of the trajectory it is.
    index: usize,
}

/// An object, ready to be screened.
pub(crate) struct Track<'a> {
    pub(crate) index: usize,
    pub(crate) volume: Option<Volume>,
    /// The reach of its volume, or zero.
    pub(crate) reach_m: f64,
    pub(crate) focus: bool,
    legs: &'a [Leg],
    /// In order. Neighbours share at most an end.
    pieces: Vec<Piece<'a>>,
}

impl Piece<'_> {
    pub(crate) fn state(&self, at: Instant) -> Result<State, Unscreened> {
        self.trajectory
            .state_in(self.index, at)
            .map_err(|error| self.failed(Span::new(at, at), error))
    }

    pub(crate) fn bounds(&self, span: Span) -> Result<Bounds, Unscreened> {
        self.trajectory.bounds(self.index, span).map_err(|error| self.failed(span, error))
    }

    pub(crate) fn sketch(&self, span: Span, sketch: &mut Sketch) -> Result<(), OrbitError> {
        self.trajectory.sketch(self.index, span, sketch)
    }

    #[cold]
    fn failed(&self, span: Span, error: OrbitError) -> Unscreened {
        Unscreened { object: self.object, span, reason: Reason::NoState(error) }
    }

    fn is_plausible(&self) -> bool {
        let whole = self.trajectory.spans()[self.index];
        self.trajectory.is_element_set()
            || self.bounds(whole).is_ok_and(|bounds| *bounds.radius_m().end() < FARTHEST_M)
    }
}

impl<'a> Track<'a> {
    pub(crate) fn new(index: usize, object: &'a Object, period: Span) -> Track<'a> {
        let mut pieces = Vec::with_capacity(object.legs.len());
        let mut free = period.start;
        for (leg, Leg { trajectory, span }) in object.legs.iter().enumerate() {
            let held = Span::new(span.start.max(free), span.stop.min(period.stop));
            free = free.max(span.stop);
            let within = trajectory.spans().iter().enumerate().filter_map(|(piece, span)| {
                let span = overlap(*span, held)?;
                Some(Piece { span, leg, object: index, trajectory, index: piece })
            });
            pieces.extend(within.filter(Piece::is_plausible));
        }
        let Object { legs, volume, focus } = object;
        let reach_m = volume.map_or(0.0, |volume| volume.reach_m());
        Track { index, volume: *volume, reach_m, focus: *focus, legs, pieces }
    }

    /// The pieces that share at least an instant with a span.
    pub(crate) fn pieces(&self, span: Span) -> &[Piece<'a>] {
        let rest =
            &self.pieces[self.pieces.partition_point(|piece| piece.span.stop < span.start)..];
        &rest[..rest.partition_point(|piece| piece.span.start <= span.stop)]
    }

    /// The piece that holds all of a span, unless another meets it there.
    pub(crate) fn only_piece(&self, span: Span) -> Option<&Piece<'a>> {
        match self.pieces(span) {
            [piece] if piece.span.start <= span.start && span.stop <= piece.span.stop => {
                Some(piece)
            }
            _ => None,
        }
    }

    /// Bounds on the distance from the Earth's centre within a span, if it has an orbit there.
    pub(crate) fn radius_m(&self, span: Span) -> Option<RangeInclusive<f64>> {
        let ranges = self.pieces(span).iter().filter_map(|piece| {
            let bounds = piece.bounds(piece.span.intersection(span)?);
            Some(bounds.map_or(0.0..=f64::INFINITY, |bounds| bounds.radius_m()))
        });
        ranges.reduce(|one, other| one.start().min(*other.start())..=one.end().max(*other.end()))
    }

    /// The parts of a span that no piece covers, each with its reason.
    pub(crate) fn gaps(&self, span: Span) -> Vec<Unscreened> {
        let covered = self.pieces(span).iter().map(|piece| piece.span);
        let mut gaps = Vec::new();
        let mut free = span.start;
        for next in covered.chain([Span::new(span.stop, span.stop)]) {
            if free < next.start {
                self.explain(Span::new(free, next.start), &mut gaps);
            }
            free = next.stop;
        }
        gaps
    }

    /// Cuts a gap where legs start and stop, since the reason can change there.
    fn explain(&self, gap: Span, gaps: &mut Vec<Unscreened>) {
        let ends = self.legs.iter().flat_map(|leg| [leg.span.start, leg.span.stop]);
        let mut cuts: Vec<Instant> = ends.filter(|at| gap.contains(*at)).collect();
        cuts.extend([gap.start, gap.stop]);
        cuts.sort_unstable();
        cuts.dedup();
        gaps.extend(cuts.array_windows().map(|&[start, stop]| {
            let span = Span::new(start, stop);
            let at = middle(span);
            let leg = self.legs.iter().find(|leg| leg.span.contains(at));
            let reason = match leg.map(|leg| leg.trajectory.state(at)) {
                None => Reason::NoOrbit,
                Some(Err(error)) => Reason::NoState(error),
                Some(Ok(_)) => Reason::Implausible,
            };
            Unscreened { object: self.index, span, reason }
        }));
    }
}

/// What two spans share, if that is more than an instant.
pub(crate) fn overlap(one: Span, other: Span) -> Option<Span> {
    one.intersection(other).filter(|shared| shared.start < shared.stop)
}

pub(crate) fn middle(span: Span) -> Instant {
    Instant::from_nanos(span.start.as_nanos().midpoint(span.stop.as_nanos()))
}
