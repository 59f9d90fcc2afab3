//! The rules that all messages share.

use crate::{Rule, Severity};

/// Not text.
pub const NOT_TEXT: Rule = Rule {
    id: "not-text",
    severity: Severity::Fatal,
    clause: "",
    explanation: "An input is text, or text packed with gzip.",
    help: "unpack or export the file as plain text",
};
/// Too large.
pub const SIZE_LIMIT: Rule = Rule {
    id: "size-limit",
    severity: Severity::Fatal,
    clause: "",
    explanation: "An input keeps within the stated limits.",
    help: "split the input",
};
