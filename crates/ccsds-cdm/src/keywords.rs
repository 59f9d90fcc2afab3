//! The keywords of a CDM.

use std::sync::LazyLock;

use ccsds_syntax::codec::Range::{Count, NonNegative, UpTo};
use ccsds_syntax::codec::Style::{Designator, Identifier, Normative};
use ccsds_syntax::codec::{Choice, Keyword, Table};
use ccsds_syntax::field;
use ccsds_syntax::odm::blocks;

use crate::{
    AdditionalParameters, Covariance, CovarianceMethod, Header, Maneuverable, ObjectMetadata,
    ObjectType, OdParameters, RelativeData, ScreenVolumeFrame, ScreenVolumeShape, StateVector,
};

/// The values of `OBJECT`.
pub(crate) const OBJECTS: [&str; 2] = ["OBJECT1", "OBJECT2"];

/// The values of `REF_FRAME`.
pub(crate) const FRAMES: [&str; 3] = ["EME2000", "GCRF", "ITRF"];

pub(crate) static HEADER: LazyLock<Table<Header>> = LazyLock::new(|| {
    let key = Keyword::<Header>::new;
    let keywords = [
        key("CREATION_DATE", field!(creation_date)).may_be_empty(),
        key("ORIGINATOR", field!(originator)).style(Identifier).may_be_empty(),
        key("MESSAGE_FOR", field!(message_for)),
        key("MESSAGE_ID", field!(message_id)).style(Identifier),
    ];
    Table::new("header", Some(field!(comments)), keywords)
});

pub(crate) static RELATIVE: LazyLock<Table<RelativeData>> = LazyLock::new(|| {
    const POSITION: &str = "RELATIVE_POSITION_R RELATIVE_POSITION_T RELATIVE_POSITION_N";
    const VELOCITY: &str = "RELATIVE_VELOCITY_R RELATIVE_VELOCITY_T RELATIVE_VELOCITY_N";
    let key = Keyword::<RelativeData>::new;
    let keywords = [
        key("TCA", field!(tca)),
        key("MISS_DISTANCE", field!(miss_distance_m)).unit("m").range(NonNegative),
        key("RELATIVE_SPEED", field!(relative_speed_m_s)).unit("m/s"),
        key(POSITION, field!(relative_position_m)).unit("m").nested("relativeStateVector"),
        // NASA CARA's writer tags these [m].
        key(VELOCITY, field!(relative_velocity_m_s))
            .unit("m/s")
            .misnamed("m")
            .nested("relativeStateVector"),
        key("START_SCREEN_PERIOD", field!(start_screen_period)),
        key("STOP_SCREEN_PERIOD", field!(stop_screen_period)),
        key("SCREEN_VOLUME_FRAME", field!(screen_volume_frame)),
        key("SCREEN_VOLUME_SHAPE", field!(screen_volume_shape)),
        key("SCREEN_VOLUME_X SCREEN_VOLUME_Y SCREEN_VOLUME_Z", field!(screen_volume_m)).unit("m"),
        key("SCREEN_ENTRY_TIME", field!(screen_entry_time)),
        key("SCREEN_EXIT_TIME", field!(screen_exit_time)),
        key("COLLISION_PROBABILITY", field!(collision_probability)).range(UpTo(1.0)),
        key("COLLISION_PROBABILITY_METHOD", field!(collision_probability_method)),
    ];
    Table::new("relativeMetadataData", Some(field!(comments)), keywords)
});

/// `OBJECT`, after the comments that open an object.
#[derive(Default)]
pub(crate) struct Opening {
    pub(crate) comments: Vec<String>,
    pub(crate) object: String,
}

pub(crate) static OPENING: LazyLock<Table<Opening>> = LazyLock::new(|| {
    Table::new(
        "metadata",
        Some(field!(comments)),
        [Keyword::<Opening>::new("OBJECT", field!(object))],
    )
});

/// Continues the opening.
pub(crate) static METADATA: LazyLock<Table<ObjectMetadata>> = LazyLock::new(|| {
    let key = Keyword::<ObjectMetadata>::new;
    let keywords = [
        key("OBJECT_DESIGNATOR", field!(object_designator)).style(Identifier),
        key("CATALOG_NAME", field!(catalog_name)).style(Identifier),
        key("OBJECT_NAME", field!(object_name)),
        key("INTERNATIONAL_DESIGNATOR", field!(international_designator)).style(Designator),
        key("OBJECT_TYPE", field!(object_type)),
        key("OPERATOR_CONTACT_POSITION", field!(operator_contact_position)),
        key("OPERATOR_ORGANIZATION", field!(operator_organization)),
        key("OPERATOR_PHONE", field!(operator_phone)),
        key("OPERATOR_EMAIL", field!(operator_email)),
        key("EPHEMERIS_NAME", field!(ephemeris_name)),
        key("COVARIANCE_METHOD", field!(covariance_method)),
        key("MANEUVERABLE", field!(maneuverable)),
        key("ORBIT_CENTER", field!(orbit_center)).style(Normative),
        key("REF_FRAME", field!(ref_frame)).style(Normative),
        key("GRAVITY_MODEL", field!(gravity_model)),
        key("ATMOSPHERIC_MODEL", field!(atmospheric_model)),
        key("N_BODY_PERTURBATIONS", field!(n_body_perturbations)),
        key("SOLAR_RAD_PRESSURE", field!(solar_rad_pressure)),
        key("EARTH_TIDES", field!(earth_tides)),
        key("INTRACK_THRUST", field!(intrack_thrust)),
    ];
    Table::new("metadata", None, keywords)
});

pub(crate) static OD: LazyLock<Table<OdParameters>> = LazyLock::new(|| {
    let key = Keyword::<OdParameters>::new;
    let keywords = [
        key("TIME_LASTOB_START", field!(time_lastob_start)),
        key("TIME_LASTOB_END", field!(time_lastob_end)),
        key("RECOMMENDED_OD_SPAN", field!(recommended_od_span_days)).unit("d").range(NonNegative),
        key("ACTUAL_OD_SPAN", field!(actual_od_span_days)).unit("d").range(NonNegative),
        key("OBS_AVAILABLE", field!(obs_available)).range(Count),
        key("OBS_USED", field!(obs_used)).range(Count),
        key("TRACKS_AVAILABLE", field!(tracks_available)).range(Count),
        key("TRACKS_USED", field!(tracks_used)).range(Count),
        key("RESIDUALS_ACCEPTED", field!(residuals_accepted_percent)).unit("%").range(UpTo(100.0)),
        key("WEIGHTED_RMS", field!(weighted_rms)).range(NonNegative),
    ];
    Table::new("odParameters", Some(field!(comments)), keywords)
});

pub(crate) static ADDITIONAL: LazyLock<Table<AdditionalParameters>> = LazyLock::new(|| {
    let key = Keyword::<AdditionalParameters>::new;
    let keywords = [
        key("AREA_PC", field!(area_pc_m2)).unit("m**2").range(NonNegative),
        key("AREA_DRG", field!(area_drg_m2)).unit("m**2").range(NonNegative),
        key("AREA_SRP", field!(area_srp_m2)).unit("m**2").range(NonNegative),
        key("MASS", field!(mass_kg)).unit("kg").range(NonNegative),
        key("CD_AREA_OVER_MASS", field!(cd_area_over_mass_m2_kg))
            .unit("m**2/kg")
            .range(NonNegative),
        key("CR_AREA_OVER_MASS", field!(cr_area_over_mass_m2_kg))
            .unit("m**2/kg")
            .range(NonNegative),
        key("THRUST_ACCELERATION", field!(thrust_acceleration_m_s2)).unit("m/s**2"),
        key("SEDR", field!(sedr_w_kg)).unit("W/kg").range(NonNegative),
    ];
    Table::new("additionalParameters", Some(field!(comments)), keywords)
});

pub(crate) static STATE: LazyLock<Table<StateVector>> = LazyLock::new(|| {
    let keywords = blocks::state::<StateVector>(field!(position_km), field!(velocity_km_s));
    Table::new("stateVector", Some(field!(comments)), keywords)
});

pub(crate) static COVARIANCE: LazyLock<Table<Covariance>> = LazyLock::new(|| {
    const TERMS: &str = "CR_R CT_R CT_T CN_R CN_T CN_N \
        CRDOT_R CRDOT_T CRDOT_N CRDOT_RDOT \
        CTDOT_R CTDOT_T CTDOT_N CTDOT_RDOT CTDOT_TDOT \
        CNDOT_R CNDOT_T CNDOT_N CNDOT_RDOT CNDOT_TDOT CNDOT_NDOT";
    const DRAG: &str = "CDRG_R CDRG_T CDRG_N CDRG_RDOT CDRG_TDOT CDRG_NDOT CDRG_DRG";
    const SRP: &str = "CSRP_R CSRP_T CSRP_N CSRP_RDOT CSRP_TDOT CSRP_NDOT CSRP_DRG CSRP_SRP";
    const THRUST: &str =
        "CTHR_R CTHR_T CTHR_N CTHR_RDOT CTHR_TDOT CTHR_NDOT CTHR_DRG CTHR_SRP CTHR_THR";
    let key = Keyword::<Covariance>::new;
    let keywords = [
        key(TERMS, field!(terms_m)),
        key(DRAG, field!(drag_row)),
        key(SRP, field!(srp_row)),
        key(THRUST, field!(thrust_row)),
    ];
    Table::new(
        "covarianceMatrix",
        Some(field!(comments)),
        keywords.map(|row| row.units(term_unit).whole()),
    )
});

/// The product of the units of a term's two axes: m, m/s, m²/kg or m/s².
fn term_unit(name: &str) -> &'static str {
    let count = |axis| name.matches(axis).count();
    match (count("DRG") + count("SRP"), count("DOT") + 2 * count("THR")) {
        (0, 0) => "m**2",
        (0, 1) => "m**2/s",
        (0, 2) => "m**2/s**2",
        (0, 3) => "m**2/s**3",
        (0, _) => "m**2/s**4",
        (1, 0) => "m**3/kg",
        (1, 1) => "m**3/(kg*s)",
        (1, _) => "m**3/(kg*s**2)",
        _ => "m**4/kg**2",
    }
}

/// Whether the 2.0 draft, or TraCSS's subset of it, adds this keyword.
pub(crate) fn is_draft_keyword(keyword: &str) -> bool {
    const NAMES: &str = "CLASSIFICATION CONJUNCTION_ID MAHALANOBIS_DISTANCE APPROACH_ANGLE \
        SCREEN_TYPE SCREEN_PC_THRESHOLD SCREEN_VOLUME_RADIUS COLLISION_PERCENTILE NEXT_MESSAGE_EPOCH \
        HBR ODM_MSG_LINK ADM_MSG_LINK OBS_BEFORE_NEXT_MESSAGE OPS_STATUS COVARIANCE_SOURCE OD_EPOCH \
        REFLECTANCE APOAPSIS_ALTITUDE PERIAPSIS_ALTITUDE INCLINATION DENSITY_FORECAST_UNCERTAINTY \
        SCREENING_DATA_SOURCE CSIG3EIGVEC3";
    const PREFIXES: &str = "COLLISION_MAX_ SEFI_ PREVIOUS_MESSAGE_ AREA_PC_M OEB_ AREA_ALONG_OEB_ RCS \
        VM_ COV_CONFIDENCE CSCALE_FACTOR DCP_SENSITIVITY_ ALT_COV_ USER_DEFINED_";
    NAMES.split(' ').any(|name| keyword == name)
        || PREFIXES.split(' ').any(|prefix| keyword.starts_with(prefix))
}

impl Choice for ScreenVolumeFrame {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("RTN", Self::Rtn),
        ("TVN", Self::Tvn),
        ("RSW", Self::Rtn),
        ("RIC", Self::Rtn),
        ("UVW", Self::Rtn),
    ];
}

impl Choice for ScreenVolumeShape {
    const NAMES: &'static [(&'static str, Self)] =
        &[("ELLIPSOID", Self::Ellipsoid), ("BOX", Self::Box), ("SPHERE", Self::Ellipsoid)];
}

impl Choice for ObjectType {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("PAYLOAD", Self::Payload),
        ("ROCKET BODY", Self::RocketBody),
        ("DEBRIS", Self::Debris),
        ("UNKNOWN", Self::Unknown),
        ("OTHER", Self::Other),
        ("R/B", Self::RocketBody),
        ("TBA", Self::Unknown),
    ];
}

impl Choice for CovarianceMethod {
    const NAMES: &'static [(&'static str, Self)] =
        &[("CALCULATED", Self::Calculated), ("DEFAULT", Self::Default)];
}

impl Choice for Maneuverable {
    const NAMES: &'static [(&'static str, Self)] = &[
        ("YES", Self::Yes),
        ("NO", Self::No),
        ("N/A", Self::NotAvailable),
        ("NA", Self::NotAvailable),
        ("UNKNOWN", Self::NotAvailable),
        ("TRUE", Self::Yes),
        ("FALSE", Self::No),
    ];
}
