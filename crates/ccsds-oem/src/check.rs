//! The rules that span the keywords, rows and segments of an OEM.

use ccsds_syntax::codec::{Context, Quoted, same_text};
use ccsds_syntax::odm::blocks;
use ccsds_syntax::{Epoch, Rule};

use crate::{Oem, Segment, rules};

const SPAN: [&str; 2] = ["START_TIME", "STOP_TIME"];

pub(crate) fn check(oem: &Oem, cx: &mut Context<'_>) {
    if oem.segments.is_empty() {
        cx.report(&rules::SEGMENT_STRUCTURE, cx.places().start(), "the message has no segment");
    }
    for (part, segment) in oem.segments.iter().enumerate() {
        blocks::check_frame(&segment.metadata, part, cx);
        check_order(segment, part, cx);
        check_interpolation(segment, part, cx);
        if cx.knows(part, &SPAN) {
            check_span(segment, part, cx);
        }
        if part > 0 {
            check_succession(&oem.segments[part - 1], segment, part, cx);
        }
    }
}

fn check_order(segment: &Segment, part: usize, cx: &mut Context<'_>) {
    if segment.states.is_empty() && cx.is_intact() {
        cx.report_at(&rules::SEGMENT_STRUCTURE, part, "STOP_TIME", "the segment has no rows");
    }
    let fault = |before: Epoch, epoch: Epoch, what: &str| match epoch == before {
        true => format!("{epoch} has a second, different {what}"),
        false => format!("{epoch} is earlier than the {what} before it"),
    };
    for (at, pair) in
        segment.states.windows(2).enumerate().filter(|(_, pair)| pair[0].epoch >= pair[1].epoch)
    {
        cx.report(
            &rules::EPOCH_ORDER,
            cx.places().row(part, at + 1),
            fault(pair[0].epoch, pair[1].epoch, "row"),
        );
    }
    for (at, pair) in segment
        .covariances
        .windows(2)
        .enumerate()
        .filter(|(_, pair)| pair[0].epoch >= pair[1].epoch)
    {
        let message = fault(pair[0].epoch, pair[1].epoch, "covariance");
        cx.report(&rules::EPOCH_ORDER, cx.places().covariance(part, at + 1), message);
    }
}

fn check_interpolation(segment: &Segment, part: usize, cx: &mut Context<'_>) {
    let Some(method) = segment.interpolation.as_deref().filter(|_| cx.is_intact()) else {
        return;
    };
    match segment.interpolation_degree {
        None => {
            let message = format_args!("the method {} has no INTERPOLATION_DEGREE", Quoted(method));
            cx.report_at(&rules::MISSING_DEGREE, part, "INTERPOLATION", message);
        }
        Some(degree) if segment.highest_degree().is_some_and(|highest| degree > highest) => {
            let message = format_args!(
                "{method} of degree {degree} cannot be done with {} rows",
                segment.states.len()
            );
            cx.report_at(&rules::TOO_FEW_ROWS, part, "INTERPOLATION_DEGREE", message);
        }
        Some(_) => {}
    }
}

/// Whether `first` is earlier than `second` by more than the coarser one's last decimal, which
/// counts as a millisecond at most.
pub(crate) fn is_earlier(first: Epoch, second: Epoch) -> bool {
    let decimals = first.decimals().min(second.decimals()).max(3);
    first < second && second.seconds_since(first) >= 0.999 * 0.1_f64.powi(decimals.into())
}

fn check_span(segment: &Segment, part: usize, cx: &mut Context<'_>) {
    let (start, stop) = (segment.start_time, segment.stop_time);
    if stop < start {
        return cx.report_at(
            &rules::REVERSED_SPAN,
            part,
            "STOP_TIME",
            "STOP_TIME is earlier than START_TIME",
        );
    }
    if segment
        .useable_start_time
        .zip(segment.useable_stop_time)
        .is_some_and(|(start, stop)| stop < start)
    {
        let message = "USEABLE_STOP_TIME is earlier than USEABLE_START_TIME";
        cx.report_at(&rules::REVERSED_SPAN, part, "USEABLE_STOP_TIME", message);
    }
    let is_outside = |epoch: Epoch| is_earlier(epoch, start) || is_earlier(stop, epoch);
    let (useable_start, useable_stop) = segment.useable_span();
    for (keyword, epoch) in
        [("USEABLE_START_TIME", useable_start), ("USEABLE_STOP_TIME", useable_stop)]
    {
        if is_outside(epoch) {
            cx.report_at(
                &rules::OUTSIDE_SPAN,
                part,
                keyword,
                format_args!("{keyword} lies outside the span"),
            );
        }
    }
    if let Some(at) = segment.states.iter().position(|state| is_outside(state.epoch)) {
        cx.report(
            &rules::OUTSIDE_SPAN,
            cx.places().row(part, at),
            "this is the first row outside the span",
        );
    }
    if let Some(at) = segment.covariances.iter().position(|covariance| is_outside(covariance.epoch))
    {
        let message = "this is the first covariance outside the span";
        cx.report(&rules::OUTSIDE_SPAN, cx.places().covariance(part, at), message);
    }
    if let Some((first, last)) = segment.data_span().filter(|_| cx.is_intact()) {
        if is_earlier(start, first) {
            cx.report_at(
                &rules::SPAN_NOT_COVERED,
                part,
                "START_TIME",
                format_args!("the data start only at {first}"),
            );
        }
        if is_earlier(last, stop) {
            cx.report_at(
                &rules::SPAN_NOT_COVERED,
                part,
                "STOP_TIME",
                format_args!("the data end already at {last}"),
            );
        }
    }
}

fn check_succession(before: &Segment, segment: &Segment, part: usize, cx: &mut Context<'_>) {
    let (old, new) = (&before.metadata, &segment.metadata);
    let constants: [(&Rule, _, &str, &str); 3] = [
        (&rules::CHANGE_OF_OBJECT, "OBJECT_NAME", &old.object_name, &new.object_name),
        (&rules::CHANGE_OF_OBJECT, "OBJECT_ID", &old.object_id, &new.object_id),
        (&rules::CHANGE_OF_TIME_SYSTEM, "TIME_SYSTEM", &old.time_system, &new.time_system),
    ];
    let both_know = |cx: &Context<'_>, keywords: &[&str]| {
        cx.knows(part - 1, keywords) && cx.knows(part, keywords)
    };
    for (rule, keyword, old, new) in constants {
        if both_know(cx, &[keyword]) && !same_text(old, new) {
            cx.report_at(
                rule,
                part,
                keyword,
                format_args!("{keyword} changes from {} to {}", Quoted(old), Quoted(new)),
            );
        }
    }
    let (start, end_before) = (segment.useable_span().0, before.useable_span().1);
    if both_know(cx, &SPAN) && is_earlier(start, end_before) {
        let keyword =
            if segment.useable_start_time.is_some() { "USEABLE_START_TIME" } else { "START_TIME" };
        let message = format_args!("the segment before this one is useable until {end_before}");
        cx.report_at(&rules::USEABLE_OVERLAP, part, keyword, message);
    }
}
