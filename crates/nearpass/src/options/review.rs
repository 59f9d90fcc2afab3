//! Where events come from, and which of them are wanted.

use std::path::PathBuf;

use anyhow::Context;
use nearpass_daemon::config::Secret;
use nearpass_daemon::{Archive, Config};
use nearpass_decide::{Review, SequentialTest};
use nearpass_frames::{Instant, Span};
use nearpass_pipeline::{Orbit, Settings};

use super::{RiskArgs, period, positive, probability};
use crate::commands::{NothingUsable, Outcome};
use crate::{inputs, runtime};

#[derive(Debug, clap::Args)]
pub(crate) struct ReviewArgs {
    /// CDMs of any provider: files, folders, or - for standard input
    #[arg(value_name = "PATH", required_unless_present = "store", conflicts_with = "store")]
    paths: Vec<PathBuf>,
    /// A daemon's store in their place: sqlite://FILE or postgres://…
    #[arg(long, value_name = "URL")]
    store: Option<Secret>,
    /// The present, in UTC, to replay a decision [default: the clock]
    #[arg(long, value_name = "T")]
    now: Option<String>,
    #[command(flatten)]
    risk: RiskArgs,
}

/// A review, with the orbits that lay among its CDMs.
pub(crate) struct Loaded {
    pub(crate) review: Review,
    pub(crate) orbits: Vec<Orbit>,
    pub(crate) outcome: Outcome,
}

impl ReviewArgs {
    pub(crate) fn settings(&self) -> anyhow::Result<Settings> {
        self.risk.settings()
    }

    pub(crate) fn load(&self, settings: &Settings) -> anyhow::Result<Loaded> {
        let earth = &settings.earth;
        let now = self.now.as_deref().map(|now| earth.parse_utc(now)).transpose();
        let now = now.context("--now")?.unwrap_or_else(|| nearpass_daemon::wall_clock(earth));
        if let Some(config) = self.config()? {
            let read = async { Ok(Archive::open(&config).await?.histories().await?) };
            let review = Review::of_histories(runtime::block_on(read)?, settings, now)?;
            return Ok(Loaded { review, orbits: Vec::new(), outcome: Outcome::Fine });
        }
        let (inputs, outcome) = inputs::read(&self.paths, earth)?;
        let (mut cdms, mut orbits) = (Vec::new(), Vec::new());
        for (file, input) in inputs {
            cdms.extend(input.cdms.into_iter().map(|cdm| (file.to_string(), cdm)));
            orbits.extend(input.orbits);
        }
        if cdms.is_empty() {
            let advice = "there is no CDM here; `nearpass screen --out` makes them from orbits";
            return Err(anyhow::Error::new(NothingUsable).context(advice));
        }
        Ok(Loaded { review: Review::of_cdms(cdms, settings, now)?, orbits, outcome })
    }

    /// The store's orbits within a period; none without a store.
    pub(crate) fn stored_orbits(
        &self,
        period: Span,
        settings: &Settings,
    ) -> anyhow::Result<Vec<Orbit>> {
        let Some(config) = self.config()? else { return Ok(Vec::new()) };
        runtime::block_on(async {
            Ok(Archive::open(&config).await?.orbits(period, &settings.earth).await?)
        })
    }

    /// The environment may hold the store's password.
    fn config(&self) -> anyhow::Result<Option<Config>> {
        let Some(url) = &self.store else { return Ok(None) };
        let mut config = Config::load(None, std::env::vars_os())?;
        config.store.url = Some(url.clone());
        Ok(Some(config))
    }
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Selection")]
pub(crate) struct SelectionArgs {
    /// Only the events of this object: its number, designator or name
    #[arg(long, value_name = "ID")]
    object: Option<String>,
    /// Only closest approaches from this UTC time on
    #[arg(long, value_name = "T")]
    start: Option<String>,
    /// Only those up to this UTC time
    #[arg(long, value_name = "T")]
    stop: Option<String>,
    /// Only those within N days of --start, or of the present
    #[arg(long, value_name = "N", value_parser = positive, conflicts_with = "stop")]
    days: Option<f64>,
    #[command(flatten)]
    test: TestArgs,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Sequential test")]
struct TestArgs {
    /// The share of misses on which it may say to act
    #[arg(long, value_name = "P", value_parser = probability)]
    #[arg(default_value_t = SequentialTest::default().false_alarm())]
    false_alarm: f64,
    /// The share of collisions that it may dismiss
    #[arg(long, value_name = "P", value_parser = probability)]
    #[arg(default_value_t = SequentialTest::default().missed_detection())]
    missed_detection: f64,
    /// The spread of the miss before any data, in metres
    #[arg(long, value_name = "M", value_parser = positive)]
    #[arg(default_value_t = SequentialTest::default().prior_sigma_m())]
    prior_sigma: f64,
}

impl SelectionArgs {
    pub(crate) fn apply(&self, review: Review) -> anyhow::Result<Review> {
        let TestArgs { false_alarm, missed_detection, prior_sigma } = self.test;
        let test = SequentialTest::new(false_alarm, missed_detection, prior_sigma)?;
        let earth = &review.settings().earth;
        let asked = period(self.start.as_deref(), self.stop.as_deref(), None, earth)?;
        let start = asked.start.or(self.days.map(|_| review.now()));
        let stop = start.zip(self.days).map(|(start, days)| start.plus_seconds(days * 86_400.0));
        let start = start.unwrap_or(Instant::from_nanos(i64::MIN));
        let stop = asked.stop.or(stop).unwrap_or(Instant::from_nanos(i64::MAX));
        anyhow::ensure!(start <= stop, "--stop lies before --start");
        let review = review.with_test(test).within(Span::new(start, stop));
        Ok(match &self.object {
            Some(object) => review.involving(object),
            None => review,
        })
    }
}
