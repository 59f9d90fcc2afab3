//! The box that encloses an object (Alfano, Oltrogge and Arona 2021).

use std::f64::consts::PI;

use nalgebra::{Rotation3, Vector3};

use crate::error::{positive, require};
use crate::{RiskError, Spread};

/// The rectangular box that encloses an object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cuboid {
    edges_m: Vector3<f64>,
}

impl Cuboid {
    /// A box of this length, width and height.
    pub fn new(edges_m: [f64; 3]) -> Result<Cuboid, RiskError> {
        for edge in edges_m {
            positive("a box's edge", edge)?;
        }
        Ok(Cuboid { edges_m: edges_m.into() })
    }

    /// The radius of the sphere through its corners.
    pub fn enclosing_radius_m(&self) -> f64 {
        0.5 * self.edges_m.norm()
    }

    /// The area seen from a direction, given along the length, width and height.
    pub fn projected_area_m2(&self, direction: &Vector3<f64>) -> Result<f64, RiskError> {
        let length = positive("the length of a direction", direction.norm())?;
        Ok(self.faces_m2().dot(&direction.abs()) / length)
    }

    /// The projected area that `percent` of all viewing directions stay below.
    pub fn projected_area_percentile_m2(&self, percent: f64) -> Result<f64, RiskError> {
        require((0.0..=100.0).contains(&percent), "a percentile", "from 0 to 100", percent)?;
        Ok(percentile(&self.sorted_areas_m2(), percent))
    }

    /// The range and percentiles of the projected area over all viewing directions.
    pub fn projected_areas_m2(&self) -> Spread {
        Spread::of_sorted(&self.sorted_areas_m2(), |&area| area)
    }

    /// The radius of the circle with an area, by which a box stands in for a sphere.
    pub fn equivalent_radius_m(area_m2: f64) -> f64 {
        (area_m2 / PI).sqrt()
    }

    /// From the centre to the middle of three adjoining faces.
    pub(crate) fn half_edges_m(&self, attitude: &Rotation3<f64>) -> [Vector3<f64>; 3] {
        [0, 1, 2].map(|axis| attitude * Vector3::ith(axis, 0.5 * self.edges_m[axis]))
    }

    fn faces_m2(&self) -> Vector3<f64> {
        self.edges_m.yzx().component_mul(&self.edges_m.zxy())
    }

    /// The areas seen from a Fibonacci lattice on a hemisphere, and the two exact extremes.
    fn sorted_areas_m2(&self) -> Vec<f64> {
        const DIRECTIONS: u32 = 20_000;
        let (faces, golden_angle) = (self.faces_m2(), PI * (3.0 - 5f64.sqrt()));
        let area = |i: f64| {
            let z = (i + 0.5) / f64::from(DIRECTIONS);
            let ((sin, cos), ring) = ((golden_angle * i).sin_cos(), (1.0 - z * z).sqrt());
            faces.dot(&Vector3::new(ring * cos, ring * sin, z).abs())
        };
        let mut areas: Vec<f64> = (0..DIRECTIONS).map(f64::from).map(area).collect();
        areas.extend([faces.min(), faces.norm()]);
        areas.sort_by(f64::total_cmp);
        areas
    }
}

impl Spread {
    /// The spread of a value over items that are sorted by it, or by a stand-in for it.
    pub(crate) fn of_sorted<T>(sorted: &[T], value: impl Fn(&T) -> f64) -> Spread {
        let at = |percent| sorted.get(rank(sorted.len(), percent)).map_or(f64::NAN, &value);
        let mut values = [0.0, 50.0, 80.0, 100.0].map(at);
        values.sort_by(f64::total_cmp);
        let [min, median, percentile_80, max] = values;
        Spread { min, median, percentile_80, max }
    }
}

fn percentile(sorted: &[f64], percent: f64) -> f64 {
    sorted[rank(sorted.len(), percent)]
}

fn rank(count: usize, percent: f64) -> usize {
    (count.saturating_sub(1) as f64 * percent / 100.0).round() as usize
}
