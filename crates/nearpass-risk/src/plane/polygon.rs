//! The mass of a Gaussian on a polygon, by Patera's (2001) contour integral along its edges.

use std::f64::consts::{PI, TAU};

use nalgebra::Vector2;

use super::Plane;
use super::classic::contour_weight;
use crate::RiskError;
use crate::error::finite;
use crate::numeric::{UNDERFLOW_SIGMAS, integrate};

pub(super) fn probability(plane: &Plane, vertices_m: &[[f64; 2]]) -> Result<f64, RiskError> {
    for &coordinate in vertices_m.iter().flatten() {
        finite("a vertex", coordinate)?;
    }
    let sides = || vertices_m.iter().zip(vertices_m.iter().cycle().skip(1));
    if sides().map(|(a, b)| a[0] * b[1] - a[1] * b[0]).sum::<f64>() == 0.0 {
        return Err(RiskError::EmptyPolygon);
    }
    let whiten = |vertex: &[f64; 2]| {
        Vector2::from_fn(|i, _| (vertex[i] - plane.miss_m[i]) / plane.sigma_m[i])
    };
    let edges: Vec<Edge> = sides().filter_map(|(a, b)| Edge::new(whiten(a), whiten(b))).collect();
    let nearest = edges.iter().map(Edge::distance).fold(UNDERFLOW_SIGMAS, f64::min);
    let winding: f64 = edges.iter().map(|edge| edge.angle(edge.ends)).sum();
    let is_far = nearest > 1.0 && winding.abs() < PI;
    let mass: f64 = edges.iter().map(|edge| edge.mass(nearest, is_far)).sum();
    Ok((mass.abs() / TAU).min(1.0))
}

/// An edge in sigmas from the mean, measured from the foot of the perpendicular onto its line.
struct Edge {
    /// Positive when the edge runs anticlockwise about the mean.
    height: f64,
    ends: [f64; 2],
}

impl Edge {
    fn new(from: Vector2<f64>, to: Vector2<f64>) -> Option<Edge> {
        let along = (to - from).try_normalize(0.0)?;
        Some(Edge { height: from.perp(&along), ends: [from.dot(&along), to.dot(&along)] })
    }

    fn distance(&self) -> f64 {
        self.height.hypot(self.ends[0].max(self.ends[1].min(0.0)))
    }

    /// The signed angle that a stretch of the line subtends.
    fn angle(&self, [from, to]: [f64; 2]) -> f64 {
        (self.height * (to - from)).atan2(self.height.powi(2) + from * to)
    }

    fn mass(&self, nearest: f64, is_far: bool) -> f64 {
        // Where the density is below e⁻⁴⁰ of its greatest on the outline, only the angle counts.
        let reach = (nearest.powi(2) + 80.0 - self.height.powi(2)).max(0.0).sqrt();
        let near = self.ends.map(|end| end.max(-reach).min(reach));
        let panels = ((near[1] - near[0]) * (1.0 + 0.5 * nearest)).ceil() as usize;
        let weight = |along: f64| contour_weight(self.height.powi(2) + along * along, is_far);
        let beyond = if is_far { 0.0 } else { self.angle(self.ends) - self.angle(near) };
        beyond + self.height * integrate(near, panels, weight)
    }
}
