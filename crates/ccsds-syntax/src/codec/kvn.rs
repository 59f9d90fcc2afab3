//! Cuts KVN into lexemes.

use std::borrow::Cow;

use nom::bytes::complete::take_till1;
use nom::character::complete::char;
use nom::combinator::opt;
use nom::{IResult, Parser};

use super::token::{Lexeme, Start};
use super::{Context, Field, Quoted, Row, Token};
use crate::limits::MAX_LINE_BYTES;
use crate::text::{is_blank, is_printable, trim, untypeset};
use crate::{Kind, Span, rules};

/// The most characters in a line.
pub(super) const LINE_LENGTH: usize = 254;

/// The same in an OPM of version 1.0.
const FIRST_OPM_LINE_LENGTH: usize = 78;

#[derive(Debug)]
pub(super) struct Lexer<'a> {
    rest: &'a str,
    /// Whether the input is free of forbidden characters, so that no line needs a look.
    clean: bool,
}

/// A line that is not a row.
enum Line<'a> {
    Comment { keyword: &'a str, text: &'a str },
    Assignment { keyword: &'a str, value: &'a str },
    Word(&'a str),
}

/// It works on bytes for speed, and cuts only beside ASCII ones.
#[inline]
fn line(text: &str) -> Option<Line<'_>> {
    const COMMENT: &str = "COMMENT";
    if let Some((keyword, text)) = text.split_at_checked(COMMENT.len())
        && keyword.eq_ignore_ascii_case(COMMENT)
        && !text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
    {
        return Some(Line::Comment { keyword, text });
    }
    let mut head =
        (take_till1(|byte| matches!(byte, b'=' | b' ' | b'\t')), padding, opt(char('=')));
    let parsed: IResult<&[u8], _, ()> = head.parse(text.as_bytes());
    let (rest, (keyword, _, equals)) = parsed.ok()?;
    let (keyword, rest) = (&text[..keyword.len()], &text[text.len() - rest.len()..]);
    match equals {
        Some(_) => Some(Line::Assignment { keyword: trim(keyword), value: trim(rest) }),
        None => rest.is_empty().then_some(Line::Word(keyword)),
    }
}

/// Blanks, eight at a time while they last, since providers pad keywords to a column.
#[inline]
fn padding(mut bytes: &[u8]) -> IResult<&[u8], (), ()> {
    while let Some(rest) = bytes.strip_prefix(&[b' '; 8]) {
        bytes = rest;
    }
    Ok((bytes.trim_ascii_start(), ()))
}

/// The name of the message, if this is a keyword like `CCSDS_OEM_VERS`.
#[inline]
pub(super) fn message_name(keyword: &str) -> Option<&str> {
    keyword.strip_prefix("CCSDS_")?.strip_suffix("_VERS")
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Lexer<'a> {
        // Without an early exit within a chunk, the test is vectorised.
        let is_clean = |chunk: &[u8]| {
            chunk.iter().fold(true, |clean, &byte| {
                clean & (is_printable(byte) | (byte == b'\n') | (byte == b'\r'))
            })
        };
        Lexer { rest: text, clean: text.as_bytes().chunks(4096).all(is_clean) }
    }

    #[inline(always)]
    pub(super) fn next(&mut self, cx: &mut Context<'a>) -> Option<Lexeme<'a>> {
        while !self.rest.is_empty() && !cx.is_abandoned() {
            let end = memchr::memchr(b'\n', self.rest.as_bytes()).unwrap_or(self.rest.len());
            let whole = self.rest[..end].strip_suffix('\r').unwrap_or(&self.rest[..end]);
            self.rest = self.rest.get(end + 1..).unwrap_or_default();
            if whole.len() > FIRST_OPM_LINE_LENGTH {
                check_length(whole, cx);
            }
            if !self.clean {
                check_characters(whole, cx);
            }
            let text = trim(whole);
            let lexeme = match text.as_bytes().first() {
                None => None,
                Some(b'0'..=b'9' | b'+' | b'-' | b'.') => Some(self.row(text, cx)),
                Some(_) if text.starts_with('\u{2212}') => Some(self.row(text, cx)),
                Some(_) => self.statement(text, cx),
            };
            if lexeme.is_some() {
                return lexeme;
            }
        }
        None
    }

    #[inline]
    fn plain(&self, text: &'a str) -> Cow<'a, str> {
        if self.clean { text.into() } else { untypeset(text) }
    }

    #[inline]
    fn row(&self, text: &'a str, cx: &Context<'a>) -> Lexeme<'a> {
        Lexeme::Token(Token::Row(Row::new(self.plain(text), cx.span(text))))
    }

    #[inline(always)]
    fn statement(&self, text: &'a str, cx: &mut Context<'a>) -> Option<Lexeme<'a>> {
        let span = cx.span(text);
        let lexeme = match line(text) {
            Some(Line::Comment { keyword, text }) => {
                upper_case(keyword, cx);
                Some(Lexeme::Comment(comment(text, span, cx).into(), span))
            }
            Some(Line::Assignment { keyword, value }) => {
                Some(self.assignment(keyword, value, span, cx))
            }
            Some(Line::Word(word)) => marker(word, cx).map(Lexeme::Token),
            None => None,
        };
        if lexeme.is_none() {
            report_line(text, span, cx);
        }
        lexeme
    }

    #[inline(always)]
    fn assignment(
        &self,
        keyword: &'a str,
        value: &'a str,
        line: Span,
        cx: &mut Context<'a>,
    ) -> Lexeme<'a> {
        let name_span = cx.span(keyword);
        let span = if value.is_empty() { name_span } else { cx.span(value) };
        let (keyword, value) = (upper_case(keyword, cx), self.plain(value));
        match message_name(&keyword) {
            Some(name) => {
                Lexeme::Start(Start { name: name.to_owned().into(), version: value, span: line })
            }
            None => Lexeme::Token(Token::Field(Field {
                keyword,
                value,
                unit: None,
                name_span,
                span,
                parent: None,
            })),
        }
    }
}

pub(super) fn report_line(text: &str, span: Span, cx: &mut Context<'_>) {
    cx.report(
        &rules::LINE_SYNTAX,
        span,
        format_args!("{} is not of the form `KEYWORD = value`", Quoted(text)),
    );
}

/// The keyword in upper case, with a report if it was not.
#[inline]
pub(super) fn upper_case<'a>(keyword: &'a str, cx: &mut Context<'_>) -> Cow<'a, str> {
    if !keyword.bytes().fold(false, |any, byte| any | byte.is_ascii_lowercase()) {
        return keyword.into();
    }
    cx.report(
        &rules::KEYWORD_CASE,
        cx.span(keyword),
        format_args!("{} is not in upper case", Quoted(keyword)),
    );
    keyword.to_ascii_uppercase().into()
}

/// The text of a comment, from all that follows its keyword.
fn comment<'a>(text: &'a str, span: Span, cx: &mut Context<'_>) -> &'a str {
    let after_blank = text.strip_prefix(is_blank);
    if after_blank.is_none() && !text.is_empty() {
        cx.report(&rules::COMMENT_FORM, span, "no blank follows COMMENT");
    }
    match trim(text).strip_prefix('=').map(trim) {
        Some(assigned) if assigned.starts_with(char::is_alphanumeric) => {
            cx.report(&rules::COMMENT_EQUALS, span, "`=` follows COMMENT");
            assigned
        }
        _ => after_blank.unwrap_or(text),
    }
}

fn marker<'a>(word: &'a str, cx: &mut Context<'a>) -> Option<Token<'a>> {
    let span = cx.span(word);
    let token = match &*word.to_ascii_uppercase() {
        "META_START" => Token::Open("metadata", span),
        "META_STOP" => Token::Close("metadata", span),
        "COVARIANCE_START" => Token::Open("covarianceMatrix", span),
        "COVARIANCE_STOP" => Token::Close("covarianceMatrix", span),
        _ => return None,
    };
    upper_case(word, cx);
    Some(token)
}

#[inline]
fn check_length(line: &str, cx: &mut Context<'_>) {
    let most =
        if cx.kind == Kind::Opm && cx.version == 1 { FIRST_OPM_LINE_LENGTH } else { LINE_LENGTH };
    if line.len() > MAX_LINE_BYTES {
        let message =
            format_args!("the line is longer than the limit of {} KiB", MAX_LINE_BYTES >> 10);
        cx.abandon(&rules::SIZE_LIMIT, cx.span(&line[..0]), message);
    } else if line.len() > most
        && let Some((at, _)) = line.char_indices().nth(most)
    {
        let message =
            format_args!("the line has {} characters, more than {most}", line.chars().count());
        cx.report(&rules::LINE_LENGTH, cx.span(&line[at..]), message);
    }
}

fn check_characters(line: &str, cx: &mut Context<'_>) {
    let first = line.bytes().position(|byte| !is_printable(byte));
    if let Some((at, c)) = first.and_then(|at| Some((at, line[at..].chars().next()?))) {
        let span = cx.span(&line[at..at + c.len_utf8()]);
        let what = if c == '\t' { "a tab" } else { "the character" };
        cx.report(
            &rules::CHARACTER_SET,
            span,
            format_args!("{what} (U+{:04X}) is not printable ASCII", u32::from(c)),
        );
    }
}
