//! What differs in meaning between two inputs, and why.

mod cause;
mod cdm;
mod comparison;
mod covariance;
mod fields;
mod orbit;
mod pairing;
mod separation;
mod text;
mod tolerance;
mod track;

use ccsds_messages::{Epoch, Message, WriteError};
use nearpass_frames::Earth;

pub use self::comparison::{Cause, CauseKind, Comparison, Difference, Separation};

const HEADER: [&str; 5] =
    ["CLASSIFICATION", "CREATION_DATE", "ORIGINATOR", "MESSAGE_FOR", "MESSAGE_ID"];

/// Compares the meaning of messages, across encodings, frames and time scales.
///
/// Names of frames, time systems and centres that cannot be placed are compared as text.
#[derive(Clone, Debug)]
#[must_use]
pub struct Diff {
    earth: Earth,
    tolerance_m: Option<f64>,
    ignored: Vec<String>,
}

impl Diff {
    /// A comparison in which every value counts, to the accuracy of any conversion that it needs.
    pub fn new(earth: &Earth) -> Diff {
        Diff { earth: earth.clone(), tolerance_m: None, ignored: Vec::new() }
    }

    /// Lets positions differ by this much, and velocities by a hundredth of it each second.
    pub fn tolerance_m(self, tolerance_m: impl Into<Option<f64>>) -> Diff {
        Diff { tolerance_m: tolerance_m.into(), ..self }
    }

    /// Leaves out a keyword; or a group of them: `header`, `covariance` or `comment`.
    pub fn ignore(mut self, keyword: &str) -> Diff {
        match keyword.trim().to_uppercase() {
            group if group == "HEADER" => self.ignored.extend(HEADER.map(String::from)),
            keyword => self.ignored.push(keyword),
        }
        self
    }

    /// Compares the messages of input A with those of input B, pairing them by object.
    ///
    /// # Errors
    /// If a message holds a value that cannot be written, and so has no plain form to compare.
    pub fn compare(&self, a: Vec<Message>, b: Vec<Message>) -> Result<Comparison, WriteError> {
        let mut whole = Comparison::default();
        let is_single = a.len() == 1 && b.len() == 1;
        for pair in pairing::pairs(a, b) {
            let name = pair.iter().flatten().next().map(pairing::name).unwrap_or_default();
            match pair {
                [Some(a), Some(b)] => {
                    whole.absorb(self.pair([a, b])?, (!is_single).then_some(&name))
                }
                pair => {
                    whole.differ("", &name, pair.map(|message| message.map(|_| "present".into())))
                }
            }
        }
        whole.same =
            whole.differences.is_empty() && whole.separations.iter().all(Separation::is_within);
        Ok(whole)
    }

    fn pair(&self, mut pair: [Message; 2]) -> Result<Comparison, WriteError> {
        // A creation date that one leaves out says nothing against the other's.
        if let [Some(a), Some(b)] = pair.each_mut().map(creation_date) {
            let known = a.or(*b).unwrap_or_default();
            (*a, *b) = (a.or(Some(known)), b.or(Some(known)));
        }
        let mut found = match pair {
            [Message::Cdm(a), Message::Cdm(b)] => cdm::compare(self, [*a, *b])?,
            pair @ ([Message::Cdm(_), _] | [_, Message::Cdm(_)]) => {
                let mut found = Comparison::default();
                found.differ("", "kind", pair.map(|one| Some(one.kind().name().to_uppercase())));
                found
            }
            pair => orbit::compare(self, pair)?,
        };
        found.differences.retain(|difference| !self.ignores(&difference.field));
        Ok(found)
    }

    fn ignores(&self, field: &str) -> bool {
        let is_named =
            |name: &str| self.ignored.iter().any(|ignored| ignored.eq_ignore_ascii_case(name));
        let is_comment = field.starts_with("COMMENT ");
        is_named(field.trim_start_matches("COMMENT "))
            || (is_comment && is_named("comment"))
            || (is_named("covariance") && crate::terms::is_term(field))
    }
}

fn creation_date(message: &mut Message) -> Option<&mut Option<Epoch>> {
    match message {
        Message::Oem(oem) => Some(&mut oem.header.creation_date),
        Message::Opm(opm) => Some(&mut opm.header.creation_date),
        Message::Omm(omm) => Some(&mut omm.header.creation_date),
        Message::Cdm(cdm) => Some(&mut cdm.header.creation_date),
        _ => None,
    }
}
