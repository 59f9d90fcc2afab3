//! `events`: CDMs grouped into events, their trends, and what they add up to.

use nearpass_decide::words::{duration, length, minute, number};
use nearpass_decide::{Event, EventRow, Recurrence, Review, Survival, UpdateRow};
use rayon::prelude::*;

use super::Outcome;
use crate::options::{ReviewArgs, SelectionArgs};
use crate::output::Heading::{Number, Text};
use crate::output::{Format, Rows, or_dash, probability};
use crate::terminal::{self, count};

/// So many digits of an event's id are shown in a table, and are enough for `--event`.
pub(super) const SHORT_ID: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
enum View {
    /// A row per event, the most pressing first
    Events,
    /// A row per CDM: how each event has changed
    Trend,
    /// A row per satellite: its risk over all its events
    Survival,
    /// A row per pair that meets more than once
    Recurring,
}

#[derive(Debug, clap::Args)]
pub(crate) struct EventsArgs {
    /// What to list [default: events, or with --event its trend]
    #[arg(long, value_name = "VIEW", value_enum, ignore_case = true)]
    show: Option<View>,
    /// Only the event whose id begins so
    #[arg(long, value_name = "ID")]
    event: Option<String>,
    /// How rows are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    review: ReviewArgs,
    #[command(flatten)]
    selection: SelectionArgs,
}

pub(crate) fn run(args: EventsArgs) -> anyhow::Result<Outcome> {
    let loaded = args.review.load(&args.review.settings()?)?;
    let review = args.selection.apply(loaded.review)?;
    let chosen = args.event.as_deref().map(|id| review.find(id)).transpose()?;
    let events = chosen.map_or(review.events(), std::slice::from_ref);
    match args.show.unwrap_or(if chosen.is_some() { View::Trend } else { View::Events }) {
        View::Events => ranking(&review, events, args.format)?,
        View::Trend => trend(&review, events, args.format)?,
        _ if chosen.is_some() => anyhow::bail!("this view adds up many events; use --object"),
        View::Survival => survival(&review, args.format)?,
        View::Recurring => recurring(&review, args.format)?,
    }
    match chosen {
        Some(event) => terminal::warnings(event.doubts(review.now()).iter().map(|one| &one.text)),
        None => account(&review),
    }
    Ok(loaded.outcome)
}

fn account(review: &Review) {
    let cdms = count(review.events().iter().map(|event| event.updates().len()).sum(), "CDM");
    let events = count(review.events().len(), "event");
    terminal::note(format_args!("{cdms} in {events}. --event ID shows one's trend and doubts."));
    terminal::warnings(review.survival().iter().filter(|one| one.flagged).map(|one| {
        let (name, sum) = (&one.name, probability(one.cumulative_pc));
        format!("the {} events of {name} add up to {sum}, above its threshold", one.events)
    }));
}

fn short(id: &str) -> String {
    id.chars().take(SHORT_ID).collect()
}

fn ranking(review: &Review, events: &[Event], format: Format) -> std::io::Result<()> {
    let headings = [
        Text("Event"),
        Text("Objects"),
        Number("In"),
        Number("Miss"),
        Number("Pc"),
        Text("Trend"),
        Text("Verdict"),
        Text("Test"),
    ];
    let records: Vec<EventRow> = events.par_iter().map(|event| review.row(event)).collect();
    Rows::all(format, &EventRow::fields(), &headings, &records, |row| {
        let sign = if row.time_left_s < 0.0 { "-" } else { "" };
        vec![
            short(&row.event),
            format!("{} {}", row.latest.object1, row.latest.object2),
            format!("{sign}{}", duration(row.time_left_s)),
            length(row.latest.miss_distance_m),
            probability(row.latest.pc),
            or_dash(row.trend),
            row.standing() + if row.doubts.is_empty() { "" } else { "*" },
            row.advice.to_string(),
        ]
    })?;
    if format == Format::Table && records.iter().any(|row| !row.doubts.is_empty()) {
        terminal::note("* There is reason to doubt the probability.");
    }
    Ok(())
}

fn trend(review: &Review, events: &[Event], format: Format) -> std::io::Result<()> {
    let headings = [
        Text("Event"),
        Number("Ahead"),
        Number("Miss"),
        Number("Sigma"),
        Number("Moved"),
        Number("Pc"),
        Text("Verdict"),
        Text("Test"),
    ];
    let records: Vec<_> = events.par_iter().flat_map(|event| review.update_rows(event)).collect();
    Rows::all(format, UpdateRow::FIELDS, &headings, &records, |row| {
        let jump = if row.jump { "jump " } else { "" };
        vec![
            short(&row.event),
            or_dash(row.time_left_s.filter(|&left_s| left_s > 0.0).map(duration)),
            length(row.miss_distance_m),
            or_dash(row.sigma_major_m.map(length)),
            or_dash(row.moved_sigmas.map(|sigmas| format!("{jump}{} σ", number(sigmas)))),
            probability(row.pc),
            row.verdict.to_string(),
            row.advice.to_string(),
        ]
    })
}

fn survival(review: &Review, format: Format) -> std::io::Result<()> {
    let headings = [
        Text("Satellite"),
        Number("Events"),
        Number("Highest"),
        Number("Cumulative"),
        Number("At most"),
        Text(""),
    ];
    Rows::all(format, Survival::FIELDS, &headings, &review.survival(), |row| {
        vec![
            row.name.clone(),
            row.events.to_string(),
            probability(row.highest_pc),
            probability(row.cumulative_pc),
            probability(Some(row.cumulative_pc_at_most)),
            if row.flagged { "adds up" } else { "" }.to_owned(),
        ]
    })
}

fn recurring(review: &Review, format: Format) -> std::io::Result<()> {
    let headings = [
        Text("Objects"),
        Number("Events"),
        Number("Every"),
        Text("Until"),
        Number("Least miss"),
        Number("Sum of Pc"),
    ];
    Rows::all(format, Recurrence::FIELDS, &headings, &review.recurring(), |row| {
        vec![
            format!("{} {}", row.object1, row.object2),
            row.events.to_string(),
            duration(row.interval_s),
            minute(&row.last_tca),
            length(row.least_miss_distance_m),
            probability(Some(row.cumulative_pc_at_most)),
        ]
    })
}
