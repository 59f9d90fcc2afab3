//! Box-shaped bodies, and the debris that a collision would make.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use nalgebra::{Rotation3, Vector3};
use nearpass_risk::{Body, Consequence, Cuboid, Mass, Method, Options};

use crate::simulation::Dice;
use crate::{assert_near, assess, crossing, round};

fn satellite() -> Cuboid {
    Cuboid::new([13.0, 4.3, 1.6]).unwrap()
}

#[test]
fn the_box_of_alfano_oltrogge_and_arona_shows_their_areas() {
    let areas = satellite().projected_areas_m2();
    assert_near(areas.min, 4.3 * 1.6, 1e-12, "end on");
    assert_near(areas.median, 44.0, 0.025, "median");
    assert_near(areas.percentile_80, 56.0, 0.01, "80th percentile");
    assert_near(Cuboid::equivalent_radius_m(areas.max), 4.37, 1e-3, "greatest");
    assert_near(PI * satellite().enclosing_radius_m().powi(2), 149.3, 1e-3, "sphere");
    assert_eq!(satellite().projected_area_percentile_m2(50.0), Ok(areas.median));
    assert_eq!(satellite().projected_area_m2(&Vector3::z()), Ok(13.0 * 4.3));
}

/// A box and a speck whose density is flat across it, with the probability per square metre.
fn box_and_speck(angle_rad: f64) -> ([Body; 2], f64) {
    let [first, second] = crossing(0.0, angle_rad).map(|body| body.covariance(round(300.0)));
    ([first.cuboid(satellite()), second], 1.0 / (TAU * 2.0 * 300.0 * 300.0))
}

#[test]
fn a_known_attitude_gives_the_area_that_faces_the_motion() {
    // Head on, the motion is in-track: along the width, or after a quarter turn along the length.
    for (turn, area_m2) in [(0.0, 13.0 * 1.6), (FRAC_PI_2, 4.3 * 1.6)] {
        for method in [Method::BoxLinear, Method::BoxNonLinear] {
            let ([first, second], per_m2) = box_and_speck(PI);
            let first = first.attitude_rtn(Rotation3::new(Vector3::z() * turn));
            let result = assess(
                [first, second],
                satellite().enclosing_radius_m(),
                Options::new().method(method),
            );
            assert_near(result.pc.unwrap(), area_m2 * per_m2, 1e-3, (turn, method));
        }
    }
}

#[test]
fn an_unknown_attitude_gives_the_spread_of_the_projected_area() {
    let (bodies, per_m2) = box_and_speck(1.0);
    let result = assess(bodies, satellite().enclosing_radius_m(), Options::new());
    let (boxes, areas) = (result.boxes.unwrap(), satellite().projected_areas_m2());
    assert!(!boxes.attitude_known);
    for spread in [boxes.linear.unwrap(), boxes.non_linear.unwrap()] {
        assert_near(spread.max, areas.max * per_m2, 2e-3, "greatest");
        assert_near(spread.percentile_80, areas.percentile_80 * per_m2, 0.03, "80th percentile");
        assert_near(spread.median, areas.median * per_m2, 0.05, "median");
        assert!(
            spread.min < 1.2 * areas.min * per_m2 && spread.max < result.pc.unwrap(),
            "{spread:?}"
        );
    }
}

#[test]
fn the_flux_into_two_boxes_matches_their_outline() {
    let cube = Cuboid::new([2.0, 3.0, 4.0]).unwrap();
    let [first, second] = crossing(25.0, 0.7).map(|body| body.covariance(round(10.0)));
    let first = first.cuboid(satellite()).attitude(Rotation3::from_euler_angles(0.3, 1.0, 2.0));
    let bodies = [first, second.cuboid(cube).attitude(Rotation3::identity())];
    // A window makes the curved probability an integral over the surface and over time.
    let boxes = assess(bodies, 10.0, Options::new().window_s(60.0)).boxes.unwrap();
    assert_near(boxes.non_linear.unwrap().max, boxes.linear.unwrap().max, 2e-3, boxes);
}

#[test]
fn a_speck_of_a_box_with_a_ball_is_the_sphere_on_a_slow_encounter() {
    let [first, second] = crossing(20.0, 1e-5).map(|body| body.covariance(round(30.0)));
    let result =
        assess([first.cuboid(Cuboid::new([1e-3; 3]).unwrap()), second], 5.0, Options::new());
    assert_eq!(result.method, Some(Method::Nc3d));
    assert_near(result.boxes.unwrap().non_linear.unwrap().median, result.pc.unwrap(), 5e-3, "slow");
}

fn consequence(first_kg: f64, second_kg: f64) -> Consequence {
    Consequence::new(Mass::exact(first_kg).unwrap(), Mass::exact(second_kg).unwrap(), 1e4).unwrap()
}

#[test]
fn fragments_follow_the_breakup_model_on_both_sides_of_catastrophe() {
    let whole = consequence(1000.0, 1.0);
    assert!(whole.catastrophic);
    assert_near(whole.specific_energy_j_kg, 50e3, 1e-12, "energy");
    assert_near(whole.fragments, 2986.0, 5e-4, "catastrophic");
    let partial = consequence(0.5, 1000.0);
    assert!(!partial.catastrophic);
    assert_near(partial.fragments, 0.1 * 50f64.powf(0.75) * 0.05f64.powf(-1.71), 1e-12, "partial");
}

#[test]
fn uncertain_masses_are_averaged_as_by_drawing_them() {
    const DRAWS: u32 = 40_000;
    let masses: [(f64, f64); 2] = [(1000.0, 300.0), (1.0, 0.8)];
    let mut dice = Dice::new(0);
    let (mut fragments, mut catastrophes) = (0.0, 0.0);
    for _ in 0..DRAWS {
        let [first, second] = masses.map(|(mean, sigma)| {
            let variance = (sigma / mean).powi(2).ln_1p();
            mean * (variance.sqrt() * dice.normal() - 0.5 * variance).exp()
        });
        let draw = consequence(first, second);
        fragments += draw.fragments / f64::from(DRAWS);
        catastrophes += f64::from(draw.catastrophic) / f64::from(DRAWS);
    }
    let [first, second] = masses.map(|(mean, sigma)| Mass::uncertain(mean, sigma).unwrap());
    let averaged = Consequence::new(first, second, 1e4).unwrap();
    assert_near(averaged.mean_fragments, fragments, 0.015, "fragments");
    assert_near(averaged.catastrophic_probability, catastrophes, 0.02, "catastrophes");
}
