//! How far a CDM lies from an answer, and whether that is too far.

use ccsds_messages::Cdm;
use nearpass_frames::State;

use crate::pack::{Answer, HBR_M};

/// Many producers print TCA to the millisecond, and the miss and the speed to the unit.
const PRINTED_TCA_S: f64 = 1e-3;
const PRINTED_MISS_M: f64 = 1.0;
const SPEED_M_S: f64 = 1.0;
/// Half a millisecond of orbital motion, and the metre between GCRF and EME2000.
const PRINTED_POSITION_M: f64 = 10.0;
const PC_PART: f64 = 0.05;

pub(super) struct Errors<'a> {
    answer: &'a Answer,
    late_s: f64,
    pub(super) miss_m: f64,
    speed_m_s: Option<f64>,
    pub(super) pc_ratio: Option<f64>,
    /// The hard-body radius that the CDM states, unless it is the pack's.
    other_hbr_m: Option<f64>,
    /// The larger of the two objects'.
    position_m: f64,
}

impl<'a> Errors<'a> {
    /// `states` are those of the CDM, in the order of the answer.
    pub(super) fn new(answer: &'a Answer, cdm: &Cdm, late_s: f64, states: [State; 2]) -> Self {
        let given = &cdm.relative;
        let position_m = |(state, true_m): (State, _)| {
            let at_true_tca_m = state.position_m - state.velocity_m_s * late_s;
            at_true_tca_m.metric_distance(&true_m)
        };
        Errors {
            answer,
            late_s,
            miss_m: given.miss_distance_m - answer.miss_distance_m,
            speed_m_s: given
                .relative_speed_m_s
                .map(|speed_m_s| speed_m_s - answer.relative_speed_m_s),
            pc_ratio: given.collision_probability.zip(answer.pc).map(|(given, pc)| given / pc),
            other_hbr_m: cdm
                .hard_body_radius()
                .map(|radius| radius.radius_m)
                .filter(|&hbr_m| hbr_m != HBR_M),
            position_m: states
                .into_iter()
                .zip(answer.positions_m())
                .map(position_m)
                .fold(0.0, f64::max),
        }
    }

    pub(super) fn faults(&self) -> Vec<String> {
        let Errors { answer, late_s, miss_m, position_m, .. } = *self;
        let tolerance_m = answer.tolerance_m;
        let is_timely = late_s.abs() <= PRINTED_TCA_S + tolerance_m / answer.relative_speed_m_s;
        let is_close = miss_m.abs() <= PRINTED_MISS_M + tolerance_m;
        // A wrong time already spoils the states.
        let is_displaced = is_timely && position_m > PRINTED_POSITION_M + tolerance_m;
        let faults = [
            (!is_timely).then(|| format!("TCA is off by {late_s:+.4} s")),
            (!is_close).then(|| format!("the miss is off by {miss_m:+.1} m")),
            is_displaced.then(|| format!("a position is off by {position_m:.0} m")),
            (self.speed_m_s.filter(|error| error.abs() > SPEED_M_S))
                .map(|error| format!("the relative speed is off by {error:+.1} m/s")),
            self.probability_fault(),
        ];
        faults.into_iter().flatten().collect()
    }

    fn probability_fault(&self) -> Option<String> {
        let expected = self.answer.pc?;
        match self.pc_ratio {
            Some(ratio) if (ratio - 1.0).abs() <= PC_PART => None,
            Some(ratio) => {
                let cause = self
                    .other_hbr_m
                    .map(|hbr_m| format!(", by a radius of {hbr_m} m and not {HBR_M} m"));
                Some(format!(
                    "the probability is {ratio:.3} times {expected:.3e}{}",
                    cause.unwrap_or_default()
                ))
            }
            None => Some("there is no probability".into()),
        }
    }
}
