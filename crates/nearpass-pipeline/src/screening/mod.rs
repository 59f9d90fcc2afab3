//! A run of the screener over a population, and the assessment of what it finds.

mod found;
mod summary;
mod survey;
mod threshold;

use std::ops::ControlFlow;
use std::sync::Arc;

use nearpass_frames::Span;
use nearpass_screen::{Object, Progress, Search};
use rayon::prelude::*;

pub use summary::{Summary, Unscreened};
pub use survey::VolumeScore;
pub use threshold::threshold_shortfall_m;

use crate::{Conjunction, Member, Population};

/// A search for the conjunctions in a [`Population`].
///
/// A focus or a slice gives a part of the whole result, with not a bit changed.
#[derive(Clone, Debug)]
pub struct Screening<'a> {
    population: &'a Population,
    focus: Option<Vec<bool>>,
    slice: Span,
}

impl<'a> Screening<'a> {
    pub(crate) fn new(population: &'a Population) -> Screening<'a> {
        Screening { population, focus: None, slice: population.period() }
    }

    /// Searches only the pairs with a member for which `is_in_focus` holds.
    #[must_use]
    pub fn focus(self, is_in_focus: impl FnMut(&Member) -> bool) -> Screening<'a> {
        let focus = self.population.members().iter().map(is_in_focus).collect();
        Screening { focus: Some(focus), ..self }
    }

    /// Reports only the conjunctions whose closest approach lies in a slice of the period.
    ///
    /// A slice holds its start but not its stop, unless the period stops there too.
    #[must_use]
    pub fn slice(self, slice: Span) -> Screening<'a> {
        Screening { slice, ..self }
    }

    /// Runs on the current rayon pool, and hands over the conjunctions in batches, in time order.
    pub fn run(
        &self,
        mut receive: impl FnMut(Vec<Conjunction>, Progress) -> ControlFlow<()>,
    ) -> Summary {
        let (search, objects) = (self.search(), self.objects());
        let method: Arc<str> = search.description().into();
        let mut below_threshold = 0;
        let summary = search.run(&objects, |approaches, progress| {
            let conjunctions: Vec<Conjunction> = (approaches.par_iter())
                .filter_map(|approach| {
                    found::conjunction(self.population, &objects, approach, &method)
                })
                .filter(threshold::is_kept)
                .collect();
            below_threshold += approaches.len() - conjunctions.len();
            receive(conjunctions, progress)
        });
        Summary::new(self.population, summary, below_threshold)
    }

    /// Runs to the end and keeps every conjunction.
    pub fn collect(&self) -> (Vec<Conjunction>, Summary) {
        let mut conjunctions = Vec::new();
        let summary = self.run(|batch, _| {
            conjunctions.extend(batch);
            ControlFlow::Continue(())
        });
        (conjunctions, summary)
    }

    fn search(&self) -> Search {
        let settings = &self.population.settings;
        let mut search = Search::new(self.population.period()).slice(self.slice);
        if let Some(step_s) = settings.step_s {
            search = search.step_s(step_s);
        }
        settings.filter_pads_m.iter().fold(search, |search, &(filter, pad_m)| match pad_m {
            Some(pad_m) => search.pad_m(filter, pad_m),
            None => search.without(filter),
        })
    }

    fn objects(&self) -> Vec<Object> {
        let settings = &self.population.settings;
        let volume = settings.volume.or_else(|| threshold::volume(settings));
        let object = |(index, member): (usize, &Member)| {
            let has_volume = settings.primaries.is_empty() || member.is_primary();
            let is_in_focus = self.focus.as_ref().map_or(has_volume, |focus| focus[index]);
            member.object(volume, has_volume).with_focus(is_in_focus)
        };
        self.population.members().par_iter().enumerate().map(object).collect()
    }
}
