//! Reads an OMM from KVN or XML.

use ccsds_syntax::codec::{Context, Parser, Part, Section};
use ccsds_syntax::odm::blocks::{COVARIANCE, HEADER, METADATA, SPACECRAFT, UserSection};

use crate::keywords::{ELEMENTS, THEORY, TLE};
use crate::{Covariance, Header, MeanElements, Metadata, Omm, SpacecraftParameters, TleParameters};

/// The blocks of an OMM while it is being read.
pub(crate) struct Draft {
    pub(crate) header: Section<Header>,
    metadata: Section<Metadata>,
    theory: Section<String>,
    elements: Section<MeanElements>,
    spacecraft: Section<SpacecraftParameters>,
    tle: Section<TleParameters>,
    covariance: Section<Covariance>,
    pub(crate) user: UserSection,
}

impl Draft {
    /// `part` says whether the places of keywords are kept.
    #[inline]
    pub(crate) fn new(part: Option<usize>) -> Draft {
        Draft {
            header: Section::new(&HEADER, part),
            metadata: Section::new(&METADATA, part),
            theory: Section::new(&THEORY, part),
            elements: Section::new(&ELEMENTS, part),
            spacecraft: Section::new(&SPACECRAFT, part),
            tle: Section::new(&TLE, part),
            covariance: Section::new(&COVARIANCE, part),
            user: UserSection::default(),
        }
    }

    #[inline]
    pub(crate) fn parts(&mut self) -> [&mut dyn Part; 8] {
        [
            &mut self.header,
            &mut self.metadata,
            &mut self.theory,
            &mut self.elements,
            &mut self.spacecraft,
            &mut self.tle,
            &mut self.covariance,
            &mut self.user,
        ]
    }

    /// The message. Only a catalogue may leave out the header and the metadata.
    #[inline]
    pub(crate) fn finish(self, cx: &mut Context<'_>) -> Omm {
        let (header, metadata, mean_element_theory) = if cx.is_standard() {
            (
                self.header.finish("the header", cx),
                self.metadata.finish("the metadata", cx),
                self.theory.finish("the metadata", cx),
            )
        } else {
            (self.header.value, self.metadata.value, self.theory.value)
        };
        Omm {
            header,
            metadata,
            mean_element_theory,
            elements: self.elements.finish("the element set", cx),
            spacecraft: self.spacecraft.finish_optional("the spacecraft block", cx).map(Box::new),
            tle: self.tle.finish_optional("the TLE block", cx),
            covariance: self.covariance.finish_optional("the covariance", cx).map(Box::new),
            user_defined: self.user.value,
        }
    }
}

pub(crate) fn parse(parser: &mut Parser<'_>) -> Omm {
    let mut draft = Draft::new(Some(0));
    draft.header.value.version = parser.version();
    while let Some(token) = parser.token() {
        parser.feed(&token, &mut draft.parts());
    }
    parser.give_last_comments(&mut draft.parts());
    draft.finish(&mut parser.cx)
}
