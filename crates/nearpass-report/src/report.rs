//! One file with every event.

use askama::Template;
use nearpass_decide::{Event, Review};
use nearpass_risk::Verdict;
use rayon::prelude::*;

use crate::chart::Chart;
use crate::event::EventView;
use crate::outlook::Outlook;
use crate::page::{Links, Page, RenderError};
use crate::plots::{contours, timeline};
use crate::ranking::{self, pair, when};
use crate::table::Table;

/// One self-contained HTML file: a ranked table that leads to a page for each event.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Report<'a> {
    review: &'a Review,
    limit: usize,
}

#[derive(Template)]
#[template(path = "report.html")]
struct Content {
    headline: String,
    cdms: usize,
    total: usize,
    /// Each verdict with how many events have it, and how many of those are left out.
    counts: Vec<(Verdict, usize, usize)>,
    pressing: Table,
    /// The events that are clear or closed or, while others lie ahead, past.
    quiet: Table,
    charts: Vec<Chart>,
    outlook: Outlook,
    events: Vec<EventView>,
}

impl<'a> Report<'a> {
    /// How many events a report holds, unless it is told otherwise.
    pub const DEFAULT_LIMIT: usize = 200;

    /// The report of a review.
    pub fn new(review: &'a Review) -> Report<'a> {
        Report { review, limit: Report::DEFAULT_LIMIT }
    }

    /// Holds only this many of the most pressing events. The rest are counted, and count towards
    /// survival.
    pub fn limit(self, limit: usize) -> Report<'a> {
        Report { limit, ..self }
    }

    /// The file's content.
    ///
    /// # Errors
    /// If a value cannot be written.
    pub fn html(&self) -> Result<String, RenderError> {
        let now = self.review.settings().earth.format_utc(self.review.now(), 0);
        let title = "Conjunction report";
        Page { title, now, root: None, refreshes: false, content: self.content() }.html()
    }

    fn content(&self) -> Content {
        let (review, all) = (self.review, self.review.events());
        let shown = &all[..self.limit.min(all.len())];
        let links = Links::Within(shown.iter().map(Event::id).collect());
        let count = |events: &[Event], verdict| self.current(events, verdict).count();
        let counts = Verdict::ALL
            .iter()
            .map(|&verdict| (verdict, count(all, verdict), count(&all[shown.len()..], verdict)));
        let is_pressing =
            |event: &&Event| review.is_current(event) && event.verdict() > Some(Verdict::Clear);
        let (pressing, quiet): (Vec<_>, Vec<_>) = shown.iter().partition(is_pressing);
        let view = |(index, event): (usize, &Event)| {
            let next = shown.get(index + 1).and_then(|next| links.event(next.id()));
            EventView::new(review, event, &links).followed_by(next)
        };
        let charts = [timeline::chart(review, shown, &links), contours::hybrid_map(shown, &links)];
        Content {
            headline: self.headline(),
            cdms: all.iter().map(|event| event.updates().len()).sum(),
            total: all.len(),
            counts: counts.collect(),
            pressing: ranking::table(review, pressing, &links),
            quiet: ranking::table(review, quiet, &links),
            charts: charts.into_iter().flatten().filter(|_| shown.len() > 1).collect(),
            outlook: Outlook::new(review, &links),
            events: shown.par_iter().enumerate().map(view).collect(),
        }
    }

    fn current<'e>(
        &self,
        events: &'e [Event],
        verdict: Verdict,
    ) -> impl Iterator<Item = &'e Event> {
        let review = self.review;
        events.iter().filter(move |one| review.is_current(one) && one.verdict() == Some(verdict))
    }

    fn headline(&self) -> String {
        let (all, now) = (self.review.events(), self.review.now());
        let soonest = self.current(all, Verdict::Act).min_by_key(|event| event.tca());
        let counted = |verdict, one: &str, many: &str| match self.current(all, verdict).count() {
            1 => format!("One event {one}"),
            count => format!("{count} events {many}"),
        };
        match soonest {
            Some(event) if event.tca() >= now => {
                let (pair, when) = (pair(event), when(event.tca().seconds_since(now)));
                let count = counted(Verdict::Act, "calls for action:", "call for action. First is");
                format!("{count} {pair}, {when}.")
            }
            Some(_) => counted(Verdict::Act, "called for action.", "called for action."),
            None if all.is_empty() => "There are no events.".into(),
            None if self.current(all, Verdict::Unknown).next().is_some() => {
                let count = counted(Verdict::Unknown, "cannot be", "cannot be");
                format!("No event is known to call for action. {count} ruled out.")
            }
            None => "No event calls for action.".into(),
        }
    }
}
