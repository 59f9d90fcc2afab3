//! The power series of Alfano (2005) for the maximum probability. Lengths are in miss distances.

use nalgebra::Matrix3;

/// The order of the series for the probability: equations 13 to 28 of Alfano (2005).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SeriesOrder {
    /// Constant density.
    Zero,
    /// Within 1 % for probabilities below 0.001.
    First,
    /// With the first-order sigma, within 1 % for probabilities below 0.01.
    Second,
    /// With the sign of equation 23 corrected.
    Third,
    /// The highest that is published.
    Fourth,
}

impl SeriesOrder {
    /// Every order, from the lowest.
    pub const ALL: &[SeriesOrder] =
        &[Self::Zero, Self::First, Self::Second, Self::Third, Self::Fourth];
}

/// The order of the series for the sigma of the maximum: equations 6 to 12 of Alfano (2005).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SigmaOrder {
    /// The miss distance over √2.
    Zero,
    /// The root of a quadratic.
    First,
    /// The best root of a cubic.
    Second,
}

impl SigmaOrder {
    /// Every order, from the lowest.
    pub const ALL: &[SigmaOrder] = &[Self::Zero, Self::First, Self::Second];
}

/// The maximum and its major sigma.
pub(super) fn maximum(
    radius: f64,
    ratio: f64,
    order: SeriesOrder,
    sigma_order: SigmaOrder,
) -> (f64, f64) {
    let series = Series { r2: radius * radius, a2: ratio * ratio };
    let variance = series.major_variance(sigma_order);
    (series.probability(order, variance), variance.sqrt())
}

/// The squares of the radius and of the aspect ratio.
struct Series {
    r2: f64,
    a2: f64,
}

impl Series {
    /// Alfano's polynomials, each divided through by its leading term.
    fn probability(&self, order: SeriesOrder, major_variance: f64) -> f64 {
        let (a2, u, d) = (self.a2, self.r2 / major_variance, 1.0 / major_variance);
        let (a4, a6, a8) = (a2.powi(2), a2.powi(3), a2.powi(4));
        let terms = [
            1.0,
            -u * (1.0 + a2) / 8.0,
            u * (u * (3.0 + 2.0 * a2 + 3.0 * a4) + 24.0 * d) / 192.0,
            -u * u * (u * (5.0 + 3.0 * a2 + 3.0 * a4 + 5.0 * a6) + d * (96.0 + 32.0 * a2)) / 3072.0,
            u * u
                * (u * u * (35.0 + 20.0 * a2 + 18.0 * a4 + 20.0 * a6 + 35.0 * a8)
                    + u * d * (1200.0 + 480.0 * a2 + 240.0 * a4)
                    + 1280.0 * d * d)
                / 245_760.0,
        ];
        0.5 * u * a2.sqrt() * (-0.5 * d).exp() * terms[..=order as usize].iter().sum::<f64>()
    }

    fn major_variance(&self, order: SigmaOrder) -> f64 {
        let spread = (1.0 + self.a2) * self.r2;
        match order {
            SigmaOrder::Zero => 0.5,
            SigmaOrder::First => (spread + 2.0 + spread.hypot(2.0)) / 8.0,
            SigmaOrder::Second => {
                let quartic = (3.0 + 2.0 * self.a2 + 3.0 * self.a2 * self.a2) * self.r2;
                let b = -(spread + 2.0) / 4.0;
                let c = self.r2 * (28.0 + 4.0 * self.a2 + quartic) / 64.0;
                let d = -self.r2 * (quartic + 24.0) / 384.0;
                let pc = |variance: &f64| self.probability(SeriesOrder::Second, *variance);
                let best =
                    positive_roots(b, c, d).into_iter().max_by(|x, y| pc(x).total_cmp(&pc(y)));
                best.unwrap_or(f64::NAN)
            }
        }
    }
}

/// The positive real roots of x³ + bx² + cx + d: eigenvalues of its companion matrix.
fn positive_roots(b: f64, c: f64, d: f64) -> Vec<f64> {
    let companion = Matrix3::new(-b, -c, -d, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0);
    let roots = companion.try_schur(f64::EPSILON, 200).map(|schur| schur.complex_eigenvalues());
    roots
        .iter()
        .flatten()
        .filter(|root| root.im == 0.0 && root.re > 0.0)
        .map(|root| root.re)
        .collect()
}
