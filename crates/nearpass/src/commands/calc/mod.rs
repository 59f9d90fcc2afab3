//! `calc`: the closed forms, on numbers in place of messages.

mod bodies;
mod levels;
mod maxima;
mod pc;

use nearpass_risk::Plane;
use serde_json::{Map, Value};

use super::Outcome;
use crate::output::{Format, Heading, Rows};

#[derive(Debug, clap::Args)]
pub(crate) struct CalcArgs {
    /// How rows are printed [default: table, or csv with --input]
    #[arg(long, value_enum, ignore_case = true, global = true, display_order = 100)]
    format: Option<Format>,
    #[command(subcommand)]
    formula: Formula,
}

#[derive(Debug, clap::Subcommand)]
enum Formula {
    /// The probability of collision in the encounter plane
    Pc(pc::PcArgs),
    /// The maximum probability when no covariance is known
    MaxPc(maxima::MaxPcArgs),
    /// The maximum over a covariance's size, and its dilution
    Dilution(PlaneArgs),
    /// The bound when only one object's covariance is known
    OneCovariance(maxima::OneCovarianceArgs),
    /// The miss distance beyond which a threshold is never reached
    SafeDistance(maxima::SafeDistanceArgs),
    /// The position accuracy that a threshold needs
    Accuracy(maxima::AccuracyArgs),
    /// A box's projected area, and the radius that stands for it
    Box(bodies::BoxArgs),
    /// The fragments that a collision would make
    Consequence(bodies::ConsequenceArgs),
    /// What a sigma level holds in one to three dimensions
    Sigma(levels::SigmaArgs),
    /// How the alert rate grows with a distance threshold
    AlertRate(levels::AlertRateArgs),
}

pub(crate) fn run(args: CalcArgs) -> anyhow::Result<Outcome> {
    let answer = match args.formula {
        Formula::Pc(pc) => return pc::run(pc, args.format),
        Formula::MaxPc(args) => maxima::max_pc(args),
        Formula::Dilution(args) => maxima::dilution(&args),
        Formula::OneCovariance(args) => maxima::one_covariance(args),
        Formula::SafeDistance(args) => maxima::safe_distance(args),
        Formula::Accuracy(args) => maxima::accuracy(args),
        Formula::Box(args) => bodies::areas(args),
        Formula::Consequence(args) => bodies::consequence(args),
        Formula::Sigma(args) => levels::sigma(args),
        Formula::AlertRate(args) => levels::alert_rate(args),
    };
    answer?.print(args.format.unwrap_or_default())?;
    Ok(Outcome::Fine)
}

/// An encounter plane, on the covariance's principal axes.
#[derive(Debug, clap::Args)]
struct PlaneArgs {
    /// The miss along the covariance's two principal axes, in metres
    #[arg(long, value_name = "X,Y", value_parser = numbers::<2>, allow_hyphen_values = true)]
    miss: [f64; 2],
    /// The sigmas along the same axes, in metres
    #[arg(long, value_name = "X,Y", value_parser = numbers::<2>)]
    sigma: [f64; 2],
    /// The pair's combined hard-body radius in metres
    #[arg(long, value_name = "M")]
    hbr: f64,
}

impl PlaneArgs {
    fn plane(&self) -> anyhow::Result<Plane> {
        Ok(Plane::new(self.miss, self.sigma, self.hbr)?)
    }
}

fn numbers<const N: usize>(text: &str) -> Result<[f64; N], String> {
    let numbers: Option<Vec<f64>> = text.split(',').map(|part| part.trim().parse().ok()).collect();
    let numbers = numbers.and_then(|numbers| numbers.try_into().ok());
    numbers.ok_or_else(|| format!("expected {N} numbers with commas between them"))
}

/// The rows that a formula gives: arrays with a value for each column.
struct Answer {
    /// Each field's name, and its heading in a table.
    columns: &'static [(&'static str, Heading)],
    rows: Vec<Value>,
}

impl Answer {
    fn print(&self, format: Format) -> anyhow::Result<()> {
        let (fields, headings): (Vec<&str>, Vec<Heading>) = self.columns.iter().copied().unzip();
        let mut out = Rows::new(format, &fields, &headings)?;
        for row in self.rows.iter().filter_map(Value::as_array) {
            let names = fields.iter().map(ToString::to_string);
            let record: Map<String, Value> = names.zip(row.iter().cloned()).collect();
            out.write(&record, || row.iter().map(cell).collect())?;
        }
        Ok(out.finish()?)
    }
}

/// A value for a table, with numbers at five digits.
fn cell(value: &Value) -> String {
    match (value, value.as_f64()) {
        (Value::String(text), _) => text.clone(),
        (Value::Bool(true), _) => "yes".into(),
        (Value::Bool(false), _) => "no".into(),
        (_, Some(number)) if number == 0.0 || (0.1..1e7).contains(&number.abs()) => {
            format!("{number:.4e}").parse().unwrap_or(number).to_string()
        }
        (_, Some(number)) => format!("{number:.4e}"),
        _ => "-".into(),
    }
}
