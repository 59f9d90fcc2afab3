//! A conjunction as one line of results.

use nearpass_risk::Verdict;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::conjunction::Origin;
use crate::{Conjunction, keys};

/// A conjunction as one line of results.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Row {
    /// Object 1: its catalogue number where known.
    pub object1: String,
    /// Object 2.
    pub object2: String,
    /// The time of closest approach, in UTC.
    pub tca: String,
    /// The distance at that time.
    pub miss_distance_m: f64,
    /// The relative speed at that time.
    pub relative_speed_m_s: f64,
    /// The combined hard-body radius.
    pub hbr_m: f64,
    /// The probability of collision. A bound never stands in for it.
    pub pc: Option<f64>,
    /// The method that gave it, as a CDM names it.
    pub pc_method: Option<String>,
    /// What the plain 2D method gives, valid or not.
    pub pc_2d: Option<f64>,
    /// The most that the probability could be, given what is known of the covariances.
    pub max_pc: Option<f64>,
    /// Whether smaller covariances would give a higher probability.
    pub diluted: Option<bool>,
    /// What to do.
    pub verdict: Verdict,
    /// Whether the least distance lies at an end of the period or of an orbit.
    pub at_edge: bool,
    /// Whether the two are docked, or are one object under two names.
    pub co_located: bool,
    /// The name of object 1.
    pub name1: String,
    /// The name of object 2.
    pub name2: String,
    /// The policy and rule that gave the verdict.
    pub rule: String,
    /// Where the radius comes from.
    pub hbr_source: String,
    /// The maximum at an assumed aspect ratio. It ranks events without a covariance; it is no bound.
    pub ranking_pc: Option<f64>,
    /// Why an orbit should be trusted less, such as `object2:stale_elements`.
    pub cautions: Vec<String>,
}

impl Row {
    /// The names of the fields, in order.
    pub const FIELDS: &[&str] = &[
        "object1",
        "object2",
        "tca",
        "miss_distance_m",
        "relative_speed_m_s",
        "hbr_m",
        "pc",
        "pc_method",
        "pc_2d",
        "max_pc",
        "diluted",
        "verdict",
        "at_edge",
        "co_located",
        "name1",
        "name2",
        "rule",
        "hbr_source",
        "ranking_pc",
        "cautions",
    ];

    pub(crate) fn of(conjunction: &Conjunction) -> Row {
        let ([first, second], assessment) = (conjunction.parties(), conjunction.assessment());
        let [at_edge, co_located] = match &conjunction.origin {
            Origin::Screened(screened) => [screened.at_edge, screened.co_located],
            Origin::Reported(cdm) => {
                [keys::AT_EDGE, keys::CO_LOCATED].map(|key| crate::cdm::says_yes(cdm, key))
            }
        };
        let cautions = (1..).zip(conjunction.parties()).flat_map(|(number, party)| {
            party.cautions().iter().map(move |caution| format!("object{number}:{caution}"))
        });
        Row {
            object1: first.id().to_owned(),
            object2: second.id().to_owned(),
            tca: conjunction.settings.earth.format_utc(conjunction.tca(), 6),
            miss_distance_m: conjunction.miss_distance_m(),
            relative_speed_m_s: conjunction.relative_speed_m_s(),
            hbr_m: conjunction.hbr_m(),
            pc: assessment.pc,
            pc_method: assessment.method.map(|method| method.ccsds_name().to_owned()),
            pc_2d: assessment.pc_2d,
            max_pc: assessment.maximum.map(|maximum| maximum.pc),
            diluted: assessment.diluted,
            verdict: conjunction.decision().verdict,
            at_edge,
            co_located,
            name1: first.name().to_owned(),
            name2: second.name().to_owned(),
            rule: conjunction.decision().rule.clone(),
            hbr_source: conjunction.radius.source(),
            ranking_pc: assessment.ranking_pc,
            cautions: cautions.collect(),
        }
    }
}
