//! `interop`: a pack of orbit messages for a partner to screen, and the grades of their CDMs.

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use nearpass_frames::Earth;
use nearpass_traffic::{Answers, Grade, Mark, Scorer};

use super::Outcome;
use crate::output::Heading::{Number, Text};
use crate::output::{Format, Rows};
use crate::paths::{self, InputFile};
use crate::terminal;

const ANSWERS: &str = "answers.csv";

#[derive(Debug, clap::Subcommand)]
pub(crate) enum InteropCommand {
    /// Write orbit messages with known conjunctions, and the answers apart
    Pack {
        /// The folder for messages/, instructions.txt and answers.csv
        #[arg(value_name = "DIR")]
        folder: PathBuf,
        /// Draws the orbits, times and misses; a seed always gives the same pack
        #[arg(long, value_name = "N", default_value_t = 1)]
        seed: u64,
    },
    /// Grade a partner's CDMs against the answers of a pack
    Score {
        /// The folder of the pack, or its answers.csv
        pack: PathBuf,
        /// The CDMs: files, folders or - for standard input
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// How rows are printed
        #[arg(long, value_enum, default_value_t, ignore_case = true)]
        format: Format,
    },
}

pub(crate) fn run(command: InteropCommand) -> anyhow::Result<Outcome> {
    match command {
        InteropCommand::Pack { folder, seed } => pack(&folder, seed),
        InteropCommand::Score { pack, paths, format } => score(&pack, &paths, format),
    }
}

fn pack(folder: &Path, seed: u64) -> anyhow::Result<Outcome> {
    let pack = nearpass_traffic::pack(seed, &Earth::embedded())?;
    let (messages, answers) = (folder.join("messages"), folder.join(ANSWERS));
    let table = pack.answers.to_csv()?;
    ensure!(
        std::fs::read(&answers).map_or(true, |old| old == table.as_bytes()),
        "{} holds other answers, which would be lost: choose another folder",
        answers.display()
    );
    paths::create_folder(&messages)?;
    for file in &pack.messages {
        paths::write(&messages.join(&file.name), &file.content)?;
    }
    paths::write(&folder.join("instructions.txt"), pack.instructions)?;
    paths::write(&answers, table)?;
    terminal::note(format_args!(
        "Wrote {} messages with {} approaches in {}.\n\
         Give your partner messages/ and instructions.txt, and keep {ANSWERS}.",
        pack.messages.len(),
        pack.answers.approaches(),
        folder.display(),
    ));
    Ok(Outcome::Fine)
}

fn score(pack: &Path, cdms: &[PathBuf], format: Format) -> anyhow::Result<Outcome> {
    let answers = InputFile::new(if pack.is_dir() { pack.join(ANSWERS) } else { pack.into() });
    let mut scorer = Answers::from_csv(&answers.read()?)
        .and_then(|answers| Scorer::new(answers, &Earth::embedded()))
        .with_context(|| format!("{answers} does not hold the answers of a pack"))?;
    for file in paths::expand(cdms)? {
        scorer.add(&file.to_string(), &file.read()?);
    }
    let marks = scorer.finish();
    let headings =
        [Text("Case"), Text("Grade"), Number("TCA ms"), Number("Miss m"), Number("Pc ratio")];
    let mut rows = Rows::new(format, Mark::FIELDS, &headings)?;
    for mark in &marks {
        rows.write(mark, || cells(mark))?;
    }
    rows.finish()?;
    if format == Format::Table {
        marks.iter().for_each(explain);
    }
    let count =
        |grade| format!("{} {grade}", marks.iter().filter(|mark| mark.grade == grade).count());
    terminal::note(Grade::ALL.iter().copied().map(count).collect::<Vec<_>>().join(", "));
    Ok(Outcome::finding_if(marks.iter().any(|mark| mark.grade != Grade::Found)))
}

fn cells(mark: &Mark) -> Vec<String> {
    let shown = |value: Option<f64>| value.map_or("-".into(), |value| format!("{value:.3}"));
    vec![
        mark.case.clone().unwrap_or_else(|| "-".into()),
        mark.grade.to_string(),
        shown(mark.tca_error_s.map(|seconds| seconds * 1e3)),
        shown(mark.miss_error_m),
        shown(mark.pc_ratio),
    ]
}

/// The faults are too long for a table's cell.
fn explain(mark: &Mark) {
    if !mark.faults.is_empty() {
        let subject: Vec<_> = [&mark.case, &mark.file].into_iter().flatten().cloned().collect();
        terminal::note(format_args!("{}:\n  {}", subject.join(", "), mark.faults.join("\n  ")));
    }
}
