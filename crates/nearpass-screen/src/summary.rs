//! What a run says of itself.

use std::fmt;

use nearpass_frames::{Instant, Span};
use nearpass_orbit::OrbitError;

use crate::Filter;

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// Every approach before this instant has been handed over.
    pub reached: Instant,
    /// The share of the run that is done, from 0 to 1.
    pub fraction: f64,
}

/// The account of a run.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// What each stage removed.
    pub statistics: Statistics,
    /// What could not be screened, by object and then by time.
    pub unscreened: Vec<Unscreened>,
    /// Whether the callback stopped the run.
    pub stopped: bool,
}

/// What each stage removed, counted in pair-steps: one pair of objects during one step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The steps into which the time was cut.
    pub steps: u64,
    /// The pair-steps to decide.
    pub pair_steps: u64,
    /// Those that the filters left, and that were decided on the trajectories themselves.
    pub refined: u64,
    /// The approaches handed over.
    pub approaches: u64,
    pub(crate) after_apogee_perigee: u64,
    pub(crate) after_sieve: u64,
}

impl Statistics {
    /// The pair-steps that a filter removed.
    pub fn removed_by(&self, filter: Filter) -> u64 {
        let (before, after) = match filter {
            Filter::ApogeePerigee => (self.pair_steps, self.after_apogee_perigee),
            Filter::Sieve => (self.after_apogee_perigee, self.after_sieve),
            Filter::Toroidal => (self.after_sieve, self.refined),
        };
        before.saturating_sub(after)
    }

    /// Keeps each count within the one before it. An arc that reaches two shells is counted in both.
    pub(crate) fn nested(mut self) -> Statistics {
        self.after_apogee_perigee = self.after_apogee_perigee.min(self.pair_steps);
        self.after_sieve = self.after_sieve.min(self.after_apogee_perigee);
        self.refined = self.refined.min(self.after_sieve);
        self
    }

    /// Adds the counts of another run, such as another slice of the period.
    pub fn add(&mut self, other: &Statistics) {
        for (sum, count) in [
            (&mut self.steps, other.steps),
            (&mut self.pair_steps, other.pair_steps),
            (&mut self.refined, other.refined),
            (&mut self.approaches, other.approaches),
            (&mut self.after_apogee_perigee, other.after_apogee_perigee),
            (&mut self.after_sieve, other.after_sieve),
        ] {
            *sum = sum.saturating_add(count);
        }
    }
}

/// A span in which an object could not be screened.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unscreened {
    /// The object's index.
    pub object: usize,
    /// When.
    pub span: Span,
    /// Why.
    pub reason: Reason,
}

/// Why an object could not be screened.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Reason {
    /// None of its legs covers the span.
    NoOrbit,
    /// Its orbit gives no state there: it has a gap, has decayed or has failed.
    NoState(OrbitError),
    /// Its orbit gives a state that is no finite number, or is farther than any orbit reaches.
    Implausible,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Reason::NoOrbit => formatter.write_str("no orbit covers this time"),
            Reason::NoState(error) => error.fmt(formatter),
            Reason::Implausible => formatter.write_str("its orbit gives an impossible state"),
        }
    }
}

/// Sorts the spans, and joins those of one object that touch and have the same kind of reason.
pub(crate) fn merge_unscreened(spans: &mut Vec<Unscreened>) {
    spans.sort_by_key(|entry| (entry.object, entry.span.start, entry.span.stop));
    spans.dedup_by(|next, kept| {
        let joins = next.object == kept.object
            && next.span.start <= kept.span.stop
            && std::mem::discriminant(&next.reason) == std::mem::discriminant(&kept.reason);
        if joins {
            kept.span.stop = kept.span.stop.max(next.span.stop);
        }
        joins
    });
}
