//! `assess`: the risk of CDMs, computed afresh.

use std::path::PathBuf;

use anyhow::Context;
use nearpass_pipeline::{Assessor, Conjunction, Row};
use nearpass_risk::{Method, Options};
use rayon::prelude::*;
use serde::Serialize;

use super::Outcome;
use crate::options::RiskArgs;
use crate::output::Heading::{Number, Text};
use crate::output::{Format, Rows, probability};
use crate::paths::InputFile;
use crate::results::{self, CdmArgs};
use crate::{inputs, terminal};

#[derive(Debug, clap::Args)]
pub(crate) struct AssessArgs {
    /// CDMs of any provider: files, folders, or - for standard input
    #[arg(value_name = "CDM", required = true)]
    paths: Vec<PathBuf>,
    /// Show every method side by side
    #[arg(long, conflicts_with = "method")]
    compare: bool,
    /// How rows are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    cdms: CdmArgs,
    #[command(flatten)]
    risk: RiskArgs,
}

#[derive(Serialize)]
struct Assessed<'a> {
    file: String,
    #[serde(flatten)]
    row: Row,
    reason: &'a str,
    notes: Vec<String>,
}

#[derive(Serialize)]
struct Compared {
    file: String,
    method: Method,
    pc: Option<f64>,
    ratio_to_auto: Option<f64>,
    reason: String,
}

pub(crate) fn run(args: AssessArgs) -> anyhow::Result<Outcome> {
    let mut settings = args.risk.settings()?;
    settings.originator.clone_from(&args.cdms.originator);
    let (cdms, outcome) = inputs::cdms(&args.paths, &settings.earth)?;
    let assessor = Assessor::new(&settings);
    let conjunctions: Vec<Conjunction> = (cdms.par_iter())
        .map(|(file, cdm)| assessor.assess(cdm).with_context(|| file.to_string()))
        .collect::<anyhow::Result<_>>()?;
    args.cdms.prepare()?;
    args.cdms.write(&conjunctions, nearpass_daemon::wall_clock(&settings.earth))?;
    let assessed: Vec<_> = cdms.iter().map(|(file, _)| file).zip(&conjunctions).collect();
    if args.compare {
        compare(&assessed, settings.options, args.format)?;
    } else {
        list(&assessed, args.format)?;
    }
    Ok(outcome)
}

fn list(assessed: &[(&InputFile, &Conjunction)], format: Format) -> anyhow::Result<()> {
    let fields = [&["file"], Row::FIELDS, &["reason", "notes"]].concat();
    let records: Vec<Assessed> = (assessed.iter())
        .map(|(file, conjunction)| Assessed {
            file: file.to_string(),
            row: conjunction.row(),
            reason: &conjunction.assessment().reason,
            notes: conjunction.assessment().notes.iter().map(ToString::to_string).collect(),
        })
        .collect();
    Rows::all(format, &fields, &results::HEADINGS, &records, |one| results::cells(&one.row))?;
    if format == Format::Table {
        terminal::notes(records.iter().filter_map(|record| results::footnote(&record.row)));
        if let [only] = &records[..] {
            terminal::note(explanation(only));
        }
    }
    let unanswered = records.iter().filter(|record| record.row.pc.is_none() && records.len() > 1);
    terminal::warnings(unanswered.map(|record| format!("{}: {}", record.file, record.reason)));
    Ok(())
}

fn explanation(Assessed { row, reason, notes, .. }: &Assessed) -> String {
    let lines = [
        format!("Method: {}. {reason}", row.pc_method.as_deref().unwrap_or("none")),
        format!("Plain 2D: {}", probability(row.pc_2d)),
        format!("Radius: {} m ({})", row.hbr_m, row.hbr_source),
        format!("Rule: {}", row.rule),
    ];
    lines
        .into_iter()
        .chain(notes.iter().map(|note| format!("Note: {note}")))
        .collect::<Vec<_>>()
        .join("\n")
}

fn compare(
    assessed: &[(&InputFile, &Conjunction)],
    options: Options,
    format: Format,
) -> anyhow::Result<()> {
    let fields = ["file", "method", "pc", "ratio_to_auto", "reason"];
    let headings = [Text("File"), Text("Method"), Number("Pc"), Number("To auto"), Text("Remark")];
    let first_shown = usize::from(assessed.len() == 1);
    let mut rows = Rows::new(format, &fields, &headings[first_shown..])?;
    for (file, conjunction) in assessed {
        let (encounter, auto) = (conjunction.encounter(), conjunction.assessment().pc);
        let by_method = |&method: &Method| {
            let assessment = encounter.assess(&options.method(method));
            let ratio_to_auto = assessment.pc.zip(auto).map(|(pc, auto)| pc / auto);
            let ratio_to_auto = ratio_to_auto.filter(|ratio| ratio.is_finite());
            let (file, pc, reason) = (file.to_string(), assessment.pc, assessment.reason);
            Compared { file, method, pc, ratio_to_auto, reason }
        };
        let records: Vec<Compared> = Method::ALL.par_iter().map(by_method).collect();
        rows.write_all(&records, |record| {
            let ratio = match record.ratio_to_auto {
                Some(ratio) if (1e-3..1e3).contains(&ratio) => format!("{ratio:.3}"),
                ratio => probability(ratio),
            };
            let (file, method) = (record.file.clone(), record.method.to_string());
            // Here every method was asked for, so only what follows that is worth the room.
            let remark = record.reason.trim_start_matches(Method::ASKED).trim_start_matches("; ");
            [file, method, probability(record.pc), ratio, remark.into()][first_shown..].to_vec()
        })?;
    }
    Ok(rows.finish()?)
}
