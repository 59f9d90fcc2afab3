//! The rows and covariances of a segment while they are being read.

use ccsds_syntax::Span;
use ccsds_syntax::codec::Context;

use crate::{CovarianceAt, Segment, StateVector, rules};

#[derive(Default)]
pub(crate) struct Data {
    pub(crate) comments: Vec<String>,
    states: Vec<StateVector>,
    state_spans: Vec<Span>,
    covariances: Vec<(CovarianceAt, Span)>,
    /// Whether a row after a covariance has been reported.
    scattered: bool,
}

impl Data {
    pub(crate) fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    #[inline]
    pub(crate) fn add_state(&mut self, state: StateVector, span: Span, cx: &mut Context<'_>) {
        if self.states.last() == Some(&state) {
            return cx.report(&rules::REPEATED_ROW, span, "the row repeats the one before it");
        }
        if !self.covariances.is_empty() && !self.scattered && cx.is_standard() {
            self.scattered = true;
            cx.report(
                &rules::COVARIANCE_SECTION,
                span,
                "a row follows a covariance of its segment",
            );
        }
        self.states.push(state);
        self.state_spans.push(span);
    }

    pub(crate) fn add_covariance(&mut self, next: CovarianceAt, span: Span, cx: &mut Context<'_>) {
        match self.covariances.last() {
            Some((last, _)) if *last == next => {
                return cx.report(
                    &rules::REPEATED_ROW,
                    span,
                    "the covariance repeats the one before it",
                );
            }
            Some((last, _)) if last.epoch > next.epoch && cx.is_standard() => {
                cx.report(
                    &rules::COVARIANCE_SECTION,
                    span,
                    "the covariance is earlier than the one before it",
                );
            }
            _ => {}
        }
        self.covariances.push((next, span));
    }

    pub(crate) fn finish(mut self, segment: &mut Segment, cx: &mut Context<'_>) {
        if !self.covariances.is_sorted_by_key(|(covariance, _)| covariance.epoch) {
            self.covariances.sort_by_key(|(covariance, _)| covariance.epoch);
        }
        let (covariances, covariance_spans) = self.covariances.into_iter().unzip();
        cx.place_segment(self.state_spans, covariance_spans);
        (segment.comments, segment.states, segment.covariances) =
            (self.comments, self.states, covariances);
    }
}
