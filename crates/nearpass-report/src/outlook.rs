//! What events add up to: each satellite's survival, and the pairs that recur.

use askama::Template;
use nearpass_decide::words::{duration, length, minute, probability};
use nearpass_decide::{Recurrence, Review, Survival};

use crate::page::Links;
use crate::table::{Cell, NUMBER, TEXT, Table, WIDE_NUMBER};

const MOST_ROWS: usize = 20;

#[derive(Template)]
#[template(path = "outlook.html")]
pub(crate) struct Outlook {
    survival: Table,
    satellites: usize,
    /// How many of them pass their threshold only by the sum of their events.
    pub(crate) flagged: usize,
    recurring: Table,
    pairs: usize,
}

impl Outlook {
    pub(crate) fn new(review: &Review, links: &Links) -> Outlook {
        let (mut survival, recurring) = (review.survival(), review.recurring());
        // One event alone says no more here than in the ranking.
        survival.retain(|satellite| satellite.events > 1);
        survival.sort_by_key(|satellite| !satellite.flagged);
        Outlook {
            satellites: survival.len(),
            flagged: survival.iter().filter(|satellite| satellite.flagged).count(),
            survival: survival_table(&survival, links),
            pairs: recurring.len(),
            recurring: recurring_table(&recurring, links),
        }
    }
}

fn survival_table(satellites: &[Survival], links: &Links) -> Table {
    let columns = [
        ("Satellite", TEXT),
        ("Events", NUMBER),
        ("Until", WIDE_NUMBER),
        ("Highest", WIDE_NUMBER),
        ("Cumulative", NUMBER),
        ("Survival", WIDE_NUMBER),
        ("", TEXT),
    ];
    let line = |one: &Survival| {
        let mut events = Cell::new(one.events);
        let mut cumulative = Cell::optional(one.cumulative_pc.map(probability));
        if one.unknown_events > 0 {
            events = events.note(format!("{} unknown", one.unknown_events));
            cumulative = cumulative.note(format!("≤ {}", probability(one.cumulative_pc_at_most)));
        }
        vec![
            Cell::new(&one.name).link(links.event(&one.worst_event)).note(&one.object),
            events,
            Cell::new(minute(&one.last_tca)),
            Cell::optional(one.highest_pc.map(probability)),
            cumulative,
            Cell::optional(one.survival.map(|share| format!("{:.4} %", 100.0 * share))),
            if one.flagged { Cell::new("adds up").coloured("act") } else { Cell::default() },
        ]
    };
    Table::new(&columns, satellites.iter().take(MOST_ROWS).map(line))
}

fn recurring_table(pairs: &[Recurrence], links: &Links) -> Table {
    let columns = [
        ("Objects", TEXT),
        ("Events", NUMBER),
        ("Every", NUMBER),
        ("Least miss", WIDE_NUMBER),
        ("Drift a day", WIDE_NUMBER),
        ("Highest", WIDE_NUMBER),
        ("Sum", NUMBER),
    ];
    let line = |one: &Recurrence| {
        let sense = if one.miss_drift_m_s < 0.0 { "closing" } else { "opening" };
        vec![
            Cell::new(format!("{} × {}", one.name1, one.name2))
                .link(links.event(&one.worst_event))
                .note(format!("{} × {}", one.object1, one.object2)),
            Cell::new(one.events),
            Cell::new(duration(one.interval_s)),
            Cell::new(length(one.least_miss_distance_m)),
            Cell::new(length(one.miss_drift_m_s.abs() * 86_400.0)).note(sense),
            Cell::optional(one.highest_pc.map(probability)),
            Cell::new(format!("≤ {}", probability(one.cumulative_pc_at_most))),
        ]
    };
    Table::new(&columns, pairs.iter().take(MOST_ROWS).map(line))
}
