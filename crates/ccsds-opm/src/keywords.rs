//! The keywords that only an OPM has.

use std::sync::LazyLock;

use ccsds_syntax::codec::Range::{Angle, Loss, NonNegative, Positive};
use ccsds_syntax::codec::{Keyword, Style, Table};
use ccsds_syntax::field;
use ccsds_syntax::odm::blocks;

use crate::{KeplerianElements, Maneuver, StateVector};

pub(crate) static STATE: LazyLock<Table<StateVector>> = LazyLock::new(|| {
    let epoch = Keyword::<StateVector>::new("EPOCH", field!(epoch));
    let [position, velocity] =
        blocks::state::<StateVector>(field!(position_km), field!(velocity_km_s));
    Table::new("stateVector", Some(field!(comments)), [epoch, position, velocity])
});

pub(crate) static KEPLERIAN: LazyLock<Table<KeplerianElements>> = LazyLock::new(|| {
    let key = Keyword::<KeplerianElements>::new;
    let size = [key("SEMI_MAJOR_AXIS", field!(semi_major_axis_km)).unit("km")];
    let shape = blocks::orbit_shape::<KeplerianElements>([
        field!(eccentricity),
        field!(inclination_deg),
        field!(ra_of_asc_node_deg),
        field!(arg_of_pericenter_deg),
    ]);
    let rest = [
        key("TRUE_ANOMALY", field!(true_anomaly_deg)).unit("deg").range(Angle),
        key("MEAN_ANOMALY", field!(mean_anomaly_deg)).unit("deg").range(Angle).or_previous(),
        key("GM", field!(gm_km3_s2)).unit("km**3/s**2").range(Positive),
    ];
    Table::new(
        "keplerianElements",
        Some(field!(comments)),
        size.into_iter().chain(shape).chain(rest),
    )
});

pub(crate) static MANEUVER: LazyLock<Table<Maneuver>> = LazyLock::new(|| {
    let key = Keyword::<Maneuver>::new;
    let keywords = [
        key("MAN_EPOCH_IGNITION", field!(epoch_ignition)),
        key("MAN_DURATION", field!(duration_s)).unit("s").range(NonNegative),
        key("MAN_DELTA_MASS", field!(delta_mass_kg)).unit("kg").range(Loss),
        key("MAN_REF_FRAME", field!(ref_frame)).style(Style::Normative),
        key("MAN_DV_1 MAN_DV_2 MAN_DV_3", field!(delta_v_km_s)).unit("km/s"),
    ];
    Table::new("maneuverParameters", Some(field!(comments)), keywords)
});
