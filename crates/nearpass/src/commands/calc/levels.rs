//! Sigma levels, and the growth of alerts with a distance threshold.

use nearpass_risk::{Dimensions, alert_growth};
use serde_json::json;

use super::Answer;
use crate::output::Heading::Number;

#[derive(Debug, clap::Args)]
pub(super) struct SigmaArgs {
    /// The sigma levels whose probabilities are wanted
    #[arg(long, value_name = "N,…", value_delimiter = ',', default_value = "1,2,3,4")]
    sigmas: Vec<f64>,
    /// The probabilities whose sigma levels are wanted
    #[arg(long, value_name = "P,…", value_delimiter = ',', conflicts_with = "sigmas")]
    probability: Vec<f64>,
}

pub(super) fn sigma(args: SigmaArgs) -> anyhow::Result<Answer> {
    let mut rows = Vec::new();
    for dimensions in Dimensions::ALL {
        let row = |sigmas, within: f64| json!([dimensions as u8, sigmas, within, 1.0 - within]);
        for &within in &args.probability {
            rows.push(row(dimensions.sigmas_holding(within)?, within));
        }
        for &sigmas in args.sigmas.iter().filter(|_| args.probability.is_empty()) {
            rows.push(row(sigmas, dimensions.probability_within(sigmas)?));
        }
    }
    let columns = &[
        ("dimensions", Number("Dimensions")),
        ("sigmas", Number("Sigmas")),
        ("probability_within", Number("Within")),
        ("probability_beyond", Number("Beyond")),
    ];
    Ok(Answer { columns, rows })
}

#[derive(Debug, clap::Args)]
pub(super) struct AlertRateArgs {
    /// The present distance threshold in metres
    #[arg(long, value_name = "M")]
    from: f64,
    /// The thresholds to compare with it
    #[arg(long, value_name = "M,…", value_delimiter = ',', required = true)]
    to: Vec<f64>,
}

pub(super) fn alert_rate(args: AlertRateArgs) -> anyhow::Result<Answer> {
    let row = |&to_m: &f64| {
        let growth = |limited| alert_growth(args.from, to_m, limited);
        Ok(json!([to_m, growth(Dimensions::Three)?, growth(Dimensions::One)?]))
    };
    Ok(Answer {
        columns: &[
            ("distance_m", Number("Threshold (m)")),
            ("miss_distance_factor", Number("Alerts, on the whole miss")),
            ("component_factor", Number("On one component")),
        ],
        rows: args.to.iter().map(row).collect::<anyhow::Result<_>>()?,
    })
}
