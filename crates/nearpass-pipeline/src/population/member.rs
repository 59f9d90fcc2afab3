//! One object of a population.

use std::sync::Arc;

use nearpass_frames::{Instant, Span};
use nearpass_screen::{Leg, Object, Volume};

use super::Tenure;
use crate::conjunction::Profile;
use crate::{Key, Orbit};

/// One object of a [`Population`](crate::Population), with its current orbits.
#[derive(Clone, Debug)]
pub struct Member {
    pub(crate) profile: Arc<Profile>,
    pub(crate) orbits: Vec<Orbit>,
    pub(crate) tenures: Vec<Tenure>,
    pub(crate) is_primary: bool,
}

impl Member {
    /// Its name in results: the catalogue number where known. No other member has the same.
    pub fn id(&self) -> &str {
        &self.profile.id
    }

    /// Everything that identifies it, sorted.
    pub fn keys(&self) -> &[Key] {
        &self.profile.keys
    }

    /// Whether the settings name it as a primary.
    pub fn is_primary(&self) -> bool {
        self.is_primary
    }

    /// Every orbit that is about it, current or not.
    pub fn orbits(&self) -> &[Orbit] {
        &self.orbits
    }

    /// Which orbit is current when, in time order.
    pub fn current(&self) -> impl Iterator<Item = (&Orbit, Span)> {
        self.tenures.iter().map(|tenure| (&tenure.orbit, tenure.span))
    }

    /// Whether a current orbit gives a state at an instant, so that it is screened then.
    pub fn covers(&self, at: Instant) -> bool {
        self.legs().any(|(_, leg)| leg.span.contains(at) && leg.trajectory.state(at).is_ok())
    }

    /// The current orbits that could be propagated.
    pub(crate) fn legs(&self) -> impl Iterator<Item = (&Orbit, Leg)> {
        self.tenures.iter().filter_map(|Tenure { orbit, span, trajectory }| {
            Some((orbit, Leg { trajectory: trajectory.as_ref().ok()?.clone(), span: *span }))
        })
    }

    /// What the screener sees. Its volume is its own, else `common`, else that of its regime.
    pub(crate) fn object(&self, common: Option<Volume>, has_volume: bool) -> Object {
        let legs: Vec<Leg> = self.legs().map(|(_, leg)| leg).collect();
        let by_regime = || {
            let first_state = |leg: &Leg| {
                let mut pieces = leg.trajectory.spans().iter();
                let shared = pieces.find_map(|piece| piece.intersection(leg.span))?;
                leg.trajectory.state(shared.start).ok()
            };
            legs.iter().find_map(first_state).map(|state| Volume::for_regime(&state))
        };
        let own = self.profile.listing.as_ref().and_then(|listing| listing.volume);
        let volume = has_volume.then(|| own.or(common).or_else(by_regime)).flatten();
        Object::new(legs).with_volume(volume)
    }
}
