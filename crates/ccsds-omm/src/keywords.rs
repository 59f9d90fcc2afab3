//! The keywords that only an OMM has.

use std::sync::LazyLock;

use ccsds_syntax::codec::Range::{Angle, NonNegative, Positive, UpTo};
use ccsds_syntax::codec::{Keyword, Style, Table};
use ccsds_syntax::field;
use ccsds_syntax::odm::blocks;

use crate::{MeanElements, TleParameters};

/// Continues the metadata.
pub(crate) static THEORY: LazyLock<Table<String>> = LazyLock::new(|| {
    Table::new(
        "metadata",
        None,
        [Keyword::<String>::new("MEAN_ELEMENT_THEORY", field!()).style(Style::Normative)],
    )
});

pub(crate) static ELEMENTS: LazyLock<Table<MeanElements>> = LazyLock::new(|| {
    let key = Keyword::<MeanElements>::new;
    let first = [
        key("EPOCH", field!(epoch)),
        key("SEMI_MAJOR_AXIS", field!(semi_major_axis_km)).unit("km"),
        key("MEAN_MOTION", field!(mean_motion_rev_day)).unit("rev/day").or_previous(),
    ];
    let shape = blocks::orbit_shape::<MeanElements>([
        field!(eccentricity),
        field!(inclination_deg),
        field!(ra_of_asc_node_deg),
        field!(arg_of_pericenter_deg),
    ]);
    let last = [
        key("MEAN_ANOMALY", field!(mean_anomaly_deg)).unit("deg").range(Angle),
        key("GM", field!(gm_km3_s2)).unit("km**3/s**2").range(Positive),
    ];
    Table::new("meanElements", Some(field!(comments)), first.into_iter().chain(shape).chain(last))
});

pub(crate) static TLE: LazyLock<Table<TleParameters>> = LazyLock::new(|| {
    let key = Keyword::<TleParameters>::new;
    let keywords = [
        key("EPHEMERIS_TYPE", field!(ephemeris_type)).range(NonNegative),
        key("CLASSIFICATION_TYPE", field!(classification_type)),
        key("NORAD_CAT_ID", field!(norad_cat_id)).range(UpTo(999_999_999.0)),
        key("ELEMENT_SET_NO", field!(element_set_no)).range(UpTo(9999.0)),
        key("REV_AT_EPOCH", field!(rev_at_epoch)).range(NonNegative),
        key("BSTAR", field!(bstar_per_earth_radius)).unit("1/ER"),
        key("BTERM", field!(bterm_m2_kg)).unit("m**2/kg").since(3).excludes_previous(),
        key("MEAN_MOTION_DOT", field!(mean_motion_dot_rev_day2)).unit("rev/day**2"),
        key("MEAN_MOTION_DDOT", field!(mean_motion_ddot_rev_day3)).unit("rev/day**3"),
        key("AGOM", field!(agom_m2_kg)).unit("m**2/kg").since(3).excludes_previous(),
    ];
    Table::new("tleParameters", Some(field!(comments)), keywords)
});
