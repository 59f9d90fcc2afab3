//! From an assessment to a verdict, by rules that an operator writes.

mod built_in;
mod criteria;
mod rule;

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Assessment, Regime};
use criteria::Finding;
use rule::Rule;

/// What to do about an event. The order is that of urgency.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// Every rule is shown not to apply.
    Clear,
    /// No rule applies, but the data cannot rule one out.
    Unknown,
    /// Follow the event, and seek better data.
    Watch,
    /// Lower the risk.
    Act,
}

impl Verdict {
    /// Every verdict, from the most urgent.
    pub const ALL: &[Verdict] = &[Verdict::Act, Verdict::Watch, Verdict::Unknown, Verdict::Clear];

    /// The name in output and in routing keys.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::Clear => "clear",
            Verdict::Unknown => "unknown",
            Verdict::Watch => "watch",
            Verdict::Act => "act",
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Verdict {
    type Err = PolicyError;

    fn from_str(text: &str) -> Result<Verdict, PolicyError> {
        let verdict = Verdict::ALL.iter().find(|verdict| verdict.name().eq_ignore_ascii_case(text));
        verdict.copied().ok_or_else(|| PolicyError::UnknownVerdict(text.to_owned()))
    }
}

/// A verdict and what gave it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Decision {
    /// The verdict.
    pub verdict: Verdict,
    /// The policy and rule, such as `low-orbit/probability`, with a remark in brackets where the
    /// rule could not be ruled out.
    pub rule: String,
}

/// Why a policy cannot be used.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PolicyError {
    /// The text is no policy; the message shows the line.
    #[error("{0}")]
    Syntax(String),
    /// A regime or an object is given a policy that does not exist.
    #[error("{user} is given the policy {name:?}, which is neither defined nor built in")]
    UnknownPolicy {
        /// The regime or object.
        user: String,
        /// The name it gives.
        name: String,
    },
    /// A policy or one of its rules makes no sense.
    #[error("policy {policy:?}: {fault}")]
    Invalid {
        /// The policy's name.
        policy: String,
        /// What is wrong, and in which rule.
        fault: String,
    },
    /// The word is no verdict.
    #[error("unknown verdict {0:?}: choose act, watch, unknown or clear")]
    UnknownVerdict(String),
}

/// Named lists of rules, and which of them judges each regime and object.
///
/// The default holds the built-in `low-orbit` and `geostationary` policies, which a file adds to.
///
/// ```
/// let policy = nearpass_risk::Policy::from_toml(
///     r#"
///     objects.25544 = "crewed"
///
///     [[policies.crewed]]
///     name = "red"
///     verdict = "act"
///     pc = 1e-5
///     "#,
/// )?;
/// assert_eq!(policy.name_for("25544"), Some("crewed"));
/// # Ok::<(), nearpass_risk::PolicyError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(try_from = "Tables")]
#[schemars(with = "Tables")]
pub struct Policy(Tables);

/// A nearpass policy: named lists of rules, and which of them judges each regime and object.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(rename = "Policy")]
struct Tables {
    /// The policy for each band of altitude. By default `low-orbit` judges the low band and
    /// `geostationary` the others.
    regimes: BTreeMap<Regime, String>,
    /// The policy for an object, by its catalogue number or another identifier.
    objects: BTreeMap<String, String>,
    /// The rules of each policy. A built-in policy is replaced by one of the same name.
    policies: BTreeMap<String, Vec<Rule>>,
}

impl Default for Policy {
    fn default() -> Policy {
        Policy(Tables { policies: built_in::policies().into(), ..Tables::default() })
    }
}

impl TryFrom<Tables> for Policy {
    type Error = PolicyError;

    fn try_from(mut tables: Tables) -> Result<Policy, PolicyError> {
        for (name, rules) in built_in::policies() {
            tables.policies.entry(name).or_insert(rules);
        }
        for (name, rules) in &tables.policies {
            rule::check_all(name, rules)
                .map_err(|fault| PolicyError::Invalid { policy: name.clone(), fault })?;
        }
        let regimes = tables
            .regimes
            .iter()
            .map(|(regime, name)| (format!("regime {regime:?}").to_lowercase(), name));
        let objects = tables.objects.iter().map(|(id, name)| (format!("object {id:?}"), name));
        if let Some((user, name)) =
            regimes.chain(objects).find(|(_, name)| !tables.policies.contains_key(*name))
        {
            return Err(PolicyError::UnknownPolicy { user, name: name.clone() });
        }
        Ok(Policy(tables))
    }
}

impl Policy {
    /// Reads and checks a policy file.
    pub fn from_toml(text: &str) -> Result<Policy, PolicyError> {
        let tables: Tables =
            toml::from_str(text).map_err(|error| PolicyError::Syntax(error.to_string()))?;
        tables.try_into()
    }

    /// Whether a policy of this name is defined or built in.
    pub fn contains(&self, name: &str) -> bool {
        self.0.policies.contains_key(name)
    }

    /// The policy that the file gives to an object. Case and leading zeros do not matter.
    pub fn name_for(&self, id: &str) -> Option<&str> {
        let is_same = |listed: &str| {
            listed.trim_start_matches('0').eq_ignore_ascii_case(id.trim_start_matches('0'))
        };
        self.0.objects.iter().find(|(listed, _)| is_same(listed)).map(|(_, name)| name.as_str())
    }

    /// Judges an event, given the policy that each of its two objects has of its own, if any.
    ///
    /// Object 1 is judged by its own policy, else by its regime's. If object 2 has one too, the
    /// more urgent verdict stands.
    pub fn decide(&self, assessment: &Assessment, own: [Option<&str>; 2]) -> Decision {
        let regime = assessment.geometry.map_or(Regime::Low, |geometry| geometry.regime);
        let first = self.decide_by(own[0].unwrap_or(self.name_in(regime)), assessment);
        let second = own[1].map(|name| self.decide_by(name, assessment));
        second.filter(|second| second.verdict > first.verdict).unwrap_or(first)
    }

    /// The least probability at which the policies of an event give `verdict`, if they set one.
    pub fn threshold(
        &self,
        verdict: Verdict,
        regime: Regime,
        own: [Option<&str>; 2],
    ) -> Option<f64> {
        let names = [own[0].or(Some(self.name_in(regime))), own[1]];
        let rules = names.into_iter().filter_map(|name| self.0.policies.get(name?)).flatten();
        rules
            .filter(|rule| rule.verdict() == verdict)
            .filter_map(Rule::probability)
            .reduce(f64::min)
    }

    fn name_in(&self, regime: Regime) -> &str {
        self.0.regimes.get(&regime).map_or(built_in::name_in(regime), String::as_str)
    }

    fn decide_by(&self, name: &str, assessment: &Assessment) -> Decision {
        let Some(rules) = self.0.policies.get(name) else {
            return Decision {
                verdict: Verdict::Unknown,
                rule: format!("{name} (no such policy)"),
            };
        };
        let outcomes = rules.iter().map(|rule| match rule.test(assessment) {
            Finding::Met => (rule.verdict(), true, rule, ""),
            Finding::Doubtful if assessment.diluted == Some(true) => {
                (Verdict::Watch, false, rule, " (diluted)")
            }
            Finding::Doubtful => (Verdict::Watch, false, rule, " (the method may understate)"),
            Finding::Unknown => (Verdict::Unknown, false, rule, " (cannot be ruled out)"),
            Finding::NotMet => (Verdict::Clear, false, rule, ""),
        });
        // Among equally urgent rules, the first that is met decides, else the first in doubt.
        match outcomes.rev().max_by_key(|&(verdict, is_met, ..)| (verdict, is_met)) {
            Some((verdict, _, rule, remark)) if verdict != Verdict::Clear => {
                Decision { verdict, rule: [name, "/", rule.name(), remark].concat() }
            }
            _ => Decision { verdict: Verdict::Clear, rule: [name, " (no rule applies)"].concat() },
        }
    }
}
