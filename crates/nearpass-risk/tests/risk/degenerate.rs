//! Missing, broken and extreme inputs: an answer or a reason, and never false comfort.

use nalgebra::{Matrix6, Vector3, Vector6};
use nearpass_risk::{Assessment, Body, MaximumKind, Method, Note, Options, Policy, Verdict};

use crate::simulation::Dice;
use crate::{RADIUS_M, assert_near, assess, crossing, round};

fn with_covariances(bodies: [Body; 2], [first, second]: [Matrix6<f64>; 2]) -> [Body; 2] {
    let [one, other] = bodies;
    [one.covariance_rtn(first), other.covariance_rtn(second)]
}

fn verdict(assessment: &Assessment) -> Verdict {
    Policy::default().decide(assessment, [None; 2]).verdict
}

#[test]
fn an_unusable_covariance_gives_a_bound_and_no_probability() {
    for (covariance, why) in [
        (Matrix6::zeros(), "zeros"),
        (round(6.378e7), "placeholder"),
        (round(f64::NAN), "not a number"),
        (-round(10.0), "negative"),
    ] {
        let bodies = with_covariances(crossing(200.0, 1.0), [round(20.0), covariance]);
        let result = assess(bodies, 2.0, Options::new());
        assert_eq!((result.pc, result.maximum.unwrap().kind), (None, MaximumKind::OneCovariance));
        assert!(result.reason.starts_with("object 2") && result.reason.contains(why), "{result:?}");
        assert_near(
            result.bound().unwrap(),
            4.0 * f64::exp(-0.5) / (2.0 * 20.0 * 200.0),
            0.01,
            why,
        );
        assert_eq!(verdict(&result), Verdict::Unknown);
    }
}

#[test]
fn without_covariance_only_a_true_bound_clears() {
    let far = assess(crossing(100e3, 1.0), 1.0, Options::new());
    assert_near(far.bound().unwrap(), 0.48394e-5, 1e-4, "infinite aspect ratio");
    assert_eq!((far.pc, verdict(&far)), (None, Verdict::Clear));

    let nearer = assess(crossing(5e3, 1.0), 1.0, Options::new());
    assert_near(nearer.ranking_pc.unwrap(), 40.0 / 25e6 / std::f64::consts::E, 1e-3, "ranking");
    assert_eq!(verdict(&nearer), Verdict::Unknown);

    let drifting = assess(crossing(100e3, 1e-5), 1.0, Options::new());
    assert_eq!((drifting.bound(), verdict(&drifting)), (None, Verdict::Unknown));
}

#[test]
fn an_indefinite_covariance_is_repaired_and_reported() {
    for (term, note) in [
        ((0, 2), Note::PositionCovarianceRepaired(1)),
        ((3, 4), Note::VelocityCovarianceRepaired(1)),
    ] {
        let mut broken = round(20.0);
        broken[term] = 1.001 * broken[(term.0, term.0)];
        broken[(term.1, term.0)] = broken[term];
        let result = assess(
            with_covariances(crossing(30.0, 1.0), [broken, round(20.0)]),
            10.0,
            Options::new(),
        );
        assert_eq!(result.notes, [note]);
        assert!(result.pc.unwrap() > 0.01, "{result:?}");
    }
}

#[test]
fn without_velocity_terms_plain_2d_is_given_and_doubted_where_the_orbit_bends() {
    let position_only = |in_track_m: f64| {
        Matrix6::from_diagonal(&Vector6::new(400.0, in_track_m.powi(2), 400.0, 0.0, 0.0, 0.0))
    };
    let at = |in_track_m| {
        // The second object is 50 km past the crossing, where its orbit lies 180 m below its tangent.
        let [first, _] = crossing(0.0, 0.0);
        let (sin, cos) = (50e3 / RADIUS_M).sin_cos();
        let second = Body::new(
            Vector3::new(cos, 0.0, sin) * RADIUS_M,
            Vector3::new(-sin, 0.0, cos) * 7546.0,
        );
        assess(
            with_covariances([first, second], [round(5.0), position_only(in_track_m)]),
            10.0,
            Options::new(),
        )
    };
    let (short, long) = (at(100.0), at(50e3));
    assert_eq!(
        (short.method, short.notes.as_slice()),
        (Some(Method::Disc), &[Note::PositionCovarianceOnly(2)][..])
    );
    assert_eq!(verdict(&short), Verdict::Clear);
    assert!(long.pc.unwrap() < 1e-12 && long.may_understate, "{long:?}");
    assert_eq!(verdict(&long), Verdict::Watch);
}

#[test]
fn objects_at_rest_beside_each_other_have_a_probability_but_no_plane() {
    let docked = crossing(0.0, 0.0).map(|body| body.covariance(round(1.0)));
    let result = assess(docked.clone(), 20.0, Options::new());
    assert!(result.pc.unwrap() > 0.99 && result.pc_2d.is_none(), "{result:?}");
    let plain = assess(docked, 20.0, Options::new().method(Method::Foster));
    assert!(plain.pc.is_none() && plain.reason.contains("relative speed is zero"), "{plain:?}");
}

#[test]
fn an_escaping_object_gets_plain_2d() {
    let [first, _] = crossing(0.0, 0.0);
    let second = Body::new(Vector3::x() * RADIUS_M, Vector3::z() * 12e3);
    let result =
        assess([first, second].map(|body| body.covariance(round(10.0))), 10.0, Options::new());
    assert_near(result.pc.unwrap(), 1.0 - f64::exp(-0.25), 1e-9, &result);
    assert!(result.reason.contains("elliptic") && !result.may_understate, "{result:?}");
}

#[test]
fn monte_carlo_without_a_hit_gives_no_zero() {
    let bodies = crossing(500.0, 1.0).map(|body| body.covariance(round(20.0)));
    let result = assess(bodies, 10.0, Options::new().method(Method::MonteCarlo).trials(1000));
    assert_eq!(result.pc, None);
    assert_near(result.monte_carlo.unwrap().high_95, 3.69e-3, 3e-3, "no hit");
}

#[test]
fn nonsense_is_refused_with_its_cause() {
    let sound = crossing(50.0, 1.0).map(|body| body.covariance(round(20.0)));
    let with = |position_m| [sound[0].clone(), Body::new(position_m, Vector3::y())];
    for (result, cause) in [
        (assess(sound.clone(), 0.0, Options::new()), "radius"),
        (assess(sound.clone(), f64::NAN, Options::new()), "radius"),
        (assess(sound.clone(), 5.0, Options::new().window_s(-1.0)), "window"),
        (assess(sound.clone(), 5.0, Options::new().window_s(1e9)), "window"),
        (assess(sound.clone(), 5.0, Options::new().method(Method::BoxLinear)), "box"),
        (assess(with(Vector3::x() * 7e3), 5.0, Options::new()), "inside the Earth"),
        (assess(with(Vector3::x() * f64::INFINITY), 5.0, Options::new()), "not a number"),
    ] {
        assert!(result.pc.is_none() && result.reason.contains(cause), "{cause}: {result:?}");
        assert_eq!(verdict(&result), Verdict::Unknown, "{cause}");
    }
}

#[test]
fn wild_inputs_give_finite_numbers_that_survive_json() {
    for seed in 0..24 {
        let mut dice = Dice::new(seed);
        let bodies = crossing(dice.within([1e-3, 1e6]), dice.within([1e-9, 30.0])).map(|body| {
            let sigmas =
                Vector6::from_fn(|i, _| dice.within([1e-4, 1e6]) * if i < 3 { 1.0 } else { 1e-3 });
            let mixing = Matrix6::identity()
                + Matrix6::from_fn(|_, _| dice.normal()) * dice.within([1e-3, 1.0]);
            body.covariance_rtn(mixing.component_mul(&(sigmas * sigmas.transpose())))
        });

        let result = assess(bodies, dice.within([1e-2, 1e3]), Options::new());
        let json = serde_json::to_string(&result).unwrap();
        assert_eq!(serde_json::from_str::<Assessment>(&json).unwrap(), result, "{seed}");
        let is_sound = |pc: f64| (0.0..=result.maximum.unwrap().pc).contains(&pc);
        assert!(result.pc.is_none_or(is_sound) && !result.reason.is_empty(), "{seed}: {result:?}");
    }
}
#[test]
fn a_diagonal_covariance_of_any_likely_size_gets_a_probability() {
    for seed in 0..200 {
        let mut dice = Dice::new(seed);
        let bodies = crossing(dice.within([1.0, 5e4]), dice.within([1e-3, 3.1])).map(|body| {
            let ranges =
                [[1.0, 2e3], [10.0, 2e5], [1.0, 2e3], [1e-4, 10.0], [1e-4, 1.0], [1e-4, 1.0]];
            body.covariance_rtn(Matrix6::from_diagonal(
                &ranges.map(|range| dice.within(range).powi(2)).into(),
            ))
        });
        let result = assess(bodies, dice.within([1.0, 30.0]), Options::new());
        assert!(result.pc.is_some(), "{seed}: {result:?}");
    }
}
