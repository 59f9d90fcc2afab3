//! `diff`: what differs in meaning between two files, and why.

use std::io;
use std::path::PathBuf;

use anyhow::ensure;
use nearpass_conform::Diff;

use super::Outcome;
use crate::options::TextFormat;
use crate::options::{EarthArgs, positive};
use crate::paths::InputFile;
use crate::terminal;

#[derive(Debug, clap::Args)]
pub(crate) struct DiffArgs {
    /// Messages of any kind, or - for standard input
    a: PathBuf,
    /// The messages to hold against them
    b: PathBuf,
    /// How far positions may lie apart, in metres
    #[arg(long, value_name = "M", value_parser = positive)]
    tolerance: Option<f64>,
    /// Leave out a keyword, or a group: header, covariance, comment
    #[arg(long, value_name = "KEYWORD", value_delimiter = ',')]
    ignore: Vec<String>,
    /// Show every difference, not only the first hundred
    #[arg(long)]
    all: bool,
    /// How the comparison is printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: TextFormat,
    #[command(flatten)]
    earth: EarthArgs,
}

pub(crate) fn run(args: DiffArgs) -> anyhow::Result<Outcome> {
    let files = [&args.a, &args.b].map(InputFile::new);
    ensure!(
        files.iter().any(|file| *file != InputFile::new("-")),
        "only one of A and B can be standard input"
    );
    let diff = Diff::new(&args.earth.load()?).tolerance_m(args.tolerance);
    let diff = args.ignore.iter().fold(diff, |diff, keyword| diff.ignore(keyword));
    let read = |file: &InputFile| -> anyhow::Result<_> {
        let messages = ccsds_messages::parse(&file.read()?, file.name());
        Ok(messages
            .map_err(|reason| terminal::error(format_args!("{file}: refused: {reason}")))
            .ok())
    };
    let (Some(a), Some(b)) = (read(&files[0])?, read(&files[1])?) else {
        return Ok(Outcome::Finding);
    };
    let comparison = diff.compare(a, b)?;
    args.format.write(&mut io::stdout(), &comparison, args.all)?;
    Ok(Outcome::finding_if(!comparison.same))
}
