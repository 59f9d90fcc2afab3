//! How closely two messages must agree, given what had to be converted to compare them.

use nearpass_frames::{State, TimeScale};

/// What writing sixteen digits and turning them into metres can change.
pub(super) const DIGITS: f64 = 4e-15;
/// What two implementations of one frame agree to, as a share of the radius and in velocity.
const FRAMES_SHARE: f64 = 1e-8;
const FRAMES_M_S: f64 = 1e-3;
/// What a sound ephemeris is interpolated to.
const INTERPOLATION_M: f64 = 1.0;
/// The difference of velocity that goes with one of position: ten times that of a low orbit.
const PER_SECOND: f64 = 0.01;

/// How closely two messages must agree.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tolerance {
    /// Whether they differ in frame, time system or kind.
    pub(super) is_converted: bool,
    /// Between epochs that count as one.
    pub(super) time_s: f64,
    pub(super) granted_m: Option<f64>,
}

impl Tolerance {
    /// For messages in these two time systems.
    pub(super) fn time_s(systems: [&str; 2]) -> f64 {
        let of_conversion_s = |name: &str| match name.parse() {
            Ok(TimeScale::Ut1) => 1e-4,
            Ok(TimeScale::Tdb | TimeScale::Tcb) => 5e-5,
            // Whoever converts an epoch may round it to the microsecond.
            _ => 1e-6,
        };
        if systems[0] == systems[1] { 5e-10 } else { systems.map(of_conversion_s).iter().sum() }
    }

    /// Whether two states at one instant count as one.
    pub(super) fn admits(&self, a: &State, b: &State, is_interpolated: bool) -> bool {
        let (radius_m, speed_m_s) = (a.position_m.norm(), a.velocity_m_s.norm());
        let (least_m, least_m_s) = match self.is_converted {
            true => (FRAMES_SHARE * radius_m, FRAMES_M_S),
            false => (DIGITS * radius_m, DIGITS * speed_m_s),
        };
        let granted_m =
            self.granted_m.unwrap_or(if is_interpolated { INTERPOLATION_M } else { 0.0 });
        (b.position_m - a.position_m).norm() <= least_m.max(granted_m)
            && (b.velocity_m_s - a.velocity_m_s).norm() <= least_m_s.max(granted_m * PER_SECOND)
    }
}
