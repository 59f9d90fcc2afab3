//! The elements that hold keywords, and where the schemas allow each.

use crate::Kind::{self, Cdm, Oem, Omm, Opm};
use crate::codec::{Context, Quoted};
use crate::{Span, rules};

/// Stands for the root element of any message.
pub(super) const ROOT: &str = "the root";

struct Element {
    name: &'static str,
    parent: &'static str,
    /// The messages that have it once, and those that may repeat it.
    once: &'static [Kind],
    often: &'static [Kind],
}

const fn element(
    name: &'static str,
    parent: &'static str,
    once: &'static [Kind],
    often: &'static [Kind],
) -> Element {
    Element { name, parent, once, often }
}

const ANY: &[Kind] = &[Oem, Opm, Omm, Cdm];

const ELEMENTS: [Element; 17] = [
    element("stateVector", "data", &[Opm, Cdm], &[Oem]),
    element("covarianceMatrix", "data", &[Opm, Omm, Cdm], &[Oem]),
    element("header", ROOT, ANY, &[]),
    element("body", ROOT, ANY, &[]),
    element("segment", "body", &[Opm, Omm], &[Oem, Cdm]),
    element("metadata", "segment", ANY, &[]),
    element("data", "segment", ANY, &[]),
    element("keplerianElements", "data", &[Opm], &[]),
    element("meanElements", "data", &[Omm], &[]),
    element("spacecraftParameters", "data", &[Opm, Omm], &[]),
    element("tleParameters", "data", &[Omm], &[]),
    element("maneuverParameters", "data", &[], &[Opm]),
    element("userDefinedParameters", "data", &[Opm, Omm], &[]),
    element("relativeMetadataData", "body", &[Cdm], &[]),
    element("relativeStateVector", "relativeMetadataData", &[Cdm], &[]),
    element("odParameters", "data", &[Cdm], &[]),
    element("additionalParameters", "data", &[Cdm], &[]),
];

/// The optional elements that have mandatory keywords.
const NEVER_EMPTY: [&str; 5] = [
    "keplerianElements",
    "tleParameters",
    "covarianceMatrix",
    "maneuverParameters",
    "relativeStateVector",
];

/// An element that is open. One that the schemas do not have has no name.
#[derive(Debug)]
pub(super) struct Container {
    pub(super) name: &'static str,
    /// A bit for each of `ELEMENTS` that it has held.
    children: u32,
    has_keywords: bool,
}

impl Container {
    pub(super) fn new(name: &'static str) -> Container {
        Container { name, children: 0, has_keywords: false }
    }

    /// Gives the schemas' name for a child, unless it is not one of their containers.
    pub(super) fn admit_element(
        &mut self,
        name: &str,
        cx: &mut Context<'_>,
    ) -> Option<&'static str> {
        let at = ELEMENTS.iter().position(|element| element.name.eq_ignore_ascii_case(name))?;
        let element = &ELEMENTS[at];
        let repeats = element.often.contains(&cx.kind);
        let fault = if element.name != name {
            "is spelt in the wrong case"
        } else if element.parent != self.name || !(repeats || element.once.contains(&cx.kind)) {
            "does not belong here"
        } else if self.children >> at & 1 == 1 && !repeats {
            "is repeated"
        } else {
            ""
        };
        if !fault.is_empty() {
            report(cx.span(name), format_args!("the element `{}` {fault}", element.name), cx);
        }
        self.children |= 1 << at;
        Some(element.name)
    }

    pub(super) fn admit_stranger(&self, name: &str, cx: &mut Context<'_>) {
        report(cx.span(name), format_args!("the schema has no element {} here", Quoted(name)), cx);
    }

    pub(super) fn admit_keyword(&mut self) {
        self.has_keywords = true;
    }

    pub(super) fn admit_comment(&self, span: Span, cx: &mut Context<'_>) {
        let allowed = match self.name {
            ROOT | "body" | "segment" | "relativeStateVector" => false,
            "stateVector" if cx.kind == Oem => false,
            "userDefinedParameters" => true,
            _ => self.children == 0 && !self.has_keywords,
        };
        if !allowed && !cx.is_draft() {
            cx.report(&rules::COMMENT_PLACE, span, "the comment does not open a block");
        }
    }

    pub(super) fn check_filled(&self, span: Span, cx: &mut Context<'_>) {
        if !self.has_keywords && NEVER_EMPTY.contains(&self.name) {
            report(span, format_args!("the element `{}` has no keywords", self.name), cx);
        }
    }
}

fn report(span: Span, message: std::fmt::Arguments<'_>, cx: &mut Context<'_>) {
    // The draft has no schema, and an unsupported message is refused for that alone.
    if !cx.is_draft() && ANY.contains(&cx.kind) {
        cx.report(&rules::XML_STRUCTURE, span, message);
    }
}
