//! Cuts XML into lexemes, and checks how its elements nest.

mod elements;
mod markup;
mod namespaces;

use std::borrow::Cow;

use self::elements::Container;
use self::markup::{Markup, Piece, Tag};
pub(super) use self::namespaces::INSTANCE;
use super::kvn::upper_case;
use super::token::{Lexeme, Start};
use super::{Context, Field, Quoted, Token};
use crate::{Span, rules};

/// The navigation messages that an `ndm` container may hold.
const MESSAGES: [&str; 10] = ["oem", "opm", "omm", "cdm", "ocm", "aem", "apm", "acm", "tdm", "rdm"];

#[derive(Debug)]
pub(super) struct Lexer<'a> {
    markup: Markup<'a>,
    open: Vec<Container>,
    /// How many elements hold the current message, if there is one.
    message_depth: Option<usize>,
    roots: usize,
    /// An element around the messages that the standard does not have.
    wrapper: Option<&'a str>,
    has_container: bool,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Lexer<'a> {
        Lexer {
            markup: Markup::new(text),
            open: Vec::new(),
            message_depth: None,
            roots: 0,
            wrapper: None,
            has_container: false,
        }
    }

    /// Whether there was an `ndm` element, which may be empty.
    pub(super) fn has_container(&self) -> bool {
        self.has_container
    }

    pub(super) fn next(&mut self, cx: &mut Context<'a>) -> Option<Lexeme<'a>> {
        loop {
            let lexeme = match self.markup.next(cx)? {
                Piece::Start(tag) if self.message_depth.is_some() => self.start_within(tag, cx),
                Piece::Start(tag) => self.start_outside(tag, cx),
                Piece::End(span) => self.end(span, cx),
                Piece::Text(text, span) => {
                    if self.message_depth.is_some() || self.wrapper.is_none() {
                        let message =
                            format_args!("the text {} stands outside any keyword", Quoted(&text));
                        cx.report(&rules::XML_SYNTAX, span, message);
                    }
                    None
                }
            };
            if lexeme.is_some() {
                return lexeme;
            }
        }
    }

    fn start_outside(&mut self, tag: Tag<'a>, cx: &mut Context<'a>) -> Option<Lexeme<'a>> {
        let span = cx.span(tag.name);
        if self.open.is_empty() {
            self.roots += 1;
            if self.roots > 1 {
                cx.report(&rules::SEVERAL_MESSAGES, span, "a second document starts here");
            } else if !self.markup.is_declared() {
                cx.report(
                    &rules::XML_DECLARATION,
                    span,
                    "no XML declaration comes before the root",
                );
            }
        }
        if MESSAGES.iter().any(|name| tag.name.eq_ignore_ascii_case(name)) {
            return Some(self.start_message(tag, cx));
        }
        let in_container = self.open.last().is_some_and(|parent| parent.name == "ndm");
        if in_container && matches!(tag.name, "COMMENT" | "MESSAGE_ID") {
            let (text, _) = self.markup.content(cx)?;
            let text = if tag.name == "COMMENT" {
                text
            } else {
                format!("NDM_MESSAGE_ID = {text}").into()
            };
            return Some(Lexeme::Comment(text, span));
        }
        if tag.name == "ndm" {
            self.has_container = true;
            self.open.push(Container::new("ndm"));
        } else {
            if in_container {
                let message = format_args!("{} is no navigation message", Quoted(tag.name));
                cx.report(&rules::UNSUPPORTED_MESSAGE, span, message);
            }
            self.wrapper.get_or_insert(tag.name);
            self.open.push(Container::new(""));
        }
        None
    }

    fn start_message(&mut self, tag: Tag<'a>, cx: &mut Context<'a>) -> Lexeme<'a> {
        let span = cx.span(tag.name);
        if let Some(name) =
            self.wrapper.filter(|_| self.open.iter().any(|parent| parent.name.is_empty()))
        {
            let message = format_args!("the message is wrapped in {}", Quoted(name));
            cx.report(&rules::XML_STRUCTURE, span, message);
        }
        let id = format!("CCSDS_{}_VERS", tag.name.to_ascii_uppercase());
        if tag.id.as_deref() != Some(&id) || tag.name.contains(char::is_uppercase) {
            let message =
                format_args!("the root should be `<{} id=\"{id}\"`", tag.name.to_ascii_lowercase());
            cx.report(&rules::XML_STRUCTURE, span, message);
        }
        self.message_depth = Some(self.open.len());
        self.open.push(Container::new(elements::ROOT));
        Lexeme::Start(Start {
            name: tag.name.into(),
            version: tag.version.unwrap_or_default(),
            span,
        })
    }

    fn start_within(&mut self, tag: Tag<'a>, cx: &mut Context<'a>) -> Option<Lexeme<'a>> {
        let name_span = cx.span(tag.name);
        let parent = self.open.last_mut()?;
        if let Some(name) = parent.admit_element(tag.name, cx) {
            self.open.push(Container::new(name));
            return Some(Lexeme::Token(Token::Open(name, name_span)));
        }
        let Some((value, span)) = self.markup.content(cx) else {
            parent.admit_stranger(tag.name, cx);
            self.open.push(Container::new(""));
            return None;
        };
        let keyword = upper_case(tag.name, cx);
        if keyword == "COMMENT" {
            parent.admit_comment(name_span, cx);
            return Some(Lexeme::Comment(value, name_span));
        }
        parent.admit_keyword();
        let keyword = match tag.parameter {
            Some(name) if keyword == "USER_DEFINED" => format!("USER_DEFINED_{name}").into(),
            _ => keyword,
        };
        let value = match value {
            Cow::Borrowed(value) => value.trim_start().into(),
            Cow::Owned(value) => value.trim_start().to_owned().into(),
        };
        let span = span.unwrap_or(name_span);
        let field =
            Field { keyword, value, unit: tag.units, name_span, span, parent: Some(parent.name) };
        Some(Lexeme::Token(Token::Field(field)))
    }

    fn end(&mut self, span: Span, cx: &mut Context<'a>) -> Option<Lexeme<'a>> {
        let closed = self.open.pop()?;
        if self.message_depth? == self.open.len() {
            self.message_depth = None;
            return Some(Lexeme::End);
        }
        closed.check_filled(span, cx);
        Some(Lexeme::Token(Token::Close(closed.name, span)))
    }
}
