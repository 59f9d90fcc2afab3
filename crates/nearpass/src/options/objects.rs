//! The files that add to what messages say: objects, policies and Earth data.

use std::path::PathBuf;

use anyhow::Context;
use nearpass_pipeline::{Objects, Settings};
use nearpass_risk::Policy;

use super::EarthArgs;
use crate::paths::InputFile;
use crate::terminal;

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Objects")]
pub(crate) struct ObjectsArgs {
    /// A CSV file of aliases, sizes, masses, contacts, volumes and policies
    #[arg(long, value_name = "FILE")]
    objects: Option<PathBuf>,
    /// A TOML file of the rules that give the verdict
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,
    #[command(flatten)]
    earth: EarthArgs,
}

impl ObjectsArgs {
    pub(crate) fn settings(&self) -> anyhow::Result<Settings> {
        let mut settings = Settings::default();
        settings.earth = self.earth.load()?;
        if let Some(file) = self.policy.as_ref().map(InputFile::new) {
            settings.policy = Policy::from_toml(&file.text()?).with_context(|| file.to_string())?;
        }
        if let Some(file) = self.objects.as_ref().map(InputFile::new) {
            let objects = Objects::from_csv(&file.read()?, &settings.policy);
            settings.objects = objects.with_context(|| file.to_string())?;
            let warnings = settings.objects.warnings().iter();
            terminal::warnings(warnings.map(|warning| format!("{file}: {warning}")));
        }
        Ok(settings)
    }
}
