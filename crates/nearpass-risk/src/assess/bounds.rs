//! The maximum that goes with an assessment, and whether it may be trusted as a bound.

use std::cell::Cell;

use nalgebra::{Matrix3, Matrix6};

use super::case::Case;
use super::choice::agree;
use crate::curved::{Cloud, Count, Pair};
use crate::hull::Hull;
use crate::numeric::maximise;
use crate::uncertainty::{Lack, Uncertainty};
use crate::{
    Assessment, DEFAULT_ASPECT_RATIO, EARTH_GM_M3_S2, Encounter, Maximum, MaximumKind,
    OneCovariance, Plane, ScaledMaximum, UnknownCovariance,
};

/// Gives the reason, the bound and the ranking of an encounter that lacks a covariance.
pub(super) fn without_covariance(
    encounter: &Encounter,
    uncertainties: &[Result<Uncertainty, Lack>; 2],
    assessment: &mut Assessment,
) {
    assessment.reason = match uncertainties.each_ref().map(|uncertainty| uncertainty.as_ref().err())
    {
        [Some(first), Some(second)] if first == second => {
            ["each object has ", first.describe()].concat()
        }
        [Some(first), Some(second)] => {
            ["object 1 has ", first.describe(), " and object 2 has ", second.describe()].concat()
        }
        [Some(first), None] => ["object 1 has ", first.describe()].concat(),
        [None, second] => ["object 2 has ", second.unwrap_or(&Lack::Absent).describe()].concat(),
    };
    let miss_m = encounter.miss_m();
    let along = encounter.relative_velocity_m_s().try_normalize(0.0);
    let distance_m = along.map_or_else(|| miss_m.norm(), |along| miss_m.cross(&along).norm());
    let at_aspect_ratio = |ratio: f64| {
        Some(UnknownCovariance::new(encounter.hbr_m, ratio).ok()?.maximum(distance_m).ok()?.pc)
    };
    assessment.ranking_pc = at_aspect_ratio(DEFAULT_ASPECT_RATIO);

    let is_bound = is_quick(encounter, miss_m.norm());
    let any = at_aspect_ratio(f64::INFINITY).map(|pc| Maximum {
        pc,
        kind: MaximumKind::NoCovariance,
        is_bound,
    });
    let known = (0..2).find_map(|index| Some((index, uncertainties[index].as_ref().ok()?)));
    assessment.maximum =
        known.and_then(|(index, known)| one_covariance(encounter, index, known)).or(any);
}

/// Frisbee's bound, raised where either uncertainty bends with its orbit enough to matter.
fn one_covariance(encounter: &Encounter, index: usize, known: &Uncertainty) -> Option<Maximum> {
    let (miss_m, covariance_m2, hbr_m) = (encounter.miss_m(), known.position_m2(), encounter.hbr_m);
    let plane =
        Plane::project(&miss_m, &encounter.relative_velocity_m_s(), &covariance_m2, hbr_m).ok()?;
    let effective = || {
        let covariance = |i| if i == index { known.covariance } else { Matrix6::zeros() };
        let cloud = |i: usize| Cloud::new(&encounter.bodies[i], &covariance(i), false);
        let pair = Pair { clouds: [cloud(0)?, cloud(1)?], hbr_m };
        Some(pair.whole_plane(&pair.brief_peak()?)?.plane)
    };
    let effective = if bends(encounter, &covariance_m2, &plane) { effective()? } else { plane };
    // An unknown error that bends on its way across the miss seems to start from this far aside.
    let aside_m = miss_m.norm() * turn_rad(encounter, miss_m.norm());
    let [first, second] = [plane, effective].map(|plane| {
        let [minor_m, major_m] = plane.miss_m;
        OneCovariance::new(Plane { miss_m: [(minor_m.abs() - aside_m).max(0.0), major_m], ..plane })
    });
    let bent = if first.approximation() > second.approximation() { first } else { second };
    let straight = OneCovariance::new(plane);
    let is_raised = !agree(bent.approximation(), straight.approximation());
    Some(Maximum {
        pc: if is_raised { bent.bound().max(straight.bound()) } else { straight.bound() },
        kind: MaximumKind::OneCovariance,
        is_bound: is_quick(encounter, miss_m.norm() + covariance_m2.trace().sqrt()),
    })
}

/// Whether the pair covers a length before gravity has turned its path by much.
pub(super) fn is_quick(encounter: &Encounter, length_m: f64) -> bool {
    const MOST_TURN_RAD: f64 = 0.1;
    /// However near the miss, an unknown in-track error must not reach a second crossing.
    const LEAST_LENGTH_M: f64 = 10e3;
    turn_rad(encounter, length_m.max(encounter.hbr_m).max(LEAST_LENGTH_M)) < MOST_TURN_RAD
}

/// The angle of orbit that the pair travels while one passes the other by a length.
fn turn_rad(encounter: &Encounter, length_m: f64) -> f64 {
    let orbital_rate = (EARTH_GM_M3_S2 / encounter.bodies[0].position_m.norm().powi(3)).sqrt();
    orbital_rate * length_m / encounter.relative_velocity_m_s().norm()
}

/// Whether one sigma along the orbit strays from its tangent by a notable part of the minor sigma.
pub(super) fn bends(encounter: &Encounter, covariance_m2: &Matrix3<f64>, plane: &Plane) -> bool {
    let sigma_m = covariance_m2.trace().sqrt();
    sigma_m * turn_rad(encounter, sigma_m) > 0.05 * plane.sigma_m[0]
}

/// Gives the maximum over the size of both covariances, and says whether the event is diluted.
///
/// The point of greatest overlap does not move when both covariances are scaled alike, so the
/// effective plane of a fast encounter holds for every size.
pub(super) fn by_scaling(case: &Case, count: Option<&Count>, assessment: &mut Assessment) {
    let plain = || assessment.plane.map(|plane| plane.maximum());
    let effective = || case.fast.map(|(_, effective)| effective.plane.maximum());
    let trusted = match (assessment.method, case.fast, count) {
        (_, None, Some(count)) => over_time(case, count),
        // Where plain 2D is valid its own maximum is given, which a recipient can reproduce.
        (Some(crate::Method::Disc), _, _) if is_plain(case, assessment) => plain(),
        _ => effective(),
    };
    let Some(peak) = trusted.or_else(plain) else {
        return;
    };
    let pc = peak.pc.max(assessment.pc.unwrap_or(0.0));
    assessment.maximum =
        Some(Maximum { pc, kind: MaximumKind::CovarianceScaling, is_bound: trusted.is_some() });
    assessment.diluted = Some(peak.is_diluted());
}

fn is_plain(case: &Case, assessment: &Assessment) -> bool {
    let curved = case.fast.map(|(_, effective)| effective.plane.probability());
    !assessment.may_understate
        && curved.zip(assessment.pc_2d).is_none_or(|(curved, plain)| agree(curved, plain))
}

/// The maximum of a slow encounter, by repeating its integral at other sizes.
fn over_time(case: &Case, count: &Count) -> Option<ScaledMaximum> {
    /// Covers the search's tolerance and the rough rule's error.
    const MARGIN: f64 = 1.03;
    if count.least_sigmas == 0.0 {
        return Some(ScaledMaximum { pc: 1.0, sigma_scale: 0.0 });
    }
    let pair = case.pair?;
    let (hull, span_s, has_failed) =
        (Hull::sphere(pair.hbr_m), case.span_s(&pair), Cell::new(false));
    // A density in one to three dimensions peaks when its sigma is 1/√3 to 1 times its distance.
    let range = [0.5 * count.least_sigmas, 1.5 * count.closest.mahalanobis()].map(f64::ln);
    let (log_scale, pc) = maximise(range, 0.15, |log_scale| {
        let count = pair.scaled(log_scale.exp()).rough_count(&hull, span_s);
        has_failed.set(has_failed.get() || count.is_none());
        count.map_or(0.0, |count| count.probability(case.options.window_s.is_some()))
    });
    (!has_failed.get())
        .then_some(ScaledMaximum { pc: (pc * MARGIN).min(1.0), sigma_scale: log_scale.exp() })
}
