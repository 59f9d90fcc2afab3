//! The names of time scales.

use std::fmt;
use std::str::FromStr;

/// A time scale that can be converted to and from TAI.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimeScale {
    /// Coordinated Universal Time, with leap seconds.
    Utc,
    /// International Atomic Time.
    Tai,
    /// Terrestrial Time.
    Tt,
    /// GPS time.
    Gps,
    /// Barycentric Dynamical Time, at the geocentre.
    Tdb,
    /// Barycentric Coordinate Time, at the geocentre.
    Tcb,
    /// Geocentric Coordinate Time.
    Tcg,
    /// Universal Time, which follows the Earth's rotation.
    Ut1,
}

/// A time system that cannot be placed, such as MET or SCLK.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the time system {0:?} cannot be placed: use UTC, TAI, TT, GPS, TDB, TCB, TCG or UT1")]
pub struct UnknownTimeScale(String);

impl TimeScale {
    /// Every scale.
    pub const ALL: &[TimeScale] =
        &[Self::Utc, Self::Tai, Self::Tt, Self::Gps, Self::Tdb, Self::Tcb, Self::Tcg, Self::Ut1];

    /// Its name in a CCSDS message.
    pub fn name(self) -> &'static str {
        match self {
            Self::Utc => "UTC",
            Self::Tai => "TAI",
            Self::Tt => "TT",
            Self::Gps => "GPS",
            Self::Tdb => "TDB",
            Self::Tcb => "TCB",
            Self::Tcg => "TCG",
            Self::Ut1 => "UT1",
        }
    }
}

impl fmt::Display for TimeScale {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for TimeScale {
    type Err = UnknownTimeScale;

    fn from_str(name: &str) -> Result<TimeScale, UnknownTimeScale> {
        (Self::ALL.iter().copied())
            .find(|scale| scale.name().eq_ignore_ascii_case(name.trim()))
            .ok_or_else(|| UnknownTimeScale(name.to_owned()))
    }
}
