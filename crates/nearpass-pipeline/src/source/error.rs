//! Why a message that was read gives no orbit.

use std::fmt::Display;

use ccsds_messages::{Places, Span};

/// Why a message gives no orbit, and the place in it that is to blame.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}: {cause}", self.subject())]
pub struct SourceError {
    part: usize,
    keyword: &'static str,
    entry: Option<Entry>,
    cause: String,
}

/// An entry of a segment of an ephemeris, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Entry {
    Row(usize),
    Covariance(usize),
}

impl SourceError {
    /// The fault of a keyword in the segment, manoeuvre or object that `part` counts from 0.
    pub fn new(part: usize, keyword: &'static str, cause: impl Display) -> SourceError {
        SourceError { part, keyword, entry: None, cause: cause.to_string() }
    }

    pub(super) fn in_entry(self, entry: Entry) -> SourceError {
        SourceError { entry: Some(entry), ..self }
    }

    /// The segment, manoeuvre or object, counted from 0, and the keyword in it.
    pub fn place(&self) -> (usize, &'static str) {
        (self.part, self.keyword)
    }

    /// Where the fault stands in the text of the message.
    pub fn locate(&self, places: &Places) -> Span {
        match self.entry {
            Some(Entry::Row(row)) => places.row(self.part, row),
            Some(Entry::Covariance(index)) => places.covariance(self.part, index),
            None => places.keyword(self.part, self.keyword),
        }
    }

    fn subject(&self) -> String {
        let segment = self.part + 1;
        match self.entry {
            Some(Entry::Row(row)) => format!("segment {segment}, row {}", row + 1),
            Some(Entry::Covariance(index)) => {
                format!("segment {segment}, covariance {}", index + 1)
            }
            None => self.keyword.to_owned(),
        }
    }
}
