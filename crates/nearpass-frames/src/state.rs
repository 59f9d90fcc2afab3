//! Position and velocity, and the local axes that they define.

use nalgebra::{Matrix3, Vector3};

use crate::{LocalFrame, Transform};

/// Position and velocity: in GCRF, unless it is on its way through a [`Transform`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct State {
    /// From the centre of the Earth.
    pub position_m: Vector3<f64>,
    /// The rate of the position.
    pub velocity_m_s: Vector3<f64>,
}

impl State {
    /// A state from vectors or arrays.
    pub fn new(
        position_m: impl Into<Vector3<f64>>,
        velocity_m_s: impl Into<Vector3<f64>>,
    ) -> State {
        State { position_m: position_m.into(), velocity_m_s: velocity_m_s.into() }
    }

    /// Whether all six numbers are finite.
    pub fn is_finite(&self) -> bool {
        (self.position_m.iter().chain(&self.velocity_m_s)).all(|value| value.is_finite())
    }

    /// The local axes as columns, so that the matrix turns local components into GCRF.
    ///
    /// Motion along the radius has no plane, and gets one at will.
    pub fn axes(&self, frame: LocalFrame) -> Matrix3<f64> {
        let radial = unit(self.position_m).unwrap_or_else(Vector3::x);
        let normal = unit(radial.cross(&self.velocity_m_s))
            .or_else(|| unit(radial.cross(&Vector3::y())))
            .unwrap_or_else(Vector3::z);
        let transverse = normal.cross(&radial);
        let along = || unit(self.velocity_m_s).unwrap_or(transverse);
        Matrix3::from_columns(&match frame {
            LocalFrame::Rtn => [radial, transverse, normal],
            LocalFrame::Tnw => [along(), normal.cross(&along()), normal],
            LocalFrame::Tvn => [along().cross(&normal), along(), normal],
        })
    }

    /// From the local axes to GCRF. As in the CCSDS messages, the axes count as frozen: position
    /// and velocity are turned alike.
    pub fn local_to_gcrf(&self, frame: LocalFrame) -> Transform {
        Transform::fixed(self.axes(frame))
    }
}

fn unit(vector: Vector3<f64>) -> Option<Vector3<f64>> {
    vector.try_normalize(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn local_axes_follow_their_definitions() {
        let state = State::new([7e6, 0.0, 0.0], [3e3, 4e3, 0.0]);
        let rows = |frame| state.axes(frame).transpose();
        assert_eq!(rows(LocalFrame::Rtn), Matrix3::identity());
        let tnw = Matrix3::new(0.6, 0.8, 0.0, -0.8, 0.6, 0.0, 0.0, 0.0, 1.0);
        assert!((rows(LocalFrame::Tnw) - tnw).norm() < 1e-15);
        let tvn = Matrix3::new(0.8, -0.6, 0.0, 0.6, 0.8, 0.0, 0.0, 0.0, 1.0);
        assert!((rows(LocalFrame::Tvn) - tvn).norm() < 1e-15);
    }

    #[test]
    fn an_object_at_rest_still_has_axes() {
        let axes = State::new([0.0, 7e6, 0.0], [0.0; 3]).axes(LocalFrame::Tnw);
        assert!((axes.determinant() - 1.0).abs() < 1e-15);
    }
}
