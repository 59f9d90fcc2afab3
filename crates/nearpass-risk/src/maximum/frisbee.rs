//! The bound on the probability when only one object has a covariance (Frisbee 2015).

use std::f64::consts::{E, FRAC_PI_2};

use nalgebra::{Matrix2, Vector2};

use crate::error::probability;
use crate::numeric::maximise;
use crate::{Method, Plane, RiskError, UnknownCovariance};

/// Frisbee's figure is kept while it exceeds the exact maximum by no more than this factor, so
/// that a recipient can reproduce it.
const PUBLISHED_MARGIN: f64 = 1.01;

/// An encounter plane that holds only one object's covariance; the other's may be anything.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OneCovariance(Plane);

impl OneCovariance {
    /// The case of a plane whose sigmas are those of the one known covariance.
    pub fn new(known: Plane) -> OneCovariance {
        OneCovariance(known)
    }

    /// The unknown object's variance along the miss that gives the maximum (equation 6). It is
    /// zero for a miss within one sigma, where more uncertainty only dilutes.
    pub fn critical_variance_m2(&self) -> f64 {
        self.0.miss_distance_m().powi(2) * (1.0 - self.0.mahalanobis().powi(-2)).max(0.0)
    }

    /// Frisbee's maximum for a constant density over the disc (equation 9b).
    ///
    /// It can fall below the true maximum when the radius is not small beside the sigmas and the
    /// miss.
    pub fn approximation(&self) -> f64 {
        let sigmas = self.0.mahalanobis();
        if sigmas <= 1.0 {
            return self.0.probability_by(Method::Alfriend).unwrap_or(1.0);
        }
        (self.peak_at_one_sigma() / sigmas).min(1.0)
    }

    /// A probability that no covariance of the other object can exceed.
    pub fn bound(&self) -> f64 {
        let exact = self.exact_maximum();
        let any = UnknownCovariance::new(self.0.hbr_m, f64::INFINITY)
            .and_then(|unknown| unknown.maximum(self.0.miss_distance_m()));
        let published = self.approximation().min(exact * PUBLISHED_MARGIN);
        published.max(exact).min(any.map_or(1.0, |worst| worst.pc))
    }

    /// The sigma level of the ellipse outside which [`approximation`](Self::approximation) stays
    /// below `threshold` (equation 17). It is zero where no miss reaches the threshold.
    pub fn screening_sigmas(&self, threshold: f64) -> Result<f64, RiskError> {
        let sigmas = self.peak_at_one_sigma() / probability("the threshold", threshold)?;
        // Within one sigma the known covariance alone is the worst case.
        Ok(if sigmas >= 1.0 { sigmas } else { (1.0 + 2.0 * sigmas.ln()).max(0.0).sqrt() })
    }

    fn peak_at_one_sigma(&self) -> f64 {
        let [minor, major] = self.0.sigma_m;
        self.0.hbr_m.powi(2) / (2.0 * minor * major * E.sqrt())
    }

    /// The maximum of the disc integral over every covariance of the other object.
    ///
    /// The integral is log-concave in the miss, so its Hessian, which is its gradient by the
    /// covariance, is negative in some direction: the worst covariance is a line. That line
    /// points at the disc, though not always at its centre.
    fn exact_maximum(&self) -> f64 {
        let (distance_m, hbr_m, [x, y]) = (self.0.miss_distance_m(), self.0.hbr_m, self.0.miss_m);
        let reach_m = distance_m + hbr_m;
        let along = |angle: f64| {
            maximise([0.0, reach_m], 1e-3 * reach_m, |sigma_m| self.with_line(angle, sigma_m)).1
        };
        let half_cone = if distance_m > hbr_m { (hbr_m / distance_m).asin() } else { FRAC_PI_2 };
        // A wide cone of directions may hold several peaks.
        let sectors = (half_cone / 0.1).ceil().max(1.0);
        let (first, width) = (y.atan2(x) - half_cone, 2.0 * half_cone / sectors);
        let sector = |i: u8| {
            let start = first + width * f64::from(i);
            maximise([start, start + width], 2e-3 * width, along).1
        };
        let most = (0..sectors as u8).map(sector).fold(0.0, f64::max);
        // The margin covers the searches' own tolerance.
        (most * (1.0 + 1e-4)).max(self.0.probability())
    }

    /// The probability when the other object's uncertainty is a line at `angle` to the minor axis.
    fn with_line(&self, angle: f64, sigma_m: f64) -> f64 {
        let line = Vector2::new(angle.cos(), angle.sin()) * sigma_m;
        let known = Matrix2::from_diagonal(&self.0.sigma_m.map(|sigma| sigma * sigma).into());
        Plane::from_covariance(
            self.0.miss_m.into(),
            &(known + line * line.transpose()),
            self.0.hbr_m,
        )
        .map_or(1.0, |plane| plane.probability())
    }
}
