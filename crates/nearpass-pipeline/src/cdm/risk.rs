//! What a CDM says of the risk and the verdict.

use ccsds_messages::cdm::RelativeData;
use nearpass_risk::{Assessment, Verdict};

use super::{Comments, keys};
use crate::Conjunction;

pub(super) fn describe(conjunction: &Conjunction, relative: &mut RelativeData) {
    let (assessment, decision) = (conjunction.assessment(), conjunction.decision());
    relative.collision_probability = assessment.pc.and_then(|pc| probability(pc).parse().ok());
    relative.collision_probability_method = assessment.method.map(|m| m.ccsds_name().to_owned());
    let comments = &mut relative.comments;
    comments.measure(keys::HBR, conjunction.hbr_m(), "m");
    comments.say(keys::RADIUS_SOURCE, conjunction.radius.source());
    comments.say(keys::VERDICT, decision.verdict);
    comments.say(keys::VERDICT_RULE, &decision.rule);
    if let Some(threshold) = conjunction.threshold(Verdict::Act) {
        comments.say(keys::ACTION_THRESHOLD, format_args!("{threshold:e}"));
    }
    describe_method(assessment, comments);
    describe_maximum(assessment, comments);
    if let Some(consequence) = assessment.consequence {
        comments.flag(keys::CATASTROPHIC, consequence.catastrophic);
        comments.say(keys::FRAGMENTS, format_args!("{:.0}", consequence.mean_fragments));
    }
}

fn describe_method(assessment: &Assessment, comments: &mut Vec<String>) {
    if let Some(method) = assessment.method {
        comments.say(keys::PC_METHOD, method);
    }
    comments.say(keys::PC_REASON, &assessment.reason);
    assessment.notes.iter().for_each(|note| comments.say(keys::PC_NOTE, note));
    if let Some(trials) = assessment.monte_carlo {
        comments.say(keys::PC_INTERVAL, [trials.low_95, trials.high_95].map(probability).join(" "));
    }
    if let Some(pc_2d) = assessment.pc_2d {
        comments.say(keys::PC_2D, probability(pc_2d));
    }
    if let Some(spread) = assessment.boxes.and_then(|boxes| boxes.non_linear.or(boxes.linear)) {
        let values = [spread.min, spread.median, spread.max];
        comments.say(keys::BOX_PC, values.map(probability).join(" "));
    }
    if let Some(mahalanobis) = assessment.mahalanobis {
        comments.say(keys::MAHALANOBIS_DISTANCE, format_args!("{:.3}", mahalanobis.distance));
    }
}

fn describe_maximum(assessment: &Assessment, comments: &mut Vec<String>) {
    if let Some(maximum) = assessment.maximum {
        let standing = if maximum.is_bound { "an upper bound" } else { "a guide and no bound" };
        comments.say(keys::MAX_PC, probability(maximum.pc));
        comments.say(keys::MAX_PC_METHOD, format_args!("{}, {standing}", maximum.kind));
    }
    if let Some(ranking_pc) = assessment.ranking_pc {
        comments.say(keys::RANKING_PC, probability(ranking_pc));
    }
    if let Some(diluted) = assessment.diluted {
        comments.flag(keys::DILUTED, diluted);
    }
}

fn probability(value: f64) -> String {
    format!("{value:.6e}")
}
