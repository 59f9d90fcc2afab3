//! The time to screen, from what the user says of it and what the orbits suggest.

use nearpass_frames::{Instant, Span};

use crate::{DAY_S, Orbit};

const DEFAULT_DAYS: f64 = 7.0;

/// What is said of the time to screen.
///
/// What is left open comes from the span of the ephemerides. Where there are none, it is seven
/// days from the median epoch.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Period {
    /// Its start.
    pub start: Option<Instant>,
    /// Its end.
    pub stop: Option<Instant>,
    /// Its length, if no end is given.
    pub days: Option<f64>,
}

/// Why there is no time to screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PeriodError {
    /// Neither the user nor an orbit says when to start.
    #[error("there is no orbit to screen")]
    NoOrbit,
    /// It does not end after it starts.
    #[error("the period does not end after it starts")]
    Empty(Span),
}

impl Period {
    /// The span to screen these orbits over.
    ///
    /// # Errors
    /// If that span is empty.
    pub fn resolve(self, orbits: &[Orbit]) -> Result<Span, PeriodError> {
        let ephemerides =
            orbits.iter().filter_map(|orbit| orbit.facts.motion.span()).reduce(Span::hull);
        let suggested = || ephemerides.map(|span| span.start).or_else(|| median_epoch(orbits));
        let start = self.start.or_else(suggested).ok_or(PeriodError::NoOrbit)?;
        let after = |days| start.plus_seconds(days * DAY_S);
        let stop = (self.stop.or(self.days.map(after)))
            .or(ephemerides.map(|span| span.stop).filter(|&stop| stop > start))
            .unwrap_or(after(DEFAULT_DAYS));
        let span = Span::new(start, stop);
        if start < stop { Ok(span) } else { Err(PeriodError::Empty(span)) }
    }
}

fn median_epoch(orbits: &[Orbit]) -> Option<Instant> {
    let mut epochs: Vec<Instant> = orbits.iter().map(Orbit::epoch).collect();
    let middle = epochs.len().checked_sub(1)? / 2;
    Some(*epochs.select_nth_unstable(middle).1)
}
