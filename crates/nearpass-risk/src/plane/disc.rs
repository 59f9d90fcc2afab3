//! The mass of a Gaussian on a disc, with full relative accuracy far into the tail.

use super::Plane;
use crate::numeric::{UNDERFLOW_SIGMAS, integrate_periodic, normal_band, normal_density};

/// The series needs about R²/2σ² terms, so beyond this radius in minor sigmas quadrature is faster.
const SERIES_LIMIT: f64 = 60.0;

/// A narrower density than this share of the radius is lost in the rounding of the rim.
const NARROWEST: f64 = 1e-9;

pub(super) fn probability(plane: &Plane) -> f64 {
    if underflows(plane) {
        0.0
    } else if plane.hbr_m <= SERIES_LIMIT * plane.sigma_m[0] {
        series(plane).min(1.0)
    } else {
        quadrature(plane).min(1.0)
    }
}

/// Whether the disc lies so far out along an axis that its mass is below the least `f64`.
pub(super) fn underflows(plane: &Plane) -> bool {
    (0..2).any(|i| plane.miss_m[i].abs() - plane.hbr_m > UNDERFLOW_SIGMAS * plane.sigma_m[i])
}

/// The series of positive terms of Serra et al. (2016), with three running sums in place of its
/// convolution.
fn series(plane: &Plane) -> f64 {
    const RESCALE: f64 = 1e200;
    const MOST_TERMS: u32 = 20_000;
    let [x, y] = [0, 1].map(|i| (plane.miss_m[i] / plane.sigma_m[i]).powi(2));
    let [z, z_major] = plane.sigma_m.map(|sigma| 0.5 * (plane.hbr_m / sigma).powi(2));
    let (omega_x, omega_y, q) = (0.5 * x * z, 0.5 * y * z_major, z - z_major);

    let mut exponent = -z - 0.5 * (x + y);
    let (mut term, mut sum) = (1.0, 1.0);
    let (mut by_z, mut by_q, mut by_q_weighted) = (0.0, 0.0, 0.0);
    for k in (1..MOST_TERMS).map(f64::from) {
        let (shrink, next) = (1.0 / (k + 1.0), 1.0 / k);
        let previous = term * shrink;
        by_z = z * shrink * (term + by_z);
        by_q = previous + q * shrink * by_q;
        by_q_weighted = by_q + q * shrink * by_q_weighted;
        term = (by_z + omega_x * previous + 0.5 * q * by_q + omega_y * by_q_weighted) * next;
        sum += term;
        if term < 1e-16 * sum && k > z {
            break;
        }
        if sum > RESCALE {
            for value in [&mut term, &mut sum, &mut by_z, &mut by_q, &mut by_q_weighted] {
                *value /= RESCALE;
            }
            exponent += RESCALE.ln();
        }
    }
    let scaled = sum * (z * z_major).sqrt();
    if exponent > -700.0 { scaled * exponent.exp() } else { (scaled.ln() + exponent).exp() }
}

/// Chords along the major axis in closed form, summed at Chebyshev nodes of the minor axis
/// (Elrod 2019) where the density has not underflowed.
fn quadrature(plane: &Plane) -> f64 {
    let [x, y] = plane.miss_m.map(|miss| miss.abs() / plane.hbr_m);
    let [sigma_x, sigma_y] = plane.sigma_m.map(|sigma| (sigma / plane.hbr_m).max(NARROWEST));
    let reach = UNDERFLOW_SIGMAS * sigma_x;
    let range = [x + reach, x - reach].map(|end| end.clamp(-1.0, 1.0).acos());
    // The density changes with the cosine of the angle, a chord's mass with its sine.
    let pace = ((range[1] - range[0]) / sigma_y).max(2.0 * UNDERFLOW_SIGMAS);
    integrate_periodic(range, 2.0 * pace, |angle| {
        let (half_chord, abscissa) = angle.sin_cos();
        let density = normal_density((abscissa - x) / sigma_x) / sigma_x;
        half_chord * density * normal_band(y, half_chord, sigma_y)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_and_the_quadrature_agree() {
        for sigma_m in [[0.02, 0.02], [0.02, 0.5], [0.03, 4e4], [0.3, 2.0]] {
            for miss_m in [[0.0, 0.0], [0.7, 0.7], [1.0, 0.1], [1.3, 0.0], [0.1, -1.4]] {
                let plane = Plane::new(miss_m, sigma_m, 1.0).unwrap();
                let ratio = series(&plane) / quadrature(&plane);
                assert!((ratio - 1.0).abs() < 1e-10, "{plane:?}: {ratio}");
            }
        }
    }

    #[test]
    fn a_needle_takes_the_mass_of_its_chord() {
        for sigma in [1e-4, 1e-7, 1e-20] {
            let pc = Plane::new([3.0, 0.0], [sigma, 4.0], 5.0).unwrap().probability();
            assert!((pc - 0.682_689_492_137).abs() < 1e-7, "{sigma}: {pc}");
        }
    }
}
