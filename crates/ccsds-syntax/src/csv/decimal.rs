//! Tells decimal commas from marks between thousands.

use std::borrow::Cow;

use crate::number::Decimal;

/// What a table shows of its decimal mark.
#[derive(Clone, Copy, Debug)]
pub(super) struct Marks {
    points: bool,
    commas: bool,
    semicolons: bool,
}

impl Marks {
    pub(super) fn new(delimiter: u8) -> Marks {
        Marks { points: false, commas: false, semicolons: delimiter == b';' }
    }

    /// Adds the evidence of one cell.
    pub(super) fn with(self, cell: &str) -> Marks {
        let shows = |mark| {
            cell.contains(mark)
                && !is_grouped(cell, mark)
                && Decimal::parse(&cell.replace(mark, ".")).is_some()
        };
        Marks { points: self.points || shows('.'), commas: self.commas || shows(','), ..self }
    }
}

/// Whether the cell is like `1,234`, which is a whole number to some.
fn is_grouped(cell: &str, mark: char) -> bool {
    cell.trim_start_matches(['+', '-']).split_once(mark).is_some_and(|(whole, rest)| {
        (1..=3).contains(&whole.len())
            && !whole.starts_with('0')
            && rest.len() == 3
            && whole.bytes().chain(rest.bytes()).all(|byte| byte.is_ascii_digit())
    })
}

/// The cell with a decimal point, unless the rest of the table leaves its mark in doubt.
pub(super) fn with_point(cell: &str, marks: impl Fn() -> Marks) -> Option<Cow<'_, str>> {
    if cell.contains(',') {
        // Spreadsheets turn to semicolons where the comma marks decimals.
        let is_decimal = |marks: Marks| !marks.points && (marks.commas || marks.semicolons);
        (!is_grouped(cell, ',') || is_decimal(marks())).then(|| cell.replace(',', ".").into())
    } else {
        let is_decimal = |marks: Marks| marks.points || !marks.commas;
        (!is_grouped(cell, '.') || is_decimal(marks())).then(|| cell.into())
    }
}
