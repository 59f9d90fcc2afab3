//! How a risk is computed and judged.

use nearpass_pipeline::Settings;
use nearpass_risk::{Method, Options};

use super::{ObjectsArgs, positive};

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Risk")]
pub(crate) struct RiskArgs {
    /// The pair's combined hard-body radius in metres
    #[arg(long, value_name = "M", value_parser = positive)]
    hbr: Option<f64>,
    #[arg(long, value_name = "NAME", default_value = "auto", help = method_help())]
    method: Method,
    /// Count collisions only within S seconds of TCA, on a slow encounter
    #[arg(long, value_name = "S", value_parser = positive)]
    window: Option<f64>,
    /// Remove the density error that both covariances share, where a CDM gives it
    #[arg(long)]
    density_correction: bool,
    /// Monte Carlo trials [default: until enough of them hit]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    trials: Option<u64>,
    /// The seed of Monte Carlo
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    objects: ObjectsArgs,
}

fn method_help() -> String {
    let names: Vec<&str> = Method::ALL.iter().map(|method| method.name()).collect();
    format!("The probability method: {}", names.join(", "))
}

impl RiskArgs {
    pub(crate) fn settings(&self) -> anyhow::Result<Settings> {
        let mut settings = self.objects.settings()?;
        settings.hbr_m = self.hbr;
        settings.options = (Options::new().method(self.method).window_s(self.window))
            .density_correction(self.density_correction)
            .trials(self.trials)
            .seed(self.seed);
        Ok(settings)
    }
}
