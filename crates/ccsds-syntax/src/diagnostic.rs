//! Rules, and the reports of their breaches.

use std::fmt::{self, Write};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What the breach of a rule means for a message.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// Advice: the message still conforms.
    Warning,
    /// The message has one meaning and is read, but does not conform.
    Error,
    /// The message is refused.
    Fatal,
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Severity::Warning => "warning",
            Severity::Error => "error",
            Severity::Fatal => "fatal",
        })
    }
}

/// Something that a message should obey. Other crates may define rules of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rule {
    /// A name that never changes, such as `keyword-order`.
    pub id: &'static str,
    /// What a breach means.
    pub severity: Severity,
    /// Where the standards say so, such as `ODM 7.4; CDM 6.3.1`. Empty if none does.
    pub clause: &'static str,
    /// What the rule asks, and how a breach is read.
    pub explanation: &'static str,
    /// How to mend a breach.
    pub help: &'static str,
}

/// A range of bytes in decoded text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Span {
    /// The first byte.
    pub start: usize,
    /// One past the last byte.
    pub end: usize,
}

impl Span {
    /// Where `part`, a slice of `text`, lies in it.
    #[inline]
    pub fn of(part: &str, text: &str) -> Span {
        let start = part.as_ptr().addr().wrapping_sub(text.as_ptr().addr()).min(text.len());
        Span { start, end: start + part.len() }
    }
}

/// One breach of one rule, at one place. [`Source::diagnose`](crate::Source::diagnose) makes one.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The id of the rule.
    pub rule: &'static str,
    /// What the breach means.
    pub severity: Severity,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
    /// How many characters of that line are at fault.
    pub length: usize,
    /// What is wrong. It holds no control characters.
    pub message: String,
    /// The clause of the standard, or nothing.
    pub clause: &'static str,
    /// How to mend it.
    pub help: &'static str,
}

impl Diagnostic {
    /// A breach by the input as a whole, placed at its start.
    pub fn new(rule: &Rule, message: impl fmt::Display) -> Diagnostic {
        let mut text = String::with_capacity(64);
        let _ = write!(text, "{message}");
        Diagnostic {
            rule: rule.id,
            severity: rule.severity,
            line: 1,
            column: 1,
            length: 0,
            message: if is_plain(&text) { text } else { printable(&text) },
            clause: rule.clause,
            help: rule.help,
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}: {} [{}]", self.line, self.message, self.rule)
    }
}

impl std::error::Error for Diagnostic {}

/// Text that is safe on a terminal: control characters and direction overrides are spelt out.
pub fn printable(text: &str) -> String {
    if is_plain(text) {
        return text.to_owned();
    }
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// Without an early exit, the test is vectorised.
fn is_plain(text: &str) -> bool {
    text.bytes().fold(true, |plain, byte| plain & crate::text::is_printable(byte))
}
