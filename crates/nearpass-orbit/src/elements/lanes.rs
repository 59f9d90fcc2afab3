//! A sketch of a near-Earth orbit: SGP4's position at many times at once, in vector registers.
//!
//! The angles that grow with time are reduced in double precision and all else is done in single.
//! Every loop is free of branches and calls, so that the compiler turns it into vector code.

use std::f64::consts::TAU;

use multiversion::multiversion;
use sgp4::WGS72;

use super::EARTH_RADIUS_M;
use super::envelope::Envelope;
use super::sketch::Grid;
use super::theory::{ECCENTRICITY_FLOOR, Theory, polynomial};
use crate::Sketch;

const POINTS: usize = Sketch::POINTS + 1;
const TURNS_PER_RADIAN: f32 = (1.0 / TAU) as f32;
/// Up to each eccentricity, the steps of Newton's method that solve Kepler's equation to 1e-7.
const KEPLER_STEPS: [(f64, usize); 4] = [(0.003, 1), (0.08, 2), (0.3, 3), (0.55, 5)];
/// More than the odd zonal harmonic adds to the eccentricity.
const ZONAL_ECCENTRICITY: f64 = 0.0013;

type Row = [f32; POINTS];

/// The mean orbit at each time. Angles are in turns.
struct Orbits {
    axis: Row,
    node: Row,
    /// The mean argument of latitude.
    latitude: Row,
    /// The eccentricity vector, along the line of nodes and across it.
    eccentricity: [Row; 2],
}

/// Returns false for an orbit too far, too eccentric or too wild for these few steps.
pub(super) fn fill(theory: &Theory, envelope: &Envelope, grid: &Grid, sketch: &mut Sketch) -> bool {
    let eccentricity = envelope.greatest_eccentricity + ZONAL_ECCENTRICITY;
    let steps = KEPLER_STEPS.iter().find(|(limit, _)| eccentricity <= *limit);
    let steps = steps.filter(|_| envelope.sound && !theory.is_deep_space());
    steps.map(|&(_, steps)| propagate(theory, grid, steps, sketch)).is_some()
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2+fma"))]
fn propagate(theory: &Theory, grid: &Grid, kepler_steps: usize, sketch: &mut Sketch) {
    let orbits = mean_orbits(theory, grid);
    let [along, across] = &orbits.eccentricity;
    let mut anomaly = orbits.latitude;
    for _ in 0..kepler_steps {
        for k in 0..POINTS {
            let (sin, cos) = sin_cos(anomaly[k]);
            let excess = (along[k] * sin - across[k] * cos) * TURNS_PER_RADIAN;
            let slope = 1.0 - along[k] * cos - across[k] * sin;
            anomaly[k] += (orbits.latitude[k] - anomaly[k] + excess) / slope;
        }
    }
    let inclination = [theory.sin_cos_inclination.0 as f32, theory.sin_cos_inclination.1 as f32];
    let rotation: [[f32; 3]; 3] = (grid.rotation * EARTH_RADIUS_M).cast::<f32>().into();
    for k in 0..POINTS {
        let eccentricity = [along[k], across[k]];
        let [x, y, z] =
            position(orbits.axis[k], eccentricity, inclination, orbits.node[k], anomaly[k]);
        for (axis, row) in sketch.points_m.iter_mut().enumerate() {
            row[k] = rotation[0][axis] * x + rotation[1][axis] * y + rotation[2][axis] * z;
        }
    }
}

/// The secular, drag and long-period terms, but for drag's swing of the eccentricity vector, which
/// the bounds allow for.
#[inline(always)]
fn mean_orbits(theory: &Theory, grid: &Grid) -> Orbits {
    let (orbit, drag) = (&theory.orbit, &theory.drag);
    let [anomaly_rate, perigee_rate, node_rate] = theory.rates;
    let (sin_anomaly, cos_anomaly) = theory.sin_cos_anomaly;
    let first_latitude = orbit.mean_anomaly + orbit.argument_of_perigee;
    let first_shift = drag.perigee[1] * ((1.0 + drag.eta * cos_anomaly).powi(3) - 1.0);
    let first_e = orbit.eccentricity + drag.rounding[1] * sin_anomaly;
    let (first, spacing) = (grid.first_s / 60.0, grid.spacing_s / 60.0);
    let [mut axis, mut node, mut latitude, mut perigee, mut mean_e] = [[0.0_f32; POINTS]; 5];
    for k in 0..POINTS {
        let t = first + spacing * f64::from(k as i32);
        let rate = anomaly_rate + perigee_rate + t * polynomial(&drag.advance, t);
        axis[k] = (theory.semi_major_axis * drag.factor(t).powi(2)) as f32;
        node[k] = turns(orbit.right_ascension + (node_rate + drag.node * t) * t);
        latitude[k] = turns(first_latitude + rate * t);
        perigee[k] =
            turns(orbit.argument_of_perigee + first_shift + (perigee_rate - drag.perigee[0]) * t);
        mean_e[k] = (first_e - drag.rounding[0] * t) as f32;
    }

    let (sin_i, cos_i) = theory.sin_cos_inclination;
    let zonal = -0.5 * WGS72.j3 / WGS72.j2 * sin_i;
    let zonal_advance = 0.5 * zonal * (3.0 + 5.0 * cos_i) / (1.0 + cos_i).max(1.5e-12) / TAU;
    let mut eccentricity = [[0.0; POINTS]; 2];
    for k in 0..POINTS {
        let e = mean_e[k].max(ECCENTRICITY_FLOOR as f32);
        let (sin, cos) = sin_cos(perigee[k]);
        let per_p = 1.0 / (axis[k] * (1.0 - e * e));
        eccentricity[0][k] = e * cos;
        eccentricity[1][k] = e * sin + per_p * zonal as f32;
        latitude[k] += per_p * zonal_advance as f32 * e * cos;
    }
    Orbits { axis, node, latitude, eccentricity }
}

/// The position in TEME, in Earth radii, with the short-period terms as small rotations.
#[inline(always)]
fn position(
    a: f32,
    [ex, ey]: [f32; 2],
    [sin_i, cos_i]: [f32; 2],
    node: f32,
    anomaly: f32,
) -> [f32; 3] {
    let (sin, cos) = sin_cos(anomaly);
    let beta2 = 1.0 - ex * ex - ey * ey;
    let beta = beta2.sqrt();
    let r_per_a = 1.0 - ex * cos - ey * sin;
    let (lag, a_per_r) = ((ex * sin - ey * cos) / (1.0 + beta), 1.0 / r_per_a);
    let (sin_u, cos_u) = ((sin - ey - ex * lag) * a_per_r, (cos - ex + ey * lag) * a_per_r);
    let (sin_2u, cos_2u) = (2.0 * sin_u * cos_u, 1.0 - 2.0 * sin_u * sin_u);

    let (per_p, theta2) = (1.0 / (a * beta2), cos_i * cos_i);
    let k2_per_p = 0.5 * WGS72.j2 as f32 * per_p;
    let k2_per_p2 = k2_per_p * per_p;
    let radius = a * r_per_a * (1.0 - 1.5 * k2_per_p2 * beta * (3.0 * theta2 - 1.0))
        + 0.5 * k2_per_p * (1.0 - theta2) * cos_2u;
    let (sin_u, cos_u) = nudge(sin_u, cos_u, -0.25 * k2_per_p2 * (7.0 * theta2 - 1.0) * sin_2u);
    let tilt = 1.5 * k2_per_p2 * cos_i;
    let (sin_node, cos_node) = sin_cos(node + tilt * sin_2u * TURNS_PER_RADIAN);
    let (sin_i, cos_i) = nudge(sin_i, cos_i, tilt * sin_i * cos_2u);

    let (x, y) = (radius * cos_u, radius * sin_u);
    [x * cos_node - y * cos_i * sin_node, x * sin_node + y * cos_i * cos_node, y * sin_i]
}

/// The sine and cosine after a turn of under a milliradian.
#[inline(always)]
fn nudge(sin: f32, cos: f32, angle: f32) -> (f32, f32) {
    (sin + angle * cos, cos - angle * sin)
}

/// An angle as a part of a turn, from minus to plus a half.
#[inline(always)]
fn turns(radians: f64) -> f32 {
    // Adding this rounds to a whole number, on any processor and without a call.
    const ROUNDER: f64 = 1.5 * (1_u64 << 52) as f64;
    let turns = radians * (1.0 / TAU);
    (turns - (turns + ROUNDER - ROUNDER)) as f32
}

/// The sine and cosine of an angle in turns, to 4e-7, from Taylor's series of half the angle.
#[inline(always)]
fn sin_cos(turns: f32) -> (f32, f32) {
    const ROUNDER: f32 = 1.5 * (1 << 23) as f32;
    const SINE: [f32; 6] =
        [1.0, -1.0 / 6.0, 1.0 / 120.0, -1.0 / 5040.0, 1.0 / 362_880.0, -1.0 / 39_916_800.0];
    const COSINE: [f32; 7] = [
        1.0,
        -1.0 / 2.0,
        1.0 / 24.0,
        -1.0 / 720.0,
        1.0 / 40_320.0,
        -1.0 / 3_628_800.0,
        1.0 / 479_001_600.0,
    ];
    let half = (turns - (turns + ROUNDER - ROUNDER)) * std::f32::consts::PI;
    let (sin, cos) = (half * polynomial(&SINE, half * half), polynomial(&COSINE, half * half));
    (2.0 * sin * cos, (cos - sin) * (cos + sin))
}
