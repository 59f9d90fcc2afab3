//! Whether one state can be that of an object near the Earth.

use nalgebra::Vector3;
use nearpass_frames::State;
use nearpass_orbit::{EARTH_GM_M3_S2, EARTH_RADIUS_M};

use super::Fault;
use crate::validate::rules::{ESCAPE_ORBIT, INSIDE_EARTH, WRONG_UNITS};
use crate::words::{length, speed};

const POLAR_RADIUS_M: f64 = 6_356_752.0;
/// Beyond this the Moon and the Sun bend an orbit too much for it to be judged as a conic.
pub(super) const NEAR_EARTH_M: f64 = 1e8;
/// Nothing that the Sun holds passes the Earth faster.
const FASTEST_M_S: f64 = 75e3;

/// The first fault of a state, as it is given and in inertial axes.
pub(super) fn fault(given: &State, inertial: &State) -> Option<Fault> {
    of_values(given).or_else(|| of_orbit(inertial))
}

/// The faults that show in any Earth-centred frame.
pub(super) fn of_values(given: &State) -> Option<Fault> {
    let (radius_m, speed_m_s) = (given.position_m.norm(), given.velocity_m_s.norm());
    let is_near_earth = |radius_m| (POLAR_RADIUS_M..NEAR_EARTH_M).contains(&radius_m);
    // A probe far from the Earth is told from an orbit in metres by its speed.
    let suits_orbit = (0.8..1.2).contains(&(speed_m_s / circular_m_s(radius_m / 1e3)));
    let is_too_fast = speed_m_s > FASTEST_M_S;
    let from_centre = || format!("the position is {} from the Earth's centre", length(radius_m));
    if is_near_earth(radius_m / 1e3) && (is_too_fast || suits_orbit) {
        Some((&WRONG_UNITS, from_centre() + ": it seems to be in metres, not kilometres"))
    } else if is_too_fast {
        Some((
            &WRONG_UNITS,
            format!("the speed is {}: it seems to be in m/s, not km/s", speed(speed_m_s)),
        ))
    } else if is_near_earth(radius_m * 1e3) {
        Some((&WRONG_UNITS, from_centre() + ": kilometres seem to have been taken for metres"))
    } else {
        is_underground(&given.position_m).then(|| (&INSIDE_EARTH, from_centre() + ", inside it"))
    }
}

/// The faults of the conic through an inertial state.
pub(super) fn of_orbit(inertial: &State) -> Option<Fault> {
    let (radius_m, speed_m_s) = (inertial.position_m.norm(), inertial.velocity_m_s.norm());
    let (circular_m_s, speed_now) = (circular_m_s(radius_m), speed(speed_m_s));
    let escape_m_s = circular_m_s * 2.0_f64.sqrt();
    if radius_m > NEAR_EARTH_M {
        return None;
    }
    if speed_m_s > escape_m_s {
        let escape = speed(escape_m_s);
        return Some((
            &ESCAPE_ORBIT,
            format!("the inertial speed is {speed_now}, and {escape} escapes"),
        ));
    }
    if (0.9..1.1).contains(&(speed_m_s * 1e3 / circular_m_s)) {
        let cause = format!("the speed is {speed_now}: km/s seem to have been taken for m/s");
        return Some((&WRONG_UNITS, cause));
    }
    let latus_m = inertial.position_m.cross(&inertial.velocity_m_s).norm_squared() / EARTH_GM_M3_S2;
    let per_axis_m = 2.0 / radius_m - speed_m_s.powi(2) / EARTH_GM_M3_S2;
    of_perigee(latus_m / (1.0 + (1.0 - latus_m * per_axis_m).max(0.0).sqrt()))
}

pub(super) fn of_perigee(radius_m: f64) -> Option<Fault> {
    (radius_m < POLAR_RADIUS_M).then(|| {
        let depth = length(EARTH_RADIUS_M - radius_m);
        (&INSIDE_EARTH, format!("the orbit runs inside the Earth: its perigee is {depth} deep"))
    })
}

fn circular_m_s(radius_m: f64) -> f64 {
    (EARTH_GM_M3_S2 / radius_m).sqrt()
}

/// With a kilometre to spare, for a launch pad and for axes whose pole is not quite the Earth's.
fn is_underground(position_m: &Vector3<f64>) -> bool {
    let radii_m = Vector3::new(EARTH_RADIUS_M, EARTH_RADIUS_M, POLAR_RADIUS_M).add_scalar(-1e3);
    position_m.component_div(&radii_m).norm() < 1.0
}
