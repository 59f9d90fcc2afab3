//! IERS files in place of the embedded tables.

use std::path::PathBuf;

use anyhow::Context;
use nearpass_frames::Earth;

use crate::paths::InputFile;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Earth data")]
pub(crate) struct EarthArgs {
    /// The IERS file finals2000A.all, in place of the embedded Earth orientation
    #[arg(long, value_name = "FILE", env = "NEARPASS_EOP")]
    eop: Option<PathBuf>,
    /// The IERS file Leap_Second.dat, in place of the embedded leap seconds
    #[arg(long, value_name = "FILE", env = "NEARPASS_LEAP_SECONDS")]
    leap_seconds: Option<PathBuf>,
}

impl EarthArgs {
    pub(crate) fn load(&self) -> anyhow::Result<Earth> {
        let read =
            |path: &Option<PathBuf>| path.as_ref().map(|p| InputFile::new(p).text()).transpose();
        let (finals, leap_seconds) = (read(&self.eop)?, read(&self.leap_seconds)?);
        if finals.is_none() && leap_seconds.is_none() {
            return Ok(Earth::embedded());
        }
        let [finals, leap_seconds] =
            [&finals, &leap_seconds].map(|text| text.as_deref().map(str::as_bytes));
        Earth::from_iers(finals, leap_seconds).context("cannot use the IERS data")
    }
}
