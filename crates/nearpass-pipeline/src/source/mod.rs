//! From a message as written to a trajectory in TAI, GCRF and SI units.

mod caution;
mod context;
mod description;
mod elements;
mod ephemeris;
mod error;
mod state_vector;
#[cfg(test)]
mod tests;

use ccsds_messages::{Cdm, Oem, Omm, Opm};
use nearpass_frames::{Earth, Instant, Span, State, TimeScale};
use nearpass_orbit::{OrbitError, Trajectory};

pub use self::caution::Caution;
pub use self::context::{Axes, Context, epoch, instant, state_m};
pub use self::description::Description;
use self::elements::Elements;
use self::ephemeris::Ephemeris;
pub use self::error::SourceError;
use self::state_vector::StateVector;

/// How an object moves, according to one message.
#[derive(Clone, Debug)]
pub struct Motion {
    epoch: Instant,
    time_scale: TimeScale,
    model: Model,
}

#[derive(Clone, Debug)]
enum Model {
    Ephemeris(Ephemeris),
    StateVector(Box<StateVector>),
    Elements(Elements),
}

impl Motion {
    /// The motion of an ephemeris, which is interpolated.
    ///
    /// # Errors
    /// If a centre, frame or time cannot be placed, or the rows are not those of an orbit.
    pub fn from_oem(oem: &Oem, earth: &Earth) -> Result<Motion, SourceError> {
        ephemeris::motion(oem, earth)
    }

    /// The motion of a state vector, which is propagated numerically.
    ///
    /// # Errors
    /// If a centre, frame or time cannot be placed, or the state or a burn is not physical.
    pub fn from_opm(opm: &Opm, earth: &Earth) -> Result<Motion, SourceError> {
        state_vector::motion(opm, earth)
    }

    /// The motion of an element set, which is propagated by SGP4.
    ///
    /// # Errors
    /// If the elements belong to another theory, or are out of range.
    pub fn from_omm(omm: &Omm, earth: &Earth) -> Result<Motion, SourceError> {
        elements::motion(omm, earth)
    }

    /// The epoch of a state vector or an element set; the first instant of an ephemeris.
    pub fn epoch(&self) -> Instant {
        self.epoch
    }

    /// From the first instant of an ephemeris to its last. The other kinds have no span.
    pub fn span(&self) -> Option<Span> {
        match &self.model {
            Model::Ephemeris(ephemeris) => ephemeris.trajectory.span(),
            Model::StateVector(_) | Model::Elements(_) => None,
        }
    }

    /// Whether it comes from an element set.
    pub fn is_element_set(&self) -> bool {
        matches!(self.model, Model::Elements(_))
    }

    /// The trajectory. An ephemeris is given whole, at no cost; the other kinds are propagated
    /// over `span`, up to their decay. What it gives at an instant never depends on `span`.
    ///
    /// # Errors
    /// If the propagation fails, or a state vector re-enters before the span.
    pub fn trajectory(
        &self,
        span: Span,
        gravity_degree: u32,
        earth: &Earth,
    ) -> Result<Trajectory, OrbitError> {
        match &self.model {
            Model::Ephemeris(ephemeris) => Ok(ephemeris.trajectory.clone()),
            Model::StateVector(state) => state.trajectory(span, gravity_degree),
            Model::Elements(elements) => elements.trajectory(span, earth),
        }
    }

    /// What a CDM says of how the state at an instant was found.
    pub fn describe(&self, gravity_degree: u32, at: Instant, earth: &Earth) -> Description {
        let mut description = match &self.model {
            Model::Ephemeris(ephemeris) => ephemeris.describe(at, earth),
            Model::StateVector(state) => state.describe(gravity_degree, at, earth),
            Model::Elements(elements) => elements.describe(),
        };
        description.time_system = self.time_scale.name();
        description.cautions = self.cautions(at, earth);
        description
    }

    /// Every reason to trust the state at an instant less than usual.
    pub fn cautions(&self, at: Instant, earth: &Earth) -> Vec<Caution> {
        let days = at.seconds_since(self.epoch).abs() / caution::SECONDS_PER_DAY;
        match &self.model {
            Model::Ephemeris(ephemeris) => ephemeris.cautions(at, earth),
            Model::StateVector(state) => state.cautions(days, earth),
            Model::Elements(elements) => elements.cautions(days),
        }
    }
}

/// The states of the two objects of a CDM in GCRF, and its time of closest approach.
///
/// # Errors
/// If a centre, a frame or the time cannot be placed.
pub fn cdm_states(cdm: &Cdm, earth: &Earth) -> Result<(Instant, [State; 2]), SourceError> {
    let tca = instant(cdm.relative.tca, TimeScale::Utc, earth)
        .map_err(|cause| SourceError::new(0, "TCA", cause))?;
    let state = |part: usize| {
        let object = &cdm.objects[part];
        let context = Context::of_cdm_object(part, &object.metadata, earth)?;
        let given = state_m(object.state.position_km, object.state.velocity_km_s);
        Ok(context.to_gcrf(tca).state(&given))
    };
    Ok((tca, [state(0)?, state(1)?]))
}
