//! Writes an OEM as KVN or XML.

use ccsds_syntax::Epoch;
use ccsds_syntax::codec::Writer;
use ccsds_syntax::odm::blocks::{self, METADATA};

use crate::check::is_earlier;
use crate::keywords::{COVARIANCE, COVARIANCE_HEAD, SPAN, STATE, triangle_row};
use crate::{Oem, Segment};

pub(crate) fn write(oem: &Oem, out: &mut Writer) {
    let first_epoch = oem.segments.first().map(|segment| segment.start_time);
    blocks::write_header(&oem.header, first_epoch.unwrap_or_default(), out);
    out.within("body", |out| {
        for segment in &oem.segments {
            out.within("segment", |out| {
                write_metadata(segment, out);
                out.within("data", |out| write_data(segment, out));
            });
        }
    });
}

fn write_metadata(segment: &Segment, out: &mut Writer) {
    out.blank_line();
    out.marker("META_START");
    out.within("metadata", |out| {
        out.keywords(&METADATA, &segment.metadata);
        out.mended_keywords(&SPAN, segment, &fitted(segment));
    });
    out.marker("META_STOP");
}

/// A segment without data, whose span and interpolation fit the data of this one.
fn fitted(segment: &Segment) -> Segment {
    let (start, stop) = (segment.start_time, segment.stop_time);
    let (first, last) = segment.data_span().unwrap_or((start, stop));
    let nearest = |stated: Epoch, data: Epoch| {
        if is_earlier(stated, data) || is_earlier(data, stated) { data } else { stated }
    };
    let start_time = nearest(start, first);
    let stop_time = nearest(stop, last).max(start_time);
    // Rows that lay outside the stated span stay outside the useable one.
    let padded_start = is_earlier(segment.states.first().map_or(first, |state| state.epoch), start)
        .then_some(start);
    let padded_stop =
        is_earlier(stop, segment.states.last().map_or(last, |state| state.epoch)).then_some(stop);
    let useable_start_time =
        segment.useable_start_time.or(padded_start).map(|epoch| epoch.clamp(start_time, stop_time));
    let earliest_stop = useable_start_time.unwrap_or(start_time);
    let useable_stop_time = segment
        .useable_stop_time
        .or(padded_stop)
        .map(|epoch| epoch.clamp(earliest_stop, stop_time));
    let stated = segment
        .interpolation_degree
        .or((segment.interpolation.as_deref() == Some("LINEAR")).then_some(1));
    let degree = stated
        .map(|degree| degree.min(segment.highest_degree().unwrap_or(degree)))
        .filter(|degree| *degree > 0);
    Segment {
        start_time,
        useable_start_time,
        useable_stop_time,
        stop_time,
        interpolation: degree.and(segment.interpolation.clone()),
        interpolation_degree: degree,
        ..Segment::default()
    }
}

fn write_data(segment: &Segment, out: &mut Writer) {
    out.blank_line();
    out.comments(&segment.comments);
    if out.is_xml() {
        out.blocks(&STATE, &segment.states);
        return out.blocks(&COVARIANCE, &segment.covariances);
    }
    for state in &segment.states {
        let vectors =
            [state.position_km, state.velocity_km_s].into_iter().chain(state.acceleration_km_s2);
        out.row(Some(state.epoch), vectors.flatten());
    }
    if !segment.covariances.is_empty() {
        out.blank_line();
        out.marker("COVARIANCE_START");
        out.within("covarianceMatrix", |out| write_covariance_rows(segment, out));
        out.marker("COVARIANCE_STOP");
    }
}

fn write_covariance_rows(segment: &Segment, out: &mut Writer) {
    // KVN allows comments only before the first matrix.
    for at in &segment.covariances {
        out.comments(&at.covariance.comments);
    }
    for at in &segment.covariances {
        out.keywords(&COVARIANCE_HEAD, at);
        for row in 0..6 {
            out.row(None, at.covariance.terms_km[triangle_row(row)].iter().copied());
        }
    }
}
