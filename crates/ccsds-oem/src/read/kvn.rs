//! The data of a segment in KVN: rows of numbers.

use ccsds_syntax::Span;
use ccsds_syntax::codec::{Context, Field, Parser, Part, Position, Row, Section, Token};
use ccsds_syntax::rules::LATER_VERSION;

use super::{Data, misplaced, starts_segment};
use crate::keywords::{COVARIANCE_HEAD, triangle_row};
use crate::{CovarianceAt, StateVector, rules};

/// Reads from `token` on, and gives the token that starts the next segment.
pub(super) fn read<'a>(
    parser: &mut Parser<'a>,
    mut token: Option<Token<'a>>,
    data: &mut Data,
) -> Option<Token<'a>> {
    let mut sections = 0;
    while let Some(current) = token.take_if(|token| !starts_segment(token)) {
        match current {
            Token::Row(row) => {
                let in_place = data.is_empty();
                parser.give_comments(&mut data.comments, in_place);
                read_state(row, data, &mut parser.cx);
            }
            Token::Open(_, span) => {
                parser.give_comments(&mut data.comments, false);
                sections += 1;
                if sections == 2 {
                    parser.cx.report(
                        &rules::COVARIANCE_SECTION,
                        span,
                        "the segment has a second covariance section",
                    );
                }
                if let Some(next_segment) = read_covariances(parser, span, data) {
                    return Some(next_segment);
                }
            }
            Token::Close(_, span) => misplaced(parser, span),
            Token::Field(field) => parser.unknown(&field),
        }
        token = parser.token();
    }
    token
}

#[inline]
fn read_state(mut row: Row<'_>, data: &mut Data, cx: &mut Context<'_>) {
    let mut values = [0.0; 9];
    let epoch = row.epoch(cx);
    let (Some((epoch, span)), Some(count)) =
        (epoch, epoch.and_then(|_| row.numbers(&mut values, cx)))
    else {
        return;
    };
    if count != 6 && count != 9 {
        return cx.report(
            &rules::ROW_SHAPE,
            row.span(),
            format_args!("the row has {count} numbers, not 6 or 9"),
        );
    }
    if count == 9 && cx.version() == 1 {
        cx.report(&LATER_VERSION, row.span(), "accelerations came with version 2.0");
    }
    let [x, y, z, vx, vy, vz, acceleration @ ..] = values;
    let acceleration_km_s2 = (count == 9).then_some(acceleration);
    data.add_state(
        StateVector { acceleration_km_s2, ..StateVector::new(epoch, [x, y, z], [vx, vy, vz]) },
        span,
        cx,
    );
}

/// Reads up to `COVARIANCE_STOP`. If that is missing, gives the token that starts the next segment.
fn read_covariances<'a>(
    parser: &mut Parser<'a>,
    start: Span,
    data: &mut Data,
) -> Option<Token<'a>> {
    let mut matrix = Matrix::new(parser);
    let mut is_first = true;
    let end = loop {
        let token = parser.token();
        if matches!(&token, Some(Token::Field(field)) if matrix.is_ended_by(field)) {
            std::mem::replace(&mut matrix, Matrix::new(parser)).finish(data, &mut parser.cx);
        }
        parser.give_comments(&mut matrix.head.value.covariance.comments, is_first);
        is_first = false;
        match token {
            Some(Token::Row(row)) => matrix.add_row(row, &mut parser.cx),
            Some(Token::Close("covarianceMatrix", _)) => break None,
            Some(token) if !starts_segment(&token) => {
                super::feed(parser, &token, &mut [&mut matrix.head])
            }
            next_segment => {
                parser.cx.report(&rules::SEGMENT_STRUCTURE, start, "COVARIANCE_STOP is missing");
                break next_segment;
            }
        }
    };
    matrix.finish(data, &mut parser.cx);
    end
}

/// A covariance while it is being read.
struct Matrix {
    head: Section<CovarianceAt>,
    rows: usize,
    last_row: Option<Span>,
    misshapen: bool,
}

impl Matrix {
    fn new(parser: &mut Parser<'_>) -> Matrix {
        parser.restart(Position::default());
        Matrix {
            head: Section::new(&COVARIANCE_HEAD, None),
            rows: 0,
            last_row: None,
            misshapen: false,
        }
    }

    fn is_ended_by(&self, field: &Field<'_>) -> bool {
        self.rows > 0 && self.head.find(&field.keyword, 0).is_some()
    }

    fn add_row(&mut self, mut row: Row<'_>, cx: &mut Context<'_>) {
        let terms = self
            .head
            .value
            .covariance
            .terms_km
            .get_mut(triangle_row(self.rows))
            .unwrap_or_default();
        self.rows += 1;
        self.last_row = Some(row.span());
        let count = row.numbers(terms, cx).unwrap_or(self.rows);
        // The rows after a wrong one would only repeat its report.
        if self.misshapen || (count == self.rows && self.rows <= 6) {
            return;
        }
        self.misshapen = true;
        let message = match self.rows {
            7.. => "the covariance has more than six rows".to_owned(),
            wanted => format!("row {wanted} of the covariance has {count} numbers, not {wanted}"),
        };
        cx.report(&rules::COVARIANCE_SHAPE, row.span(), message);
    }

    fn finish(self, data: &mut Data, cx: &mut Context<'_>) {
        let Some(span) = self.head.start().or(self.last_row) else {
            return data.comments.extend(self.head.value.covariance.comments);
        };
        if !self.head.has("EPOCH") {
            return cx.report(&rules::COVARIANCE_SHAPE, span, "the covariance has no EPOCH");
        }
        if self.rows < 6 && !self.misshapen {
            let message = format_args!("the covariance has {} rows, not 6", self.rows);
            cx.report(&rules::COVARIANCE_SHAPE, self.last_row.unwrap_or(span), message);
        }
        if self.head.is_whole() {
            data.add_covariance(self.head.value, span, cx);
        }
    }
}
