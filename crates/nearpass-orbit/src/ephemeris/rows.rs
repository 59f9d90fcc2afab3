//! The states of an ephemeris, and the choice of how to interpolate them.

use nalgebra::Vector3;
use nearpass_frames::{Instant, Span, State};

use super::interpolation::{Interpolation, MOST_VALUES, hermite, lagrange};
use super::times::Times;

const DEFAULT_DEGREE: usize = 7;
/// At how many places a table is probed to judge its interpolation.
const PROBES: usize = 64;

/// A method and the number of rows that it takes at a time.
#[derive(Clone, Copy, Debug)]
enum Stencil {
    Lagrange(usize),
    Hermite(usize),
}

/// Two or more states at rising times.
#[derive(Debug)]
pub(super) struct Rows {
    times: Times,
    states: Box<[State]>,
    /// Kept only where the rows are too few for the degree.
    accelerations: Box<[Vector3<f64>]>,
    stencil: Stencil,
}

impl Rows {
    /// `accelerations` has one for each row, or none.
    pub(super) fn new(
        times: &[Instant],
        states: &[State],
        accelerations: &[Vector3<f64>],
        stated: Option<Interpolation>,
    ) -> Rows {
        let count = times.len();
        let values = |degree: usize| degree.clamp(1, MOST_VALUES - 1) + 1;
        let mut rows = Rows {
            times: Times::new(times),
            states: states.into(),
            accelerations: Box::default(),
            stencil: Stencil::Hermite(values(DEFAULT_DEGREE).div_ceil(2)),
        };
        rows.stencil = match stated {
            Some(Interpolation::Lagrange(degree)) if values(degree) <= count => {
                Stencil::Lagrange(values(degree))
            }
            // With too few rows for Lagrange, the velocities make up the degree.
            Some(Interpolation::Lagrange(degree) | Interpolation::Hermite(degree)) => {
                Stencil::Hermite(values(degree).div_ceil(2).max(2))
            }
            None if rows.velocities_mislead() => Stencil::Lagrange(values(DEFAULT_DEGREE)),
            None => rows.stencil,
        };
        if matches!(rows.stencil, Stencil::Hermite(wanted) if wanted > count) {
            rows.stencil = Stencil::Hermite(count);
            if 3 * count <= MOST_VALUES {
                rows.accelerations = accelerations.into();
            }
        }
        rows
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
        let mut offsets_s = [0.0; MOST_VALUES];
        for (offset_s, row) in offsets_s[..width].iter_mut().zip(first..) {
            *offset_s = self.times.get(row).seconds_since(at);
        }
        let (offsets_s, states) = (&offsets_s[..width], &self.states[first..first + width]);
        match stencil {
            Stencil::Lagrange(_) => lagrange(offsets_s, states),
            Stencil::Hermite(_) => hermite(offsets_s, states, &self.accelerations),
        }
    }

    /// An estimate of the interpolation's error: how far a better polynomial lies from it.
    pub(super) fn error_m(&self) -> f64 {
        let (Stencil::Lagrange(width) | Stencil::Hermite(width)) = self.stencil;
        let count = self.states.len();
        let other = match self.stencil {
            Stencil::Lagrange(_) if width + 2 <= count.min(MOST_VALUES) => {
                Stencil::Lagrange(width + 2)
            }
            Stencil::Hermite(_) if width < count.min(MOST_VALUES / 2) => {
                Stencil::Hermite(width + 1)
            }
            Stencil::Hermite(_) if width > 2 && self.accelerations.is_empty() => {
                Stencil::Hermite(width - 1)
            }
            _ => Stencil::Hermite(width.min(MOST_VALUES / 2)),
        };
        let apart_m = |row: usize| {
            let (start, stop) = (self.times.get(row), self.times.get(row + 1));
            let middle = start.plus_seconds(stop.seconds_since(start) / 2.0);
            (self.state(middle).position_m - self.state_by(other, middle).position_m).norm()
        };
        probes(count - 1).map(apart_m).fold(0.0, f64::max)
    }

    /// Whether a row that is left out is found again better without the velocities. They are
    /// rounded, or are not quite the rate of the positions, in some ephemerides.
    fn velocities_mislead(&self) -> bool {
        let (mut with_m, mut without_m) = (0.0, 0.0);
        for first in probes(self.states.len().saturating_sub(8)) {
            let (at, truth) = (self.times.get(first + 4), self.states[first + 4].position_m);
            let others = [0, 1, 2, 3, 5, 6, 7, 8].map(|row| first + row);
            let offsets_s = others.map(|row| self.times.get(row).seconds_since(at));
            let states = others.map(|row| self.states[row]);
            with_m += (hermite(&offsets_s[2..6], &states[2..6], &[]).position_m - truth).norm();
            without_m += (lagrange(&offsets_s, &states).position_m - truth).norm();
        }
        without_m < with_m
    }
}

fn probes(count: usize) -> impl Iterator<Item = usize> {
    (0..count).step_by(count / PROBES + 1)
}
