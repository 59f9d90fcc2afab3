//! One rule as it is written: the twelve criteria of Alfano, Oltrogge and Arona (2021, table 1).

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Verdict;
use crate::RiskError;
use crate::error::{positive, probability, require};

/// A verdict, given when all of the criteria that are set hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Rule {
    /// The name by which a decision cites the rule: letters, digits, `-` and `_`.
    pub(super) name: String,
    /// The verdict.
    pub(super) verdict: Action,
    /// The miss distance is below this.
    pub(super) miss_distance_m: Option<f64>,
    /// The radial miss, on object 1's axes, is below this.
    pub(super) radial_m: Option<f64>,
    /// The in-track miss is below this.
    pub(super) in_track_m: Option<f64>,
    /// The cross-track miss is below this.
    pub(super) cross_track_m: Option<f64>,
    /// A blend of miss distance and probability reaches a level.
    pub(super) score: Option<Score>,
    /// The miss is near enough for some covariance to give a probability.
    pub(super) worst_case: Option<WorstCase>,
    /// On each principal axis of the covariance, the miss less the radius is below this many sigmas.
    pub(super) principal_sigmas: Option<f64>,
    /// A collision would (or would not) break up both objects.
    pub(super) catastrophic: Option<bool>,
    /// A collision would make at least this many fragments over 5 cm.
    pub(super) fragments: Option<f64>,
    /// The probability times those fragments is at least this.
    pub(super) expected_fragments: Option<f64>,
    /// The Mahalanobis distance at TCA is below this.
    pub(super) mahalanobis: Option<f64>,
    /// The Mahalanobis distance at TCA to the hard-body sphere is below this.
    pub(super) mahalanobis_to_hard_body: Option<f64>,
    /// The Mahalanobis distance in the encounter plane is below this.
    pub(super) mahalanobis_in_plane: Option<f64>,
    /// The probability for spheres in straight-line motion is at least this.
    pub(super) pc_2d: Option<f64>,
    /// The probability for spheres, by the method that fits the encounter, is at least this.
    pub(super) pc: Option<f64>,
    /// The probability for boxes in straight-line motion is at least this.
    pub(super) box_pc_2d: Option<f64>,
    /// The probability for boxes in curved motion is at least this.
    pub(super) box_pc: Option<f64>,
    /// The maximum probability, given what is known of the covariances, is at least this.
    pub(super) max_pc: Option<f64>,
    /// Which value over unknown attitudes the box criteria use.
    #[serde(default)]
    pub(super) attitude: Attitude,
    /// Without a probability the rule gives `unknown` in place of its verdict.
    #[serde(default)]
    pub(super) needs_probability: bool,
}

/// The verdicts that a rule can give.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum Action {
    /// Lower the risk.
    Act,
    /// Follow the event.
    #[default]
    Watch,
}

/// A value from the range over unknown attitudes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Attitude {
    /// The highest probability.
    #[default]
    Worst,
    /// Four fifths of attitudes give less.
    #[serde(rename = "percentile-80")]
    Percentile80,
    /// Half of attitudes give less.
    Median,
}

/// A score from 0 to 10 in the manner of Frigm's (2009) F-value: the weighted mean of two parts,
/// each rising with the logarithm of its quantity from the safe end of its range to the other.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct Score {
    /// The level from which the criterion holds.
    pub(super) at_least: f64,
    /// The probabilities that score 0 and 10.
    pub(super) pc: [f64; 2],
    /// The miss distances that score 0 and 10.
    pub(super) miss_distance_m: [f64; 2],
    /// The probability's share of the score, from 0 to 1.
    pub(super) pc_weight: f64,
}

/// The miss distance that a maximum probability sets (Alfano 2005).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct WorstCase {
    /// The probability.
    pub(super) pc: f64,
    /// The covariance's assumed aspect ratio; infinite when absent.
    pub(super) aspect_ratio: Option<f64>,
}

impl Rule {
    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub(super) fn verdict(&self) -> Verdict {
        match self.verdict {
            Action::Act => Verdict::Act,
            Action::Watch => Verdict::Watch,
        }
    }

    /// The rule's threshold of probability.
    pub(super) fn probability(&self) -> Option<f64> {
        self.pc.or(self.pc_2d).or(self.box_pc).or(self.box_pc_2d)
    }

    /// Checks every threshold, and says whether there is a criterion.
    fn check(&self) -> Result<bool, RiskError> {
        let sizes = [
            ("miss_distance_m", self.miss_distance_m),
            ("radial_m", self.radial_m),
            ("in_track_m", self.in_track_m),
            ("cross_track_m", self.cross_track_m),
            ("principal_sigmas", self.principal_sigmas),
            ("fragments", self.fragments),
            ("expected_fragments", self.expected_fragments),
            ("mahalanobis", self.mahalanobis),
            ("mahalanobis_to_hard_body", self.mahalanobis_to_hard_body),
            ("mahalanobis_in_plane", self.mahalanobis_in_plane),
        ];
        let probabilities = [
            ("pc_2d", self.pc_2d),
            ("pc", self.pc),
            ("box_pc_2d", self.box_pc_2d),
            ("box_pc", self.box_pc),
            ("max_pc", self.max_pc),
            ("worst_case.pc", self.worst_case.map(|worst| worst.pc)),
        ];
        let sizes = sizes.into_iter().filter_map(|(name, value)| Some(positive(name, value?)));
        let probabilities =
            probabilities.into_iter().filter_map(|(name, value)| Some(probability(name, value?)));
        let thresholds: Vec<f64> = sizes
            .chain(probabilities)
            .chain(self.score.map(Score::check))
            .collect::<Result<_, _>>()?;
        if let Some(ratio) = self.worst_case.and_then(|worst| worst.aspect_ratio) {
            crate::UnknownCovariance::new(1.0, ratio)?;
        }
        Ok(!thresholds.is_empty() || self.catastrophic.is_some())
    }
}

impl Score {
    fn check(self) -> Result<f64, RiskError> {
        let ([safe_pc, risky_pc], [far_m, near_m]) = (self.pc, self.miss_distance_m);
        let rises = probability("score.pc", safe_pc)? < probability("score.pc", risky_pc)?;
        require(rises, "the second of score.pc", "above the first", risky_pc)?;
        let falls =
            positive("score.miss_distance_m", far_m)? > positive("score.miss_distance_m", near_m)?;
        require(falls, "the second of score.miss_distance_m", "below the first", near_m)?;
        require(
            (0.0..=1.0).contains(&self.pc_weight),
            "score.pc_weight",
            "from 0 to 1",
            self.pc_weight,
        )?;
        require(
            self.at_least > 0.0 && self.at_least <= 10.0,
            "score.at_least",
            "above 0 and at most 10",
            self.at_least,
        )
    }
}

/// Checks a policy. Names are kept plain, because a decision carries them into CDMs and headers.
pub(super) fn check_all(policy: &str, rules: &[Rule]) -> Result<(), String> {
    const PLAIN: &str = "a name takes 1 to 64 letters, digits, hyphens and underscores";
    let is_plain = |name: &str| {
        (1..=64).contains(&name.len())
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte))
    };
    if !is_plain(policy) {
        return Err(PLAIN.into());
    }
    if rules.is_empty() {
        return Err("it has no rule, and would clear every event".into());
    }
    for (index, rule) in rules.iter().enumerate() {
        let fault = match rule.check() {
            _ if !is_plain(&rule.name) => PLAIN.into(),
            _ if rules[..index].iter().any(|earlier| earlier.name == rule.name) => {
                "the name is used twice".into()
            }
            Err(error) => error.to_string(),
            Ok(false) => "it has no criterion".into(),
            Ok(true) => continue,
        };
        return Err(format!("rule {:?}: {fault}", rule.name));
    }
    Ok(())
}
