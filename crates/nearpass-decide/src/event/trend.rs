//! How an event changes from one CDM to the next (ISO/TR 16158, 7.1).

use std::fmt;

use nalgebra::Vector2;
use schemars::JsonSchema;
use serde::Serialize;

use super::Event;
use crate::Update;
use crate::crossing::Crossing;

/// A move of more sigmas than this is a jump. In a plane it is as rare, 0.27 %, as three sigmas
/// are on a line.
pub const JUMP_SIGMAS: f64 = 3.439;

/// Probabilities below this are all as good as none.
const NEGLIGIBLE_PC: f64 = 1e-10;
const STEADY_WITHIN: f64 = 2.0;

/// One CDM of an event, set against the one before it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Step<'a> {
    /// The CDM.
    pub update: &'a Update,
    /// How far the miss has moved in the encounter plane, in sigmas of the earlier covariance.
    pub moved_sigmas: Option<f64>,
}

impl Step<'_> {
    /// Whether the earlier covariance cannot explain the move: an object has manoeuvred, or that
    /// covariance was too small.
    pub fn is_jump(&self) -> bool {
        self.moved_sigmas.is_some_and(|sigmas| sigmas > JUMP_SIGMAS)
    }
}

/// Which way the probability went with the latest CDM.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Tendency {
    /// It more than doubled.
    Rising,
    /// It stayed within a factor of two.
    Steady,
    /// It more than halved.
    Falling,
}

impl fmt::Display for Tendency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Tendency::Rising => "rising",
            Tendency::Steady => "steady",
            Tendency::Falling => "falling",
        })
    }
}

impl Event {
    /// Its CDMs in order, each with its move from the one before.
    pub fn trend(&self) -> Vec<Step<'_>> {
        (0..self.updates.len()).map(|index| self.step(index)).collect()
    }

    pub(crate) fn last_step(&self) -> Step<'_> {
        self.step(self.updates.len() - 1)
    }

    fn step(&self, index: usize) -> Step<'_> {
        let (earlier, update) = (self.updates[..index].last(), &self.updates[index]);
        Step { update, moved_sigmas: earlier.and_then(|earlier| moved_sigmas(earlier, update)) }
    }

    /// Which way the probability went, if the last two CDMs both have one.
    pub fn tendency(&self) -> Option<Tendency> {
        let [before, after] = self.updates.last_chunk()?.each_ref().map(Update::pc);
        Some(match after?.max(NEGLIGIBLE_PC) / before?.max(NEGLIGIBLE_PC) {
            ratio if ratio > STEADY_WITHIN => Tendency::Rising,
            ratio if ratio < 1.0 / STEADY_WITHIN => Tendency::Falling,
            _ => Tendency::Steady,
        })
    }

    /// Where the miss of each CDM lies from that of the latest, along the minor and the major
    /// axis of the latest covariance. Both axes point so that the latest miss is positive.
    pub fn trail_m(&self) -> Vec<Option<[f64; 2]>> {
        let latest = self.latest();
        let crossing = latest.crossing();
        let place = |update| Some(displacement_m(latest, crossing.as_ref()?, update)?.into());
        self.updates.iter().map(place).collect()
    }
}

/// A later estimate that uses the earlier one's data differs from it by the difference of their
/// covariances, which the earlier covariance bounds.
fn moved_sigmas(earlier: &Update, later: &Update) -> Option<f64> {
    let crossing = earlier.crossing()?;
    let sigmas = displacement_m(earlier, &crossing, later)?.component_div(&crossing.sigma_m).norm();
    sigmas.is_finite().then_some(sigmas)
}

fn displacement_m(from: &Update, crossing: &Crossing, to: &Update) -> Option<Vector2<f64>> {
    let [first, second] = from.conjunction().parties();
    let mut states = to.tracks().map(|track| track.state);
    if to.side_of(first) == Some(1) || to.side_of(second) == Some(0) {
        states.reverse();
    }
    let earlier_s = from.conjunction().tca().seconds_since(to.conjunction().tca());
    Some(crossing.miss_of(&states, earlier_s)? - crossing.miss_m)
}
