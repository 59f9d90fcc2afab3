//! The blocks that the orbit data messages (OPM, OMM, OEM) share.

pub mod blocks;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::Epoch;

/// The header of an orbit data message.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Header {
    /// The version that the message was read as. Messages are written as 3.0.
    pub version: String,
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `CLASSIFICATION`.
    pub classification: Option<String>,
    /// `CREATION_DATE`, in UTC. Catalogues leave it out.
    pub creation_date: Option<Epoch>,
    /// `ORIGINATOR`, which may be empty.
    pub originator: String,
    /// `MESSAGE_ID`.
    pub message_id: Option<String>,
}

impl Header {
    /// A header of version 3.0.
    pub fn new(originator: impl Into<String>, creation_date: Epoch) -> Header {
        Header {
            version: "3.0".into(),
            creation_date: Some(creation_date),
            originator: originator.into(),
            ..Header::default()
        }
    }
}

/// Which object the data describe, and in which frame and time scale.
///
/// The names of the centre, frame and time system are read into upper case.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Metadata {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `OBJECT_NAME`.
    pub object_name: String,
    /// `OBJECT_ID`: by custom the international designator, but any text, or none.
    pub object_id: String,
    /// `CENTER_NAME`.
    pub center_name: String,
    /// `REF_FRAME`.
    pub ref_frame: String,
    /// `REF_FRAME_EPOCH`.
    pub ref_frame_epoch: Option<Epoch>,
    /// `TIME_SYSTEM`, the scale of every epoch but the creation date.
    pub time_system: String,
}

impl Metadata {
    /// Metadata for an object that orbits the Earth.
    pub fn new(
        object_name: impl Into<String>,
        object_id: impl Into<String>,
        ref_frame: impl Into<String>,
        time_system: impl Into<String>,
    ) -> Metadata {
        Metadata {
            object_name: object_name.into(),
            object_id: object_id.into(),
            center_name: "EARTH".into(),
            ref_frame: ref_frame.into(),
            time_system: time_system.into(),
            ..Metadata::default()
        }
    }
}

/// What the forces on a spacecraft depend on. A zero coefficient switches its force off.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SpacecraftParameters {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `MASS`.
    pub mass_kg: Option<f64>,
    /// `SOLAR_RAD_AREA`.
    pub solar_rad_area_m2: Option<f64>,
    /// `SOLAR_RAD_COEFF`.
    pub solar_rad_coeff: Option<f64>,
    /// `DRAG_AREA`.
    pub drag_area_m2: Option<f64>,
    /// `DRAG_COEFF`.
    pub drag_coeff: Option<f64>,
}

/// The covariance of position and velocity.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Covariance {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `COV_REF_FRAME`. Without one, the frame of the states.
    pub ref_frame: Option<String>,
    /// The lower triangle by rows, `CX_X` to `CZ_DOT_Z_DOT`, in kilometres and seconds.
    pub terms_km: [f64; 21],
}

impl Covariance {
    /// The covariance with the lower triangle of this matrix, in kilometres and seconds.
    pub fn from_matrix_km(matrix: [[f64; 6]; 6], ref_frame: Option<String>) -> Covariance {
        Covariance { comments: Vec::new(), ref_frame, terms_km: crate::lower_triangle(matrix) }
    }

    /// The whole matrix, in kilometres and seconds.
    pub fn matrix_km(&self) -> [[f64; 6]; 6] {
        crate::symmetric_matrix(self.terms_km)
    }
}

/// The `USER_DEFINED_` keywords of a message.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct UserDefined {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// Each name, without the prefix, and its value.
    #[serde(default)]
    pub parameters: Vec<(String, String)>,
}

impl UserDefined {
    /// The value of a parameter, named without the prefix.
    pub fn get(&self, name: &str) -> Option<&str> {
        let found = self.parameters.iter().find(|(key, _)| key.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }
}
