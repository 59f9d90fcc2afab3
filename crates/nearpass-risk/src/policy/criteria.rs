//! Testing a rule's criteria against an assessment, where data may be missing or doubtful.

use super::rule::{Attitude, Rule, Score, WorstCase};
use crate::{Assessment, Geometry, Mahalanobis, Spread, UnknownCovariance};

/// What a criterion finds. A rule finds the least of what its criteria do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Finding {
    NotMet,
    /// The data that it needs are missing, and no bound rules it out.
    Unknown,
    /// The probability is too low to meet it, but cannot be trusted, and no bound rules it out.
    Doubtful,
    Met,
}

impl From<Option<bool>> for Finding {
    fn from(holds: Option<bool>) -> Finding {
        match holds {
            Some(true) => Finding::Met,
            Some(false) => Finding::NotMet,
            None => Finding::Unknown,
        }
    }
}

impl Rule {
    pub(super) fn test(&self, assessment: &Assessment) -> Finding {
        let lacks_probability = self.needs_probability && assessment.pc.is_none();
        let findings = (self.distances(assessment).into_iter())
            .chain(self.probabilities(assessment))
            .chain(self.consequences(assessment))
            .chain([lacks_probability.then_some(Finding::Unknown)]);
        findings.flatten().min().unwrap_or(Finding::Unknown)
    }

    fn distances(&self, assessment: &Assessment) -> [Option<Finding>; 8] {
        let below = |limit: Option<f64>, value: Option<f64>| {
            Some(limit.map(|limit| value.map(|value| value < limit))?.into())
        };
        let component =
            |axis: usize| assessment.geometry.map(|geometry| geometry.miss_rtn_m[axis].abs());
        let sigmas = |pick: fn(Mahalanobis) -> f64| assessment.mahalanobis.map(pick);
        [
            below(
                self.miss_distance_m,
                assessment.geometry.map(|geometry| geometry.miss_distance_m),
            ),
            below(self.radial_m, component(0)),
            below(self.in_track_m, component(1)),
            below(self.cross_track_m, component(2)),
            below(self.principal_sigmas, sigmas(|sigmas| sigmas.largest_component)),
            below(self.mahalanobis, sigmas(|sigmas| sigmas.distance)),
            below(self.mahalanobis_to_hard_body, sigmas(|sigmas| sigmas.to_hard_body)),
            below(
                self.mahalanobis_in_plane,
                assessment.mahalanobis.and_then(|sigmas| sigmas.in_plane),
            ),
        ]
    }

    fn probabilities(&self, assessment: &Assessment) -> [Option<Finding>; 7] {
        let pick = |spread: Spread| match self.attitude {
            Attitude::Worst => spread.max,
            Attitude::Percentile80 => spread.percentile_80,
            Attitude::Median => spread.median,
        };
        // The sphere encloses a body whose box is unknown, and so stands for it.
        let box_2d = assessment.boxes.and_then(|boxes| boxes.linear).map(pick).or(assessment.pc_2d);
        let box_3d =
            assessment.boxes.and_then(|boxes| boxes.non_linear).map(pick).or(assessment.pc);
        let reaches = |limit: Option<f64>, value, curved| {
            limit.map(|limit| by_probability(assessment, value, curved, |pc| pc >= limit))
        };
        [
            reaches(self.pc_2d, assessment.pc_2d, assessment.pc),
            reaches(self.pc, assessment.pc, assessment.pc),
            reaches(self.box_pc_2d, box_2d, box_3d),
            reaches(self.box_pc, box_3d, box_3d),
            self.max_pc.map(|limit| by_maximum(assessment, limit)),
            self.score.map(|score| {
                assessment
                    .geometry
                    .map_or(Finding::Unknown, |geometry| score.test(assessment, &geometry))
            }),
            self.worst_case.map(|worst| {
                assessment
                    .geometry
                    .map_or(Finding::Unknown, |geometry| worst.test(assessment, &geometry))
            }),
        ]
    }

    fn consequences(&self, assessment: &Assessment) -> [Option<Finding>; 3] {
        let (consequence, pc) = (assessment.consequence, assessment.pc);
        let expected = |limit| {
            consequence.map_or(Finding::Unknown, |it| {
                by_probability(assessment, pc, pc, |pc| pc * it.mean_fragments >= limit)
            })
        };
        [
            self.catastrophic.map(|wanted| consequence.map(|it| it.catastrophic == wanted).into()),
            self.fragments.map(|limit| consequence.map(|it| it.mean_fragments >= limit).into()),
            self.expected_fragments.map(expected),
        ]
    }
}

/// Tests what rises with a probability. A low value rules it out only if it is not diluted and
/// `curved`, its counterpart without straight-line motion, is as low; otherwise only a bound does.
fn by_probability(
    assessment: &Assessment,
    value: Option<f64>,
    curved: Option<f64>,
    holds: impl Fn(f64) -> bool,
) -> Finding {
    let is_low = |pc: Option<f64>| pc.is_some_and(|pc| !holds(pc));
    let is_trusted = assessment.diluted == Some(false) && !assessment.may_understate;
    match value {
        Some(pc) if holds(pc) => Finding::Met,
        Some(_) if is_trusted && is_low(curved) => Finding::NotMet,
        _ if is_low(assessment.bound()) => Finding::NotMet,
        Some(_) => Finding::Doubtful,
        None => Finding::Unknown,
    }
}

fn by_maximum(assessment: &Assessment, limit: f64) -> Finding {
    let decisive = assessment.maximum.filter(|maximum| maximum.is_bound || maximum.pc >= limit);
    decisive.map(|maximum| maximum.pc >= limit).into()
}

impl Score {
    fn test(&self, assessment: &Assessment, geometry: &Geometry) -> Finding {
        let part = |value: f64, [zero, ten]: [f64; 2]| {
            10.0 * ((value / zero).ln() / (ten / zero).ln()).clamp(0.0, 1.0)
        };
        let by_distance =
            (1.0 - self.pc_weight) * part(geometry.miss_distance_m, self.miss_distance_m);
        let holds = |pc| by_distance + self.pc_weight * part(pc, self.pc) >= self.at_least;
        if holds(0.0) == holds(1.0) {
            // The distance settles it, whatever the probability.
            return Some(holds(0.0)).into();
        }
        by_probability(assessment, assessment.pc, assessment.pc, holds)
    }
}

impl WorstCase {
    fn test(&self, assessment: &Assessment, geometry: &Geometry) -> Finding {
        let unknown =
            UnknownCovariance::new(geometry.hbr_m, self.aspect_ratio.unwrap_or(f64::INFINITY));
        match unknown.and_then(|unknown| unknown.maximum(geometry.miss_distance_m)) {
            Ok(worst) if worst.pc >= self.pc => Finding::Met,
            // An assumed aspect ratio, or a straight line on a slow encounter, clears nothing.
            _ => by_probability(assessment, assessment.pc, assessment.pc, |pc| pc >= self.pc),
        }
    }
}
