//! Bytes of any ordinary origin, turned into text.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::Read;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::limits::{MAX_BYTES, MAX_EXPANSION, SMALL_BYTES};
use crate::{Diagnostic, Rule, Span, rules};

pub(crate) const CODE_PAGE_GUESSED: &str =
    "this text is neither UTF-8 nor Latin-1, and is garbled: save the file as UTF-8";

/// The decoded text of an input. Its lines end in LF or CR LF.
#[derive(Clone, Debug)]
pub struct Source<'a> {
    text: Cow<'a, str>,
    marked_encoding: Option<&'static str>,
    is_guessed: bool,
}

impl<'a> Source<'a> {
    /// Decodes UTF-8, UTF-16 or Latin-1, with or without a byte-order mark, gzipped or not, with
    /// any line ends. Clean UTF-8 is not copied.
    ///
    /// ```
    /// let source = ccsds_syntax::Source::decode(b"caf\xe9\rbar")?;
    /// assert_eq!(source.text(), "café\nbar");
    /// # Ok::<(), ccsds_syntax::Diagnostic>(())
    /// ```
    pub fn decode(bytes: &'a [u8]) -> Result<Source<'a>, Diagnostic> {
        if bytes.len() > MAX_BYTES {
            return Err(too_large(MAX_BYTES));
        }
        let bytes = match bytes {
            [0x1f, 0x8b, ..] => Cow::Owned(gunzip(bytes)?),
            _ => Cow::Borrowed(bytes),
        };
        if let Some(what) = binary_format(&bytes) {
            let message = format_args!("this is {what}, not text");
            return Err(Diagnostic::new(&rules::NOT_TEXT, message));
        }
        let (text, marked_encoding, is_guessed) = characters(bytes);
        let source = Source { text: with_line_feeds(text), marked_encoding, is_guessed };
        match memchr::memchr(0, source.text.as_bytes()) {
            Some(start) => {
                let span = Span { start, end: start + 1 };
                Err(source.diagnose(&rules::NOT_TEXT, span, "a zero byte: this is not text"))
            }
            None => Ok(source),
        }
    }

    /// The text.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// A line, counted from 1, without its end.
    pub fn line(&self, number: usize) -> Option<&str> {
        self.text.lines().nth(number.checked_sub(1)?)
    }

    /// The report of a breach of `rule` at `span`.
    pub fn diagnose(&self, rule: &Rule, span: Span, message: impl Display) -> Diagnostic {
        Locator::new(&self.text).place(Diagnostic::new(rule, message), span)
    }

    /// A warning if the bytes seem to be in another code page than Latin-1, as which they were read.
    pub fn warning(&self) -> Option<Diagnostic> {
        self.garbled().map(|span| self.diagnose(&rules::CODE_PAGE, span, CODE_PAGE_GUESSED))
    }

    /// The first run of three characters beyond ASCII, which Western words hardly ever have.
    pub(crate) fn garbled(&self) -> Option<Span> {
        let mut runs = self.is_guessed.then(|| self.text.split(|c: char| c.is_ascii()))?;
        runs.find(|run| run.chars().nth(2).is_some()).map(|run| Span::of(run, &self.text))
    }

    /// The encoding, if the bytes had a byte-order mark or were UTF-16.
    pub(crate) fn marked_encoding(&self) -> Option<&'static str> {
        self.marked_encoding
    }
}

/// Finds the lines and columns of rising offsets in one pass over a text.
pub(crate) struct Locator<'a> {
    text: &'a str,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a str) -> Locator<'a> {
        Locator { text, offset: 0, line: 1, column: 1 }
    }

    pub(crate) fn place(&mut self, diagnostic: Diagnostic, span: Span) -> Diagnostic {
        let start = self.text.floor_char_boundary(span.start).max(self.offset);
        let mut passed = &self.text[self.offset..start];
        if let Some(last) = passed.rfind('\n') {
            self.line += memchr::memchr_iter(b'\n', passed.as_bytes()).count();
            self.column = 1;
            passed = &passed[last + 1..];
        }
        self.column += passed.chars().count();
        self.offset = start;
        let marked = self.text.get(start..span.end).and_then(|text| text.lines().next());
        let length = marked.map_or(0, |text| text.chars().count());
        Diagnostic { line: self.line, column: self.column, length, ..diagnostic }
    }
}

fn too_large(limit: usize) -> Diagnostic {
    let message = format_args!("the input is larger than the limit of {} MiB", limit >> 20);
    Diagnostic::new(&rules::SIZE_LIMIT, message)
}

fn gunzip(packed: &[u8]) -> Result<Vec<u8>, Diagnostic> {
    let limit = packed.len().saturating_mul(MAX_EXPANSION).clamp(SMALL_BYTES, MAX_BYTES);
    let mut bytes = Vec::new();
    MultiGzDecoder::new(packed).take(limit as u64 + 1).read_to_end(&mut bytes).map_err(
        |error| {
            let message = format_args!("the gzip stream is damaged or cut short: {error}");
            Diagnostic::new(&rules::NOT_TEXT, message)
        },
    )?;
    if bytes.len() > limit {
        let message =
            format_args!("the gzip stream unpacks to more than the limit of {} MiB", limit >> 20);
        return Err(Diagnostic::new(&rules::SIZE_LIMIT, message));
    }
    Ok(bytes)
}

fn binary_format(bytes: &[u8]) -> Option<&'static str> {
    Some(match bytes {
        [b'P', b'K', 3, 4, ..] => "a zip archive or a spreadsheet",
        [0x1f, 0x8b, ..] => "gzip inside gzip",
        [0x28, 0xb5, 0x2f, 0xfd, ..] => "a zstd archive",
        [0xfd, b'7', b'z', b'X', b'Z', ..] => "an xz archive",
        [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "a bzip2 archive",
        [b'%', b'P', b'D', b'F', ..] => "a PDF document",
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => "UTF-32",
        _ => return None,
    })
}

/// The text, the encoding that the bytes are marked as, and whether it had to be guessed.
fn characters(bytes: Cow<'_, [u8]>) -> (Cow<'_, str>, Option<&'static str>, bool) {
    let marked = Encoding::for_bom(&bytes).or(match *bytes {
        [1..=127, 0, _, 0, ..] => Some((UTF_16LE, 0)),
        [0, 1..=127, 0, _, ..] => Some((UTF_16BE, 0)),
        _ => None,
    });
    if let Some((encoding, mark)) = marked {
        let text = encoding.decode_without_bom_handling(&bytes[mark..]).0.into_owned();
        return (text.into(), Some(encoding.name()), false);
    }
    let text = match bytes {
        Cow::Borrowed(bytes) => UTF_8
            .decode_without_bom_handling_and_without_replacement(bytes)
            .ok_or_else(|| western(bytes)),
        Cow::Owned(bytes) => {
            String::from_utf8(bytes).map(Cow::Owned).map_err(|error| western(error.as_bytes()))
        }
    };
    let is_guessed = text.is_err();
    (text.unwrap_or_else(Cow::Owned), None, is_guessed)
}

/// What is UTF-8 stays so, since one stray byte should not spoil the rest.
fn western(bytes: &[u8]) -> String {
    let parts = bytes.utf8_chunks().flat_map(|chunk| {
        [chunk.valid().into(), WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]
    });
    parts.collect()
}

fn with_line_feeds(text: Cow<'_, str>) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).all(|at| bytes.get(at + 1) == Some(&b'\n')) {
        return text;
    }
    let mut mended = String::with_capacity(text.len());
    let mut rest = &*text;
    while let Some(at) = memchr::memchr2(b'\r', b'\n', rest.as_bytes()) {
        mended.push_str(&rest[..at]);
        mended.push('\n');
        let pair = matches!(rest.as_bytes()[at..], [b'\r', b'\n', ..] | [b'\n', b'\r', ..]);
        rest = &rest[at + 1 + usize::from(pair)..];
    }
    Cow::Owned(mended + rest)
}
