//! Two objects, and the ticks at which their distance is sampled.

use nalgebra::Vector3;
use nearpass_frames::{Instant, Span, State};

use super::Found;
use crate::track::{Piece, Track, overlap};

/// The time between ticks. Two minima of the distance that lie closer than a minute are, in free
/// fall, parted by a rise of centimetres.
const TICK_NANOS: i64 = 30_000_000_000;
/// The ticks whose samples are kept.
const KEPT: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Earlier = -1,
    Later = 1,
}

/// A span of some length in which both objects move smoothly.
#[derive(Clone, Copy)]
pub(super) struct Stretch<'a> {
    pub(super) span: Span,
    pub(super) pieces: [&'a Piece<'a>; 2],
    /// The indices of the ticks that are moved to its two ends.
    ticks: [i64; 2],
}

/// A whole multiple of the time between ticks, or an end of a stretch in place of the nearest.
#[derive(Clone, Copy)]
pub(super) struct Tick<'a> {
    stretch: Stretch<'a>,
    index: i64,
}

#[derive(Clone, Copy)]
pub(super) struct Sample<'a> {
    pub(super) stretch: Stretch<'a>,
    pub(super) at: Instant,
    pub(super) states: [State; 2],
    pub(super) distance_m: f64,
}

pub(super) struct Pair<'a> {
    pub(super) tracks: [&'a Track<'a>; 2],
    kept: [Option<Sample<'a>>; KEPT],
}

impl<'a> Pair<'a> {
    pub(super) fn new(tracks: [&'a Track<'a>; 2]) -> Pair<'a> {
        Pair { tracks, kept: [None; KEPT] }
    }

    /// The stretches that share at least an instant with a span, in order.
    pub(super) fn stretches(&self, span: Span) -> impl Iterator<Item = Stretch<'a>> + use<'a> {
        let [one, other] = self.tracks;
        one.pieces(span).iter().flat_map(move |piece| {
            let shared =
                Span::new(piece.span.start.max(span.start), piece.span.stop.min(span.stop));
            other.pieces(shared).iter().filter_map(move |other| Stretch::new([piece, other]))
        })
    }

    /// The first tick of the stretch that goes on where one ends.
    pub(super) fn beyond(&self, stretch: &Stretch, way: Way) -> Option<Tick<'a>> {
        let end = stretch.end(way);
        let next = self.stretches(Span::new(end, end)).find(|next| next.end(way) != end)?;
        Some(Tick { stretch: next, index: next.ticks[usize::from(way == Way::Earlier)] })
    }

    /// The next tick, in this stretch or in one that adjoins it.
    pub(super) fn next(&self, tick: Tick<'a>, way: Way) -> Option<Tick<'a>> {
        tick.neighbour(way).or_else(|| self.beyond(&tick.stretch, way))
    }

    pub(super) fn tick(&mut self, tick: Tick<'a>) -> Found<Sample<'a>> {
        let (at, slot) =
            (tick.instant(), &mut self.kept[tick.index.rem_euclid(KEPT as i64) as usize]);
        match slot {
            Some(kept) if kept.at == at && kept.stretch.span == tick.stretch.span => Ok(*kept),
            _ => Ok(*slot.insert(tick.sample()?)),
        }
    }
}

impl<'a> Stretch<'a> {
    fn new(pieces: [&'a Piece<'a>; 2]) -> Option<Stretch<'a>> {
        let span = overlap(pieces[0].span, pieces[1].span)?;
        let nearest =
            |at: Instant| at.as_nanos().saturating_add(TICK_NANOS / 2).div_euclid(TICK_NANOS);
        let first = nearest(span.start);
        Some(Stretch { span, pieces, ticks: [first, nearest(span.stop).max(first + 1)] })
    }

    pub(super) fn end(&self, way: Way) -> Instant {
        match way {
            Way::Earlier => self.span.start,
            Way::Later => self.span.stop,
        }
    }

    /// The ticks from the last one at or before a window to the first one at or after it.
    pub(super) fn ticks_around(self, window: Span) -> impl Iterator<Item = Tick<'a>> {
        let [first, last] = self.ticks;
        let tick = move |index: i64| Tick { stretch: self, index };
        let before = |at: Instant| {
            let index = at.as_nanos().div_euclid(TICK_NANOS).clamp(first, last - 1);
            if tick(index + 1).instant() <= at { index + 1 } else { index }
        };
        let (from, to) = (before(window.start), before(window.stop));
        (from..=(to + 1).min(last)).map(tick)
    }

    pub(super) fn sample(self, at: Instant) -> Found<Sample<'a>> {
        let states = [self.pieces[0].state(at)?, self.pieces[1].state(at)?];
        let distance_m = (states[1].position_m - states[0].position_m).norm();
        Ok(Sample { stretch: self, at, states, distance_m })
    }
}

impl<'a> Tick<'a> {
    pub(super) fn instant(&self) -> Instant {
        match self.stretch.ticks {
            [first, _] if self.index == first => self.stretch.span.start,
            [_, last] if self.index == last => self.stretch.span.stop,
            _ => Instant::from_nanos(self.index * TICK_NANOS),
        }
    }

    pub(super) fn sample(self) -> Found<Sample<'a>> {
        self.stretch.sample(self.instant())
    }

    /// The next tick within its stretch.
    pub(super) fn neighbour(self, way: Way) -> Option<Tick<'a>> {
        let ([first, last], index) = (self.stretch.ticks, self.index + way as i64);
        (first..=last).contains(&index).then_some(Tick { index, ..self })
    }
}

impl Sample<'_> {
    /// From the first object to the second.
    pub(super) fn offset_m(&self) -> Vector3<f64> {
        self.states[1].position_m - self.states[0].position_m
    }

    pub(super) fn speed_m_s(&self) -> f64 {
        (self.states[1].velocity_m_s - self.states[0].velocity_m_s).norm()
    }
}
