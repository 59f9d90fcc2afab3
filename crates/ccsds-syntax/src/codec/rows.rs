//! Lines of numbers.

use std::borrow::Cow;

use super::{Context, Quoted};
use crate::number::Decimal;
use crate::{Epoch, Span, rules};

/// The rows that are compared with the last one, to tell whether that was cut short.
const COMPARED_ROWS: usize = 6;

/// A line of numbers, which may start with an epoch.
#[derive(Debug)]
pub struct Row<'a> {
    text: Cow<'a, str>,
    span: Span,
    /// The bytes already taken.
    at: usize,
}

impl<'a> Row<'a> {
    /// The row with this text, which has no outer blanks.
    #[inline]
    pub fn new(text: Cow<'a, str>, span: Span) -> Row<'a> {
        Row { text, span, at: 0 }
    }

    /// The whole row.
    pub(super) fn text(&self) -> &str {
        &self.text
    }

    /// The place of the whole row.
    pub fn span(&self) -> Span {
        self.span
    }

    /// Takes the next word, and gives its place.
    #[inline]
    pub fn word(&mut self) -> (&str, Span) {
        let rest = self.text[self.at..].trim_ascii_start();
        let start = self.text.len() - rest.len();
        let length = memchr::memchr2(b' ', b'\t', rest.as_bytes()).unwrap_or(rest.len());
        self.at = start + length;
        (&rest[..length], self.place(start, length))
    }

    /// Takes the epoch that the row starts with.
    #[inline]
    pub fn epoch(&mut self, cx: &mut Context<'_>) -> Option<(Epoch, Span)> {
        let (word, span) = self.word();
        Some((cx.epoch(word, span)?, span))
    }

    /// Takes the rest as numbers, stores those that fit, and counts them all.
    #[inline]
    pub fn numbers(&mut self, values: &mut [f64], cx: &mut Context<'_>) -> Option<usize> {
        let (mut count, mut misspelt) = (0, false);
        while self.at < self.text.len() {
            let rest = self.text[self.at..].trim_ascii_start();
            let ends_word = |number: &Decimal| {
                rest.as_bytes().get(number.length).is_none_or(u8::is_ascii_whitespace)
            };
            let Some(number) = Decimal::scan(rest).filter(ends_word) else {
                let (word, span) = self.word();
                cx.report(
                    &rules::BAD_NUMBER,
                    span,
                    format_args!("{} is not a number", Quoted(word)),
                );
                return None;
            };
            let start = self.text.len() - rest.len();
            // One report of the spelling is enough for a row.
            misspelt = misspelt
                || cx.check_spelling(
                    number,
                    &rest[..number.length],
                    self.place(start, number.length),
                );
            if let Some(value) = values.get_mut(count) {
                *value = number.value;
            }
            count += 1;
            self.at = start + number.length;
        }
        if self.span.end == cx.text().len() && ends_within_number(cx.text()) {
            let message = "the input ends within a number: it is shorter than those above it";
            cx.report(&rules::TRUNCATED, self.span, message);
        }
        Some(count)
    }

    #[inline]
    fn place(&self, start: usize, length: usize) -> Span {
        Span { start: self.span.start + start, end: self.span.start + start + length }
    }
}

/// Whether the last number is plainly shorter than those that end the rows above it, which agree.
///
/// A final line end is optional, so nothing else shows a cut through the last number.
#[cold]
fn ends_within_number(text: &str) -> bool {
    let mut endings = text.lines().rev().take(COMPARED_ROWS + 1).map_while(|line| {
        let (_, word) = line.trim_end().rsplit_once([' ', '\t'])?;
        let number = Decimal::parse(word).filter(|_| !line.contains('='))?;
        let exponent = word
            .rfind(['e', 'E'])
            .map_or(0, |at| word[at..].bytes().filter(u8::is_ascii_digit).count());
        Some((number.decimals, exponent))
    });
    let (Some((decimals, exponent)), Some(usual)) = (endings.next(), endings.next()) else {
        return false;
    };
    let others: Vec<_> = endings.collect();
    // Producers that print the shortest spelling drop a digit or two by chance.
    let shorter = exponent < usual.1 || decimals + 3 <= usual.0;
    shorter && !others.is_empty() && others.iter().all(|other| *other == usual)
}
