//! The fields of one line of an element set. They are read by column, since they may touch.

use std::ops::RangeInclusive;

use ccsds_syntax::Epoch;
use ccsds_syntax::codec::Context;

use crate::rules;

const LENGTH: usize = 69;

/// The columns that stay blank between the fields of line 1 and of line 2.
const BLANKS: [&[usize]; 2] = [&[9, 18, 33, 44, 53, 62, 64], &[8, 17, 26, 34, 43, 52]];

/// The first character of an Alpha-5 number, by its value.
const ALPHA_5: &str = "0123456789ABCDEFGHJKLMNPQRSTUVWXYZ";

/// Columns, counted from 1.
type Columns = RangeInclusive<usize>;

/// A field, and what it should have been.
pub(super) type Fault<'a> = (&'a str, &'static str);

/// A line of 69 ASCII characters.
#[derive(Clone, Copy)]
pub(super) struct Line<'a>(&'a str);

impl<'a> Line<'a> {
    /// The line, unless its length, blanks or checksum are wrong.
    pub(super) fn checked(text: &'a str, cx: &mut Context<'_>) -> Option<Line<'a>> {
        let line = Line(text);
        let blanks = BLANKS[usize::from(text.starts_with('2'))];
        if !text.bytes().all(|byte| matches!(byte, b' '..=b'~')) {
            cx.report(
                &rules::TLE_LAYOUT,
                cx.span(text),
                "the line has a tab or a character that is not ASCII",
            );
        } else if text.len() != LENGTH {
            let message = format_args!("the line has {} columns, not {LENGTH}", text.len());
            cx.report(&rules::TLE_LAYOUT, cx.span(text), message);
        } else if let Some(&column) =
            blanks.iter().find(|&&column| line.text(column..=column) != " ")
        {
            let message = format_args!("column {column} is not blank: the fields have shifted");
            cx.report(&rules::TLE_LAYOUT, cx.span(line.text(column..=column)), message);
        } else if text.as_bytes()[LENGTH - 1] != b'0' + line.checksum() {
            let (stated, sum) = (line.text(LENGTH..=LENGTH), line.checksum());
            let message = format_args!("the checksum is {stated}, but the line sums to {sum}");
            cx.report(&rules::TLE_CHECKSUM, cx.span(stated), message);
        } else {
            return Some(line);
        }
        None
    }

    fn checksum(self) -> u8 {
        let worth = |c: char| c.to_digit(10).unwrap_or((c == '-').into());
        (self.text(1..=LENGTH - 1).chars().map(worth).sum::<u32>() % 10) as u8
    }

    pub(super) fn text(self, columns: Columns) -> &'a str {
        &self.0[columns.start() - 1..*columns.end()]
    }

    /// A whole number, unless the field is blank.
    pub(super) fn integer(self, columns: Columns) -> Result<Option<u32>, Fault<'a>> {
        let field = self.text(columns);
        match field.trim() {
            "" => Ok(None),
            digits => digits.parse().map(Some).map_err(|_| (field, "a whole number")),
        }
    }

    pub(super) fn real(self, columns: Columns) -> Result<f64, Fault<'a>> {
        let field = self.text(columns);
        field
            .trim()
            .parse()
            .ok()
            .filter(|number: &f64| number.is_finite())
            .ok_or((field, "a number"))
    }

    pub(super) fn angle(self, columns: Columns, most: f64) -> Result<f64, Fault<'a>> {
        let angle = self.real(columns.clone())?;
        if (0.0..=most).contains(&angle) {
            Ok(angle)
        } else {
            Err((self.text(columns), "an angle in its range"))
        }
    }

    /// Seven digits after an implied `0.`.
    pub(super) fn fraction(self, columns: Columns) -> Result<f64, Fault<'a>> {
        let field = self.text(columns);
        let digits: u32 = field.trim_start().parse().map_err(|_| (field, "seven digits"))?;
        Ok(f64::from(digits) / 1e7)
    }

    /// `-11606-4` is -0.11606e-4. A two-digit exponent takes the column of the sign.
    pub(super) fn exponential(self, columns: Columns) -> Result<f64, Fault<'a>> {
        let field = self.text(columns);
        let (sign, rest) = field.split_at(usize::from(field.starts_with([' ', '+', '-'])));
        let (digits, exponent) = rest.split_at(5);
        let exponent = if exponent.trim().is_empty() { "0" } else { exponent.trim() };
        let number = format!("{}0.{}e{exponent}", sign.trim(), digits.replace(' ', "0")).parse();
        number
            .ok()
            .filter(|number: &f64| number.is_finite())
            .ok_or((field, "a number like `-11606-4`"))
    }

    /// Five digits, or in Alpha-5 a letter for the first two.
    pub(super) fn catalog_number(self) -> Result<u32, Fault<'a>> {
        let first = ALPHA_5.find(&self.text(3..=3).replace(' ', "0").to_ascii_uppercase());
        let rest = self.text(4..=7).trim_start().parse::<u32>().ok();
        let number = first.zip(rest).map(|(first, rest)| first as u32 * 10_000 + rest);
        number.ok_or((self.text(3..=7), "a catalogue number"))
    }

    /// `98067A` as `1998-067A`. Anything else is kept as it is.
    pub(super) fn designator(self) -> String {
        match (self.integer(10..=11), self.integer(12..=14)) {
            (Ok(Some(year)), Ok(Some(launch))) => {
                format!(
                    "{}-{launch:03}{}",
                    full_year(year),
                    self.text(15..=17).trim().to_ascii_uppercase()
                )
            }
            _ => self.text(10..=17).trim().to_owned(),
        }
    }

    /// Exact, since the last decimal of the day is a whole number of nanoseconds.
    pub(super) fn epoch(self) -> Result<Epoch, Fault<'a>> {
        const LAST_DECIMAL_NS: u64 = 864_000;
        let read = || {
            let (year, day) = (self.integer(19..=20).ok()??, self.integer(21..=23).ok()??);
            let decimals: u64 =
                self.text(24..=32).strip_prefix('.')?.replace(' ', "0").parse().ok()?;
            Epoch::from_day_of_year(full_year(year), day as u16, decimals * LAST_DECIMAL_NS).ok()
        };
        read().ok_or((self.text(19..=32), "a year and a day of it"))
    }
}

/// The first launch was in 1957.
fn full_year(year: u32) -> u16 {
    year as u16 + if year < 57 { 2000 } else { 1900 }
}
