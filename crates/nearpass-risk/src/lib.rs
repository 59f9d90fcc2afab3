#![doc = include_str!("../README.md")]
//!
//! Start from [`Encounter::assess`] and [`Policy::decide`]. The formulas also stand alone:
//! [`Plane`], [`UnknownCovariance`], [`OneCovariance`], [`Cuboid`] and [`Consequence`].

mod assess;
mod assessment;
mod body;
mod consequence;
mod cuboid;
mod curved;
mod elements;
mod encounter;
mod error;
mod hull;
mod levels;
mod maximum;
mod method;
mod numeric;
mod plane;
mod policy;
mod uncertainty;

pub use assessment::{
    Assessment, BoxProbability, Geometry, Mahalanobis, Maximum, MaximumKind, Note, Regime, Spread,
    Trials,
};
pub use body::Body;
pub use consequence::{Consequence, Mass};
pub use cuboid::Cuboid;
pub use elements::{Transition, two_body_transition};
pub use encounter::Encounter;
pub use error::RiskError;
pub use levels::{Dimensions, alert_growth};
pub use maximum::{
    Accuracy, DEFAULT_ASPECT_RATIO, OneCovariance, ScaledMaximum, SeriesOrder, SigmaOrder,
    UnknownCovariance, WorstCase,
};
pub use method::{Method, Options, UnknownMethod};
pub use plane::Plane;
pub use policy::{Decision, Policy, PolicyError, Verdict};

/// No operator acts on less, so a method that errs below this hides no risk.
const NEGLIGIBLE_PC: f64 = 1e-12;

const EARTH_GM_M3_S2: f64 = 3.986_004_418e14;
const EARTH_RADIUS_M: f64 = 6_378_137.0;
const EARTH_POLAR_RADIUS_M: f64 = 6_356_752.0;
