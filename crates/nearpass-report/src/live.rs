//! The pages of a server. They expect to be served at `/`, `/events/ID`, `/outlook` and
//! `/rejections`, beside CDMs at `/cdms/ID`, below any one prefix.

use askama::Template;
use nearpass_decide::words::minute;
use nearpass_decide::{Event, Review};

use crate::chart::Chart;
use crate::event::EventView;
use crate::outlook::Outlook;
use crate::page::{Links, Page, RenderError};
use crate::plots::{contours, timeline};
use crate::ranking;
use crate::table::{Cell, TEXT, Table};

/// Which of a server's events a page shows. Start from the default and set its fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// Only those with this verdict, or `cleared`; empty for all.
    pub verdict: String,
    /// Only those of the object with this id; empty for all.
    pub object: String,
    /// Whether those that have passed are included.
    pub past: bool,
    /// How many there are of each verdict, whichever one is chosen.
    pub counts: Vec<(&'static str, u64)>,
    /// The number of the page, from 1.
    pub page: u64,
    /// How many pages there are.
    pub pages: u64,
}

/// A message that was refused. Start from the default and set its fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Refused {
    /// When it arrived, in UTC.
    pub received: String,
    /// Its file's name, or whatever else tells which it was.
    pub name: String,
    /// The line at fault, where there is one.
    pub line: Option<i64>,
    /// Why it was refused.
    pub reason: String,
}

#[derive(Template)]
#[template(path = "list.html")]
struct List<'a> {
    selection: &'a Selection,
    table: Table,
}

#[derive(Template)]
#[template(path = "summary.html")]
struct Summary<'a> {
    selection: &'a Selection,
    events: usize,
    charts: Vec<Chart>,
    outlook: Outlook,
}

#[derive(Template)]
#[template(path = "rejections.html")]
struct Rejections {
    table: Table,
}

/// One page of the ranking, whose events are those of the review.
///
/// # Errors
/// If a value cannot be written.
pub fn events(review: &Review, selection: &Selection) -> Result<String, RenderError> {
    let content =
        List { selection, table: ranking::table(review, review.events(), &Links::Served) };
    Page { title: "Events", now: now(review), root: Some("./"), refreshes: true, content }.html()
}

/// The page of one event.
///
/// # Errors
/// If a value cannot be written.
pub fn event(review: &Review, event: &Event) -> Result<String, RenderError> {
    let (title, content) = (&ranking::pair(event), EventView::new(review, event, &Links::Served));
    Page { title, now: now(review), root: Some("../"), refreshes: false, content }.html()
}

/// The charts of many events, the survival of their satellites and the pairs that recur. More
/// than one page in the selection says that the review holds only the most pressing events.
///
/// # Errors
/// If a value cannot be written.
pub fn outlook(review: &Review, selection: &Selection) -> Result<String, RenderError> {
    const MOST_PLOTTED: usize = 300;
    let (events, links) = (review.events(), &Links::Served);
    let plotted = &events[..events.len().min(MOST_PLOTTED)];
    let charts = [timeline::chart(review, plotted, links), contours::hybrid_map(plotted, links)];
    let content = Summary {
        selection,
        events: events.len(),
        charts: charts.into_iter().flatten().collect(),
        outlook: Outlook::new(review, links),
    };
    Page { title: "Outlook", now: now(review), root: Some("./"), refreshes: false, content }.html()
}

/// The messages that were refused, as of a time in UTC.
///
/// # Errors
/// If a value cannot be written.
pub fn rejections(refused: &[Refused], now: &str) -> Result<String, RenderError> {
    let line = |one: &Refused| {
        let line = one.line.map(|line| format!("line {line}")).unwrap_or_default();
        vec![
            Cell::new(minute(&one.received)),
            Cell::new(&one.name).note(line),
            Cell::new(&one.reason),
        ]
    };
    let columns = [("Received", TEXT), ("Message", TEXT), ("Reason", TEXT)];
    let content = Rejections { table: Table::new(&columns, refused.iter().map(line)) };
    Page { title: "Rejections", now: now.into(), root: Some("./"), refreshes: true, content }.html()
}

fn now(review: &Review) -> String {
    review.settings().earth.format_utc(review.now(), 0)
}
