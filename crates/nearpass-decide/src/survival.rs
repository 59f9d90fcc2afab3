//! The chance that a satellite comes through all its events (ISO/TR 16158, 7.2).

use std::collections::BTreeMap;

use nearpass_pipeline::Party;
use nearpass_risk::Verdict;
use schemars::JsonSchema;
use serde::Serialize;

use crate::words::label;
use crate::{Event, Review};

/// The chance that a satellite comes through all its events.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Survival {
    /// The satellite: its catalogue number where known.
    pub object: String,
    /// Its name.
    pub name: String,
    /// How many events it faces.
    pub events: usize,
    /// How many of them have no probability, and so are left out of `cumulative_pc`.
    pub unknown_events: usize,
    /// The first closest approach, in UTC.
    pub first_tca: String,
    /// The last.
    pub last_tca: String,
    /// The highest probability of one event.
    pub highest_pc: Option<f64>,
    /// The probability of a collision in any of them, if they are independent.
    pub cumulative_pc: Option<f64>,
    /// One less that probability.
    pub survival: Option<f64>,
    /// The sum of the probabilities, with the bound of each event that has none. It holds however
    /// the events depend on each other.
    pub cumulative_pc_at_most: f64,
    /// The probability at which its policy says to act.
    pub threshold: Option<f64>,
    /// Whether the cumulative probability reaches the threshold although no single event does.
    pub flagged: bool,
    /// The id of its most pressing event.
    pub worst_event: String,
}

impl Survival {
    /// The names of the fields, in order.
    pub const FIELDS: &[&str] = &[
        "object",
        "name",
        "events",
        "unknown_events",
        "first_tca",
        "last_tca",
        "highest_pc",
        "cumulative_pc",
        "survival",
        "cumulative_pc_at_most",
        "threshold",
        "flagged",
        "worst_event",
    ];
}

/// What several events add up to.
pub(crate) struct Sum {
    pub(crate) highest_pc: Option<f64>,
    pub(crate) cumulative_pc: Option<f64>,
    pub(crate) at_most: f64,
    pub(crate) threshold: Option<f64>,
    pub(crate) first_tca: String,
    pub(crate) last_tca: String,
}

impl Sum {
    pub(crate) fn of(events: &[&Event], review: &Review) -> Sum {
        let conjunctions = events.iter().map(|event| event.conjunction());
        let known = events.iter().filter_map(|event| event.latest().pc());
        // In logarithms, since a product of numbers so near one would lose every digit.
        let log_survival = known.clone().map(|pc| (-pc).ln_1p()).reduce(|sum, term| sum + term);
        let assessments = conjunctions.clone().map(|conjunction| conjunction.assessment());
        let at_most: f64 = assessments.map(|one| one.pc.or(one.bound()).unwrap_or(1.0)).sum();
        let times = events.iter().map(|event| event.tca());
        let [first_tca, last_tca] = [times.clone().min(), times.max()]
            .map(|tca| tca.map(|tca| review.utc(tca)).unwrap_or_default());
        Sum {
            highest_pc: known.reduce(f64::max),
            cumulative_pc: log_survival.map(|log| 0.0 - log.exp_m1()),
            at_most: at_most.min(1.0),
            threshold: conjunctions.filter_map(|one| one.threshold(Verdict::Act)).reduce(f64::min),
            first_tca,
            last_tca,
        }
    }

    /// Whether the sum reaches the threshold although no single event does.
    pub(crate) fn is_flagged(&self) -> bool {
        let reaches = |pc: Option<f64>| pc.zip(self.threshold).is_some_and(|(pc, at)| pc >= at);
        reaches(self.cumulative_pc) && !reaches(self.highest_pc)
    }
}

impl Review {
    /// The survival of each satellite, the most endangered first.
    ///
    /// A satellite is object 1 of any event, or any object that may be able to manoeuvre. While
    /// events lie ahead, those that have passed were survived and do not count.
    pub fn survival(&self) -> Vec<Survival> {
        let identities = self.identities();
        let mut objects: BTreeMap<String, (Option<&Party>, Vec<&Event>)> = BTreeMap::new();
        for event in self.open_events().filter(|event| self.is_current(event)) {
            for (side, party) in event.conjunction().parties().iter().enumerate() {
                let (satellite, events) = objects.entry(identities.of(party)).or_default();
                if side == 0 || event.latest().can_move(side) != Some(false) {
                    satellite.get_or_insert(party);
                }
                events.push(event);
            }
        }
        let mut rows: Vec<Survival> = (objects.into_values())
            .filter_map(|(satellite, events)| Some(self.survival_of(satellite?, &events)))
            .collect();
        let risk = |row: &Survival| (row.cumulative_pc.map(f64::to_bits), row.events);
        rows.sort_by_key(|row| std::cmp::Reverse(risk(row)));
        rows
    }

    fn survival_of(&self, satellite: &Party, events: &[&Event]) -> Survival {
        let sum = Sum::of(events, self);
        Survival {
            object: satellite.id().to_owned(),
            name: label(satellite).to_owned(),
            events: events.len(),
            unknown_events: events.iter().filter(|event| event.latest().pc().is_none()).count(),
            flagged: sum.is_flagged(),
            first_tca: sum.first_tca,
            last_tca: sum.last_tca,
            highest_pc: sum.highest_pc,
            cumulative_pc: sum.cumulative_pc,
            survival: sum.cumulative_pc.map(|pc| 1.0 - pc),
            cumulative_pc_at_most: sum.at_most,
            threshold: sum.threshold,
            worst_event: events[0].id().to_owned(),
        }
    }
}
