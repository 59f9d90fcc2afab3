//! Straight-line probabilities, against 30-digit integrals, the ISO table and closed forms.

use nalgebra::{Matrix2, Rotation2, Vector2};
use nearpass_risk::{Method, Plane, RiskError};
use nearpass_tests::{csv_rows, reference};

use crate::assert_near;
use crate::simulation::Dice;

fn reference_planes() -> Vec<(Plane, f64)> {
    let rows = reference("probability/pc2d.csv").map(csv_rows).unwrap_or_default();
    let plane = |row: &nearpass_tests::Row| {
        let pair = |names: [&str; 2]| names.map(|name| row.number(name));
        let plane = Plane::new(
            pair(["miss_x_m", "miss_y_m"]),
            pair(["sigma_x_m", "sigma_y_m"]),
            row.number("hbr_m"),
        );
        (plane.unwrap(), row.number("pc"))
    };
    rows.iter().map(plane).collect()
}

#[test]
fn each_integral_reaches_its_accuracy_on_the_reference_cases() {
    let planes = reference_planes();
    for (method, tolerance, least) in [
        (Method::Disc, 1e-11, 0.0),
        (Method::Foster, 1e-8, 0.0),
        (Method::Patera, 1e-8, 0.0),
        (Method::Alfano, 5e-3, 1e-10),
    ] {
        let mut worst = 0.0f64;
        for (plane, pc) in planes.iter().filter(|(_, pc)| *pc > least) {
            let actual = plane.probability_by(method).unwrap();
            assert_near(actual, *pc, tolerance, (method, plane));
            worst = worst.max((actual / pc - 1.0).abs());
        }
        println!("{method}: worst relative error {worst:.1e}");
    }
}

#[test]
fn the_iso_contour_table_is_reproduced() {
    for row in reference("probability/iso16158-contour.csv").map(csv_rows).unwrap_or_default() {
        let sigma_m =
            [62.744, 1309.767].map(|sigma| sigma * 10f64.powf(row.number("log10_sigma_scale")));
        let plane = Plane::new([0.0, row.number("miss_distance_m")], sigma_m, 2.3046).unwrap();
        assert!((plane.probability().log10() - row.number("log10_pc")).abs() < 0.005, "{row:?}");
    }
}

#[test]
fn every_method_agrees_where_the_density_is_flat() {
    let plane = Plane::new([120.0, -900.0], [100.0, 600.0], 1.0).unwrap();
    let flat = f64::exp(-0.5 * (1.44 + 2.25)) / 120_000.0;
    for method in [
        Method::Disc,
        Method::Foster,
        Method::Chan,
        Method::Patera,
        Method::Alfano,
        Method::Alfriend,
    ] {
        assert_near(plane.probability_by(method).unwrap(), flat, 1e-3, method);
    }
    assert_near(
        plane.probability_by(Method::Square).unwrap(),
        flat * 4.0 / std::f64::consts::PI,
        1e-4,
        "square",
    );
    assert_eq!(plane.probability_by(Method::Nc3d), Err(RiskError::NeedsOrbits(Method::Nc3d)));
}

#[test]
fn chan_is_the_rician_integral_of_the_equal_area_circle() {
    // The non-central chi-squared distribution of SciPy, at R²/σxσy = 1 with non-centrality 2.
    let plane = Plane::new([5.0, 20.0], [5.0, 20.0], 10.0).unwrap();
    assert_near(plane.probability_by(Method::Chan).unwrap(), 0.180_690_027_274_839, 1e-12, "Chan");
}

#[test]
fn the_order_and_turn_of_the_axes_do_not_matter() {
    let expected = Plane::new([4.0, 700.0], [0.5, 1000.0], 10.0).unwrap().probability();
    assert_eq!(Plane::new([700.0, 4.0], [1000.0, 0.5], 10.0).unwrap().probability(), expected);
    for angle in [0.4, 1.3, 2.9] {
        let turn = Rotation2::new(angle);
        let covariance = turn * Matrix2::new(0.25, 0.0, 0.0, 1e6) * turn.transpose();
        let plane = Plane::from_covariance(turn * Vector2::new(4.0, 700.0), &covariance, 10.0);
        assert_near(plane.unwrap().probability(), expected, 1e-9, angle);
    }
}

#[test]
fn polygons_add_up_and_match_the_square() {
    let square = [[-5.0, -5.0], [5.0, -5.0], [5.0, 5.0], [-5.0, 5.0]];
    let corner = [[0.0, 0.0], [0.0, 5.0], [5.0, 5.0], [5.0, 0.0]];
    let rest = [[-5.0, -5.0], [5.0, -5.0], [5.0, 0.0], [0.0, 0.0], [0.0, 5.0], [-5.0, 5.0]];
    for miss_m in [[0.0, 0.0], [5.0, 5.0], [2.0, -40.0], [-30.0, 100.0]] {
        let plane = Plane::new(miss_m, [2.0, 30.0], 5.0).unwrap();
        let mass = |vertices: &[[f64; 2]]| plane.polygon_probability(vertices).unwrap();
        assert_near(mass(&square), plane.probability_by(Method::Square).unwrap(), 1e-8, miss_m);
        assert_near(mass(&corner) + mass(&rest), mass(&square), 1e-8, miss_m);
        assert_eq!(plane.polygon_probability(&square[..2]), Err(RiskError::EmptyPolygon));
    }
}

#[test]
fn the_disc_lies_between_its_two_squares_at_any_scale() {
    let mut dice = Dice::new(0);
    for _ in 0..3000 {
        let sigma_m = [(); 2].map(|()| dice.within([1e-7, 1e7]));
        let miss_m = sigma_m
            .map(|sigma| dice.uniform() * 1.2 + sigma * dice.normal() * dice.within([0.1, 20.0]));
        let plane = |hbr_m| Plane::new(miss_m, sigma_m, hbr_m).unwrap();
        let [inner, outer] =
            [0.5f64.sqrt(), 1.0].map(|side| plane(side).probability_by(Method::Square).unwrap());
        let pc = plane(1.0).probability();
        assert!(
            inner * (1.0 - 1e-6) <= pc + 1e-300 && pc <= outer * (1.0 + 1e-6) + 1e-300,
            "{:?}: {inner} {pc} {outer}",
            plane(1.0)
        );
    }
}
