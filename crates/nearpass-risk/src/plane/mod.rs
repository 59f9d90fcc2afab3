//! The encounter plane, and the probabilities of straight-line motion through it.

mod classic;
mod disc;
mod polygon;

use nalgebra::{Matrix2, Matrix2x3, Matrix3, Rotation2, Vector2, Vector3};
use serde::{Deserialize, Serialize};

use crate::body::perpendiculars;
use crate::error::{finite, positive};
use crate::numeric::normal_band;
use crate::{Method, RiskError};

/// A sigma below this share of the hard-body radius is raised to it when a covariance is split
/// into principal axes, as NASA's CARA does.
pub(crate) const LEAST_SIGMA_PER_RADIUS: f64 = 1e-4;

/// A miss and its uncertainty in the plane normal to the relative velocity, on the covariance's
/// principal axes: minor first, then major.
///
/// ```
/// use nearpass_risk::Plane;
///
/// // A round covariance centred on the disc leaves exp(-R²/2σ²) outside it.
/// let plane = Plane::new([0.0, 0.0], [10.0, 10.0], 10.0)?;
/// assert!((plane.probability() - (1.0 - f64::exp(-0.5))).abs() < 1e-14);
/// # Ok::<(), nearpass_risk::RiskError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plane {
    pub(crate) miss_m: [f64; 2],
    pub(crate) sigma_m: [f64; 2],
    pub(crate) hbr_m: f64,
}

impl Plane {
    /// A plane from its principal axes, in either order, and the combined hard-body radius.
    pub fn new(
        mut miss_m: [f64; 2],
        mut sigma_m: [f64; 2],
        hbr_m: f64,
    ) -> Result<Plane, RiskError> {
        for axis in 0..2 {
            finite("the miss", miss_m[axis])?;
            positive("a sigma", sigma_m[axis])?;
        }
        positive("the hard-body radius", hbr_m)?;
        if sigma_m[0] > sigma_m[1] {
            miss_m.reverse();
            sigma_m.reverse();
        }
        Ok(Plane { miss_m, sigma_m, hbr_m })
    }

    /// A plane from a miss and a covariance on any two perpendicular axes.
    pub fn from_covariance(
        miss_m: Vector2<f64>,
        covariance_m2: &Matrix2<f64>,
        hbr_m: f64,
    ) -> Result<Plane, RiskError> {
        Ok(principal(miss_m, covariance_m2, hbr_m)?.0)
    }

    /// The plane of a relative state and its combined position covariance.
    pub fn project(
        miss_m: &Vector3<f64>,
        velocity_m_s: &Vector3<f64>,
        covariance_m2: &Matrix3<f64>,
        hbr_m: f64,
    ) -> Result<Plane, RiskError> {
        Ok(Projection::new(miss_m, velocity_m_s, covariance_m2, hbr_m)?.plane)
    }

    /// The miss along the minor and the major axis.
    pub fn miss_m(&self) -> [f64; 2] {
        self.miss_m
    }

    /// The minor and the major sigma.
    pub fn sigma_m(&self) -> [f64; 2] {
        self.sigma_m
    }

    /// The combined hard-body radius.
    pub fn hbr_m(&self) -> f64 {
        self.hbr_m
    }

    /// The length of the miss.
    pub fn miss_distance_m(&self) -> f64 {
        Vector2::from(self.miss_m).norm()
    }

    /// The miss in sigmas.
    pub fn mahalanobis(&self) -> f64 {
        Vector2::from(self.miss_m).component_div(&Vector2::from(self.sigma_m)).norm()
    }

    /// The plain 2D probability: the Gaussian's mass on the hard-body disc.
    pub fn probability(&self) -> f64 {
        disc::probability(self)
    }

    /// The probability by one of the methods that need only the plane.
    pub fn probability_by(&self, method: Method) -> Result<f64, RiskError> {
        let band = |axis: usize| normal_band(self.miss_m[axis], self.hbr_m, self.sigma_m[axis]);
        let pc = match method {
            Method::Auto | Method::Disc => self.probability(),
            Method::Foster => classic::foster(self),
            Method::Chan => classic::chan(self),
            Method::Patera => classic::patera(self),
            Method::Alfano => classic::alfano(self),
            Method::Alfriend => classic::alfriend(self),
            Method::Square => band(0) * band(1),
            _ => return Err(RiskError::NeedsOrbits(method)),
        };
        Ok(pc.clamp(0.0, 1.0))
    }

    /// The Gaussian's mass on a simple polygon in place of the disc. Its vertices are measured
    /// from the disc's centre along the minor and the major axis, in either direction of travel.
    pub fn polygon_probability(&self, vertices_m: &[[f64; 2]]) -> Result<f64, RiskError> {
        polygon::probability(self, vertices_m)
    }

    /// The same plane with both sigmas multiplied by `factor`.
    pub(crate) fn scaled(&self, factor: f64) -> Plane {
        Plane { sigma_m: self.sigma_m.map(|sigma| sigma * factor), ..*self }
    }
}

/// A plane with the directions of its axes in space.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Projection {
    pub(crate) plane: Plane,
    /// The minor and the major axis, as rows.
    pub(crate) axes: Matrix2x3<f64>,
}

impl Projection {
    pub(crate) fn new(
        miss_m: &Vector3<f64>,
        velocity_m_s: &Vector3<f64>,
        covariance_m2: &Matrix3<f64>,
        hbr_m: f64,
    ) -> Result<Projection, RiskError> {
        let along = velocity_m_s.try_normalize(0.0).ok_or(RiskError::NoRelativeMotion)?;
        let axes = Matrix2x3::from_rows(&perpendiculars(&along).map(|axis| axis.transpose()));
        let (plane, turn) =
            principal(axes * miss_m, &(axes * covariance_m2 * axes.transpose()), hbr_m)?;
        Ok(Projection { plane, axes: turn * axes })
    }
}

/// The plane, and the rotation onto its principal axes.
fn principal(
    miss_m: Vector2<f64>,
    covariance_m2: &Matrix2<f64>,
    hbr_m: f64,
) -> Result<(Plane, Rotation2<f64>), RiskError> {
    let (xx, yy) = (covariance_m2.m11, covariance_m2.m22);
    let xy = covariance_m2.m12.midpoint(covariance_m2.m21);
    let spread = finite("the covariance", (0.5 * (xx - yy)).hypot(xy))?;
    let least_m = LEAST_SIGMA_PER_RADIUS * positive("the hard-body radius", hbr_m)?;
    let sigma_m =
        [-spread, spread].map(|side| (xx.midpoint(yy) + side).max(0.0).sqrt().max(least_m));
    let turn = Rotation2::new(0.5 * (2.0 * xy).atan2(yy - xx));
    Ok((Plane::new((turn * miss_m).into(), sigma_m, hbr_m)?, turn))
}
