//! What a burn is to achieve, and within which limits.

use std::fmt;
use std::str::FromStr;

use nalgebra::Vector3;
use nearpass_pipeline::Conjunction;
use nearpass_risk::{Regime, Verdict};

use crate::words::{length, probability};
use crate::{DAY_S, HOUR_S};

/// What a burn is to achieve.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Target {
    /// A probability of collision of at most this.
    Probability(f64),
    /// A miss of at least this many metres.
    MissDistance(f64),
    /// A radial separation at the closest approach of at least this many metres.
    RadialSeparation(f64),
}

impl Target {
    /// A hundredth of the probability at which the policy says to act, so that the next CDM does
    /// not undo the burn. Without a probability, 1 km of miss in low orbit and 10 km above it.
    pub fn for_conjunction(conjunction: &Conjunction) -> Target {
        let assessment = conjunction.assessment();
        match (assessment.pc, assessment.geometry.map(|geometry| geometry.regime)) {
            (Some(_), _) => {
                Target::Probability(conjunction.threshold(Verdict::Act).unwrap_or(1e-4) / 100.0)
            }
            (None, Some(Regime::Low)) => Target::MissDistance(1e3),
            (None, _) => Target::MissDistance(1e4),
        }
    }

    /// A little more than the target, so that a message's rounding and interpolation cannot take
    /// the result back across it.
    pub(super) fn with_margin(self) -> Target {
        let farther = |metres: f64| metres * 1.001 + 0.5;
        match self {
            Target::Probability(pc) => Target::Probability(0.95 * pc),
            Target::MissDistance(metres) => Target::MissDistance(farther(metres)),
            Target::RadialSeparation(metres) => Target::RadialSeparation(farther(metres)),
        }
    }
}

impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Target::Probability(pc) => write!(f, "a probability of {}", probability(pc)),
            Target::MissDistance(metres) => write!(f, "a miss of {}", length(metres)),
            Target::RadialSeparation(metres) => {
                write!(f, "a radial separation of {}", length(metres))
            }
        }
    }
}

/// The senses of the radial, in-track and cross-track axes along which an object can thrust.
/// A burn may combine them.
///
/// ```
/// use nearpass_decide::Directions;
///
/// assert_eq!("prograde, retrograde".parse::<Directions>()?, "in-track".parse()?);
/// # Ok::<(), nearpass_decide::UnknownDirection>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Directions(u8);

/// Two bits for each axis: its positive sense, then its negative.
const NAMES: [(&str, u8); 10] = [
    ("any", 0b11_11_11),
    ("radial", 0b00_00_11),
    ("up", 0b00_00_01),
    ("down", 0b00_00_10),
    ("in-track", 0b00_11_00),
    ("prograde", 0b00_01_00),
    ("retrograde", 0b00_10_00),
    ("cross-track", 0b11_00_00),
    ("normal", 0b01_00_00),
    ("anti-normal", 0b10_00_00),
];

impl Default for Directions {
    fn default() -> Directions {
        Directions(NAMES[0].1)
    }
}

impl Directions {
    /// The nearest vector that is allowed.
    pub(super) fn clamp(self, vector: [f64; 3]) -> [f64; 3] {
        [0, 1, 2].map(|axis| if self.0 & bit(axis, vector[axis]) == 0 { 0.0 } else { vector[axis] })
    }

    /// A unit vector along each allowed sense, the in-track ones first.
    pub(super) fn units(self) -> impl Iterator<Item = Vector3<f64>> {
        let senses = [1, 0, 2].into_iter().flat_map(|axis| [(axis, 1.0), (axis, -1.0)]);
        senses
            .filter(move |&(axis, sign)| self.0 & bit(axis, sign) != 0)
            .map(|(axis, sign)| Vector3::ith(axis, sign))
    }

    /// Only the sense opposite to a burn's largest part, if that is allowed.
    pub(super) fn against(self, burn: &Vector3<f64>) -> Directions {
        let axis = burn.iamax();
        Directions(self.0 & bit(axis, -burn[axis]))
    }
}

fn bit(axis: usize, part: f64) -> u8 {
    1 << (2 * axis + usize::from(part < 0.0))
}

/// A word that stands for no direction.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown direction {0:?}: choose among {names}", names = NAMES.map(|name| name.0).join(", "))]
pub struct UnknownDirection(String);

impl FromStr for Directions {
    type Err = UnknownDirection;

    /// Reads names separated by commas, in any case.
    fn from_str(text: &str) -> Result<Directions, UnknownDirection> {
        text.split(',').map(str::trim).try_fold(Directions(0), |all, word| {
            let known = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word));
            Ok(Directions(all.0 | known.ok_or_else(|| UnknownDirection(word.into()))?.1))
        })
    }
}

/// What a burn is to achieve, and within which limits. Start from the default and set its fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// The target, if not [`Target::for_conjunction`].
    pub target: Option<Target>,
    /// The object to move, by id, designator or name, if not the first that can.
    pub object: Option<String>,
    /// Where it can thrust.
    pub directions: Directions,
    /// How long the operator needs from now to a burn.
    pub lead_time_s: f64,
    /// The burn is at most this long before the closest approach.
    pub earliest_s: f64,
    /// And at least this long, if not a quarter of an orbit.
    pub latest_s: Option<f64>,
    /// The largest burn.
    pub max_delta_v_m_s: f64,
    /// Into how many parts, from early to late, the time for a burn is cut. Each gets a proposal.
    pub proposals: usize,
    /// How long after the closest approach the new orbit is written and screened.
    pub follow_s: f64,
}

impl Default for Request {
    fn default() -> Request {
        Request {
            target: None,
            object: None,
            directions: Directions::default(),
            lead_time_s: HOUR_S,
            earliest_s: 3.0 * DAY_S,
            latest_s: None,
            max_delta_v_m_s: 10.0,
            proposals: 3,
            follow_s: 2.0 * DAY_S,
        }
    }
}
