//! The most that a probability can be when a covariance is doubtful or missing.

mod frisbee;
mod series;
mod unknown;

use std::f64::consts::FRAC_1_SQRT_2;

use serde::Serialize;

pub use frisbee::OneCovariance;
pub use series::{SeriesOrder, SigmaOrder};
pub use unknown::{Accuracy, DEFAULT_ASPECT_RATIO, UnknownCovariance, WorstCase};

use crate::Plane;
use crate::numeric::maximise;

/// The greatest probability over all sizes of a covariance of one shape and direction.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ScaledMaximum {
    /// The maximum probability.
    pub pc: f64,
    /// The factor on both sigmas that gives it: the dilution boundary. Zero for a direct hit.
    pub sigma_scale: f64,
}

impl ScaledMaximum {
    /// Whether the covariance is larger than the one that gives the maximum (Alfano 2005).
    pub fn is_diluted(&self) -> bool {
        self.sigma_scale < 1.0
    }
}

impl Plane {
    /// The greatest plain 2D probability over all sizes of the covariance.
    pub fn maximum(&self) -> ScaledMaximum {
        let gap_m = self.miss_distance_m() - self.hbr_m;
        if gap_m <= 0.0 {
            return ScaledMaximum { pc: if gap_m < 0.0 { 1.0 } else { 0.5 }, sigma_scale: 0.0 };
        }
        // The density at ρ sigmas peaks at the scale ρ/√2, so the nearest and the farthest corner
        // of the square around the disc bracket the peak; by Prékopa's theorem there is only one.
        let corner = |side: f64| {
            let [x, y] = [0, 1].map(|i| (self.miss_m[i].abs() + side).max(0.0) / self.sigma_m[i]);
            (x * x + y * y).sqrt()
        };
        let nearest = corner(-self.hbr_m).max(gap_m / self.sigma_m[1]);
        let range = [nearest, corner(self.hbr_m)].map(|rho| (rho * FRAC_1_SQRT_2).ln());
        let (log_scale, pc) = maximise(range, 1e-4, |log| self.scaled(log.exp()).probability());
        ScaledMaximum { pc, sigma_scale: log_scale.exp() }
    }
}
