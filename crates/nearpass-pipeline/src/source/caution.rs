//! Reasons to trust a state less than usual.

use std::fmt;

use nearpass_frames::{Earth, Instant, OrientationSource, State};
use nearpass_orbit::{EARTH_GM_M3_S2, EARTH_RADIUS_M};

pub(super) const SECONDS_PER_DAY: f64 = 86_400.0;
/// The top of the low Earth orbit region.
const LOW_ORBIT_ALTITUDE_M: f64 = 2_000e3;
/// Drag cannot be forecast for longer (ISO/TR 16158).
const LONGEST_LOW_FORECAST_DAYS: f64 = 7.0;

/// A reason to trust a state less than usual.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Caution {
    /// An element set is used over two weeks from its epoch.
    StaleElements {
        /// From the epoch.
        days: f64,
    },
    /// A low orbit is forecast for over a week.
    LongForecast {
        /// From the epoch, or from the making of an ephemeris.
        days: f64,
    },
    /// The rows of an ephemeris are too far apart, or too rough, to be interpolated to a metre.
    CoarseEphemeris {
        /// An estimate of the largest error.
        error_m: f64,
    },
    /// The nearest covariance of an ephemeris is far away, and all lie on one side.
    CarriedCovariance {
        /// From that covariance.
        hours: f64,
    },
    /// A state vector comes without all that drag needs, though it is low enough to feel it.
    NoDrag,
    /// The table of Earth orientation does not reach the instant.
    EarthOrientation {
        /// The accuracy lost, for an Earth-fixed position in low orbit.
        error_m: f64,
    },
    /// The table of leap seconds has run out.
    LeapSeconds,
}

impl Caution {
    /// A short name that stays the same, such as `stale_elements`.
    pub fn name(&self) -> &'static str {
        match self {
            Caution::StaleElements { .. } => "stale_elements",
            Caution::LongForecast { .. } => "long_forecast",
            Caution::CoarseEphemeris { .. } => "coarse_ephemeris",
            Caution::CarriedCovariance { .. } => "carried_covariance",
            Caution::NoDrag => "no_drag",
            Caution::EarthOrientation { .. } => "earth_orientation",
            Caution::LeapSeconds => "leap_seconds",
        }
    }

    /// What the Earth's tables lack at an instant, whatever the orbit.
    pub fn of_earth(at: Instant, earth: &Earth) -> impl Iterator<Item = Caution> + use<> {
        let expired = earth.quality(at).leap_seconds_expired.then_some(Caution::LeapSeconds);
        Caution::of_orientation(at, earth).into_iter().chain(expired)
    }

    pub(super) fn of_orientation(at: Instant, earth: &Earth) -> Option<Caution> {
        let quality = earth.quality(at);
        (quality.source == OrientationSource::OutsideTable)
            .then_some(Caution::EarthOrientation { error_m: quality.position_error_m })
    }

    pub(super) fn of_forecast(perigee_altitude_m: f64, days: f64) -> Option<Caution> {
        (perigee_altitude_m < LOW_ORBIT_ALTITUDE_M && days > LONGEST_LOW_FORECAST_DAYS)
            .then_some(Caution::LongForecast { days })
    }
}

impl fmt::Display for Caution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Caution::StaleElements { days } => {
                write!(f, "stale elements, used {days:.1} days from their epoch")
            }
            Caution::LongForecast { days } => {
                write!(f, "a low orbit forecast for {days:.1} days, more than a week")
            }
            Caution::CoarseEphemeris { error_m } => {
                write!(f, "interpolation between the rows may be off by {error_m:.0} m")
            }
            Caution::CarriedCovariance { hours } => {
                write!(
                    f,
                    "the nearest covariance was carried for {hours:.1} hours, adding no noise"
                )
            }
            Caution::NoDrag => {
                write!(f, "a low orbit without drag, which needs MASS, DRAG_AREA and DRAG_COEFF")
            }
            Caution::EarthOrientation { error_m } => write!(
                f,
                "outside the table of Earth orientation, so an Earth-fixed position may be off \
                 by {error_m:.0} m"
            ),
            Caution::LeapSeconds => {
                write!(f, "past the end of the table of leap seconds, so UTC may lack one")
            }
        }
    }
}

/// The height of the osculating perigee above the equator.
pub(super) fn perigee_altitude_m(state: &State) -> f64 {
    let momentum = state.position_m.cross(&state.velocity_m_s);
    let eccentricity =
        state.velocity_m_s.cross(&momentum) / EARTH_GM_M3_S2 - state.position_m.normalize();
    momentum.norm_squared() / EARTH_GM_M3_S2 / (1.0 + eccentricity.norm()) - EARTH_RADIUS_M
}
