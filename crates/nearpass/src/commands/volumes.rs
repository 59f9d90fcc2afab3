//! `volumes`: detection probability against alerts per year, for candidate screening volumes.

use anyhow::ensure;
use nearpass_pipeline::VolumeScore;
use nearpass_screen::Volume;

use super::Outcome;
use crate::options::{ObjectsArgs, ScreeningArgs, positive};
use crate::output::Heading::{Number, Text};
use crate::output::{Format, Rows};
use crate::terminal;

#[derive(Debug, clap::Args)]
#[command(mut_arg("primary", |primary| {
    primary.required(true).help("The satellite to choose a volume for; may be repeated")
}))]
pub(crate) struct VolumesArgs {
    /// A candidate, as for `screen`; may be repeated [default: the presets of ISO/TR 16158]
    #[arg(long, value_name = "SPEC")]
    volume: Vec<Volume>,
    /// The radial, in-track and cross-track sigmas in metres of an object without a covariance
    #[arg(long, value_name = "R,T,N", default_value = "200,2000,300", value_parser = sigmas)]
    sigma: [f64; 3],
    /// How rows are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    screening: ScreeningArgs,
    #[command(flatten)]
    objects: ObjectsArgs,
}

fn sigmas(text: &str) -> Result<[f64; 3], String> {
    let sigmas: Vec<f64> = text.split(',').map(positive).collect::<Result<_, _>>()?;
    sigmas.try_into().map_err(|_| "expected three numbers, such as 200,2000,300".into())
}

pub(crate) fn run(mut args: VolumesArgs) -> anyhow::Result<Outcome> {
    let (population, outcome) = args.screening.population(args.objects.settings()?)?;
    if args.volume.is_empty() {
        args.volume = Volume::presets().map(|(_, volume)| volume).collect();
    }
    let scores = population.survey(&args.volume, args.sigma);
    ensure!(
        scores.iter().any(|s| s.alerts_per_year.is_some()),
        "no orbit of a primary covers the period"
    );
    let fields = [
        "object",
        "volume",
        "detection_probability",
        "alerts_per_year",
        "alerts",
        "samples",
        "assumed_samples",
    ];
    let headings = [
        Text("Object"),
        Text("Volume"),
        Number("Detection"),
        Number("Alerts a year"),
        Number("Alerts seen"),
    ];
    let mut rows = Rows::new(args.format, &fields, &headings)?;
    rows.write_all(&scores, cells)?;
    rows.finish()?;
    for score in scores.iter().step_by(args.volume.len()) {
        let VolumeScore { object, samples, assumed_samples, .. } = score;
        terminal::note(format_args!(
            "{object}: detection is averaged over {samples} approaches, {assumed_samples} with the assumed --sigma."
        ));
    }
    Ok(outcome)
}

fn cells(score: &VolumeScore) -> Vec<String> {
    let shown = |value: Option<f64>, digits| value.map_or("-".into(), |v| format!("{v:.digits$}"));
    vec![
        score.object.clone(),
        score.volume.clone(),
        shown(score.detection_probability, 3),
        shown(score.alerts_per_year, 0),
        score.alerts.to_string(),
    ]
}
