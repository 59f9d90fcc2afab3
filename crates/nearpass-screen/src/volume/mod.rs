//! The keep-out volumes of ISO/TR 16158, clause 6.

mod geometry;
mod text;

use nearpass_frames::State;
use nearpass_orbit::EARTH_GM_M3_S2;

pub(crate) use geometry::clip_to_ball;

/// From a millimetre to well beyond the Moon.
const HALF_EXTENTS_M: std::ops::RangeInclusive<f64> = 1e-3..=1e9;

/// The period from which an orbit counts as deep space.
const DEEP_SPACE_PERIOD_S: f64 = 225.0 * 60.0;

/// The shape of a volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shape {
    /// A sphere.
    Sphere,
    /// A box with equal sides.
    Cube,
    /// An ellipsoid.
    Ellipsoid,
    /// A rectangular box.
    Box,
    /// A flat cylinder about the first axis.
    Puck,
}

/// The axes of a volume, which turn with its object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Axes {
    /// Radial, in-track, cross-track.
    #[default]
    Rtn,
    /// Across the velocity in the orbit's plane, along the velocity, cross-track.
    Tvn,
}

/// Why there is no such volume.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum VolumeError {
    /// Neither a shape nor a preset.
    #[error(
        "{0:?} is no volume: write sphere:5km, cube:5km, ellipsoid:2x25x25km, box:0.75x25x25km, \
         puck:5x30km or one of {presets}",
        presets = Volume::presets().map(|(name, _)| name).collect::<Vec<_>>().join(", ")
    )]
    Unknown(String),
    /// The size cannot be read.
    #[error("{0:?} is no size: write half extents and a unit (m or km), as in 5km or 2x25x25km")]
    Size(String),
    /// The half extents do not suit the shape.
    #[error("a {shape} takes {}", shape.extents_wanted())]
    Extents {
        /// The shape asked for.
        shape: Shape,
    },
    /// A half extent is not positive, or absurd.
    #[error("a half extent of {0} m is not between 1 mm and a million km")]
    Range(f64),
    /// The axes are unknown.
    #[error("{0:?} are no axes of a volume: write RTN or TVN")]
    Axes(String),
}

/// A volume about an object.
///
/// As text it is `sphere:5km`, `cube:500m`, `ellipsoid:2x25x25km`, `box:0.75x25x25km` or
/// `puck:5x30km` (half height and radius), or the name of a [preset](Volume::presets), either
/// with an optional `:RTN` or `:TVN`. Sizes are half extents.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volume {
    shape: Shape,
    axes: Axes,
    half_extents_m: [f64; 3],
}

impl Volume {
    /// A volume on RTN axes. A sphere or cube takes one half extent, a puck its half height and
    /// its radius, an ellipsoid or box all three.
    pub fn new(shape: Shape, half_extents_m: &[f64]) -> Result<Volume, VolumeError> {
        let half_extents_m = match (shape, half_extents_m) {
            (Shape::Sphere | Shape::Cube, &[size]) => [size; 3],
            (Shape::Puck, &[half_height, radius]) => [half_height, radius, radius],
            (Shape::Ellipsoid | Shape::Box, &[x, y, z]) => [x, y, z],
            _ => return Err(VolumeError::Extents { shape }),
        };
        match half_extents_m.into_iter().find(|size| !HALF_EXTENTS_M.contains(size)) {
            Some(size) => Err(VolumeError::Range(size)),
            None => Ok(Volume::rtn(shape, half_extents_m)),
        }
    }

    const fn rtn(shape: Shape, half_extents_m: [f64; 3]) -> Volume {
        Volume { shape, axes: Axes::Rtn, half_extents_m }
    }

    /// The same volume on other axes.
    #[must_use]
    pub fn on_axes(self, axes: Axes) -> Volume {
        Volume { axes, ..self }
    }

    /// The volumes of ISO/TR 16158 Table 1, by name and in its order.
    pub fn presets() -> impl Iterator<Item = (&'static str, Volume)> {
        [
            ("small-sphere", Volume::rtn(Shape::Sphere, [3e3; 3])),
            ("large-sphere", Volume::rtn(Shape::Sphere, [10e3; 3])),
            ("long-box", Volume::rtn(Shape::Box, [10e3, 25e3, 10e3])),
            ("pizza-box", Volume::rtn(Shape::Box, [750.0, 25e3, 25e3])),
            ("hockey-puck", Volume::rtn(Shape::Puck, [5e3, 30e3, 30e3])),
            ("atv-cc", Volume::rtn(Shape::Box, [5e3, 30e3, 30e3])),
            ("usstratcom", Volume::rtn(Shape::Box, [19e3, 40e3, 40e3])),
        ]
        .into_iter()
    }

    /// The default for the orbit through a state: `ellipsoid:2x25x25km` for a period under
    /// 225 minutes, else `sphere:20km`. These are the sizes with which the US Space Force
    /// screens operators' ephemerides.
    pub fn for_regime(state: &State) -> Volume {
        let inverse_axis =
            2.0 / state.position_m.norm() - state.velocity_m_s.norm_squared() / EARTH_GM_M3_S2;
        let mean_motion = (EARTH_GM_M3_S2 * inverse_axis.max(0.0).powi(3)).sqrt();
        if mean_motion * DEEP_SPACE_PERIOD_S > std::f64::consts::TAU {
            Volume::rtn(Shape::Ellipsoid, [2e3, 25e3, 25e3])
        } else {
            Volume::rtn(Shape::Sphere, [20e3; 3])
        }
    }

    /// Its shape.
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// Its axes.
    pub fn axes(&self) -> Axes {
        self.axes
    }

    /// Its half extents along the three axes.
    pub fn half_extents_m(&self) -> [f64; 3] {
        self.half_extents_m
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector3;

    use super::*;

    #[test]
    fn each_shape_holds_what_it_should() {
        let owner = State::new([7e6, 0.0, 0.0], [0.0, 7.5e3, 0.0]);
        for (spec, inside, outside) in [
            ("sphere:5km", [3e3, 3e3, 2e3], [3e3, 3e3, 3e3]),
            ("cube:5km", [4.9e3, -4.9e3, 4.9e3], [0.0, 0.0, 5.1e3]),
            ("ellipsoid:2x25x10km", [0.0, 24e3, 0.0], [1.5e3, 20e3, 0.0]),
            ("box:1x25x10km", [-900.0, 24e3, 9e3], [0.0, 9e3, 11e3]),
            ("puck:5x30km", [4.9e3, 21e3, 21e3], [0.0, 22e3, 22e3]),
        ] {
            let volume: Volume = spec.parse().unwrap();
            let holds =
                |offset| volume.contains(&owner, &(owner.position_m + Vector3::from(offset)));
            assert!(holds(inside) && !holds(outside), "{spec}");
        }
    }

    #[test]
    fn tvn_axes_follow_the_velocity() {
        let climbing = State::new([7e6, 0.0, 0.0], [6e3, 6e3, 0.0]);
        let ahead = climbing.position_m + Vector3::new(10e3, 10e3, 0.0);
        let volume: Volume = "box:1x25x25km".parse().unwrap();
        assert!(!volume.contains(&climbing, &ahead));
        assert!(volume.on_axes(Axes::Tvn).contains(&climbing, &ahead));
    }

    #[test]
    fn the_default_follows_the_regime() {
        for (radius_m, speed_m_s, expected) in [
            (7e6, 7546.0, "ellipsoid:2x25x25km"),
            (7e6, 9880.0, "sphere:20km"),
            (7e6, 12e3, "sphere:20km"),
            (42_164e3, 3075.0, "sphere:20km"),
        ] {
            let volume =
                Volume::for_regime(&State::new([radius_m, 0.0, 0.0], [0.0, speed_m_s, 0.0]));
            assert_eq!(volume.to_string(), expected);
        }
    }
}
