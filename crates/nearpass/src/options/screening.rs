//! What is screened against what.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::bail;
use nearpass_orbit::DEFAULT_GRAVITY_DEGREE;
use nearpass_pipeline::source::Caution;
use nearpass_pipeline::{Population, Settings};

use super::{PeriodArgs, positive};
use crate::commands::Outcome;
use crate::{inputs, terminal};

#[derive(Debug, clap::Args)]
pub(crate) struct ScreeningArgs {
    /// Orbit messages: files, folders, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    /// Screen only this object against the rest; may be repeated
    #[arg(long, value_name = "ID")]
    primary: Vec<String>,
    /// Threads to use [default: one per core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    period: PeriodArgs,
    /// The degree of the gravity field in which an OPM is propagated
    #[arg(long, value_name = "N", default_value_t = DEFAULT_GRAVITY_DEGREE, help_heading = "Orbits")]
    #[arg(value_parser = clap::value_parser!(u32).range(..=70))]
    gravity_degree: u32,
    /// How far from its epoch an orbit is used [default: element set 90, OPM 30]
    #[arg(long, value_name = "N", value_parser = positive, help_heading = "Orbits")]
    cover_days: Option<f64>,
}

impl ScreeningArgs {
    /// Reads the orbits and warns of all that is doubtful about them.
    pub(crate) fn population(
        &self,
        mut settings: Settings,
    ) -> anyhow::Result<(Population, Outcome)> {
        // Zero stands for one per core. This thread is one of them, so that one means one.
        let threads = self.threads.map_or(0, |threads| threads.get().min(1024));
        rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread().build_global()?;
        settings.primaries.clone_from(&self.primary);
        settings.gravity_degree = self.gravity_degree;
        if let Some(days) = self.cover_days {
            (settings.element_set_cover_days, settings.state_cover_days) = (days, days);
        }
        let (orbits, outcome) = inputs::orbits(&self.paths, &settings.earth)?;
        if orbits.is_empty() && outcome == Outcome::Finding {
            return Err(crate::commands::NothingUsable.into());
        }
        let period = self.period.resolve(&orbits, &settings.earth)?;
        let population = Population::new(orbits, &settings, period);
        if let Some(primary) = population.missing_primaries().first() {
            bail!("--primary {primary}: none of the orbits is about this object");
        }
        terminal::warnings(population.conflicts());
        Caution::of_earth(period.stop, &settings.earth).for_each(|caution| {
            terminal::warning(format_args!(
                "the period ends {caution}; see --eop and --leap-seconds"
            ));
        });
        Ok((population, outcome))
    }
}
