//! Points and chords against a volume, in units in which each half extent is 1.

use nalgebra::Vector3;
use nearpass_frames::{LocalFrame, State};

use super::{Axes, Shape, Volume};

impl Volume {
    /// The radius of the smallest sphere that holds it.
    pub fn reach_m(&self) -> f64 {
        let [x, y, z] = self.half_extents_m;
        match self.shape {
            Shape::Sphere | Shape::Ellipsoid => x.max(y).max(z),
            Shape::Cube | Shape::Box => (x * x + y * y + z * z).sqrt(),
            Shape::Puck => (x * x + y * y).sqrt(),
        }
    }

    /// Whether a position lies in this volume about an object with the given state.
    pub fn contains(&self, owner: &State, position_m: &Vector3<f64>) -> bool {
        self.gauge(owner, &(position_m - owner.position_m)) <= 1.0
    }

    /// The factor by which the volume must grow for its surface to reach an offset from its owner.
    pub fn gauge(&self, owner: &State, offset_m: &Vector3<f64>) -> f64 {
        self.norm(&self.place(owner, offset_m))
    }

    /// The radius of the largest sphere that it holds.
    pub(crate) fn least_half_extent_m(&self) -> f64 {
        self.half_extents_m.into_iter().fold(f64::INFINITY, f64::min)
    }

    /// How much nearer to or farther from the Earth's centre than its owner a point inside can be,
    /// for an owner that is at least `radius_m` from that centre.
    pub(crate) fn radial_reach_m(&self, radius_m: f64) -> f64 {
        let (reach_m, height_m) = (self.reach_m(), self.half_extents_m[0]);
        if self.axes != Axes::Rtn || radius_m <= height_m {
            return reach_m;
        }
        // The volume is flat and the shell is curved.
        reach_m.min(height_m + reach_m * reach_m / (2.0 * radius_m))
    }

    /// An offset from the owner on the volume's axes, in its half extents.
    pub(crate) fn place(&self, owner: &State, offset_m: &Vector3<f64>) -> Vector3<f64> {
        let local_m = match (self.shape, self.axes) {
            (Shape::Sphere, _) => *offset_m,
            (_, Axes::Rtn) => owner.axes(LocalFrame::Rtn).tr_mul(offset_m),
            (_, Axes::Tvn) => owner.axes(LocalFrame::Tvn).tr_mul(offset_m),
        };
        local_m.component_div(&Vector3::from(self.half_extents_m))
    }

    /// The gauge of a place.
    pub(crate) fn norm(&self, place: &Vector3<f64>) -> f64 {
        match self.shape {
            Shape::Sphere | Shape::Ellipsoid => place.norm(),
            Shape::Cube | Shape::Box => place.amax(),
            Shape::Puck => place.x.abs().max(place.yz().norm()),
        }
    }

    /// The shares of the way between two places at which it enters and leaves the volume, grown
    /// by a factor.
    pub(crate) fn clip(
        &self,
        from: &Vector3<f64>,
        to: &Vector3<f64>,
        factor: f64,
    ) -> Option<[f64; 2]> {
        // Each shape is what some balls share, each ball in some of the axes.
        let balls: &[[f64; 3]] = match self.shape {
            Shape::Sphere | Shape::Ellipsoid => &[[1.0, 1.0, 1.0]],
            Shape::Cube | Shape::Box => &[[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]],
            Shape::Puck => &[[1.0, 0.0, 0.0], [0.0, 1.0, 1.0]],
        };
        balls.iter().try_fold([0.0_f64, 1.0_f64], |[entry, exit], &axes| {
            let axes = Vector3::from(axes);
            let shares = clip_to_ball(
                &from.component_mul(&axes),
                &(to - from).component_mul(&axes),
                factor,
            )?;
            Some([entry.max(shares[0]), exit.min(shares[1])]).filter(|[entry, exit]| entry <= exit)
        })
    }
}

/// The shares of a chord, from 0 to 1, between which it lies in a ball about the origin.
pub(crate) fn clip_to_ball(
    start: &Vector3<f64>,
    chord: &Vector3<f64>,
    radius: f64,
) -> Option<[f64; 2]> {
    let length2 = chord.norm_squared().max(f64::MIN_POSITIVE);
    let nearest = -start.dot(chord) / length2;
    let room = radius * radius - (start + chord * nearest).norm_squared();
    let half = (room / length2).sqrt();
    let shares = [(nearest - half).max(0.0), (nearest + half).min(1.0)];
    (room >= 0.0 && shares[0] <= shares[1]).then_some(shares)
}
