//! Why an orbit gives no answer.

use nearpass_frames::Instant;

/// Why a trajectory cannot be made, or has no state at an instant.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum OrbitError {
    /// Nothing is extrapolated.
    #[error("the orbit does not cover the time asked for")]
    NotCovered(Instant),
    /// No object near the Earth has such a state, mass or manoeuvre.
    #[error("{0}")]
    Unphysical(&'static str),
    /// The gravity field does not go up to this degree.
    #[error("the gravity field has no degree {0}: the highest is {max}", max = crate::MAX_GRAVITY_DEGREE)]
    GravityDegree(u32),
    /// A state is not propagated for over a year.
    #[error("the time asked for is {days:.0} days from the epoch of the state, more than a year")]
    TooFar {
        /// From the epoch.
        days: f64,
    },
    /// The object comes down to 100 km at this instant, and has no state beyond it.
    #[error("re-entered: the propagation takes the object below 100 km")]
    Reentered(Instant),
    /// The integration cannot hold its tolerance beyond this instant.
    #[error("the numerical propagation does not converge")]
    Diverged(Instant),
    /// Nothing is left to interpolate in.
    #[error("the ephemeris has no two rows that span a useable time")]
    NoSpan,
    /// A row, counted from 1, is no later than the one before it.
    #[error("row {0} is not later than the row before it")]
    OutOfOrder(usize),
    /// A value is infinite or not a number.
    #[error("{0} is not a finite number")]
    NotFinite(&'static str),
    /// A mean element is one that SGP4 cannot propagate.
    #[error("the {name} {value} is outside the range of SGP4")]
    ElementOutOfRange {
        /// Which element.
        name: &'static str,
        /// Its value.
        value: f64,
    },
    /// An element set reaches the ground at this instant, and has no state beyond it.
    #[error("decayed: SGP4 takes the element set to the ground")]
    Decayed(Instant),
    /// SGP4 fails on an element set at this instant, and is not trusted beyond it.
    #[error("SGP4 fails: drag or the Sun and Moon take the elements out of range")]
    Sgp4Failed(Instant),
}
