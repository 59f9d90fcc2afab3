//! How well the Earth's orientation is known at an instant.

use super::Earth;
use crate::Instant;

/// How fast the Earth's rotation moves a point 7,000 km from its axis.
const LOW_ORBIT_SPEED_M_S: f64 = 510.0;
/// What the length of day is taken to differ by from 86,400 s, where nothing is known of it.
const UT1_DRIFT_S_PER_DAY: f64 = 1e-3;

/// Where the orientation at an instant comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum OrientationSource {
    /// Observed by the IERS.
    Measured,
    /// Forecast by the IERS.
    Predicted,
    /// Held at the nearer end of the table.
    OutsideTable,
}

/// How well the Earth's orientation is known at an instant.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct OrientationQuality {
    /// Where it comes from.
    pub source: OrientationSource,
    /// The accuracy lost against measured values, for an Earth-fixed position in low orbit.
    pub position_error_m: f64,
    /// Whether the table of leap seconds has run out, so that UTC may lack one.
    pub leap_seconds_expired: bool,
}

impl Earth {
    /// The last instant whose orientation is measured, not predicted.
    pub fn measured_until(&self) -> Instant {
        (self.0.leap_seconds).midnight(self.0.orientation.last_measured_day)
    }

    /// How well the orientation is known at an instant.
    pub fn quality(&self, at: Instant) -> OrientationQuality {
        let table = self.orientation_span();
        let days = |from, to: Instant| to.seconds_since(from).max(0.0) / 86_400.0;
        let predicted_days = days(self.measured_until(), at.min(table.stop));
        let outside_days = days(table.stop, at) + days(at, table.start);
        // The first term is the accuracy that IERS Bulletin A states for its forecast of UT1.
        let ut1_error_s = 0.25e-3 * predicted_days.powf(0.75) + UT1_DRIFT_S_PER_DAY * outside_days;
        let leap_seconds = &self.0.leap_seconds;
        OrientationQuality {
            source: if outside_days > 0.0 {
                OrientationSource::OutsideTable
            } else if predicted_days > 0.0 {
                OrientationSource::Predicted
            } else {
                OrientationSource::Measured
            },
            position_error_m: ut1_error_s * LOW_ORBIT_SPEED_M_S,
            leap_seconds_expired: (leap_seconds.expiry_day)
                .is_some_and(|day| at > leap_seconds.midnight(day)),
        }
    }
}
