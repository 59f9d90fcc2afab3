//! Whether the velocities and accelerations of an ephemeris are the rates of what they should be.

use std::ops::Range;

use nalgebra::Vector3;

use super::Fault;
use super::ephemeris::Table;
use crate::rows::Row;
use crate::validate::rules::{ACCELERATION_MISMATCH, VELOCITY_MISMATCH};
use crate::words::{length, short, speed};

/// The rows whose rates are integrated over one step.
const NODES: usize = 6;
/// Over a longer arc a polynomial says nothing, not even of its own error.
const LONGEST_STEP_RAD: f64 = 1.0;
/// The velocities of SGP4 are the rates of its positions to no better than this.
const VELOCITY_SHARE: f64 = 1e-4;
/// Some producers give the central attraction alone.
const ACCELERATION_SHARE: f64 = 1e-2;
const EARTH_RATE_RAD_S: f64 = 7.292_115e-5;

/// The integral of a rate over one step, and how far off it may be.
struct Integral {
    value: Vector3<f64>,
    error: f64,
}

/// The rows whose positions do not follow from the row before.
pub(super) fn of_velocities(table: &Table) -> impl Iterator<Item = (usize, Fault)> {
    (0..table.rows.len() - 1).filter_map(|row| {
        let integral = integral(table, row, |row| Some(row.state.velocity_m_s))?;
        let (from, to) = (&table.rows[row].state, &table.rows[row + 1].state);
        let miss_m = to.position_m - from.position_m - integral.value;
        let decimals = table.rows[row].epoch.decimals().max(3);
        let tolerance_m = integral.error
            + VELOCITY_SHARE * integral.value.norm()
            + 2.0 * (table.position_rounding_m + table.velocity_rounding_m_s * table.step_s(row))
            + from.velocity_m_s.norm() * 0.1_f64.powi(decimals.into());
        (miss_m.norm() > tolerance_m).then(|| {
            let message = format!(
                "the position is {} from where the velocities lead in the {} s since the row before{}",
                length(miss_m.norm()),
                short(table.step_s(row)),
                hint(table, row, &miss_m),
            );
            (row + 1, (&VELOCITY_MISMATCH, message))
        })
    })
}

/// The usual mistakes, by the miss that each would leave.
fn hint(table: &Table, row: usize, miss_m: &Vector3<f64>) -> &'static str {
    let (from, to) = (&table.rows[row].state, &table.rows[row + 1].state);
    let halfway_m = (from.position_m + to.position_m) / 2.0;
    let turned_m = Vector3::z().cross(&halfway_m) * EARTH_RATE_RAD_S * table.step_s(row);
    let second_m = (from.velocity_m_s + to.velocity_m_s) / 2.0;
    let leap_second = ": as if an epoch were off by a second, such as a leap second";
    let mistakes = [
        (-turned_m, ": the velocities seem inertial, and the positions Earth-fixed"),
        (turned_m, ": the velocities seem to lack the Earth's rotation"),
        (second_m, leap_second),
        (-second_m, leap_second),
    ];
    let fitting =
        mistakes.iter().find(|(left_m, _)| (miss_m - left_m).norm() < 0.05 * miss_m.norm());
    fitting.map_or("", |(_, hint)| hint)
}

/// The rows whose velocities do not follow from the row before.
pub(super) fn of_accelerations(table: &Table) -> impl Iterator<Item = (usize, Fault)> {
    (0..table.rows.len() - 1).filter_map(|row| {
        let integral = integral(table, row, |row| row.acceleration_m_s2)?;
        let change_m_s =
            table.rows[row + 1].state.velocity_m_s - table.rows[row].state.velocity_m_s;
        let miss_m_s = (change_m_s - integral.value).norm();
        let rounding_m_s2 =
            super::resolution(&table.segment.states[row].acceleration_km_s2?, 1e-5) * 1e3;
        let tolerance_m_s = integral.error
            + ACCELERATION_SHARE * change_m_s.norm()
            + 2.0 * (table.velocity_rounding_m_s + rounding_m_s2 * table.step_s(row));
        (miss_m_s > tolerance_m_s).then(|| {
            let miss = speed(miss_m_s);
            let message = format!("the velocity is {miss} from where the accelerations lead");
            (row + 1, (&ACCELERATION_MISMATCH, message))
        })
    })
}

/// From a row to the next. The error is judged by a polynomial through fewer rows.
fn integral(table: &Table, row: usize, rate: fn(&Row) -> Option<Vector3<f64>>) -> Option<Integral> {
    rate(&table.rows[row])?;
    let count = table.rows.len();
    let around = |nodes: usize| {
        let first = (row + 1).saturating_sub(nodes.div_ceil(2)).min(count - nodes);
        first..first + nodes
    };
    let nodes = NODES.min(count);
    let (wide, narrow) = (around(nodes), around(if nodes > 3 { nodes - 2 } else { nodes - 1 }));
    if (wide.start..wide.end - 1).any(|row| table.step_rad(row) > LONGEST_STEP_RAD) {
        return None;
    }
    let value = quadrature(table, row, wide, rate)?;
    Some(Integral { value, error: 3.0 * (value - quadrature(table, row, narrow, rate)?).norm() })
}

/// Integrates the polynomial through the rates of `nodes` by Gauss's rule of three points, which
/// is exact up to degree 5.
fn quadrature(
    table: &Table,
    row: usize,
    nodes: Range<usize>,
    rate: fn(&Row) -> Option<Vector3<f64>>,
) -> Option<Vector3<f64>> {
    const SIDE: f64 = 0.387_298_334_620_741_7;
    const GAUSS: [(f64, f64); 3] =
        [(0.5 - SIDE, 5.0 / 18.0), (0.5, 8.0 / 18.0), (0.5 + SIDE, 5.0 / 18.0)];
    let (rows, step_s) = (&table.rows[nodes], table.step_s(row));
    let mut offsets = [0.0; NODES];
    for (offset, node) in offsets.iter_mut().zip(rows) {
        *offset = node.at.seconds_since(table.rows[row].at) / step_s;
    }
    let offsets = &offsets[..rows.len()];
    let mut sum = Vector3::zeros();
    for (index, node) in rows.iter().enumerate() {
        let others = offsets[..index].iter().chain(&offsets[index + 1..]);
        let product = |at: f64| others.clone().map(|other| at - other).product::<f64>();
        let weight: f64 = GAUSS.iter().map(|&(at, weight)| weight * product(at)).sum();
        sum += rate(node)? * (step_s * weight / product(offsets[index]));
    }
    Some(sum)
}
