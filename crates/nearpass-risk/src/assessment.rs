//! What is known about the risk of one encounter.

use std::fmt;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Consequence, Method, Plane};

/// What is known about the risk of one encounter. Every number in it is finite.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Assessment {
    /// The probability of collision. Where it is unknown, no zero or bound takes its place.
    pub pc: Option<f64>,
    /// The method that gave `pc`; never [`Method::Auto`].
    pub method: Option<Method>,
    /// One ASCII sentence: why this method, or why there is no probability.
    pub reason: String,
    /// Whether the method's assumptions fail here in a way that could hide risk. Then a low `pc`
    /// clears nothing by itself.
    pub may_understate: bool,
    /// What plain 2D gives, whether or not it is valid.
    pub pc_2d: Option<f64>,
    /// The most that the probability could be, given what is known of the covariances.
    pub maximum: Option<Maximum>,
    /// The maximum at [`DEFAULT_ASPECT_RATIO`](crate::DEFAULT_ASPECT_RATIO). It ranks events that
    /// lack a covariance, but is no bound.
    pub ranking_pc: Option<f64>,
    /// Whether smaller covariances would give a higher probability (Alfano 2005).
    pub diluted: Option<bool>,
    /// The relative state; absent only when the states or the radius are unusable.
    pub geometry: Option<Geometry>,
    /// The encounter plane of plain 2D, when both covariances are known.
    pub plane: Option<Plane>,
    /// The plane on which the curved uncertainties overlap most, when Hall's methods were used.
    pub effective_plane: Option<Plane>,
    /// The miss in units of the combined uncertainty.
    pub mahalanobis: Option<Mahalanobis>,
    /// The count and interval behind a Monte Carlo result.
    pub monte_carlo: Option<Trials>,
    /// The probability for box-shaped bodies, when either body has a box.
    pub boxes: Option<BoxProbability>,
    /// What a collision would do, when both masses are known.
    pub consequence: Option<Consequence>,
    /// Repairs made and limits met.
    pub notes: Vec<Note>,
}

impl Assessment {
    /// The maximum, if it is a true bound and so may clear the event.
    pub fn bound(&self) -> Option<f64> {
        self.maximum.filter(|maximum| maximum.is_bound).map(|maximum| maximum.pc)
    }

    /// The probability times the mean number of fragments (Hejduk et al. 2017).
    pub fn expected_fragments(&self) -> Option<f64> {
        Some(self.pc? * self.consequence?.mean_fragments)
    }
}

/// The relative state, and where the encounter happens.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Geometry {
    /// The distance between the two positions.
    pub miss_distance_m: f64,
    /// The second position less the first, on the first's radial, in-track and cross-track axes.
    pub miss_rtn_m: [f64; 3],
    /// The relative speed.
    pub relative_speed_m_s: f64,
    /// The combined hard-body radius.
    pub hbr_m: f64,
    /// The band of altitude.
    pub regime: Regime,
}

/// The band of altitude in which an encounter happens.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Regime {
    /// Below 2,000 km.
    Low,
    /// Between the low and geostationary bands.
    Medium,
    /// Within 500 km of the geostationary altitude.
    Geostationary,
    /// Above the geostationary band.
    High,
}

impl Regime {
    /// The band at this distance from the Earth's centre.
    pub fn at_radius(radius_m: f64) -> Regime {
        match (radius_m - crate::EARTH_RADIUS_M) / 1e3 {
            ..2_000.0 => Regime::Low,
            2_000.0..35_286.0 => Regime::Medium,
            35_286.0..36_286.0 => Regime::Geostationary,
            _ => Regime::High,
        }
    }
}

/// The most that a probability could be.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Maximum {
    /// The maximum probability.
    pub pc: f64,
    /// What was left free to vary.
    pub kind: MaximumKind,
    /// Whether it holds for this encounter. On a slow one a straight-line maximum is only a guide.
    pub is_bound: bool,
}

/// What a [`Maximum`] leaves free.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum MaximumKind {
    /// The size of the combined covariance, whose shape and direction are kept.
    CovarianceScaling,
    /// The whole of the missing covariance (Frisbee 2015).
    OneCovariance,
    /// Both covariances: the infinite aspect ratio of Alfano (2005).
    NoCovariance,
}

impl fmt::Display for MaximumKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            MaximumKind::CovarianceScaling => "covariance-scaling",
            MaximumKind::OneCovariance => "one-covariance",
            MaximumKind::NoCovariance => "no-covariance",
        })
    }
}

/// The miss in sigmas of the combined position covariance (Alfano, Oltrogge and Arona 2021).
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mahalanobis {
    /// In three dimensions, at TCA.
    pub distance: f64,
    /// The same, to the nearest point of the hard-body sphere.
    pub to_hard_body: f64,
    /// The largest component on the covariance's three principal axes, each less the radius.
    pub largest_component: f64,
    /// In the encounter plane, which is the least over straight-line motion.
    pub in_plane: Option<f64>,
}

/// The outcome of a Monte Carlo run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trials {
    /// How many pairs of orbits were drawn.
    pub trials: u64,
    /// How many of them collided.
    pub hits: u64,
    /// The lower end of the 95 % Clopper–Pearson interval.
    pub low_95: f64,
    /// Its upper end.
    pub high_95: f64,
}

/// The probability of collision for box-shaped bodies.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BoxProbability {
    /// Whether every box has an attitude, so that each range is a single value.
    pub attitude_known: bool,
    /// In straight-line motion.
    pub linear: Option<Spread>,
    /// In curved motion.
    pub non_linear: Option<Spread>,
}

/// The range and percentiles of a quantity over evenly spread attitudes.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spread {
    /// The least.
    pub min: f64,
    /// Half of all attitudes give less.
    pub median: f64,
    /// Four fifths of all attitudes give less.
    pub percentile_80: f64,
    /// The most.
    pub max: f64,
}

/// A repair that was made or a limit that was met. Objects are numbered 1 and 2.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Note {
    /// This object's position covariance was not positive definite.
    PositionCovarianceRepaired(u8),
    /// This object's position covariance was sound, but the whole was not.
    VelocityCovarianceRepaired(u8),
    /// This object has no velocity covariance.
    PositionCovarianceOnly(u8),
    /// The shared density error was removed.
    DensityCorrected,
    /// The density correction was asked for, but the data are missing or exceed the covariances.
    DensityCorrectionUnavailable,
    /// Collisions go on at an end of the span that was counted.
    Truncated {
        /// The start of the span, from TCA.
        start_s: f64,
        /// Its end.
        stop_s: f64,
    },
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Note::PositionCovarianceRepaired(object) => write!(
                f,
                "the position covariance of object {object} is not positive definite and was \
                 repaired by raising its eigenvalues"
            ),
            Note::VelocityCovarianceRepaired(object) => write!(
                f,
                "the covariance of object {object} is not positive definite and was repaired by \
                 raising its velocity variances"
            ),
            Note::PositionCovarianceOnly(object) => {
                write!(f, "object {object} has no velocity covariance")
            }
            Note::DensityCorrected => f.write_str("the shared density error was removed"),
            Note::DensityCorrectionUnavailable => f.write_str(
                "no density correction: the sensitivities are missing or exceed the covariances",
            ),
            Note::Truncated { start_s, stop_s } => write!(
                f,
                "the risk goes on beyond the span counted, {start_s:.0} s to {stop_s:.0} s from TCA"
            ),
        }
    }
}
