//! The normal distribution, searches and quadrature that the methods share.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};
use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;
use nalgebra::{SMatrix, SVector};

/// Beyond this many sigmas the normal density underflows.
pub(crate) const UNDERFLOW_SIGMAS: f64 = 39.0;

pub(crate) fn normal_density(z: f64) -> f64 {
    (-0.5 * z * z).exp() / TAU.sqrt()
}

/// The mass above `z`, with full relative accuracy in the tail.
pub(crate) fn normal_tail(z: f64) -> f64 {
    0.5 * libm::erfc(z * FRAC_1_SQRT_2)
}

/// The mass of a centred normal within `half_width` of `centre`.
pub(crate) fn normal_band(centre: f64, half_width: f64, sigma: f64) -> f64 {
    let (c, w) = (centre.abs() / sigma, half_width / sigma);
    if w * (1.0 + c) > 0.01 {
        return normal_tail(c - w) - normal_tail(c + w);
    }
    // The two tails would cancel, so expand the density about the centre.
    let (w2, cw2) = (w * w, (c * w).powi(2));
    let series = 1.0 + (cw2 - w2) / 6.0 + (cw2 * cw2 - 6.0 * cw2 * w2 + 3.0 * w2 * w2) / 120.0;
    2.0 * w * normal_density(c) * series
}

/// The place and value of the maximum of a function with one peak, by Brent's (1973) method.
///
/// A tie moves the search upward, away from where a narrow density underflows to zero.
pub(crate) fn maximise(
    [mut low, mut high]: [f64; 2],
    tolerance: f64,
    function: impl Fn(f64) -> f64,
) -> (f64, f64) {
    const GOLDEN: f64 = 0.381_966_011_250_105;
    let at = |x| (x, function(x));
    let mut best = [at(low.midpoint(high)); 3];
    let (mut step, mut earlier_step) = (0.0, 0.0_f64);
    for _ in 0..100 {
        let x = best[0].0;
        let room = if high - x > x - low { high - x } else { low - x };
        if room.abs() <= tolerance {
            break;
        }
        let leap = vertex(&best) - x;
        let is_safe = leap.abs() < 0.5 * earlier_step.abs() && low < x + leap && x + leap < high;
        (earlier_step, step) = if is_safe { (step, leap) } else { (room, GOLDEN * room) };
        let next = at(x + if step.abs() < 0.9 * tolerance {
            0.9 * tolerance.copysign(room)
        } else {
            step
        });
        if (next.1, next.0) > (best[0].1, x) {
            *(if next.0 > x { &mut low } else { &mut high }) = x;
            best = [next, best[0], best[1]];
            continue;
        }
        *(if next.0 > x { &mut high } else { &mut low }) = next.0;
        if next.1 >= best[1].1 || best[1] == best[0] {
            best = [best[0], next, best[1]];
        } else if next.1 >= best[2].1 || best[2] == best[0] || best[2] == best[1] {
            best[2] = next;
        }
    }
    best[0]
}

/// Where the parabola through three points turns; not a number if they make none.
fn vertex(&[(x, y), (x1, y1), (x2, y2)]: &[(f64, f64); 3]) -> f64 {
    let (a, b) = ((x - x1) * (y - y2), (x - x2) * (y - y1));
    x - 0.5 * ((x - x1) * a - (x - x2) * b) / (a - b)
}

/// Where `is_below` turns false in the interval, to 2⁻⁵⁰ of its length.
pub(crate) fn bisect([mut low, mut high]: [f64; 2], is_below: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..50 {
        let middle = low.midpoint(high);
        *(if is_below(middle) { &mut low } else { &mut high }) = middle;
    }
    low.midpoint(high)
}

/// Nodes and weights of eight-point Gauss–Legendre rules on equal panels of an interval.
pub(crate) fn gauss_nodes(
    [low, high]: [f64; 2],
    panels: usize,
) -> impl Iterator<Item = (f64, f64)> + Clone {
    static RULE: LazyLock<GaussLegendre> =
        LazyLock::new(|| GaussLegendre::new(NonZeroUsize::MIN.saturating_add(7)));
    let rule = RULE.as_node_weight_pairs();
    let half = 0.5 * (high - low) / panels as f64;
    (0..panels).flat_map(move |panel| {
        let middle = low + half * (2 * panel + 1) as f64;
        rule.iter().map(move |(node, weight)| (middle + half * node, half * weight))
    })
}

pub(crate) fn integrate(range: [f64; 2], panels: usize, function: impl Fn(f64) -> f64) -> f64 {
    gauss_nodes(range, panels).map(|(x, weight)| weight * function(x)).sum()
}

/// The trapezoid rule, halving its step until it settles.
///
/// It converges geometrically for an integrand that is periodic or fades at both ends.
pub(crate) fn integrate_periodic(
    [low, high]: [f64; 2],
    least_steps: f64,
    function: impl Fn(f64) -> f64,
) -> f64 {
    const MOST_STEPS: usize = 1 << 20;
    let mut steps = (least_steps as usize).clamp(16, MOST_STEPS / 2);
    let mut step = (high - low) / steps as f64;
    let row = |first: f64, step: f64, steps: usize| -> f64 {
        (0..steps).map(|i| function(first + step * i as f64)).sum::<f64>() * step
    };
    let mut total = row(low, step, steps);
    while steps < MOST_STEPS {
        let between = row(low + 0.5 * step, step, steps);
        let settled = (between - total).abs() <= 1e-7 * total.abs();
        total = total.midpoint(between);
        if settled {
            break;
        }
        steps *= 2;
        step *= 0.5;
    }
    total
}

/// The least Mahalanobis distance from a mean to a ball about the origin, on principal axes.
///
/// The nearest point is mᵢ/(1 + λσᵢ²). Newton's steps on the inverse of its length raise λ until
/// it lies on the surface, and never overshoot (Moré and Sorensen 1983).
pub(crate) fn sigmas_to_ball<const N: usize>(mean: [f64; N], sigma: [f64; N], radius: f64) -> f64 {
    let mut lambda = 0.0;
    let mut sigmas_squared = 0.0;
    for _ in 0..100 {
        let (mut length_squared, mut slope) = (0.0, 0.0);
        sigmas_squared = 0.0;
        for (mean, sigma) in mean.into_iter().zip(sigma) {
            let shrink = 1.0 / (1.0 + lambda * sigma * sigma);
            let point = mean * shrink;
            length_squared += point * point;
            slope += (point * sigma).powi(2) * shrink;
            sigmas_squared += (point * lambda * sigma).powi(2);
        }
        let excess = length_squared.sqrt() / radius - 1.0;
        if excess <= 1e-13 {
            break;
        }
        lambda += excess * length_squared / slope;
    }
    sigmas_squared.sqrt()
}

/// Ascending eigenvalues of a symmetric matrix, and its eigenvectors as columns.
///
/// Jacobi's rotations keep the small eigenvalues of a covariance whose variances span twelve
/// orders of magnitude, which the QR algorithm rounds away.
pub(crate) fn eigen<const N: usize>(
    symmetric: &SMatrix<f64, N, N>,
) -> (SVector<f64, N>, SMatrix<f64, N, N>) {
    let (mut matrix, mut vectors) = (*symmetric, SMatrix::<f64, N, N>::identity());
    for _ in 0..30 {
        let mut is_diagonal = true;
        for (p, q) in (0..N).flat_map(|p| (p + 1..N).map(move |q| (p, q))) {
            let (pp, pq, qq) = (matrix[(p, p)], matrix[(p, q)], matrix[(q, q)]);
            if pq * pq > 1e-30 * (pp * qq).abs() {
                is_diagonal = false;
                let cotangent = 0.5 * (qq - pp) / pq;
                let tangent =
                    cotangent.signum() / (cotangent.abs() + (1.0 + cotangent * cotangent).sqrt());
                rotate_columns(&mut vectors, [p, q], tangent);
                rotate_columns(&mut matrix, [p, q], tangent);
                matrix.transpose_mut();
                rotate_columns(&mut matrix, [p, q], tangent);
                (matrix[(p, q)], matrix[(q, p)]) = (0.0, 0.0);
            }
        }
        if is_diagonal {
            break;
        }
    }
    let mut order: [usize; N] = std::array::from_fn(|i| i);
    order.sort_by(|&i, &j| matrix[(i, i)].total_cmp(&matrix[(j, j)]));
    (
        order.map(|i| matrix[(i, i)]).into(),
        SMatrix::from_fn(|row, column| vectors[(row, order[column])]),
    )
}

fn rotate_columns<const N: usize>(
    matrix: &mut SMatrix<f64, N, N>,
    [p, q]: [usize; 2],
    tangent: f64,
) {
    let cos = 1.0 / (1.0 + tangent * tangent).sqrt();
    for row in 0..N {
        let (left, right) = (matrix[(row, p)], matrix[(row, q)]);
        matrix[(row, p)] = cos * (left - tangent * right);
        matrix[(row, q)] = cos * (right + tangent * left);
    }
}

/// The symmetric matrix with these eigenvalues and eigenvectors.
pub(crate) fn recompose<const N: usize>(
    values: &SVector<f64, N>,
    vectors: &SMatrix<f64, N, N>,
) -> SMatrix<f64, N, N> {
    vectors * SMatrix::from_diagonal(values) * vectors.transpose()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_band_joins_a_wide_one() {
        let [narrow, wide] =
            [0.999_999_999, 1.000_000_001].map(|k| normal_band(4.0, 0.002 * k, 1.0) / k);
        assert!((narrow / wide - 1.0).abs() < 1e-11);
    }

    #[test]
    fn a_peak_is_found_beside_a_plateau_and_at_an_end() {
        let (place, _) = maximise([0.0, 100.0], 1e-6, |x| (1.0 - (x - 99.0).powi(2)).max(0.0));
        assert!((place - 99.0).abs() < 1e-6, "{place}");
        assert!(maximise([0.0, 1.0], 1e-6, |x| -x).0 < 1e-6);
    }

    #[test]
    fn the_nearest_point_of_a_ball_lies_along_the_wide_axis() {
        // Within a needle's reach the ball of radius 5 is met at x = 3, y = 4.
        let sigmas = sigmas_to_ball([3.0, 24.0], [1e-6, 10.0], 5.0);
        assert!((sigmas - 2.0).abs() < 1e-9, "{sigmas}");
    }
}
