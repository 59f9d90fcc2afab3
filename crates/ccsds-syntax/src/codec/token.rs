//! What KVN and XML are both cut into.

use std::borrow::Cow;

use super::Row;
use crate::Span;

/// A piece of a message. Comments are not among them: the [`Parser`](super::Parser) holds each
/// until the block that it opens is known.
#[derive(Debug)]
pub enum Token<'a> {
    /// A keyword and its value.
    Field(Field<'a>),
    /// A line of numbers in KVN.
    Row(Row<'a>),
    /// The start of an element. `META_START` opens `metadata`, and `COVARIANCE_START`
    /// opens `covarianceMatrix`.
    Open(&'static str, Span),
    /// The end of an element, or a marker that ends a block.
    Close(&'static str, Span),
}

impl Token<'_> {
    /// Where it starts.
    pub fn span(&self) -> Span {
        match self {
            Token::Field(field) => field.name_span,
            Token::Row(row) => row.span(),
            Token::Open(_, span) | Token::Close(_, span) => *span,
        }
    }
}

/// A keyword and its value.
#[derive(Debug)]
pub struct Field<'a> {
    /// The keyword in upper case.
    pub keyword: Cow<'a, str>,
    /// The value without outer blanks. In KVN it includes any unit.
    pub value: Cow<'a, str>,
    /// The unit, where it stands apart from the value.
    pub unit: Option<Cow<'a, str>>,
    /// The place of the keyword.
    pub name_span: Span,
    /// The place of the value.
    pub span: Span,
    /// The XML element that holds it.
    pub(super) parent: Option<&'static str>,
}

impl Field<'_> {
    /// The same, borrowed.
    #[inline]
    pub fn entry(&self) -> Entry<'_> {
        Entry {
            keyword: &self.keyword,
            value: &self.value,
            unit: self.unit.as_deref(),
            span: self.span,
        }
    }
}

/// A value on its way into a block.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    /// The keyword in upper case.
    pub keyword: &'a str,
    /// The value as written.
    pub value: &'a str,
    /// The unit, where it stands apart from the value.
    pub unit: Option<&'a str>,
    /// The place of the value.
    pub span: Span,
}

/// The version line or root element of a message.
#[derive(Debug)]
pub(super) struct Start<'a> {
    /// Such as `OEM`, in any case.
    pub(super) name: Cow<'a, str>,
    pub(super) version: Cow<'a, str>,
    pub(super) span: Span,
}

/// What a lexer yields.
#[derive(Debug)]
pub(super) enum Lexeme<'a> {
    Start(Start<'a>),
    Comment(Cow<'a, str>, Span),
    Token(Token<'a>),
    /// The end of a message in XML.
    End,
}
