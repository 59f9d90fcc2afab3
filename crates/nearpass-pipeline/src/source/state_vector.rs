//! An OPM as a numerical propagation.

use ccsds_messages::opm::{Maneuver, Opm};
use nearpass_frames::{Earth, Instant, Span};
use nearpass_orbit::{Manoeuvre, OrbitError, Propagator, Trajectory};

use super::caution::perigee_altitude_m;
use super::context::{Axes, Context, state_m, vector_m};
use super::description::{Forces, earth_orientation};
use super::{Caution, Description, Model, Motion, SourceError};

/// Below this, a day without drag costs hundreds of metres.
const DRAG_ALTITUDE_M: f64 = 600e3;

#[derive(Clone, Debug)]
pub(super) struct StateVector {
    propagator: Propagator,
    epoch: Instant,
    frame: Box<str>,
    follows_earth: bool,
    has_covariance: bool,
    perigee_altitude_m: f64,
    /// Each area times its coefficient, over the mass, if the message gives all three.
    drag_m2_kg: Option<f64>,
    radiation_m2_kg: Option<f64>,
    burns: Vec<Span>,
}

pub(super) fn motion(opm: &Opm, earth: &Earth) -> Result<Motion, SourceError> {
    let context = Context::new(0, &opm.metadata, earth)?;
    let epoch = context.instant("EPOCH", opm.state.epoch)?;
    let given = state_m(opm.state.position_km, opm.state.velocity_km_s);
    let state = context.to_gcrf(epoch).state(&given);
    let mut model = StateVector {
        propagator: Propagator::new(earth, epoch, state),
        epoch,
        frame: context.frame_label(&opm.metadata),
        follows_earth: context.follows_earth(),
        has_covariance: false,
        perigee_altitude_m: perigee_altitude_m(&state),
        drag_m2_kg: None,
        radiation_m2_kg: None,
        burns: Vec::new(),
    };
    model.check(&context, "X")?;
    if let Some(covariance) = context.covariance(opm.covariance.as_ref(), epoch, &state)? {
        model.propagator = model.propagator.covariance(covariance);
        model.has_covariance = true;
        model.check(&context, "CX_X")?;
    }
    model = model.with_spacecraft(opm);
    model.check(&context, "MASS")?;
    let model = Model::StateVector(Box::new(model.with_burns(opm, earth)?));
    Ok(Motion { epoch, time_scale: context.time_scale, model })
}

impl StateVector {
    /// Blames what was added last.
    fn check(&self, context: &Context, keyword: &'static str) -> Result<(), SourceError> {
        self.propagator.check().map_err(|cause| context.error(keyword, cause))
    }

    fn with_spacecraft(mut self, opm: &Opm) -> Self {
        let Some(craft) = &opm.spacecraft else { return self };
        let Some(mass_kg) = craft.mass_kg.filter(|&mass_kg| mass_kg > 0.0) else { return self };
        self.propagator = self.propagator.mass_kg(mass_kg);
        if let Some((area_m2, coefficient)) = craft.drag_area_m2.zip(craft.drag_coeff) {
            self.propagator = self.propagator.drag(area_m2, coefficient);
            self.drag_m2_kg = Some(area_m2 * coefficient / mass_kg);
        }
        if let Some((area_m2, coefficient)) = craft.solar_rad_area_m2.zip(craft.solar_rad_coeff) {
            self.propagator = self.propagator.radiation(area_m2, coefficient);
            self.radiation_m2_kg = Some(area_m2 * coefficient / mass_kg);
        }
        self
    }

    fn with_burns(mut self, opm: &Opm, earth: &Earth) -> Result<Self, SourceError> {
        let mut context = Context::new(0, &opm.metadata, earth)?;
        for (index, given) in opm.maneuvers.iter().enumerate() {
            context.part = index;
            let burn = manoeuvre(given, &context)?;
            self.burns.push(burn.span());
            self.propagator = self.propagator.manoeuvre(burn);
            self.check(&context, "MAN_EPOCH_IGNITION")?;
        }
        Ok(self)
    }

    pub(super) fn trajectory(&self, span: Span, degree: u32) -> Result<Trajectory, OrbitError> {
        self.propagator.clone().gravity_degree(degree).trajectory(span)
    }

    pub(super) fn describe(&self, gravity_degree: u32, at: Instant, earth: &Earth) -> Description {
        let way = Span::new(at.min(self.epoch), at.max(self.epoch));
        let burns = self.burns.iter().filter(|burn| burn.intersection(way).is_some()).count();
        let forces = Forces {
            gravity_degree,
            drag_m2_kg: self.drag_m2_kg.unwrap_or_default(),
            radiation_m2_kg: self.radiation_m2_kg.unwrap_or_default(),
            thrust: burns > 0,
        };
        Description {
            frame: self.frame.to_string(),
            propagation: propagation(&forces, burns),
            covariance: self.has_covariance.then_some("by the transition matrix, adding no noise"),
            earth_orientation: self.follows_earth.then(|| earth_orientation(self.epoch, earth)),
            forces: Some(forces),
            ..Description::default()
        }
    }

    pub(super) fn cautions(&self, days: f64, earth: &Earth) -> Vec<Caution> {
        let lacks_drag = self.drag_m2_kg.is_none() && self.perigee_altitude_m < DRAG_ALTITUDE_M;
        let cautions = [
            Caution::of_forecast(self.perigee_altitude_m, days),
            lacks_drag.then_some(Caution::NoDrag),
            Caution::of_orientation(self.epoch, earth).filter(|_| self.follows_earth),
        ];
        cautions.into_iter().flatten().collect()
    }
}

fn manoeuvre(given: &Maneuver, context: &Context) -> Result<Manoeuvre, SourceError> {
    let ignition = context.instant("MAN_EPOCH_IGNITION", given.epoch_ignition)?;
    let delta_v_m_s = vector_m(given.delta_v_km_s);
    let burn = match context.axes("MAN_REF_FRAME", Some(&given.ref_frame))? {
        Axes::Local(axes) => Manoeuvre::new(ignition, delta_v_m_s, Some(axes)),
        Axes::Central(frame) => {
            let halfway = ignition.plus_seconds(given.duration_s / 2.0);
            let rotation = context.frame_to_gcrf(frame, halfway).rotation();
            Manoeuvre::new(ignition, rotation * delta_v_m_s, None)
        }
    };
    // No burn adds mass, whichever sign its producer gives the change.
    Ok(burn.lasting(given.duration_s).using(given.delta_mass_kg.abs()))
}

fn propagation(forces: &Forces, burns: usize) -> String {
    let degree = forces.gravity_degree;
    let mut text = format!("integrated numerically (EGM2008 {degree}x{degree}, Sun and Moon");
    if forces.drag_m2_kg > 0.0 {
        text += ", Harris-Priester drag at mean solar activity without space weather";
    }
    if forces.radiation_m2_kg > 0.0 {
        text += ", radiation pressure";
    }
    match burns {
        0 => text + ")",
        1 => text + ", 1 manoeuvre)",
        _ => format!("{text}, {burns} manoeuvres)"),
    }
}
