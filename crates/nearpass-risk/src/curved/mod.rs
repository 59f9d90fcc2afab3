//! Encounters of two uncertainties that bend with their orbits (Hall 2021).
//!
//! Each object is Gaussian in equinoctial elements and moves under two-body gravity. Time runs
//! from the message's TCA.

mod flux;
mod integral;
mod monte_carlo;
mod overlap;
mod timing;

use nalgebra::Matrix6;

pub(crate) use integral::Count;
pub(crate) use overlap::Overlap;

use crate::Body;
use crate::elements::{Elements, Orbit};

/// One object's uncertain orbit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cloud {
    orbit: Orbit,
    covariance: Matrix6<f64>,
    /// The part of the error that one sigma of atmospheric density causes, in both objects alike.
    shared: Elements,
}

impl Cloud {
    /// The cloud of a body on an elliptic orbit.
    pub(crate) fn new(
        body: &Body,
        covariance: &Matrix6<f64>,
        shares_density: bool,
    ) -> Option<Cloud> {
        let orbit = Orbit::from_state(&body.position_m, &body.velocity_m_s)?;
        let to_elements = orbit.at(0.0)?.jacobian().lu().try_inverse()?;
        let covariance = to_elements * covariance * to_elements.transpose();
        let shared = body.density_error.filter(|_| shares_density).unwrap_or_default();
        Some(Cloud {
            orbit,
            covariance: (covariance + covariance.transpose()) * 0.5,
            shared: to_elements * shared,
        })
    }
}

/// Two uncertain orbits and their combined hard-body radius.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub(crate) clouds: [Cloud; 2],
    pub(crate) hbr_m: f64,
}

impl Pair {
    /// The shorter of the two periods.
    pub(crate) fn period_s(&self) -> f64 {
        self.clouds[0].orbit.period_s().min(self.clouds[1].orbit.period_s())
    }

    /// The same pair with every sigma multiplied by `factor`.
    pub(crate) fn scaled(&self, factor: f64) -> Pair {
        let scale = |cloud: Cloud| Cloud {
            covariance: cloud.covariance * (factor * factor),
            shared: cloud.shared * factor,
            ..cloud
        };
        Pair { clouds: self.clouds.map(scale), ..*self }
    }
}
