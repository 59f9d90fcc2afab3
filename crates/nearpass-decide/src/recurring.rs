//! Pairs that meet again and again (ISO/TR 16158, 7.1).

use std::collections::HashMap;

use schemars::JsonSchema;
use serde::Serialize;

use crate::survival::Sum;
use crate::words::label;
use crate::{Event, Review};

/// Two objects with more than one event.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Recurrence {
    /// Object 1 of their most pressing event.
    pub object1: String,
    /// Object 2.
    pub object2: String,
    /// The name of object 1.
    pub name1: String,
    /// The name of object 2.
    pub name2: String,
    /// How many events they have, past ones included.
    pub events: usize,
    /// The first closest approach, in UTC.
    pub first_tca: String,
    /// The last.
    pub last_tca: String,
    /// The median time from one to the next.
    pub interval_s: f64,
    /// The least miss distance.
    pub least_miss_distance_m: f64,
    /// The slope of a line fitted to the miss distances; negative where the pair is closing.
    pub miss_drift_m_s: f64,
    /// The highest probability of one event. Passes share their orbit errors, so that of a
    /// collision in any of them lies between this and `cumulative_pc_at_most`.
    pub highest_pc: Option<f64>,
    /// The sum of the probabilities, with the bound of each event that has none.
    pub cumulative_pc_at_most: f64,
    /// The id of their most pressing event.
    pub worst_event: String,
}

impl Recurrence {
    /// The names of the fields, in order.
    pub const FIELDS: &[&str] = &[
        "object1",
        "object2",
        "name1",
        "name2",
        "events",
        "first_tca",
        "last_tca",
        "interval_s",
        "least_miss_distance_m",
        "miss_drift_m_s",
        "highest_pc",
        "cumulative_pc_at_most",
        "worst_event",
    ];
}

impl Review {
    /// The pairs with more than one event, in the order of their most pressing ones.
    pub fn recurring(&self) -> Vec<Recurrence> {
        let identities = self.identities();
        let (mut places, mut pairs) = (HashMap::new(), Vec::<Vec<&Event>>::new());
        for event in self.open_events() {
            let place = *places.entry(identities.pair(event.latest())).or_insert(pairs.len());
            pairs.resize_with(places.len(), Vec::new);
            pairs[place].push(event);
        }
        pairs.iter().filter(|events| events.len() > 1).map(|all| self.recurrence(all)).collect()
    }

    fn recurrence(&self, events: &[&Event]) -> Recurrence {
        let (worst, sum) = (events[0], Sum::of(events, self));
        let [first, second] = worst.conjunction().parties();
        let mut misses: Vec<(f64, f64)> = (events.iter())
            .map(|one| (one.tca().seconds_since(worst.tca()), one.conjunction().miss_distance_m()))
            .collect();
        misses.sort_by(|a, b| a.0.total_cmp(&b.0));
        Recurrence {
            object1: first.id().to_owned(),
            object2: second.id().to_owned(),
            name1: label(first).to_owned(),
            name2: label(second).to_owned(),
            events: events.len(),
            first_tca: sum.first_tca,
            last_tca: sum.last_tca,
            interval_s: median(misses.windows(2).map(|pair| pair[1].0 - pair[0].0).collect()),
            least_miss_distance_m: misses.iter().fold(f64::MAX, |least, miss| least.min(miss.1)),
            miss_drift_m_s: slope(&misses),
            highest_pc: sum.highest_pc,
            cumulative_pc_at_most: sum.at_most,
            worst_event: worst.id().to_owned(),
        }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// By least squares.
fn slope(points: &[(f64, f64)]) -> f64 {
    let mean = points.iter().map(|(x, _)| x).sum::<f64>() / points.len() as f64;
    let spread: f64 = points.iter().map(|(x, _)| (x - mean).powi(2)).sum();
    let together: f64 = points.iter().map(|(x, y)| (x - mean) * y).sum();
    if spread > 0.0 { together / spread } else { 0.0 }
}
