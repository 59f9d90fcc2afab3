//! What reading an input gives.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Diagnostic, Severity, Span};

/// What an input holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Kind {
    /// Orbit Ephemeris Messages.
    Oem,
    /// Orbit Parameter Messages.
    Opm,
    /// Orbit Mean-Elements Messages.
    Omm,
    /// Conjunction Data Messages.
    Cdm,
    /// Two-line element sets, which are read as OMMs.
    Tle,
    /// A Starlink ephemeris, which is read as an OEM.
    Itc,
    /// Messages of several kinds, or an empty container.
    Ndm,
}

impl Kind {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Oem => "oem",
            Kind::Opm => "opm",
            Kind::Omm => "omm",
            Kind::Cdm => "cdm",
            Kind::Tle => "tle",
            Kind::Itc => "itc",
            Kind::Ndm => "ndm",
        }
    }

    /// The name in upper case, as in `CCSDS_OEM_VERS`.
    pub(crate) fn acronym(self) -> String {
        self.name().to_ascii_uppercase()
    }

    /// The kind of standard message that has this name, in any case.
    pub(crate) fn of_message(name: &str) -> Option<Kind> {
        let kinds = [Kind::Oem, Kind::Opm, Kind::Omm, Kind::Cdm];
        kinds.into_iter().find(|kind| kind.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

/// How an input is laid out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Encoding {
    /// `KEYWORD = value` lines.
    Kvn,
    /// XML.
    Xml,
    /// JSON: that of these crates, CelesTrak or Space-Track.
    Json,
    /// A table of element sets.
    Csv,
    /// Two-line or three-line element sets.
    Tle,
    /// Starlink's modified ITC layout.
    Itc,
}

impl fmt::Display for Encoding {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// The messages of one input, and all that is wrong with it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading<M> {
    /// What the input holds, if that could be told.
    pub kind: Option<Kind>,
    /// How it is laid out, if that could be told.
    pub encoding: Option<Encoding>,
    /// The sound messages. A refused message is left out, and those around it are kept.
    pub messages: Vec<M>,
    /// Where the parts of each message stand in the text, in the order of `messages`.
    pub places: Vec<Places>,
    /// Every fault, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
}

impl<M> Reading<M> {
    /// The reading of an input that was refused as a whole.
    pub fn refused(reason: Diagnostic) -> Reading<M> {
        Reading {
            kind: None,
            encoding: None,
            messages: Vec::new(),
            places: Vec::new(),
            diagnostics: vec![reason],
        }
    }

    /// The first reason for which the input, or a message in it, was refused.
    pub fn refusal(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|found| found.severity == Severity::Fatal)
    }

    /// Whether every message was read.
    pub fn is_readable(&self) -> bool {
        self.refusal().is_none()
    }

    /// Whether every message was read and obeys the standard.
    pub fn is_conforming(&self) -> bool {
        self.diagnostics.iter().all(|found| found.severity == Severity::Warning)
    }

    /// All the messages, or the first reason for a refusal.
    pub fn into_result(self) -> Result<Vec<M>, Diagnostic> {
        self.refusal().cloned().map_or(Ok(self.messages), Err)
    }
}

/// Where the parts of one message stand in its [`Source`](crate::Source).
///
/// A look-up that finds nothing gives the start of the message, so there is always a place to show.
#[derive(Clone, Debug, Default)]
pub struct Places {
    pub(crate) start: Span,
    pub(crate) keywords: Vec<(usize, &'static str, Span)>,
    pub(crate) rows: Vec<Vec<Span>>,
    pub(crate) covariances: Vec<Vec<Span>>,
}

impl Places {
    /// The start of the message.
    pub fn start(&self) -> Span {
        self.start
    }

    /// The value of a keyword. `part` counts from 0 the objects of a CDM, the segments of an OEM
    /// or the manoeuvres of an OPM, and is 0 for a keyword that comes once.
    pub fn keyword(&self, part: usize, keyword: &str) -> Span {
        self.find(part, keyword).unwrap_or(self.start)
    }

    /// Needs the keywords in the order of their parts.
    pub(crate) fn find(&self, part: usize, keyword: &str) -> Option<Span> {
        let first = self.keywords.partition_point(|entry| entry.0 < part);
        let mut of_part = self.keywords[first..].iter().take_while(|entry| entry.0 == part);
        of_part.find(|entry| entry.1 == keyword).map(|entry| entry.2)
    }

    /// The epoch of a row of an OEM segment.
    pub fn row(&self, segment: usize, row: usize) -> Span {
        self.entry(&self.rows, segment, row)
    }

    /// The epoch of a covariance of an OEM segment.
    pub fn covariance(&self, segment: usize, index: usize) -> Span {
        self.entry(&self.covariances, segment, index)
    }

    fn entry(&self, segments: &[Vec<Span>], segment: usize, index: usize) -> Span {
        let found = segments.get(segment).and_then(|spans| spans.get(index));
        found.copied().unwrap_or(self.start)
    }
}
