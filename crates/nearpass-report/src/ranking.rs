//! Events as the lines of a ranked table.

use nearpass_decide::words::{duration, label, length, minute, probability};
use nearpass_decide::{Event, EventRow, Review, Status};

use crate::page::Links;
use crate::plots::trend::sparkline;
use crate::table::{Cell, NUMBER, TEXT, Table, WIDE_NUMBER, WIDE_TEXT};

pub(crate) fn table<'a>(
    review: &Review,
    events: impl IntoIterator<Item = &'a Event>,
    links: &Links,
) -> Table {
    let columns = [
        ("Verdict", TEXT),
        ("Objects", TEXT),
        ("When", NUMBER),
        ("Miss", WIDE_NUMBER),
        ("Probability", NUMBER),
        ("Test", WIDE_TEXT),
        ("Can move", WIDE_TEXT),
        ("Doubts", WIDE_TEXT),
    ];
    Table::new(&columns, events.into_iter().map(|event| line(event, review.row(event), links)))
}

fn line(event: &Event, row: EventRow, links: &Links) -> Vec<Cell> {
    let latest = &row.latest;
    let status = if row.status == Status::NotScreened { "not screened" } else { "" };
    let updates = if row.updates == 1 { "1 CDM".into() } else { format!("{} CDMs", row.updates) };
    let risk = match (latest.pc, latest.max_pc) {
        (Some(pc), _) => Cell::new(probability(pc)).sparkline(sparkline(event)),
        (None, most) => {
            Cell::new(most.map_or("unknown".into(), |pc| format!("≤ {}", probability(pc))))
        }
    };
    vec![
        Cell::badge(row.standing()).note(status),
        Cell::new(pair(event))
            .link(links.event(event.id()))
            .note(format!("{} × {}", latest.object1, latest.object2)),
        Cell::new(when(row.time_left_s)).note(minute(&latest.tca)),
        Cell::new(length(latest.miss_distance_m)),
        risk.note(row.trend.map_or(updates.clone(), |trend| format!("{updates}, {trend}"))),
        Cell::new(row.advice),
        Cell::new(movers(event)),
        Cell::tags(row.doubts),
    ]
}

/// The names of the two objects.
pub(crate) fn pair(event: &Event) -> String {
    event.conjunction().parties().each_ref().map(label).join(" × ")
}

/// How far an instant lies ahead or behind.
pub(crate) fn when(left_s: f64) -> String {
    if left_s < 0.0 {
        format!("{} ago", duration(left_s))
    } else {
        format!("in {}", duration(left_s))
    }
}

/// Who can manoeuvre, in a word.
pub(crate) fn movers(event: &Event) -> &'static str {
    match [0, 1].map(|side| event.latest().can_move(side)) {
        [Some(true), Some(true)] => "both",
        [Some(true), _] => "first",
        [_, Some(true)] => "second",
        [Some(false), Some(false)] => "neither",
        _ => "unknown",
    }
}
