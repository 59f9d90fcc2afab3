//! The rate at which the relative position enters the hard body (Coppola 2012).

use std::f64::consts::TAU;

use nalgebra::{Matrix3, Vector3};

use super::Overlap;
use crate::Plane;
use crate::hull::{Hull, Patch, sphere_patches};
use crate::numeric::{gauss_nodes, integrate, normal_density, normal_tail};

/// A rule for a hull's surface. Doubling the order doubles the nodes in each direction.
pub(super) enum Surface {
    /// A sphere's nodes follow the density from instant to instant.
    Sphere {
        radius_m: f64,
        order: usize,
    },
    Fixed(Vec<Patch>),
}

impl Surface {
    pub(super) fn new(hull: &Hull, order: usize) -> Surface {
        if hull.is_sphere() {
            Surface::Sphere { radius_m: hull.radius_m, order }
        } else {
            Surface::Fixed(hull.patches(order))
        }
    }
}

impl Overlap {
    /// The expected entries per second.
    pub(super) fn rate(&self, surface: &Surface) -> f64 {
        let flux = match *surface {
            Surface::Fixed(ref patches) => patches.iter().map(|patch| self.flux(patch)).sum(),
            Surface::Sphere { radius_m, order } if self.is_smooth_on(radius_m) => {
                let pole = self.velocity_m_s.try_normalize(0.0).unwrap_or_else(Vector3::z);
                sphere_patches(radius_m, &pole, order).iter().map(|patch| self.flux(patch)).sum()
            }
            Surface::Sphere { radius_m, order } => self.flux_through_spots(radius_m, order),
        };
        flux / (TAU.powf(1.5) * self.sigma_m.product())
    }

    /// The probability of lying inside a sphere already, in slices across the narrowest axis.
    pub(super) fn mass_inside(&self, radius_m: f64) -> f64 {
        let (mean, sigma) = (self.axes.tr_mul(&self.miss_m), self.sigma_m);
        let reach = self.significant_sigmas(radius_m) * sigma.x;
        let range =
            [mean.x + reach, mean.x - reach].map(|end| (end / radius_m).clamp(-1.0, 1.0).acos());
        integrate(range, 16, |angle| {
            let (ring_m, height_m) = (radius_m * angle.sin(), radius_m * angle.cos());
            let slice = Plane::new([mean.y, mean.z], [sigma.y, sigma.z], ring_m)
                .map_or(0.0, |plane| plane.probability());
            slice * ring_m * normal_density((height_m - mean.x) / sigma.x) / sigma.x
        })
    }

    /// Whether the logarithm of the density changes little across a sphere.
    fn is_smooth_on(&self, radius_m: f64) -> bool {
        let slope = self.whiten(&self.miss_m).component_div(&self.sigma_m).norm();
        radius_m * (slope + 2.0 / self.sigma_m.x) < 6.0
    }

    /// Beyond this many sigmas the density is below e⁻²⁰ of its greatest on a ball.
    fn significant_sigmas(&self, radius_m: f64) -> f64 {
        (self.sigmas_to_ball(radius_m).powi(2) + 40.0).sqrt()
    }

    /// The area times the unscaled density times the mean inward speed of what moves inward.
    fn flux(&self, patch: &Patch) -> f64 {
        let speed = -patch.normal.dot(&(self.velocity_m_s + self.gain * patch.point_m));
        let variance = patch.normal.dot(&(self.velocity_covariance * patch.normal));
        let inward = if speed * speed >= 64.0 * variance {
            speed
        } else {
            let sigma = variance.sqrt();
            sigma * normal_density(speed / sigma) + speed * normal_tail(-speed / sigma)
        };
        if inward <= 0.0 {
            return 0.0;
        }
        let sigmas = self.whiten(&(patch.point_m - self.miss_m));
        patch.area_m2 * inward * (-0.5 * sigmas.norm_squared()).exp()
    }

    /// A density that is narrow beside the sphere paints only a ring or a spot or two on it. Nodes
    /// go where the sphere cuts the box that holds the density, so their number does not grow as
    /// it narrows.
    fn flux_through_spots(&self, radius_m: f64, order: usize) -> f64 {
        let mean = self.axes.tr_mul(&self.miss_m);
        let reach = self.significant_sigmas(radius_m);
        let octant = |index: u8| {
            let signs = Vector3::from_fn(|axis, _| if index >> axis & 1 == 0 { 1.0 } else { -1.0 });
            let [x, y, z] =
                [0, 1, 2].map(|i| Band::new(signs[i] * mean[i], self.sigma_m[i], reach));
            let axes = self.axes * Matrix3::from_diagonal(&signs);
            let ring = |(polar, polar_weight): (f64, f64)| {
                let (ring, height) = polar.sin_cos();
                let node = |(azimuth, weight): (f64, f64)| {
                    let (sin, cos) = azimuth.sin_cos();
                    let normal = axes * Vector3::new(height, ring * cos, ring * sin);
                    let area_m2 = radius_m * radius_m * ring * polar_weight * weight;
                    self.flux(&Patch { point_m: normal * radius_m, normal, area_m2 })
                };
                arc(radius_m * ring, y, z, order).map(node).sum::<f64>()
            };
            arc(radius_m, x, y.with(z), order).map(ring).sum::<f64>()
        };
        (0..8).map(octant).sum()
    }
}

/// The part of a positive half axis on which the density matters.
#[derive(Clone, Copy)]
struct Band {
    ends_m: [f64; 2],
    sigma_m: f64,
}

impl Band {
    fn new(mean_m: f64, sigma_m: f64, sigmas: f64) -> Band {
        Band { ends_m: [-sigmas, sigmas].map(|end| (mean_m + end * sigma_m).max(0.0)), sigma_m }
    }

    /// The band of distances from the origin in the plane of this axis and a wider one.
    fn with(self, wider: Band) -> Band {
        Band { ends_m: [0, 1].map(|end| self.ends_m[end].hypot(wider.ends_m[end])), ..self }
    }

    /// How many sigmas of it lie within a radius.
    fn sigmas(&self, radius_m: f64) -> f64 {
        (self.ends_m[1].min(radius_m) - self.ends_m[0]) / self.sigma_m
    }
}

/// Nodes on the part of a quarter circle whose two coordinates lie in the given bands.
fn arc(radius_m: f64, along: Band, across: Band, order: usize) -> impl Iterator<Item = (f64, f64)> {
    /// One panel of the rule takes in this much of a Gaussian to a few parts in a thousand.
    const PANEL_SIGMAS: f64 = 7.0;
    let [cos, sin] = [along, across].map(|band| band.ends_m.map(|end| (end / radius_m).min(1.0)));
    let range = [cos[1].acos().max(sin[0].asin()), cos[0].acos().min(sin[1].asin())];
    let is_wide = along.sigmas(radius_m).max(across.sigmas(radius_m)) > PANEL_SIGMAS;
    let panels = if is_wide { 2 * order } else { order };
    gauss_nodes(range, if range[0] < range[1] { panels } else { 0 })
}
