//! Reads a CDM from KVN or XML.

use ccsds_syntax::codec::{Context, Entry, Field, Parser, Part, Position, Quoted, Section, Token};
use ccsds_syntax::rules::{KEYWORD_ORDER, LATER_VERSION, UNLISTED_VALUE};

use crate::keywords::{self, OBJECTS, Opening, is_draft_keyword};
use crate::{
    AdditionalParameters, Annotation, Cdm, Covariance, Header, Object, ObjectMetadata,
    OdParameters, RelativeData, StateVector, rules,
};

/// Where an object's first block is among the parts.
const OPENING_PART: usize = 2;

/// The blocks of a CDM while it is being read.
pub(crate) struct Draft {
    pub(crate) header: Section<Header>,
    pub(crate) relative: Section<RelativeData>,
    pub(crate) objects: [ObjectDraft; 2],
    extras: Vec<Annotation>,
}

pub(crate) struct ObjectDraft {
    pub(crate) opening: Section<Opening>,
    metadata: Section<ObjectMetadata>,
    od: Section<OdParameters>,
    additional: Section<AdditionalParameters>,
    state: Section<StateVector>,
    covariance: Section<Covariance>,
    extras: Vec<Annotation>,
}

impl Draft {
    pub(crate) fn new() -> Draft {
        Draft {
            header: Section::new(&keywords::HEADER, Some(0)),
            relative: Section::new(&keywords::RELATIVE, Some(0)),
            objects: [0, 1].map(ObjectDraft::new),
            extras: Vec::new(),
        }
    }

    /// The blocks of the message and of one object.
    pub(crate) fn parts(&mut self, object: usize) -> [&mut dyn Part; 8] {
        let object = &mut self.objects[object];
        [
            &mut self.header,
            &mut self.relative,
            &mut object.opening,
            &mut object.metadata,
            &mut object.od,
            &mut object.additional,
            &mut object.state,
            &mut object.covariance,
        ]
    }

    /// Keeps an item that version 1.0 has no keyword for.
    pub(crate) fn keep_extra(&mut self, object: Option<usize>, entry: Entry<'_>) {
        let extra = match entry.unit {
            Some(unit) => Annotation::new(entry.keyword, entry.value).with_unit(unit),
            None => Annotation::from_parts(entry.keyword, entry.value),
        };
        match object.filter(|_| !entry.keyword.starts_with("USER_DEFINED_")) {
            _ if extra.value.is_empty() => {}
            Some(object) => self.objects[object].extras.push(extra),
            None => self.extras.push(extra),
        }
    }

    pub(crate) fn finish(self, cx: &mut Context<'_>) -> Cdm {
        let [first, second] = self.objects;
        Cdm {
            header: self.header.finish("the header", cx),
            relative: self.relative.finish("the relative data", cx),
            objects: [first.finish(OBJECTS[0], cx), second.finish(OBJECTS[1], cx)],
            extras: self.extras,
        }
    }
}

impl ObjectDraft {
    fn new(object: usize) -> ObjectDraft {
        let part = Some(object);
        ObjectDraft {
            opening: Section::new(&keywords::OPENING, part),
            metadata: Section::new(&keywords::METADATA, part),
            od: Section::new(&keywords::OD, part),
            additional: Section::new(&keywords::ADDITIONAL, part),
            state: Section::new(&keywords::STATE, part),
            covariance: Section::new(&keywords::COVARIANCE, part),
            extras: Vec::new(),
        }
    }

    fn finish(mut self, name: &str, cx: &mut Context<'_>) -> Object {
        if !self.opening.is_started() && (cx.is_standard() || !self.metadata.is_started()) {
            let place = self.metadata.start().unwrap_or(cx.places().start());
            cx.report(&rules::OBJECT_SECTIONS, place, format_args!("`OBJECT = {name}` is missing"));
            return Object::default();
        }
        let start = self.opening.start().unwrap_or(cx.places().start());
        self.opening.value.comments.append(&mut self.metadata.remarks);
        Object {
            metadata: ObjectMetadata {
                comments: self.opening.value.comments,
                ..self.metadata.at(start).finish(name, cx)
            },
            od: self.od.finish(name, cx),
            additional: self.additional.finish(name, cx),
            state: self.state.at(start).finish(name, cx),
            covariance: self.covariance.at(start).finish(name, cx),
            extras: self.extras,
        }
    }
}

pub(crate) fn parse(parser: &mut Parser<'_>) -> Cdm {
    let mut draft = Draft::new();
    draft.header.value.version = parser.version();
    let mut object = None;
    // The draft's second covariance reuses names such as CDRG_DRG.
    let mut in_second_covariance = false;
    while let Some(token) = parser.token() {
        let Token::Field(field) = &token else {
            parser.feed(&token, &mut draft.parts(object.unwrap_or(0)));
            continue;
        };
        match &*field.keyword {
            "OBJECT" => {
                (object, in_second_covariance) =
                    (Some(open_object(field, object, &draft, parser)), false)
            }
            "CX_X" => in_second_covariance = true,
            "CR_R" => in_second_covariance = false,
            _ => {}
        }
        let is_reused = in_second_covariance
            && ["CDRG_", "CSRP_", "CTHR_"].iter().any(|row| field.keyword.starts_with(row));
        if is_reused || !parser.fill(field, &mut draft.parts(object.unwrap_or(0))) {
            check_extra(field, parser);
            draft.keep_extra(object, field.entry());
        }
    }
    parser.give_last_comments(&mut draft.parts(object.unwrap_or(0)));
    draft.finish(&mut parser.cx)
}

/// Which object an `OBJECT` line opens, after `current`.
fn open_object(
    field: &Field<'_>,
    current: Option<usize>,
    draft: &Draft,
    parser: &mut Parser<'_>,
) -> usize {
    let compact = field.value.replace([' ', '_'], "");
    let named = OBJECTS.iter().position(|name| compact.eq_ignore_ascii_case(name));
    let object = named.unwrap_or(usize::from(current.is_some()));
    let message = format_args!(
        "OBJECT is {}, where {} is expected",
        Quoted(&field.value),
        OBJECTS[usize::from(current.is_some())]
    );
    if named.is_none() || (draft.objects[object].opening.is_started() && current != Some(object)) {
        parser.cx.report(&rules::OBJECT_SECTIONS, field.span, message);
    } else if current.is_none() && object == 1 {
        parser.cx.report(&KEYWORD_ORDER, field.span, message);
    } else if compact != field.value {
        parser.cx.report(&UNLISTED_VALUE, field.span, message);
    }
    if current.is_some() {
        parser.restart(Position::start_of(OPENING_PART));
    }
    object
}

fn check_extra(field: &Field<'_>, parser: &mut Parser<'_>) {
    if parser.cx.is_draft() {
        return;
    }
    if is_draft_keyword(&field.keyword) {
        let message = format_args!("{} is a keyword of the 2.0 draft", Quoted(&field.keyword));
        parser.cx.report(&LATER_VERSION, field.name_span, message);
    } else {
        parser.unknown(field);
    }
}
