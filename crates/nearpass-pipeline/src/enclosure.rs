//! The box around an object, and how it is held.

use ccsds_messages::cdm::Object;
use nalgebra::{Matrix3, Rotation3};
use nearpass_risk::{Body, Cuboid};

use crate::keys;

/// The box around an object.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Enclosure {
    /// Length, width and height.
    pub(crate) edges_m: [f64; 3],
    /// Yaw, pitch and roll, turned in that order from flying with the length ahead and the height
    /// toward the Earth.
    pub(crate) attitude_deg: Option<[f64; 3]>,
}

impl Enclosure {
    /// The one that a CDM of ours states.
    pub(crate) fn of(object: &Object) -> Option<Enclosure> {
        let numbers = |key| object.annotation(key).and_then(|found| found.numbers());
        let attitude_deg = numbers(keys::BOX_ATTITUDE);
        numbers(keys::BOX_EDGES).map(|edges_m| Enclosure { edges_m, attitude_deg })
    }

    pub(crate) fn cuboid(&self) -> Option<Cuboid> {
        Cuboid::new(self.edges_m).ok()
    }

    pub(crate) fn around(&self, body: Body) -> Body {
        let body = body.cuboid(self.cuboid());
        let Some([yaw, pitch, roll]) = self.attitude_deg.map(|all| all.map(f64::to_radians)) else {
            return body;
        };
        // Ahead, to the right and down, as columns on the radial, in-track and cross-track axes.
        let level = Matrix3::new(0.0, 0.0, -1.0, 1.0, 0.0, 0.0, 0.0, -1.0, 0.0);
        let turned = Rotation3::from_euler_angles(roll, pitch, yaw);
        body.attitude_rtn(Rotation3::from_matrix_unchecked(level) * turned)
    }
}
