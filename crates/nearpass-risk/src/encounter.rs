//! Two objects at their closest approach.

use nalgebra::Vector3;

use crate::{Assessment, Body, Options, assess};

/// Two objects at their time of closest approach, and the distance at which they touch.
#[derive(Clone, Debug, PartialEq)]
pub struct Encounter {
    pub(crate) bodies: [Body; 2],
    pub(crate) hbr_m: f64,
}

impl Encounter {
    /// An encounter with the combined hard-body radius `hbr_m`.
    pub fn new(first: Body, second: Body, hbr_m: f64) -> Encounter {
        Encounter { bodies: [first, second], hbr_m }
    }

    /// Computes the probability of collision, its maximum and the rest that a decision needs.
    ///
    /// This never fails: what cannot be computed is absent, and [`Assessment::reason`] says why.
    pub fn assess(&self, options: &Options) -> Assessment {
        assess::assess(self, options)
    }

    pub(crate) fn miss_m(&self) -> Vector3<f64> {
        self.bodies[1].position_m - self.bodies[0].position_m
    }

    pub(crate) fn relative_velocity_m_s(&self) -> Vector3<f64> {
        self.bodies[1].velocity_m_s - self.bodies[0].velocity_m_s
    }
}
