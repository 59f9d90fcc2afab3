//! Conjunctions made as real ones are: two objects that do collide, each tracked with an error
//! some time before, and predicted from there with its covariance.

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix3, Matrix6, Rotation3, Unit, Vector3, Vector6};
use nearpass_risk::{Body, Encounter, Transition, two_body_transition};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

pub(crate) const GM: f64 = 3.986_004_418e14;

/// A kind of conjunction. Each range is drawn evenly in its logarithm.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Family {
    pub(crate) name: &'static str,
    radius_m: [f64; 2],
    /// The first object's speed over that of a circular orbit.
    speed: [f64; 2],
    /// The angle between the two velocities, or from head-on.
    angle_rad: [f64; 2],
    is_head_on: bool,
    /// The error of tracking.
    sigma_m: [f64; 2],
    /// The orbits from tracking to the encounter.
    orbits: [f64; 2],
    /// The factor on the errors that are drawn, which puts the collision in the tail.
    surprise: f64,
}

const CROSSING: Family = Family {
    name: "crossing",
    radius_m: [6.8e6, 7.8e6],
    speed: [1.0, 1.02],
    angle_rad: [0.1, 3.0],
    is_head_on: false,
    sigma_m: [2.0, 50.0],
    orbits: [1.0, 50.0],
    surprise: 1.0,
};

const GEOSTATIONARY: Family = Family {
    name: "geostationary",
    radius_m: [42.16e6, 42.17e6],
    speed: [1.0, 1.0001],
    angle_rad: [1e-5, 0.2],
    sigma_m: [10.0, 500.0],
    orbits: [0.5, 10.0],
    ..CROSSING
};

pub(crate) const FAMILIES: [Family; 12] = [
    CROSSING,
    Family {
        name: "long in-track sigma",
        sigma_m: [30.0, 200.0],
        orbits: [50.0, 200.0],
        ..CROSSING
    },
    Family {
        name: "head-on",
        angle_rad: [1e-4, 0.1],
        is_head_on: true,
        orbits: [5.0, 200.0],
        ..CROSSING
    },
    Family { name: "shallow", angle_rad: [1e-3, 0.1], orbits: [5.0, 200.0], ..CROSSING },
    Family { name: "slow", angle_rad: [1e-5, 1e-3], ..CROSSING },
    Family {
        name: "formation",
        angle_rad: [1e-7, 1e-5],
        sigma_m: [0.1, 5.0],
        orbits: [0.3, 10.0],
        ..CROSSING
    },
    GEOSTATIONARY,
    Family {
        name: "eccentric, at perigee",
        speed: [1.2, 1.35],
        angle_rad: [1e-4, 3.0],
        orbits: [0.5, 10.0],
        ..CROSSING
    },
    Family {
        name: "eccentric, at apogee",
        speed: [0.55, 0.8],
        angle_rad: [1e-4, 3.0],
        ..GEOSTATIONARY
    },
    Family {
        name: "needle",
        sigma_m: [0.01, 0.5],
        orbits: [100.0, 3000.0],
        angle_rad: [1e-3, 3.0],
        ..CROSSING
    },
    Family {
        name: "far tail",
        angle_rad: [1e-4, 3.0],
        orbits: [5.0, 200.0],
        surprise: 6.0,
        ..CROSSING
    },
    Family {
        name: "far miss",
        angle_rad: [1e-3, 3.0],
        orbits: [0.1, 2.0],
        surprise: 300.0,
        ..CROSSING
    },
];

/// Each family with each seed: four, or as many as `NEARPASS_RISK_CASES` says.
pub(crate) fn cases() -> impl Iterator<Item = (&'static Family, u64)> {
    let count = std::env::var("NEARPASS_RISK_CASES").map_or(4, |count| count.parse().unwrap());
    FAMILIES.iter().flat_map(move |family| (0..count).map(move |seed| (family, seed)))
}

pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn uniform(&mut self) -> f64 {
        self.0.random()
    }

    pub(crate) fn within(&mut self, [low, high]: [f64; 2]) -> f64 {
        low * (high / low).powf(self.uniform())
    }

    pub(crate) fn normal(&mut self) -> f64 {
        self.0.sample(StandardNormal)
    }

    fn direction(&mut self) -> Unit<Vector3<f64>> {
        Unit::new_normalize(Vector3::from_fn(|_, _| self.normal()))
    }
}

/// A state as it was estimated `age_s` before the collision.
pub(crate) struct Track {
    state: Vector6<f64>,
    /// A square root of its covariance.
    root: Matrix6<f64>,
    age_s: f64,
}

impl Track {
    /// The state `seconds` after the collision if the estimate is moved by `sigmas`, and its
    /// derivative by them.
    pub(crate) fn predict(&self, sigmas: &Vector6<f64>, seconds: f64) -> Transition {
        let state = self.state + self.root * sigmas;
        let velocity_m_s = state.fixed_rows::<3>(3).into();
        let mut end =
            two_body_transition(&state.xyz(), &velocity_m_s, self.age_s + seconds).unwrap();
        end.matrix *= self.root;
        end
    }
}

pub(crate) struct Conjunction {
    pub(crate) tracks: [Track; 2],
    pub(crate) hbr_m: f64,
}

impl Conjunction {
    /// The two objects as a CDM would give them.
    pub(crate) fn bodies(&self) -> [Body; 2] {
        self.predictions(self.closest_approach_s()).map(|end| {
            Body::new(end.position_m, end.velocity_m_s)
                .covariance(end.matrix * end.matrix.transpose())
        })
    }

    pub(crate) fn encounter(&self) -> Encounter {
        let [first, second] = self.bodies();
        Encounter::new(first, second, self.hbr_m)
    }

    fn predictions(&self, seconds: f64) -> [Transition; 2] {
        self.tracks.each_ref().map(|track| track.predict(&Vector6::zeros(), seconds))
    }

    /// The nearest minimum of the distance between the two predictions.
    fn closest_approach_s(&self) -> f64 {
        let closing = |seconds: f64| {
            let [first, second] = self.predictions(seconds);
            (first.position_m - second.position_m).dot(&(second.velocity_m_s - first.velocity_m_s))
        };
        let (radius_m, direction) =
            (self.predictions(0.0)[0].position_m.norm(), closing(0.0).signum());
        let step_s = direction * 0.05 * (radius_m.powi(3) / GM).sqrt();
        let is_past = |seconds: f64| closing(seconds) * direction < 0.0;
        let steps = (1..130).map(f64::from).find(|i| is_past(i * step_s)).unwrap_or(0.0);
        let mut range = [(steps - 1.0) * step_s, steps * step_s];
        for _ in 0..40 {
            let middle = range[0].midpoint(range[1]);
            range[usize::from(is_past(middle))] = middle;
        }
        range[0]
    }
}

impl Family {
    pub(crate) fn conjunction(&self, seed: u64) -> Conjunction {
        let mut dice = Dice::new(self.name.bytes().map(u64::from).sum::<u64>() << 32 | seed);
        let frame = Rotation3::from_axis_angle(&dice.direction(), TAU * dice.uniform());
        let radius_m = dice.within(self.radius_m);
        let position_m = frame * Vector3::x() * radius_m;
        let tracks = self.velocities(&mut dice).map(|velocity| {
            self.track(position_m, frame * velocity * (GM / radius_m).sqrt(), &mut dice)
        });
        Conjunction { tracks, hbr_m: dice.within([2.0, 30.0]) }
    }

    /// Radial, in-track and cross-track, in units of the circular speed. The second differs from
    /// the first out of the plane, within it, or both.
    fn velocities(&self, dice: &mut Dice) -> [Vector3<f64>; 2] {
        let first = Vector3::new(0.005 * dice.normal(), 1.0, 0.0) * dice.within(self.speed);
        let angle = dice.within(self.angle_rad);
        let in_plane = angle.min(0.005) * dice.within([0.01, 1.0]);
        let turn = if angle < 0.01 { angle * dice.within([1e-3, 1.0]) } else { angle };
        let turn = if self.is_head_on { PI - angle } else { turn };
        let change = Vector3::new(dice.normal() * dice.within([0.01, 1.0]), dice.normal(), 0.0);
        [first, Rotation3::from_axis_angle(&Vector3::x_axis(), turn) * (first + change * in_plane)]
    }

    fn track(
        &self,
        position_m: Vector3<f64>,
        velocity_m_s: Vector3<f64>,
        dice: &mut Dice,
    ) -> Track {
        let rate =
            (GM * (2.0 / position_m.norm() - velocity_m_s.norm_squared() / GM).powi(3)).sqrt();
        let age_s = dice.within(self.orbits) * TAU / rate;
        let truth = two_body_transition(&position_m, &velocity_m_s, -age_s).unwrap();
        let (sigma_m, turn) =
            (dice.within(self.sigma_m), Rotation3::new(dice.direction().into_inner()));
        let mut root = Matrix6::zeros();
        for (corner, unit) in [(0, sigma_m), (3, sigma_m * rate)] {
            let sigmas = Vector3::from_fn(|_, _| unit * dice.within([0.1, 1.0]));
            let block = turn * Matrix3::from_diagonal(&sigmas);
            root.fixed_view_mut::<3, 3>(corner, corner).copy_from(&block);
        }
        let error = root * Vector6::from_fn(|_, _| dice.normal()) * self.surprise;
        let state =
            Vector6::from_iterator(truth.position_m.iter().chain(&truth.velocity_m_s).copied());
        Track { state: state + error, root, age_s }
    }
}
