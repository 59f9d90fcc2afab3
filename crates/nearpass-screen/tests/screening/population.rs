//! Random populations in which much happens: every orbit is aimed at another.

use nalgebra::{Rotation3, Unit, Vector3};
use nearpass_frames::{Instant, Span, State};
use nearpass_orbit::{Interpolation, Trajectory};
use nearpass_screen::{Axes, Leg, Object, Shape, Volume};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::orbits::{at, elements, mean_motion, object, rows, segment, span};

pub(crate) const PERIOD_S: f64 = 9000.0;

pub(crate) fn period() -> Span {
    span(0.0, PERIOD_S)
}

pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Dice {
        Dice(ChaCha8Rng::seed_from_u64(seed))
    }

    pub(crate) fn between(&mut self, low: f64, high: f64) -> f64 {
        self.0.random_range(low..high)
    }

    /// As likely in each power of ten.
    pub(crate) fn size(&mut self, low: f64, high: f64) -> f64 {
        self.between(low.ln(), high.ln()).exp()
    }

    pub(crate) fn chance(&mut self, share: f64) -> bool {
        self.0.random_bool(share)
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices.choose(&mut self.0).unwrap().clone()
    }

    fn vector(&mut self, low: f64, high: f64) -> Vector3<f64> {
        Vector3::from_fn(|_, _| self.between(-1.0, 1.0)).normalize() * self.size(low, high)
    }

    fn instant(&mut self) -> Instant {
        let anywhere_s = self.between(0.0, PERIOD_S);
        at(self.pick(&[anywhere_s, anywhere_s, anywhere_s, anywhere_s, 0.2, PERIOD_S - 0.2]))
    }

    fn volume(&mut self) -> Option<Volume> {
        let sizes_m = [self.size(300.0, 2e4), self.size(2e3, 6e4), self.size(2e3, 6e4)];
        let (shape, sizes_m) = self.pick(&[
            (Shape::Sphere, &sizes_m[2..]),
            (Shape::Cube, &sizes_m[2..]),
            (Shape::Puck, &sizes_m[..2]),
            (Shape::Ellipsoid, &sizes_m[..]),
            (Shape::Box, &sizes_m[..]),
        ]);
        let volume =
            Volume::new(shape, sizes_m).unwrap().on_axes(self.pick(&[Axes::Rtn, Axes::Tvn]));
        self.chance(0.8).then_some(volume)
    }

    /// Element sets that all have their perigee at one node at one instant, or very nearly.
    fn element_sets(&mut self, count: usize) -> Vec<Trajectory> {
        let perigee_m = self.pick(&[6.53e6, 6.9e6, 6.9e6, 7.8e6, 2.656e7, 4.2164e7]);
        let (epoch, node, tilt) =
            (self.instant(), self.between(0.0, 360.0), self.size(0.01, 100.0));
        let set = |_| {
            let e = if self.chance(0.7) { self.size(1e-5, 1e-3) } else { self.between(0.0, 0.85) };
            let any = self.between(0.0, 180.0);
            let inclination = if self.chance(0.5) { any } else { tilt + self.size(1e-4, 0.1) };
            let n = mean_motion((perigee_m + self.size(10.0, 1e4)) / (1.0 - e));
            let values =
                [n, e, inclination, node, 0.0, self.size(1e-5, 0.02), self.size(1e-6, 0.05)];
            elements(epoch, values, period())
        };
        (0..count).filter_map(set).collect()
    }

    /// A state that passes near a target, at any speed from a crawl to head on.
    fn aim(&mut self, target: &State) -> State {
        let up = Unit::new_normalize(target.position_m);
        let turn = Rotation3::from_axis_angle(&up, self.size(1e-5, 30.0));
        let velocity_m_s = turn * target.velocity_m_s + self.vector(0.01, 30.0);
        State::new(target.position_m + self.vector(100.0, 3e4), velocity_m_s)
    }

    /// An ephemeris through a state, broken by burns, jumps and gaps, often close to that state.
    pub(crate) fn ephemeris(&mut self, mut through: (Instant, State)) -> Trajectory {
        let step_s = self.pick(&[20.0, 60.0, 60.0, 180.0]);
        let method = self.pick(&[Interpolation::Hermite(7), Interpolation::Lagrange(7)]);
        let late = through.0.plus_seconds(-self.size(0.1, 3000.0));
        let mut start = if self.chance(0.3) { late } else { at(-100.0) };
        let mut segments = Vec::new();
        for _ in 0..self.pick(&[1, 1, 2, 3, 4]) {
            let stop = match segments.is_empty() && self.chance(0.5) {
                true => {
                    through.0.plus_seconds(self.between(-2.0, 2.0)).max(start.plus_seconds(1.0))
                }
                false => through.0.max(start).plus_seconds(self.size(5.0, 2e4)),
            };
            let rows = rows(through, Span::new(start, stop), step_s);
            segments.push(segment(&rows, method));
            through = rows[rows.len() - 1];
            through.1.velocity_m_s += self.vector(0.01, 50.0);
            if self.chance(0.3) {
                through.1.position_m += self.vector(1.0, 1e4);
            }
            start = if self.chance(0.2) { stop.plus_seconds(self.size(0.5, 500.0)) } else { stop };
        }
        Trajectory::from_segments(segments).unwrap()
    }

    /// Families of element sets, ephemerides aimed at them, and objects that change orbit.
    pub(crate) fn population(&mut self, families: usize) -> Vec<Object> {
        let mut orbits: Vec<Trajectory> =
            (0..families).flat_map(|_| self.element_sets(4)).collect();
        for _ in 0..5 * families {
            let at = self.instant();
            if let Ok(target) = self.pick(&orbits).state(at) {
                let state = self.aim(&target);
                orbits.push(self.ephemeris((at, state)));
            }
        }
        let mut objects = Vec::new();
        while let Some(trajectory) = orbits.pop() {
            objects.push(match orbits.pop_if(|_| self.chance(0.15)) {
                None => object(trajectory, self.volume()),
                Some(later) => {
                    let change = self.instant();
                    let first = Leg { trajectory, span: Span::new(at(-1e3), change) };
                    let second = Leg { trajectory: later, span: Span::new(change, at(1e5)) };
                    Object::new(vec![first, second]).with_volume(self.volume())
                }
            });
        }
        objects
    }
}
