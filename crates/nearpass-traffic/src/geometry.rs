//! Orbits, and how one object is put in the way of another.

use nalgebra::{Rotation3, Unit, Vector3};
use nearpass_frames::{Instant, State};
use nearpass_orbit::{EARTH_GM_M3_S2, EARTH_RADIUS_M, MeanElements};

/// A point on a circular orbit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    altitude_km: f64,
    inclination_deg: f64,
    node_deg: f64,
    /// The angle from the node.
    phase_deg: f64,
}

impl Circle {
    /// At its ascending node.
    pub(crate) fn new(altitude_km: f64, inclination_deg: f64, node_deg: f64) -> Circle {
        Circle { altitude_km, inclination_deg, node_deg, phase_deg: 0.0 }
    }

    pub(crate) fn advanced(self, phase_deg: f64) -> Circle {
        Circle { phase_deg, ..self }
    }

    pub(crate) fn state(&self) -> State {
        let turn = |axis, degrees: f64| Rotation3::from_axis_angle(&axis, degrees.to_radians());
        let axes = turn(Vector3::z_axis(), self.node_deg)
            * turn(Vector3::x_axis(), self.inclination_deg)
            * turn(Vector3::z_axis(), self.phase_deg);
        State::new(axes * Vector3::x() * self.radius_m(), axes * Vector3::y() * self.speed_m_s())
    }

    /// Nearly the same orbit as mean elements, with no more digits than a TLE holds.
    pub(crate) fn elements(&self, epoch: Instant) -> MeanElements {
        let rev_day = self.speed_m_s() / self.radius_m() * 86_400.0 / std::f64::consts::TAU;
        let angle = |degrees: f64| (degrees * 1e4).round() / 1e4;
        MeanElements {
            epoch,
            mean_motion_rev_day: (rev_day * 1e8).round() / 1e8,
            eccentricity: 0.0005,
            inclination_deg: angle(self.inclination_deg),
            ascending_node_deg: angle(self.node_deg),
            argument_of_perigee_deg: 0.0,
            mean_anomaly_deg: angle(self.phase_deg),
            bstar_per_earth_radius: 1.25e-4,
        }
    }

    fn radius_m(&self) -> f64 {
        EARTH_RADIUS_M + self.altitude_km * 1e3
    }

    fn speed_m_s(&self) -> f64 {
        (EARTH_GM_M3_S2 / self.radius_m()).sqrt()
    }
}

/// How an object passes another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passing {
    /// The angle between the two tracks; 180 is head on.
    crossing_deg: f64,
    /// Its speed over the other's.
    speed_ratio: f64,
    /// The miss upward and sideways, both across the relative velocity.
    miss_m: [f64; 2],
}

impl Passing {
    pub(crate) fn new(crossing_deg: f64, speed_ratio: f64, miss_m: [f64; 2]) -> Passing {
        Passing { crossing_deg, speed_ratio, miss_m }
    }

    /// Its state when it is closest to an object in this one: the miss is at right angles to the
    /// relative velocity, which is what a closest approach means.
    pub(crate) fn state(&self, other: &State) -> State {
        let up = Unit::new_normalize(other.position_m);
        let turn = Rotation3::from_axis_angle(&up, self.crossing_deg.to_radians());
        let velocity_m_s = turn * other.velocity_m_s * self.speed_ratio;
        let relative_m_s = velocity_m_s - other.velocity_m_s;
        let sideways = relative_m_s.cross(&up).normalize();
        let upward = sideways.cross(&relative_m_s).normalize();
        let miss_m = upward * self.miss_m[0] + sideways * self.miss_m[1];
        State::new(other.position_m + miss_m, velocity_m_s)
    }
}
