//! The relative state at one instant, linearised where the two densities overlap most.

use std::ops::RangeInclusive;

use nalgebra::{Matrix3, Matrix3x6, Matrix6, Vector3, Vector6};

use super::Pair;
use crate::body::stack;
use crate::elements::Elements;
use crate::numeric::{eigen, recompose, sigmas_to_ball};
use crate::plane::Projection;
use crate::uncertainty::{block, least_variance_m2};

/// The effective Gaussian of the relative state at one instant.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Overlap {
    pub(crate) time_s: f64,
    pub(crate) miss_m: Vector3<f64>,
    /// The mean relative velocity *given* that the two centres coincide.
    pub(crate) velocity_m_s: Vector3<f64>,
    /// How that velocity changes with the relative position.
    pub(super) gain: Matrix3<f64>,
    /// The covariance of the velocity given the position.
    pub(super) velocity_covariance: Matrix3<f64>,
    /// The position's sigmas, from the least.
    pub(super) sigma_m: Vector3<f64>,
    /// Their directions, as columns.
    pub(super) axes: Matrix3<f64>,
}

impl Pair {
    /// Finds the least offsets of the two sets of elements that put both objects in one place, by
    /// Gauss–Newton steps. This is the fixed point of Hall's (2021) iteration.
    ///
    /// Many sigmas from a collision the full steps overshoot, and Aitken's rule shortens them. Where
    /// that stalls, half steps may still arrive.
    pub(crate) fn overlap(&self, time_s: f64) -> Option<Overlap> {
        self.iterate(time_s, 0.0..=1.0).or_else(|| self.iterate(time_s, 0.5..=0.5))
    }

    fn iterate(&self, time_s: f64, shares: RangeInclusive<f64>) -> Option<Overlap> {
        const FULL_STEPS: u32 = 3;
        let mut offsets = [Elements::zeros(); 2];
        let (mut share, mut last_moves_m) = (1.0, Vector6::zeros());
        for pass in 0..60 {
            let first = self.linearise(0, &offsets[0], time_s)?;
            let second = self.linearise(1, &offsets[1], time_s)?;
            let targets = self.least_offsets([&first, &second])?;
            let steps = [targets[0] - offsets[0], targets[1] - offsets[1]];
            let moved_m =
                |[one, other]: &[Elements; 2]| stack(&first.moved_m(one), &second.moved_m(other));
            let moves_m = moved_m(&steps);
            if moves_m.norm() < (1e-3 * self.hbr_m).max(1e-6 * moved_m(&targets).norm()) {
                let covariance = self.covariance([&first, &second]);
                return Overlap::new(time_s, &(second.mean - first.mean), &covariance, self.hbr_m);
            }
            if pass >= FULL_STEPS {
                let change_m = last_moves_m - moves_m;
                let secant = share * last_moves_m.dot(&change_m) / change_m.norm_squared();
                share = if secant > 0.0 { secant } else { 2.0 * share };
                share = share.clamp(*shares.start(), *shares.end());
            }
            offsets = [0, 1].map(|i| offsets[i] + steps[i] * share);
            last_moves_m = moves_m;
        }
        None
    }

    /// The least offsets that would join the two positions if they were linear in the elements.
    fn least_offsets(&self, [first, second]: [&Linearised; 2]) -> Option<[Elements; 2]> {
        let position = position_covariance([first, second]);
        let floor = Matrix3::identity() * least_variance_m2(&position, self.hbr_m);
        let pull = (position + floor).cholesky()?.solve(&(second.mean - first.mean).xyz());
        let offset = |index: usize, own: &Linearised, other: &Linearised| {
            own.by_elements.tr_mul(&pull)
                - self.clouds[index].shared * other.shared.xyz().dot(&pull)
        };
        Some([offset(0, first, second), -offset(1, second, first)])
    }

    fn linearise(&self, index: usize, offset: &Elements, time_s: f64) -> Option<Linearised> {
        let cloud = &self.clouds[index];
        let point = cloud.orbit.offset(offset).at(time_s)?;
        let jacobian = point.jacobian();
        Some(Linearised {
            mean: point.state() - jacobian * offset,
            by_elements: jacobian.fixed_rows::<3>(0) * cloud.covariance,
            shared: jacobian * cloud.shared,
            jacobian,
        })
    }

    /// The covariance of the relative state, less the error that both objects share.
    fn covariance(&self, [first, second]: [&Linearised; 2]) -> Matrix6<f64> {
        let own = |index: usize, own: &Linearised| {
            own.jacobian * self.clouds[index].covariance * own.jacobian.transpose()
        };
        let shared = first.shared * second.shared.transpose();
        own(0, first) + own(1, second) - shared - shared.transpose()
    }
}

/// One object's state as a linear function of its elements.
struct Linearised {
    mean: Vector6<f64>,
    jacobian: Matrix6<f64>,
    /// The covariance of the position with the elements.
    by_elements: Matrix3x6<f64>,
    shared: Vector6<f64>,
}

impl Linearised {
    fn moved_m(&self, offset: &Elements) -> Vector3<f64> {
        self.jacobian.fixed_rows::<3>(0) * offset
    }
}

/// The position block of [`Pair::covariance`], which is all that the iteration needs.
fn position_covariance([first, second]: [&Linearised; 2]) -> Matrix3<f64> {
    let own = |own: &Linearised| own.by_elements * own.jacobian.fixed_rows::<3>(0).transpose();
    let shared = first.shared.xyz() * second.shared.xyz().transpose();
    own(first) + own(second) - shared - shared.transpose()
}

impl Overlap {
    fn new(
        time_s: f64,
        relative: &Vector6<f64>,
        covariance: &Matrix6<f64>,
        hbr_m: f64,
    ) -> Option<Overlap> {
        let (position, cross) = (block(covariance, 0, 0), block(covariance, 3, 0));
        let (variances, axes) = eigen(&position);
        let least = least_variance_m2(&position, hbr_m);
        let sigma_m = variances.map(|variance| variance.max(least).sqrt());
        let whitening = Matrix3::from_diagonal(&sigma_m.map(f64::recip)) * axes.transpose();
        let explained = cross * whitening.transpose();
        let gain = explained * whitening;
        let overlap = Overlap {
            time_s,
            miss_m: relative.xyz(),
            velocity_m_s: relative.fixed_rows::<3>(3) - explained * (whitening * relative.xyz()),
            gain,
            velocity_covariance: block(covariance, 3, 3) - explained * explained.transpose(),
            sigma_m,
            axes,
        };
        (overlap.mahalanobis() + overlap.pace() + overlap.velocity_covariance.sum())
            .is_finite()
            .then_some(overlap)
    }

    /// A vector in sigmas along the principal axes.
    pub(super) fn whiten(&self, vector: &Vector3<f64>) -> Vector3<f64> {
        self.axes.tr_mul(vector).component_div(&self.sigma_m)
    }

    pub(crate) fn mahalanobis(&self) -> f64 {
        self.whiten(&self.miss_m).norm()
    }

    /// The sigmas covered in a second, which the Mahalanobis distance cannot outrun. Its inverse
    /// is the encounter's width in time.
    pub(super) fn pace(&self) -> f64 {
        self.whiten(&self.velocity_m_s).norm()
    }

    /// Half the rate of change of the squared Mahalanobis distance.
    pub(super) fn recession(&self) -> f64 {
        self.whiten(&self.miss_m).dot(&self.whiten(&self.velocity_m_s))
    }

    /// The least Mahalanobis distance to a ball about the origin.
    pub(super) fn sigmas_to_ball(&self, radius_m: f64) -> f64 {
        sigmas_to_ball(self.axes.tr_mul(&self.miss_m).into(), self.sigma_m.into(), radius_m)
    }

    /// The effective encounter plane, on which the ordinary disc integral gives 2D-Nc (Hall, Baars
    /// and Casali 2023).
    pub(crate) fn projection(&self, hbr_m: f64) -> Option<Projection> {
        let covariance = recompose(&self.sigma_m.map(|sigma| sigma * sigma), &self.axes);
        Projection::new(&self.miss_m, &self.velocity_m_s, &covariance, hbr_m).ok()
    }
}
