//! Reads an OEM from KVN or XML.

mod data;
mod kvn;
mod xml;

use ccsds_syntax::Span;
use ccsds_syntax::codec::{Field, Parser, Part, Position, Section, Token};
use ccsds_syntax::odm::blocks::{HEADER, METADATA};

pub(crate) use self::data::Data;
use crate::keywords::SPAN;
use crate::{Header, Metadata, Oem, Segment, rules};

pub(crate) fn parse(parser: &mut Parser<'_>) -> Oem {
    let mut header = Section::new(&HEADER, Some(0));
    header.value.version = parser.version();
    let mut token = parser.token();
    while let Some(current) =
        token.take_if(|token| !starts_segment(token) && !matches!(token, Token::Row(_)))
    {
        feed(parser, &current, &mut [&mut header]);
        token = parser.token();
    }
    // In KVN these stand at the end of the header, and in XML outside any block.
    parser.give_comments(&mut header.value.comments, parser.cx.version() == 1);
    let header: Header = header.finish("the header", &mut parser.cx);
    let mut segments = Vec::new();
    while let Some(first) = token {
        let (mut segment, after) = read_metadata(parser, first, segments.len());
        let mut data = Data::default();
        token = if parser.is_kvn() {
            kvn::read(parser, after, &mut data)
        } else {
            xml::read(parser, after, &mut data)
        };
        parser.give_comments(&mut data.comments, parser.cx.version() == 1);
        data.finish(&mut segment, &mut parser.cx);
        segments.push(segment);
    }
    Oem { header, segments }
}

/// Whether this opens a segment's metadata, or would if its marker were not missing.
fn starts_segment(token: &Token<'_>) -> bool {
    match token {
        Token::Open(element, _) => *element == "metadata",
        Token::Field(field) => field.keyword == "OBJECT_NAME",
        _ => false,
    }
}

/// Like [`Parser::feed`], where no marker belongs.
fn feed(parser: &mut Parser<'_>, token: &Token<'_>, parts: &mut [&mut dyn Part]) {
    match token {
        Token::Open(_, span) | Token::Close(_, span) if parser.is_kvn() => misplaced(parser, *span),
        _ => parser.feed(token, parts),
    }
}

fn misplaced(parser: &mut Parser<'_>, marker: Span) {
    parser.cx.report(&rules::SEGMENT_STRUCTURE, marker, "the marker does not belong here");
}

/// The segment without its data, and the token after its metadata.
fn read_metadata<'a>(
    parser: &mut Parser<'a>,
    first: Token<'a>,
    part: usize,
) -> (Segment, Option<Token<'a>>) {
    let mut metadata = Section::<Metadata>::new(&METADATA, Some(part));
    let mut span = Section::new(&SPAN, Some(part));
    parser.restart(Position::default());
    let start = first.span();
    let mut token = match first {
        Token::Open(..) => parser.token(),
        _ => {
            parser.cx.report(
                &rules::SEGMENT_STRUCTURE,
                start,
                "the start of the metadata is not marked",
            );
            Some(first)
        }
    };
    let is_data = |token: &Token<'_>| match token {
        Token::Row(_) => true,
        Token::Field(Field { keyword, .. }) => keyword == "EPOCH",
        Token::Open(element, _) | Token::Close(element, _) => *element == "metadata",
    };
    while let Some(current) = token.take_if(|token| !is_data(token)) {
        feed(parser, &current, &mut [&mut metadata, &mut span]);
        token = parser.token();
    }
    if matches!(token, Some(Token::Close(..))) {
        parser.give_comments(&mut metadata.value.comments, parser.cx.version() == 1);
        token = parser.token();
    } else {
        parser.cx.report(
            &rules::SEGMENT_STRUCTURE,
            start,
            "the end of this metadata is not marked",
        );
    }
    metadata.value.comments.append(&mut span.remarks);
    let metadata = metadata.finish("the metadata", &mut parser.cx);
    (Segment { metadata, ..span.finish("the metadata", &mut parser.cx) }, token)
}
