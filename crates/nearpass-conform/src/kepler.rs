//! The osculating elements of an OPM, as geometry.

use ccsds_messages::opm::KeplerianElements;
use nalgebra::{Matrix3, Rotation3, Vector3};
use nearpass_frames::State;

/// The state that the elements describe, if they describe a conic.
pub(crate) fn state(elements: &KeplerianElements) -> Option<State> {
    let eccentricity = elements.eccentricity;
    let anomaly_rad = match elements.true_anomaly_deg {
        Some(anomaly_deg) => anomaly_deg.to_radians(),
        None => true_anomaly_rad(elements.mean_anomaly_deg?.to_radians(), eccentricity),
    };
    // Producers give the axis of a hyperbola either sign.
    let latus_m = (elements.semi_major_axis_km * 1e3 * (1.0 - eccentricity.powi(2))).abs();
    let (sin, cos) = anomaly_rad.sin_cos();
    let position_m = Vector3::new(cos, sin, 0.0) * latus_m / (1.0 + eccentricity * cos);
    let speed_m_s = (elements.gm_km3_s2 * 1e9 / latus_m).sqrt();
    let velocity_m_s = Vector3::new(-sin, eccentricity + cos, 0.0) * speed_m_s;
    let axes = perifocal_axes(elements);
    Some(State::new(axes * position_m, axes * velocity_m_s)).filter(State::is_finite)
}

/// Refers the elements to other axes. The size and shape of the orbit, and the anomaly, stay.
pub(crate) fn turn(elements: &mut KeplerianElements, rotation: &Matrix3<f64>) {
    let axes = rotation * perifocal_axes(elements);
    let (pericentre, normal) = (axes.column(0), axes.column(2));
    let node = Vector3::z().cross(&normal).try_normalize(1e-14).unwrap_or_else(Vector3::x);
    // The schemas stop short of 360, which a tiny negative angle would round to.
    let degrees = |sin: f64, cos: f64| (sin.atan2(cos).to_degrees() + 360.0) % 360.0;
    elements.inclination_deg = normal.x.hypot(normal.y).atan2(normal.z).to_degrees();
    elements.ra_of_asc_node_deg = degrees(node.y, node.x);
    elements.arg_of_pericenter_deg =
        degrees(node.cross(&pericentre).dot(&normal), node.dot(&pericentre));
}

/// Towards the pericentre, a quarter turn ahead of it, and the orbit normal, as columns.
fn perifocal_axes(elements: &KeplerianElements) -> Matrix3<f64> {
    let about = |axis, angle_deg: f64| Rotation3::from_axis_angle(&axis, angle_deg.to_radians());
    let turns = about(Vector3::z_axis(), elements.ra_of_asc_node_deg)
        * about(Vector3::x_axis(), elements.inclination_deg)
        * about(Vector3::z_axis(), elements.arg_of_pericenter_deg);
    turns.into_inner()
}

/// Solves Kepler's equation by bisection, which holds at any eccentricity.
fn true_anomaly_rad(mean_rad: f64, e: f64) -> f64 {
    let solve = |mean_at: &dyn Fn(f64) -> f64| {
        let (mut low, mut high) = (-50.0_f64, 50.0);
        for _ in 0..64 {
            let middle = low.midpoint(high);
            *(if mean_at(middle) < mean_rad { &mut low } else { &mut high }) = middle;
        }
        low
    };
    let half_tangent = if e < 1.0 {
        (solve(&|anomaly| anomaly - e * anomaly.sin()) / 2.0).tan()
    } else {
        (solve(&|anomaly| e * anomaly.sinh() - anomaly) / 2.0).tanh()
    };
    2.0 * (((1.0 + e) / (1.0 - e).abs()).sqrt() * half_tangent).atan()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Vallado, Fundamentals of Astrodynamics and Applications, example 2-5.
    fn textbook() -> KeplerianElements {
        KeplerianElements {
            semi_major_axis_km: 36_127.343,
            eccentricity: 0.832_853,
            inclination_deg: 87.870,
            ra_of_asc_node_deg: 227.898,
            arg_of_pericenter_deg: 53.38,
            true_anomaly_deg: Some(92.335),
            gm_km3_s2: 398_600.441_8,
            ..KeplerianElements::default()
        }
    }

    #[test]
    fn elements_give_the_published_state_to_their_rounding() {
        let found = state(&textbook()).unwrap();
        let position_m = Vector3::new(6_524_834.0, 6_862_875.0, 6_448_296.0);
        assert!((found.position_m - position_m).norm() < 2e3, "{found:?}");
        assert!((found.velocity_m_s - Vector3::new(4_901.327, 5_533.756, -1_976.341)).norm() < 1.0);
    }

    #[test]
    fn keplers_equation_is_solved_for_ellipse_and_hyperbola() {
        // At a true anomaly of 90 degrees, cos E = e and cosh H = e.
        let (ellipse, hyperbola) = (0.9_f64.acos(), 2.0_f64.acosh());
        let means =
            [(ellipse - 0.9 * ellipse.sin(), 0.9), (2.0 * hyperbola.sinh() - hyperbola, 2.0)];
        for (mean_rad, e) in means {
            assert!((true_anomaly_rad(mean_rad, e).to_degrees() - 90.0).abs() < 1e-10);
        }
    }

    #[test]
    fn turned_elements_give_the_turned_state() {
        let rotation = Rotation3::from_euler_angles(0.3, -1.1, 2.0).into_inner();
        let mut turned = textbook();
        turn(&mut turned, &rotation);
        let expected_m = rotation * state(&textbook()).unwrap().position_m;
        assert!((state(&turned).unwrap().position_m - expected_m).norm() < 1e-6);
    }
}
