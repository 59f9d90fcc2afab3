//! Real conjunctions, from orbit messages in mixed frames, time scales and encodings.

use nearpass_tests::{assert_valid_xml, csv_rows, files_in, nearpass, reference};

use super::assert_near;

fn second_of_minute(time: &str) -> (&str, f64) {
    (&time[..17], time[17..].parse().unwrap())
}

#[test]
fn each_scenario_gives_its_conjunction_and_a_cdm_that_reproduces_it() {
    let Some(scenarios) = reference("scenarios") else { return };
    let cases = csv_rows(scenarios.join("expected.csv"));
    assert_eq!(cases.len(), 11);
    for expected in cases {
        let (folder, out) = (scenarios.join(expected.text("folder")), tempfile::tempdir().unwrap());
        let run = nearpass!(
            "screen",
            folder,
            "--volume",
            "sphere:100km",
            "--hbr",
            expected.text("hbr_m"),
            "--format",
            "csv",
            "--out",
            out.path(),
            "--cdm-format",
            "xml"
        );
        let rows = run.exits(0).rows();
        let (minute, second) = second_of_minute(expected.text("tca"));
        let found = rows.iter().find(|row| row.text("tca").starts_with(minute)).expect(minute);
        println!("{expected:?}\n{found:?}");
        assert!((second_of_minute(found.text("tca")).1 - second).abs() < 1e-3);
        assert!((found.number("miss_distance_m") - expected.number("miss_distance_m")).abs() < 0.5);
        assert_near(found.number("pc_2d"), expected.number("pc_2d"), 0.03);
        assert_near(found.number("pc"), expected.number("nc_3d"), 0.05);

        assert_valid_xml(&files_in(&out));
        let assessed = nearpass!("assess", out.path(), "--format", "csv").exits(0).rows();
        let again = assessed.iter().find(|row| row.text("tca") == found.text("tca")).unwrap();
        assert_near(again.number("pc"), found.number("pc"), 1e-3);
        assert_eq!(again.text("verdict"), found.text("verdict"));
    }
}
