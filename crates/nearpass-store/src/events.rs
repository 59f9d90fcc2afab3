//! Events, each the CDMs of one conjunction.

use std::collections::BTreeMap;
use std::ops::Range;

use sqlx::any::AnyRow;

use crate::change::Change;
use crate::error::Result;
use crate::record::{Cell, Record, Value, record, text};
use crate::sql::Sql;
use crate::store::Store;

/// What the latest screening said of an event.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// The approach is there, as its latest CDM describes it.
    #[default]
    Open,
    /// Both current orbits cover its time, and the approach is gone.
    Cleared,
    /// A current orbit no longer covers its time, so nothing is known.
    NotScreened,
    /// Another event turned out to be the same approach, and carries on.
    Merged,
}

impl Status {
    /// The name in the store and on the bus.
    pub fn name(self) -> &'static str {
        match self {
            Status::Open => "open",
            Status::Cleared => "cleared",
            Status::NotScreened => "not_screened",
            Status::Merged => "merged",
        }
    }
}

impl Cell for Status {
    fn value(&self) -> Value {
        text(self.name())
    }

    fn read(row: &AnyRow, column: usize) -> Result<Status> {
        let name = String::read(row, column)?;
        let known = [Status::Open, Status::Cleared, Status::Merged];
        let found = known.into_iter().find(|status| status.name() == name);
        Ok(found.unwrap_or(Status::NotScreened))
    }
}

record! {
    /// One conjunction, as its latest CDM has it.
    Event in events {
        /// Stays the same through every update; hexadecimal.
        id: String,
        /// Whether it comes from other providers' CDMs, and not from screening.
        reassessed: bool,
        /// The first object's identifier.
        object1: String,
        /// The second object's.
        object2: String,
        /// The first object's name.
        name1: String,
        /// The second object's.
        name2: String,
        /// Every key by which the first object is known.
        keys1: Vec<String>,
        /// The second object's.
        keys2: Vec<String>,
        /// The time of closest approach.
        tca_ns: i64,
        /// The same in UTC.
        tca: String,
        /// The distance then.
        miss_distance_m: f64,
        /// The relative speed then.
        relative_speed_m_s: f64,
        /// The probability of collision, where it is known.
        pc: Option<f64>,
        /// The largest that it could be.
        max_pc: Option<f64>,
        /// The latest CDM's: `act`, `watch`, `clear` or `unknown`.
        verdict: String,
        /// Whether that CDM still stands.
        status: Status,
        /// The latest CDM's id.
        message_id: String,
        /// The highest prevails: the number of the last job that found the approach or, if
        /// reassessed, when the source was created.
        revision: i64,
        /// When it last changed.
        updated_ns: i64,
        /// The same in UTC.
        updated: String,
    }
}

record! {
    /// A CDM as it was published.
    StoredCdm in cdms {
        /// Its `MESSAGE_ID`.
        message_id: String,
        /// The event that it belongs to.
        event_id: String,
        /// As [`Event::revision`].
        revision: i64,
        /// The message, in KVN or XML.
        body: String,
    }
}

/// Which events to list. The default is all of them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EventFilter {
    /// Only those with this verdict that are neither cleared nor merged. The word `cleared`
    /// stands for those that are.
    pub verdict: Option<String>,
    /// Only those of the object with this identifier.
    pub object: Option<String>,
    /// Only those whose closest approach is not before this instant.
    pub from_ns: Option<i64>,
}

/// The groups of the ranking, by the schema's `urgency`.
const GROUPS: [&str; 5] = ["act", "watch", "unknown", "clear", "cleared"];

impl EventFilter {
    fn clause(&self) -> (String, Vec<Value>) {
        let (mut clause, mut values) = ("WHERE 1 = 1".to_owned(), Vec::new());
        if let Some(verdict) = &self.verdict {
            let urgency = (0..).zip(GROUPS).find(|(_, group)| group == verdict);
            clause += " AND urgency = ?";
            values.push(urgency.map_or(-1_i64, |(urgency, _)| urgency).value());
        }
        if let Some(object) = &self.object {
            clause += " AND (object1 = ? OR object2 = ?)";
            values.extend([object.value(), object.value()]);
        }
        if let Some(from_ns) = self.from_ns {
            // The sum keeps the planner on the ranking's index.
            clause += " AND tca_ns + 0 >= ?";
            values.push(from_ns.value());
        }
        (clause, values)
    }
}

impl Store {
    /// A page of events, ranked by verdict, then probability (or its maximum), then time.
    pub async fn events(
        &self,
        filter: &EventFilter,
        offset: u32,
        limit: u32,
    ) -> Result<Vec<Event>> {
        let (clause, mut values) = filter.clause();
        values.extend([limit, offset].map(|count| i64::from(count).value()));
        let rest = format!("{clause} ORDER BY urgency, gravity DESC, tca_ns, id LIMIT ? OFFSET ?");
        self.all(&Event::select(&rest), values).await
    }

    /// How many events are `act`, `watch`, `unknown`, `clear` and `cleared`, in that order.
    pub async fn event_counts(&self, filter: &EventFilter) -> Result<Vec<(&'static str, i64)>> {
        let (clause, values) = filter.clause();
        let query = format!("SELECT urgency, COUNT(*) FROM events {clause} GROUP BY urgency");
        let counts: BTreeMap<i64, i64> = self.all(&query, values).await?.into_iter().collect();
        let count = |urgency| counts.get(&urgency).copied().unwrap_or(0);
        Ok((0..).zip(GROUPS).map(|(urgency, group)| (group, count(urgency))).collect())
    }

    /// One event.
    pub async fn event(&self, id: &str) -> Result<Option<Event>> {
        self.first(&Event::select("WHERE id = ?"), vec![text(id)]).await
    }

    /// An event's CDMs, the latest last.
    pub async fn cdms_of(&self, event_id: &str) -> Result<Vec<StoredCdm>> {
        let query = StoredCdm::select("WHERE event_id = ? ORDER BY revision, message_id");
        self.all(&query, vec![text(event_id)]).await
    }

    /// The CDMs of many events, in no order.
    pub async fn cdms_of_all(&self, event_ids: &[&str]) -> Result<Vec<StoredCdm>> {
        let query = StoredCdm::select("WHERE event_id IN (..)");
        let ids = event_ids.iter().copied().map(text).collect();
        Sql(&mut *self.reader().await?).among(&query, vec![], ids).await
    }

    /// One CDM.
    pub async fn cdm(&self, message_id: &str) -> Result<Option<StoredCdm>> {
        let query = StoredCdm::select("WHERE message_id = ?");
        self.first(&query, vec![text(message_id)]).await
    }
}

impl Change {
    /// The screened events within a margin of a span: all of them, or those of some objects.
    /// Those that the job with this number has found count only inside the span itself.
    pub async fn events_near(
        &mut self,
        number: i64,
        Range { start, end }: Range<i64>,
        margin_ns: i64,
        objects: Option<&[String]>,
    ) -> Result<Vec<Event>> {
        let (from, to) = (start.saturating_sub(margin_ns), end.saturating_add(margin_ns));
        let condition = "(revision <> ? OR tca_ns + 0 BETWEEN ? AND ?)";
        self.screened_events(condition, &[from, to, number, start, end], objects).await
    }

    /// The screened events in a span, of all objects or of some, that are neither cleared nor
    /// merged, and were last found by a job before this one.
    pub async fn events_not_found_by(
        &mut self,
        number: i64,
        span_ns: Range<i64>,
        objects: Option<&[String]>,
    ) -> Result<Vec<Event>> {
        let condition = "revision < ? AND status IN ('open', 'not_screened')";
        self.screened_events(condition, &[span_ns.start, span_ns.end, number], objects).await
    }

    /// The parameters are the first and the last TCA, then those of the condition.
    async fn screened_events(
        &mut self,
        condition: &str,
        parameters: &[i64],
        objects: Option<&[String]>,
    ) -> Result<Vec<Event>> {
        let rest = format!("WHERE reassessed = 0 AND tca_ns BETWEEN ? AND ? AND {condition}");
        let within = Event::select(&rest);
        let values = || parameters.iter().map(Cell::value).collect();
        let Some(objects) = objects else {
            return self.sql().all(&within, values()).await;
        };
        let mut events = Vec::new();
        for side in ["object1", "object2"] {
            let query = format!("{within} AND {side} IN (..)");
            let objects = objects.iter().map(Cell::value).collect();
            events.extend(self.sql().among(&query, values(), objects).await?);
        }
        Ok(distinct(events))
    }

    /// The reassessed events that lie within any of the spans and have its object first.
    pub async fn reassessed_events(&mut self, wanted: &[(&str, Range<i64>)]) -> Result<Vec<Event>> {
        let query = Event::select(
            "JOIN (VALUES (..)) AS wanted ON object1 = wanted.column1
                AND tca_ns >= wanted.column2 AND tca_ns <= wanted.column3 WHERE reassessed = 1",
        );
        let rows = wanted
            .iter()
            .map(|(object, span)| vec![text(object), span.start.value(), span.end.value()]);
        Ok(distinct(self.sql().with_rows(&query, rows.collect()).await?))
    }

    /// Those of the ids that events have.
    pub async fn known_events(&mut self, ids: &[&str]) -> Result<Vec<String>> {
        let ids = ids.iter().copied().map(text).collect();
        self.sql().among("SELECT id FROM events WHERE id IN (..)", vec![], ids).await
    }

    /// Adds events, or replaces those with the same ids. No id may stand twice.
    pub async fn put_events(&mut self, events: &[Event]) -> Result<()> {
        let columns = Event::COLUMNS.iter().filter(|column| **column != "id");
        let assignments: Vec<String> =
            columns.map(|column| format!("{column} = excluded.{column}")).collect();
        let on_conflict = format!("ON CONFLICT (id) DO UPDATE SET {}", assignments.join(", "));
        self.sql().insert(events, &on_conflict).await
    }

    /// Keeps CDMs. One that is there already takes the new revision. No id may stand twice.
    pub async fn put_cdms(&mut self, cdms: &[StoredCdm]) -> Result<()> {
        let on_conflict = "ON CONFLICT (message_id) DO UPDATE SET event_id = excluded.event_id, revision = excluded.revision";
        self.sql().insert(cdms, on_conflict).await
    }
}

fn distinct(mut events: Vec<Event>) -> Vec<Event> {
    events.sort_by(|a, b| a.id.cmp(&b.id));
    events.dedup_by(|a, b| a.id == b.id);
    events
}
