//! The states of an ephemeris, and the choice of how to interpolate them.

use nalgebra::Vector3;
use nearpass_frames::{Instant, Span, State};

use super::interpolation::{Interpolation, MOST_VALUES, hermite, lagrange};
use super::times::Times;
use crate::gravity::seconds_per_radian;

const DEFAULT_DEGREE: usize = 7;
/// At how many places a table is probed to judge its interpolation.
const PROBES: usize = 64;

/// A stated method that is off by more than this gives way to one that is ten times better.
const UNFIT_ERROR_M: f64 = 10.0;

/// Rows closer than this part of the step being interpolated are not taken together.
const CLOSEST_ROWS: f64 = 0.125;

/// A method and the number of rows that it takes at a time.
#[derive(Clone, Copy, Debug)]
enum Stencil {
    Lagrange(usize),
    Hermite(usize),
}

impl Stencil {
    #[inline]
    fn state(self, offsets_s: &[f64], states: &[State], accelerations: &[Vector3<f64>]) -> State {
        match self {
            Stencil::Lagrange(_) => lagrange(offsets_s, states),
            Stencil::Hermite(_) => hermite(offsets_s, states, accelerations),
        }
    }
}

/// Two or more states at rising times.
#[derive(Debug)]
pub(super) struct Rows {
    times: Times,
    states: Box<[State]>,
    /// Kept only where the rows are too few for the degree.
    accelerations: Box<[Vector3<f64>]>,
    stencil: Stencil,
    /// Whether the states are free of rounding, so that the stated method always serves.
    is_exact: bool,
}

impl Rows {
    /// `accelerations` has one for each row, or none.
    pub(super) fn new(
        times: &[Instant],
        states: &[State],
        accelerations: &[Vector3<f64>],
        stated: Option<Interpolation>,
        is_exact: bool,
    ) -> Rows {
        let mut rows = Rows {
            times: Times::new(times),
            states: states.into(),
            accelerations: Box::default(),
            stencil: Stencil::Hermite(2),
            is_exact,
        };
        rows.stencil = rows.stencil_for(stated.unwrap_or_else(|| rows.default_interpolation()));
        if stated.is_some() && !is_exact && rows.error_m(rows.stencil) > UNFIT_ERROR_M {
            let default = rows.stencil_for(rows.default_interpolation());
            if 10.0 * rows.error_m(default) < rows.error_m(rows.stencil) {
                rows.stencil = default;
            }
        }
        let wanted = stated.map_or(DEFAULT_DEGREE, Interpolation::degree);
        if rows.interpolation().degree() < wanted && 3 * times.len() <= MOST_VALUES {
            rows.accelerations = accelerations.into();
        }
        rows
    }

    fn default_interpolation(&self) -> Interpolation {
        if self.velocities_mislead() {
            Interpolation::Lagrange(DEFAULT_DEGREE)
        } else {
            Interpolation::Hermite(DEFAULT_DEGREE)
        }
    }

    fn stencil_for(&self, interpolation: Interpolation) -> Stencil {
        let (values, count) =
            (interpolation.degree().clamp(1, MOST_VALUES - 1) + 1, self.states.len());
        match interpolation {
            Interpolation::Lagrange(_) if values <= count => Stencil::Lagrange(values),
            // With too few rows for Lagrange, the velocities make up the degree.
            _ => Stencil::Hermite(values.div_ceil(2).clamp(2, count)),
        }
    }

    pub(super) fn span(&self) -> Span {
        Span::new(self.times.get(0), self.times.get(self.states.len() - 1))
    }

    pub(super) fn times_after(&self, at: Instant) -> impl Iterator<Item = Instant> {
        (self.times.count_until(at)..self.states.len()).map(|row| self.times.get(row))
    }

    /// The method and degree in use.
    pub(super) fn interpolation(&self) -> Interpolation {
        match self.stencil {
            Stencil::Lagrange(rows) => Interpolation::Lagrange(rows - 1),
            Stencil::Hermite(rows) if self.accelerations.is_empty() => {
                Interpolation::Hermite(2 * rows - 1)
            }
            Stencil::Hermite(rows) => Interpolation::Hermite(3 * rows - 1),
        }
    }

    #[inline]
    pub(super) fn state(&self, at: Instant) -> State {
        self.state_by(self.stencil, at)
    }

    /// The rows taken change only at a row, where every polynomial agrees, so the path is unbroken.
    fn state_by(&self, stencil: Stencil, at: Instant) -> State {
        let (Stencil::Lagrange(width) | Stencil::Hermite(width)) = stencil;
        let passed = self.times.count_until(at);
        if passed > 0 && self.times.get(passed - 1) == at {
            return self.states[passed - 1];
        }
        let first = passed.saturating_sub(width.div_ceil(2)).min(self.states.len() - width);
        let rows = first..first + width;
        let mut offsets_s = [0.0; MOST_VALUES];
        for (offset_s, row) in offsets_s.iter_mut().zip(rows.clone()) {
            *offset_s = self.times.get(row).seconds_since(at);
        }
        if let Some(spread) = self.spread_out(passed, &offsets_s[..width]) {
            return self.state_through(&spread, stencil, at);
        }
        let accelerations = self.accelerations.get(rows.clone()).unwrap_or_default();
        stencil.state(&offsets_s[..width], &self.states[rows], accelerations)
    }

    /// Other rows to take, if the nearest ones, at these offsets, crowd each other. A last row half
    /// a second after a minute's step would turn a rounding of 1 mm into 100 m.
    #[inline]
    fn spread_out(&self, passed: usize, offsets_s: &[f64]) -> Option<Vec<usize>> {
        if self.is_exact || self.times.is_even() || !(1..self.states.len()).contains(&passed) {
            return None;
        }
        let least_s =
            self.times.get(passed).seconds_since(self.times.get(passed - 1)) * CLOSEST_ROWS;
        let is_crowded = offsets_s.windows(2).any(|pair| pair[1] - pair[0] < least_s);
        is_crowded.then(|| self.times.spread_around(passed, least_s, offsets_s.len()))
    }

    #[cold]
    fn state_through(&self, rows: &[usize], stencil: Stencil, at: Instant) -> State {
        let offsets_s: Vec<_> =
            rows.iter().map(|&row| self.times.get(row).seconds_since(at)).collect();
        let states: Vec<_> = rows.iter().map(|&row| self.states[row]).collect();
        let accelerations: Vec<_> =
            rows.iter().filter_map(|&row| self.accelerations.get(row).copied()).collect();
        stencil.state(&offsets_s, &states, &accelerations)
    }

    /// An estimate of the error between the two rows around an instant.
    pub(super) fn error_near_m(&self, at: Instant) -> f64 {
        let row = self.times.count_until(at).clamp(1, self.states.len() - 1) - 1;
        self.error_after_m(row, self.stencil)
    }

    /// The median error. A burn among the rows spoils any polynomial, and must not count here.
    fn error_m(&self, stencil: Stencil) -> f64 {
        let mut errors_m: Vec<_> =
            probes(self.states.len() - 1).map(|row| self.error_after_m(row, stencil)).collect();
        let middle = errors_m.len() / 2;
        *errors_m.select_nth_unstable_by(middle, f64::total_cmp).1
    }

    /// How far a better polynomial lies from this one, halfway to the next row.
    fn error_after_m(&self, row: usize, stencil: Stencil) -> f64 {
        let count = self.states.len();
        let other = match stencil {
            Stencil::Lagrange(width) if width + 2 <= count.min(MOST_VALUES) => {
                Stencil::Lagrange(width + 2)
            }
            Stencil::Lagrange(width) => Stencil::Hermite(width.min(MOST_VALUES / 2)),
            Stencil::Hermite(width) if width < count.min(MOST_VALUES / 2) => {
                Stencil::Hermite(width + 1)
            }
            Stencil::Hermite(width) if width > 2 => Stencil::Hermite(width - 1),
            Stencil::Hermite(_) => return self.cubic_error_m(),
        };
        let (start, stop) = (self.times.get(row), self.times.get(row + 1));
        let middle = start.plus_seconds(stop.seconds_since(start) / 2.0);
        (self.state_by(stencil, middle).position_m - self.state_by(other, middle).position_m).norm()
    }

    /// Two rows allow no second polynomial, but a cubic leaves a circle by rθ⁴/384.
    fn cubic_error_m(&self) -> f64 {
        let position_m = &self.states[0].position_m;
        position_m.norm() * (self.span().seconds() / seconds_per_radian(position_m)).powi(4) / 384.0
    }

    /// Whether a row that is left out is found again better without the velocities. They are
    /// rounded, or are not quite the rate of the positions, in some ephemerides.
    fn velocities_mislead(&self) -> bool {
        let vote = |first: usize| {
            let (at, truth) = (self.times.get(first + 4), self.states[first + 4].position_m);
            let others = [0, 1, 2, 3, 5, 6, 7, 8].map(|row| first + row);
            let offsets_s = others.map(|row| self.times.get(row).seconds_since(at));
            let states = others.map(|row| self.states[row]);
            let with = hermite(&offsets_s[2..6], &states[2..6], &[]).position_m - truth;
            let without = lagrange(&offsets_s, &states).position_m - truth;
            if without.norm() < with.norm() { 1 } else { -1 }
        };
        probes(self.states.len().saturating_sub(8)).map(vote).sum::<i32>() > 0
    }
}

fn probes(count: usize) -> impl Iterator<Item = usize> {
    (0..count).step_by(count / PROBES + 1)
}
