//! Policies: each criterion, which policy judges, and what is refused.

use nalgebra::Rotation3;
use nearpass_risk::{Assessment, Body, Cuboid, Decision, Mass, Options, Policy, Regime, Verdict};
use nearpass_tests::{assert_generated, fixture};

use crate::{assess, crossing, round};

/// A fast radial miss with a round combined sigma of `sigma_m`.
fn event(miss_m: f64, sigma_m: f64) -> Assessment {
    assess(
        crossing(miss_m, 1.5).map(|body| body.covariance(round(sigma_m / 2f64.sqrt()))),
        10.0,
        Options::new(),
    )
}

fn one_rule(criteria: &str) -> String {
    format!("regimes.low = 'own'\n[[policies.own]]\nname = 'rule'\nverdict = 'act'\n{criteria}")
}

fn judge(criteria: &str, assessment: &Assessment) -> Verdict {
    Policy::from_toml(&one_rule(criteria)).unwrap().decide(assessment, [None; 2]).verdict
}

#[test]
fn each_criterion_turns_at_its_own_value() {
    let dressed = |body: Body, kg| {
        let body = body.covariance(round(100.0 / 2f64.sqrt())).mass(Mass::exact(kg).unwrap());
        body.cuboid(Cuboid::new([2.0; 3]).unwrap()).attitude(Rotation3::identity())
    };
    let [first, second] = crossing(300.0, std::f64::consts::PI);
    // Three sigmas out: 5.6e-5 for the spheres, 2.8e-6 for the cubes, and 2986 fragments.
    let event = assess([dressed(first, 1000.0), dressed(second, 1.0)], 10.0, Options::new());
    let score =
        "score = { pc = [1e-7, 1e-3], miss_distance_m = [3e3, 30], pc_weight = 0.5, at_least = # }";
    for (criterion, met, not_met) in [
        ("miss_distance_m = #", "301", "299"),
        ("radial_m = #\nin_track_m = 1\ncross_track_m = 1", "301", "299"),
        (score, "5.9", "6.0"),
        ("worst_case = { pc = # }", "0.016", "0.017"),
        ("worst_case = { pc = #, aspect_ratio = 1 }", "4.0e-4", "4.2e-4"),
        ("principal_sigmas = #", "2.91", "2.89"),
        ("catastrophic = #", "true", "false"),
        ("fragments = #", "2980", "2990"),
        ("expected_fragments = #", "0.16", "0.17"),
        ("mahalanobis = #", "3.01", "2.99"),
        ("mahalanobis_in_plane = #", "3.01", "2.99"),
        ("mahalanobis_to_hard_body = #", "2.91", "2.89"),
        ("pc_2d = #", "5.5e-5", "5.7e-5"),
        ("pc = #", "5.5e-5", "5.7e-5"),
        ("box_pc_2d = #", "2.8e-6", "2.9e-6"),
        ("box_pc = #\nattitude = 'median'", "2.8e-6", "2.9e-6"),
        ("max_pc = #", "4.0e-4", "4.2e-4"),
    ] {
        let verdicts = [met, not_met].map(|value| judge(&criterion.replace('#', value), &event));
        assert_eq!(verdicts, [Verdict::Act, Verdict::Clear], "{criterion}");
    }
}

#[test]
fn a_criterion_without_its_data_is_unknown_unless_another_rules_the_rule_out() {
    let bare = assess(crossing(300.0, 1.5), 10.0, Options::new());
    for criterion in ["pc = 1e-4", "mahalanobis = 3", "catastrophic = true", "box_pc = 1e-4"] {
        assert_eq!(judge(criterion, &bare), Verdict::Unknown, "{criterion}");
        assert_eq!(
            judge(&format!("{criterion}\nradial_m = 100"), &bare),
            Verdict::Clear,
            "{criterion}"
        );
    }
}

#[test]
fn the_low_orbit_policy_names_the_rule_that_decided() {
    for (miss_m, sigma_m, verdict, rule) in [
        (100.0, 100.0, Verdict::Act, "low-orbit/probability"),
        (310.0, 100.0, Verdict::Watch, "low-orbit/raised-probability"),
        (250.0, 20.0, Verdict::Watch, "low-orbit/distance"),
        (400.0, 1e4, Verdict::Watch, "low-orbit/probability (diluted)"),
        (3e3, 1e4, Verdict::Clear, "low-orbit (no rule applies)"),
        (400.0, 20.0, Verdict::Clear, "low-orbit (no rule applies)"),
    ] {
        let decision = Policy::default().decide(&event(miss_m, sigma_m), [None; 2]);
        assert_eq!(
            (decision.verdict, decision.rule.as_str()),
            (verdict, rule),
            "{miss_m} {sigma_m}"
        );
    }
}

#[test]
fn the_regime_picks_the_policy_and_an_objects_own_overrides_it() {
    let policy =
        Policy::from_toml(&std::fs::read_to_string(fixture("policy.toml")).unwrap()).unwrap();
    let threshold = |regime, own| policy.threshold(Verdict::Act, regime, own);
    assert_eq!(threshold(Regime::at_radius(42.164e6), [None; 2]), Some(1e-5));
    assert_eq!(threshold(Regime::at_radius(7e6), [None; 2]), Some(1e-4));

    let crewed = policy.name_for("025544");
    let decide = |own| policy.decide(&event(310.0, 100.0), own);
    let Decision { verdict, rule, .. } = decide([None, crewed]);
    assert_eq!((verdict, rule.as_str()), (Verdict::Act, "crewed/red"));
    assert_eq!(decide([None; 2]).verdict, Verdict::Watch);
    assert_eq!(decide([Some("absent"), None]).verdict, Verdict::Unknown);
}

#[test]
fn a_faulty_policy_is_refused_with_its_place_and_cause() {
    for (text, cause) in [
        (one_rule("probability = 1e-4"), "line 5"),
        (one_rule("pc = 2"), "rule \"rule\": pc must be above 0 and below 1, not 2"),
        (one_rule("radial_m = nan"), "radial_m must be positive"),
        (one_rule("worst_case = { pc = 1e-4, aspect_ratio = 0.5 }"), "aspect ratio"),
        (one_rule(""), "no criterion"),
        (one_rule("pc = 1e-4").replace("'rule'", "'a b'"), "letters"),
        ("policies.own = []".into(), "would clear every event"),
        ("objects.5 = 'typo'".into(), "object \"5\" is given the policy \"typo\""),
    ] {
        let error = Policy::from_toml(&text).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_published_schema_is_current() {
    let schema = serde_json::to_string_pretty(&schemars::schema_for!(Policy)).unwrap();
    assert_generated("schemas/policy.schema.json", &(schema + "\n"));
}
