//! The keywords that only an OEM has.

use std::sync::LazyLock;

use ccsds_syntax::codec::{Keyword, Range, Style, Table};
use ccsds_syntax::field;
use ccsds_syntax::odm::blocks;

use crate::{CovarianceAt, Segment, StateVector};

/// Continues the metadata.
pub(crate) static SPAN: LazyLock<Table<Segment>> = LazyLock::new(|| {
    let key = Keyword::<Segment>::new;
    let keywords = [
        key("START_TIME", field!(start_time)),
        key("USEABLE_START_TIME", field!(useable_start_time)),
        key("USEABLE_STOP_TIME", field!(useable_stop_time)),
        key("STOP_TIME", field!(stop_time)),
        key("INTERPOLATION", field!(interpolation)).style(Style::Normative),
        key("INTERPOLATION_DEGREE", field!(interpolation_degree)).range(Range::Positive),
    ];
    Table::new("metadata", None, keywords)
});

/// A row, as XML has it.
pub(crate) static STATE: LazyLock<Table<StateVector>> = LazyLock::new(|| {
    let key = Keyword::<StateVector>::new;
    let [position, velocity] =
        blocks::state::<StateVector>(field!(position_km), field!(velocity_km_s));
    let acceleration =
        key("X_DDOT Y_DDOT Z_DDOT", field!(acceleration_km_s2)).unit("km/s**2").since(2).whole();
    Table::new("stateVector", None, [key("EPOCH", field!(epoch)), position, velocity, acceleration])
});

/// A covariance, as XML has it. In KVN its terms are rows.
pub(crate) static COVARIANCE: LazyLock<Table<CovarianceAt>> = LazyLock::new(|| {
    let epoch = Keyword::<CovarianceAt>::new("EPOCH", field!(epoch)).since(2);
    let [frame, terms] = blocks::covariance::<CovarianceAt>(
        field!(covariance.ref_frame),
        field!(covariance.terms_km),
    );
    Table::new("covarianceMatrix", Some(field!(covariance.comments)), [epoch, frame, terms])
});

/// The keywords that come before the rows of a covariance in KVN.
pub(crate) static COVARIANCE_HEAD: LazyLock<Table<CovarianceAt>> = LazyLock::new(|| {
    let key = Keyword::<CovarianceAt>::new;
    let frame = key("COV_REF_FRAME", field!(covariance.ref_frame)).style(Style::Normative);
    Table::new("covarianceMatrix", None, [key("EPOCH", field!(epoch)).since(2), frame])
});

/// Where the rows of a lower triangle lie among its terms.
pub(crate) fn triangle_row(row: usize) -> std::ops::Range<usize> {
    let start = row * (row + 1) / 2;
    start..start + row + 1
}
