//! Messages as flat lists of keywords: an object of JSON or a row of a table.

use std::borrow::Cow;

use super::{Context, Entry, Field, Part, Position, Shape};
use crate::text::as_keyword;
use crate::{Csv, CsvRow, Kind, Span, rules};

/// The keys by which [`kind_of`] tells a message.
pub(super) const TELLING_KEYS: [&str; 7] = [
    "EPOCH",
    "MEAN_MOTION",
    "ECCENTRICITY",
    "MEAN_ANOMALY",
    "TCA",
    "SAT1_OBJECT_DESIGNATOR",
    "SAT_1_ID",
];

/// The kind of message that has these keys.
pub(super) fn kind_of(has: impl Fn(&str) -> bool) -> Option<Kind> {
    let (elements, conjunction) = TELLING_KEYS.split_at(4);
    let count = |keys: &[&str]| keys.iter().filter(|key| has(key)).count();
    [(elements, Kind::Omm), (conjunction, Kind::Cdm)]
        .into_iter()
        .find(|(keys, _)| count(keys) >= 2)
        .map(|found| found.1)
}

/// One message as a flat list of keywords, in any order. Empty ones are left out.
#[derive(Debug)]
pub struct Record<'a> {
    /// The keywords and their values.
    pub fields: Vec<Field<'a>>,
    /// The place of the whole.
    pub span: Span,
}

impl<'a> Record<'a> {
    pub(super) fn push(&mut self, keyword: Cow<'a, str>, value: Cow<'a, str>, span: Span) {
        if !value.is_empty() {
            self.fields.push(Field {
                keyword,
                value,
                unit: None,
                name_span: span,
                span,
                parent: None,
            });
        }
    }

    /// The record that a row holds.
    pub fn of_row(table: &'a Csv<'_>, row: &'a CsvRow<'_>) -> Record<'a> {
        let mut record = Record { fields: Vec::new(), span: row.span() };
        for (column, name) in table.header().iter().enumerate() {
            record.push(as_keyword(name), row.text(column).into(), row.span());
        }
        record
    }

    /// The value of a keyword.
    pub fn get(&self, keyword: &str) -> Option<&str> {
        self.fields.iter().find(|field| field.keyword == keyword).map(|field| &*field.value)
    }
}

impl Context<'_> {
    /// Gives a value of a flat record to the part that has its keyword, and tells whether one has.
    /// `last` is where the keyword before it went.
    pub fn fill(
        &mut self,
        entry: Entry<'_>,
        last: &mut Position,
        parts: &mut [&mut dyn Part],
    ) -> bool {
        last.seek(entry.keyword, parts)
            .inspect(|at| {
                parts[at.part].assign(at.index, entry, self);
                *last = *at;
            })
            .is_some()
    }

    /// Calls `read` with each complete row, having begun a message there, and reports the others.
    pub fn each_row(&mut self, table: &Csv<'_>, mut read: impl FnMut(&CsvRow<'_>, &mut Self)) {
        for row in table.spanned_rows() {
            match row {
                _ if self.is_abandoned() => break,
                Ok(row) if row.is_complete() => {
                    self.begin(row.span());
                    read(&row, self);
                }
                Ok(row) => self.report(
                    &rules::CSV_SYNTAX,
                    row.span(),
                    "the row has fewer cells than the header",
                ),
                Err((span, fault)) => self.adopt(span, fault),
            }
        }
    }
}

/// Where each column of a table goes, found once for all its rows.
#[derive(Debug, Default)]
pub struct Columns {
    known: Vec<(Column, Position)>,
    unknown: Vec<Column>,
}

#[derive(Debug)]
struct Column {
    at: usize,
    keyword: String,
    is_real: bool,
}

impl Column {
    #[inline]
    fn entry<'e>(&'e self, value: &'e str, row: &CsvRow<'_>) -> Option<Entry<'e>> {
        (!value.is_empty()).then(|| Entry {
            keyword: &self.keyword,
            value,
            unit: None,
            span: row.span(),
        })
    }
}

impl Columns {
    /// Finds the header's names among these parts.
    pub fn new(table: &Csv<'_>, parts: &[&mut dyn Part]) -> Columns {
        let mut columns = Columns::default();
        for (at, name) in table.header().iter().enumerate().filter(|(_, name)| !name.is_empty()) {
            let keyword = as_keyword(name).into_owned();
            let position = Position::default().seek(&keyword, parts);
            let spec = position.and_then(|position| parts[position.part].spec(position.index));
            let column = Column {
                at,
                keyword,
                is_real: spec.is_some_and(|spec| matches!(spec.shape, Shape::Real)),
            };
            match position {
                Some(position) => columns.known.push((column, position)),
                None => columns.unknown.push(column),
            }
        }
        columns
    }

    /// Gives the cells of a row to the same parts.
    #[inline]
    pub fn fill(&self, row: &CsvRow<'_>, parts: &mut [&mut dyn Part], cx: &mut Context<'_>) {
        for (column, position) in &self.known {
            let mended;
            let mut value = row.text(column.at);
            if column.is_real && row.may_hold_commas() {
                mended = row.with_decimal_point(column.at).unwrap_or_else(|fault| {
                    cx.adopt(row.span(), fault);
                    "0".into()
                });
                value = &mended;
            }
            if let Some(entry) = column.entry(value, row) {
                parts[position.part].assign(position.index, entry, cx);
            }
        }
    }

    /// The cells that no part takes.
    pub fn others<'e>(&'e self, row: &'e CsvRow<'_>) -> impl Iterator<Item = Entry<'e>> {
        self.unknown.iter().filter_map(|column| column.entry(row.text(column.at), row))
    }
}
