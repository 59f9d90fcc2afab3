//! Warnings, errors and notes on standard error, and text made safe to show.

use std::fmt::Display;
use std::io::{self, Write};

/// Text with everything that could steer a terminal, or reorder a line, spelt out as an escape.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        let reorders = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        if character.is_control() || reorders {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

pub(crate) fn error(message: impl Display) {
    note(format_args!("error: {message}"));
}

pub(crate) fn warning(message: impl Display) {
    note(format_args!("warning: {message}"));
}

pub(crate) fn note(message: impl Display) {
    let lines = message.to_string();
    let shown: String = lines.lines().map(|line| printable(line) + "\n").collect();
    // With standard error closed there is nobody left to tell.
    let _ = io::stderr().write_all(shown.as_bytes());
}

#[cfg(test)]
mod tests {
    use super::printable;

    #[test]
    fn escape_sequences_are_spelt_out() {
        assert_eq!(printable("é\u{1b}[2J\u{202e}"), "é\\u{1b}[2J\\u{202e}");
    }
}
