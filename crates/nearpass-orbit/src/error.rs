//! Why an orbit gives no answer.

use nearpass_frames::Instant;

/// Why a trajectory cannot be made, or has no state at an instant.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum OrbitError {
    /// Nothing is extrapolated.
    #[error("the orbit does not cover the time asked for")]
    NotCovered(Instant),
    /// Nothing is left to interpolate in.
    #[error("the ephemeris has no two rows that span a useable time")]
    NoSpan,
    /// A row, counted from 1, is no later than the one before it.
    #[error("row {0} is not later than the row before it")]
    OutOfOrder(usize),
    /// A value is infinite or not a number.
    #[error("{0} is not a finite number")]
    NotFinite(&'static str),
}
