//! What follows from the objects' shapes and masses.

use std::f64::consts::PI;

use nearpass_risk::{Consequence, Cuboid, Mass};
use serde_json::json;

use super::{Answer, numbers};
use crate::output::Heading::{Number, Text};

#[derive(Debug, clap::Args)]
pub(super) struct BoxArgs {
    /// The length, width and height in metres
    #[arg(long, value_name = "L,W,H", value_parser = numbers::<3>)]
    size: [f64; 3],
    /// Add the area seen from this direction, on the box's axes; may be repeated
    #[arg(long, value_name = "L,W,H", value_parser = numbers::<3>, allow_hyphen_values = true)]
    direction: Vec<[f64; 3]>,
    /// The percentiles over all directions
    #[arg(long, value_name = "P,…", value_delimiter = ',', default_value = "0,50,80,100")]
    percentile: Vec<f64>,
}

pub(super) fn areas(args: BoxArgs) -> anyhow::Result<Answer> {
    let cuboid = Cuboid::new(args.size)?;
    let mut views = Vec::new();
    for direction @ [l, w, h] in args.direction {
        views
            .push((format!("direction {l},{w},{h}"), cuboid.projected_area_m2(&direction.into())?));
    }
    for percent in args.percentile {
        views
            .push((format!("percentile {percent}"), cuboid.projected_area_percentile_m2(percent)?));
    }
    views.push(("enclosing sphere".into(), PI * cuboid.enclosing_radius_m().powi(2)));
    let row = |(view, area_m2)| json!([view, area_m2, Cuboid::equivalent_radius_m(area_m2)]);
    Ok(Answer {
        columns: &[
            ("view", Text("View")),
            ("area_m2", Number("Area (m²)")),
            ("radius_m", Number("Radius (m)")),
        ],
        rows: views.into_iter().map(row).collect(),
    })
}

#[derive(Debug, clap::Args)]
pub(super) struct ConsequenceArgs {
    /// The two masses in kilograms
    #[arg(long, value_name = "KG,KG", value_parser = numbers::<2>)]
    mass: [f64; 2],
    /// Their standard deviations
    #[arg(long, value_name = "KG,KG", value_parser = numbers::<2>, default_value = "0,0")]
    mass_sigma: [f64; 2],
    /// The relative speed in metres per second
    #[arg(long, value_name = "M/S")]
    speed: f64,
}

pub(super) fn consequence(args: ConsequenceArgs) -> anyhow::Result<Answer> {
    let mass = |i: usize| Mass::uncertain(args.mass[i], args.mass_sigma[i]);
    let it = Consequence::new(mass(0)?, mass(1)?, args.speed)?;
    Ok(Answer {
        columns: &[
            ("specific_energy_j_kg", Number("Energy (J/kg)")),
            ("catastrophic_probability", Number("Chance of breakup")),
            ("mean_fragments", Number("Fragments over 5 cm")),
        ],
        rows: vec![json!([
            it.specific_energy_j_kg,
            it.catastrophic_probability,
            it.mean_fragments
        ])],
    })
}
