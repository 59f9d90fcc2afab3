//! Warnings, errors, notes and progress on standard error.

use std::fmt::Display;
use std::io::{self, Write};

pub(crate) use ccsds_messages::syntax::printable;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// How many lines of one kind are shown before the rest are counted.
pub(crate) const MOST_SHOWN: usize = 10;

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

/// The first few of many warnings, and the number of the rest.
pub(crate) fn warnings(messages: impl IntoIterator<Item = impl Display>) {
    notes(messages.into_iter().map(|message| format!("warning: {message}")));
}

/// The first few of many notes, and the number of the rest.
pub(crate) fn notes(messages: impl IntoIterator<Item = impl Display>) {
    let mut messages = messages.into_iter().fuse();
    messages.by_ref().take(MOST_SHOWN).for_each(note);
    if let rest @ 1.. = messages.count() {
        note(format_args!("  and {rest} more like these"));
    }
}

/// A number with its noun, such as `1 object` or `2 objects`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A progress bar that is drawn only on a terminal, and leaves no trace.
pub(crate) struct Progress(ProgressBar);

impl Progress {
    const STEPS: u64 = 1000;

    pub(crate) fn new(activity: &'static str) -> Progress {
        let bar = ProgressBar::new(Progress::STEPS).with_finish(ProgressFinish::AndClear);
        if let Ok(style) = ProgressStyle::with_template("{msg} {wide_bar} {percent}%, {eta} left") {
            bar.set_style(style);
        }
        Progress(bar.with_message(activity))
    }

    /// Moves on to a share of the whole, and steps aside while `print` runs.
    pub(crate) fn advance<T>(&self, fraction: f64, print: impl FnOnce() -> T) -> T {
        self.0.set_position((fraction * Progress::STEPS as f64) as u64);
        self.0.suspend(print)
    }
}
