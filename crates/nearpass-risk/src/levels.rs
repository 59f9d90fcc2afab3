//! What a sigma level holds, and what a wider threshold costs (Alfano, Oltrogge and Arona 2021).

use crate::RiskError;
use crate::error::{not_negative, positive, probability};
use crate::numeric::{UNDERFLOW_SIGMAS, bisect, normal_density, normal_tail};

/// How many components of the miss a criterion looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dimensions {
    /// One component, such as the radial.
    One = 1,
    /// A plane.
    Two = 2,
    /// The whole miss.
    Three = 3,
}

impl Dimensions {
    /// One, two and three.
    pub const ALL: [Dimensions; 3] = [Dimensions::One, Dimensions::Two, Dimensions::Three];

    /// The share of a Gaussian that lies within a Mahalanobis distance.
    pub fn probability_within(self, sigmas: f64) -> Result<f64, RiskError> {
        Ok((1.0 - self.beyond(not_negative("the sigma level", sigmas)?)).max(0.0))
    }

    /// The Mahalanobis distance within which a share of a Gaussian lies.
    pub fn sigmas_holding(self, share: f64) -> Result<f64, RiskError> {
        let beyond = 1.0 - probability("the probability", share)?;
        Ok(bisect([0.0, UNDERFLOW_SIGMAS], |sigmas| self.beyond(sigmas) > beyond))
    }

    fn beyond(self, sigmas: f64) -> f64 {
        match self {
            Dimensions::One => 2.0 * normal_tail(sigmas),
            Dimensions::Two => (-0.5 * sigmas * sigmas).exp(),
            Dimensions::Three => 2.0 * (normal_tail(sigmas) + sigmas * normal_density(sigmas)),
        }
    }
}

/// The factor by which alerts multiply when a distance threshold moves from `from_m` to `to_m`.
///
/// Alerts follow the area that the threshold covers in the encounter plane: the square of a limit
/// on the whole miss, and the first power of a limit on one component in that plane.
pub fn alert_growth(from_m: f64, to_m: f64, limited: Dimensions) -> Result<f64, RiskError> {
    let ratio = positive("the new distance", to_m)? / positive("the present distance", from_m)?;
    Ok(if limited == Dimensions::One { ratio } else { ratio * ratio })
}
