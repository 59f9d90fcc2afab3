//! What each theory asks of an OMM.

use ccsds_syntax::codec::Context;
use ccsds_syntax::rules::MISSING_KEYWORD;

use crate::{Omm, TleParameters, rules};

pub(crate) fn check(omm: &Omm, cx: &mut Context<'_>) {
    let none = TleParameters::default();
    let tle = omm.tle.as_ref().unwrap_or(&none);
    let theory = &*omm.mean_element_theory;
    let needed: &[_] = match theory {
        "SGP4" | "SGP/SGP4" | "TLE" => &[("BSTAR", tle.bstar_per_earth_radius.or(tle.bterm_m2_kg))],
        "SGP4-XP" => &[("BTERM", tle.bterm_m2_kg), ("AGOM", tle.agom_m2_kg)],
        "SGP" | "PPT3" => &[
            ("MEAN_MOTION_DOT", tle.mean_motion_dot_rev_day2),
            ("MEAN_MOTION_DDOT", tle.mean_motion_ddot_rev_day3),
        ],
        _ => return,
    };
    // After a fatal fault, an absent value may only be one that could not be read.
    if !cx.is_intact() {
        return;
    }
    for (keyword, _) in needed.iter().filter(|(_, value)| value.is_none()) {
        cx.report_at(
            &MISSING_KEYWORD,
            0,
            "MEAN_ELEMENT_THEORY",
            format_args!("the theory {theory} needs {keyword}"),
        );
    }
    let conventions = [
        (omm.metadata.center_name == "EARTH", "CENTER_NAME", "the centre EARTH"),
        (omm.metadata.ref_frame.starts_with("TEME"), "REF_FRAME", "the frame TEME"),
        (omm.metadata.time_system == "UTC", "TIME_SYSTEM", "the time system UTC"),
        (omm.elements.mean_motion_rev_day.is_some(), "SEMI_MAJOR_AXIS", "MEAN_MOTION"),
        (tle.norad_cat_id.is_some(), "MEAN_ELEMENT_THEORY", "NORAD_CAT_ID"),
    ];
    for (_, keyword, wanted) in conventions.into_iter().filter(|(kept, ..)| !kept) {
        cx.report_at(
            &rules::TLE_CONVENTIONS,
            0,
            keyword,
            format_args!("the theory {theory} goes with {wanted}"),
        );
    }
}
