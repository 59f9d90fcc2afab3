//! Text values: how they compare, and how they are made fit to write.

use std::borrow::Cow;
use std::fmt::{self, Write};

/// Latin letters with marks, each above its plain letter.
const MARKED: &str = "ÀÁÂÃÄÅÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝàáâãäåçèéêëìíîïñòóôõöøùúûüýÿ‘’“”";
const PLAIN: &str = "AAAAAACEEEEIIIINOOOOOOUUUUYaaaaaaceeeeiiiinoooooouuuuyy''\"\"";

/// White space, and the invisible marks that editors leave.
#[inline]
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{1a}' | '\u{200b}' | '\u{feff}')
}

/// The text without blanks at its ends.
#[inline]
pub fn trim(text: &str) -> &str {
    let text = text.trim_ascii();
    match text.as_bytes() {
        [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] | [] => text,
        _ => text.trim_matches(is_blank),
    }
}

/// Whether the byte is printable ASCII or a blank.
#[inline]
pub(crate) fn is_printable(byte: u8) -> bool {
    matches!(byte, b' '..=b'~')
}

fn is_dash(c: char) -> bool {
    matches!(c, '\u{2010}'..='\u{2015}' | '\u{2212}')
}

/// The text with the dashes and blanks of word processors turned into those of ASCII.
pub(crate) fn untypeset(text: &str) -> Cow<'_, str> {
    if text.bytes().all(is_printable) {
        return text.into();
    }
    let plain = |c| match c {
        c if is_dash(c) => '-',
        c if is_blank(c) => ' ',
        c => c,
    };
    text.chars().map(plain).collect()
}

/// The text on one line and without control characters. With `ascii`, marks are taken off Latin
/// letters, and other characters are spelt as `<U+4E2D>`.
pub(crate) fn writable(text: &str, ascii: bool) -> Cow<'_, str> {
    if text.bytes().all(is_printable) {
        return text.into();
    }
    let mut out = String::with_capacity(text.len());
    for c in text.chars() {
        if c.is_control() || is_blank(c) || matches!(c, '\u{fffe}' | '\u{ffff}') {
            out.push(' ');
        } else if c.is_ascii() || !ascii {
            out.push(c);
        } else if is_dash(c) {
            out.push('-');
        } else if let Some((_, plain)) = MARKED.chars().zip(PLAIN.chars()).find(|pair| pair.0 == c)
        {
            out.push(plain);
        } else {
            let _ = write!(out, "<U+{:04X}>", u32::from(c));
        }
    }
    out.into()
}

/// Whether two values mean the same: case aside, `_` is a blank, and a run of blanks is one.
pub fn same_text(first: &str, second: &str) -> bool {
    fn words(text: &str) -> impl Iterator<Item = String> {
        text.split([' ', '_']).filter(|word| !word.is_empty()).map(str::to_uppercase)
    }
    first == second || words(first).eq(words(second))
}

/// A column's or a JSON member's name in the form of a keyword: `Mean motion` is `MEAN_MOTION`.
pub(crate) fn as_keyword(name: &str) -> Cow<'_, str> {
    if name.bytes().all(is_keyword_byte) {
        return name.into();
    }
    let words =
        name.split(|c| is_blank(c) || matches!(c, '_' | '-')).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_uppercase().into()
}

/// Whether a keyword may hold this byte.
#[inline]
pub(crate) fn is_keyword_byte(byte: u8) -> bool {
    matches!(byte, b'A'..=b'Z' | b'0'..=b'9' | b'_')
}

/// Whether a CDM's identifier may hold this character, case aside.
pub(crate) fn is_identifier_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '-' | ' ')
}

/// Whether this is `YYYY-NNNP{PP}` or `UNKNOWN`, case aside.
pub(crate) fn is_designator(text: &str) -> bool {
    let complete = match text.as_bytes() {
        [a, b, c, d, b'-', e, f, g, piece @ ..] => {
            [a, b, c, d, e, f, g].into_iter().all(u8::is_ascii_digit)
                && (1..=3).contains(&piece.len())
                && piece.iter().all(u8::is_ascii_alphabetic)
        }
        _ => false,
    };
    complete || text.eq_ignore_ascii_case("UNKNOWN")
}

/// Shows a piece of the input in a diagnostic, cut to a length that fits a line.
#[derive(Clone, Copy, Debug)]
pub struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = &self.0[..self.0.floor_char_boundary(60)];
        write!(out, "`{shown}{}`", if shown.len() < self.0.len() { "..." } else { "" })
    }
}
