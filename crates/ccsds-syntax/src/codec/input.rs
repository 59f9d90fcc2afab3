//! Reads a whole input: finds its encoding and its messages, and gives each to the reader of its kind.

use super::json::{self, Object};
use super::token::Start;
use super::{Context, Format, Layout, Parser, Quoted, detect, record, write_one};
use crate::{Csv, Diagnostic, Encoding, Kind, Reading, Severity, Source, Span, rules};

/// Reads one kind of message into an `M`.
#[derive(Debug)]
pub struct Handler<M> {
    kind: Kind,
    tokens: fn(&mut Parser<'_>, &mut Reading<M>),
    layout: fn(Layout<'_>, &mut Context<'_>, &mut Reading<M>),
    json: fn(&str, &mut Context<'_>, &mut Reading<M>),
}

impl<M> Handler<M> {
    /// The handler of `F`.
    pub fn of<F: Format + Into<M>>() -> Handler<M> {
        Handler {
            kind: F::KIND,
            tokens: |parser, reading| keep(F::parse(parser), &mut parser.cx, reading),
            layout: |layout, cx, reading| {
                F::read_layout(layout, cx, &mut |message, cx| keep(message, cx, reading))
            },
            json: read_own_json::<F, M>,
        }
    }
}

#[inline]
fn keep<F: Format + Into<M>, M>(message: F, cx: &mut Context<'_>, reading: &mut Reading<M>) {
    cx.seal();
    message.check(cx);
    if let Some(places) = cx.accept() {
        reading.messages.push(message.into());
        reading.places.push(places);
    }
}

fn read_own_json<F: Format + Into<M>, M>(
    text: &str,
    cx: &mut Context<'_>,
    reading: &mut Reading<M>,
) {
    match serde_json::from_str::<F>(text) {
        Ok(message) => {
            // Serde knows nothing of the keyword tables, but the writer applies them.
            if let Err(error) = write_one(&message, Encoding::Kvn) {
                return cx.report(
                    &rules::JSON_SYNTAX,
                    cx.places.start,
                    format_args!("{}: {}", error.keyword, error.reason),
                );
            }
            keep(message, cx, reading);
        }
        Err(error) => json::report(&error, text, cx),
    }
}

/// Reads an input that should hold only messages of type `F`.
pub fn read_only<F: Format>(bytes: &[u8]) -> Reading<F> {
    Source::decode(bytes).map_or_else(Reading::refused, |source| {
        read(&source, None, &[Handler::of::<F>()], Severity::Warning)
    })
}

/// Reads every message for which there is a handler, and refuses the others.
pub fn read<M>(
    source: &Source<'_>,
    file_name: Option<&str>,
    handlers: &[Handler<M>],
    least_reported: Severity,
) -> Reading<M> {
    let encoding = match detect::encoding(source.text()) {
        Ok(encoding) => encoding,
        Err(reason) => return Reading::refused(reason),
    };
    let (messages, places, diagnostics) = Default::default();
    let reading = Reading { kind: None, encoding: Some(encoding), messages, places, diagnostics };
    let mut input = Input { handlers, reading };
    let mut cx = Context::new(source.text(), encoding);
    cx.least_reported = least_reported;
    if let Some(name) = source.marked_encoding().filter(|_| cx.is_standard()) {
        let what = if name == "UTF-8" { "starts with a byte-order mark" } else { "is in UTF-16" };
        cx.report(&rules::TEXT_ENCODING, Span::default(), format_args!("the input {what}"));
    }
    if let Some(span) = source.garbled() {
        cx.report(&rules::CODE_PAGE, span, crate::source::CODE_PAGE_GUESSED);
    }
    match encoding {
        Encoding::Kvn | Encoding::Xml => cx = input.read_standard(Parser::new(cx)),
        Encoding::Json => json::each_object(&mut cx, |object, cx| input.read_object(object, cx)),
        Encoding::Csv => input.read_table(&mut cx),
        Encoding::Tle => input.read_lines(Kind::Omm, Kind::Tle, file_name, &mut cx),
        Encoding::Itc => input.read_lines(Kind::Oem, Kind::Itc, file_name, &mut cx),
    }
    let mut reading = input.reading;
    if reading.messages.is_empty() && !cx.has_fatal_faults() && reading.kind != Some(Kind::Ndm) {
        let message = format!(
            "this {} holds no orbit or conjunction message",
            encoding.to_string().to_uppercase()
        );
        reading.diagnostics.push(Diagnostic::new(&rules::UNKNOWN_FORMAT, message));
    } else {
        reading.diagnostics = cx.into_diagnostics();
    }
    reading
}

struct Input<'h, M> {
    handlers: &'h [Handler<M>],
    reading: Reading<M>,
}

impl<'h, M> Input<'h, M> {
    /// Notes that a message of this kind has begun, and gives its handler.
    fn handler(&mut self, kind: Kind, cx: &mut Context<'_>) -> Option<&'h Handler<M>> {
        cx.kind = kind;
        self.reading.kind = Some(if self.reading.kind.is_none_or(|known| known == kind) {
            kind
        } else {
            Kind::Ndm
        });
        let handler = self.handlers.iter().find(|handler| handler.kind == kind);
        if handler.is_none() {
            let message = format_args!(
                "this {} is not the kind of message that was asked for",
                kind.acronym()
            );
            cx.report(&rules::UNSUPPORTED_MESSAGE, cx.places.start, message);
        }
        handler
    }

    fn read_standard<'a>(&mut self, mut parser: Parser<'a>) -> Context<'a> {
        let mut is_first = true;
        while let Some(start) = parser.next_message() {
            // Stray lines before the first message refuse it, as they would within it.
            let refused = is_first && parser.cx.has_fatal_faults() && parser.is_kvn();
            parser.cx.begin(start.span);
            if refused {
                parser.cx.refuse();
            }
            if !is_first && parser.is_kvn() {
                parser.cx.report(
                    &rules::SEVERAL_MESSAGES,
                    start.span,
                    "another message starts here",
                );
            }
            match self.open_message(&start, &mut parser.cx) {
                Some(handler) => (handler.tokens)(&mut parser, &mut self.reading),
                None => parser.skip_message(),
            }
            is_first = false;
        }
        if is_first && parser.has_container() {
            self.reading.kind = Some(Kind::Ndm);
        }
        parser.cx
    }

    fn open_message(&mut self, start: &Start<'_>, cx: &mut Context<'_>) -> Option<&'h Handler<M>> {
        let Some(kind) = Kind::of_message(&start.name) else {
            let name = start.name.to_ascii_uppercase();
            let reason = if name == "NDM" { "exists only in XML" } else { "is not supported" };
            cx.report(
                &rules::UNSUPPORTED_MESSAGE,
                start.span,
                format_args!("the message type {} {reason}", Quoted(&name)),
            );
            return None;
        };
        let handler = self.handler(kind, cx)?;
        cx.version = version(kind, start, cx);
        Some(handler)
    }

    fn read_object(&mut self, object: Object<'_>, cx: &mut Context<'_>) {
        match object {
            Object::Own(kind, text) => {
                if let Some(handler) = self.handler(kind, cx) {
                    (handler.json)(text, cx, &mut self.reading);
                }
            }
            Object::Flat(record) => match record::kind_of(|key| record.get(key).is_some()) {
                Some(kind) => self.read_layout(kind, Layout::Record(&record), cx),
                None => {
                    let text =
                        cx.text().get(record.span.start..record.span.end).unwrap_or_default();
                    let words: Vec<_> = text.split_whitespace().take(30).collect();
                    let message = format_args!(
                        "{} is no orbit or conjunction message",
                        Quoted(&words.join(" "))
                    );
                    cx.report(&rules::UNKNOWN_FORMAT, record.span, message);
                }
            },
        }
    }

    fn read_table(&mut self, cx: &mut Context<'_>) {
        match Csv::new(cx.text(), &record::TELLING_KEYS) {
            Ok(table) => {
                if let Some(kind) = record::kind_of(|key| table.column(key).is_some()) {
                    self.read_layout(kind, Layout::Table(&table), cx);
                }
            }
            Err(fault) => {
                let line = cx.text().lines().nth(fault.line - 1).unwrap_or_default();
                cx.adopt(cx.span(line), fault);
            }
        }
    }

    fn read_lines(
        &mut self,
        read_as: Kind,
        kind: Kind,
        file_name: Option<&str>,
        cx: &mut Context<'_>,
    ) {
        self.read_layout(read_as, Layout::Lines { file_name }, cx);
        self.reading.kind = Some(kind);
    }

    fn read_layout(&mut self, kind: Kind, layout: Layout<'_>, cx: &mut Context<'_>) {
        if let Some(handler) = self.handler(kind, cx) {
            (handler.layout)(layout, cx, &mut self.reading);
        }
    }
}

/// The major version. After an unknown one the message is checked as the latest.
fn version(kind: Kind, start: &Start<'_>, cx: &mut Context<'_>) -> u8 {
    let (major, minor) = start.version.split_once('.').unwrap_or((&start.version, ""));
    let (written, is_round) = (Quoted(&start.version), minor.bytes().all(|digit| digit == b'0'));
    match (kind, major.parse()) {
        (Kind::Cdm, Ok(2)) if minor.bytes().all(|digit| digit.is_ascii_digit()) => {
            cx.report(
                &rules::DRAFT_VERSION,
                start.span,
                format_args!("CDM version {written} is a draft"),
            );
            2
        }
        (Kind::Cdm, Ok(major @ 1))
        | (Kind::Omm, Ok(major @ 2..=3))
        | (Kind::Oem | Kind::Opm, Ok(major @ 1..=3))
            if is_round =>
        {
            if start.version.len() != 3 {
                cx.report(
                    &rules::VERSION_FORM,
                    start.span,
                    format_args!("the version {written} should be {major}.0"),
                );
            }
            major
        }
        _ => {
            cx.report(
                &rules::UNKNOWN_VERSION,
                start.span,
                format_args!("there is no {} version {written}", kind.acronym()),
            );
            if kind == Kind::Cdm { 1 } else { 3 }
        }
    }
}
