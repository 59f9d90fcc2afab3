//! `screen`: every close approach among orbit messages.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use nearpass_frames::Earth;
use nearpass_pipeline::{Conjunction, Population, Row, Settings, Summary};
use nearpass_risk::Verdict;
use nearpass_screen::{Filter, Volume};
use rayon::prelude::*;

use super::Outcome;
use crate::options::{RiskArgs, ScreeningArgs, probability};
use crate::output::{Format, Rows};
use crate::results::{self, CdmArgs};
use crate::terminal::{self, count};

#[derive(Debug, clap::Args)]
pub(crate) struct ScreenArgs {
    #[arg(long, value_name = "SPEC", help = volume_help())]
    volume: Option<Volume>,
    /// How rows are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    cdms: CdmArgs,
    #[command(flatten)]
    screening: ScreeningArgs,
    #[command(flatten)]
    filters: FilterArgs,
    #[command(flatten)]
    risk: RiskArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Filters")]
struct FilterArgs {
    /// Drop approaches whose probability is shown to be below P
    #[arg(long, value_name = "P", value_parser = probability)]
    min_pc: Option<f64>,
    /// Drop approaches whose maximum probability is below P
    #[arg(long, value_name = "P", value_parser = probability)]
    min_max_pc: Option<f64>,
    /// Pad apogee-perigee, sieve or toroidal by M metres, or switch it off; changes no result
    #[arg(long, value_name = "NAME=M|off", value_parser = filter_pad)]
    filter: Vec<(Filter, Option<f64>)>,
    /// The filters' step in seconds; changes no result
    #[arg(long, value_name = "S", value_parser = clap::value_parser!(u32).range(1..=300))]
    step: Option<u32>,
    /// Show what each stage removed, and all that could not be screened
    #[arg(long)]
    stats: bool,
}

fn volume_help() -> String {
    let presets: Vec<&str> = Volume::presets().map(|(name, _)| name).collect();
    format!(
        "Half extents around each object: sphere:5km, cube:5km, ellipsoid:2x25x25km, \
         box:0.75x25x25km, puck:5x30km, or {} [default: by orbit regime]",
        presets.join(", ")
    )
}

fn filter_pad(text: &str) -> Result<(Filter, Option<f64>), String> {
    let (name, pad) = text.split_once('=').ok_or("expected NAME=METRES or NAME=off")?;
    let filter = Filter::ALL.into_iter().find(|filter| filter.to_string() == name);
    let filter = filter.ok_or("the filters are apogee-perigee, sieve and toroidal")?;
    match pad.parse::<f64>() {
        Ok(pad_m) if pad_m.is_finite() && pad_m >= 0.0 => Ok((filter, Some(pad_m))),
        _ if pad == "off" => Ok((filter, None)),
        _ => Err("the pad is a number of metres, or off".into()),
    }
}

impl ScreenArgs {
    fn settings(&self) -> anyhow::Result<Settings> {
        let mut settings = self.risk.settings()?;
        settings.volume = self.volume;
        settings.originator.clone_from(&self.cdms.originator);
        settings.min_pc = self.filters.min_pc;
        settings.min_max_pc = self.filters.min_max_pc;
        settings.filter_pads_m.clone_from(&self.filters.filter);
        settings.step_s = self.filters.step;
        Ok(settings)
    }
}

pub(crate) fn run(args: ScreenArgs) -> anyhow::Result<Outcome> {
    let settings = args.settings()?;
    let earth = settings.earth.clone();
    if let Some(reach_m) = nearpass_pipeline::threshold_shortfall_m(&settings) {
        terminal::warning(format_args!(
            "only approaches within the volume are found, but the threshold could be reached at \
             {:.0} km",
            reach_m / 1e3
        ));
    }
    let (population, outcome) = args.screening.population(settings)?;
    args.cdms.prepare()?;
    let created = nearpass_daemon::wall_clock(&earth);
    let mut rows = Rows::new(args.format, Row::FIELDS, &results::HEADINGS)?;
    let (mut verdicts, mut footnotes) = (BTreeMap::new(), Vec::new());
    let mut deliver = |conjunctions: &[Conjunction]| -> anyhow::Result<()> {
        args.cdms.write(conjunctions, created)?;
        let batch: Vec<Row> = conjunctions.par_iter().map(Conjunction::row).collect();
        batch.iter().for_each(|row| *verdicts.entry(row.verdict).or_default() += 1);
        if args.format == Format::Table {
            footnotes.extend(batch.iter().filter_map(results::footnote));
        }
        Ok(rows.write_all(&batch, results::cells)?)
    };
    let (bar, mut delivered) = (terminal::Progress::new("Screening"), Ok(()));
    let summary = population.screening().run(|conjunctions, progress| {
        delivered = bar.advance(progress.fraction, || deliver(&conjunctions));
        if delivered.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    drop(bar);
    delivered?;
    rows.finish()?;
    terminal::notes(footnotes);
    warn_of_unscreened(&summary, &earth, args.filters.stats);
    terminal::note(account(&population, &verdicts, &earth));
    if args.filters.stats {
        terminal::note(statistics(&summary));
    }
    // Freeing a catalogue object by object takes longer than the exit does.
    std::mem::forget(population);
    Ok(outcome)
}

fn warn_of_unscreened(summary: &Summary, earth: &Earth, is_whole: bool) {
    let lines = summary.unscreened.iter().map(|entry| {
        let [start, stop] = [entry.span.start, entry.span.stop].map(|at| earth.format_utc(at, 0));
        format!("{} was not screened from {start} to {stop}: {}", entry.object, entry.reason)
    });
    if is_whole {
        lines.for_each(terminal::warning)
    } else {
        terminal::warnings(lines)
    }
    let objects = summary.unscreened.chunk_by(|a, b| a.object == b.object).count();
    if summary.unscreened.len() > terminal::MOST_SHOWN && !is_whole {
        let objects = count(objects, "object");
        terminal::note(format_args!(
            "{objects} could not be screened throughout; --stats lists all."
        ));
    }
}

fn account(population: &Population, verdicts: &BTreeMap<Verdict, usize>, earth: &Earth) -> String {
    let period = population.period();
    let [start, stop] = [period.start, period.stop].map(|at| earth.format_utc(at, 0));
    let objects = count(population.members().len(), "object");
    let found = match verdicts.values().sum() {
        0 => "No approach.".to_owned(),
        1 => "1 approach:".to_owned(),
        total => format!("{total} approaches:"),
    };
    let each: Vec<String> = verdicts.iter().rev().map(|(name, n)| format!(" {n} {name}")).collect();
    format!("Screened {objects} from {start} to {stop}.\n{found}{}", each.join(","))
}

fn statistics(summary: &Summary) -> String {
    let counts = &summary.statistics;
    let removed =
        Filter::ALL.map(|filter| (format!("removed by {filter}"), counts.removed_by(filter)));
    let first = [("steps", counts.steps), ("pairs at each step, summed", counts.pair_steps)];
    let last = [
        ("refined exactly", counts.refined),
        ("approaches", counts.approaches),
        ("below the probability threshold", summary.below_threshold as u64),
    ];
    let owned = |(name, number): (&str, u64)| (name.to_owned(), number);
    let lines = first.map(owned).into_iter().chain(removed).chain(last.map(owned));
    lines.map(|(name, number)| format!("{number:>16}  {name}\n")).collect()
}
