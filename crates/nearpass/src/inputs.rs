//! The orbits and CDMs in the files of a command line, with a warning for each that is refused.

use std::path::PathBuf;

use ccsds_messages::Cdm;
use nearpass_frames::Earth;
use nearpass_pipeline::{Input, Orbit};
use rayon::prelude::*;

use crate::commands::Outcome;
use crate::paths::{self, InputFile};
use crate::terminal;

/// Every orbit in these paths. CDMs are passed over, since results often lie beside their inputs.
pub(crate) fn orbits(paths: &[PathBuf], earth: &Earth) -> anyhow::Result<(Vec<Orbit>, Outcome)> {
    let (inputs, outcome) = read(paths, earth)?;
    let cdms: usize = inputs.iter().map(|(_, input)| input.cdms.len()).sum();
    if cdms > 0 {
        let cdms = terminal::count(cdms, "CDM");
        terminal::warning(format_args!("passed over {cdms}, which `nearpass assess` reads"));
    }
    Ok((inputs.into_iter().flat_map(|(_, input)| input.orbits).collect(), outcome))
}

/// Every CDM in these paths, with its file. A file without any counts as refused.
pub(crate) fn cdms(
    paths: &[PathBuf],
    earth: &Earth,
) -> anyhow::Result<(Vec<(InputFile, Cdm)>, Outcome)> {
    let (inputs, mut outcome) = read(paths, earth)?;
    let mut cdms = Vec::new();
    for (file, input) in inputs {
        if input.cdms.is_empty() {
            terminal::warning(format_args!("{file}: refused: it holds orbits and no CDM"));
            outcome = Outcome::Finding;
        }
        cdms.extend(input.cdms.into_iter().map(|cdm| (file.clone(), cdm)));
    }
    Ok((cdms, outcome))
}

/// Every usable input in these paths, in their order.
pub(crate) fn read(
    paths: &[PathBuf],
    earth: &Earth,
) -> anyhow::Result<(Vec<(InputFile, Input)>, Outcome)> {
    let (files, now) = (paths::expand(paths)?, nearpass_daemon::wall_clock(earth));
    let read = |file: &InputFile| -> anyhow::Result<_> {
        Ok(Input::read(&file.read()?, file.name(), earth, now))
    };
    let readings: Vec<_> = files.par_iter().map(read).collect::<anyhow::Result<_>>()?;
    let (mut inputs, mut is_any_refused) = (Vec::new(), false);
    for (file, reading) in files.into_iter().zip(readings) {
        match reading {
            Ok(input) => {
                is_any_refused |= input.refused().next().is_some();
                terminal::warnings(input.warnings().map(|fault| format!("{file}: {fault}")));
                inputs.push((file, input));
            }
            Err(refusal) => {
                is_any_refused = true;
                terminal::warning(format_args!("{file}: refused: {refusal}"));
            }
        }
    }
    Ok((inputs, Outcome::finding_if(is_any_refused)))
}
