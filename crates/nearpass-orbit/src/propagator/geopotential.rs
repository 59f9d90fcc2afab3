//! EGM2008 as sums of solid harmonics (Cunningham 1970; Montenbruck and Gill 2000, section 3.2).
//!
//! The derivative of such a sum is another, one degree higher. So the coefficients of the
//! acceleration and of its gradient are worked out once, and each component is one dot product.

use std::sync::OnceLock;

use nalgebra::{DVector, Matrix3, Vector3};

use super::table;
use crate::{EARTH_GM_M3_S2, EARTH_RADIUS_M};

/// The highest degree and order of the gravity field.
pub const MAX_GRAVITY_DEGREE: u32 = 70;

/// Where degree `n` begins in a series. Each degree holds its cosine terms, then its sine terms.
const fn start(n: usize) -> usize {
    n * (n + 1)
}

/// The unnormalised coefficients of the harmonics up to some degree.
struct Series {
    degree: usize,
    terms: DVector<f64>,
}

impl Series {
    fn zero(degree: usize) -> Series {
        let terms = DVector::zeros(start(degree + 1));
        Series { degree, terms }
    }

    fn add(&mut self, n: usize, m: usize, [cos, sin]: [f64; 2]) {
        self.terms[start(n) + m] += cos;
        // At order zero the sine harmonic is zero, and its coefficient must not reach a derivative.
        self.terms[start(n) + n + 1 + m] += if m > 0 { sin } else { 0.0 };
    }

    fn potential(degree: usize) -> Series {
        let mut series = Series::zero(degree);
        series.add(0, 0, [1.0, 0.0]);
        for [n, m, cos, sin] in table::rows(include_str!("../../data/egm2008.csv")) {
            let (n, m) = (n as usize, m as usize);
            if n > degree {
                break;
            }
            let factorials: f64 = (n - m + 1..=n + m).map(|k| k as f64).product();
            let norm = ((2 * n + 1) as f64 * if m > 0 { 2.0 } else { 1.0 } / factorials).sqrt();
            series.add(n, m, [cos * norm, sin * norm]);
        }
        series.terms *= EARTH_GM_M3_S2 / EARTH_RADIUS_M;
        series
    }

    /// The derivatives by x, y and z (Montenbruck and Gill 2000, equation 3.33).
    fn derivatives(&self) -> [Series; 3] {
        let [mut x, mut y, mut z] = [(); 3].map(|()| Series::zero(self.degree + 1));
        for (n, m) in (0..=self.degree).flat_map(|n| (0..=n).map(move |m| (n, m))) {
            let [cos, sin] = [m, n + 1 + m].map(|i| self.terms[start(n) + i] / EARTH_RADIUS_M);
            let up = if m > 0 { 0.5 } else { 1.0 };
            let level = (n - m + 1) as f64;
            x.add(n + 1, m + 1, [-cos * up, -sin * up]);
            y.add(n + 1, m + 1, [sin * up, -cos * up]);
            z.add(n + 1, m, [-cos * level, -sin * level]);
            if m > 0 {
                let down = level * (level + 1.0) / 2.0;
                x.add(n + 1, m - 1, [cos * down, sin * down]);
                y.add(n + 1, m - 1, [sin * down, -cos * down]);
            }
        }
        [x, y, z]
    }

    fn sum(&self, harmonics: &DVector<f64>) -> f64 {
        self.terms.dot(&harmonics.rows(0, self.terms.len()))
    }
}

/// The gravity field to some degree and order, on Earth-fixed axes.
pub(super) struct Geopotential {
    acceleration: [Series; 3],
    /// The second derivatives xx, xy, xz, yy and yz; Laplace's equation gives the last.
    gradient: [Series; 5],
    /// For each harmonic, the weights of those one and two degrees lower.
    recursion: [Vec<f64>; 2],
}

impl Geopotential {
    pub(super) fn of_degree(degree: u32) -> Option<&'static Geopotential> {
        const DEGREES: usize = MAX_GRAVITY_DEGREE as usize + 1;
        static FIELDS: [OnceLock<Geopotential>; DEGREES] = [const { OnceLock::new() }; DEGREES];
        let degree = degree as usize;
        Some(FIELDS.get(degree)?.get_or_init(|| Geopotential::new(degree)))
    }

    fn new(degree: usize) -> Geopotential {
        let acceleration = Series::potential(degree).derivatives();
        let ([xx, xy, xz], [_, yy, yz]) =
            (acceleration[0].derivatives(), acceleration[1].derivatives());
        let weights = |weight: fn(f64, f64) -> f64| {
            let row = |n: usize| (0..=n).map(move |m| weight(n as f64, m as f64));
            (0..=degree + 2).flat_map(row).collect()
        };
        Geopotential {
            acceleration,
            gradient: [xx, xy, xz, yy, yz],
            recursion: [
                weights(|n, m| (2.0 * n - 1.0) / (n - m)),
                weights(|n, m| (n + m - 1.0) / (n - m)),
            ],
        }
    }

    /// Room for the harmonics at one position.
    pub(super) fn workspace(&self) -> DVector<f64> {
        DVector::zeros(self.gradient[0].terms.len())
    }

    /// Fills in the harmonics at a position (Montenbruck and Gill 2000, equations 3.29 and 3.30).
    pub(super) fn evaluate(&self, position_m: &Vector3<f64>, harmonics: &mut DVector<f64>) {
        let scaled = position_m * (EARTH_RADIUS_M / position_m.norm_squared());
        let (z, square) = (scaled.z, scaled.norm_squared());
        let (mut cos, mut sin) = (square.sqrt(), 0.0);
        harmonics[0] = cos;
        for n in 1..=self.gradient[0].degree {
            let (lower, row) = harmonics.as_mut_slice().split_at_mut(start(n));
            let [first, second] =
                self.recursion.each_ref().map(|weights| &weights[start(n) / 2..][..n]);
            let odd = (2 * n - 1) as f64;
            (cos, sin) =
                (odd * (scaled.x * cos - scaled.y * sin), odd * (scaled.x * sin + scaled.y * cos));
            for (half, sectorial) in [cos, sin].into_iter().enumerate() {
                let row = &mut row[half * (n + 1)..][..=n];
                let one_lower = &lower[start(n - 1) + half * n..][..n];
                let two_lower = &lower[start(n.saturating_sub(2)) + half * (n - 1)..][..n - 1];
                let below = (first.iter().zip(one_lower)).zip(second.iter().zip(two_lower));
                for (harmonic, ((first, one), (second, two))) in row.iter_mut().zip(below) {
                    *harmonic = first * z * one - second * square * two;
                }
                row[n - 1] = odd * z * one_lower[n - 1];
                row[n] = sectorial;
            }
        }
    }

    pub(super) fn acceleration(&self, harmonics: &DVector<f64>) -> Vector3<f64> {
        self.acceleration.each_ref().map(|series| series.sum(harmonics)).into()
    }

    pub(super) fn gradient(&self, harmonics: &DVector<f64>) -> Matrix3<f64> {
        let [xx, xy, xz, yy, yz] = self.gradient.each_ref().map(|series| series.sum(harmonics));
        Matrix3::new(xx, xy, xz, xy, yy, yz, xz, yz, -xx - yy)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn field_at(degree: u32, position_m: Vector3<f64>) -> (Vector3<f64>, Matrix3<f64>) {
        let field = Geopotential::of_degree(degree).unwrap();
        let mut harmonics = field.workspace();
        field.evaluate(&position_m, &mut harmonics);
        (field.acceleration(&harmonics), field.gradient(&harmonics))
    }

    #[test]
    fn the_gradient_is_that_of_the_acceleration_even_over_the_pole() {
        for at in [Vector3::new(4.1e6, -3.3e6, 4.2e6), Vector3::new(0.0, 0.0, 6.6e6)] {
            let gradient = field_at(70, at).1;
            for axis in 0..3 {
                let step = Vector3::ith(axis, 50.0);
                let difference = (field_at(70, at + step).0 - field_at(70, at - step).0) / 100.0;
                assert!((gradient.column(axis) - difference).norm() < 1e-14);
            }
        }
    }

    #[test]
    fn degree_two_is_close_to_oblateness_alone() {
        let at = Vector3::new(4.1e6, -3.3e6, 4.2e6);
        let [point, oblate] = [0, 2].map(|degree| field_at(degree, at).1);
        let left = (oblate - crate::gravity::gradient(&at)).norm();
        assert!(left < 0.01 * (oblate - point).norm());
    }
}
