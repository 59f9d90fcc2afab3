//! Whether an ephemeris moves as an orbit would in the frame that it states.

use nearpass_frames::{DatedFrame, Earth, Frame, LocalFrame, Span, State};
use nearpass_orbit::{EARTH_GM_M3_S2, Propagator};
use nearpass_risk::{Regime, two_body_transition};

use super::Fault;
use super::ephemeris::Table;
use super::state::NEAR_EARTH_M;
use crate::validate::rules::FRAME_MISMATCH;
use crate::words::{length, short};

const PROBES: usize = 32;
/// The share of gravity that other forces may reach. The oblateness is a third of it.
const OTHER_FORCES: f64 = 0.01;
/// The arc over which the orbit's plane is watched: from half a revolution to two.
const POLE_ARC_S: [f64; 2] = [2_700.0, 10_800.0];
/// Two good models of the forces stay closer than this across the track.
const MODEL_ERROR_M: f64 = 20.0;

pub(super) fn fault(table: &Table, earth: &Earth) -> Option<Fault> {
    let context = table.context?;
    let trial = |frame: DatedFrame| Trial { table, earth, frame };
    let (frame, name) = (context.frame(), &table.segment.metadata.ref_frame);
    let stated = trial(frame.of_epoch(context.frame_epoch()));
    let misfit = stated.misfit()?;
    if misfit > OTHER_FORCES {
        let (other, fitting) = match frame.is_earth_fixed() {
            true => (Frame::Eme2000, "an inertial frame, such as EME2000"),
            false => (Frame::Itrf, "an Earth-fixed frame, such as ITRF"),
        };
        let cause = match trial(other.into()).misfit() {
            Some(..=OTHER_FORCES) => format!("it fits {fitting}"),
            _ if misfit.is_finite() => {
                format!("it is off the Earth's gravity by {} %", short(100.0 * misfit))
            }
            _ => return None,
        };
        return Some((
            &FRAME_MISMATCH,
            format!("the motion does not fit the frame {name}: {cause}"),
        ));
    }
    let (other, fitting) = match frame {
        Frame::Gcrf | Frame::Eme2000 => (Frame::Teme, "axes of date, such as TEME or TOD"),
        Frame::Teme | Frame::Tod | Frame::Mod => (Frame::Eme2000, "axes of J2000, such as EME2000"),
        _ => return None,
    };
    let drift_m = stated.plane_drift_m().filter(|&drift_m| drift_m > MODEL_ERROR_M)?;
    let other_m = trial(other.into()).plane_drift_m().filter(|other_m| 5.0 * other_m < drift_m)?;
    let (drift, other) = (length(drift_m), length(other_m));
    let message = format!(
        "the motion does not fit the frame {name}: it strays {drift} across the track from the \
         Earth's gravity, but only {other} in {fitting}"
    );
    Some((&FRAME_MISMATCH, message))
}

/// The rows, taken to be in some frame.
struct Trial<'a> {
    table: &'a Table<'a>,
    earth: &'a Earth,
    frame: DatedFrame,
}

impl Trial<'_> {
    fn state(&self, row: usize) -> State {
        self.earth.to_gcrf(self.frame, self.table.rows[row].at).state(&self.table.rows[row].given)
    }

    /// The median acceleration that a point mass leaves unexplained, as a share of its pull. It is
    /// infinite for rows on no ellipse.
    fn misfit(&self) -> Option<f64> {
        let steps = self.table.rows.len() - 1;
        let misfit = |row: usize| {
            let (from, step_s) = (self.state(row), self.table.step_s(row));
            let radius_m =
                Some(from.position_m.norm()).filter(|&radius_m| radius_m < NEAR_EARTH_M)?;
            let Ok(carried) = two_body_transition(&from.position_m, &from.velocity_m_s, step_s)
            else {
                return Some(f64::INFINITY);
            };
            let miss_m_s = (carried.velocity_m_s - self.state(row + 1).velocity_m_s).norm();
            let beyond_rounding_m_s = miss_m_s - 2.0 * self.table.velocity_rounding_m_s;
            Some(beyond_rounding_m_s / step_s / (EARTH_GM_M3_S2 / radius_m.powi(2)))
        };
        let mut misfits: Vec<f64> =
            (0..steps).step_by(steps / PROBES + 1).filter_map(misfit).collect();
        misfits.sort_by(f64::total_cmp);
        misfits.get(misfits.len().saturating_sub(1) / 2).copied()
    }

    /// How far the rows of a low orbit leave the plane that the full gravity field gives the first.
    /// The plane turns about the true pole, and neither drag nor most burns disturb it.
    fn plane_drift_m(&self) -> Option<f64> {
        let (rows, first) = (&self.table.rows, self.state(0));
        let start = rows[0].at;
        let count = rows.partition_point(|row| row.at.seconds_since(start) <= POLE_ARC_S[1]);
        let arc = Span::new(start, rows[count - 1].at);
        if arc.seconds() < POLE_ARC_S[0]
            || Regime::at_radius(first.position_m.norm()) != Regime::Low
        {
            return None;
        }
        let model = Propagator::new(self.earth, start, first).trajectory(arc).ok()?;
        (0..count).step_by(count / PROBES + 1).try_fold(0.0, |largest_m: f64, row| {
            let expected = model.state(rows[row].at).ok()?;
            let miss_m = self.state(row).position_m - expected.position_m;
            Some(largest_m.max(expected.axes(LocalFrame::Rtn).column(2).dot(&miss_m).abs()))
        })
    }
}
