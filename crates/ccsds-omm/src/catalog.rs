//! The JSON and CSV of CelesTrak and Space-Track: flat records of OMM keywords.

use ccsds_syntax::Csv;
use ccsds_syntax::codec::{Columns, Context, Entry, Keep, Position, Record};

use crate::Omm;
use crate::read::Draft;

/// The ephemeris type of SGP4-XP.
const EXTENDED: u32 = 4;

pub(crate) fn read_record(record: &Record<'_>, cx: &mut Context<'_>) -> Omm {
    let mut draft = Draft::new(None);
    let mut last = Position::default();
    for entry in record.fields.iter().map(|field| field.entry()) {
        if !cx.fill(entry, &mut last, &mut draft.parts()) {
            keep_extra(&mut draft, entry);
        }
    }
    completed(draft.finish(cx))
}

pub(crate) fn read_table(table: &Csv<'_>, cx: &mut Context<'_>, keep: Keep<'_, Omm>) {
    let columns = Columns::new(table, &Draft::new(None).parts());
    cx.each_row(table, |row, cx| {
        let mut draft = Draft::new(None);
        columns.fill(row, &mut draft.parts(), cx);
        for entry in columns.others(row) {
            keep_extra(&mut draft, entry);
        }
        keep(completed(draft.finish(cx)), cx);
    });
}

/// Space-Track's own items become user-defined parameters, as they are in its XML.
fn keep_extra(draft: &mut Draft, entry: Entry<'_>) {
    let value = entry.value.to_owned();
    match entry.keyword {
        "CCSDS_OMM_VERS" => draft.header.value.version = value,
        "COMMENT" => draft.header.value.comments.push(value),
        name => draft.user.value.parameters.push((name.to_owned(), value)),
    }
}

/// Adds what a catalogue or a two-line set takes for granted.
#[inline]
pub(crate) fn completed(mut omm: Omm) -> Omm {
    let extended = omm.tle.as_mut().filter(|tle| tle.ephemeris_type == Some(EXTENDED));
    let theory = if extended.is_some() { "SGP4-XP" } else { "SGP4" };
    // SGP4-XP keeps its two terms in the columns of the items that it does not have.
    if let Some(tle) = extended.filter(|_| ["", theory].contains(&&*omm.mean_element_theory)) {
        tle.bterm_m2_kg = tle.bterm_m2_kg.or(tle.bstar_per_earth_radius.take());
        tle.agom_m2_kg = tle.agom_m2_kg.or(tle.mean_motion_ddot_rev_day3.take());
    }
    let defaults = [
        (&mut omm.metadata.object_name, "UNKNOWN"),
        (&mut omm.metadata.center_name, "EARTH"),
        (&mut omm.metadata.ref_frame, "TEME"),
        (&mut omm.metadata.time_system, "UTC"),
        (&mut omm.mean_element_theory, theory),
    ];
    for (value, default) in defaults.into_iter().filter(|(value, _)| value.is_empty()) {
        *value = default.to_owned();
    }
    omm
}
