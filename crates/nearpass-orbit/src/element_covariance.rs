//! The covariance of an element set, carried by the derivatives of SGP4 itself.

use nalgebra::{Matrix6, Vector6};
use nearpass_frames::{Earth, Instant, Span};

use crate::transition::carried;
use crate::{MeanElements, Trajectory};

/// The steps of the central differences, in the order of [`moved`]. Those of the plane are wide
/// enough to stride over the kink that the deep-space terms have at zero inclination.
const STEPS: [f64; 6] = [1e-6, 1e-5, 1e-5, 1e-3, 1e-3, 1e-5];

#[derive(Debug)]
pub(crate) struct ElementCovariance {
    elements: MeanElements,
    earth: Earth,
    /// In GCRF, at the epoch.
    matrix: Matrix6<f64>,
}

impl ElementCovariance {
    pub(crate) fn new(elements: &MeanElements, matrix: &Matrix6<f64>, earth: &Earth) -> Self {
        ElementCovariance { elements: *elements, earth: earth.clone(), matrix: *matrix }
    }

    /// None where a neighbouring element set has no state, as just before decay.
    pub(crate) fn at(&self, at: Instant) -> Option<Matrix6<f64>> {
        let transition =
            self.jacobian(at)? * self.jacobian(self.elements.epoch)?.lu().try_inverse()?;
        Some(carried(&transition, &self.matrix)).filter(|matrix| matrix.sum().is_finite())
    }

    /// The change of the state for two steps in each element.
    fn jacobian(&self, at: Instant) -> Option<Matrix6<f64>> {
        let state = |change: Vector6<f64>| {
            let neighbour = moved(&self.elements, change.into());
            let trajectory = Trajectory::from_elements(&neighbour, Span::new(at, at), &self.earth);
            let state = trajectory.ok()?.state(at).ok()?;
            Some(Vector6::from_iterator(
                state.position_m.iter().chain(&state.velocity_m_s).copied(),
            ))
        };
        let mut jacobian = Matrix6::zeros();
        for (index, step) in STEPS.into_iter().enumerate() {
            let change = Vector6::ith(index, step);
            jacobian.set_column(index, &(state(change)? - state(-change)?));
        }
        Some(jacobian)
    }
}

/// The elements after a change of their equinoctial form, which holds for circular and equatorial
/// orbits: the relative mean motion, the eccentricity vector, the plane, and the mean longitude.
fn moved(elements: &MeanElements, [motion, k, h, q, p, longitude]: [f64; 6]) -> MeanElements {
    let shifted = |length: f64, angle_deg: f64, [dx, dy]: [f64; 2]| {
        let (sin, cos) = angle_deg.to_radians().sin_cos();
        let (x, y) = (length * cos + dx, length * sin + dy);
        (x.hypot(y), y.atan2(x).to_degrees())
    };
    let perigee_deg = elements.ascending_node_deg + elements.argument_of_perigee_deg;
    let longitude_deg = perigee_deg + elements.mean_anomaly_deg + longitude.to_degrees();
    let (eccentricity, perigee_deg) = shifted(elements.eccentricity, perigee_deg, [k, h]);
    let tilt = (elements.inclination_deg.to_radians() / 2.0).tan();
    let (tilt, node_deg) = shifted(tilt, elements.ascending_node_deg, [q, p]);
    MeanElements {
        mean_motion_rev_day: elements.mean_motion_rev_day * (1.0 + motion),
        eccentricity,
        inclination_deg: 2.0 * tilt.atan().to_degrees(),
        ascending_node_deg: node_deg,
        argument_of_perigee_deg: perigee_deg - node_deg,
        mean_anomaly_deg: (longitude_deg - perigee_deg) % 360.0,
        ..*elements
    }
}
