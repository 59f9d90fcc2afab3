//! Maximum probabilities, and the distances and accuracies that follow from them.

use nearpass_risk::{
    DEFAULT_ASPECT_RATIO, OneCovariance, SeriesOrder, SigmaOrder, UnknownCovariance, WorstCase,
};
use serde_json::json;

use super::{Answer, PlaneArgs};
use crate::output::Heading::{Number, Text};

#[derive(Debug, clap::Args)]
pub(super) struct MaxPcArgs {
    /// The miss distance in metres
    #[arg(long, value_name = "M")]
    miss: f64,
    /// The pair's combined hard-body radius in metres
    #[arg(long, value_name = "M")]
    hbr: f64,
    /// The assumed ratio of the major to the minor sigma; only inf gives a bound
    #[arg(long, value_name = "RATIO", default_value_t = DEFAULT_ASPECT_RATIO)]
    aspect_ratio: f64,
    /// Add each power series, by its orders of probability and of sigma
    #[arg(long)]
    series: bool,
}

pub(super) fn max_pc(args: MaxPcArgs) -> anyhow::Result<Answer> {
    let assumed = UnknownCovariance::new(args.hbr, args.aspect_ratio)?;
    let row = |form: &str, worst: Option<WorstCase>| {
        let part = |pick: fn(WorstCase) -> f64| worst.map(pick);
        json!([form, part(|it| it.pc), part(|it| it.sigma_minor_m), part(|it| it.sigma_major_m)])
    };
    let mut rows = vec![
        row("exact", Some(assumed.maximum(args.miss)?)),
        row("closed-form", assumed.approximation(args.miss).ok()),
        row("bound", Some(UnknownCovariance::new(args.hbr, f64::INFINITY)?.maximum(args.miss)?)),
    ];
    for (s, &sigma_order) in SigmaOrder::ALL.iter().enumerate().filter(|_| args.series) {
        rows.extend(SeriesOrder::ALL.iter().enumerate().map(|(p, &order)| {
            row(&format!("series-{p}-{s}"), assumed.series(args.miss, order, sigma_order).ok())
        }));
    }
    let columns = &[
        ("form", Text("Form")),
        ("max_pc", Number("Max Pc")),
        ("sigma_minor_m", Number("Minor sigma (m)")),
        ("sigma_major_m", Number("Major sigma (m)")),
    ];
    Ok(Answer { columns, rows })
}

pub(super) fn dilution(args: &PlaneArgs) -> anyhow::Result<Answer> {
    let plane = args.plane()?;
    let peak = plane.maximum();
    Ok(Answer {
        columns: &[
            ("pc", Number("Pc")),
            ("max_pc", Number("Max Pc")),
            ("sigma_scale", Number("At sigmas times")),
            ("diluted", Text("Diluted")),
        ],
        rows: vec![json!([plane.probability(), peak.pc, peak.sigma_scale, peak.is_diluted()])],
    })
}

#[derive(Debug, clap::Args)]
pub(super) struct OneCovarianceArgs {
    #[command(flatten)]
    plane: PlaneArgs,
    /// The probability for which the screening locus is given
    #[arg(long, value_name = "PC", default_value_t = 1e-4)]
    threshold: f64,
}

pub(super) fn one_covariance(args: OneCovarianceArgs) -> anyhow::Result<Answer> {
    let plane = args.plane.plane()?;
    let one = OneCovariance::new(plane);
    let (worst_m, locus) =
        (one.critical_variance_m2().sqrt(), one.screening_sigmas(args.threshold)?);
    Ok(Answer {
        columns: &[
            ("max_pc", Number("Bound")),
            ("closed_form_pc", Number("Closed form")),
            ("critical_sigma_m", Number("Worst sigma (m)")),
            ("mahalanobis", Number("Miss in sigmas")),
            ("screening_sigmas", Number("Locus in sigmas")),
        ],
        rows: vec![json!([one.bound(), one.approximation(), worst_m, plane.mahalanobis(), locus])],
    })
}

#[derive(Debug, clap::Args)]
struct ThresholdArgs {
    /// The probability at which an operator acts
    #[arg(long, value_name = "PC")]
    threshold: f64,
    /// The pair's combined hard-body radius in metres
    #[arg(long, value_name = "M")]
    hbr: f64,
}

#[derive(Debug, clap::Args)]
pub(super) struct SafeDistanceArgs {
    #[command(flatten)]
    limit: ThresholdArgs,
    /// The assumed ratio of the major to the minor sigma; only inf gives a bound
    #[arg(long, value_name = "RATIO", default_value_t = f64::INFINITY)]
    aspect_ratio: f64,
}

pub(super) fn safe_distance(args: SafeDistanceArgs) -> anyhow::Result<Answer> {
    let unknown = UnknownCovariance::new(args.limit.hbr, args.aspect_ratio)?;
    Ok(Answer {
        columns: &[
            ("miss_distance_m", Number("Safe miss (m)")),
            ("is_bound", Text("For any covariance")),
        ],
        rows: vec![json!([
            unknown.safe_distance_m(args.limit.threshold)?,
            args.aspect_ratio.is_infinite()
        ])],
    })
}

#[derive(Debug, clap::Args)]
pub(super) struct AccuracyArgs {
    #[command(flatten)]
    limit: ThresholdArgs,
    /// The assumed ratio of the major to the minor sigma
    #[arg(long, value_name = "RATIO", default_value_t = 3.0)]
    aspect_ratio: f64,
}

pub(super) fn accuracy(args: AccuracyArgs) -> anyhow::Result<Answer> {
    let unknown = UnknownCovariance::new(args.limit.hbr, args.aspect_ratio)?;
    let need = unknown.required_accuracy(args.limit.threshold)?;
    Ok(Answer {
        columns: &[
            ("miss_distance_m", Number("Miss (m)")),
            ("combined_sigma_m", Number("Combined sigma (m)")),
            ("individual_sigma_m", Number("Each object's sigma (m)")),
        ],
        rows: vec![json!([need.miss_distance_m, need.combined_sigma_m, need.individual_sigma_m])],
    })
}
