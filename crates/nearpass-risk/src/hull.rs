//! The relative positions at which two bodies touch.

use std::f64::consts::{PI, TAU};

use nalgebra::{Matrix2x3, Vector2, Vector3};

use crate::body::perpendiculars;
use crate::numeric::gauss_nodes;

/// The Minkowski sum of a ball and of line segments centred on the origin: three for each box.
#[derive(Clone, Debug)]
pub(crate) struct Hull {
    pub(crate) radius_m: f64,
    pub(crate) half_edges_m: Vec<Vector3<f64>>,
}

/// A quadrature node on a surface.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Patch {
    pub(crate) point_m: Vector3<f64>,
    pub(crate) normal: Vector3<f64>,
    pub(crate) area_m2: f64,
}

impl Hull {
    pub(crate) fn sphere(radius_m: f64) -> Hull {
        Hull { radius_m, half_edges_m: Vec::new() }
    }

    pub(crate) fn is_sphere(&self) -> bool {
        self.half_edges_m.is_empty()
    }

    /// No point of the hull lies farther from its centre.
    pub(crate) fn reach_m(&self) -> f64 {
        self.radius_m + self.half_edges_m.iter().map(Vector3::norm).sum::<f64>()
    }

    /// The outline on two axes, with the ball as a 32-gon of its own area.
    pub(crate) fn outline_m(&self, axes: &Matrix2x3<f64>) -> Vec<[f64; 2]> {
        const ROUND_SIDES: u32 = 32;
        let turn = PI / f64::from(ROUND_SIDES);
        let half_side = self.radius_m * (turn * turn.tan()).sqrt();
        let round = (0..ROUND_SIDES / 2)
            .map(|i| 2.0 * turn * f64::from(i))
            .map(|angle| Vector2::new(angle.cos(), angle.sin()) * half_side);
        let mut half_sides: Vec<Vector2<f64>> = (self.half_edges_m.iter())
            .map(|edge| axes * edge)
            .chain(round)
            .filter(|side| side.norm() > 0.0)
            .map(|side| if side.y.is_sign_negative() { -side } else { side })
            .collect();
        half_sides.sort_by(|a, b| a.y.atan2(a.x).total_cmp(&b.y.atan2(b.x)));
        let mut vertex = -half_sides.iter().sum::<Vector2<f64>>();
        let sides = [2.0, -2.0]
            .into_iter()
            .flat_map(|factor| half_sides.iter().map(move |side| side * factor));
        sides
            .map(|side| {
                vertex += side;
                vertex.into()
            })
            .collect()
    }

    /// Nodes on the whole surface: by Steiner's decomposition, a face for each pair of segments,
    /// a cylinder round each one, and the ball split among the corners.
    pub(crate) fn patches(&self, order: usize) -> Vec<Patch> {
        let edges = self.skewed_edges();
        let mut patches = Vec::new();
        for (i, first) in edges.iter().enumerate() {
            for (j, second) in edges.iter().enumerate().filter(|(j, _)| *j != i) {
                let across = first.cross(second);
                let normal = across.normalize();
                let centre = self.support(&edges, &normal, &[i, j]);
                let line = || gauss_nodes([-1.0, 1.0], order);
                patches.extend(line().flat_map(|a| line().map(move |b| (a, b))).map(|(a, b)| {
                    Patch {
                        point_m: centre + first * a.0 + second * b.0,
                        normal,
                        area_m2: across.norm() * a.1 * b.1,
                    }
                }));
            }
        }
        if self.radius_m > 0.0 {
            (0..edges.len()).for_each(|i| self.add_cylinder(&edges, i, order, &mut patches));
            let corners = sphere_patches(self.radius_m, &Vector3::z(), 3 * order).into_iter();
            patches.extend(
                corners.map(|patch| Patch {
                    point_m: self.support(&edges, &patch.normal, &[]),
                    ..patch
                }),
            );
        }
        patches
    }

    fn add_cylinder(
        &self,
        edges: &[Vector3<f64>],
        index: usize,
        order: usize,
        patches: &mut Vec<Patch>,
    ) {
        let edge = edges[index];
        let steps = 32 * order;
        for normal in circle(&edge.normalize(), steps) {
            let centre = self.support(edges, &normal, &[index]);
            let width_m = self.radius_m * TAU / steps as f64;
            patches.extend(gauss_nodes([-1.0, 1.0], order).map(|(along, weight)| Patch {
                point_m: centre + edge * along,
                normal,
                area_m2: width_m * edge.norm() * weight,
            }));
        }
    }

    /// The farthest point along a normal, leaving out the segments that lie across it.
    fn support(
        &self,
        edges: &[Vector3<f64>],
        normal: &Vector3<f64>,
        across: &[usize],
    ) -> Vector3<f64> {
        let others = edges.iter().enumerate().filter(|(i, _)| !across.contains(i));
        others.fold(normal * self.radius_m, |point, (_, edge)| {
            point + edge * edge.dot(normal).signum()
        })
    }

    /// The segments, each nudged differently so that no two are parallel and no three coplanar:
    /// the faces of aligned boxes would otherwise cover each other.
    fn skewed_edges(&self) -> Vec<Vector3<f64>> {
        let nudge = |i: f64| Vector3::new(i.sin(), (2.3 * i).cos(), (3.7 * i).sin()) * 1e-5;
        (self.half_edges_m.iter().zip(1..))
            .map(|(edge, i)| edge + nudge(f64::from(i)) * edge.norm())
            .collect()
    }
}

/// Evenly spaced unit vectors normal to a unit vector.
fn circle(axis: &Vector3<f64>, steps: usize) -> impl Iterator<Item = Vector3<f64>> + use<> {
    let [x, y] = perpendiculars(axis);
    (0..steps).map(move |i| {
        let (sin, cos) = (TAU * (i as f64 + 0.5) / steps as f64).sin_cos();
        x * cos + y * sin
    })
}

/// Nodes on a sphere, split at the equator of `pole`, where the flux along the pole has its kink.
pub(crate) fn sphere_patches(radius_m: f64, pole: &Vector3<f64>, order: usize) -> Vec<Patch> {
    let ring: Vec<Vector3<f64>> = circle(pole, 12 * order).collect();
    let mut patches = Vec::with_capacity(16 * order * ring.len());
    for (polar, weight) in gauss_nodes([0.0, PI], 2 * order) {
        let (sin, cos) = polar.sin_cos();
        let area_m2 = radius_m * radius_m * sin * weight * TAU / ring.len() as f64;
        let normals = ring.iter().map(|outward| outward * sin + pole * cos);
        patches.extend(normals.map(|normal| Patch { point_m: normal * radius_m, normal, area_m2 }));
    }
    patches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_aligned_boxes_and_a_ball_have_steiners_area_and_volume() {
        let edges = [1.0, 2.0, 3.0, 0.5, 0.25, 1.0];
        let half_edges_m =
            edges.iter().enumerate().map(|(i, &edge)| Vector3::ith(i % 3, 0.5 * edge)).collect();
        let (radius_m, [a, b, c]) = (0.7, [1.5, 2.25, 4.0]);
        let patches = Hull { radius_m, half_edges_m }.patches(2);
        let area: f64 = patches.iter().map(|patch| patch.area_m2).sum();
        let volume: f64 = patches
            .iter()
            .map(|patch| patch.area_m2 * patch.point_m.dot(&patch.normal) / 3.0)
            .sum();

        let (faces, rims, ball) = (
            2.0 * (a * b + b * c + c * a),
            PI * radius_m * (a + b + c),
            4.0 * PI * radius_m * radius_m,
        );
        assert!((area / (faces + 2.0 * rims + ball) - 1.0).abs() < 1e-4);
        assert!((volume / (a * b * c + radius_m * (faces + rims + ball / 3.0)) - 1.0).abs() < 1e-3);
    }
}
