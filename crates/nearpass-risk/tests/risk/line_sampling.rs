//! The probability of one crossing, however small, by line sampling of the tracking errors.
//!
//! It shares only two-body motion with the methods under test: the twelve errors are Cartesian and
//! are drawn at the time of tracking. Ten of them are drawn at random, and the other two are solved
//! for a pass through a random point of the hard-body disc.

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix2x3, SMatrix, SVector, Vector2, Vector3};

use crate::simulation::{Conjunction, Dice};

type Errors = SVector<f64, 12>;

/// The miss in the encounter plane, and its derivative by the errors.
fn pass(
    conjunction: &Conjunction,
    errors: &Errors,
    time_s: &mut f64,
) -> (Vector2<f64>, SMatrix<f64, 2, 12>) {
    let predict =
        |i: usize| conjunction.tracks[i].predict(&errors.fixed_rows::<6>(6 * i).into(), *time_s);
    let (first, second) = (predict(0), predict(1));
    let (miss, velocity) =
        (second.position_m - first.position_m, second.velocity_m_s - first.velocity_m_s);
    *time_s -= miss.dot(&velocity) / velocity.norm_squared();
    let across = velocity.cross(&Vector3::new(0.3, 0.5, 0.8)).normalize();
    let plane = Matrix2x3::from_rows(
        &[across, velocity.normalize().cross(&across)].map(|axis| axis.transpose()),
    );
    let by_errors = SMatrix::<f64, 3, 12>::from_fn(|row, column| {
        if column < 6 { -first.matrix[(row, column)] } else { second.matrix[(row, column - 6)] }
    });
    (plane * miss, plane * by_errors)
}

/// The probability and its standard error.
pub(crate) fn probability(conjunction: &Conjunction, draws: u32) -> (f64, f64) {
    let (mut likeliest, mut likeliest_s, mut basis) = (Errors::zeros(), 0.0, SMatrix::zeros());
    for _ in 0..30 {
        let (miss, slope) = pass(conjunction, &likeliest, &mut likeliest_s);
        basis = slope.transpose().qr().q();
        likeliest = basis * (slope * basis).try_inverse().unwrap() * (slope * likeliest - miss);
    }
    let mut dice = Dice::new(0);
    let weight = |_| {
        let (sin, cos) = (TAU * dice.uniform()).sin_cos();
        let target = Vector2::new(cos, sin) * conjunction.hbr_m * dice.uniform().sqrt();
        let free = Errors::from_fn(|_, _| dice.normal());
        let (mut errors, mut time_s) =
            (likeliest + free - basis * basis.tr_mul(&free), likeliest_s);
        let mut stretch = 0.0;
        for _ in 0..6 {
            let (miss, slope) = pass(conjunction, &errors, &mut time_s);
            errors += basis * (slope * basis).try_inverse().unwrap() * (target - miss);
            stretch = (slope * basis).determinant().abs();
        }
        let density = (-0.5 * basis.tr_mul(&errors).norm_squared()).exp() / TAU;
        PI * conjunction.hbr_m.powi(2) * density / stretch
    };
    let weights: Vec<f64> = (0..draws).map(weight).collect();
    let mean = weights.iter().sum::<f64>() / f64::from(draws);
    let scatter = weights.iter().map(|weight| (weight / mean - 1.0).powi(2)).sum::<f64>().sqrt();
    (mean, mean * scatter / f64::from(draws))
}
