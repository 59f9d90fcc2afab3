//! One object of a CDM as an OPM or an OEM.

use ccsds_messages::cdm::Object;
use ccsds_messages::syntax::odm::{Covariance, Header, Metadata, SpacecraftParameters};
use ccsds_messages::{Epoch, Oem, Opm, oem, opm};
use nalgebra::Matrix6;
use nearpass_frames::{Instant, Span, State, TimeScale};
use nearpass_orbit::{EARTH_GM_M3_S2, OrbitError};
use nearpass_pipeline::{Key, Party, source};

use super::Burn;
use super::shifted::in_km;
use crate::track::Track;
use crate::words::{duration, label, speed};
use crate::{Event, Review};

/// An OPM with a manoeuvre must give a mass, and a CDM gives only areas per mass.
const NOMINAL_MASS_KG: f64 = 1_000.0;
/// It must also give the mass used. This is hydrazine's, a specific impulse of 220 s.
const EXHAUST_M_S: f64 = 2_157.0;
const DRAG_COEFFICIENT: f64 = 2.2;
const RADIATION_COEFFICIENT: f64 = 1.3;

const DEGREE: u32 = 7;
/// Rows are at most this far apart at perigee: about a minute in low orbit.
const ROW_ARC_RAD: f64 = 0.06;
const ROWS_PER_COVARIANCE: usize = 5;

pub(super) struct Craft<'a> {
    review: &'a Review,
    event: &'a Event,
    party: &'a Party,
    object: &'a Object,
}

impl<'a> Craft<'a> {
    pub(super) fn new(review: &'a Review, event: &'a Event, side: usize) -> Craft<'a> {
        let (party, object) =
            (&event.conjunction().parties()[side], &event.latest().cdm().objects[side]);
        Craft { review, event, party, object }
    }

    pub(super) fn opm_at_tca(&self) -> Opm {
        let track = Track::of(self.party);
        self.opm(self.event.tca(), &track.state, track.full_covariance(), None)
    }

    pub(super) fn opm(
        &self,
        at: Instant,
        state: &State,
        covariance: Option<Matrix6<f64>>,
        burn: Option<&Burn>,
    ) -> Opm {
        let [position_km, velocity_km_s] = in_km(state);
        let state = opm::StateVector::new(self.epoch(at), position_km, velocity_km_s);
        let mut opm = Opm::new(self.header(burn), self.metadata(), state);
        opm.spacecraft = Some(self.spacecraft());
        opm.covariance = covariance.map(|covariance| in_km2(&covariance, None));
        let mass_kg = self.party.mass_kg().unwrap_or(NOMINAL_MASS_KG);
        opm.maneuvers.extend(burn.map(|burn| opm::Maneuver {
            comments: vec!["The mass used assumes a specific impulse of 220 s".into()],
            delta_mass_kg: mass_kg * (-burn.delta_v_m_s() / EXHAUST_M_S).exp_m1(),
            epoch_ignition: self.epoch(burn.at),
            ref_frame: "RTN".into(),
            delta_v_km_s: (burn.delta_v_rtn_m_s / 1e3).into(),
            duration_s: 0.0,
        }));
        opm
    }

    pub(super) fn oem(&self, segments: Vec<oem::Segment>, burn: Option<&Burn>) -> Oem {
        Oem::new(self.header(burn), segments)
    }

    /// Evenly spaced rows over a span in which the motion is smooth.
    pub(super) fn segment(
        &self,
        span: Span,
        state: impl Fn(Instant) -> Result<State, OrbitError>,
        covariance_rtn: impl Fn(Instant) -> Option<Matrix6<f64>>,
    ) -> Result<oem::Segment, OrbitError> {
        let arc_rad = span.seconds() * perigee_rate_rad_s(&self.party.state());
        let steps = ((arc_rad / ROW_ARC_RAD).ceil() as usize).max(DEGREE as usize);
        let time = |step: usize| {
            let rounded_s = (span.seconds() * 1e3 * step as f64 / steps as f64).round() / 1e3;
            if step == steps { span.stop } else { span.start.plus_seconds(rounded_s) }
        };
        let row = |at: Instant| {
            let [position_km, velocity_km_s] = in_km(&state(at)?);
            Ok(oem::StateVector::new(self.epoch(at), position_km, velocity_km_s))
        };
        let rows = (0..=steps).map(time).map(row).collect::<Result<_, OrbitError>>()?;
        let mut segment = oem::Segment::new(self.metadata(), rows);
        segment.interpolation = Some("LAGRANGE".into());
        segment.interpolation_degree = Some(DEGREE);
        let times = (0..steps).step_by(ROWS_PER_COVARIANCE).chain([steps]).map(time);
        segment.covariances.extend(times.filter_map(|at| {
            let covariance = in_km2(&covariance_rtn(at)?, Some("RTN"));
            Some(oem::CovarianceAt { epoch: self.epoch(at), covariance })
        }));
        Ok(segment)
    }

    fn header(&self, burn: Option<&Burn>) -> Header {
        let originator = &self.review.settings().originator;
        let mut header = Header::new(originator, self.epoch(self.review.now()));
        header.comments.extend(burn.map(|burn| {
            let (size, lead) = (speed(burn.delta_v_m_s()), duration(burn.lead_s));
            let (event, tca) = (self.event.id(), self.review.utc(self.event.tca()));
            format!("Proposed, not flown: a burn of {size}, {lead} before event {event} at {tca}")
        }));
        header
    }

    /// The customary id is the international designator.
    fn metadata(&self) -> Metadata {
        let id = self.party.keys().iter().rev().find_map(|key| match key {
            Key::Designator(designator) => Some(designator.to_string()),
            Key::Catalogue(number) => Some(format!("{number:05}")),
            _ => None,
        });
        let id = id.unwrap_or_else(|| self.party.id().to_owned());
        Metadata::new(label(self.party), id, "GCRF", "UTC")
    }

    fn spacecraft(&self) -> SpacecraftParameters {
        let mut craft = SpacecraftParameters::default();
        let mass_kg = self.party.mass_kg().unwrap_or_else(|| {
            craft.comments.push("The mass is unknown: only the areas per mass are real".into());
            NOMINAL_MASS_KG
        });
        let surface = |per_mass: Option<f64>, coefficient: f64| {
            let per_mass = per_mass.filter(|&per_mass| per_mass > 0.0);
            per_mass.map(|per_mass| (per_mass * mass_kg / coefficient, coefficient)).unzip()
        };
        let given = &self.object.additional;
        craft.mass_kg = Some(mass_kg);
        (craft.drag_area_m2, craft.drag_coeff) =
            surface(given.cd_area_over_mass_m2_kg, DRAG_COEFFICIENT);
        (craft.solar_rad_area_m2, craft.solar_rad_coeff) =
            surface(given.cr_area_over_mass_m2_kg, RADIATION_COEFFICIENT);
        craft
    }

    fn epoch(&self, at: Instant) -> Epoch {
        source::epoch(at, TimeScale::Utc, &self.review.settings().earth)
    }
}

fn in_km2(covariance_m2: &Matrix6<f64>, frame: Option<&str>) -> Covariance {
    Covariance::from_matrix_km((covariance_m2 / 1e6).into(), frame.map(Into::into))
}

fn perigee_rate_rad_s(state: &State) -> f64 {
    /// No orbit that clears the Earth turns faster.
    const FASTEST_RAD_S: f64 = 2e-3;
    let momentum = state.position_m.cross(&state.velocity_m_s);
    let eccentricity =
        state.velocity_m_s.cross(&momentum) / EARTH_GM_M3_S2 - state.position_m.normalize();
    let perigee_m = momentum.norm_squared() / EARTH_GM_M3_S2 / (1.0 + eccentricity.norm());
    (momentum.norm() / (perigee_m * perigee_m)).min(FASTEST_RAD_S)
}
