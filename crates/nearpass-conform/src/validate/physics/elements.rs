//! The physics of a state vector and of mean elements.

use std::f64::consts::TAU;

use ccsds_messages::opm::KeplerianElements;
use ccsds_messages::{Omm, Opm};
use nearpass_frames::{State, Transform};
use nearpass_orbit::{EARTH_GM_M3_S2, EARTH_RADIUS_M};
use nearpass_pipeline::source::{Context, state_m};

use super::{Inspection, covariance, resolution, state};
use crate::kepler;
use crate::validate::rules::{KEPLERIAN_MISMATCH, WRONG_UNITS};
use crate::words::{length, speed};

/// More than any single burn of a spacecraft.
const LARGEST_BURN_M_S: f64 = 5e3;
/// The share of a state by which its elements may miss it.
const SHARE: f64 = 1e-5;

pub(super) fn check_opm(opm: &Opm, inspection: &mut Inspection) {
    let given = state_m(opm.state.position_km, opm.state.velocity_km_s);
    let to_gcrf = Context::new(0, &opm.metadata, inspection.earth)
        .and_then(|context| Ok(context.to_gcrf(context.instant("EPOCH", opm.state.epoch)?)))
        .ok();
    let fault = to_gcrf.and_then(|to_gcrf| state::fault(&given, &to_gcrf.state(&given)));
    if let Some(fault) = fault {
        inspection.report_keyword(0, "X", fault);
    }
    if let Some(elements) = &opm.keplerian {
        check_keplerian(elements, opm, to_gcrf, inspection);
    }
    for (part, burn) in opm.maneuvers.iter().enumerate() {
        let size_m_s = nalgebra::Vector3::from(burn.delta_v_km_s).norm() * 1e3;
        if size_m_s > LARGEST_BURN_M_S {
            let message = format!("the burn is of {}: it seems to be in m/s", speed(size_m_s));
            inspection.report_keyword(part, "MAN_DV_1", (&WRONG_UNITS, message));
        }
    }
    covariance::check_single(opm.covariance.as_ref(), inspection);
}

fn check_keplerian(
    elements: &KeplerianElements,
    opm: &Opm,
    to_gcrf: Option<Transform>,
    inspection: &mut Inspection,
) {
    if to_gcrf.is_some() && (elements.gm_km3_s2 * 1e9 / EARTH_GM_M3_S2 - 1.0).abs() > 1e-3 {
        let (stated, earths) = (elements.gm_km3_s2, EARTH_GM_M3_S2 / 1e9);
        let message = format!("GM is {stated} km**3/s**2, but the Earth's is {earths:.2}");
        return inspection.report_keyword(0, "GM", (&KEPLERIAN_MISMATCH, message));
    }
    let Some(described) = kepler::state(elements) else {
        let fault = (&KEPLERIAN_MISMATCH, "the Keplerian elements describe no orbit");
        return inspection.report_keyword(0, "SEMI_MAJOR_AXIS", fault);
    };
    let given = state_m(opm.state.position_km, opm.state.velocity_km_s);
    // Turning axes have no elements of their own, so producers freeze them or take inertial ones.
    let inertial = to_gcrf.map(|to_gcrf| {
        let in_gcrf = to_gcrf.state(&given);
        State::new(given.position_m, to_gcrf.rotation().tr_mul(&in_gcrf.velocity_m_s))
    });
    let tolerance = SHARE + rounding_share(elements, &described, opm);
    if [given].iter().chain(&inertial).all(|state| share_off(&described, state) > tolerance) {
        let state = inertial.unwrap_or(given);
        let message = format!(
            "the Keplerian elements put the object {} and {} from its state vector",
            length((described.position_m - state.position_m).norm()),
            speed((described.velocity_m_s - state.velocity_m_s).norm()),
        );
        inspection.report_keyword(0, "SEMI_MAJOR_AXIS", (&KEPLERIAN_MISMATCH, message));
    }
}

fn share_off(one: &State, other: &State) -> f64 {
    let position = (one.position_m - other.position_m).norm() / one.position_m.norm();
    position.max((one.velocity_m_s - other.velocity_m_s).norm() / one.velocity_m_s.norm())
}

/// How far the last digits of the elements and of the state vector reach, as a share of the state.
fn rounding_share(elements: &KeplerianElements, described: &State, opm: &Opm) -> f64 {
    type Field = fn(&mut KeplerianElements) -> Option<&mut f64>;
    let fields: [(Field, f64); 6] = [
        (|all| Some(&mut all.semi_major_axis_km), 0.1),
        (|all| Some(&mut all.eccentricity), 1e-4),
        (|all| Some(&mut all.inclination_deg), 0.01),
        (|all| Some(&mut all.ra_of_asc_node_deg), 0.01),
        (|all| Some(&mut all.arg_of_pericenter_deg), 0.01),
        (|all| all.true_anomaly_deg.as_mut().or(all.mean_anomaly_deg.as_mut()), 0.01),
    ];
    let of_elements = fields.into_iter().filter_map(|(field, coarsest)| {
        let mut nudged = elements.clone();
        let value = field(&mut nudged)?;
        *value += resolution(&[*value], coarsest) / 2.0;
        Some(share_off(described, &kepler::state(&nudged)?))
    });
    of_elements.sum::<f64>()
        + resolution(&opm.state.position_km, 0.1) * 1e3 / described.position_m.norm()
        + resolution(&opm.state.velocity_km_s, 1e-4) * 1e3 / described.velocity_m_s.norm()
}

pub(super) fn check_omm(omm: &Omm, inspection: &mut Inspection) {
    covariance::check_single(omm.covariance.as_deref(), inspection);
    if omm.metadata.center_name != "EARTH" {
        return;
    }
    let elements = &omm.elements;
    let (keyword, axis_m) = match (elements.semi_major_axis_km, elements.mean_motion_rev_day) {
        (Some(axis_km), _) => ("SEMI_MAJOR_AXIS", axis_km.abs() * 1e3),
        (None, Some(rev_day)) => {
            ("MEAN_MOTION", (EARTH_GM_M3_S2 / (rev_day * TAU / 86_400.0).powi(2)).cbrt())
        }
        (None, None) => return,
    };
    let fault = if keyword == "SEMI_MAJOR_AXIS" && axis_m > 1e3 * EARTH_RADIUS_M {
        Some((&WRONG_UNITS, format!("{keyword} is {}: it seems to be in metres", length(axis_m))))
    } else {
        state::of_perigee(axis_m * (1.0 - elements.eccentricity).abs())
    };
    if let Some(fault) = fault {
        inspection.report_keyword(0, keyword, fault);
    }
}
