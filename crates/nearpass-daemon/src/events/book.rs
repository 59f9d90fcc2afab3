//! The events that one change works on, and what it will store and publish about them.

use std::collections::{BTreeSet, HashMap, HashSet};

use nearpass_store::{Change, Event, Status, StoreError, StoredCdm};

use super::{Found, WINDOW_NS};
use crate::digest::id_of;
use crate::notices::{cdm_letter, notice_letter};
use crate::service::Stamp;

enum Entry<'a> {
    Cdm { found: &'a Found, publish: bool },
    Notice { number: i64 },
}

pub(super) struct Book<'a> {
    events: Vec<Event>,
    by_pair: HashMap<[String; 2], Vec<usize>>,
    changed: BTreeSet<usize>,
    /// Each with its event and the correlation id of its cause.
    entries: Vec<(usize, Entry<'a>, Option<&'a str>)>,
    now: &'a Stamp,
}

impl<'a> Book<'a> {
    pub(super) fn new(events: Vec<Event>, now: &'a Stamp) -> Book<'a> {
        let (by_pair, changed, entries) = Default::default();
        let mut book = Book { events, by_pair, changed, entries, now };
        (0..book.events.len()).for_each(|place| book.index(place));
        book
    }

    pub(super) fn events(&self) -> &[Event] {
        &self.events
    }

    fn index(&mut self, place: usize) {
        for pair in pairs(&self.events[place]) {
            self.by_pair.entry(pair).or_default().push(place);
        }
    }

    /// The events that may be this approach, the nearest in time first.
    pub(super) fn candidates(&self, approach: &Event) -> Vec<usize> {
        let apart = |place: &usize| self.events[*place].tca_ns.abs_diff(approach.tca_ns);
        let same_pair = pairs(approach).filter_map(|pair| self.by_pair.get(&pair)).flatten();
        let mut places: Vec<usize> = same_pair.copied().collect();
        places.retain(|place| {
            apart(place) <= WINDOW_NS.unsigned_abs() && self.events[*place].status != Status::Merged
        });
        places.sort_by_key(|place| (apart(place), *place));
        places.dedup();
        places
    }

    pub(super) fn are_of_one_pair(&self, a: usize, b: usize) -> bool {
        pairs(&self.events[a]).any(|pair| pairs(&self.events[b]).any(|other| other == pair))
    }

    /// Makes a CDM the latest of an event, or of a new one, and publishes it.
    pub(super) fn update(
        &mut self,
        place: Option<usize>,
        found: &'a Found,
        cause: Option<&'a str>,
    ) -> usize {
        let place = place.unwrap_or_else(|| {
            self.events.push(Event::default());
            self.events.len() - 1
        });
        let event = &mut self.events[place];
        let known = (&event.keys1, &event.keys2) == (&found.event.keys1, &found.event.keys2);
        *event = Event { id: std::mem::take(&mut event.id), ..found.event.clone() };
        if !known {
            self.index(place);
        }
        self.set_status(place, Status::Open);
        self.file(place, found, true, cause);
        place
    }

    /// Adds a CDM to an event's history.
    pub(super) fn file(
        &mut self,
        place: usize,
        found: &'a Found,
        publish: bool,
        cause: Option<&'a str>,
    ) {
        self.entries.push((place, Entry::Cdm { found, publish }, cause));
    }

    /// Records that a later job gave the same CDM, which is no news.
    pub(super) fn confirm(&mut self, place: usize, number: i64) {
        self.events[place].revision = number;
        self.changed.insert(place);
    }

    /// Records and announces that an event's latest CDM no longer stands.
    pub(super) fn end(
        &mut self,
        place: usize,
        status: Status,
        number: i64,
        cause: Option<&'a str>,
    ) {
        self.set_status(place, status);
        self.entries.push((place, Entry::Notice { number }, cause));
    }

    fn set_status(&mut self, place: usize, status: Status) {
        let event = &mut self.events[place];
        (event.status, event.updated_ns, event.updated) =
            (status, self.now.ns, self.now.utc.clone());
        self.changed.insert(place);
    }

    pub(super) async fn write(mut self, change: &mut Change) -> Result<(), StoreError> {
        self.name_new_events(change).await?;
        let (mut cdms, mut letters, mut filed) = (Vec::new(), Vec::new(), HashSet::new());
        for (place, entry, cause) in &self.entries {
            let event = &self.events[*place];
            match entry {
                Entry::Notice { number } => letters.push(notice_letter(event, *number, *cause)),
                Entry::Cdm { found, publish } => {
                    letters
                        .extend(publish.then(|| cdm_letter(&found.event, Some(&event.id), *cause)));
                    cdms.extend(filed.insert(&found.event.message_id).then(|| StoredCdm {
                        message_id: found.event.message_id.clone(),
                        event_id: event.id.clone(),
                        revision: found.event.revision,
                        body: found.body.clone(),
                    }));
                }
            }
        }
        let changed: Vec<Event> = self.changed.iter().map(|at| self.events[*at].clone()).collect();
        change.put_events(&changed).await?;
        change.put_cdms(&cdms).await?;
        change.post(&letters).await
    }

    /// An id follows from the pair and the quarter of an hour, so that runs agree on it.
    async fn name_new_events(&mut self, change: &mut Change) -> Result<(), StoreError> {
        let mut unnamed: Vec<&mut Event> =
            self.events.iter_mut().filter(|event| event.id.is_empty()).collect();
        let (mut taken, mut attempt) = (HashSet::new(), 0);
        while !unnamed.is_empty() {
            for event in &mut unnamed {
                let [first, second] = pairs(event).next().unwrap_or_default();
                let when = event.tca_ns.div_euclid(WINDOW_NS);
                event.id = id_of([first, second, format!("{when} {} {attempt}", event.reassessed)]);
            }
            let ids: Vec<&str> = unnamed.iter().map(|event| event.id.as_str()).collect();
            taken.extend(change.known_events(&ids).await?);
            unnamed.retain(|event| !taken.insert(event.id.clone()));
            attempt += 1;
        }
        Ok(())
    }
}

/// Each way to name the event's two objects, whichever of them comes first.
fn pairs(event: &Event) -> impl Iterator<Item = [String; 2]> {
    let with =
        |a| event.keys2.iter().map(move |b| [Ord::min(a, b).clone(), Ord::max(a, b).clone()]);
    event.keys1.iter().flat_map(with)
}
