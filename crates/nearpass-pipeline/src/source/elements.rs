//! An OMM or a TLE as an SGP4 element set.

use ccsds_messages::Omm;
use nalgebra::Matrix6;
use nearpass_frames::{Earth, Frame, Instant, Span};
use nearpass_orbit::{EARTH_GM_M3_S2, EARTH_RADIUS_M, MeanElements, OrbitError, Trajectory};

use super::caution::SECONDS_PER_DAY;
use super::context::Context;
use super::{Caution, Description, Model, Motion, SourceError};

/// The names under which producers publish the catalogue's theory.
const SGP4_NAMES: [&str; 5] = ["SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4", "TLE"];
const STALE_DAYS: f64 = 14.0;

#[derive(Clone, Debug)]
pub(super) struct Elements {
    elements: MeanElements,
    /// In GCRF, at the epoch.
    covariance: Option<Box<Matrix6<f64>>>,
}

pub(super) fn motion(omm: &Omm, earth: &Earth) -> Result<Motion, SourceError> {
    check_theory(omm)?;
    let mut context = Context::new(0, &omm.metadata, earth)?;
    if context.frame != Frame::Teme {
        let cause = format_args!("SGP4 elements are in TEME, not {}", omm.metadata.ref_frame);
        return Err(context.error("REF_FRAME", cause));
    }
    // The TEME of SGP4 is that of date, whatever epoch is given for it.
    context.frame_epoch = None;
    let epoch = context.instant("EPOCH", omm.elements.epoch)?;
    let elements = mean_elements(omm, epoch)?;
    let first = Trajectory::from_elements(&elements, Span::new(epoch, epoch), earth);
    let covariance = match first.and_then(|trajectory| trajectory.state(epoch)) {
        Ok(state) => context.covariance(omm.covariance.as_deref(), epoch, &state)?,
        Err(cause @ OrbitError::ElementOutOfRange { name, .. }) => {
            return Err(context.error(keyword_of(name), cause));
        }
        // An object that has come down is still known, and is reported as not screened.
        Err(_) => None,
    };
    let model = Model::Elements(Elements { elements, covariance: covariance.map(Box::new) });
    Ok(Motion { epoch, time_scale: context.time_scale, model })
}

impl Elements {
    pub(super) fn trajectory(&self, span: Span, earth: &Earth) -> Result<Trajectory, OrbitError> {
        match &self.covariance {
            Some(matrix) => {
                Trajectory::from_elements_with_covariance(&self.elements, matrix, span, earth)
            }
            None => Trajectory::from_elements(&self.elements, span, earth),
        }
    }

    pub(super) fn describe(&self) -> Description {
        let covariance = "by the transition matrix of SGP4, adding no noise";
        Description {
            frame: Frame::Teme.name().into(),
            propagation: "SGP4 (WGS72)".into(),
            covariance: self.covariance.as_ref().map(|_| covariance),
            ..Description::default()
        }
    }

    pub(super) fn cautions(&self, days: f64) -> Vec<Caution> {
        if days > STALE_DAYS {
            return vec![Caution::StaleElements { days }];
        }
        let rad_s = self.elements.mean_motion_rev_day * std::f64::consts::TAU / SECONDS_PER_DAY;
        let perigee_m =
            (EARTH_GM_M3_S2 / rad_s.powi(2)).cbrt() * (1.0 - self.elements.eccentricity);
        Caution::of_forecast(perigee_m - EARTH_RADIUS_M, days).into_iter().collect()
    }
}

/// Mean elements put into another theory than their own are wrong by kilometres.
fn check_theory(omm: &Omm) -> Result<(), SourceError> {
    let refuse = |keyword, theory: &str| {
        let cause = format!("elements of the theory {theory:?} cannot be propagated: use SGP4");
        Err(SourceError::new(0, keyword, cause))
    };
    let theory = omm.mean_element_theory.trim();
    if !SGP4_NAMES.iter().any(|name| name.eq_ignore_ascii_case(theory)) {
        return refuse("MEAN_ELEMENT_THEORY", theory);
    }
    let Some(tle) = &omm.tle else { return Ok(()) };
    match tle.ephemeris_type.unwrap_or(0) {
        0 | 2 | 3 if tle.bterm_m2_kg.is_some() => refuse("BTERM", "SGP4-XP"),
        0 | 2 | 3 => Ok(()),
        1 => refuse("EPHEMERIS_TYPE", "SGP"),
        4 => refuse("EPHEMERIS_TYPE", "SGP4-XP"),
        other => refuse("EPHEMERIS_TYPE", &format!("ephemeris type {other}")),
    }
}

fn mean_elements(omm: &Omm, epoch: Instant) -> Result<MeanElements, SourceError> {
    let given = &omm.elements;
    let lacks = |keyword, cause| SourceError::new(0, keyword, cause);
    Ok(MeanElements {
        epoch,
        mean_motion_rev_day: (given.mean_motion_rev_day)
            .ok_or_else(|| lacks("SEMI_MAJOR_AXIS", "SGP4 needs MEAN_MOTION in its place"))?,
        eccentricity: given.eccentricity,
        inclination_deg: given.inclination_deg,
        ascending_node_deg: given.ra_of_asc_node_deg,
        argument_of_perigee_deg: given.arg_of_pericenter_deg,
        mean_anomaly_deg: given.mean_anomaly_deg,
        bstar_per_earth_radius: (omm.tle.as_ref().and_then(|tle| tle.bstar_per_earth_radius))
            .ok_or_else(|| lacks("BSTAR", "it is missing, and SGP4 needs it"))?,
    })
}

fn keyword_of(element: &str) -> &'static str {
    match element {
        "eccentricity" => "ECCENTRICITY",
        "inclination" => "INCLINATION",
        "ascending node" => "RA_OF_ASC_NODE",
        "argument of perigee" => "ARG_OF_PERICENTER",
        "mean anomaly" => "MEAN_ANOMALY",
        "drag term" => "BSTAR",
        _ => "MEAN_MOTION",
    }
}
