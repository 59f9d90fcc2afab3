//! The rules that span the keywords of an OPM.

use ccsds_syntax::codec::Context;
use ccsds_syntax::odm::blocks;

use crate::{Opm, rules};

pub(crate) fn check(opm: &Opm, cx: &mut Context<'_>) {
    blocks::check_frame(&opm.metadata, 0, cx);
    let craft = opm.spacecraft.clone().unwrap_or_default();
    if !opm.maneuvers.is_empty() && craft.mass_kg.is_none() {
        cx.report_at(
            &rules::MANEUVER_WITHOUT_MASS,
            0,
            "MAN_EPOCH_IGNITION",
            "there is a manoeuvre, but no MASS",
        );
    }
    let items = [
        craft.mass_kg,
        craft.solar_rad_area_m2,
        craft.solar_rad_coeff,
        craft.drag_area_m2,
        craft.drag_coeff,
    ];
    if cx.version() == 1 && items.contains(&None) {
        cx.report_at(
            &rules::SPACECRAFT_INCOMPLETE,
            0,
            "MASS",
            "version 1.0 needs all five spacecraft parameters",
        );
    }
}
