//! The time to work over.

use anyhow::{Context, anyhow};
use nearpass_frames::{Earth, Span};
use nearpass_pipeline::{Orbit, Period, PeriodError};

use super::positive;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Period")]
pub(crate) struct PeriodArgs {
    /// Its start in UTC [default: that of the ephemerides, else the median epoch]
    #[arg(long, value_name = "T")]
    start: Option<String>,
    /// Its end in UTC [default: that of the ephemerides, else 7 days on]
    #[arg(long, value_name = "T")]
    stop: Option<String>,
    /// Its length
    #[arg(long, value_name = "N", value_parser = positive, conflicts_with = "stop")]
    days: Option<f64>,
}

impl PeriodArgs {
    pub(crate) fn resolve(&self, orbits: &[Orbit], earth: &Earth) -> anyhow::Result<Span> {
        let period = period(self.start.as_deref(), self.stop.as_deref(), self.days, earth)?;
        period.resolve(orbits).map_err(|error| match error {
            PeriodError::Empty(span) => {
                let [start, stop] = [span.start, span.stop].map(|at| earth.format_utc(at, 0));
                anyhow!("{error}: it runs from {start} to {stop}")
            }
            error => error.into(),
        })
    }
}

/// What `--start`, `--stop` and `--days` say.
pub(crate) fn period(
    start: Option<&str>,
    stop: Option<&str>,
    days: Option<f64>,
    earth: &Earth,
) -> anyhow::Result<Period> {
    let parse =
        |flag, text: Option<&str>| text.map(|text| earth.parse_utc(text)).transpose().context(flag);
    let mut period = Period::default();
    period.start = parse("--start", start)?;
    period.stop = parse("--stop", stop)?;
    period.days = days;
    Ok(period)
}
