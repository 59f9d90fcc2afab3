//! Real conjunctions, from orbit messages in mixed frames, time scales and encodings.

use nearpass_tests::{Row, assert_valid_xml, csv_rows, files_in, nearpass, reference};

use super::{assert_near, pair};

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

#[test]
fn the_catalogue_loads_as_distinct_objects_and_gives_its_listed_approaches() {
    let Some(folder) = reference("catalog") else { return };
    let (catalogue, volume) = (folder.join("celestrak-2024-11-01.csv"), "--volume=sphere:5km");
    let period = ["--start=2024-11-01T12:00:00", "--stop=2024-11-01T13:00:00"];
    let run = nearpass!("screen", catalogue, volume, period[0], period[1], "--format=csv").exits(0);
    assert!(run.stderr.contains("Screened 26834 objects"), "{}", run.stderr);
    let found = run.rows();
    let listed = csv_rows(folder.join("approaches-2024-11-01.csv"));
    let is_due = |row: &&Row| {
        row.text("tca").starts_with("2024-11-01T12") && row.number("miss_distance_m") < 4_999.0
    };
    for row in listed.iter().filter(is_due) {
        let is_same = |other: &Row| {
            pair(other) == pair(row)
                && (other.number("miss_distance_m") - row.number("miss_distance_m")).abs() < 1.0
        };
        assert!(found.iter().any(is_same), "{row:?}");
    }
    assert!(listed.iter().filter(is_due).count() > 900);
}
