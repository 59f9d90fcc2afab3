//! The parts of a CDM that concern both objects.

use ccsds_syntax::Epoch;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Annotation, Object};

/// A Conjunction Data Message: one close approach of two objects. All its times are UTC.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Cdm {
    /// Who made the message, and when.
    pub header: Header,
    /// The approach, and how it was found.
    pub relative: RelativeData,
    /// `OBJECT1` and `OBJECT2`.
    pub objects: [Object; 2],
    /// Keywords of the 2.0 draft that concern both objects, `USER_DEFINED_` ones too. They are written as comments.
    #[serde(default)]
    pub extras: Vec<Annotation>,
}

impl Cdm {
    /// The message with these parts.
    pub fn new(header: Header, relative: RelativeData, objects: [Object; 2]) -> Cdm {
        Cdm { header, relative, objects, extras: Vec::new() }
    }
}

/// The header of a CDM.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
#[schemars(rename = "CdmHeader")]
pub struct Header {
    /// The version that the message was read as. Messages are written as 1.0.
    pub version: String,
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `CREATION_DATE`, unless it was left empty.
    pub creation_date: Option<Epoch>,
    /// `ORIGINATOR`, which may be empty.
    pub originator: String,
    /// `MESSAGE_FOR`.
    pub message_for: Option<String>,
    /// `MESSAGE_ID`.
    pub message_id: String,
}

impl Header {
    /// A header of version 1.0.
    pub fn new(
        originator: impl Into<String>,
        message_id: impl Into<String>,
        creation_date: Epoch,
    ) -> Header {
        Header {
            version: "1.0".into(),
            creation_date: Some(creation_date),
            originator: originator.into(),
            message_id: message_id.into(),
            ..Header::default()
        }
    }
}

/// The approach: object 2 as seen from object 1.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct RelativeData {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `TCA`.
    pub tca: Epoch,
    /// `MISS_DISTANCE`.
    pub miss_distance_m: f64,
    /// `RELATIVE_SPEED`.
    pub relative_speed_m_s: Option<f64>,
    /// `RELATIVE_POSITION_R`, `_T`, `_N`, on the axes of object 1.
    pub relative_position_m: Option<[f64; 3]>,
    /// `RELATIVE_VELOCITY_R`, `_T`, `_N`, on the axes of object 1.
    pub relative_velocity_m_s: Option<[f64; 3]>,
    /// `START_SCREEN_PERIOD`.
    pub start_screen_period: Option<Epoch>,
    /// `STOP_SCREEN_PERIOD`.
    pub stop_screen_period: Option<Epoch>,
    /// `SCREEN_VOLUME_FRAME`.
    pub screen_volume_frame: Option<ScreenVolumeFrame>,
    /// `SCREEN_VOLUME_SHAPE`.
    pub screen_volume_shape: Option<ScreenVolumeShape>,
    /// `SCREEN_VOLUME_X`, `_Y`, `_Z`: half extents.
    pub screen_volume_m: Option<[f64; 3]>,
    /// `SCREEN_ENTRY_TIME`.
    pub screen_entry_time: Option<Epoch>,
    /// `SCREEN_EXIT_TIME`.
    pub screen_exit_time: Option<Epoch>,
    /// `COLLISION_PROBABILITY`.
    pub collision_probability: Option<f64>,
    /// `COLLISION_PROBABILITY_METHOD`, such as `FOSTER-1992`.
    pub collision_probability_method: Option<String>,
}

impl RelativeData {
    /// The approach with only its mandatory items.
    pub fn new(tca: Epoch, miss_distance_m: f64) -> RelativeData {
        RelativeData { tca, miss_distance_m, ..RelativeData::default() }
    }
}

/// The axes of a screening volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ScreenVolumeFrame {
    /// Radial, transverse, normal.
    #[default]
    Rtn,
    /// Transverse, along the velocity, normal.
    Tvn,
}

/// The shape of a screening volume.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ScreenVolumeShape {
    /// An ellipsoid or a sphere.
    #[default]
    Ellipsoid,
    /// A box.
    Box,
}
