//! `auto` on simulated conjunctions of every kind, against three other ways to the answer.
//!
//! `--nocapture` shows how many were compared.

use nalgebra::{Vector3, Vector6};
use nearpass_risk::{Assessment, Method, Options, two_body_transition};

use crate::simulation::{Conjunction, FAMILIES, GM, cases};
use crate::{assert_near, line_sampling};

/// What `auto` may lose by taking plain 2D, and a little for quadrature.
const ALLOWANCE: f64 = 0.025;

/// Compares `auto` with a reference value and its standard error, wherever there is one.
fn compare(name: &str, reference: impl Fn(&Conjunction, &Assessment, u64) -> Option<(f64, f64)>) {
    let (mut compared, mut least, mut failures) = (0, 1.0, Vec::new());
    for (family, seed) in cases() {
        let conjunction = family.conjunction(seed);
        let auto = conjunction.encounter().assess(&Options::new());
        let case = format!("{} {seed}: {:?} by {:?}", family.name, auto.pc, auto.method);
        assert!(auto.pc.is_some() && auto.bound() >= auto.pc, "{case}: {auto:?}");
        let (pc, Some((expected, error))) =
            (auto.pc.unwrap(), reference(&conjunction, &auto, seed))
        else {
            continue;
        };
        (compared, least) = (compared + 1, expected.min(least));
        let agrees = (pc - expected).abs() <= ALLOWANCE * expected + 4.0 * error;
        if !agrees {
            failures.push(format!("{case} against {expected:e} ± {error:.1e}"));
        }
    }
    println!("{name}: {} of {compared} disagree; the least is {least:.0e}", failures.len());
    assert!(failures.is_empty() && compared > 0, "{failures:#?}");
}

fn is_on_one_plane(auto: &Assessment) -> bool {
    matches!(auto.method, Some(Method::Disc | Method::Nc2d))
}

#[test]
fn a_plane_is_used_only_where_it_gives_the_whole_integral() {
    compare("3D-Nc", |conjunction, auto, _| {
        let integral = || conjunction.encounter().assess(&Options::new().method(Method::Nc3d));
        let pc = is_on_one_plane(auto).then(|| integral().pc.unwrap())?;
        (pc.max(auto.pc?) > 1e-15).then_some((pc, 0.0))
    });
}

#[test]
fn auto_agrees_with_monte_carlo() {
    compare("Monte Carlo", |conjunction, auto, seed| {
        let affordable = if is_on_one_plane(auto) { 2e5 } else { 4e4 };
        let trials = Some(400.0 / auto.pc?).filter(|trials| *trials < affordable)?;
        let options =
            Options::new().method(Method::MonteCarlo).seed(seed + 1).trials(trials as u64);
        let run = conjunction.encounter().assess(&options).monte_carlo?;
        Some((run.hits as f64 / run.trials as f64, (run.high_95 - run.low_95) / 4.0))
    });
}

#[test]
fn auto_agrees_with_line_sampling_far_into_the_tail() {
    compare("line sampling", |conjunction, auto, _| {
        // Even draws on the disc suit only a density that is not much narrower.
        let is_smooth = auto.plane?.sigma_m()[0] > 0.3 * conjunction.hbr_m;
        (is_on_one_plane(auto) && is_smooth && auto.pc? > 1e-50)
            .then(|| line_sampling::probability(conjunction, 300))
    });
}

#[test]
fn monte_carlo_gives_one_answer_on_any_number_of_threads() {
    let encounter = FAMILIES[2].conjunction(0).encounter();
    let run = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let options = Options::new().method(Method::MonteCarlo).trials(30_000).seed(seed);
        pool.install(|| encounter.assess(&options)).monte_carlo.unwrap()
    };
    assert_eq!(run(1, 7), run(3, 7));
    assert_ne!(run(1, 7), run(1, 8));
}

/// Two-body motion by the classical Runge–Kutta rule.
fn integrated(mut state: Vector6<f64>, seconds: f64) -> Vector6<f64> {
    let rate = |state: Vector6<f64>| {
        let gravity = state.xyz() * (-GM / state.xyz().norm().powi(3));
        Vector6::new(state[3], state[4], state[5], gravity.x, gravity.y, gravity.z)
    };
    let step = seconds / 2000.0;
    for _ in 0..2000 {
        let a = rate(state);
        let b = rate(state + a * step / 2.0);
        let c = rate(state + b * step / 2.0);
        state += (a + (b + c) * 2.0 + rate(state + c * step)) * step / 6.0;
    }
    state
}

#[test]
fn two_body_motion_and_its_derivative_match_numerical_integration() {
    let position = Vector3::new(7e6, 0.0, 0.0);
    // Eccentric and inclined, polar, and equatorial retrograde.
    for [x, y, z] in [[900.0, 8e3, 5e3], [0.0, 0.0, 7_546.0], [10.0, -7.6e3, 0.0]] {
        let end = two_body_transition(&position, &Vector3::new(x, y, z), -4e3).unwrap();
        let state = Vector6::new(position.x, 0.0, 0.0, x, y, z);
        assert!((integrated(state, -4e3).xyz() - end.position_m).norm() < 1e-3);
        let nudge = Vector6::new(3.0, -1.0, 2.0, 1e-3, -2e-3, 4e-3);
        let moved = (integrated(state + nudge, -4e3) - integrated(state - nudge, -4e3)) / 2.0;
        for (linear, exact) in (end.matrix * nudge).iter().zip(&moved) {
            assert_near(*linear, *exact, 1e-5, [x, y, z]);
        }
    }
}
