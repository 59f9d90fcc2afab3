//! Maxima and bounds, against the worked values of their papers and against brute force.

use nalgebra::{Matrix2, Vector2};
use nearpass_risk::{
    Dimensions, MaximumKind, OneCovariance, Options, Plane, SeriesOrder, SigmaOrder,
    UnknownCovariance, alert_growth,
};

use crate::simulation::{Dice, cases};
use crate::{assert_near, assess, crossing, round};

fn unknown(hbr_m: f64, aspect_ratio: f64) -> UnknownCovariance {
    UnknownCovariance::new(hbr_m, aspect_ratio).unwrap()
}

#[test]
fn the_example_of_iso_16158_is_reproduced() {
    for worst in
        [unknown(5.0, 5.0).maximum(5e3), unknown(5.0, 5.0).approximation(5e3)].map(Result::unwrap)
    {
        assert_near(worst.pc, 1.84e-6, 3e-3, worst);
        assert_near(worst.sigma_major_m, 3535.538, 1e-4, worst);
    }
}

#[test]
fn each_series_errs_as_in_alfanos_table() {
    // Table 1, in percent, for maxima below 0.01 and 0.001: a row for each order of sigma.
    let table = [
        [[35.0, 3.5], [18.0, 0.15], [2.0, 0.05], [4.7, 0.05], [2.9, 0.05]],
        [[24.0, 3.0], [8.0, 0.13], [0.31, 0.0025], [1.6, 0.0004], [1.2, 0.00032]],
        [[33.0, 3.0], [12.0, 0.13], [2.9, 0.0025], [1.3, 0.00006], [0.32, 0.00005]],
    ];
    for (&sigma_order, row) in SigmaOrder::ALL.iter().zip(table) {
        for (&order, limits) in SeriesOrder::ALL.iter().zip(row) {
            for (pc, limit) in [0.01, 0.001].into_iter().zip(limits) {
                let error = |(aspect_ratio, share): (f64, f64)| {
                    let case = unknown(10.0, aspect_ratio);
                    let series =
                        case.series(case.safe_distance_m(pc * share).unwrap(), order, sigma_order);
                    100.0 * (series.unwrap().pc / (pc * share) - 1.0).abs()
                };
                let cases = [1.0, 3.0, 20.0, 50.0]
                    .into_iter()
                    .flat_map(|ratio| [(ratio, 0.1), (ratio, 0.95)]);
                let worst = cases.map(error).fold(0.0, f64::max);
                // His grid of cases is not given, so only the size of each error can be compared.
                let is_recommended =
                    (order, sigma_order, pc) == (SeriesOrder::Second, SigmaOrder::First, 0.01);
                let most = if is_recommended { limit } else { 3.0 * limit };
                assert!(worst <= most, "{order:?}, {sigma_order:?}, {pc}: {worst} %");
            }
        }
    }
}

#[test]
fn the_infinite_aspect_ratio_gives_frisbees_figures_without_covariance() {
    let any = unknown(70.0, f64::INFINITY);
    for (miss_m, pc) in [(25e3, 0.00136), (40e3, 0.00085), (340e3, 1e-4)] {
        assert_near(any.maximum(miss_m).unwrap().pc, pc, 5e-3, miss_m);
    }
    for miss_m in [71.0, 80.0, 100.0, 1e4] {
        let exact = any.maximum(miss_m).unwrap().pc;
        assert_near(any.approximation(miss_m).unwrap().pc, exact, 0.02, miss_m);
        assert_near(unknown(70.0, 1e6).maximum(miss_m).unwrap().pc, exact, 1e-5, miss_m);
    }
    assert_eq!(any.maximum(69.0).unwrap().pc, 1.0);
}

#[test]
fn the_accuracy_table_of_alfano_oltrogge_and_arona_is_reproduced() {
    for (threshold, hbr_m, expected) in [
        (5e-4, 1.0, [47.0, 33.0, 24.0]),
        (5e-4, 5.0, [235.0, 166.0, 117.0]),
        (1e-4, 50.0, [5252.0, 3714.0, 2626.0]),
        (1e-3, 20.0, [664.0, 470.0, 332.0]),
    ] {
        let need = unknown(hbr_m, 3.0).required_accuracy(threshold).unwrap();
        let actual = [need.miss_distance_m, need.combined_sigma_m, need.individual_sigma_m];
        assert!(actual.iter().zip(expected).all(|(a, e)| (a - e).abs() <= 0.6), "{need:?}");
    }
}

#[test]
fn frisbees_example_is_reproduced() {
    for (hbr_m, pc) in [(5.0, 4.3e-5), (10.0, 1.71e-4), (20.0, 6.85e-4), (25.0, 1.07e-3)] {
        let plane = Plane::new([1000.0, 200.0], [850.0, 50.0], hbr_m).unwrap();
        let one = OneCovariance::new(plane);
        assert_near(plane.mahalanobis().powi(2), 5024.0 / 289.0, 1e-14, "K²");
        assert_near(one.critical_variance_m2(), 153_887_500.0 / 157.0, 1e-14, "variance");
        assert_near(one.approximation(), pc, 6e-3, hbr_m);
        assert_near(one.bound(), pc, 6e-3, hbr_m);
        // The miss lies on the screening locus of its own bound.
        assert_near(
            one.screening_sigmas(one.approximation()).unwrap(),
            plane.mahalanobis(),
            1e-12,
            hbr_m,
        );
    }
}

#[test]
fn within_one_sigma_the_known_covariance_alone_is_the_worst() {
    let plane = Plane::new([20.0, 300.0], [50.0, 850.0], 5.0).unwrap();
    assert_eq!(OneCovariance::new(plane).critical_variance_m2(), 0.0);
    assert_near(OneCovariance::new(plane).bound(), plane.probability(), 2e-3, "degenerate");
}

#[test]
fn no_second_covariance_and_no_scale_exceeds_its_bound() {
    let mut dice = Dice::new(0);
    for _ in 0..150 {
        let sigma_m = [(); 2].map(|()| dice.within([0.1, 1e3]));
        let miss_m = Vector2::from_fn(|_, _| dice.normal() * dice.within([0.3, 300.0]));
        let plane = Plane::new(miss_m.into(), sigma_m, 1.0).unwrap();
        let (bound, peak) = (OneCovariance::new(plane).bound(), plane.maximum());
        let known = Matrix2::from_diagonal(&Vector2::from(sigma_m).map(|sigma| sigma * sigma));
        for _ in 0..100 {
            let line = (miss_m + Vector2::from_fn(|_, _| dice.normal())) * dice.within([0.3, 1.2]);
            let both = Plane::from_covariance(miss_m, &(known + line * line.transpose()), 1.0);
            assert!(both.unwrap().probability() <= bound, "{plane:?} with {line}");
            let scale = dice.within([0.5, 2.0]) * peak.sigma_scale.max(1e-3);
            let scaled = Plane::new(miss_m.into(), sigma_m.map(|sigma| sigma * scale), 1.0);
            assert!(
                scaled.unwrap().probability() <= peak.pc * (1.0 + 1e-7),
                "{plane:?} by {scale}"
            );
        }
    }
}

#[test]
fn a_bound_from_fewer_covariances_holds_for_the_probability_from_both() {
    for (family, seed) in cases() {
        let conjunction = family.conjunction(seed);
        let bodies = conjunction.bodies();
        let pc = conjunction.encounter().assess(&Options::new()).pc.unwrap();
        for kept in [[true, false], [false, true], [false, false]] {
            let less = [0, 1].map(|i| {
                if kept[i] { bodies[i].clone() } else { bodies[i].clone().covariance(None) }
            });
            let partial = assess(less, conjunction.hbr_m, Options::new());
            assert_eq!((partial.pc, partial.pc_2d, partial.method), (None, None, None));
            let holds = partial.bound().is_none_or(|bound| pc <= 1.02 * bound);
            assert!(holds, "{} {seed} {kept:?}: {pc} {partial:?}", family.name);
        }
    }
}

#[test]
fn dilution_starts_where_the_combined_sigma_is_the_miss_over_root_two() {
    for (sigma_m, diluted) in [(490.0, false), (510.0, true)] {
        let bodies = crossing(1000.0, 1.5).map(|body| body.covariance(round(sigma_m)));
        let assessment = assess(bodies, 10.0, Options::new());
        assert_eq!(assessment.diluted, Some(diluted));
        assert_eq!(assessment.maximum.unwrap().kind, MaximumKind::CovarianceScaling);
        assert_near(assessment.bound().unwrap(), 1e-4 / std::f64::consts::E, 1e-4, sigma_m);
    }
}

#[test]
fn the_maximum_of_a_slow_encounter_covers_every_size_of_its_covariance() {
    let at = |sigma_m| {
        assess(
            crossing(60.0, 1e-5).map(|body| body.covariance(round(sigma_m))),
            5.0,
            Options::new(),
        )
    };
    let most = [8.0, 14.0, 18.0, 22.0, 27.0, 33.0, 50.0]
        .map(|sigma_m| at(sigma_m).pc.unwrap())
        .into_iter()
        .fold(0.0, f64::max);
    for (sigma_m, diluted) in [(5.0, false), (300.0, true)] {
        let assessment = at(sigma_m);
        assert!(
            (most..1.06 * most).contains(&assessment.bound().unwrap()),
            "{most}: {assessment:?}"
        );
        assert_eq!(assessment.diluted, Some(diluted));
    }
}

#[test]
fn sigma_levels_and_alert_growth_match_the_published_figures() {
    let table = [
        [0.682_689_492, 0.997_300_204],
        [0.393_469_340, 0.988_891_016],
        [0.198_748_043, 0.970_709_120],
    ];
    for (dimensions, shares) in Dimensions::ALL.into_iter().zip(table) {
        for (sigmas, share) in [1.0, 3.0].into_iter().zip(shares) {
            assert_near(dimensions.probability_within(sigmas).unwrap(), share, 1e-7, dimensions);
            assert_near(dimensions.sigmas_holding(share).unwrap(), sigmas, 1e-6, dimensions);
        }
    }
    assert_eq!(alert_growth(100.0, 7e3, Dimensions::Three), Ok(4900.0));
    assert_eq!(alert_growth(100.0, 7e3, Dimensions::One), Ok(70.0));
}
