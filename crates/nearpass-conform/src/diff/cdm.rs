//! Two CDMs, such as two providers' of one event.

use ccsds_messages::{Cdm, WriteError};
use nearpass_frames::Earth;
use nearpass_pipeline::source::cdm_states;
use nearpass_risk::Method;

use super::fields::{self, Fields};
use super::pairing::designator;
use super::tolerance::Tolerance;
use super::track::Track;
use super::{Cause, CauseKind, Comparison, Diff, cause, separation};
use crate::recomputed::{Recomputed, agree};
use crate::terms::index;
use crate::words::{length, short};

const PARTS: [&str; 2] = ["object 1", "object 2"];
/// Approaches of two objects come at least half a revolution apart.
const OTHER_APPROACH_S: f64 = 1200.0;

pub(super) fn compare(diff: &Diff, mut pair: [Cdm; 2]) -> Result<Comparison, WriteError> {
    let (mut found, earth) = (Comparison::default(), &diff.earth);
    let radii_m = pair.each_ref().map(|cdm| cdm.hard_body_radius().map(|radius| radius.radius_m));
    let of_probability = probability_cause(&pair, radii_m, earth);
    let is_swapped = is_swapped(&pair, earth);
    if is_swapped {
        found.differ(
            "",
            "order of objects",
            pair.each_ref().map(|cdm| Some(cdm.objects.each_ref().map(designator).join(", "))),
        );
        let message = "swapped objects: object 1 of A is object 2 of B, and is compared with it";
        found.causes.push(Cause::new(CauseKind::SwappedObjects, message));
        pair[1].objects.swap(0, 1);
    }
    if radii_m[0] != radii_m[1] {
        found.differ(
            "",
            "hard-body radius",
            radii_m.map(|radius_m| Some(format!("{} [m]", radius_m?))),
        );
    }
    let is_placed = pair.iter().all(|cdm| cdm_states(cdm, earth).is_ok());
    let [a, b] =
        pair.each_ref().map(|cdm| cdm.objects.each_ref().map(|object| &object.metadata.ref_frame));
    if is_placed && a != b {
        found.note(format!("A is in {}, and B in {}", a[0], b[0]));
    }
    let tolerance = Tolerance {
        is_converted: a != b,
        time_s: Tolerance::time_s(["UTC"; 2]),
        granted_m: diff.tolerance_m,
    };
    compare_states(&pair, is_placed, &tolerance, earth, &mut found);
    found.causes.extend(covariance_cause(&pair).into_iter().chain(of_probability));
    let [a, b] = pair.map(|cdm| counted_fields(cdm, is_placed, is_swapped));
    fields::compare(&[a?, b?], &tolerance, &mut found);
    Ok(found)
}

/// By the designators, or else by the velocities, which tell two objects apart at any TCA.
fn is_swapped(pair: &[Cdm; 2], earth: &Earth) -> bool {
    let [[a1, a2], [b1, b2]] = pair.each_ref().map(|cdm| cdm.objects.each_ref().map(designator));
    let by_states = || {
        let [a, b] = pair.each_ref().map(|cdm| cdm_states(cdm, earth).ok());
        let ((_, a), (_, b)) = a.zip(b)?;
        let apart_m_s =
            |one: usize, other: usize| (a[one].velocity_m_s - b[other].velocity_m_s).norm();
        Some(10.0 * (apart_m_s(0, 1) + apart_m_s(1, 0)) < apart_m_s(0, 0) + apart_m_s(1, 1))
    };
    (a1 != a2 && (a1, a2) == (b2, b1)) || by_states() == Some(true)
}

fn counted_fields(mut cdm: Cdm, is_placed: bool, is_swapped: bool) -> Result<Fields, WriteError> {
    if is_swapped {
        // Each is on the axes of another object.
        (cdm.relative.relative_position_m, cdm.relative.relative_velocity_m_s) = (None, None);
    }
    cdm.objects
        .iter_mut()
        .for_each(|object| object.metadata.orbit_center = Some(object.metadata.center().into()));
    let mut fields = Fields::of(&cdm.into())?;
    fields.list.retain(|field| !(is_placed && field.keyword == "REF_FRAME"));
    Ok(fields)
}

fn compare_states(
    pair: &[Cdm; 2],
    is_placed: bool,
    tolerance: &Tolerance,
    earth: &Earth,
    found: &mut Comparison,
) {
    let objects = [0, 1]
        .map(|part| pair.each_ref().map(|cdm| Track::of_cdm_object(cdm, part, is_placed, earth)));
    let agree =
        [0, 1].map(|part| separation::compare(PARTS[part], &objects[part], tolerance, found));
    if agree == [true; 2] {
        return;
    }
    let of_one = |part: usize| {
        let cause = cause::of_states(&[&objects[part]]).filter(|cause| {
            !agree[part] && [CauseKind::Frame, CauseKind::Units].contains(&cause.kind)
        })?;
        Some(Cause::new(cause.kind, format!("for {}, {}", PARTS[part], cause.message)))
    };
    let cause = cause::of_states(&objects.each_ref()).or_else(|| of_one(0)).or_else(|| of_one(1));
    found.causes.push(cause.unwrap_or_else(|| unexplained(pair, agree)));
}

fn unexplained([a, b]: &[Cdm; 2], agree: [bool; 2]) -> Cause {
    if a.objects.each_ref().map(designator) != b.objects.each_ref().map(designator) {
        return Cause::new(CauseKind::OtherEvent, "another event: the objects are not the same");
    }
    let apart_s = a.relative.tca.seconds_since(b.relative.tca).abs();
    if apart_s > OTHER_APPROACH_S {
        let message = format!(
            "another approach of these objects: the TCAs are {} hours apart",
            short(apart_s / 3600.0)
        );
        return Cause::new(CauseKind::OtherEvent, message);
    }
    let whose =
        agree.iter().position(|&agrees| agrees).map_or("both objects", |part| PARTS[1 - part]);
    Cause::new(
        CauseKind::Orbit,
        format!("another orbit solution for {whose}: no frame or time scale explains the states"),
    )
}

/// Names the position sigma that differs by the largest factor, if that is over 5 %.
fn covariance_cause(pair: &[Cdm; 2]) -> Option<Cause> {
    let sigmas_m = |(part, axis): (usize, usize)| {
        pair.each_ref().map(|cdm| cdm.objects[part].covariance.terms_m[index(axis, axis)].sqrt())
    };
    let factor = |[a, b]: [f64; 2]| (a / b).max(b / a).max(1.0);
    let all = (0..2).flat_map(|part| (0..3).map(move |axis| (part, axis)));
    let which @ (part, axis) =
        all.max_by(|&one, &other| factor(sigmas_m(one)).total_cmp(&factor(sigmas_m(other))))?;
    let ([a, b], axis) = (sigmas_m(which).map(length), ["radial", "in-track", "cross-track"][axis]);
    let message =
        format!("another covariance: the {axis} sigma of {} is {a} in A and {b} in B", PARTS[part]);
    (factor(sigmas_m(which)) > 1.05).then(|| Cause::new(CauseKind::Covariance, message))
}

/// What the states and covariances leave unexplained of two probabilities.
fn probability_cause(pair: &[Cdm; 2], radii_m: [Option<f64>; 2], earth: &Earth) -> Vec<Cause> {
    let mut causes = Vec::new();
    if let [Some(a), Some(b)] = radii_m
        && a != b
    {
        let message = format!(
            "another hard-body radius: {a} m in A and {b} m in B, which changes a small probability by a factor of {}",
            short((b / a).powi(2))
        );
        causes.push(Cause::new(CauseKind::Radius, message));
    }
    if let [Some(a), Some(b)] =
        pair.each_ref().map(|cdm| cdm.relative.collision_probability_method.as_ref())
        && !a.eq_ignore_ascii_case(b)
    {
        causes.push(Cause::new(
            CauseKind::Method,
            format!("another probability method: {a} in A and {b} in B"),
        ));
    }
    if causes.is_empty() {
        causes.extend(unstated_cause(pair, radii_m, earth));
    }
    causes
}

/// Compares the radii that the probabilities imply, which leaves the geometry out of it.
fn unstated_cause(pair: &[Cdm; 2], radii_m: [Option<f64>; 2], earth: &Earth) -> Option<Cause> {
    let printed =
        [pair[0].relative.collision_probability?, pair[1].relative.collision_probability?];
    if agree(printed[0], printed[1]) {
        return None;
    }
    let ours = [Recomputed::new(&pair[0], earth)?, Recomputed::new(&pair[1], earth)?];
    let [a_m, b_m] = [ours[0].implied_radius_m(printed[0])?, ours[1].implied_radius_m(printed[1])?];
    let (larger, area_ratio) = (usize::from(b_m > a_m), (a_m / b_m).max(b_m / a_m).powi(2));
    let side = ["A", "B"][larger];
    if agree(area_ratio, 1.0) {
        return None;
    }
    let disc = ours[larger].on_plane(Method::Disc, a_m.min(b_m))?;
    Some(if ours[larger].is_over_square(printed[larger], a_m.min(b_m)) {
        let message = format!(
            "another probability method: {side} integrates over the square around the hard-body disc, as 18 SDS does; the disc gives {disc:.3e}"
        );
        Cause::new(CauseKind::Method, message)
    } else if radii_m.iter().all(Option::is_some) {
        Cause::new(
            CauseKind::Method,
            "another probability method than the one named: the states, covariances and radius do not explain the probabilities",
        )
    } else {
        let [a, b] = [a_m, b_m].map(length);
        Cause::new(
            CauseKind::Radius,
            format!("another hard-body radius: the probabilities imply {a} in A and {b} in B"),
        )
    })
}
