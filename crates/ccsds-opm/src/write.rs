//! Writes an OPM as KVN or XML.

use ccsds_syntax::codec::Writer;
use ccsds_syntax::odm::blocks::{self, COVARIANCE, METADATA, SPACECRAFT};

use crate::Opm;
use crate::keywords::{KEPLERIAN, MANEUVER, STATE};

pub(crate) fn write(opm: &Opm, out: &mut Writer) {
    blocks::write_header(&opm.header, opm.state.epoch, out);
    out.within("body", |out| {
        out.within("segment", |out| {
            out.block(&METADATA, &opm.metadata);
            out.within("data", |out| write_data(opm, out));
        });
    });
}

fn write_data(opm: &Opm, out: &mut Writer) {
    out.block(&STATE, &opm.state);
    out.blocks(&KEPLERIAN, &opm.keplerian);
    out.blocks(&SPACECRAFT, &opm.spacecraft);
    out.blocks(&COVARIANCE, &opm.covariance);
    out.blocks(&MANEUVER, &opm.maneuvers);
    out.user_defined(&opm.user_defined);
}
