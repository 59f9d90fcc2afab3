//! Writes an OMM as KVN or XML.

use ccsds_syntax::codec::Writer;
use ccsds_syntax::odm::blocks::{self, COVARIANCE, METADATA, SPACECRAFT};

use crate::keywords::{ELEMENTS, THEORY, TLE};
use crate::{Omm, TleParameters};

pub(crate) fn write(omm: &Omm, out: &mut Writer) {
    blocks::write_header(&omm.header, omm.elements.epoch, out);
    out.blank_line();
    out.within("body", |out| {
        out.within("segment", |out| {
            out.within("metadata", |out| {
                out.keywords(&METADATA, &omm.metadata);
                out.keywords(&THEORY, &omm.mean_element_theory);
            });
            out.within("data", |out| write_data(omm, out));
        });
    });
}

fn write_data(omm: &Omm, out: &mut Writer) {
    out.block(&ELEMENTS, &omm.elements);
    out.blocks(&SPACECRAFT, omm.spacecraft.as_deref());
    out.blocks(&TLE, &omm.tle.clone().map(filled));
    out.blocks(&COVARIANCE, omm.covariance.as_deref());
    out.user_defined(&omm.user_defined);
}

/// The schema wants all three terms, even those that the theory does not use.
fn filled(mut tle: TleParameters) -> TleParameters {
    if tle.bterm_m2_kg.is_none() {
        tle.bstar_per_earth_radius.get_or_insert(0.0);
    }
    tle.mean_motion_dot_rev_day2.get_or_insert(0.0);
    if tle.agom_m2_kg.is_none() {
        tle.mean_motion_ddot_rev_day3.get_or_insert(0.0);
    }
    tle
}
