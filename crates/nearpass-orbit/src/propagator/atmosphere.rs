//! The Harris-Priester atmosphere at mean solar activity (Montenbruck and Gill 2000, 3.5.2).

use std::sync::LazyLock;

use nalgebra::Vector3;

use super::table;

const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
/// The air is densest two hours after noon.
const BULGE_LAG_RAD: f64 = std::f64::consts::FRAC_PI_6;

/// Altitude in metres, then the logarithms of the least and of the greatest density there.
static LAYERS: LazyLock<Vec<[f64; 3]>> = LazyLock::new(|| {
    let rows = table::rows(include_str!("../../data/harris-priester.csv"));
    rows.map(|[km, night, bulge]| [km * 1e3, night.ln(), bulge.ln()]).collect()
});

/// The height above the WGS84 ellipsoid about this pole, to within a metre in low orbit.
pub(super) fn altitude_m(position_m: &Vector3<f64>, pole: &Vector3<f64>) -> f64 {
    let radius_m = position_m.norm();
    let sin2 = (position_m.dot(pole) / radius_m).powi(2);
    let second_order = 2.0 * FLATTENING * (1.0 - sin2) * (EQUATORIAL_RADIUS_M / radius_m - 0.25);
    radius_m - EQUATORIAL_RADIUS_M * (1.0 - FLATTENING * sin2 * (1.0 + second_order))
}

/// The direction of the densest air.
pub(super) fn bulge(sun_m: &Vector3<f64>, pole: &Vector3<f64>) -> Vector3<f64> {
    let sun = sun_m.normalize();
    let along_pole = pole * sun.dot(pole);
    along_pole + (sun - along_pole) * BULGE_LAG_RAD.cos() + pole.cross(&sun) * BULGE_LAG_RAD.sin()
}

/// The table runs from 100 to 1,000 km; beyond, its outer layers are continued.
pub(super) fn density_kg_m3(
    position_m: &Vector3<f64>,
    pole: &Vector3<f64>,
    bulge: &Vector3<f64>,
) -> f64 {
    let altitude_m = altitude_m(position_m, pole).max(0.0);
    let upper = LAYERS.partition_point(|layer| layer[0] <= altitude_m).clamp(1, LAYERS.len() - 1);
    let (below, above) = (LAYERS[upper - 1], LAYERS[upper]);
    let part = (altitude_m - below[0]) / (above[0] - below[0]);
    let [night, day] = [1, 2].map(|i| (below[i] + (above[i] - below[i]) * part).exp());
    // The fourth power of the cosine of half the angle to the bulge.
    let daylight = (0.5 + 0.5 * position_m.normalize().dot(bulge)).powi(2);
    night + (day - night) * daylight
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn altitude_is_geodetic() {
        let eccentricity2 = FLATTENING * (2.0 - FLATTENING);
        for (latitude_deg, height_m) in [(0.0, 4e5), (30.0, 1e5), (45.0, 9e5), (90.0, 5e5)] {
            let (sin, cos) = f64::to_radians(latitude_deg).sin_cos();
            let normal_m = EQUATORIAL_RADIUS_M / (1.0 - eccentricity2 * sin * sin).sqrt();
            let z_m = (normal_m * (1.0 - eccentricity2) + height_m) * sin;
            let at = Vector3::new((normal_m + height_m) * cos, 0.0, z_m);
            assert!((altitude_m(&at, &Vector3::z()) - height_m).abs() < 1.0);
        }
    }
}
