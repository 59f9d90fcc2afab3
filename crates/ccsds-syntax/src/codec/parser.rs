//! Leads the tokens of a message into its blocks, checking their order and placing comments.

use super::token::{Lexeme, Start};
use super::writer::comments;
use super::{Context, Field, Part, Position, Quoted, Token, kvn, xml};
use crate::{Encoding, Span, rules};

#[derive(Debug)]
enum Lexer<'a> {
    Kvn(kvn::Lexer<'a>),
    Xml(Box<xml::Lexer<'a>>),
}

/// The tokens of KVN or XML, one message at a time.
#[derive(Debug)]
pub struct Parser<'a> {
    /// The state of the reading.
    pub cx: Context<'a>,
    lexer: Lexer<'a>,
    /// The start of the next message, once it has been met.
    upcoming: Option<Start<'a>>,
    ended: bool,
    /// The comments since the last keyword, and the place of the first.
    comments: Vec<String>,
    comment_span: Span,
    last: Position,
}

impl<'a> Parser<'a> {
    pub(super) fn new(cx: Context<'a>) -> Parser<'a> {
        let lexer = match cx.encoding {
            Encoding::Xml => Lexer::Xml(Box::new(xml::Lexer::new(cx.text()))),
            _ => Lexer::Kvn(kvn::Lexer::new(cx.text())),
        };
        let (comments, comment_span, last) = Default::default();
        Parser { cx, lexer, upcoming: None, ended: false, comments, comment_span, last }
    }

    /// Goes on to the next message. Call [`Parser::token`] first until it gives nothing.
    pub(super) fn next_message(&mut self) -> Option<Start<'a>> {
        while self.upcoming.is_none() {
            self.ended = false;
            match self.token() {
                Some(token) => self.cx.report(
                    &rules::LINE_SYNTAX,
                    token.span(),
                    "this stands before the version line",
                ),
                None if self.upcoming.is_none() => return None,
                None => {}
            }
        }
        if !self.comments.is_empty() && self.is_kvn() {
            self.cx.report(
                &rules::COMMENT_PLACE,
                self.comment_span,
                "a comment stands before the version line",
            );
        }
        (self.ended, self.last) = (false, Position::default());
        self.upcoming.take()
    }

    /// Passes over the rest of the message in silence.
    pub(super) fn skip_message(&mut self) {
        let silent = Context::new(self.cx.text(), self.cx.encoding);
        let mut own = std::mem::replace(&mut self.cx, silent);
        while self.token().is_some() {}
        self.comments.clear();
        if self.cx.is_abandoned() {
            own.abandon(
                &rules::UNKNOWN_FORMAT,
                own.places.start,
                "nothing can be read past this message",
            );
        }
        self.cx = own;
    }

    pub(super) fn has_container(&self) -> bool {
        matches!(&self.lexer, Lexer::Xml(lexer) if lexer.has_container())
    }

    /// Whether the encoding is KVN.
    #[inline]
    pub fn is_kvn(&self) -> bool {
        self.cx.encoding == Encoding::Kvn
    }

    /// The version of the message, as `x.0`.
    pub fn version(&self) -> String {
        format!("{}.0", self.cx.version)
    }

    /// The next token of this message.
    // A token is large: copying it out of each call on the way took a third of a CDM's time.
    #[inline(always)]
    pub fn token(&mut self) -> Option<Token<'a>> {
        while !self.ended {
            let lexeme = match &mut self.lexer {
                Lexer::Kvn(lexer) => lexer.next(&mut self.cx),
                Lexer::Xml(lexer) => lexer.next(&mut self.cx),
            };
            match lexeme {
                Some(Lexeme::Token(token)) => return Some(token),
                Some(Lexeme::Comment(text, span)) => self.hold_comment(&text, span),
                Some(Lexeme::Start(start)) => (self.upcoming, self.ended) = (Some(start), true),
                Some(Lexeme::End) | None => self.ended = true,
            }
        }
        None
    }

    fn hold_comment(&mut self, text: &str, span: Span) {
        if self.comments.is_empty() {
            self.comment_span = span;
        }
        if text.contains('\n') {
            self.comments.extend(text.trim().lines().map(|line| line.trim().to_owned()));
        } else if !(self.is_kvn()
            && self.comments.last_mut().is_some_and(|last| comments::rejoin(last, text)))
        {
            self.comments.push(text.to_owned());
        }
    }

    /// Moves the comments since the last keyword to a block. In KVN they are reported unless they
    /// are `in_place`. The XML lexer has judged its own.
    #[inline]
    pub fn give_comments(&mut self, block: &mut Vec<String>, in_place: bool) {
        if self.comments.is_empty() {
            return;
        }
        if !in_place && self.is_kvn() && !self.cx.is_draft() {
            self.cx.report(
                &rules::COMMENT_PLACE,
                self.comment_span,
                "the comment does not open a block",
            );
        }
        block.append(&mut self.comments);
    }

    /// Gives the comments that nothing follows to the last block that was read.
    pub fn give_last_comments(&mut self, parts: &mut [&mut dyn Part]) {
        let read = parts.iter().rposition(|part| part.is_started()).unwrap_or(0);
        self.comment_on(&mut parts[..=read], self.cx.is_first_odm());
    }

    /// Gives the comments to the last of these parts that takes any.
    fn comment_on(&mut self, parts: &mut [&mut dyn Part], in_place: bool) {
        if let Some(block) = parts.iter_mut().rev().find_map(|part| part.comments()) {
            self.give_comments(block, in_place);
        }
    }

    /// Says where the order of keywords starts again, for a block that repeats.
    pub fn restart(&mut self, at: Position) {
        self.last = at;
    }

    /// Leads any token to `parts`, which are in the standard's order.
    pub fn feed(&mut self, token: &Token<'_>, parts: &mut [&mut dyn Part]) {
        match token {
            Token::Field(field) => {
                if !self.fill(field, parts) {
                    self.unknown(field);
                }
            }
            Token::Row(row) => kvn::report_line(row.text(), row.span(), &mut self.cx),
            Token::Open(_, span) | Token::Close(_, span) if self.is_kvn() => {
                self.cx.report(&rules::STRAY_MARKER, *span, "only an OEM has markers");
            }
            Token::Close(element, _) if !self.comments.is_empty() => {
                if let Some(at) = parts.iter().position(|part| part.element() == *element) {
                    self.comment_on(&mut parts[..=at], true);
                }
            }
            Token::Open(..) | Token::Close(..) => {}
        }
    }

    /// Gives a value to the part that has its keyword, and tells whether one has.
    pub fn fill(&mut self, field: &Field<'_>, parts: &mut [&mut dyn Part]) -> bool {
        let Some(at) = self.last.seek(&field.keyword, parts) else {
            return false;
        };
        if !self.comments.is_empty() {
            let part = &mut parts[at.part];
            let opens = !part.is_started() && part.comments().is_some();
            let anywhere =
                self.cx.is_first_odm() && matches!(part.element(), "header" | "metadata");
            self.comment_on(&mut parts[..=at.part], opens || anywhere);
        }
        if !self.cx.is_draft() {
            self.check_place(field, at, parts);
        }
        self.last = at;
        parts[at.part].assign(at.index, field.entry(), &mut self.cx);
        true
    }

    fn check_place(&mut self, field: &Field<'_>, at: Position, parts: &[&mut dyn Part]) {
        let keyword = Quoted(&field.keyword);
        if at < self.last {
            let before = parts.get(self.last.part).and_then(|part| part.spec(self.last.index));
            let before = before.map_or("the keyword above", |spec| spec.name);
            self.cx.report(
                &rules::KEYWORD_ORDER,
                field.name_span,
                format_args!("{keyword} belongs before {before}"),
            );
        }
        if let Some(parent) = field.parent {
            let part = &parts[at.part];
            let element =
                part.spec(at.index).and_then(|spec| spec.nested).unwrap_or(part.element());
            if parent != element {
                self.cx.report(
                    &rules::XML_STRUCTURE,
                    field.name_span,
                    format_args!("{keyword} belongs in `{element}`"),
                );
            }
        }
    }

    /// Reports a keyword that the message does not have at this place.
    pub fn unknown(&mut self, field: &Field<'_>) {
        let kind = self.cx.kind.acronym();
        let message = format_args!(
            "{} is not a keyword of the {kind}, or not of this part of it",
            Quoted(&field.keyword)
        );
        self.cx.report(&rules::UNKNOWN_KEYWORD, field.name_span, message);
    }
}
