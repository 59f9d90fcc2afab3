//! Microseconds a case on the reference data, as JSON. `tests/bench/risk.py` adds the peer.

#![expect(clippy::unwrap_used, reason = "a benchmark fails as a test does")]

#[path = "../tests/risk/cdm.rs"]
mod cdm;

use std::hint::black_box;
use std::time::Instant;

use ccsds_cdm::Cdm;
use nalgebra::{Matrix6, Vector3};
use nearpass_risk::{Body, Encounter, Options, Plane, Policy};
use nearpass_tests::{Row, csv_rows, reference};

/// The mean over the cases, in the quickest of several rounds.
fn microseconds<T, R>(cases: &[T], work: impl Fn(&T) -> R) -> f64 {
    let round = |_| {
        let start = Instant::now();
        cases.iter().for_each(|case| drop(black_box(work(black_box(case)))));
        start.elapsed().as_secs_f64() * 1e6 / cases.len() as f64
    };
    (0..30).map(round).fold(f64::INFINITY, f64::min)
}

/// Fast approaches out to 5 km, as a screening of element sets finds them.
fn approaches(covariance: Option<Matrix6<f64>>) -> Vec<Encounter> {
    let approach = |i: f64| {
        let first = Body::new(Vector3::x() * 7e6, Vector3::y() * 7546.0).covariance(covariance);
        let miss_m =
            Vector3::new(i.cos(), i.sin() * 0.5f64.sqrt(), i.sin() * 0.5f64.sqrt()) * 5.0 * i;
        Encounter::new(first, Body::new(Vector3::x() * 7e6 + miss_m, Vector3::z() * 7546.0), 10.0)
    };
    (1..=1000).map(f64::from).map(approach).collect()
}

fn main() {
    let Some(root) = reference("") else { return };
    let names = ["miss_x_m", "miss_y_m", "sigma_x_m", "sigma_y_m", "hbr_m"];
    let planes = csv_rows(root.join("probability/pc2d.csv"));
    let planes: Vec<_> = planes.iter().map(|row| names.map(|name| row.number(name))).collect();
    let disc = |&[x, y, sigma_x, sigma_y, hbr_m]: &[f64; 5]| {
        Plane::new([x, y], [sigma_x, sigma_y], hbr_m).unwrap().probability()
    };

    let path = |row: &Row| root.join("cara/operational").join(row.text("file"));
    let rows = csv_rows(root.join("cara/operational.csv")).into_iter();
    let (fast, slow): (Vec<Row>, Vec<Row>) =
        rows.partition(|row| row.number("relative_speed_m_s") > 10.0);
    let texts: Vec<_> = fast.iter().map(|row| std::fs::read(path(row)).unwrap()).collect();
    let read = |rows: &[Row]| {
        rows.iter().map(|row| cdm::read(&path(row), Some(row.number("hbr_m")))).collect::<Vec<_>>()
    };

    let policy = Policy::default();
    let judge =
        |encounter: &Encounter| policy.decide(&encounter.assess(&Options::new()), [None; 2]);
    let known = Matrix6::from_diagonal(&[1e2, 1e5, 1e2, 1e-1, 1e-4, 1e-4].into());
    let times = serde_json::json!({
        "disc": microseconds(&planes, disc),
        "parse": microseconds(&texts, |text| Cdm::read(text)),
        "auto_fast": microseconds(&read(&fast), judge),
        "auto_slow": microseconds(&read(&slow), judge),
        "one_covariance": microseconds(&approaches(Some(known)), judge),
        "no_covariance": microseconds(&approaches(None), judge),
    });
    println!("{times}");
}
