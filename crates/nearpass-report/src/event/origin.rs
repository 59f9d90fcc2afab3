//! Where the data of an event's latest CDM came from.

use ccsds_messages::cdm::{CovarianceMethod, Object};
use nearpass_decide::Event;
use nearpass_decide::words::{label, length, minute, number};
use nearpass_pipeline::{Party, keys};

use crate::table::{Cell, TEXT, Table};

type Fact = (&'static str, Option<String>);

/// What is said of each of the two objects, side by side.
pub(super) fn objects(event: &Event) -> Table {
    let (parties, latest) = (event.conjunction().parties(), event.latest());
    let [first, second] = [0, 1]
        .map(|side| facts(&parties[side], &latest.cdm().objects[side], latest.can_move(side)));
    let line = |((name, first), (_, second)): (Fact, Fact)| {
        (first.is_some() || second.is_some())
            .then(|| vec![Cell::new(name), Cell::optional(first), Cell::optional(second)])
    };
    let columns = [("", TEXT), (label(&parties[0]), TEXT), (label(&parties[1]), TEXT)];
    Table::new(&columns, first.into_iter().zip(second).filter_map(line))
}

fn facts(party: &Party, object: &Object, can_move: Option<bool>) -> Vec<Fact> {
    let (metadata, od) = (&object.metadata, &object.od);
    let noted = |key| object.annotation(key).map(|annotation| annotation.value);
    let known =
        |text: &str| (!matches!(text, "" | "UNKNOWN" | "NONE" | "NaN")).then(|| text.to_owned());
    let designator = known(&metadata.international_designator).filter(|text| text != party.id());
    let sigmas = party.covariance_rtn().map(|covariance| {
        [0, 1, 2].map(|axis| length(covariance[(axis, axis)].max(0.0).sqrt())).join(", ")
    });
    let is_assumed = sigmas.is_some() && metadata.covariance_method == CovarianceMethod::Default;
    let covariance =
        sigmas.map_or("none".into(), |text| text + if is_assumed { ", assumed" } else { "" });
    let fit = [
        od.obs_used.map(|count| format!("{count} observations")),
        od.tracks_used.map(|count| format!("{count} tracks")),
        od.actual_od_span_days.map(|days| format!("{} days", number(days))),
        od.weighted_rms.map(|rms| format!("weighted RMS {}", number(rms))),
    ];
    let contact =
        [&metadata.operator_organization, &metadata.operator_email, &metadata.operator_phone];
    let frame = noted(keys::SOURCE_FRAME).or_else(|| known(&metadata.ref_frame));
    vec![
        ("Identifiers", listed([Some(party.id().to_owned()), designator])),
        (
            "Can manoeuvre",
            Some(can_move.map_or("unknown", |can| if can { "yes" } else { "no" }).into()),
        ),
        ("Mass", party.mass_kg().map(|kg| format!("{} kg", number(kg)))),
        ("Operator", listed(contact.map(Clone::clone))),
        ("Orbit", noted(keys::SOURCE_MESSAGE).or_else(|| known(&metadata.ephemeris_name))),
        ("Frame", listed([frame, noted("SOURCE_TIME_SYSTEM")])),
        ("Propagation", noted("PROPAGATION").or_else(|| metadata.gravity_model.clone())),
        ("Fit", listed(fit)),
        ("Last observation", od.time_lastob_end.map(|time| minute(&time.to_string()))),
        ("Sigmas (R, T, N)", Some(covariance)),
    ]
}

/// What is said of the message itself.
pub(super) fn message(event: &Event) -> Table {
    let (cdm, row) = (event.latest().cdm(), event.conjunction().row());
    let noted = |key| cdm.annotation(key).map(|annotation| annotation.value);
    let created = cdm.header.creation_date.map(|date| minute(&date.to_string()));
    let facts: [Fact; 8] = [
        (
            "Originator",
            listed([Some(cdm.header.originator.clone()), noted(keys::SOFTWARE), created]),
        ),
        ("Message id", Some(cdm.header.message_id.clone())),
        ("Assessed from", noted(keys::SOURCE_CDM)),
        ("Closest approach", Some(row.tca)),
        (
            "Radius",
            listed([Some(length(row.hbr_m)), noted(keys::RADIUS_SOURCE).or(Some(row.hbr_source))]),
        ),
        ("Rule", Some(row.rule)),
        ("Screening volume", noted(keys::SCREENING_VOLUME)),
        ("Event id", Some(event.id().to_owned())),
    ];
    let line = |(name, value): Fact| Some(vec![Cell::new(name), Cell::new(value?)]);
    Table::new(&[("", TEXT), ("Latest CDM", TEXT)], facts.into_iter().filter_map(line))
}

/// Without its folders, which say more of the machine than of the message.
pub(super) fn file_name(source: &str) -> &str {
    source.rsplit(['/', '\\']).next().unwrap_or(source)
}

fn listed(parts: impl IntoIterator<Item = Option<String>>) -> Option<String> {
    let parts: Vec<String> = parts.into_iter().flatten().filter(|part| !part.is_empty()).collect();
    (!parts.is_empty()).then(|| parts.join(", "))
}
