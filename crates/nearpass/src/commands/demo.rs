//! `demo`: the daemon over a built-in day of traffic, told for a newcomer.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use nearpass_daemon::Demo;
use nearpass_frames::{Earth, Instant};
use nearpass_store::{Event, Status};

use super::Outcome;
use crate::output::Heading::{Number, Text};
use crate::output::{Format, Heading, Rows};
use crate::terminal::count;
use crate::{paths, runtime};

const HEADINGS: [Heading; 7] = [
    Text("Verdict"),
    Text("Object"),
    Text("Passes"),
    Number("In"),
    Number("Miss"),
    Number("Chance of a hit"),
    Number("Warnings"),
];

const LEGEND: &str = "
  act      a collision is likely enough to plan a manoeuvre
  watch    not yet, but follow the updates
  unknown  an orbit came without its uncertainty, so there is no honest figure
  clear    no danger
  gone     a newer orbit removed the approach; the figures are from before
";

#[derive(Debug, clap::Args)]
pub(crate) struct DemoArgs {
    /// The folder for the CDMs and the report
    #[arg(long, value_name = "DIR", default_value = "nearpass-demo")]
    out: PathBuf,
}

pub(crate) fn run(args: DemoArgs) -> anyhow::Result<Outcome> {
    paths::create_folder(&args.out)?;
    let (mut out, now) = (io::stdout(), nearpass_daemon::wall_clock(&Earth::embedded()));
    writeln!(out, "Running the daemon over a made-up day of orbits from five senders...\n")?;
    let demo = runtime::block_on(async { Ok(Demo::run(now).await?) })?;
    let written = write_cdms(&demo, &args.out)?;

    let mut rows = Rows::new(Format::Table, &[""; 0], &HEADINGS)?;
    for (event, cdms) in &demo.events {
        rows.write(&(), || cells(event, cdms.len(), now))?;
    }
    rows.finish()?;
    writeln!(out, "{LEGEND}\nIt was sent {}.", count(demo.receipts.len(), "message"))?;
    for receipt in &demo.receipts {
        if let (Some(name), Some(line), Some(reason)) =
            (&receipt.file_name, receipt.line, &receipt.reason)
        {
            let reason = textwrap::indent(&textwrap::fill(reason, 78), "  ");
            writeln!(out, "It refused {name} and carried on. Line {line}:\n{reason}")?;
        }
    }
    writeln!(
        out,
        "\nThe {written} warnings are Conjunction Data Messages (CDMs) in {}",
        args.out.display()
    )?;
    let report = args.out.join("report.html");
    paths::write(&report, &demo.report)?;
    writeln!(out, "For trends, plots and burns, open {} in a browser.", report.display())?;
    Ok(Outcome::Fine)
}

/// The names are the same on every run, so that a second run replaces the first.
fn write_cdms(demo: &Demo, folder: &Path) -> anyhow::Result<usize> {
    let mut written = 0;
    for (event, cdms) in &demo.events {
        let pair = format!("{}_{}", event.name1, event.name2).replace([' ', '/'], "-");
        for (number, cdm) in (1..).zip(cdms) {
            paths::write(&folder.join(format!("{pair}_{number}.cdm")), &cdm.body)?;
            written += 1;
        }
    }
    Ok(written)
}

fn cells(event: &Event, cdms: usize, now: Instant) -> Vec<String> {
    let verdict = if event.status == Status::Cleared { "gone" } else { &event.verdict };
    let hours = Instant::from_nanos(event.tca_ns).seconds_since(now) / 3600.0;
    vec![
        verdict.to_owned(),
        event.name1.clone(),
        event.name2.clone(),
        format!("{hours:.0} h"),
        format!("{:.0} m", event.miss_distance_m),
        event.pc.map_or_else(|| "not known".to_owned(), odds),
        cdms.to_string(),
    ]
}

fn odds(pc: f64) -> String {
    match 1.0 / pc {
        ..1e6 => format!("1 in {:.0}", 1.0 / pc),
        ..1e9 => format!("1 in {:.0} million", 1e-6 / pc),
        _ => "next to none".to_owned(),
    }
}
