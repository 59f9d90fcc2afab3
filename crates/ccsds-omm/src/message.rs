//! The parts of an OMM.

use ccsds_syntax::Epoch;
use ccsds_syntax::odm::{Covariance, Header, Metadata, SpacecraftParameters, UserDefined};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An Orbit Mean-Elements Message. Its elements mean something only to their own theory.
// The rare blocks are boxed because a catalogue holds tens of thousands of messages.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Omm {
    /// Who made the message, and when.
    pub header: Header,
    /// The object, centre, frame and time system.
    pub metadata: Metadata,
    /// `MEAN_ELEMENT_THEORY` in upper case, such as `SGP4`, `SGP/SGP4`, `SGP4-XP` or `DSST`.
    pub mean_element_theory: String,
    /// The elements.
    pub elements: MeanElements,
    /// Mass, areas and coefficients.
    pub spacecraft: Option<Box<SpacecraftParameters>>,
    /// What the SGP family of theories needs beside the elements.
    pub tle: Option<TleParameters>,
    /// The covariance at the epoch of the elements.
    pub covariance: Option<Box<Covariance>>,
    /// The `USER_DEFINED_` keywords.
    #[serde(default)]
    pub user_defined: UserDefined,
}

impl Omm {
    /// The message with only its mandatory parts.
    pub fn new(
        header: Header,
        metadata: Metadata,
        mean_element_theory: impl Into<String>,
        elements: MeanElements,
    ) -> Omm {
        Omm {
            header,
            metadata,
            mean_element_theory: mean_element_theory.into(),
            elements,
            ..Omm::default()
        }
    }

    /// `NORAD_CAT_ID`.
    pub fn catalog_number(&self) -> Option<u32> {
        self.tle.as_ref()?.norad_cat_id
    }
}

/// Mean elements, with exactly one of the semi-major axis and the mean motion.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct MeanElements {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `EPOCH`.
    pub epoch: Epoch,
    /// `SEMI_MAJOR_AXIS`.
    pub semi_major_axis_km: Option<f64>,
    /// `MEAN_MOTION`.
    pub mean_motion_rev_day: Option<f64>,
    /// `ECCENTRICITY`.
    pub eccentricity: f64,
    /// `INCLINATION`.
    pub inclination_deg: f64,
    /// `RA_OF_ASC_NODE`.
    pub ra_of_asc_node_deg: f64,
    /// `ARG_OF_PERICENTER`.
    pub arg_of_pericenter_deg: f64,
    /// `MEAN_ANOMALY`.
    pub mean_anomaly_deg: f64,
    /// `GM`.
    pub gm_km3_s2: Option<f64>,
}

/// The items of a two-line element set that are not elements.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TleParameters {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `EPHEMERIS_TYPE`: 0 by default, 4 for SGP4-XP.
    pub ephemeris_type: Option<u32>,
    /// `CLASSIFICATION_TYPE`: `U` by default.
    pub classification_type: Option<String>,
    /// `NORAD_CAT_ID`.
    pub norad_cat_id: Option<u32>,
    /// `ELEMENT_SET_NO`.
    pub element_set_no: Option<u32>,
    /// `REV_AT_EPOCH`.
    pub rev_at_epoch: Option<u32>,
    /// `BSTAR`.
    pub bstar_per_earth_radius: Option<f64>,
    /// `BTERM`, which SGP4-XP has in place of `BSTAR`.
    pub bterm_m2_kg: Option<f64>,
    /// `MEAN_MOTION_DOT`, by custom half the derivative, as in a two-line set.
    pub mean_motion_dot_rev_day2: Option<f64>,
    /// `MEAN_MOTION_DDOT`, by custom a sixth of the derivative, as in a two-line set.
    pub mean_motion_ddot_rev_day3: Option<f64>,
    /// `AGOM`, which SGP4-XP has in place of `MEAN_MOTION_DDOT`.
    pub agom_m2_kg: Option<f64>,
}
