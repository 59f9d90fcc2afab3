//! A change of axes at one instant.

use nalgebra::{Matrix3, Matrix6, Vector3};

use crate::State;

/// A rotation and its rate, which carry states and covariances from one frame to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub(crate) rotation: Matrix3<f64>,
    pub(crate) rate: Matrix3<f64>,
}

impl Transform {
    pub(crate) fn fixed(rotation: Matrix3<f64>) -> Transform {
        Transform { rotation, rate: Matrix3::zeros() }
    }

    /// From axes that have turned about z by this angle, back to where they started.
    pub(crate) fn about_z(angle_rad: f64, rate_rad_s: f64) -> Transform {
        let (sin, cos) = angle_rad.sin_cos();
        Transform {
            rotation: Matrix3::new(cos, -sin, 0.0, sin, cos, 0.0, 0.0, 0.0, 1.0),
            rate: Matrix3::new(-sin, -cos, 0.0, cos, -sin, 0.0, 0.0, 0.0, 0.0) * rate_rad_s,
        }
    }

    /// The matrix that turns a position or a direction.
    pub fn rotation(&self) -> Matrix3<f64> {
        self.rotation
    }

    /// The way back.
    #[must_use]
    pub fn inverse(&self) -> Transform {
        Transform { rotation: self.rotation.transpose(), rate: self.rate.transpose() }
    }

    /// This transform followed by another.
    #[must_use]
    pub fn then(&self, next: &Transform) -> Transform {
        Transform {
            rotation: next.rotation * self.rotation,
            rate: next.rate * self.rotation + next.rotation * self.rate,
        }
    }

    /// The state in the new frame.
    pub fn state(&self, state: &State) -> State {
        State {
            position_m: self.rotation * state.position_m,
            velocity_m_s: self.rotation * state.velocity_m_s + self.rate * state.position_m,
        }
    }

    /// The acceleration of that state in the new frame, Coriolis and centrifugal terms included.
    pub fn acceleration(&self, state: &State, acceleration_m_s2: &Vector3<f64>) -> Vector3<f64> {
        let centripetal = self.rate * self.rotation.tr_mul(&(self.rate * state.position_m));
        self.rotation * acceleration_m_s2 + self.rate * state.velocity_m_s * 2.0 + centripetal
    }

    /// The covariance of position and velocity in the new frame; exactly symmetric.
    pub fn covariance(&self, covariance: &Matrix6<f64>) -> Matrix6<f64> {
        let block = |row, column| covariance.fixed_view::<3, 3>(row, column).into_owned();
        let (position, cross, velocity) = (block(0, 0), block(3, 0), block(3, 3));
        let back = self.inverse();
        let lower_left = self.rate * position + self.rotation * cross;
        let lower_right = self.rate * cross.transpose() + self.rotation * velocity;
        let mut turned = Matrix6::zeros();
        let mut put = |row, column, block: Matrix3<f64>| {
            turned.fixed_view_mut::<3, 3>(row, column).copy_from(&block);
        };
        put(0, 0, self.rotation * position * back.rotation);
        put(3, 0, lower_left * back.rotation);
        put(3, 3, lower_left * back.rate + lower_right * back.rotation);
        turned.fill_upper_triangle_with_lower_triangle();
        turned
    }
}
