//! Gathers CDMs into events, with the same outcome in whatever order jobs finish.

mod answers;
mod book;
#[cfg(test)]
mod tests;

use std::collections::HashSet;
use std::ops::Range;

use nearpass_store::{Answer, Change, Event, Job, Status, StoreError};

use self::answers::LaterAnswers;
use self::book::Book;
use crate::service::Stamp;

/// Two approaches of one pair within a quarter of an hour are one event. A pair in the lowest
/// orbit meets again after three quarters.
pub(crate) const WINDOW_NS: i64 = 900_000_000_000;
/// Beyond this many names, it is quicker to read all the events of a span.
const MOST_NAMES: usize = 500;

/// A CDM, with the event that it would make by itself.
pub(crate) struct Found {
    pub(crate) event: Event,
    pub(crate) body: String,
}

/// The objects that a job answers for, by every name and key that they have or just had.
#[derive(Default)]
pub(crate) struct Scope {
    pub(crate) names: Vec<String>,
    pub(crate) keys: HashSet<String>,
}

/// A job as it writes events.
pub(crate) struct Author<'a> {
    pub(crate) job: &'a Job,
    /// None stands for every object.
    pub(crate) scope: Option<&'a Scope>,
    /// The correlation id of the job's input.
    pub(crate) cause: Option<&'a str>,
    pub(crate) now: Stamp,
}

impl Author<'_> {
    /// Records some of the job's approaches. Recording one again changes nothing.
    pub(crate) async fn record(
        &self,
        change: &mut Change,
        all: &[Found],
    ) -> Result<(), StoreError> {
        let tcas = || all.iter().map(|found| found.event.tca_ns);
        let Some((first, last)) = tcas().min().zip(tcas().max()) else { return Ok(()) };
        let near = change.events_near(self.job.number, first..last, WINDOW_NS, self.names());
        let mut book = Book::new(near.await?, &self.now);
        let later = LaterAnswers::than(self.job.number, change).await?;
        for found in all {
            self.enter(&mut book, found, &later);
        }
        book.write(change).await
    }

    fn enter<'a>(&'a self, book: &mut Book<'a>, found: &'a Found, later: &LaterAnswers) {
        let number = self.job.number;
        let mut candidates = book.candidates(&found.event);
        // A slow encounter may have two minima close together, and each is an event.
        candidates.retain(|place| {
            let event = &book.events()[*place];
            event.revision != number || event.tca_ns == found.event.tca_ns
        });
        let nearest = candidates.first().copied();
        if let Some(place) = nearest {
            let Event { revision, status, ref message_id, .. } = book.events()[place];
            let same = *message_id == found.event.message_id;
            if revision >= number {
                if !same {
                    book.file(place, found, false, self.cause);
                }
                return;
            }
            self.merge(book, place, &candidates[1..]);
            if same && status == Status::Open {
                return book.confirm(place, number);
            }
        }
        let place = book.update(nearest, found, self.cause);
        if let Some((number, status)) = later.about(&found.event) {
            book.end(place, status, number, self.cause);
        }
    }

    /// Ends the events that were another pair's until two names turned out to be one object's.
    fn merge<'a>(&'a self, book: &mut Book<'a>, kept: usize, others: &[usize]) {
        for &other in others {
            if book.events()[other].revision < self.job.number && !book.are_of_one_pair(kept, other)
            {
                book.end(other, Status::Merged, self.job.number, self.cause);
            }
        }
    }

    /// Ends the events that the finished job has not found, and counts those that it clears.
    /// `is_covered` tells whether both objects were screened at an event's time.
    pub(crate) async fn close(
        &self,
        change: &mut Change,
        is_covered: impl Fn(&Event) -> bool,
    ) -> Result<usize, StoreError> {
        let Job { number, from_ns, stop_ns, .. } = *self.job;
        let mut missing =
            change.events_not_found_by(number, from_ns..stop_ns, self.names()).await?;
        let later = LaterAnswers::than(number, change).await?;
        missing.retain(|event| self.answers_for(event) && later.about(event).is_none());
        let (mut book, mut cleared) = (Book::new(missing, &self.now), 0);
        for place in 0..book.events().len() {
            let event = &book.events()[place];
            // Near the period's end, the approach may only have moved beyond it.
            let gone = is_covered(event) && event.tca_ns < stop_ns - WINDOW_NS;
            let status = if gone { Status::Cleared } else { Status::NotScreened };
            if status != event.status {
                cleared += usize::from(gone);
                book.end(place, status, number, self.cause);
            }
        }
        book.write(change).await?;
        Ok(cleared)
    }

    /// Leaves word for earlier jobs that this one has ended, and whether it screened at all.
    pub(crate) async fn answer(
        &self,
        change: &mut Change,
        covered: bool,
    ) -> Result<(), StoreError> {
        let objects = match self.scope {
            Some(scope) => scope.keys.iter().cloned().map(Some).collect(),
            None => vec![None],
        };
        let Job { number, from_ns: start_ns, stop_ns, .. } = *self.job;
        let answer = |object| Answer { number, object, start_ns, stop_ns, covered };
        change.add_answers(&objects.into_iter().map(answer).collect::<Vec<_>>()).await
    }

    /// Leaves word for earlier jobs of the keys and spans that a slice could not screen.
    pub(crate) async fn answer_unscreened(
        &self,
        change: &mut Change,
        gaps: Vec<(String, Range<i64>)>,
    ) -> Result<(), StoreError> {
        let answers = gaps.into_iter().map(|(key, span_ns)| Answer {
            number: self.job.number,
            object: Some(key),
            start_ns: span_ns.start,
            stop_ns: span_ns.end,
            covered: false,
        });
        change.add_answers(&answers.collect::<Vec<_>>()).await
    }

    fn names(&self) -> Option<&[String]> {
        self.scope.map(|scope| scope.names.as_slice()).filter(|names| names.len() <= MOST_NAMES)
    }

    fn answers_for(&self, event: &Event) -> bool {
        let mut keys = event.keys1.iter().chain(&event.keys2);
        self.scope.is_none_or(|scope| keys.any(|key| scope.keys.contains(key)))
    }
}

/// Records our answers to other providers' CDMs, each with its input's correlation id. All are
/// published, and an event shows the one whose source is the newest.
pub(crate) async fn record_reassessed(
    change: &mut Change,
    all: &[(&Found, &str)],
    now: &Stamp,
) -> Result<(), StoreError> {
    let mut wanted = Vec::new();
    for (Found { event, .. }, _) in all {
        wanted.extend([&event.object1, &event.object2].map(|id| (id.as_str(), window(event))));
    }
    let mut book = Book::new(change.reassessed_events(&wanted).await?, now);
    for &(found, cause) in all {
        let age = |event: &Event| (event.revision, event.message_id.clone());
        match book.candidates(&found.event).first().copied() {
            Some(place) if age(&book.events()[place]) > age(&found.event) => {
                book.file(place, found, true, Some(cause));
            }
            nearest => drop(book.update(nearest, found, Some(cause))),
        }
    }
    book.write(change).await
}

fn window(event: &Event) -> Range<i64> {
    event.tca_ns.saturating_sub(WINDOW_NS)..event.tca_ns.saturating_add(WINDOW_NS)
}
