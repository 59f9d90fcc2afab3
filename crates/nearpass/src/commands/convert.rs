//! `convert`: a message in another encoding, frame or time scale, or as an ephemeris.

use std::path::{Path, PathBuf};

use anyhow::Context;
use ccsds_messages::Encoding;
use nearpass_conform::{Conversion, Converted, Written};
use nearpass_frames::Earth;
use nearpass_pipeline::Period;

use super::Outcome;
use crate::options::{EarthArgs, period, positive};
use crate::paths::{self, InputFile};
use crate::terminal;

const DEFAULT_STEP_S: f64 = 60.0;

#[derive(Debug, clap::Args)]
pub(crate) struct ConvertArgs {
    /// Messages of any kind, or - for standard input
    file: PathBuf,
    /// The encoding to write
    #[arg(long, value_enum, ignore_case = true)]
    to: To,
    /// GCRF, ICRF, EME2000, ITRF, TEME, TOD, MOD, TDR, GRC or CIRF
    #[arg(long, value_name = "F")]
    frame: Option<String>,
    /// UTC, TAI, TT, GPS, TDB, TCB, TCG or UT1
    #[arg(long, value_name = "S")]
    time_system: Option<String>,
    /// Where to write; a folder gets a file for each message
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    span: SpanArgs,
    #[command(flatten)]
    earth: EarthArgs,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum To {
    Kvn,
    Xml,
    Json,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Ephemeris (any of these makes an OEM of an OPM, OMM, TLE or OEM)")]
struct SpanArgs {
    /// Its start in UTC [default: the epoch]
    #[arg(long, value_name = "T")]
    start: Option<String>,
    /// Its end in UTC [default: that of an OEM, else 7 days on]
    #[arg(long, value_name = "T")]
    stop: Option<String>,
    /// Its length
    #[arg(long, value_name = "N", value_parser = positive, conflicts_with = "stop")]
    days: Option<f64>,
    /// The seconds between its rows [default: 60]
    #[arg(long, value_name = "S", value_parser = positive)]
    step: Option<f64>,
}

pub(crate) fn run(args: ConvertArgs) -> anyhow::Result<Outcome> {
    let (file, earth) = (InputFile::new(&args.file), args.earth.load()?);
    let converted = args.conversion(&earth)?.read(&file.read()?, file.name())?;
    terminal::warnings(
        converted.refusals.iter().map(|reason| format!("{file}: refused: {reason}")),
    );
    terminal::warnings(&converted.cautions);
    if converted.refusals.is_empty() || !converted.messages.is_empty() {
        write(&converted, args.to, &args.output)?;
    }
    Ok(Outcome::finding_if(!converted.refusals.is_empty()))
}

impl ConvertArgs {
    fn conversion(&self, earth: &Earth) -> anyhow::Result<Conversion> {
        let mut conversion = Conversion::new(earth);
        if let Some(name) = &self.frame {
            conversion = conversion.frame(name);
        }
        if let Some(name) = &self.time_system {
            conversion = conversion.time_system(name);
        }
        let SpanArgs { start, stop, days, step } = &self.span;
        let period = period(start.as_deref(), stop.as_deref(), *days, earth)?;
        if period != Period::default() || step.is_some() {
            conversion = conversion.ephemeris(period, step.unwrap_or(DEFAULT_STEP_S));
        }
        Ok(conversion)
    }
}

fn write(converted: &Converted, to: To, output: &Path) -> anyhow::Result<()> {
    let encoding = match to {
        To::Kvn => Encoding::Kvn,
        To::Xml => Encoding::Xml,
        To::Json => Encoding::Json,
    };
    let mut unmended = Vec::new();
    let mut save = |path: &Path, written: Written| {
        unmended.extend(written.unmended);
        paths::write(path, written.text)
    };
    if output.is_dir() || output.to_string_lossy().ends_with(std::path::is_separator) {
        paths::create_folder(output)?;
        let digits = converted.messages.len().to_string().len();
        for (written, number) in converted.write_each(encoding).zip(1..) {
            let written = written.with_context(|| format!("message {number}"))?;
            save(&output.join(format!("{number:0digits$}.{encoding}")), written)?;
        }
    } else {
        save(output, converted.write(encoding)?)?;
    }
    terminal::warnings(
        unmended
            .iter()
            .map(|fault| format!("the output does not conform: {fault}: {}", fault.help)),
    );
    Ok(())
}
