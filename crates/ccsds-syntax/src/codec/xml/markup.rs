//! Tags and text, from quick-xml's events. No entity is expanded and nothing is fetched.

use std::borrow::Cow;

use quick_xml::errors::Error;
use quick_xml::escape::{resolve_xml_entity, unescape};
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::namespaces::Namespaces;
use crate::codec::{Context, Quoted};
use crate::limits::{MAX_LINE_BYTES, MAX_XML_DEPTH};
use crate::{Span, rules};

/// A start tag, with the attributes that navigation messages use.
#[derive(Debug, Default)]
pub(super) struct Tag<'a> {
    /// The local name.
    pub(super) name: &'a str,
    pub(super) units: Option<Cow<'a, str>>,
    pub(super) parameter: Option<Cow<'a, str>>,
    pub(super) id: Option<Cow<'a, str>>,
    pub(super) version: Option<Cow<'a, str>>,
}

#[derive(Debug)]
pub(super) enum Piece<'a> {
    Start(Tag<'a>),
    End(Span),
    Text(Cow<'a, str>, Span),
}

#[derive(Debug)]
pub(super) struct Markup<'a> {
    reader: quick_xml::Reader<&'a [u8]>,
    namespaces: Namespaces<'a>,
    /// The names of the open elements.
    open: Vec<&'a str>,
    held: Option<Piece<'a>>,
    declared: bool,
}

impl<'a> Markup<'a> {
    pub(super) fn new(text: &'a str) -> Markup<'a> {
        let mut reader = quick_xml::Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Markup {
            reader,
            namespaces: Namespaces::default(),
            open: Vec::new(),
            held: None,
            declared: false,
        }
    }

    pub(super) fn is_declared(&self) -> bool {
        self.declared
    }

    /// The next tag, or text that is not blank.
    pub(super) fn next(&mut self, cx: &mut Context<'a>) -> Option<Piece<'a>> {
        loop {
            match self.held.take().or_else(|| self.piece(cx))? {
                Piece::Text(text, _) if crate::text::trim(&text).is_empty() => {}
                piece => return Some(piece),
            }
        }
    }

    /// Takes the text and the end of the element just started, unless it holds other elements.
    /// The text keeps blanks at its start, and the place leaves them out.
    pub(super) fn content(&mut self, cx: &mut Context<'a>) -> Option<(Cow<'a, str>, Option<Span>)> {
        let (mut content, mut place) = (Cow::Borrowed(""), None);
        loop {
            match self.piece(cx)? {
                Piece::Text(text, span) => {
                    let whole =
                        Span { start: place.map_or(span.start, |first: Span| first.start), ..span };
                    if whole.end - whole.start > MAX_LINE_BYTES {
                        return too_long(span, cx);
                    }
                    place = Some(whole);
                    content += text;
                }
                Piece::End(_) => break,
                start @ Piece::Start(_) => {
                    if let Some(span) = place.filter(|_| !content.trim().is_empty()) {
                        cx.report(&rules::XML_SYNTAX, span, "a value holds an element");
                    }
                    self.held = Some(start);
                    return None;
                }
            }
        }
        match &mut content {
            Cow::Borrowed(text) => *text = text.trim_end(),
            Cow::Owned(text) => text.truncate(text.trim_end().len()),
        }
        let place = place
            .and_then(|span| cx.text().get(span.start..span.end))
            .map(|text| cx.span(text.trim()));
        Some((content, place))
    }

    fn piece(&mut self, cx: &mut Context<'a>) -> Option<Piece<'a>> {
        while !cx.is_abandoned() {
            let start = self.reader.buffer_position() as usize;
            let event = self.reader.read_event();
            let span = Span { start, end: self.reader.buffer_position() as usize };
            match event {
                Ok(Event::Start(tag)) => return self.start(&tag, span, cx).map(Piece::Start),
                Ok(Event::End(_)) => {
                    self.open.pop();
                    return Some(Piece::End(span));
                }
                Ok(Event::Text(text)) => return Some(Piece::Text(text.into_inner(), span)),
                Ok(Event::CData(text)) => return Some(Piece::Text(text.into_inner(), span)),
                Ok(Event::GeneralRef(name)) => {
                    return Some(Piece::Text(reference(&name, span, cx), span));
                }
                Ok(Event::Decl(_)) => self.declared = true,
                Ok(Event::DocType(_)) => {
                    cx.abandon(&rules::XML_SYNTAX, span, "a document type is not allowed")
                }
                Ok(Event::Eof) => {
                    let message =
                        format_args!("the input ends within {}", Quoted(self.open.last()?));
                    cx.abandon(&rules::TRUNCATED, last_character(cx), message);
                }
                Ok(_) => {}
                Err(Error::Syntax(_)) if !cx.text().trim_end().ends_with('>') => {
                    cx.abandon(
                        &rules::TRUNCATED,
                        last_character(cx),
                        "the input ends within a tag",
                    );
                }
                Err(error) => {
                    let start = self.reader.error_position() as usize;
                    let reason = error.to_string();
                    cx.abandon(
                        &rules::XML_SYNTAX,
                        Span { start, ..span },
                        &reason[..reason.floor_char_boundary(200)],
                    );
                }
            }
        }
        None
    }

    fn start(
        &mut self,
        event: &BytesStart<'_>,
        span: Span,
        cx: &mut Context<'a>,
    ) -> Option<Tag<'a>> {
        if event.len() > MAX_LINE_BYTES {
            return too_long(span, cx);
        } else if self.open.len() == MAX_XML_DEPTH {
            let message = format_args!("elements nest deeper than the limit of {MAX_XML_DEPTH}");
            cx.abandon(&rules::SIZE_LIMIT, span, message);
            return None;
        }
        // The same bytes as the event's, but for as long as the input lives.
        let inside = Span::of(event, cx.text());
        let inside = cx.text().get(inside.start..inside.end)?;
        let name = &inside[..event.name().into_inner().len()];
        let mut tag = Tag { name, ..Tag::default() };
        if name.len() < inside.len() {
            self.read_attributes(inside, &mut tag, cx);
        }
        if let Some(colon) = name.bytes().position(|byte| byte == b':') {
            self.namespaces.check_element(&name[..colon], cx);
            tag.name = &name[colon + 1..];
        }
        self.open.push(name);
        Some(tag)
    }

    fn read_attributes(&mut self, inside: &'a str, tag: &mut Tag<'a>, cx: &mut Context<'a>) {
        let mut prefixed = Vec::new();
        for attribute in Attributes::new(inside, tag.name.len()).with_checks(false) {
            let read = attribute.ok().and_then(|attribute| match attribute.value {
                Cow::Borrowed(value) => {
                    Some((attribute.key.into_inner(), unescape(value.trim()).ok()?))
                }
                Cow::Owned(_) => None,
            });
            let Some((key, value)) = read else {
                return cx.abandon(
                    &rules::XML_SYNTAX,
                    cx.span(inside),
                    "an attribute is malformed",
                );
            };
            let is_repeat = match key {
                "units" => tag.units.replace(value).is_some(),
                "parameter" => tag.parameter.replace(value).is_some(),
                "id" => tag.id.replace(value).is_some(),
                "version" => tag.version.replace(value).is_some(),
                _ => {
                    prefixed.extend(self.other_attribute(key, value, cx));
                    false
                }
            };
            if is_repeat {
                cx.report(
                    &rules::XML_SYNTAX,
                    cx.span(key),
                    format_args!("the attribute `{key}` is repeated"),
                );
            }
        }
        for prefix in prefixed {
            self.namespaces.check_attribute(prefix, cx);
        }
    }

    /// Gives its prefix, if that is yet to be checked.
    fn other_attribute(
        &mut self,
        key: &'a str,
        value: Cow<'a, str>,
        cx: &mut Context<'a>,
    ) -> Option<&'a str> {
        match key.split_once(':').unwrap_or(("", key)) {
            ("", "xmlns") => Namespaces::check_default(&value, cx.span(key), cx),
            ("xmlns", prefix) => self.namespaces.declare(prefix, value),
            // The empty value is what gets reported.
            (_, "nil") => {}
            // Passing over a unit would change the meaning.
            ("", _) if key.to_ascii_lowercase().starts_with("unit") => {
                cx.report(
                    &rules::WRONG_UNIT,
                    cx.span(key),
                    format_args!("{} should be `units`", Quoted(key)),
                );
            }
            ("", _) => {
                let message = format_args!("the schema has no attribute {}", Quoted(key));
                cx.report(&rules::XML_STRUCTURE, cx.span(key), message);
            }
            (prefix, _) => return Some(prefix),
        }
        None
    }
}

fn reference<'a>(name: &BytesRef<'_>, span: Span, cx: &mut Context<'_>) -> Cow<'a, str> {
    if let Ok(Some(c)) = name.resolve_char_ref() {
        return c.to_string().into();
    }
    let text = resolve_xml_entity(name);
    if text.is_none() {
        cx.report(
            &rules::XML_SYNTAX,
            span,
            format_args!("the entity {} is not predefined", Quoted(name)),
        );
    }
    text.unwrap_or_default().into()
}

fn too_long<T>(span: Span, cx: &mut Context<'_>) -> Option<T> {
    let message =
        format_args!("a tag or value is longer than the limit of {} KiB", MAX_LINE_BYTES >> 10);
    cx.abandon(&rules::SIZE_LIMIT, Span { end: span.start, ..span }, message);
    None
}

fn last_character(cx: &Context<'_>) -> Span {
    let end = cx.text().trim_end().len();
    Span { start: end.saturating_sub(1), end }
}
