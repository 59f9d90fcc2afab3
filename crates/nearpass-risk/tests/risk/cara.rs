//! Real and stress conjunctions, against the answers of NASA's CARA team.

use nearpass_risk::{Assessment, Encounter, Method, Note, Options, Policy, Verdict};
use nearpass_tests::{Row, csv_rows, reference};

use crate::{assert_near, cdm};

/// The rows of a table, each with the encounter of its file. Empty without the reference data.
fn cases(table: &str, folder: &str) -> Vec<(Row, Encounter)> {
    let Some(root) = reference("cara") else { return Vec::new() };
    let case = |row: Row| {
        let path = root.join(folder).join(row.text("file"));
        let encounter = cdm::read(&path, Some(row.number("hbr_m")));
        (row, encounter)
    };
    csv_rows(root.join(table)).into_iter().map(case).collect()
}

fn operational() -> Vec<(Row, Encounter)> {
    cases("operational.csv", "operational")
}

fn stress(name: &str) -> Option<Assessment> {
    let path = reference("cara/stress")?.join(name).with_extension("cdm");
    Some(cdm::read(&path, None).assess(&Options::new()))
}

fn pc(encounter: &Encounter, options: Options) -> f64 {
    let assessment = encounter.assess(&options);
    assert!(assessment.pc.is_some(), "{}", assessment.reason);
    assessment.pc.unwrap()
}

#[test]
fn auto_is_inside_every_monte_carlo_interval() {
    for (row, encounter) in operational() {
        let auto = encounter.assess(&Options::new());
        let interval =
            row.number("monte_carlo_low95") * 0.97..row.number("monte_carlo_high95") * 1.03;
        assert!(interval.contains(&auto.pc.unwrap()), "{row:?}: {auto:?}");
        assert!(auto.bound() >= auto.pc && !auto.may_understate, "{row:?}: {auto:?}");
    }
}

#[test]
fn auto_takes_plain_2d_exactly_where_nasa_calls_it_usable() {
    for (row, encounter) in operational() {
        let auto = encounter.assess(&Options::new());
        assert_eq!(auto.method == Some(Method::Disc), row.text("pc_2d_usable") == "yes", "{row:?}");
        assert_near(auto.pc_2d.unwrap(), row.number("pc_2d"), 1e-6, &row);
    }
}

#[test]
fn halls_methods_match_on_real_conjunctions() {
    for (row, encounter) in operational() {
        let by = |method| pc(&encounter, Options::new().method(method));
        assert_near(by(Method::Nc3d), row.number("nc_3d"), 2e-3, &row);
        if row.number("relative_speed_m_s") > 10.0 {
            assert_near(by(Method::Nc2d), row.number("nc_2d"), 2e-4, &row);
        }
    }
}

#[test]
fn plain_2d_by_name_never_clears_what_it_understates() {
    for (row, encounter) in operational() {
        let plain = encounter.assess(&Options::new().method(Method::Foster));
        if row.number("pc_2d") < 0.9 * row.number("pc_monte_carlo") {
            assert!(plain.may_understate, "{row:?}");
        }
        if row.number("pc_monte_carlo") > 1.1e-5 {
            assert_ne!(
                Policy::default().decide(&plain, [None; 2]).verdict,
                Verdict::Clear,
                "{row:?}"
            );
        }
    }
}

#[test]
fn alfanos_cases_match_within_their_windows() {
    for (row, encounter) in cases("alfano-2009.csv", "stress") {
        let options = Options::new().window_s(row.number("alfano_half_window_s"));
        assert_near(pc(&encounter, options), row.number("nc_3d"), 5e-3, &row);
    }
}

#[test]
fn monte_carlo_agrees_with_nasas() {
    let windowed = cases("alfano-2009.csv", "stress").into_iter().map(|case| {
        let window_s = case.0.number("alfano_half_window_s");
        (case, Options::new().window_s(window_s).trials(20_000))
    });
    let real = operational().into_iter().map(|case| (case, Options::new().trials(200_000)));
    let likely = windowed.chain(real).filter(|((row, _), _)| row.number("pc_monte_carlo") > 2e-3);
    for ((row, encounter), options) in likely {
        let run = encounter.assess(&options.method(Method::MonteCarlo)).monte_carlo.unwrap();
        let expected = row.number("pc_monte_carlo") * run.trials as f64;
        assert!((run.hits as f64 - expected).abs() < 4.0 * expected.sqrt(), "{row:?}: {run:?}");
    }
}

#[test]
fn the_density_correction_agrees_with_a_separate_monte_carlo() {
    let is_case =
        |(row, _): &(Row, Encounter)| row.text("file").starts_with("000028485_conj_000044777");
    let Some((_, encounter)) = operational().into_iter().find(is_case) else { return };
    for method in [Method::Auto, Method::Nc3d, Method::MonteCarlo] {
        let corrected = encounter.assess(&Options::new().method(method).density_correction(true));
        assert!(corrected.notes.contains(&Note::DensityCorrected));
        let tolerance = if method == Method::MonteCarlo { 0.08 } else { 0.026 };
        assert_near(corrected.pc.unwrap(), 5.81e-3, tolerance, method);
    }
}

#[test]
fn every_stress_case_gives_a_sound_answer_or_a_reason() {
    let Some(folder) = reference("cara/stress") else { return };
    for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let encounter = cdm::read(&path, None);
        let auto = encounter.assess(&Options::new());
        let maximum = auto.maximum.unwrap();
        match auto.pc {
            Some(pc) => {
                assert!((0.0..=maximum.pc).contains(&pc), "{path:?}: {auto:?}");
                // Without a velocity covariance there is no integral to compare with.
                let integral =
                    encounter.assess(&Options::new().method(Method::Nc3d)).pc.unwrap_or(pc);
                // Trials are counted where the integral counts some pairs twice.
                let least = if auto.method == Some(Method::MonteCarlo) { 0.5 } else { 0.975 };
                assert!(
                    (least * integral..=1.025 * integral).contains(&pc),
                    "{path:?}: {pc} {integral}"
                );
            }
            None => assert!(auto.reason.contains("covariance") && maximum.pc > 0.0, "{path:?}"),
        }
    }
}

#[test]
fn a_case_that_plain_2d_puts_at_1e_20_is_found() {
    let Some(auto) = stress("OmitronTestCase_Test08_3DNc") else { return };
    assert!(auto.pc_2d.unwrap() < 1e-19);
    assert_near(auto.pc.unwrap(), 1.9271e-5, 5e-3, "3D-Nc");
}

#[test]
fn a_repair_is_reported() {
    let Some(auto) = stress("OmitronTestCase_Test07_NonPDCovariance") else { return };
    assert!(auto.notes.iter().any(|note| matches!(note, Note::PositionCovarianceRepaired(_))));
}
