//! The published forms of the plain 2D probability, for comparison with other tools.

use std::f64::consts::TAU;

use super::{Plane, disc};
use crate::numeric::{integrate, integrate_periodic, normal_band, normal_density, sigmas_to_ball};

/// Foster's and Alfano's grids are refined for a density as narrow as this share of the radius.
/// A narrower one would slip between their nodes, and gets the same integral by the default rule.
const FINEST_GRID: f64 = 0.005;

/// The radius in minor sigmas.
fn narrowness(plane: &Plane) -> f64 {
    plane.hbr_m / plane.sigma_m[0]
}

fn is_off_the_grid(plane: &Plane) -> bool {
    narrowness(plane) * FINEST_GRID > 1.0 || disc::underflows(plane)
}

/// The point at `radius_m` and `angle` from the disc's centre, in sigmas from the mean.
fn whitened(plane: &Plane, radius_m: f64, angle: f64) -> [f64; 2] {
    let (sin, cos) = angle.sin_cos();
    let point = [radius_m * cos, radius_m * sin];
    [0, 1].map(|i| (point[i] - plane.miss_m[i]) / plane.sigma_m[i])
}

/// Foster and Estes (1992): the density summed over rings.
pub(super) fn foster(plane: &Plane) -> f64 {
    if is_off_the_grid(plane) {
        return plane.probability();
    }
    let ring = |radius_m: f64| {
        integrate_periodic([0.0, TAU], 8.0 * radius_m / plane.sigma_m[0], |angle| {
            let [x, y] = whitened(plane, radius_m, angle);
            (-0.5 * (x * x + y * y)).exp()
        })
    };
    let panels = (narrowness(plane) * (0.5 + plane.mahalanobis().min(40.0) / 8.0)) as usize + 1;
    let mass = integrate([0.0, plane.hbr_m], panels, |radius_m| radius_m * ring(radius_m));
    mass / (TAU * plane.sigma_m[0] * plane.sigma_m[1])
}

/// Chan (1997): the whitened disc is replaced by a circle of equal area. His Rician series is the
/// mass of a round Gaussian on that circle.
pub(super) fn chan(plane: &Plane) -> f64 {
    let hbr_m = plane.hbr_m / (plane.sigma_m[0] * plane.sigma_m[1]).sqrt();
    Plane { miss_m: [plane.mahalanobis(), 0.0], sigma_m: [1.0; 2], hbr_m }.probability()
}

/// Patera (2005): an integral round the rim, over the body's own angle.
pub(super) fn patera(plane: &Plane) -> f64 {
    if is_off_the_grid(plane) {
        return plane.probability();
    }
    let is_far = sigmas_to_ball(plane.miss_m, plane.sigma_m, plane.hbr_m) > 1.0;
    let rim = integrate_periodic([0.0, TAU], 8.0 * narrowness(plane), |angle| {
        let [x, y] = whitened(plane, plane.hbr_m, angle);
        let (sin, cos) = angle.sin_cos();
        let sweep = plane.hbr_m * (x * cos / plane.sigma_m[1] + y * sin / plane.sigma_m[0]);
        sweep * contour_weight(x * x + y * y, is_far)
    });
    rim / TAU
}

/// Patera's (1 − exp(−ρ²/2))/ρ². Round a contour that leaves the mean outside, the 1 sums to zero,
/// and is dropped so that it cannot drown a small result.
pub(super) fn contour_weight(rho_squared: f64, is_far: bool) -> f64 {
    if is_far {
        -(-0.5 * rho_squared).exp() / rho_squared
    } else if rho_squared > 0.0 {
        -(-0.5 * rho_squared).exp_m1() / rho_squared
    } else {
        0.5
    }
}

/// Alfano (2005): Simpson's rule across the minor axis, with the end values taken just inside the
/// rim. His limit of 50 pairs of steps is lifted for a narrow density.
pub(super) fn alfano(plane: &Plane) -> f64 {
    if is_off_the_grid(plane) {
        return plane.probability();
    }
    let (radius, [x, y], [sigma_x, sigma_y]) = (plane.hbr_m, plane.miss_m, plane.sigma_m);
    let pairs =
        (5.0 * radius / plane.miss_distance_m()).clamp(10.0, 50.0).max(5.0 * narrowness(plane));
    let steps = 2 * pairs as usize;
    let step = radius / steps as f64;
    let chords = |offset: f64| {
        let density =
            normal_density((offset - x) / sigma_x) + normal_density((offset + x) / sigma_x);
        density * normal_band(y, (radius * radius - offset * offset).sqrt(), sigma_y)
    };
    let inner: f64 = (1..steps).map(|i| (2 + 2 * (i % 2)) as f64 * chords(step * i as f64)).sum();
    (chords(0.0) + inner + 2.0 * chords(radius - 0.015 * step)) * step / (3.0 * sigma_x)
}

/// Alfriend et al. (1999): the disc's area times the density at its centre.
pub(super) fn alfriend(plane: &Plane) -> f64 {
    let area = plane.hbr_m.powi(2) / (2.0 * plane.sigma_m[0] * plane.sigma_m[1]);
    area * (-0.5 * plane.mahalanobis().powi(2)).exp()
}
