//! `calc pc`: the probability in the encounter plane, for one case or a table of them.

use std::path::PathBuf;

use anyhow::{Context, anyhow, bail};
use ccsds_messages::{Csv, CsvRow, Source};
use nearpass_risk::{Method, Plane};
use serde_json::{Map, Value, json};

use super::{Answer, PlaneArgs, cell, numbers};
use crate::commands::Outcome;
use crate::output::Heading::{Number, Text};
use crate::output::{Format, Rows};
use crate::paths::InputFile;
use crate::terminal;

const INPUTS: [&str; 5] = ["miss_x_m", "miss_y_m", "sigma_x_m", "sigma_y_m", "hbr_m"];

#[derive(Debug, clap::Args)]
#[command(override_usage = "nearpass calc pc [OPTIONS] --input <CSV>
       nearpass calc pc [OPTIONS] --miss <X,Y> --sigma <X,Y> --hbr <M>")]
pub(super) struct PcArgs {
    /// A table of miss_x_m, miss_y_m, sigma_x_m, sigma_y_m and hbr_m, or - for standard input
    #[arg(long, value_name = "CSV", conflicts_with_all = ["miss", "sigma", "hbr", "vertex"])]
    input: Option<PathBuf>,
    #[command(flatten)]
    plane: Option<PlaneArgs>,
    /// The method: 2d, foster, chan, patera, alfano, alfriend or square
    #[arg(long, value_name = "NAME", default_value = "2d", value_parser = plane_method)]
    method: Method,
    /// A vertex of a polygon that replaces the disc, in metres from its centre; may be repeated
    #[arg(long, value_name = "X,Y", value_parser = numbers::<2>, allow_hyphen_values = true)]
    #[arg(conflicts_with = "method")]
    vertex: Vec<[f64; 2]>,
}

fn plane_method(text: &str) -> anyhow::Result<Method> {
    let method = text.parse()?;
    Plane::new([0.0; 2], [1.0; 2], 1.0)?.probability_by(method)?;
    Ok(method)
}

pub(super) fn run(args: PcArgs, format: Option<Format>) -> anyhow::Result<Outcome> {
    match (args.input, args.plane) {
        (Some(path), _) => {
            let file = InputFile::new(path);
            let bytes = file.read()?;
            table(&file, &bytes, args.method, format.unwrap_or(Format::Csv))
                .with_context(|| file.to_string())
        }
        (None, Some(plane)) => {
            single(&plane, args.method, args.vertex)?.print(format.unwrap_or_default())?;
            Ok(Outcome::Fine)
        }
        (None, None) => bail!("give --input, or --miss, --sigma and --hbr"),
    }
}

fn single(args: &PlaneArgs, method: Method, mut vertices: Vec<[f64; 2]>) -> anyhow::Result<Answer> {
    let plane = args.plane()?;
    let (name, pc) = if vertices.is_empty() {
        (method.name(), plane.probability_by(method)?)
    } else {
        // A plane puts its minor axis first.
        if plane.sigma_m() != args.sigma {
            vertices.iter_mut().for_each(|vertex| vertex.reverse());
        }
        ("polygon", plane.polygon_probability(&vertices)?)
    };
    Ok(Answer {
        columns: &[
            ("method", Text("Method")),
            ("pc", Number("Pc")),
            ("mahalanobis", Number("Miss in sigmas")),
        ],
        rows: vec![json!([name, pc, plane.mahalanobis()])],
    })
}

/// Prints each row with its `pc`. A row that has none keeps its place, and is a finding.
fn table(
    file: &InputFile,
    bytes: &[u8],
    method: Method,
    format: Format,
) -> anyhow::Result<Outcome> {
    let source = Source::decode(bytes)?;
    terminal::warnings(source.warning());
    let csv = Csv::new(source.text(), &INPUTS)?;
    let mut columns = [0; 5];
    for (column, name) in columns.iter_mut().zip(INPUTS) {
        *column = csv.column(name).with_context(|| format!("there is no column {name}"))?;
    }
    let fields = fields(&csv);
    let headings = ["Miss x", "Miss y", "Sigma x", "Sigma y", "Radius", "Pc"].map(Number);
    let (mut out, mut is_faulty) = (Rows::new(format, &fields, &headings)?, false);
    for row in csv.rows() {
        let value = |column| row.as_ref().map_or(Value::Null, |row| value(row, column, &columns));
        let mut record: Map<String, Value> = fields.iter().cloned().zip((0..).map(value)).collect();
        let pc = row.map_err(Into::into).and_then(|row| probability(&row, columns, method));
        let pc = pc.inspect_err(|fault| terminal::warning(format_args!("{file}: {fault}"))).ok();
        is_faulty |= pc.is_none();
        record.insert("pc".into(), json!(pc));
        out.write(&record, || {
            INPUTS.iter().chain(&["pc"]).map(|&name| cell(&record[name])).collect()
        })?;
    }
    out.finish()?;
    Ok(Outcome::finding_if(is_faulty))
}

/// The names of the columns, with ours in their plain spelling, and `pc` last unless it is there.
fn fields(csv: &Csv) -> Vec<String> {
    let name = |(name, number): (&String, usize)| {
        if name.is_empty() { format!("column_{number}") } else { name.clone() }
    };
    let mut fields: Vec<String> = csv.header().iter().zip(1..).map(name).collect();
    for name in INPUTS.into_iter().chain(["pc"]) {
        match csv.column(name) {
            Some(column) => fields[column] = name.into(),
            None => fields.push(name.into()),
        }
    }
    fields
}

/// An input as the number that was read, and any other cell as it was written.
fn value(row: &CsvRow, column: usize, inputs: &[usize]) -> Value {
    let number = inputs.contains(&column).then(|| row.number(column).ok()).flatten();
    number.map_or_else(|| json!(row.text(column)), |number| json!(number))
}

fn probability(row: &CsvRow, columns: [usize; 5], method: Method) -> anyhow::Result<f64> {
    let line = row.line();
    let number = |i: usize| {
        row.number(columns[i])?.with_context(|| format!("line {line}: {} is empty", INPUTS[i]))
    };
    let plane = Plane::new([number(0)?, number(1)?], [number(2)?, number(3)?], number(4)?);
    plane
        .and_then(|plane| plane.probability_by(method))
        .map_err(|error| anyhow!("line {line}: {error}"))
}
