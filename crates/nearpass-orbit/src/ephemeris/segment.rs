//! One segment of an ephemeris, and how it is put together.

use std::ops::Range;
use std::sync::Arc;

use nalgebra::{Matrix6, Vector3};
use nearpass_frames::{Instant, LocalFrame, Span, State};

use super::covariances::{Covariances, Given};
use super::{Interpolation, Rows, Run};
use crate::OrbitError;
use crate::gravity::seconds_per_radian;

/// A step is a hole if it is this many times the usual one, and too long an arc to bridge.
const HOLE_STEPS: f64 = 4.0;
const HOLE_RAD: f64 = 1.0;

/// Rows that may be interpolated together, with their covariances.
#[derive(Clone, Debug)]
pub struct Segment {
    pub(super) pieces: Vec<(Span, Arc<Run>)>,
}

impl Segment {
    /// An empty segment, to be filled.
    pub fn builder() -> SegmentBuilder {
        SegmentBuilder::default()
    }

    /// Where it gives states: nowhere with a single row, in several spans if rows are missing.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.pieces.iter().map(|(span, _)| *span)
    }

    /// The interpolation in use at an instant. Rows that are too few for the one asked for, or too
    /// far apart, change it.
    pub fn interpolation(&self, at: Instant) -> Option<Interpolation> {
        Some(self.run_at(at)?.rows.interpolation())
    }

    /// An estimate of the error of position between the rows around an instant.
    pub fn interpolation_error_m(&self, at: Instant) -> Option<f64> {
        Some(self.run_at(at)?.rows.error_near_m(at))
    }

    /// From the first covariance that bears on an instant to the last. Outside, the nearest one is
    /// carried along the orbit.
    pub fn covariance_span(&self, at: Instant) -> Option<Span> {
        self.run_at(at)?.covariances.span()
    }

    fn run_at(&self, at: Instant) -> Option<&Run> {
        self.pieces.iter().find(|(span, _)| span.contains(at)).map(|(_, run)| &**run)
    }
}

/// Collects the rows of a [`Segment`], all in GCRF.
#[derive(Clone, Debug, Default)]
pub struct SegmentBuilder {
    times: Vec<Instant>,
    states: Vec<State>,
    accelerations: Vec<Vector3<f64>>,
    covariances: Vec<Given>,
    interpolation: Option<Interpolation>,
    useable: Option<Span>,
    exact: bool,
}

impl SegmentBuilder {
    /// Adds a row, later than the last.
    pub fn row(&mut self, at: Instant, state: State) -> &mut Self {
        self.times.push(at);
        self.states.push(state);
        self
    }

    /// Gives the last row an acceleration. If all have one, they make up for too few rows.
    pub fn acceleration(&mut self, acceleration_m_s2: Vector3<f64>) -> &mut Self {
        self.accelerations.push(acceleration_m_s2);
        self
    }

    /// Adds a covariance in GCRF, at any instant from the first row to the last.
    pub fn covariance(&mut self, at: Instant, matrix: Matrix6<f64>) -> &mut Self {
        self.covariances.push(Given { at, axes: None, matrix });
        self
    }

    /// Adds a covariance on the object's own axes.
    pub fn local_covariance(
        &mut self,
        at: Instant,
        axes: LocalFrame,
        matrix: Matrix6<f64>,
    ) -> &mut Self {
        let axes = Some(axes);
        self.covariances.push(Given { at, axes, matrix });
        self
    }

    /// Sets the interpolation. The default is of degree 7: Hermite or Lagrange, whichever finds
    /// again better the rows that it is not shown. It also replaces one that would be off by over
    /// 10 m, if it does ten times better.
    pub fn interpolation(&mut self, interpolation: Interpolation) -> &mut Self {
        self.interpolation = Some(interpolation);
        self
    }

    /// Gives states only in this span; rows outside it still serve the interpolation.
    pub fn useable(&mut self, span: Span) -> &mut Self {
        self.useable = Some(span);
        self
    }

    /// Takes the rows as free of rounding and keeps every covariance to the last bit, so that no
    /// value depends on any but the nearest rows.
    pub(crate) fn exact(&mut self) -> &mut Self {
        self.exact = true;
        self
    }

    /// Checks the rows and stores them compactly.
    ///
    /// # Errors
    /// If the rows are out of order or a number is not finite.
    pub fn build(&mut self) -> Result<Segment, OrbitError> {
        self.check()?;
        if !self.covariances.is_sorted_by_key(|given| given.at) {
            self.covariances.sort_by_key(|given| given.at);
        }
        self.covariances.dedup_by_key(|given| given.at);
        let pieces = self.unbroken_runs().into_iter().filter_map(|run| self.piece(run));
        Ok(Segment { pieces: pieces.collect() })
    }

    fn check(&self) -> Result<(), OrbitError> {
        if let Some(index) = self.times.windows(2).position(|pair| pair[0] >= pair[1]) {
            return Err(OrbitError::OutOfOrder(index + 2));
        }
        let accelerations = self.accelerations.iter().flatten();
        if !self.states.iter().all(State::is_finite) || !accelerations.copied().all(f64::is_finite)
        {
            return Err(OrbitError::NotFinite("a value in a row"));
        }
        let finite = |given: &Given| given.matrix.as_slice().iter().all(|value| value.is_finite());
        (self.covariances.iter().all(finite).then_some(()))
            .ok_or(OrbitError::NotFinite("a value in a covariance"))
    }

    /// The ranges of two or more rows between holes.
    fn unbroken_runs(&self) -> Vec<Range<usize>> {
        let count = self.times.len();
        if count < 2 {
            return Vec::new();
        }
        let step_s = |row: usize| self.times[row].seconds_since(self.times[row - 1]);
        let mut steps_s: Vec<f64> = (1..count).map(step_s).collect();
        let usual_s = *steps_s.select_nth_unstable_by((count - 2) / 2, f64::total_cmp).1;
        let radian_s = |row: usize| seconds_per_radian(&self.states[row].position_m);
        let follows_hole = |&row: &usize| {
            step_s(row) > HOLE_STEPS * usual_s
                && step_s(row) > HOLE_RAD * radian_s(row - 1).min(radian_s(row))
        };
        let ends = (1..count).filter(follows_hole).chain([count]);
        let runs = ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end));
        runs.filter(|run| run.len() > 1).collect()
    }

    fn piece(&self, run: Range<usize>) -> Option<(Span, Arc<Run>)> {
        let has_accelerations = self.accelerations.len() == self.times.len();
        let accelerations = if has_accelerations { &self.accelerations[run.clone()] } else { &[] };
        let rows = Rows::new(
            &self.times[run.clone()],
            &self.states[run],
            accelerations,
            self.interpolation,
            self.exact,
        );
        let whole = rows.span();
        let span = whole.intersection(self.useable.unwrap_or(whole))?;
        let first = self.covariances.partition_point(|given| given.at < whole.start);
        let end = self.covariances.partition_point(|given| given.at <= whole.stop);
        let covariances = Covariances::new(&self.covariances[first..end], &rows, self.exact);
        (span.start < span.stop).then(|| (span, Arc::new(Run { rows, covariances })))
    }
}
