//! What the daemon says on the bus besides CDMs, and the letters that carry it all.

use nearpass_store::{Event, Letter};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use crate::bus::message::{EVENT_ID, FILE_NAME, clip, word};
use crate::digest::id_of;

/// The routing key under which a refused body waits in the outbox.
pub(crate) const REJECTED: &str = "rejected";
pub(crate) const RUN_FINISHED: &str = "run.finished";
/// The most entries in any list of a receipt.
pub(crate) const LISTED: usize = 100;
/// All of a message's headers must fit in one AMQP frame.
const DIAGNOSTICS_IN_HEADERS: usize = 20;
const LONGEST_REMARK: usize = 1000;

/// What became of one input.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Receipt {
    /// Whether it was accepted.
    pub status: Outcome,
    /// The input's correlation id, else its message id, else its digest; in a spool, its path.
    pub correlation_id: String,
    /// The input's `filename` header.
    pub file_name: Option<String>,
    /// The SHA-256 of the input's body.
    pub digest: String,
    /// When it arrived, in UTC.
    pub received: String,
    /// The same bytes were accepted before, so nothing has changed.
    pub repeat: bool,
    /// It was a question, so nothing has changed.
    pub what_if: bool,
    /// How many orbits it holds.
    pub orbits: usize,
    /// How many of its CDMs were assessed again.
    pub assessed: usize,
    /// Why it was rejected.
    pub reason: Option<String>,
    /// The line at fault.
    pub line: Option<usize>,
    /// The first 100 things that are wrong or doubtful in it.
    pub diagnostics: Vec<Remark>,
    /// What else its sender should know.
    pub notes: Vec<String>,
    /// The screening of its orbits.
    pub screening: Option<Screened>,
}

/// Whether an input was accepted.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Outcome {
    /// It is stored and has been dealt with.
    #[default]
    Accepted,
    /// Its body is in the queue of rejected inputs.
    Rejected,
}

/// A diagnostic, as `nearpass validate` gives it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Remark {
    /// The id of the rule.
    pub rule: String,
    /// `warning`, `error` or `fatal`.
    pub severity: String,
    /// The line, from 1.
    pub line: usize,
    /// What is wrong.
    pub message: String,
}

/// What was screened against what, and what was not.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[non_exhaustive]
pub struct Screened {
    /// The start of the time screened, in UTC.
    pub start: String,
    /// Its end.
    pub stop: String,
    /// The first 100 objects that were screened: those whose current orbit changed.
    pub objects: Vec<String>,
    /// How many there are in all.
    pub object_count: usize,
    /// How many objects had an orbit in the period, these included. Each was screened against all.
    pub population: usize,
    /// The approaches found.
    pub approaches: usize,
    /// The events that this screening cleared.
    pub cleared: usize,
    /// The first 100 stretches of time in which an object could not be screened.
    pub not_screened: Vec<Gap>,
    /// How many there are in all.
    pub not_screened_count: usize,
}

/// A stretch of time in which an object was not screened.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Gap {
    /// The object; null stands for all of them.
    pub object: Option<String>,
    /// The start, in UTC.
    pub start: String,
    /// The end.
    pub stop: String,
    /// Why.
    pub reason: String,
}

/// That an event's latest CDM no longer stands.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct EventNotice {
    /// `cleared`: both current orbits cover its time, and the approach is gone. `not_screened`:
    /// nothing is known. `merged`: another event is the same approach, and carries on.
    pub status: String,
    /// The event.
    pub event_id: String,
    /// The first object.
    pub object1: String,
    /// The second object.
    pub object2: String,
    /// The time of closest approach in the latest CDM, in UTC.
    pub tca: String,
    /// That CDM's `MESSAGE_ID`.
    pub cdm_message_id: String,
    /// When this was found, in UTC.
    pub updated: String,
}

impl Remark {
    /// The gravest first.
    pub(crate) fn list(diagnostics: &[ccsds_messages::Diagnostic]) -> Vec<Remark> {
        let mut sorted: Vec<_> = diagnostics.iter().collect();
        sorted.sort_by_key(|diagnostic| std::cmp::Reverse(diagnostic.severity));
        let remarks = sorted.into_iter().take(LISTED).map(|diagnostic| Remark {
            rule: diagnostic.rule.to_owned(),
            severity: diagnostic.severity.to_string(),
            line: diagnostic.line,
            message: clip(&diagnostic.message, LONGEST_REMARK).to_owned(),
        });
        remarks.collect()
    }
}

impl Screened {
    /// Adds what one slice could not screen. A gap of all objects is listed whatever the limit.
    pub(crate) fn add_gaps(&mut self, gaps: impl IntoIterator<Item = Gap>) {
        for gap in gaps {
            let continued = self.not_screened.iter_mut().find(|old| {
                (&old.object, &old.reason, &old.stop) == (&gap.object, &gap.reason, &gap.start)
            });
            if let Some(old) = continued {
                old.stop = gap.stop;
                continue;
            }
            self.not_screened_count += 1;
            if self.not_screened.len() < LISTED || gap.object.is_none() {
                self.not_screened.push(gap);
            }
        }
    }

    pub(crate) fn letter(&self, number: i64) -> Letter {
        Letter {
            routing_key: RUN_FINISHED.to_owned(),
            message_id: id_of([RUN_FINISHED, &self.start, &number.to_string()]),
            correlation_id: None,
            headers: json!({}).to_string(),
            body: Some(body(self)),
        }
    }
}

impl Receipt {
    /// As a job keeps it. A scheduled run's starts empty.
    pub(crate) fn from_json(text: &str) -> Receipt {
        serde_json::from_str(text).unwrap_or_default()
    }

    pub(crate) fn to_json(&self) -> String {
        json!(self).to_string()
    }

    pub(crate) fn rejected(self, reason: &str, line: Option<usize>) -> Receipt {
        let reason = Some(clip(reason, LONGEST_REMARK).to_owned());
        Receipt { status: Outcome::Rejected, reason, line, screening: None, ..self }
    }

    pub(crate) fn note(&mut self, note: impl ToString) {
        let note = note.to_string();
        if self.notes.len() < LISTED && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    pub(crate) fn letter(&self) -> Letter {
        let routing_key = match self.status {
            Outcome::Accepted => "receipt.accepted",
            Outcome::Rejected => "receipt.rejected",
        };
        self.envelope(routing_key, json!({}), body(self))
    }

    /// The refused body, untouched.
    pub(crate) fn rejected_letter(&self, refused: Vec<u8>) -> Letter {
        let diagnostics: Vec<_> = self.diagnostics.iter().take(DIAGNOSTICS_IN_HEADERS).collect();
        let headers =
            json!({ "reason": self.reason, "line": self.line, "diagnostics": diagnostics });
        self.envelope(REJECTED, headers, refused)
    }

    fn envelope(&self, routing_key: &str, mut headers: Value, body: Vec<u8>) -> Letter {
        headers[FILE_NAME] = json!(self.file_name);
        // Each repeat has a receipt of its own, whereas a redelivery gives a copy.
        let occasion = if self.repeat { self.received.as_str() } else { "" };
        Letter {
            routing_key: routing_key.to_owned(),
            message_id: id_of([routing_key, &self.digest, &self.correlation_id, occasion]),
            correlation_id: Some(self.correlation_id.clone()),
            headers: headers.to_string(),
            body: Some(body),
        }
    }
}

/// The letter for the CDM that an event's fields describe. It finds its body in the store.
pub(crate) fn cdm_letter(event: &Event, event_id: Option<&str>, cause: Option<&str>) -> Letter {
    Letter {
        routing_key: about("cdm", &event.verdict, event),
        message_id: event.message_id.clone(),
        correlation_id: cause.map(str::to_owned),
        headers: json!({ EVENT_ID: event_id, "revision": event.revision }).to_string(),
        body: None,
    }
}

/// The letter that tells of an event's new status, which the job with this number found.
pub(crate) fn notice_letter(event: &Event, number: i64, cause: Option<&str>) -> Letter {
    let status = event.status.name();
    let notice = EventNotice {
        status: status.to_owned(),
        event_id: event.id.clone(),
        object1: event.object1.clone(),
        object2: event.object2.clone(),
        tca: event.tca.clone(),
        cdm_message_id: event.message_id.clone(),
        updated: event.updated.clone(),
    };
    Letter {
        routing_key: about("event", status, event),
        message_id: id_of([status, &event.message_id, &number.to_string()]),
        correlation_id: cause.map(str::to_owned),
        headers: json!({ EVENT_ID: event.id, "revision": number }).to_string(),
        body: Some(body(&notice)),
    }
}

fn about(kind: &str, state: &str, event: &Event) -> String {
    format!("{kind}.{state}.{}.{}", word(&event.object1), word(&event.object2))
}

pub(crate) fn body(notice: &impl Serialize) -> Vec<u8> {
    // These types hold nothing that JSON cannot.
    let mut body = serde_json::to_vec(notice).unwrap_or_default();
    body.push(b'\n');
    body
}

#[cfg(test)]
mod tests {
    use nearpass_tests::assert_generated;
    use schemars::schema_for;

    use super::*;

    #[test]
    fn the_published_schemas_are_current() {
        for (name, schema) in [
            ("receipt", schema_for!(Receipt)),
            ("event-notice", schema_for!(EventNotice)),
            ("run", schema_for!(Screened)),
        ] {
            let text = format!("{:#}\n", schema.to_value());
            assert_generated(&format!("schemas/{name}.schema.json"), &text);
        }
    }
}
