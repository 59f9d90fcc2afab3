//! Collision probability, its bounds, consequence and decision criteria.
//!
//! Describe two [`Body`]s at their closest approach, [`assess`](Encounter::assess) the
//! [`Encounter`], and let a [`Policy`] give the [`Verdict`]:
//!
//! ```
//! use nalgebra::{Matrix6, Vector3, Vector6};
//! use nearpass_risk::{Body, Encounter, Method, Options, Policy, Verdict};
//!
//! let covariance = Matrix6::from_diagonal(&Vector6::new(4e2, 4e4, 4e2, 4e-2, 4e-4, 4e-4));
//! let first = Body::new(Vector3::new(7_000_000.0, 0.0, 0.0), Vector3::new(0.0, 7_546.0, 0.0));
//! let second = Body::new(Vector3::new(7_000_040.0, 0.0, 0.0), Vector3::new(0.0, 0.0, 7_546.0));
//! let [first, second] = [first, second].map(|body| body.covariance_rtn(covariance));
//!
//! let assessment = Encounter::new(first, second, 10.0).assess(&Options::new());
//! assert_eq!(assessment.method, Some(Method::Disc));
//! assert_eq!(Policy::default().decide(&assessment, [None, None]).verdict, Verdict::Act);
//! ```
//!
//! The formulas also stand alone: [`Plane`], [`UnknownCovariance`], [`OneCovariance`], [`Cuboid`]
//! and [`Consequence`]. Units are SI, and states are in any one Earth-centred inertial frame.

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
