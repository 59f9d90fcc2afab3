//! What becomes of a CDM's encounter when one of its objects is displaced.

use ccsds_messages::cdm::{Covariance, StateVector};
use nalgebra::Vector3;
use nearpass_frames::{Earth, LocalFrame, State, TimeScale};
use nearpass_pipeline::{Assessor, Conjunction, source};

use super::Target;
use crate::Update;
use crate::track::{Track, carry, seconds_to};

const CONVERGED_S: f64 = 1e-6;

/// One state less another, on the latter's axes, so that it can be added to a third nearby.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Offset {
    position_m: Vector3<f64>,
    velocity_m_s: Vector3<f64>,
}

impl Offset {
    pub(super) fn between(from: &State, to: &State) -> Offset {
        let axes = from.axes(LocalFrame::Rtn);
        Offset {
            position_m: axes.tr_mul(&(to.position_m - from.position_m)),
            velocity_m_s: axes.tr_mul(&(to.velocity_m_s - from.velocity_m_s)),
        }
    }

    pub(super) fn times(&self, factor: f64) -> Offset {
        Offset { position_m: self.position_m * factor, velocity_m_s: self.velocity_m_s * factor }
    }

    pub(super) fn added_to(&self, state: &State) -> State {
        let axes = state.axes(LocalFrame::Rtn);
        State::new(
            state.position_m + axes * self.position_m,
            state.velocity_m_s + axes * self.velocity_m_s,
        )
    }
}

/// A CDM's two objects at their new closest approach.
pub(super) struct Shifted<'a> {
    update: &'a Update,
    tracks: [Track; 2],
    later_s: f64,
}

impl<'a> Shifted<'a> {
    pub(super) fn new(update: &'a Update, side: usize, offset: &Offset) -> Option<Shifted<'a>> {
        let mut tracks = update.tracks();
        tracks[side].state = offset.added_to(&tracks[side].state);
        let later_s = closest_s(&tracks.map(|track| track.state), update.period_s());
        let tracks = [tracks[0].after(later_s)?, tracks[1].after(later_s)?];
        Some(Shifted { update, tracks, later_s })
    }

    pub(super) fn meets(&self, target: Target, assessor: &Assessor, earth: &Earth) -> bool {
        let [first, second] = self.tracks.map(|track| track.state.position_m);
        match target {
            Target::MissDistance(least_m) => (second - first).norm() >= least_m,
            Target::RadialSeparation(least_m) => {
                (second - first).dot(&first.normalize()).abs() >= least_m
            }
            Target::Probability(most) => (self.assess(assessor, earth))
                .and_then(|conjunction| conjunction.assessment().pc)
                .is_some_and(|pc| pc <= most),
        }
    }

    /// Assesses the CDM with these states in place of its own, so that all else stays the same.
    pub(super) fn assess(&self, assessor: &Assessor, earth: &Earth) -> Option<Conjunction> {
        let mut cdm = self.update.cdm().clone();
        let tca = self.update.conjunction().tca().plus_seconds(self.later_s);
        cdm.relative.tca = source::epoch(tca, TimeScale::Utc, earth);
        for (object, track) in cdm.objects.iter_mut().zip(&self.tracks) {
            let [position_km, velocity_km_s] = in_km(&track.state);
            object.metadata.ref_frame = "GCRF".into();
            object.state = StateVector { position_km, velocity_km_s, ..object.state.clone() };
            if let Some(covariance) = track.covariance_rtn {
                object.covariance = Covariance::from_matrix_m(covariance.into());
            }
        }
        assessor.assess(&cdm).ok()
    }
}

pub(super) fn in_km(state: &State) -> [[f64; 3]; 2] {
    [state.position_m, state.velocity_m_s].map(|vector| (vector / 1e3).into())
}

/// The time of the first minimum of the distance that lies downhill, within half an orbit.
fn closest_s(states: &[State; 2], period_s: f64) -> f64 {
    let straight_s = |at_s: f64| {
        let (first, second) = (carry(&states[0], at_s)?.0, carry(&states[1], at_s)?.0);
        let relative = State::new(
            second.position_m - first.position_m,
            second.velocity_m_s - first.velocity_m_s,
        );
        Some(seconds_to(&relative, &Vector3::zeros())).filter(|seconds| seconds.is_finite())
    };
    // Straight-line steps overshoot on a slow encounter, so each reversal halves the longest.
    let (mut at_s, mut last_s, mut longest_s) = (0.0_f64, 0.0, period_s / 32.0);
    for _ in 0..100 {
        let step_s = straight_s(at_s).unwrap_or_default();
        if step_s * last_s < 0.0 {
            longest_s = longest_s.min(f64::abs(last_s)) / 2.0;
        }
        last_s = step_s.clamp(-longest_s, longest_s);
        at_s += last_s;
        if last_s.abs() < CONVERGED_S || at_s.abs() > period_s / 2.0 {
            break;
        }
    }
    at_s
}
