//! `validate`: every fault of each file.

use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use ccsds_messages::Severity;
use nearpass_conform::{Report, Validator};
use rayon::prelude::*;

use super::Outcome;
use crate::options::EarthArgs;
use crate::options::TextFormat;
use crate::paths::{self, InputFile};
use crate::terminal;

/// Files are validated this many at a time, so that reports come in order and as they are made.
const BATCH: usize = 256;

#[derive(Debug, clap::Args)]
pub(crate) struct ValidateArgs {
    /// Messages of any kind: files, folders, or - for standard input
    #[arg(value_name = "PATH", required_unless_present_any = ["explain", "rules"])]
    paths: Vec<PathBuf>,
    /// How reports are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: TextFormat,
    /// Do not report a rule, or with `warnings` any warning
    #[arg(short = 'A', long, value_name = "RULE", value_delimiter = ',')]
    allow: Vec<String>,
    /// Make an error of a rule's warnings, or with `warnings` of all
    #[arg(short = 'D', long, value_name = "RULE", value_delimiter = ',')]
    deny: Vec<String>,
    /// Show every breach of a rule, not only its first three
    #[arg(long)]
    all: bool,
    /// Print what a rule asks, and how to mend a breach
    #[arg(long, value_name = "RULE", conflicts_with_all = ["paths", "rules"])]
    explain: Option<String>,
    /// Print every rule, in Markdown
    #[arg(long, conflicts_with = "paths")]
    rules: bool,
    #[command(flatten)]
    earth: EarthArgs,
}

pub(crate) fn run(args: ValidateArgs) -> anyhow::Result<Outcome> {
    let manual = match &args.explain {
        Some(rule) => nearpass_conform::explain(rule)?,
        None if args.rules => nearpass_conform::rule_catalogue(),
        None => return validate(&args),
    };
    io::stdout().write_all(manual.as_bytes())?;
    Ok(Outcome::Fine)
}

fn validate(args: &ValidateArgs) -> anyhow::Result<Outcome> {
    let validator = Validator::new(&args.earth.load()?);
    let validator = args.allow.iter().try_fold(validator, |so_far, rule| so_far.allow(rule))?;
    let validator = args.deny.iter().try_fold(validator, |so_far, rule| so_far.deny(rule))?;
    let report_of = |file: &InputFile| -> anyhow::Result<Report> {
        let mut report = validator.validate(&file.read()?, file.name());
        report.file = Some(file.to_string());
        Ok(report)
    };
    let (files, mut out) = (paths::expand(&args.paths)?, BufWriter::new(io::stdout()));
    let (mut failed, mut warned) = (0, 0);
    for batch in files.chunks(BATCH) {
        for report in batch.par_iter().map(report_of).collect::<Vec<_>>() {
            let report = report?;
            failed += usize::from(!report.conforming);
            warned += usize::from(report.conforming && report.count(Severity::Warning) > 0);
            if args.format == TextFormat::Text && files.len() > 1 && !report.diagnostics.is_empty()
            {
                writeln!(out)?;
            }
            args.format.write(&mut out, &report, args.all)?;
        }
        out.flush()?;
    }
    if files.len() > 1 && args.format == TextFormat::Text {
        let (all, passed) = (files.len(), files.len() - failed);
        terminal::note(format_args!(
            "{passed} of {all} files conform, {warned} of them with warnings"
        ));
    }
    Ok(Outcome::finding_if(failed > 0))
}
