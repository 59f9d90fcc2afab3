//! The CDMs of one close approach, and what they say together.

mod group;
mod trend;

use std::fmt;

use nearpass_frames::Instant;
use nearpass_pipeline::Conjunction;
use nearpass_risk::Verdict;
use schemars::JsonSchema;
use serde::Serialize;

pub(crate) use group::{Identities, group};
pub use trend::{JUMP_SIGMAS, Step, Tendency};

use crate::Update;

/// Whether the latest CDM of an event still stands. Only a store knows of any but `Open`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// It stands.
    #[default]
    Open,
    /// Newer orbits were screened, and the approach is gone.
    Cleared,
    /// A current orbit no longer covers its time, so nothing newer is known.
    NotScreened,
    /// Another event turned out to be the same approach, and carries on.
    Merged,
}

impl Status {
    /// Whether the event is no threat any more, whatever its latest CDM says.
    pub fn is_closed(self) -> bool {
        matches!(self, Status::Cleared | Status::Merged)
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Status::Open => "open",
            Status::Cleared => "cleared",
            Status::NotScreened => "not screened",
            Status::Merged => "merged",
        })
    }
}

/// One close approach of two objects, with every CDM about it.
#[derive(Clone, Debug)]
pub struct Event {
    id: String,
    status: Status,
    /// The latest last, and never none.
    updates: Vec<Update>,
}

impl Event {
    pub(crate) fn new(id: String, status: Status, updates: Vec<Update>) -> Option<Event> {
        (!updates.is_empty()).then_some(Event { id, status, updates })
    }

    /// Hexadecimal digits that stay the same as later CDMs arrive.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// Whether its latest CDM still stands.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Its CDMs, the latest last.
    pub fn updates(&self) -> &[Update] {
        &self.updates
    }

    /// The CDM that counts.
    pub fn latest(&self) -> &Update {
        &self.updates[self.updates.len() - 1]
    }

    /// The states, risk and verdict of that CDM.
    pub fn conjunction(&self) -> &Conjunction {
        self.latest().conjunction()
    }

    /// The time of closest approach, as the latest CDM has it.
    pub fn tca(&self) -> Instant {
        self.conjunction().tca()
    }

    /// The verdict of the latest CDM, unless the event is closed.
    pub fn verdict(&self) -> Option<Verdict> {
        (!self.status.is_closed()).then(|| self.latest().verdict())
    }

    /// The probability or, where that is unknown, the most that it could be.
    pub(crate) fn gravity(&self) -> f64 {
        let assessment = self.conjunction().assessment();
        assessment.pc.or(assessment.maximum.map(|maximum| maximum.pc)).unwrap_or(1.0)
    }
}
