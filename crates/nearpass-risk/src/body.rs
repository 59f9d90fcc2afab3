//! One object at the time of closest approach.

use nalgebra::{Matrix3, Matrix6, Rotation3, Vector3, Vector6};

use crate::{Cuboid, Mass};

/// One object at the time of closest approach, in an Earth-centred inertial frame.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Body {
    pub(crate) position_m: Vector3<f64>,
    pub(crate) velocity_m_s: Vector3<f64>,
    pub(crate) covariance: Option<Matrix6<f64>>,
    pub(crate) density_error: Option<Vector6<f64>>,
    pub(crate) mass: Option<Mass>,
    pub(crate) cuboid: Option<Cuboid>,
    pub(crate) attitude: Option<Rotation3<f64>>,
}

impl Body {
    /// An object of which only the state is known.
    pub fn new(position_m: Vector3<f64>, velocity_m_s: Vector3<f64>) -> Body {
        Body {
            position_m,
            velocity_m_s,
            covariance: None,
            density_error: None,
            mass: None,
            cuboid: None,
            attitude: None,
        }
    }

    /// Sets the inertial covariance of position and velocity, in metres and seconds.
    ///
    /// One that is zero, not finite or the customary placeholder of ten Earth radii counts as
    /// missing. One whose velocity part is zero or not finite covers the position alone.
    pub fn covariance(self, covariance: impl Into<Option<Matrix6<f64>>>) -> Body {
        Body { covariance: covariance.into(), ..self }
    }

    /// Sets the covariance on the object's own radial, in-track and cross-track axes, as a CDM
    /// gives it.
    pub fn covariance_rtn(self, covariance: Matrix6<f64>) -> Body {
        let inertial = rotate_covariance(&self.rtn_axes(), &covariance);
        self.covariance(inertial)
    }

    /// Sets the relative one-sigma error of the density forecast, and the state's sensitivity to
    /// it on the object's own radial, in-track and cross-track axes.
    pub fn density_sensitivity_rtn(
        self,
        sigma: f64,
        position_m: Vector3<f64>,
        velocity_m_s: Vector3<f64>,
    ) -> Body {
        let axes = self.rtn_axes();
        let error = stack(&(axes * position_m), &(axes * velocity_m_s)) * sigma;
        Body { density_error: error.iter().all(|x| x.is_finite()).then_some(error), ..self }
    }

    /// Sets the mass, from which the consequence of a collision follows.
    pub fn mass(self, mass: impl Into<Option<Mass>>) -> Body {
        Body { mass: mass.into(), ..self }
    }

    /// Sets the box that encloses the object.
    pub fn cuboid(self, cuboid: impl Into<Option<Cuboid>>) -> Body {
        Body { cuboid: cuboid.into(), ..self }
    }

    /// Sets the rotation from the box's length, width and height to inertial axes.
    pub fn attitude(self, attitude: Rotation3<f64>) -> Body {
        let finite = attitude.matrix().iter().all(|x| x.is_finite());
        Body { attitude: finite.then_some(attitude), ..self }
    }

    /// Sets the rotation from the box's length, width and height to the object's own radial,
    /// in-track and cross-track axes.
    pub fn attitude_rtn(self, attitude: Rotation3<f64>) -> Body {
        let axes = Rotation3::from_matrix_unchecked(self.rtn_axes());
        self.attitude(axes * attitude)
    }

    /// Radial, in-track and cross-track unit vectors as columns. Where the state spans no plane,
    /// any completion serves.
    pub(crate) fn rtn_axes(&self) -> Matrix3<f64> {
        let radial = self.position_m.try_normalize(0.0).unwrap_or_else(Vector3::x);
        let normal = radial.cross(&self.velocity_m_s).try_normalize(0.0);
        let normal = normal.unwrap_or_else(|| perpendiculars(&radial)[0]);
        Matrix3::from_columns(&[radial, normal.cross(&radial), normal])
    }
}

/// Two unit vectors that complete a unit vector to a right-handed triad.
pub(crate) fn perpendiculars(unit: &Vector3<f64>) -> [Vector3<f64>; 2] {
    let first = unit.cross(&Vector3::ith(unit.iamin(), 1.0)).normalize();
    [first, unit.cross(&first)]
}

pub(crate) fn stack(position: &Vector3<f64>, velocity: &Vector3<f64>) -> Vector6<f64> {
    Vector6::new(position.x, position.y, position.z, velocity.x, velocity.y, velocity.z)
}

/// Turns each 3×3 block on its own, so that unknown velocity terms cannot spoil the position's.
pub(crate) fn rotate_covariance(
    rotation: &Matrix3<f64>,
    covariance: &Matrix6<f64>,
) -> Matrix6<f64> {
    let mut turned = Matrix6::zeros();
    for (row, column) in [(0, 0), (0, 3), (3, 0), (3, 3)] {
        let block = rotation * covariance.fixed_view::<3, 3>(row, column) * rotation.transpose();
        turned.fixed_view_mut::<3, 3>(row, column).copy_from(&block);
    }
    turned
}
