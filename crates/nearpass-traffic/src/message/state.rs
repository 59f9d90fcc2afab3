//! A flight as an OPM.

use ccsds_messages::opm::{Maneuver, Opm, StateVector};
use ccsds_messages::syntax::odm::SpacecraftParameters;
use nearpass_frames::{Frame, LocalFrame};

use super::Author;
use crate::TrafficError;
use crate::flight::{Flight, MASS_KG};

impl Author<'_> {
    /// The state at the start of the flight, and its burns.
    pub(crate) fn opm(&self, flight: &Flight) -> Result<Opm, TrafficError> {
        let (at, trajectory) = (flight.span.start, &flight.trajectory);
        let state = trajectory.state(at)?;
        let [position_km, velocity_km_s] = self.state_km(at, &state)?;
        let vector = StateVector::new(self.epoch(at), position_km, velocity_km_s);
        let mut opm = Opm::new(self.header(), self.metadata(), vector);
        opm.covariance = self.covariance(at, &state, trajectory.covariance(at)?)?;
        opm.spacecraft = Some(without_drag_or_radiation());
        opm.maneuvers = (flight.burns.iter())
            .map(|burn| Maneuver {
                comments: Vec::new(),
                epoch_ignition: self.epoch(burn.ignition),
                duration_s: burn.duration_s,
                delta_mass_kg: -burn.propellant_kg,
                ref_frame: burn.axes.map_or(Frame::Gcrf.name(), LocalFrame::name).into(),
                delta_v_km_s: (burn.delta_v_m_s / 1e3).into(),
            })
            .collect();
        Ok(opm)
    }
}

/// A coefficient of zero is the standard's way to switch a force off.
fn without_drag_or_radiation() -> SpacecraftParameters {
    let mut craft = SpacecraftParameters::default();
    craft.mass_kg = Some(MASS_KG);
    (craft.drag_area_m2, craft.drag_coeff) = (Some(3.0), Some(0.0));
    (craft.solar_rad_area_m2, craft.solar_rad_coeff) = (Some(3.0), Some(0.0));
    craft
}
