//! The parts of an OPM.

use ccsds_syntax::Epoch;
use ccsds_syntax::odm::{Covariance, Header, Metadata, SpacecraftParameters, UserDefined};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An Orbit Parameter Message: the state of one object at one epoch, and its manoeuvres.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Opm {
    /// Who made the message, and when.
    pub header: Header,
    /// The object, centre, frame and time system.
    pub metadata: Metadata,
    /// The state.
    pub state: StateVector,
    /// The same state as osculating elements.
    pub keplerian: Option<KeplerianElements>,
    /// Mass, areas and coefficients.
    pub spacecraft: Option<SpacecraftParameters>,
    /// The covariance at the epoch of the state.
    pub covariance: Option<Covariance>,
    /// The manoeuvres, in the order written.
    #[serde(default)]
    pub maneuvers: Vec<Maneuver>,
    /// The `USER_DEFINED_` keywords.
    #[serde(default)]
    pub user_defined: UserDefined,
}

impl Opm {
    /// The message with only its mandatory parts.
    pub fn new(header: Header, metadata: Metadata, state: StateVector) -> Opm {
        Opm { header, metadata, state, ..Opm::default() }
    }
}

/// A position and velocity at an epoch.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct StateVector {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `EPOCH`.
    pub epoch: Epoch,
    /// `X`, `Y`, `Z`.
    pub position_km: [f64; 3],
    /// `X_DOT`, `Y_DOT`, `Z_DOT`.
    pub velocity_km_s: [f64; 3],
}

impl StateVector {
    /// The state without comments.
    pub fn new(epoch: Epoch, position_km: [f64; 3], velocity_km_s: [f64; 3]) -> StateVector {
        StateVector { comments: Vec::new(), epoch, position_km, velocity_km_s }
    }
}

/// Osculating elements, with exactly one of the two anomalies.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct KeplerianElements {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `SEMI_MAJOR_AXIS`.
    pub semi_major_axis_km: f64,
    /// `ECCENTRICITY`.
    pub eccentricity: f64,
    /// `INCLINATION`.
    pub inclination_deg: f64,
    /// `RA_OF_ASC_NODE`.
    pub ra_of_asc_node_deg: f64,
    /// `ARG_OF_PERICENTER`.
    pub arg_of_pericenter_deg: f64,
    /// `TRUE_ANOMALY`.
    pub true_anomaly_deg: Option<f64>,
    /// `MEAN_ANOMALY`.
    pub mean_anomaly_deg: Option<f64>,
    /// `GM`.
    pub gm_km3_s2: f64,
}

/// One burn.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Maneuver {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `MAN_EPOCH_IGNITION`.
    pub epoch_ignition: Epoch,
    /// `MAN_DURATION`. Zero means an impulse.
    pub duration_s: f64,
    /// `MAN_DELTA_MASS`, which is not positive.
    pub delta_mass_kg: f64,
    /// `MAN_REF_FRAME`, in upper case.
    pub ref_frame: String,
    /// `MAN_DV_1`, `MAN_DV_2`, `MAN_DV_3`.
    pub delta_v_km_s: [f64; 3],
}
