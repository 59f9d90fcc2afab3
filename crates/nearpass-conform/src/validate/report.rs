//! What validation finds in one input.

use ccsds_messages::syntax::printable;
use ccsds_messages::{Diagnostic, Encoding, Kind, Reading, Severity};
use schemars::JsonSchema;
use serde::Serialize;

/// The most characters of a line that are quoted, which leaves a terminal room for its number.
const EXCERPT_CHARS: usize = 68;
/// How many of them come before the fault, where the line has to be cut.
const LEAD_CHARS: usize = 24;

/// What validation finds in one input.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Report {
    /// The name of the input, if it has one.
    pub file: Option<String>,
    /// What it holds, if that could be told.
    pub kind: Option<Kind>,
    /// How it is laid out, if that could be told.
    pub encoding: Option<Encoding>,
    /// How many messages were read.
    pub messages: usize,
    /// Whether every message in it was read.
    pub readable: bool,
    /// Whether it is readable and has no error, once rules have been allowed and denied.
    pub conforming: bool,
    /// How many diagnostics were left out because their rules are allowed.
    pub allowed: usize,
    /// Its faults, in the order of the text.
    pub diagnostics: Vec<Finding>,
}

/// One fault, and the text that has it.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Finding {
    /// The rule, the place and the cause.
    #[serde(flatten)]
    pub diagnostic: Diagnostic,
    /// The line at fault, unless the fault is of the input as a whole.
    pub excerpt: Option<Excerpt>,
}

/// A line of the input in three parts, cut with `...` if it is long, and free of control
/// characters.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Excerpt {
    /// What comes before the fault.
    pub before: String,
    /// What is at fault.
    pub marked: String,
    /// What follows it.
    pub after: String,
}

impl Report {
    /// The diagnostics of the reading are in the order of `text`.
    pub(super) fn new(file: Option<&str>, reading: Reading, allowed: usize, text: &str) -> Report {
        let (readable, conforming) = (reading.is_readable(), reading.is_conforming());
        let mut cursor = Cursor::new(text);
        let quoted = |diagnostic| Finding { excerpt: cursor.excerpt(&diagnostic), diagnostic };
        Report {
            file: file.map(Into::into),
            kind: reading.kind,
            encoding: reading.encoding,
            messages: reading.messages.len(),
            readable,
            conforming,
            allowed,
            diagnostics: reading.diagnostics.into_iter().map(quoted).collect(),
        }
    }

    /// How many diagnostics have this severity.
    pub fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|found| found.diagnostic.severity == severity).count()
    }
}

/// Visits rising places in one pass, since a whole XML document may be a single line.
struct Cursor<'a> {
    lines: std::str::Lines<'a>,
    line_number: usize,
    line: &'a str,
    column: usize,
    offset: usize,
}

impl<'a> Cursor<'a> {
    fn new(text: &'a str) -> Cursor<'a> {
        Cursor { lines: text.lines(), line_number: 0, line: "", column: 1, offset: 0 }
    }

    fn excerpt(&mut self, at: &Diagnostic) -> Option<Excerpt> {
        if at.line > self.line_number {
            self.line = self.lines.nth(at.line - self.line_number - 1).unwrap_or_default();
            (self.line_number, self.column, self.offset) = (at.line, 1, 0);
        }
        self.offset +=
            first_chars(&self.line[self.offset..], at.column.checked_sub(self.column)?).len();
        self.column = at.column;
        let is_placed = (at.line, at.column, at.length) != (1, 1, 0) && !self.line.is_empty();
        let (before, rest) = self.line.split_at(self.offset);
        is_placed.then(|| Excerpt::new(before, rest, at))
    }
}

impl Excerpt {
    fn new(before: &str, rest: &str, at: &Diagnostic) -> Excerpt {
        let room = EXCERPT_CHARS.saturating_sub(at.length).max(LEAD_CHARS);
        let lead = if at.column <= room { room } else { LEAD_CHARS };
        let start = before.char_indices().rev().nth(lead - 1).map_or(0, |(offset, _)| offset);
        let kept = first_chars(rest, EXCERPT_CHARS - before[start..].chars().count());
        let (marked, after) = kept.split_at(first_chars(kept, at.length).len());
        let shown = |text: &str| printable(&text.replace('\t', " "));
        let dots = |is_cut| if is_cut { "..." } else { "" };
        Excerpt {
            before: dots(start > 0).to_owned() + &shown(&before[start..]),
            marked: shown(marked),
            after: shown(after.trim_end()) + dots(!rest[kept.len()..].trim_start().is_empty()),
        }
    }
}

fn first_chars(text: &str, count: usize) -> &str {
    text.char_indices().nth(count).map_or(text, |(end, _)| &text[..end])
}
