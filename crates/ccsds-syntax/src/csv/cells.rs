//! Splits rows into cells. Unlike the `csv` crate it copies nothing, which a catalogue's speed needs.

use std::borrow::Cow;

use crate::limits::MAX_LINE_BYTES;
use crate::text::trim;
use crate::{Rule, Span, rules};

type Fault = (&'static Rule, &'static str);

const TOO_LONG: Fault = (&rules::SIZE_LIMIT, "the row is longer than the limit of 64 KiB");
const UNCLOSED: Fault =
    (&rules::CSV_SYNTAX, "a quoted cell is not closed before the next delimiter");

/// The rows of a text from some line on.
#[derive(Clone, Debug)]
pub(super) struct Cells<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    delimiter: u8,
    may_have_quotes: bool,
}

impl<'a> Cells<'a> {
    pub(super) fn new(text: &'a str, offset: usize, line: usize, delimiter: u8) -> Cells<'a> {
        Cells { text, offset, line, delimiter, may_have_quotes: true }
    }

    /// The same rows, after a look at whether any has quotes.
    pub(super) fn surveyed(self) -> Cells<'a> {
        Cells { may_have_quotes: self.text[self.offset..].contains('"'), ..self }
    }

    pub(super) fn line(&self) -> usize {
        self.line
    }

    pub(super) fn delimiter(&self) -> u8 {
        self.delimiter
    }

    pub(super) fn may_hold_commas(&self) -> bool {
        self.may_have_quotes || self.delimiter != b','
    }

    /// Adds the next row to `cells`. After a fault, reading goes on with the next line.
    pub(super) fn next_row(
        &mut self,
        cells: &mut Vec<Cow<'a, str>>,
    ) -> Option<(Span, Result<(), Fault>)> {
        let rest = self.text.get(self.offset..).filter(|rest| !rest.is_empty())?;
        let line = &rest[..memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len())];
        let outcome = if line.len() > MAX_LINE_BYTES {
            Err(TOO_LONG)
        } else if self.may_have_quotes && line.contains('"') {
            self.split_quoted(rest, cells)
        } else {
            self.split_plain(line, cells);
            Ok(line.len())
        };
        let row = &rest[..outcome.unwrap_or(line.len())];
        self.line += 1 + row[line.len()..].matches('\n').count();
        self.offset = (self.offset + row.len() + 1).min(self.text.len());
        Some((Span::of(row, self.text), outcome.map(drop)))
    }

    fn split_plain(&self, line: &'a str, cells: &mut Vec<Cow<'a, str>>) {
        let mut start = 0;
        for end in memchr::memchr_iter(self.delimiter, line.as_bytes()) {
            cells.push(trim(&line[start..end]).into());
            start = end + 1;
        }
        cells.push(trim(&line[start..]).into());
    }

    /// Gives the length of the row, which may span lines.
    fn split_quoted(&self, text: &'a str, cells: &mut Vec<Cow<'a, str>>) -> Result<usize, Fault> {
        let mut rest = &text[..text.floor_char_boundary(MAX_LINE_BYTES + 1)];
        loop {
            let quoted = rest.trim_start_matches(' ').strip_prefix('"').map(unquote);
            let (cell, tail) = quoted.map_or(Ok((None, rest)), |quoted| {
                quoted.map(|(cell, tail)| (Some(cell), tail)).ok_or(UNCLOSED)
            })?;
            let end = memchr::memchr2(self.delimiter, b'\n', tail.as_bytes()).unwrap_or(tail.len());
            let plain = trim(&tail[..end]);
            match cell {
                Some(_) if !plain.is_empty() => return Err(UNCLOSED),
                cell => cells.push(cell.unwrap_or(plain.into())),
            }
            if tail.as_bytes().get(end) != Some(&self.delimiter) {
                let length = Span::of(tail, text).start + end;
                let ended = matches!(text.as_bytes().get(length), None | Some(b'\n'));
                return if ended { Ok(length) } else { Err(TOO_LONG) };
            }
            rest = &tail[end + 1..];
        }
    }
}

/// The cell before the closing quote, and the text after it.
fn unquote(text: &str) -> Option<(Cow<'_, str>, &str)> {
    let mut end = text.find('"')?;
    while text[end + 1..].starts_with('"') {
        end += 2 + text[end + 2..].find('"')?;
    }
    let cell = trim(&text[..end]);
    let cell = if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() };
    Some((cell, &text[end + 1..]))
}
