//! A result as prose or as JSON.

use std::fmt::Display;
use std::io::{self, Write};

use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum TextFormat {
    /// For people
    #[default]
    Text,
    /// Every field, an object a line
    Json,
}

impl TextFormat {
    /// Writes one result. `in_full` asks its text for what it would leave out.
    pub(crate) fn write(
        self,
        out: &mut impl Write,
        result: &(impl Display + Serialize),
        in_full: bool,
    ) -> io::Result<()> {
        match self {
            TextFormat::Text if in_full => writeln!(out, "{result:#}"),
            TextFormat::Text => writeln!(out, "{result}"),
            TextFormat::Json => writeln!(out, "{}", serde_json::to_string(result)?),
        }
    }
}
