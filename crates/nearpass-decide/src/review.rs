//! A set of events, ranked as of one instant.

use std::cmp::Reverse;

use ccsds_messages::Cdm;
use nearpass_frames::{Instant, Span};
use nearpass_pipeline::source::SourceError;
use nearpass_pipeline::{Assessor, Settings};
use rayon::prelude::*;

use crate::event::{Identities, group};
use crate::{Advice, Event, SequentialTest, Status, Update, Weighing};

/// The CDMs of an event that is already known as one, as a store keeps them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct History {
    /// The event's id.
    pub id: String,
    /// Whether its latest CDM still stands.
    pub status: Status,
    /// Its CDMs with their names, the latest last.
    pub cdms: Vec<(String, Cdm)>,
}

impl History {
    /// The history with these parts.
    pub fn new(id: String, status: Status, cdms: Vec<(String, Cdm)>) -> History {
        History { id, status, cdms }
    }
}

/// A CDM whose states cannot be placed around the Earth.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{name}: {cause}")]
pub struct UnusableCdm {
    name: String,
    cause: SourceError,
}

/// Why an id names no single event.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FindError {
    /// None begins so.
    #[error("there is no event {0:?}")]
    Unknown(String),
    /// Several do.
    #[error("more than one event's id begins with {0:?}")]
    Ambiguous(String),
}

/// A set of events, ranked as of one instant.
///
/// Those that lie ahead come first; then the more urgent verdict, the higher probability (or
/// without one, its maximum), and the earlier time.
#[derive(Clone, Debug)]
pub struct Review {
    events: Vec<Event>,
    settings: Settings,
    now: Instant,
    test: SequentialTest,
}

impl Review {
    /// Assesses CDMs of any provider, each with a name such as its file's, and groups them.
    ///
    /// # Errors
    /// If a CDM cannot be placed.
    pub fn of_cdms(
        cdms: Vec<(String, Cdm)>,
        settings: &Settings,
        now: Instant,
    ) -> Result<Review, UnusableCdm> {
        let updates = assess(cdms, &Assessor::new(settings), settings)?;
        Ok(Review::ranked(group(updates), settings, now))
    }

    /// Assesses CDMs that are already grouped.
    ///
    /// # Errors
    /// If a CDM cannot be placed.
    pub fn of_histories(
        histories: Vec<History>,
        settings: &Settings,
        now: Instant,
    ) -> Result<Review, UnusableCdm> {
        let assessor = Assessor::new(settings);
        let event = |History { id, status, cdms }| {
            assess(cdms, &assessor, settings).map(|all| Event::new(id, status, all)).transpose()
        };
        let events = histories.into_par_iter().filter_map(event).collect::<Result<_, _>>()?;
        Ok(Review::ranked(events, settings, now))
    }

    fn ranked(mut events: Vec<Event>, settings: &Settings, now: Instant) -> Review {
        events.sort_by_cached_key(|event| {
            // The bits of numbers that are not negative sort as the numbers do.
            let urgency = Reverse((event.verdict(), event.gravity().to_bits()));
            (event.tca() < now, urgency, event.tca(), event.id().to_owned())
        });
        Review { events, settings: settings.clone(), now, test: SequentialTest::default() }
    }

    /// Sets the sequential test.
    #[must_use]
    pub fn with_test(self, test: SequentialTest) -> Review {
        Review { test, ..self }
    }

    /// Keeps only the events whose closest approach lies in a period.
    #[must_use]
    pub fn within(mut self, period: Span) -> Review {
        self.events.retain(|event| period.contains(event.tca()));
        self
    }

    /// Keeps only the events of an object, given by its id, designator or name.
    #[must_use]
    pub fn involving(mut self, object: &str) -> Review {
        self.events.retain(|event| event.latest().side_named(object).is_some());
        self
    }

    /// The events, the most pressing first.
    pub fn events(&self) -> &[Event] {
        &self.events
    }

    /// Whether an event counts: it lies ahead or, as in an archive, none does.
    pub fn is_current(&self, event: &Event) -> bool {
        event.tca() >= self.now || self.events.first().is_none_or(|first| first.tca() < self.now)
    }

    /// The one event whose id begins with these digits.
    ///
    /// # Errors
    /// If there is none, or more than one.
    pub fn find(&self, id: &str) -> Result<&Event, FindError> {
        let begins = |event: &&Event| {
            event.id().get(..id.len()).is_some_and(|start| start.eq_ignore_ascii_case(id))
        };
        let mut found = self.events.iter().filter(begins);
        match (found.next(), found.next()) {
            (Some(event), None) => Ok(event),
            (None, _) => Err(FindError::Unknown(id.into())),
            _ => Err(FindError::Ambiguous(id.into())),
        }
    }

    /// The instant as of which it ranks.
    pub fn now(&self) -> Instant {
        self.now
    }

    /// What its CDMs were assessed with.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The sequential test.
    pub fn test(&self) -> &SequentialTest {
        &self.test
    }

    /// The test's outcome on an event. A closed one is dismissed, and one that is no longer
    /// screened never is.
    pub fn weigh(&self, event: &Event) -> Weighing {
        match event.status() {
            Status::Open => self.test.weigh(&event.last_step()),
            Status::NotScreened => self.test.weigh(&event.last_step()).without(Advice::Dismiss),
            _ => Weighing { advice: Advice::Dismiss, likelihood_ratio: None },
        }
    }

    pub(crate) fn open_events(&self) -> impl Iterator<Item = &Event> + Clone {
        self.events.iter().filter(|event| !event.status().is_closed())
    }

    pub(crate) fn identities(&self) -> Identities<'_> {
        Identities::new(self.events.iter().flat_map(Event::updates))
    }

    pub(crate) fn utc(&self, at: Instant) -> String {
        self.settings.earth.format_utc(at, 3)
    }
}

fn assess(
    cdms: Vec<(String, Cdm)>,
    assessor: &Assessor,
    settings: &Settings,
) -> Result<Vec<Update>, UnusableCdm> {
    let update = |(name, cdm): (String, Cdm)| {
        Update::new(name.clone(), cdm, assessor, &settings.earth)
            .map_err(|cause| UnusableCdm { name, cause })
    };
    cdms.into_par_iter().map(update).collect()
}
