//! Tables as people and spreadsheets save them.

mod cells;
mod decimal;

use std::borrow::Cow;
use std::cell::OnceCell;
use std::fmt::Display;

use self::cells::Cells;
use self::decimal::Marks;
use crate::number::Decimal;
use crate::text::{Quoted, as_keyword, trim, untypeset};
use crate::{Diagnostic, Rule, Span, rules};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// The header is sought among this many lines.
const MAX_TITLE_LINES: usize = 50;

/// A table of comma-separated values, or of values separated by semicolons, tabs or bars.
///
/// Title rows, blank rows, `#` remarks and repeats of the header are passed over. Names match
/// whatever their case, with a blank or a hyphen equal to `_`.
#[derive(Clone, Debug)]
pub struct Csv<'a> {
    header: Vec<String>,
    body: Cells<'a>,
    marks: OnceCell<Marks>,
}

impl<'a> Csv<'a> {
    /// The table in `text`, whose header is the first row with the most of these `names`.
    pub fn new(text: &'a str, names: &[&str]) -> Result<Csv<'a>, Diagnostic> {
        let (header, line, body) = find_header(text, names).ok_or_else(|| {
            let message = format_args!("no header row names any of {}", names.join(", "));
            Diagnostic::new(&rules::CSV_SYNTAX, message)
        })?;
        let mut keywords: Vec<_> = header.iter().map(|name| as_keyword(name)).collect();
        keywords.sort();
        if let Some(pair) =
            keywords.windows(2).find(|pair| pair[0] == pair[1] && !pair[0].is_empty())
        {
            let message = format_args!("two columns are named {}", Quoted(&pair[0]));
            return Err(at_line(line, &rules::CSV_SYNTAX, message));
        }
        Ok(Csv { header, body, marks: OnceCell::new() })
    }

    /// The names of the columns, as written.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// The column with this name.
    pub fn column(&self, name: &str) -> Option<usize> {
        let name = as_keyword(name);
        self.header.iter().position(|written| as_keyword(written) == name)
    }

    /// The rows below the header. A faulty one does not stop those after it.
    pub fn rows(&self) -> impl Iterator<Item = Result<CsvRow<'_>, Diagnostic>> {
        self.spanned_rows().map(|row| row.map_err(|(_, fault)| fault))
    }

    pub(crate) fn spanned_rows(
        &self,
    ) -> impl Iterator<Item = Result<CsvRow<'_>, (Span, Diagnostic)>> {
        let mut body = self.body.clone();
        std::iter::from_fn(move || {
            loop {
                let mut cells = Vec::with_capacity(self.header.len());
                let line = body.line();
                let (span, outcome) = body.next_row(&mut cells)?;
                let fault = |rule, message: &str| Some(Err((span, at_line(line, rule, message))));
                if let Err((rule, message)) = outcome {
                    return fault(rule, message);
                }
                if self.is_filler(&cells) {
                    continue;
                }
                if cells.iter().skip(self.header.len()).any(|cell| !cell.is_empty()) {
                    let (found, named) = (cells.len(), self.header.len());
                    let message = format!("the row has {found} cells, but the header has {named}");
                    return fault(&rules::CSV_SYNTAX, &message);
                }
                return Some(Ok(CsvRow { table: self, cells, line, span }));
            }
        })
    }

    fn is_filler(&self, cells: &[Cow<'_, str>]) -> bool {
        let mut filled = cells.iter().filter(|cell| !cell.is_empty());
        let is_remark =
            filled.next().is_none_or(|first| first.starts_with('#') && filled.next().is_none());
        is_remark || cells.iter().take(self.header.len()).eq(&self.header)
    }

    /// The decimal marks that the table uses beyond doubt.
    fn marks(&self) -> Marks {
        *self.marks.get_or_init(|| {
            let rows = self.rows().flatten();
            rows.flat_map(|row| row.cells)
                .fold(Marks::new(self.body.delimiter()), |marks, cell| marks.with(&cell))
        })
    }
}

/// One row of a [`Csv`].
#[derive(Clone, Debug)]
pub struct CsvRow<'a> {
    table: &'a Csv<'a>,
    cells: Vec<Cow<'a, str>>,
    line: usize,
    span: Span,
}

impl CsvRow<'_> {
    /// The line on which the row starts, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Where the row stands in the text.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Whether the row has a cell for every named column.
    pub fn is_complete(&self) -> bool {
        self.cells.len() >= self.table.header.len()
    }

    /// A cell without quotes and outer blanks. It is empty if the row ends before it.
    #[inline]
    pub fn text(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// A cell as a finite number, or `None` if it is empty. A decimal comma is understood, but
    /// a mark that may as well separate thousands is an error.
    pub fn number(&self, column: usize) -> Result<Option<f64>, Diagnostic> {
        let text = self.with_decimal_point(column)?;
        match Decimal::parse(&untypeset(&text)) {
            Some(number) => Ok(Some(number.value)),
            None if text.is_empty() => Ok(None),
            None => Err(self.bad_number(column, "is not a number")),
        }
    }

    #[inline]
    pub(crate) fn may_hold_commas(&self) -> bool {
        self.table.body.may_hold_commas()
    }

    /// A cell that should hold a number, with a point for any decimal comma.
    pub(crate) fn with_decimal_point(&self, column: usize) -> Result<Cow<'_, str>, Diagnostic> {
        decimal::with_point(self.text(column), || self.table.marks()).ok_or_else(|| {
            self.bad_number(column, "is ambiguous: its mark may separate decimals or thousands")
        })
    }

    fn bad_number(&self, column: usize, reason: &str) -> Diagnostic {
        let name = self.table.header.get(column).map_or("", |name| name);
        let message =
            format_args!("{} in column {} {reason}", Quoted(self.text(column)), Quoted(name));
        at_line(self.line, &rules::BAD_NUMBER, message)
    }
}

fn at_line(line: usize, rule: &Rule, message: impl Display) -> Diagnostic {
    Diagnostic { line, ..Diagnostic::new(rule, message) }
}

/// The header's names, its line, and the rows after it.
fn find_header<'a>(text: &'a str, names: &[&str]) -> Option<(Vec<String>, usize, Cells<'a>)> {
    let names: Vec<_> = names.iter().map(|name| as_keyword(name)).collect();
    let stated = stated_delimiter(text);
    let delimiters = if stated.is_some() { stated.as_slice() } else { &DELIMITERS };
    let (mut best, mut most) = (None, 0);
    let mut offset = 0;
    for (line, whole) in (1..).zip(text.split_inclusive('\n').take(MAX_TITLE_LINES)) {
        for &delimiter in delimiters {
            let mut rows = Cells::new(text, offset, line, delimiter);
            let mut cells = Vec::new();
            let sound = matches!(rows.next_row(&mut cells), Some((_, Ok(()))));
            let known = cells.iter().filter(|cell| names.contains(&as_keyword(cell))).count();
            if sound && known > most {
                let named =
                    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
                let header = cells[..named].iter().map(|cell| cell.to_string()).collect();
                (best, most) = (Some((header, line, rows)), known);
            }
        }
        offset += whole.len();
    }
    best.map(|(header, line, rows)| (header, line, rows.surveyed()))
}

/// The delimiter that Excel's `sep=` line states.
fn stated_delimiter(text: &str) -> Option<u8> {
    let first = text.lines().next()?.trim_matches('"');
    match first.split_once('=') {
        Some((key, value)) if trim(key).eq_ignore_ascii_case("sep") => {
            value.bytes().next().filter(|byte| byte.is_ascii() && *byte != b'"')
        }
        _ => None,
    }
}
