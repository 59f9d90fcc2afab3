//! Conjunctions as rows and as CDM files.

use std::path::PathBuf;

use anyhow::Context;
use nearpass_frames::Instant;
use nearpass_pipeline::{Conjunction, Row};
use rayon::prelude::*;

use crate::output::Heading::{Number, Text};
use crate::output::{Heading, probability};
use crate::paths;

/// The columns that fit 80 characters.
pub(crate) const HEADINGS: [Heading; 7] = [
    Text("Object 1"),
    Text("Object 2"),
    Text("TCA (UTC)"),
    Number("Miss (m)"),
    Number("Pc"),
    Number("Max Pc"),
    Text("Verdict"),
];

pub(crate) fn cells(row: &Row) -> Vec<String> {
    let is_flagged = row.at_edge || row.co_located || !row.cautions.is_empty();
    vec![
        row.object1.clone(),
        row.object2.clone(),
        row.tca.split('.').next().unwrap_or_default().to_owned(),
        format!("{:.0}", row.miss_distance_m),
        probability(row.pc),
        probability(row.max_pc),
        format!("{}{}", row.verdict, if is_flagged { "*" } else { "" }),
    ]
}

/// What the stars in a table stand for, a line for each row that has one.
pub(crate) fn footnote(row: &Row) -> Option<String> {
    let flags =
        [(row.at_edge, "at the edge of the period or an orbit"), (row.co_located, "co-located")];
    let flags = flags.into_iter().filter(|flag| flag.0).map(|flag| flag.1.to_owned());
    let cautions = row.cautions.iter().map(|caution| caution.replace(['_', ':'], " "));
    let remarks: Vec<String> = flags.chain(cautions).collect();
    (!remarks.is_empty())
        .then(|| format!("* {} and {}: {}", row.object1, row.object2, remarks.join(", ")))
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum CdmFormat {
    #[default]
    Kvn,
    Xml,
}

#[derive(Debug, clap::Args)]
pub(crate) struct CdmArgs {
    /// Write a CDM for each row into this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The encoding of those CDMs
    #[arg(long, value_name = "FORMAT", value_enum, default_value_t, ignore_case = true)]
    cdm_format: CdmFormat,
    /// Their ORIGINATOR
    #[arg(long, value_name = "NAME", default_value = "NEARPASS")]
    #[arg(value_parser = clap::builder::NonEmptyStringValueParser::new())]
    pub(crate) originator: String,
}

impl CdmArgs {
    pub(crate) fn prepare(&self) -> anyhow::Result<()> {
        self.out.as_deref().map_or(Ok(()), paths::create_folder)
    }

    pub(crate) fn write(
        &self,
        conjunctions: &[Conjunction],
        created: Instant,
    ) -> anyhow::Result<()> {
        let Some(folder) = &self.out else { return Ok(()) };
        conjunctions.par_iter().try_for_each(|conjunction| {
            let [first, second] = conjunction.parties().each_ref().map(|party| party.id());
            let failure = || format!("cannot write the CDM of {first} and {second}");
            let cdm = conjunction.cdm(created).with_context(failure)?;
            let (text, extension) = match self.cdm_format {
                CdmFormat::Kvn => (cdm.to_kvn(), "cdm"),
                CdmFormat::Xml => (cdm.to_xml(), "xml"),
            };
            let name = format!("{}.{extension}", nearpass_pipeline::file_stem(&cdm));
            paths::write(&folder.join(name), text.with_context(failure)?)
        })
    }
}
