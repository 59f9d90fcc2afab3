//! A table of text.

use askama::Template;

/// The style of a column: aligned as numbers, left out on a narrow screen, both or neither.
pub(crate) const TEXT: &str = "";
pub(crate) const NUMBER: &str = "num";
pub(crate) const WIDE_TEXT: &str = "wide";
pub(crate) const WIDE_NUMBER: &str = "num wide";

/// What stands for a value that is not known.
pub(crate) const ABSENT: &str = "–";

#[derive(Template)]
#[template(path = "table.html")]
pub(crate) struct Table {
    /// The heading and the style of each column.
    columns: Vec<(String, &'static str)>,
    pub(crate) rows: Vec<Vec<Cell>>,
}

impl Table {
    pub(crate) fn new(
        columns: &[(&str, &'static str)],
        rows: impl IntoIterator<Item = Vec<Cell>>,
    ) -> Table {
        let columns = columns.iter().map(|&(heading, style)| (heading.into(), style)).collect();
        Table { columns, rows: rows.into_iter().collect() }
    }
}

#[derive(Default)]
pub(crate) struct Cell {
    text: String,
    /// A second, smaller line.
    note: String,
    link: Option<String>,
    /// Whether the text is a verdict or the like, shown in the colour of this one.
    badge: Option<String>,
    tags: Vec<&'static str>,
    /// An SVG path beside the text.
    sparkline: Option<String>,
    /// The length of a bar, in percent.
    bar: Option<u8>,
}

impl Cell {
    pub(crate) fn new(text: impl ToString) -> Cell {
        Cell { text: text.to_string(), ..Cell::default() }
    }

    pub(crate) fn optional(text: Option<impl ToString>) -> Cell {
        text.map_or_else(|| Cell::new(ABSENT), Cell::new)
    }

    pub(crate) fn badge(text: impl ToString) -> Cell {
        Cell::new(text.to_string()).coloured(text)
    }

    pub(crate) fn tags(tags: Vec<&'static str>) -> Cell {
        Cell { tags, ..Cell::default() }
    }

    /// A bar that fills this share of its cell.
    pub(crate) fn bar(share: f64) -> Cell {
        Cell { bar: Some((100.0 * share).clamp(0.0, 100.0) as u8), ..Cell::default() }
    }

    pub(crate) fn coloured(self, verdict: impl ToString) -> Cell {
        Cell { badge: Some(verdict.to_string()), ..self }
    }

    pub(crate) fn note(self, note: impl ToString) -> Cell {
        Cell { note: note.to_string(), ..self }
    }

    pub(crate) fn link(self, link: Option<String>) -> Cell {
        Cell { link, ..self }
    }

    pub(crate) fn sparkline(self, sparkline: Option<String>) -> Cell {
        Cell { sparkline, ..self }
    }
}
