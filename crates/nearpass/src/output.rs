//! Rows of results on standard output, as a table, CSV or JSON Lines.

use std::io::{self, BufWriter, Stdout, Write};

use comfy_table::{CellAlignment, ContentArrangement, Table, presets};
use serde::Serialize;
use serde_json::Value;

use crate::terminal::printable;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// The main fields, aligned for reading
    #[default]
    Table,
    /// Every field, with a header row
    Csv,
    /// Every field, an object a line
    Json,
}

/// A column of a table for people.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Heading {
    Text(&'static str),
    Number(&'static str),
}

/// A stream of rows. CSV and JSON go out as they come; a table waits for its widths.
pub(crate) enum Rows {
    Table(Box<Table>),
    Csv {
        fields: Vec<String>,
        out: Box<csv::Writer<Stdout>>,
    },
    Json(BufWriter<Stdout>),
}

impl Rows {
    /// `fields` are the serialised names that CSV shows; `headings` are the table's columns.
    pub(crate) fn new(
        format: Format,
        fields: &[impl AsRef<str>],
        headings: &[Heading],
    ) -> io::Result<Rows> {
        Ok(match format {
            Format::Table => Rows::Table(Box::new(table(headings))),
            Format::Json => Rows::Json(BufWriter::new(io::stdout())),
            Format::Csv => {
                let fields: Vec<_> = fields.iter().map(|name| name.as_ref().to_owned()).collect();
                let mut out = Box::new(csv::Writer::from_writer(io::stdout()));
                out.write_record(fields.iter().map(|name| inert(name)))
                    .map_err(io_error)?;
                Rows::Csv { fields, out }
            }
        })
    }

    /// Adds a row; `cells` is called only for a table, and gives a cell for each heading.
    pub(crate) fn write(
        &mut self,
        record: &impl Serialize,
        cells: impl FnOnce() -> Vec<String>,
    ) -> io::Result<()> {
        match self {
            Rows::Table(table) => {
                table.add_row(cells().iter().map(|cell| printable(cell)));
                Ok(())
            }
            Rows::Csv { fields, out } => {
                let record = serde_json::to_value(record)?;
                let cells = fields.iter().map(|name| csv_cell(&record[name]));
                out.write_record(cells).map_err(io_error)
            }
            Rows::Json(out) => {
                serde_json::to_writer(&mut *out, record)?;
                writeln!(out)
            }
        }
    }

    /// Sends on the rows so far, unless they make a table.
    pub(crate) fn flush(&mut self) -> io::Result<()> {
        match self {
            Rows::Table(_) => Ok(()),
            Rows::Csv { out, .. } => out.flush(),
            Rows::Json(out) => out.flush(),
        }
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        match &self {
            Rows::Table(table) if !table.is_empty() => {
                writeln!(io::stdout(), "{}", table.trim_fmt())
            }
            _ => self.flush(),
        }
    }
}

fn table(headings: &[Heading]) -> Table {
    let mut table = Table::new();
    table
        .load_style(presets::NOTHING)
        .set_content_arrangement(ContentArrangement::Dynamic);
    table.set_header(
        headings
            .iter()
            .map(|(Heading::Text(title) | Heading::Number(title))| title),
    );
    for (column, heading) in table.column_iter_mut().zip(headings) {
        column.set_padding((0, 2));
        if matches!(heading, Heading::Number(_)) {
            column.set_cell_alignment(CellAlignment::Right);
        }
    }
    table
}

/// A probability for a table: three digits, or a dash where there is none.
pub(crate) fn probability(value: Option<f64>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:.2e}"))
}

/// Keeps the kind of the failure, by which a closed pipe is told from a full disk.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}

fn csv_cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => inert(text),
        Value::Array(items) => items.iter().map(csv_cell).collect::<Vec<_>>().join("; "),
        other => other.to_string(),
    }
}

/// Text that a spreadsheet shows as it is, and never runs as a formula.
fn inert(text: &str) -> String {
    let formula = text.trim_start().starts_with(['=', '+', '-', '@']);
    if formula && !text.parse::<f64>().is_ok_and(f64::is_finite) {
        format!("'{}", printable(text))
    } else {
        printable(text)
    }
}

#[cfg(test)]
mod tests {
    use super::inert;

    #[test]
    fn formulas_become_text_and_numbers_stay() {
        assert_eq!(inert("=1+2"), "'=1+2");
        assert_eq!(inert(" @SUM(A1)"), "' @SUM(A1)");
        assert_eq!(inert("-7.5e3"), "-7.5e3");
    }
}
