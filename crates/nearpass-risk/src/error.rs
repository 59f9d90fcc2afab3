//! Why a formula refused its input.

/// An input for which a formula has no answer.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum RiskError {
    /// A number lies outside the formula's domain.
    #[error("{name} must be {expected}, not {value}")]
    OutOfRange {
        /// What the number stands for.
        name: &'static str,
        /// The domain, in words.
        expected: &'static str,
        /// The number given.
        value: f64,
    },
    /// Without relative motion there is no encounter plane.
    #[error("the relative speed is zero, so there is no encounter plane")]
    NoRelativeMotion,
    /// The state is on no elliptic orbit about the Earth.
    #[error("the state is on no elliptic orbit about the Earth")]
    NotElliptic,
    /// The method needs more than an encounter plane.
    #[error("method {0} needs the two orbits, not only their encounter plane")]
    NeedsOrbits(crate::Method),
    /// The outline encloses nothing.
    #[error("a polygon needs three or more vertices that enclose an area")]
    EmptyPolygon,
}

/// Squares and products of lengths within these limits neither overflow nor vanish.
const SMALLEST: f64 = 1e-30;
const LARGEST: f64 = 1e30;

pub(crate) fn require(
    holds: bool,
    name: &'static str,
    expected: &'static str,
    value: f64,
) -> Result<f64, RiskError> {
    if holds {
        return Ok(value);
    }
    Err(RiskError::OutOfRange { name, expected, value })
}

pub(crate) fn finite(name: &'static str, value: f64) -> Result<f64, RiskError> {
    require(value.abs() <= LARGEST, name, "a number within ±1e30", value)
}

pub(crate) fn positive(name: &'static str, value: f64) -> Result<f64, RiskError> {
    require(value > 0.0, name, "positive", value)?;
    require((SMALLEST..=LARGEST).contains(&value), name, "between 1e-30 and 1e30", value)
}

pub(crate) fn not_negative(name: &'static str, value: f64) -> Result<f64, RiskError> {
    finite(name, require(value >= 0.0, name, "zero or more", value)?)
}

pub(crate) fn probability(name: &'static str, value: f64) -> Result<f64, RiskError> {
    positive(name, require(value > 0.0 && value < 1.0, name, "above 0 and below 1", value)?)
}
