//! The words in which a CDM says where a state came from.

use ccsds_messages::cdm::{Annotation, Object};
use nearpass_frames::{Earth, Instant, OrientationSource};

use super::Caution;

/// How the state of an object at an instant was found.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Description {
    /// The frame of the message, as it names it.
    pub frame: String,
    /// The time scale of the message.
    pub time_system: &'static str,
    /// How the state was interpolated or propagated.
    pub propagation: String,
    /// How the covariance was, if there is one.
    pub covariance: Option<&'static str>,
    /// How well the Earth's orientation was known, if the state depends on it.
    pub earth_orientation: Option<String>,
    /// Every reason to trust the state less than usual.
    pub cautions: Vec<Caution>,
    pub(super) forces: Option<Forces>,
}

/// The forces of a numerical propagation.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Forces {
    pub(super) gravity_degree: u32,
    /// Each area times its coefficient, over the mass; zero if the force is left out.
    pub(super) drag_m2_kg: f64,
    pub(super) radiation_m2_kg: f64,
    pub(super) thrust: bool,
}

impl Description {
    /// Writes it into a CDM's object: in the standard's keywords where there are any, else as the
    /// comments `SOURCE_FRAME`, `SOURCE_TIME_SYSTEM`, `PROPAGATION`, `COVARIANCE_PROPAGATION`,
    /// `EARTH_ORIENTATION` and `CAUTION`.
    pub fn annotate(&self, object: &mut Object) {
        let comments = [
            ("SOURCE_FRAME", Some(self.frame.as_str())),
            ("SOURCE_TIME_SYSTEM", Some(self.time_system)),
            ("PROPAGATION", Some(&self.propagation)),
            ("COVARIANCE_PROPAGATION", self.covariance),
            ("EARTH_ORIENTATION", self.earth_orientation.as_deref()),
        ];
        for (key, value) in comments.into_iter().filter_map(|(key, value)| Some((key, value?))) {
            object.annotate(Annotation::new(key, value));
        }
        for caution in &self.cautions {
            object.annotate(Annotation::new("CAUTION", caution));
        }
        if let Some(forces) = &self.forces {
            forces.annotate(object);
        }
    }
}

impl Forces {
    fn annotate(&self, object: &mut Object) {
        let (metadata, degree) = (&mut object.metadata, self.gravity_degree);
        let atmosphere = if self.drag_m2_kg > 0.0 { "HARRIS-PRIESTER" } else { "NONE" };
        metadata.gravity_model = Some(format!("EGM-2008: {degree}D {degree}O"));
        metadata.atmospheric_model = Some(atmosphere.into());
        metadata.n_body_perturbations = Some("MOON, SUN".into());
        metadata.solar_rad_pressure = Some(self.radiation_m2_kg > 0.0);
        metadata.earth_tides = Some(false);
        metadata.intrack_thrust = Some(self.thrust);
        object.additional.cd_area_over_mass_m2_kg = Some(self.drag_m2_kg);
        object.additional.cr_area_over_mass_m2_kg = Some(self.radiation_m2_kg);
    }
}

/// Where the Earth's orientation at an instant comes from, and the accuracy that this loses.
pub(super) fn earth_orientation(at: Instant, earth: &Earth) -> String {
    let quality = earth.quality(at);
    let source = match quality.source {
        OrientationSource::Measured => return "measured by the IERS".into(),
        OrientationSource::Predicted => "predicted by the IERS",
        _ => "held at the end of the IERS table",
    };
    format!("{source}, good to about {:.1} m in low orbit", quality.position_error_m)
}
