//! The physics of an ephemeris, segment by segment.

use ccsds_messages::Oem;
use ccsds_messages::oem::{Segment, StateVector};
use nearpass_frames::Earth;
use nearpass_pipeline::source::{Caution, Context, Motion};

use super::{Fault, Inspection, covariance, frame, rates, resolution, state};
use crate::rows::Row;
use crate::validate::rules::COARSE_STEP;
use crate::words::{length, short};

const LARGEST_INTERPOLATION_ERROR_M: f64 = 10.0;
const DEFAULT_DEGREE: u32 = 7;

/// The rows of a segment.
pub(super) struct Table<'a> {
    pub(super) segment: &'a Segment,
    /// The meaning of its numbers, if nearpass can place them.
    pub(super) context: Option<Context<'a>>,
    pub(super) rows: Vec<Row>,
    pub(super) position_rounding_m: f64,
    pub(super) velocity_rounding_m_s: f64,
}

pub(super) fn check(oem: &Oem, motion: Option<&Motion>, inspection: &mut Inspection) {
    let places = inspection.places;
    for (part, segment) in oem.segments.iter().enumerate() {
        covariance::check_segment(&segment.covariances, part, inspection);
        let table = Table::new(part, segment, inspection.earth);
        let placed = |(row, fault)| (places.row(part, row), fault);
        if inspection.report_first(table.absurd_rows().map(placed)) > 0 {
            continue;
        }
        let mismatches = inspection.report_first(rates::of_velocities(&table).map(placed));
        // What follows rests on the velocities.
        if 2 * mismatches >= table.rows.len() {
            continue;
        }
        inspection.report_first(rates::of_accelerations(&table).map(placed));
        let misfit = frame::fault(&table, inspection.earth);
        match (misfit, table.orbit_fault()) {
            (Some(fault), _) => inspection.report_keyword(part, "REF_FRAME", fault),
            (None, Some((row, fault))) => inspection.report(places.row(part, row), fault),
            (None, None) => {}
        }
        if let Some((row, fault)) = table.coarse_step(motion, inspection.earth) {
            inspection.report(places.row(part, row), fault);
        }
    }
}

impl<'a> Table<'a> {
    fn new(part: usize, segment: &'a Segment, earth: &'a Earth) -> Table<'a> {
        let context = Context::new(part, &segment.metadata, earth).ok();
        let rounding = |pick: fn(&StateVector) -> [f64; 3], coarsest_km| {
            let values: Vec<f64> = segment.states.iter().take(8).flat_map(pick).collect();
            resolution(&values, coarsest_km) * 1e3
        };
        Table {
            segment,
            rows: Row::of_segment(segment, context.as_ref(), earth),
            context,
            position_rounding_m: rounding(|given| given.position_km, 0.1),
            velocity_rounding_m_s: rounding(|given| given.velocity_km_s, 1e-3),
        }
    }

    /// The time from a row to the next.
    pub(super) fn step_s(&self, row: usize) -> f64 {
        self.rows[row + 1].at.seconds_since(self.rows[row].at)
    }

    /// The angle that the orbit sweeps from a row to the next, at the faster of their rates.
    pub(super) fn step_rad(&self, row: usize) -> f64 {
        let rate = |Row { state, .. }: &Row| state.velocity_m_s.norm() / state.position_m.norm();
        self.step_s(row) * rate(&self.rows[row]).max(rate(&self.rows[row + 1]))
    }

    fn absurd_rows(&self) -> impl Iterator<Item = (usize, Fault)> {
        let count = if self.segment.metadata.center_name == "EARTH" { self.rows.len() } else { 0 };
        (0..count).filter_map(|row| Some((row, state::of_values(&self.rows[row].given)?)))
    }

    /// By the middle row, since an ephemeris may begin with a launch or end with a re-entry.
    fn orbit_fault(&self) -> Option<(usize, Fault)> {
        let middle = self.rows.len() / 2;
        self.context.and(state::of_orbit(&self.rows[middle].state)).map(|fault| (middle, fault))
    }

    /// Judges the widest step by the error on a circle, and by the rows around it.
    fn coarse_step(&self, motion: Option<&Motion>, earth: &Earth) -> Option<(usize, Fault)> {
        let steps = (0..self.rows.len() - 1).map(|row| (row, self.step_rad(row)));
        let (row, step_rad) = steps.max_by(|one, other| one.1.total_cmp(&other.1))?;
        let Row { at, state, .. } = &self.rows[row];
        let (method, on_circle) = self.error_on_unit_circle(step_rad);
        let halfway = at.plus_seconds(self.step_s(row) / 2.0);
        let cautions = motion.map(|motion| motion.cautions(halfway, earth)).unwrap_or_default();
        let by_rows = cautions.into_iter().find_map(|caution| match caution {
            Caution::CoarseEphemeris { error_m } if step_rad > 0.1 => Some(error_m),
            _ => None,
        });
        let error_m = (state.position_m.norm() * on_circle.min(1.0)).max(by_rows.unwrap_or(0.0));
        (error_m > LARGEST_INTERPOLATION_ERROR_M).then(|| {
            let (step, error) = (short(self.step_s(row)), length(error_m));
            let message =
                format!("a step of {step} s is too coarse: {method} may be off by about {error}");
            (row + 1, (&COARSE_STEP, message))
        })
    }

    /// The method, and its error halfway between two rows: the product of the distances to the
    /// nodes, each taken twice for Hermite, over the factorial of their number.
    fn error_on_unit_circle(&self, step_rad: f64) -> (String, f64) {
        let degree = self.segment.interpolation_degree.unwrap_or(DEFAULT_DEGREE);
        let (name, degree, repeats) = match self.segment.interpolation.as_deref() {
            Some("LINEAR") => ("linear", 1, 1),
            Some("LAGRANGE") => ("Lagrange", degree, 1),
            _ => ("Hermite", degree, 2),
        };
        let wanted = (degree.min(15) as usize + 1).div_ceil(repeats).max(2);
        // Too few rows for the degree are a fault of their own, and the velocities make up for them.
        let (nodes, repeats) =
            if wanted > self.rows.len() { (self.rows.len(), 2) } else { (wanted, repeats) };
        let factor =
            |term: usize| ((term / repeats / 2) as f64 + 0.5) * step_rad / (term + 1) as f64;
        let method = format!("{name} interpolation of degree {degree}");
        (method, (0..nodes * repeats).map(factor).product())
    }
}
