//! The settings of a search.

use std::ops::ControlFlow;

use nearpass_frames::Span;

use crate::filter::{LONGEST_STEP_S, Pads};
use crate::{Approach, Filter, Object, Progress, Summary, Volume, refine, run};

/// A search for every approach within a period.
#[derive(Clone, Debug, PartialEq)]
pub struct Search {
    pub(crate) period: Span,
    pub(crate) slice: Span,
    pub(crate) step_s: Option<u32>,
    pub(crate) pads: Pads,
}

impl Search {
    /// A search of the whole period, with every filter at its default pad.
    pub fn new(period: Span) -> Search {
        Search { period, slice: period, step_s: None, pads: Pads::default() }
    }

    /// Reports only the approaches whose time of closest approach lies in a slice of the period.
    ///
    /// A slice holds its start but not its stop, unless the period stops there too. Slices that
    /// tile the period give exactly the approaches of one run.
    #[must_use]
    pub fn slice(mut self, slice: Span) -> Search {
        self.slice = Span {
            start: slice.start.max(self.period.start),
            stop: slice.stop.min(self.period.stop),
        };
        self
    }

    /// Sets the filters' longest step, kept between 1 s and 600 s, in place of one that suits the
    /// number of objects. It changes the cost, never the result.
    #[must_use]
    pub fn step_s(mut self, step_s: u32) -> Search {
        self.step_s = Some(step_s.clamp(1, LONGEST_STEP_S));
        self
    }

    /// Switches a filter off. That changes the cost, never the result; without the sieve, time
    /// and memory grow with the square of the number of objects.
    #[must_use]
    pub fn without(mut self, filter: Filter) -> Search {
        self.pads.set(filter, f64::INFINITY);
        self
    }

    /// Switches a filter on, with this pad on top of the error bound that it always allows for.
    ///
    /// A pad that is negative or no number counts as zero.
    #[must_use]
    pub fn pad_m(mut self, filter: Filter, pad_m: f64) -> Search {
        self.pads.set(filter, pad_m);
        self
    }

    /// The algorithm, its filters and their pads, in one line for a CDM.
    pub fn description(&self) -> String {
        let filters: Vec<String> = Filter::ALL
            .into_iter()
            .filter(|filter| self.pads.of(*filter).is_finite())
            .map(|filter| format!("{filter} (pad {} m)", self.pads.of(filter)))
            .collect();
        let filters = if filters.is_empty() { "none".to_owned() } else { filters.join(", ") };
        format!("error-bounded arcs, exact refinement; filters: {filters}")
    }

    /// Searches on the current rayon pool, and hands over the approaches in batches, in time order.
    ///
    /// The callback runs on the calling thread, once for every few hours of the period or more
    /// often, also with an empty batch. It can stop the run.
    pub fn run(
        &self,
        objects: &[Object],
        mut receive: impl FnMut(Vec<Approach>, Progress) -> ControlFlow<()>,
    ) -> Summary {
        run::run(self, objects, &mut receive)
    }

    /// Runs the search to its end and keeps every approach.
    pub fn collect(&self, objects: &[Object]) -> (Vec<Approach>, Summary) {
        let mut approaches = Vec::new();
        let summary = self.run(objects, |batch, _| {
            approaches.extend(batch);
            ControlFlow::Continue(())
        });
        (approaches, summary)
    }

    /// Whether an approach that this search found among `objects` would also enter a candidate
    /// volume: around its first object, and around its second.
    pub fn enters(&self, objects: &[Object], approach: &Approach, volume: Volume) -> [bool; 2] {
        refine::enters(self.period, objects, approach, volume)
    }
}
