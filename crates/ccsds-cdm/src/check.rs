//! The rules that span the keywords of a CDM.

use ccsds_syntax::codec::{Context, Quoted};
use ccsds_syntax::rules::UNLISTED_VALUE;

use crate::keywords::FRAMES;
use crate::{Cdm, Object, rules};

const AXES: [&str; 3] = ["X", "Y", "Z"];

pub(crate) fn check(cdm: &Cdm, cx: &mut Context<'_>) {
    for (part, object) in cdm.objects.iter().enumerate() {
        check_object(object, part, cx);
    }
    let both_know =
        |cx: &Context<'_>, keywords: &[&str]| cx.knows(0, keywords) && cx.knows(1, keywords);
    let [first, second] = cdm.objects.each_ref().map(|object| &object.metadata);
    if first.ref_frame != second.ref_frame && both_know(cx, &["REF_FRAME"]) {
        let message = format_args!(
            "OBJECT2 is in {}, but OBJECT1 in {}",
            Quoted(&second.ref_frame),
            Quoted(&first.ref_frame)
        );
        cx.report_at(&rules::DIFFERENT_FRAMES, 1, "REF_FRAME", message);
    } else if first.center() == second.center()
        && both_know(cx, &AXES)
        && cx.knows(0, &["MISS_DISTANCE"])
    {
        check_miss_distance(cdm, cx);
    }
}

fn check_object(object: &Object, part: usize, cx: &mut Context<'_>) {
    let frame = &*object.metadata.ref_frame;
    if !FRAMES.contains(&frame) && cx.knows(part, &["REF_FRAME"]) {
        let message =
            format_args!("REF_FRAME is {}, not one of {}", Quoted(frame), FRAMES.join(", "));
        cx.report_at(&UNLISTED_VALUE, part, "REF_FRAME", message);
    }
    let rows = &object.covariance;
    if rows.srp_row.is_some() && rows.drag_row.is_none() {
        cx.report_at(
            &rules::COVARIANCE_ROWS,
            part,
            "CSRP_R",
            "the radiation row comes without the drag row",
        );
    } else if rows.thrust_row.is_some() && rows.srp_row.is_none() {
        cx.report_at(
            &rules::COVARIANCE_ROWS,
            part,
            "CTHR_R",
            "the thrust row comes without the radiation row",
        );
    }
}

fn check_miss_distance(cdm: &Cdm, cx: &mut Context<'_>) {
    let norm_m = |km: [f64; 3]| 1e3 * km[0].hypot(km[1]).hypot(km[2]);
    let [first, second] = cdm.objects.each_ref().map(|object| object.state.position_km);
    let (stated, actual) =
        (cdm.relative.miss_distance_m, norm_m([0, 1, 2].map(|i| second[i] - first[i])));
    let excess = (stated - actual).abs() - (0.01 * stated.min(actual) + 2.0);
    let rounding = || {
        let states = [0, 1, 2]
            .map(|i| cx.rounding(0, AXES[i], first[i]) + cx.rounding(1, AXES[i], second[i]));
        norm_m(states) + cx.rounding(0, "MISS_DISTANCE", stated)
    };
    if excess > 0.0 && excess > rounding() {
        let message = format_args!(
            "MISS_DISTANCE is {stated:?} m, but the two states are {:?} m apart",
            (actual * 10.0).round() / 10.0
        );
        cx.report_at(&rules::MISS_DISTANCE, 0, "MISS_DISTANCE", message);
    }
}
