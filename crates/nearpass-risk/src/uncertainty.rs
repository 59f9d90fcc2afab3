//! What a body's covariance can be used for, once it is recognised and repaired.

use nalgebra::{Matrix3, Matrix6, Vector3};

use crate::body::rotate_covariance;
use crate::numeric::{eigen, recompose};
use crate::plane::LEAST_SIGMA_PER_RADIUS;
use crate::{Body, EARTH_GM_M3_S2, EARTH_RADIUS_M, Note};

/// Providers write sigmas of ten Earth radii for "unknown"; no real one comes near half of that.
const PLACEHOLDER_SIGMA_M: f64 = 5.0 * EARTH_RADIUS_M;

/// The share of a trace that turning a covariance between frames may leave in place of a zero.
pub(crate) const ROUNDING: f64 = 1e-15;

/// Why a covariance cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lack {
    Absent,
    Zero,
    Placeholder,
    Unusable,
}

impl Lack {
    pub(crate) fn describe(self) -> &'static str {
        match self {
            Lack::Absent => "no covariance",
            Lack::Zero => "a covariance of zeros",
            Lack::Placeholder => "only a placeholder covariance",
            Lack::Unusable => "a covariance that is negative or not a number",
        }
    }
}

/// A positive semi-definite inertial covariance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Uncertainty {
    pub(crate) covariance: Matrix6<f64>,
    /// When false the velocity terms are an assumption, fit only for checking plain 2D.
    pub(crate) has_velocity: bool,
}

impl Uncertainty {
    /// The uncertainty of object number `object`, noting what had to be done to it.
    pub(crate) fn of(
        body: &Body,
        object: u8,
        hbr_m: f64,
        notes: &mut Vec<Note>,
    ) -> Result<Uncertainty, Lack> {
        let given = body.covariance.ok_or(Lack::Absent)?;
        let axes = body.rtn_axes();
        let mut local = rotate_covariance(&axes.transpose(), &((given + given.transpose()) * 0.5));
        let mut position = block(&local, 0, 0);
        recognise(&position)?;
        let has_velocity = has_velocity(&local);

        let position_is_sound = position.cholesky().is_some();
        if !position_is_sound {
            notes.push(Note::PositionCovarianceRepaired(object));
            let (variances, directions) = eigen(&position);
            let least = least_variance_m2(&position, hbr_m);
            position = recompose(&variances.map(|variance| variance.max(least)), &directions);
        }
        if !has_velocity {
            notes.push(Note::PositionCovarianceOnly(object));
            local = along_the_orbit(body, &axes, &position);
        } else if !position_is_sound || !is_semi_definite(&local) {
            notes.extend(position_is_sound.then_some(Note::VelocityCovarianceRepaired(object)));
            local = raise_velocity_variances(&local, &position);
        }
        Ok(Uncertainty { covariance: rotate_covariance(&axes, &local), has_velocity })
    }

    pub(crate) fn position_m2(&self) -> Matrix3<f64> {
        block(&self.covariance, 0, 0)
    }
}

/// The variance below which a direction of a position covariance counts as exactly known.
pub(crate) fn least_variance_m2(position_m2: &Matrix3<f64>, hbr_m: f64) -> f64 {
    (LEAST_SIGMA_PER_RADIUS * hbr_m).powi(2).max(4.0 * ROUNDING * position_m2.trace())
}

pub(crate) fn block(covariance: &Matrix6<f64>, row: usize, column: usize) -> Matrix3<f64> {
    covariance.fixed_view::<3, 3>(row, column).into()
}

fn recognise(position_m2: &Matrix3<f64>) -> Result<(), Lack> {
    if position_m2.iter().all(|&term| term == 0.0) {
        Err(Lack::Zero)
    } else if !position_m2.iter().all(|term| term.is_finite()) || position_m2.trace() <= 0.0 {
        Err(Lack::Unusable)
    } else if position_m2.amax() >= PLACEHOLDER_SIGMA_M.powi(2) {
        Err(Lack::Placeholder)
    } else {
        Ok(())
    }
}

/// A zero on the diagonal says that the row is to be disregarded (CCSDS 508.0-B-1, 5.2.8), and a
/// sigma beyond any orbital speed is a placeholder.
fn has_velocity(local: &Matrix6<f64>) -> bool {
    const LARGEST_TERM: f64 = 1e8;
    let velocity = block(local, 3, 3);
    let is_given =
        |variance: &f64| *variance > ROUNDING * velocity.trace().abs() && *variance < LARGEST_TERM;
    velocity.diagonal().iter().all(is_given) && local.iter().all(|term| term.abs() < 1e30)
}

fn is_semi_definite(covariance: &Matrix6<f64>) -> bool {
    (covariance + Matrix6::from_diagonal(&covariance.diagonal()) * 1e-12).cholesky().is_some()
}

/// The least change that makes the whole positive semi-definite and leaves the position alone:
/// the velocity's covariance given the position has its negative eigenvalues raised to zero.
fn raise_velocity_variances(local: &Matrix6<f64>, position: &Matrix3<f64>) -> Matrix6<f64> {
    let (variances, directions) = eigen(&block(local, 0, 0));
    let least = 4.0 * ROUNDING * variances.sum();
    let inverse = variances.map(|variance| if variance > least { 1.0 / variance } else { 0.0 });
    let gain = block(local, 3, 0) * recompose(&inverse, &directions);
    let (residuals, axes) = eigen(&(block(local, 3, 3) - gain * position * gain.transpose()));
    compose(position, &gain, &recompose(&residuals.map(|variance| variance.max(0.0)), &axes))
}

/// The covariance if an error along the velocity is one of timing, which bends with the orbit.
fn along_the_orbit(body: &Body, axes: &Matrix3<f64>, position: &Matrix3<f64>) -> Matrix6<f64> {
    let velocity = axes.transpose() * body.velocity_m_s;
    let gravity = Vector3::x() * (-EARTH_GM_M3_S2 / body.position_m.norm_squared());
    let gain = gravity * velocity.transpose() / velocity.norm_squared().max(1.0);
    compose(position, &gain, &Matrix3::zeros())
}

/// The covariance of a position, and of a velocity that is `gain` times it plus a residual.
fn compose(position: &Matrix3<f64>, gain: &Matrix3<f64>, residual: &Matrix3<f64>) -> Matrix6<f64> {
    let cross = gain * position;
    let velocity = cross * gain.transpose() + residual;
    let blocks = [[*position, cross.transpose()], [cross, velocity]];
    Matrix6::from_fn(|row, column| blocks[row / 3][column / 3][(row % 3, column % 3)])
}
