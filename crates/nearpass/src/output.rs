//! Rows of results on standard output, as a table, CSV or JSON Lines.

use std::io::{self, BufWriter, Stdout, Write};

use comfy_table::{CellAlignment, ContentArrangement, Table, presets};
use rayon::prelude::*;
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
    Lines { encoding: Lines, out: BufWriter<Stdout> },
}

pub(crate) enum Lines {
    /// With the names of the fields to show.
    Csv(Vec<String>),
    Json,
}

impl Rows {
    /// `fields` are the serialised names that CSV shows; `headings` are the table's columns.
    pub(crate) fn new(
        format: Format,
        fields: &[impl AsRef<str>],
        headings: &[Heading],
    ) -> io::Result<Rows> {
        let mut out = BufWriter::new(io::stdout());
        let encoding = match format {
            Format::Table => return Ok(Rows::Table(Box::new(table(headings)))),
            Format::Json => Lines::Json,
            Format::Csv => {
                let fields: Vec<_> = fields.iter().map(|name| name.as_ref().to_owned()).collect();
                out.write_all(&csv_lines([Ok(fields.iter().map(|name| inert(name)).collect())])?)?;
                Lines::Csv(fields)
            }
        };
        Ok(Rows::Lines { encoding, out })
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
            Rows::Lines { encoding, out } => out.write_all(&encoding.encode(&[record])?),
        }
    }

    /// Adds many rows, encoded on every thread, and sends them on unless they make a table.
    pub(crate) fn write_all<T: Serialize + Sync>(
        &mut self,
        records: &[T],
        cells: impl Fn(&T) -> Vec<String>,
    ) -> io::Result<()> {
        let Rows::Lines { encoding, out } = self else {
            return records.iter().try_for_each(|record| self.write(record, || cells(record)));
        };
        let chunks: Vec<_> = records.par_chunks(64).map(|chunk| encoding.encode(chunk)).collect();
        chunks.into_iter().try_for_each(|chunk| out.write_all(&chunk?))?;
        out.flush()
    }

    /// Prints rows that are all at hand.
    pub(crate) fn all<T: Serialize + Sync>(
        format: Format,
        fields: &[&str],
        headings: &[Heading],
        records: &[T],
        cells: impl Fn(&T) -> Vec<String>,
    ) -> io::Result<()> {
        let mut rows = Rows::new(format, fields, headings)?;
        rows.write_all(records, cells)?;
        rows.finish()
    }

    pub(crate) fn finish(self) -> io::Result<()> {
        match self {
            Rows::Table(table) if table.is_empty() => Ok(()),
            Rows::Table(table) => writeln!(io::stdout(), "{}", table.trim_fmt()),
            Rows::Lines { mut out, .. } => out.flush(),
        }
    }
}

impl Lines {
    fn encode(&self, records: &[impl Serialize]) -> io::Result<Vec<u8>> {
        match self {
            Lines::Csv(fields) => csv_lines(records.iter().map(|record| {
                let record = serde_json::to_value(record)?;
                Ok(fields.iter().map(|name| csv_cell(&record[name])).collect())
            })),
            Lines::Json => records.iter().try_fold(Vec::new(), |mut lines, record| {
                serde_json::to_writer(&mut lines, record)?;
                lines.push(b'\n');
                Ok(lines)
            }),
        }
    }
}

fn csv_lines(rows: impl IntoIterator<Item = io::Result<Vec<String>>>) -> io::Result<Vec<u8>> {
    let mut lines = csv::Writer::from_writer(Vec::new());
    for cells in rows {
        lines.write_record(cells?)?;
    }
    lines.into_inner().map_err(|error| error.into_error())
}

fn table(headings: &[Heading]) -> Table {
    let mut table = Table::new();
    table.load_style(presets::NOTHING).set_content_arrangement(ContentArrangement::Dynamic);
    table.set_header(headings.iter().map(|(Heading::Text(title) | Heading::Number(title))| title));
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
    or_dash(value.map(|value| format!("{value:.2e}")))
}

pub(crate) fn or_dash(value: Option<impl ToString>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| value.to_string())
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
