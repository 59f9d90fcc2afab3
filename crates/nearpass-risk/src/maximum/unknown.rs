//! The worst case when only the miss distance and the radius are known (Alfano 2005).

use std::f64::consts::{E, FRAC_1_SQRT_2, TAU};

use serde::Serialize;

use super::series::{self, SeriesOrder, SigmaOrder};
use crate::error::{not_negative, positive, probability, require};
use crate::numeric::{bisect, normal_band};
use crate::{Plane, RiskError};

/// The aspect ratio that 99 % of catalogue conjunctions stay below (Alfano 2005).
pub const DEFAULT_ASPECT_RATIO: f64 = 40.0;

/// A covariance of unknown size and direction, with an assumed ratio of major to minor sigma.
///
/// Only the infinite aspect ratio gives a bound; any other is an assumption.
///
/// ```
/// use nearpass_risk::UnknownCovariance;
///
/// // ISO/TR 16158, annex 1.
/// let worst = UnknownCovariance::new(5.0, 5.0)?.maximum(5_000.0)?;
/// assert!((worst.pc - 1.84e-6).abs() < 0.005e-6);
/// # Ok::<(), nearpass_risk::RiskError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnknownCovariance {
    hbr_m: f64,
    aspect_ratio: f64,
}

/// A maximum probability and the covariance that gives it, whose major axis lies along the miss.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct WorstCase {
    /// The maximum probability.
    pub pc: f64,
    /// The combined minor sigma. A larger one is diluted.
    pub sigma_minor_m: f64,
    /// The combined major sigma.
    pub sigma_major_m: f64,
}

/// How well orbits must be known for a threshold to be reachable (Alfano, Oltrogge and Arona 2021).
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Accuracy {
    /// The miss distance at which the maximum probability equals the threshold.
    pub miss_distance_m: f64,
    /// The largest combined major sigma that is not diluted there.
    pub combined_sigma_m: f64,
    /// Each object's equal share of it.
    pub individual_sigma_m: f64,
}

impl UnknownCovariance {
    /// The case of a combined hard-body radius and an aspect ratio from 1 to infinity.
    pub fn new(hbr_m: f64, aspect_ratio: f64) -> Result<UnknownCovariance, RiskError> {
        positive("the hard-body radius", hbr_m)?;
        require(aspect_ratio >= 1.0, "the aspect ratio", "1 or more", aspect_ratio)?;
        if aspect_ratio.is_finite() {
            positive("the aspect ratio", aspect_ratio)?;
        }
        Ok(UnknownCovariance { hbr_m, aspect_ratio })
    }

    /// The exact maximum at a miss distance.
    pub fn maximum(&self, miss_distance_m: f64) -> Result<WorstCase, RiskError> {
        Ok(self.exact(not_negative("the miss distance", miss_distance_m)?))
    }

    /// The maximum by one of Alfano's power series, which suit aspect ratios up to 50 and
    /// probabilities below 0.01.
    pub fn series(
        &self,
        miss_distance_m: f64,
        order: SeriesOrder,
        sigma_order: SigmaOrder,
    ) -> Result<WorstCase, RiskError> {
        let ratio = positive("the aspect ratio of a series", self.aspect_ratio)?;
        let radius = self.hbr_m / self.outside(miss_distance_m)?;
        let (pc, sigma) = series::maximum(radius, ratio, order, sigma_order);
        require((0.0..=1.0).contains(&pc), "a series that converges", "between 0 and 1", pc)?;
        Ok(self.worst_case(pc, sigma * miss_distance_m))
    }

    /// The maximum in closed form: equations 1 and 3 of Alfano, Oltrogge and Arona (2021), or for
    /// the infinite aspect ratio equations 35 and 36 of Alfano (2005).
    pub fn approximation(&self, miss_distance_m: f64) -> Result<WorstCase, RiskError> {
        let radius = self.hbr_m / self.outside(miss_distance_m)?;
        if self.aspect_ratio.is_infinite() {
            let pc = if radius < 0.8 {
                0.48394 * radius
            } else {
                0.21329 * (1.01511 * radius).exp() - 0.09025
            };
            return Ok(WorstCase { pc, ..self.exact(miss_distance_m) });
        }
        let alpha = radius * radius * self.aspect_ratio;
        let decay = alpha.ln_1p() / alpha;
        Ok(self.worst_case(
            alpha / (1.0 + alpha) * (-decay).exp(),
            miss_distance_m / (2.0 * decay).sqrt(),
        ))
    }

    /// The miss distance beyond which the maximum stays below `threshold`.
    pub fn safe_distance_m(&self, threshold: f64) -> Result<f64, RiskError> {
        probability("the threshold", threshold)?;
        // No aspect ratio exceeds the infinite one, whose maximum tends to 2R/(d√(2πe)).
        let farthest = 2.0 + 2.0 / (threshold * (TAU * E).sqrt());
        let is_above = |log: f64| self.exact(self.hbr_m * log.exp()).pc > threshold;
        Ok(self.hbr_m * bisect([0.0, farthest.ln()], is_above).exp())
    }

    /// The position accuracy without which `threshold` is never reached, whatever the miss.
    pub fn required_accuracy(&self, threshold: f64) -> Result<Accuracy, RiskError> {
        let miss_distance_m = self.safe_distance_m(threshold)?;
        let combined_sigma_m = self.exact(miss_distance_m).sigma_major_m;
        Ok(Accuracy {
            miss_distance_m,
            combined_sigma_m,
            individual_sigma_m: combined_sigma_m * FRAC_1_SQRT_2,
        })
    }

    fn outside(&self, miss_distance_m: f64) -> Result<f64, RiskError> {
        let distance = positive("the miss distance", miss_distance_m)?;
        require(distance > self.hbr_m, "the miss distance", "above the radius", distance)
    }

    fn worst_case(&self, pc: f64, sigma_major_m: f64) -> WorstCase {
        WorstCase { pc, sigma_minor_m: sigma_major_m / self.aspect_ratio, sigma_major_m }
    }

    fn exact(&self, distance_m: f64) -> WorstCase {
        let hbr_m = self.hbr_m;
        if distance_m <= hbr_m {
            return self.worst_case(if distance_m < hbr_m { 1.0 } else { 0.5 }, 0.0);
        }
        if self.aspect_ratio.is_infinite() {
            // Equations 33 and 34: all of the mass lies on the line through the disc's centre.
            let radius = hbr_m / distance_m;
            let sigma_m = distance_m * (radius / radius.atanh()).sqrt();
            return self.worst_case(normal_band(distance_m, hbr_m, sigma_m), sigma_m);
        }
        let plane =
            Plane { miss_m: [0.0, distance_m], sigma_m: [1.0 / self.aspect_ratio, 1.0], hbr_m };
        let peak = plane.maximum();
        self.worst_case(peak.pc, peak.sigma_scale)
    }
}
