//! The orbit of the object that moves, with and without a burn, under the full force model.

use ccsds_messages::{Oem, Opm};
use nalgebra::Matrix6;
use nearpass_frames::{Instant, LocalFrame, Span, State};
use nearpass_orbit::{OrbitError, Trajectory};
use nearpass_pipeline::source::Motion;
use nearpass_pipeline::{Orbit, Settings};

use super::messages::Craft;
use super::shifted::Offset;
use super::{Burn, PlanError};

/// The messages of a proposal begin this long before its burn.
pub(super) const BEFORE_BURN_S: f64 = 600.0;
/// An orbit is the one behind a CDM if it gives the CDM's position to within this.
const SAME_ORBIT_M: f64 = 1.0;

pub(super) struct Flight<'a> {
    craft: Craft<'a>,
    settings: &'a Settings,
    /// The CDM's state, propagated both ways.
    reference: Trajectory,
    /// The orbit behind the CDM, if it was given. It knows more of drag and of other burns.
    given: Option<Trajectory>,
    span: Span,
}

impl<'a> Flight<'a> {
    pub(super) fn new(
        craft: Craft<'a>,
        settings: &'a Settings,
        span: Span,
    ) -> Result<Flight<'a>, PlanError> {
        let reference = propagate(&craft.opm_at_tca(), span, settings)?;
        Ok(Flight { craft, settings, reference, given: None, span })
    }

    /// Follows an orbit from now on if it is the one behind the CDM, and covers every burn.
    pub(super) fn follow(&mut self, orbit: &Orbit, tca: Instant) -> bool {
        let is_behind_cdm = |given: &Trajectory| {
            let states = given.state(tca).ok().zip(self.reference.state(tca).ok());
            given.state(self.span.start.plus_seconds(BEFORE_BURN_S)).is_ok()
                && states.is_some_and(|(a, b)| (a.position_m - b.position_m).norm() < SAME_ORBIT_M)
        };
        self.given = orbit.trajectory(self.span, self.settings).ok().filter(is_behind_cdm);
        self.given.is_some()
    }

    /// The state shortly before a burn, and the burn.
    pub(super) fn opm(&self, burn: &Burn) -> Result<Opm, PlanError> {
        let epoch = burn.at.plus_seconds(-BEFORE_BURN_S);
        let (state, covariance) = (self.reference.state(epoch)?, self.reference.covariance(epoch)?);
        Ok(self.craft.opm(epoch, &state, covariance, Some(burn)))
    }

    /// What the OPM of a burn gives from its epoch up to an instant.
    pub(super) fn burned(&self, burn: &Burn, until: Instant) -> Result<Trajectory, PlanError> {
        let mut opm = self.opm(burn)?;
        opm.covariance = None;
        propagate(&opm, Span::new(burn.at.plus_seconds(-BEFORE_BURN_S), until), self.settings)
    }

    pub(super) fn offset(&self, burned: &Trajectory, at: Instant) -> Result<Offset, OrbitError> {
        Ok(Offset::between(&self.reference.state(at)?, &burned.state(at)?))
    }

    /// The ephemeris without a burn.
    pub(super) fn oem_before(&self, until: Instant) -> Result<Oem, PlanError> {
        self.oem(&self.reference, None, until)
    }

    /// The ephemeris of the orbit that is followed, plus the difference that a burn makes.
    pub(super) fn oem(
        &self,
        burned: &Trajectory,
        burn: Option<&Burn>,
        until: Instant,
    ) -> Result<Oem, PlanError> {
        let base = self.given.as_ref().unwrap_or(&self.reference);
        let mut segments = Vec::new();
        for (piece, span) in burned.spans().iter().enumerate() {
            for (base_piece, base_span) in base.spans().iter().enumerate() {
                let shared = span.intersection(*base_span);
                let shared = shared.and_then(|s| s.intersection(Span::new(self.span.start, until)));
                let Some(shared) = shared.filter(|shared| shared.seconds() >= 1.0) else {
                    continue;
                };
                let state = |at| {
                    let (from, to) = (self.reference.state(at)?, burned.state_in(piece, at)?);
                    Ok(Offset::between(&from, &to).added_to(&base.state_in(base_piece, at)?))
                };
                let covariance = |at| self.covariance_rtn(base, base_piece, at);
                segments.push(self.craft.segment(shared, state, covariance)?);
            }
        }
        Ok(self.craft.oem(segments, burn))
    }

    fn covariance_rtn(&self, base: &Trajectory, piece: usize, at: Instant) -> Option<Matrix6<f64>> {
        let local = |state: State, inertial: Matrix6<f64>| {
            state.local_to_gcrf(LocalFrame::Rtn).inverse().covariance(&inertial)
        };
        Some(match base.covariance_in(piece, at).ok()? {
            Some(covariance) => local(base.state_in(piece, at).ok()?, covariance),
            None => local(self.reference.state(at).ok()?, self.reference.covariance(at).ok()??),
        })
    }
}

fn propagate(opm: &Opm, span: Span, settings: &Settings) -> Result<Trajectory, PlanError> {
    let motion = Motion::from_opm(opm, &settings.earth)?;
    Ok(motion.trajectory(span, settings.gravity_degree, &settings.earth)?)
}
