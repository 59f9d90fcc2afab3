//! `report`: events as one HTML file.

use std::path::PathBuf;

use nearpass_report::Report;

use super::Outcome;
use crate::options::{ReviewArgs, SelectionArgs};
use crate::paths;
use crate::terminal::{self, count};

#[derive(Debug, clap::Args)]
pub(crate) struct ReportArgs {
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE", default_value = "report.html")]
    output: PathBuf,
    /// Show only the N most pressing events; the rest are counted
    #[arg(long, value_name = "N", default_value_t = Report::DEFAULT_LIMIT)]
    limit: usize,
    #[command(flatten)]
    review: ReviewArgs,
    #[command(flatten)]
    selection: SelectionArgs,
}

pub(crate) fn run(args: ReportArgs) -> anyhow::Result<Outcome> {
    let loaded = args.review.load(&args.review.settings()?)?;
    let review = args.selection.apply(loaded.review)?;
    paths::write(&args.output, Report::new(&review).limit(args.limit).html()?)?;
    let events = count(review.events().len(), "event");
    terminal::note(format_args!("Wrote the report of {events} to {}", args.output.display()));
    Ok(loaded.outcome)
}
