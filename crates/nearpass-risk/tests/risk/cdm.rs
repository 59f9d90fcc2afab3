//! NASA's CDMs as encounters. Their states are all inertial.

use std::path::Path;

use ccsds_cdm::{Cdm, Object};
use nalgebra::Vector3;
use nearpass_risk::{Body, Encounter};

/// The encounter of a file, with `hbr_m`, else its own radius, else NASA's default.
pub(crate) fn read(path: &Path, hbr_m: Option<f64>) -> Encounter {
    let cdm = Cdm::read(&std::fs::read(path).unwrap()).into_result().unwrap().remove(0);
    let [first, second] = cdm.objects.each_ref().map(body);
    let stated_m = cdm.combined_radius().map(|radius| radius.radius_m);
    Encounter::new(first, second, hbr_m.or(stated_m).unwrap_or(20.0))
}

fn body(object: &Object) -> Body {
    let [position_m, velocity_m_s] =
        [object.state.position_km, object.state.velocity_km_s].map(|km| Vector3::from(km) * 1e3);
    let body =
        Body::new(position_m, velocity_m_s).covariance_rtn(object.covariance.matrix_m().into());
    match object.density_sensitivity() {
        Some(it) => {
            body.density_sensitivity_rtn(it.sigma, it.position_m.into(), it.velocity_m_s.into())
        }
        None => body,
    }
}
