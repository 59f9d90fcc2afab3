//! `assess`, on CDMs of our own and on NASA's.

use std::fs;

use nearpass_tests::{Row, assert_valid_xml, csv_rows, files_in, nearpass, reference};

use crate::screen::{Sky, alpha, assert_near, beta, value};

/// A folder with `edited.cdm`: a miss of 120 m, a sigma of 100 m and a radius of 2 m, changed.
fn edited(edit: impl Fn(&str) -> String) -> Sky {
    let sky = Sky::of(&[alpha().sigma_m(60.0), beta().sigma_m(80.0)]);
    let cdm = edit(&sky.cdm("--hbr 2"));
    sky.with("edited.cdm", cdm)
}

fn assess(sky: &Sky, options: &str) -> Row {
    sky.run(&format!("assess edited.cdm --format csv {options}")).exits(0).rows().remove(0)
}

#[test]
fn the_radius_is_the_option_then_the_file_then_the_message() {
    let sky = edited(str::to_owned).with("objects.csv", "id,radius_m\n2020-001A,1\n2020-002B,3\n");
    for (options, hbr_m) in
        [("--hbr 6 --objects objects.csv", 6.0), ("--objects objects.csv", 4.0), ("", 2.0)]
    {
        let row = assess(&sky, options);
        assert_eq!((row.text("file"), row.number("hbr_m")), ("edited.cdm", hbr_m));
        assert_near(row.number("pc"), hbr_m * hbr_m / 2e4 * (-0.72_f64).exp(), 1e-3);
    }
}

#[test]
fn two_single_radii_are_summed() {
    let sky = edited(|cdm| {
        let single = "COMMENT Exclusion Volume Radius = 1.5 [m]\nCOMMENT SOURCE_FRAME";
        cdm.replace("COMMENT HBR = 2 [m]\n", "").replace("COMMENT SOURCE_FRAME", single)
    });
    assert_eq!(assess(&sky, "").number("hbr_m"), 3.0);
}

#[test]
fn a_low_probability_from_an_assumed_covariance_clears_nothing() {
    let sky = Sky::of(&[
        alpha().sigma_m(10.0),
        nearpass_tests::Circle { height_m: 400.0, ..beta() }.sigma_m(10.0),
    ]);
    let cdm = sky.cdm("--hbr 20");
    assert_eq!(value(&cdm, "VERDICT"), "clear");
    let sky = sky.with("edited.cdm", cdm.replace("CALCULATED", "DEFAULT"));
    assert_eq!(assess(&sky, "").text("verdict"), "watch");
}

#[test]
fn a_policy_file_decides_and_names_its_rule() {
    let policy =
        "regimes.low = \"ours\"\n[[policies.ours]]\nname = \"red\"\nverdict = \"act\"\npc = 1e-6\n";
    let row = assess(&edited(str::to_owned).with("policy.toml", policy), "--policy policy.toml");
    assert_eq!([row.text("verdict"), row.text("rule")], ["act", "ours/red"]);
}

#[test]
fn compared_methods_agree_on_an_easy_encounter() {
    let rows = edited(str::to_owned)
        .run("assess edited.cdm --compare --hbr 20 --format csv")
        .exits(0)
        .rows();
    for method in ["foster", "chan", "patera", "alfano", "alfriend", "2d-nc", "3d-nc"] {
        let row = rows.iter().find(|row| row.text("method") == method).unwrap();
        assert_near(row.number("ratio_to_auto"), 1.0, 1e-2);
    }
}

#[test]
fn an_orbit_message_is_refused_by_name() {
    let run = edited(str::to_owned).run("assess in out --format csv").exits(1);
    assert!(run.rows().len() == 1 && run.stderr.contains("00.oem: refused"), "{run:?}");
}

#[test]
fn operational_cdms_give_nasas_2d_value_and_monte_carlo_truth() {
    let Some(cara) = reference("cara") else { return };
    let rows = nearpass!("assess", cara.join("operational"), "--format", "csv").exits(0).rows();
    let answers = csv_rows(cara.join("operational.csv"));
    assert_eq!((rows.len(), answers.len()), (35, 35));
    for answer in answers {
        let row = rows.iter().find(|row| row.text("file").ends_with(answer.text("file"))).unwrap();
        println!("{answer:?}\n{row:?}");
        assert_near(row.number("pc_2d"), answer.number("pc_2d"), 1e-6);
        let truth =
            answer.number("monte_carlo_low95") * 0.97..answer.number("monte_carlo_high95") * 1.03;
        assert!(truth.contains(&row.number("pc")));
    }
}

#[test]
fn a_window_is_imposed_on_a_slow_encounter() {
    let Some(cara) = reference("cara") else { return };
    // These two differ in nothing but their window.
    for case in &csv_rows(cara.join("alfano-2009.csv"))[8..10] {
        let (file, window) =
            (cara.join("stress").join(case.text("file")), case.text("alfano_half_window_s"));
        let rows = nearpass!("assess", file, "--window", window, "--format", "csv").exits(0).rows();
        assert_near(rows[0].number("pc"), case.number("nc_3d"), 5e-3);
    }
}

#[test]
fn reissued_cdms_conform_name_their_source_and_reproduce_themselves() {
    let Some(cara) = reference("cara") else { return };
    let out = tempfile::tempdir().unwrap();
    let sources = [cara.join("operational"), cara.join("stress/SingleCovTestCase1-1.cdm")];
    nearpass!("assess", sources[0], sources[1], "--out", out.path(), "--cdm-format", "xml")
        .exits(0);
    assert_valid_xml(&files_in(&out));
    nearpass!("validate", out.path()).exits(0);
    for row in nearpass!("assess", out.path(), "--format", "csv").exits(0).rows() {
        let cdm = fs::read_to_string(row.text("file")).unwrap();
        assert!(cdm.contains("SOURCE_CDM = "), "{cdm}");
        match cdm.split_once("<COLLISION_PROBABILITY>") {
            Some((_, rest)) => assert_near(
                row.number("pc"),
                rest.split('<').next().unwrap().parse().unwrap(),
                1e-3,
            ),
            None => assert_eq!(row.text("pc"), ""),
        }
    }
}
