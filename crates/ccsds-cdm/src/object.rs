//! What a CDM says of each object.

use ccsds_syntax::Epoch;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Annotation, Covariance};

/// One of the two objects, at the time of closest approach.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Object {
    /// Which object it is, and how its orbit was modelled.
    pub metadata: ObjectMetadata,
    /// How its orbit was determined.
    pub od: OdParameters,
    /// Its areas, mass and coefficients.
    pub additional: AdditionalParameters,
    /// Its state, in the frame that the metadata names.
    pub state: StateVector,
    /// Its covariance, on its own radial, transverse and normal axes.
    pub covariance: Covariance,
    /// Keywords of the 2.0 draft, such as `HBR`. They are written as comments.
    #[serde(default)]
    pub extras: Vec<Annotation>,
}

impl Object {
    /// The object with only its mandatory parts.
    pub fn new(metadata: ObjectMetadata, state: StateVector, covariance: Covariance) -> Object {
        Object { metadata, state, covariance, ..Object::default() }
    }
}

/// Which object it is, and how its orbit was modelled.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ObjectMetadata {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `OBJECT_DESIGNATOR`: the number in the catalogue named next.
    pub object_designator: String,
    /// `CATALOG_NAME`.
    pub catalog_name: String,
    /// `OBJECT_NAME`.
    pub object_name: String,
    /// `INTERNATIONAL_DESIGNATOR`: `YYYY-NNNP` or `UNKNOWN`.
    pub international_designator: String,
    /// `OBJECT_TYPE`.
    pub object_type: Option<ObjectType>,
    /// `OPERATOR_CONTACT_POSITION`.
    pub operator_contact_position: Option<String>,
    /// `OPERATOR_ORGANIZATION`.
    pub operator_organization: Option<String>,
    /// `OPERATOR_PHONE`.
    pub operator_phone: Option<String>,
    /// `OPERATOR_EMAIL`.
    pub operator_email: Option<String>,
    /// `EPHEMERIS_NAME`: the operator's file, or `NONE`.
    pub ephemeris_name: String,
    /// `COVARIANCE_METHOD`.
    pub covariance_method: CovarianceMethod,
    /// `MANEUVERABLE`.
    pub maneuverable: Maneuverable,
    /// `ORBIT_CENTER` in upper case. Without one, the Earth.
    pub orbit_center: Option<String>,
    /// `REF_FRAME` in upper case: `EME2000`, `GCRF` or `ITRF` if the message conforms.
    pub ref_frame: String,
    /// `GRAVITY_MODEL`.
    pub gravity_model: Option<String>,
    /// `ATMOSPHERIC_MODEL`.
    pub atmospheric_model: Option<String>,
    /// `N_BODY_PERTURBATIONS`.
    pub n_body_perturbations: Option<String>,
    /// `SOLAR_RAD_PRESSURE`.
    pub solar_rad_pressure: Option<bool>,
    /// `EARTH_TIDES`.
    pub earth_tides: Option<bool>,
    /// `INTRACK_THRUST`.
    pub intrack_thrust: Option<bool>,
}

impl ObjectMetadata {
    /// Metadata for an object of `SATCAT`, with no operator's ephemeris and a calculated covariance.
    pub fn new(
        object_designator: impl Into<String>,
        object_name: impl Into<String>,
        international_designator: impl Into<String>,
        ref_frame: impl Into<String>,
    ) -> ObjectMetadata {
        ObjectMetadata {
            object_designator: object_designator.into(),
            catalog_name: "SATCAT".into(),
            object_name: object_name.into(),
            international_designator: international_designator.into(),
            ephemeris_name: "NONE".into(),
            ref_frame: ref_frame.into(),
            ..ObjectMetadata::default()
        }
    }

    /// `ORBIT_CENTER`, or its default, `EARTH`.
    pub fn center(&self) -> &str {
        self.orbit_center.as_deref().unwrap_or("EARTH")
    }
}

/// What sort of object it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ObjectType {
    /// A spacecraft.
    Payload,
    /// A stage of a launcher.
    RocketBody,
    /// A fragment.
    Debris,
    /// Not known.
    #[default]
    Unknown,
    /// None of these.
    Other,
}

/// Where a covariance came from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum CovarianceMethod {
    /// From the orbit determination.
    #[default]
    Calculated,
    /// Assumed.
    Default,
}

/// Whether an object can manoeuvre.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Maneuverable {
    /// It can.
    Yes,
    /// It cannot.
    No,
    /// `N/A`: not known.
    #[default]
    NotAvailable,
}

/// How an orbit was determined.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OdParameters {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `TIME_LASTOB_START`.
    pub time_lastob_start: Option<Epoch>,
    /// `TIME_LASTOB_END`.
    pub time_lastob_end: Option<Epoch>,
    /// `RECOMMENDED_OD_SPAN`.
    pub recommended_od_span_days: Option<f64>,
    /// `ACTUAL_OD_SPAN`.
    pub actual_od_span_days: Option<f64>,
    /// `OBS_AVAILABLE`.
    pub obs_available: Option<u32>,
    /// `OBS_USED`.
    pub obs_used: Option<u32>,
    /// `TRACKS_AVAILABLE`.
    pub tracks_available: Option<u32>,
    /// `TRACKS_USED`.
    pub tracks_used: Option<u32>,
    /// `RESIDUALS_ACCEPTED`.
    pub residuals_accepted_percent: Option<f64>,
    /// `WEIGHTED_RMS`.
    pub weighted_rms: Option<f64>,
}

/// Areas, mass and force coefficients.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AdditionalParameters {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `AREA_PC`, often a radar cross-section. Zero means unknown.
    pub area_pc_m2: Option<f64>,
    /// `AREA_DRG`.
    pub area_drg_m2: Option<f64>,
    /// `AREA_SRP`.
    pub area_srp_m2: Option<f64>,
    /// `MASS`.
    pub mass_kg: Option<f64>,
    /// `CD_AREA_OVER_MASS`. Zero means not modelled.
    pub cd_area_over_mass_m2_kg: Option<f64>,
    /// `CR_AREA_OVER_MASS`. Zero means not modelled.
    pub cr_area_over_mass_m2_kg: Option<f64>,
    /// `THRUST_ACCELERATION`. Zero means not modelled.
    pub thrust_acceleration_m_s2: Option<f64>,
    /// `SEDR`.
    pub sedr_w_kg: Option<f64>,
}

/// A position and velocity. In ITRF the velocity is relative to the turning Earth.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "CdmState")]
pub struct StateVector {
    /// The comments that open the block.
    #[serde(default)]
    pub comments: Vec<String>,
    /// `X`, `Y`, `Z`.
    pub position_km: [f64; 3],
    /// `X_DOT`, `Y_DOT`, `Z_DOT`.
    pub velocity_km_s: [f64; 3],
}

impl StateVector {
    /// The state without comments.
    pub fn new(position_km: [f64; 3], velocity_km_s: [f64; 3]) -> StateVector {
        StateVector { comments: Vec::new(), position_km, velocity_km_s }
    }
}
