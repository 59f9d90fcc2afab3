//! Reads an OPM from KVN or XML.

use std::mem;

use ccsds_syntax::codec::{Parser, Part, Position, Section, Token};
use ccsds_syntax::odm::blocks::{COVARIANCE, HEADER, METADATA, SPACECRAFT, UserSection};

use crate::keywords::{KEPLERIAN, MANEUVER, STATE};
use crate::{Header, Opm};

/// Where the manoeuvre is among the parts.
const MANEUVER_PART: usize = 6;

pub(crate) fn parse(parser: &mut Parser<'_>) -> Opm {
    let mut header = Section::new(&HEADER, Some(0));
    let mut metadata = Section::new(&METADATA, Some(0));
    let mut state = Section::new(&STATE, Some(0));
    let mut keplerian = Section::new(&KEPLERIAN, Some(0));
    let mut spacecraft = Section::new(&SPACECRAFT, Some(0));
    let mut covariance = Section::new(&COVARIANCE, Some(0));
    let mut maneuver = Section::new(&MANEUVER, Some(0));
    let mut user = UserSection::default();
    let mut maneuvers = Vec::new();
    loop {
        let token = parser.token();
        // Nothing but a keyword that comes again tells two manoeuvres apart in KVN.
        if matches!(&token, Some(Token::Field(field)) if maneuver.has(&field.keyword)) {
            let next = Section::new(&MANEUVER, Some(maneuvers.len() + 1));
            maneuvers
                .push(mem::replace(&mut maneuver, next).finish("the manoeuvre", &mut parser.cx));
            parser.restart(Position::start_of(MANEUVER_PART));
        }
        let parts: &mut [&mut dyn Part] = &mut [
            &mut header,
            &mut metadata,
            &mut state,
            &mut keplerian,
            &mut spacecraft,
            &mut covariance,
            &mut maneuver,
            &mut user,
        ];
        match token {
            Some(token) => parser.feed(&token, parts),
            None => break parser.give_last_comments(parts),
        }
    }
    let (version, cx) = (parser.version(), &mut parser.cx);
    maneuvers.extend(maneuver.finish_optional("the manoeuvre", cx));
    let mut header: Header = header.finish("the header", cx);
    header.version = version;
    Opm {
        header,
        metadata: metadata.finish("the metadata", cx),
        state: state.finish("the state vector", cx),
        keplerian: keplerian.finish_optional("the Keplerian block", cx),
        spacecraft: spacecraft.finish_optional("the spacecraft block", cx),
        covariance: covariance.finish_optional("the covariance", cx),
        maneuvers,
        user_defined: user.value,
    }
}
