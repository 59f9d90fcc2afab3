//! The data of a segment in XML: an element for each row and covariance.

use ccsds_syntax::Span;
use ccsds_syntax::codec::{Parser, Position, Section, Table, Token};

use super::{Data, starts_segment};
use crate::keywords::{COVARIANCE, STATE};

/// Reads from `token` on, and gives the token that starts the next segment.
pub(super) fn read<'a>(
    parser: &mut Parser<'a>,
    mut token: Option<Token<'a>>,
    data: &mut Data,
) -> Option<Token<'a>> {
    while let Some(current) = token.take_if(|token| !starts_segment(token)) {
        parser.give_comments(&mut data.comments, true);
        match current {
            Token::Open(element @ "stateVector", span) => {
                if let Some((state, span)) = read_element(parser, &STATE, element, span) {
                    data.add_state(state, span, &mut parser.cx);
                }
            }
            Token::Open(element @ "covarianceMatrix", span) => {
                if let Some((covariance, span)) = read_element(parser, &COVARIANCE, element, span) {
                    data.add_covariance(covariance, span, &mut parser.cx);
                }
            }
            token => parser.feed(&token, &mut []),
        }
        token = parser.token();
    }
    token
}

/// The content of an element that has just opened at `start`, if it is whole, and its first value's place.
fn read_element<T: Default>(
    parser: &mut Parser<'_>,
    table: &'static Table<T>,
    element: &str,
    start: Span,
) -> Option<(T, Span)> {
    let mut section = Section::new(table, None).at(start);
    parser.restart(Position::default());
    while let Some(token) = parser.token() {
        parser.feed(&token, &mut [&mut section]);
        if matches!(token, Token::Close(closed, _) if closed == element) {
            break;
        }
    }
    let place = section.start().filter(|_| section.is_whole());
    Some(section.finish(element, &mut parser.cx)).zip(place)
}
