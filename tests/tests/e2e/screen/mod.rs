//! `screen`, on circular orbits whose approaches are known, and on real conjunctions.

mod cdms;
mod current;
mod objects;
mod options;
mod scenarios;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use nearpass_tests::{Circle, Row, Run, binary, files_in};
use tempfile::TempDir;

/// A folder of orbit messages, with room beside it for other files.
pub(crate) struct Sky(TempDir);

impl Sky {
    pub(crate) fn of(circles: &[Circle]) -> Sky {
        let sky = Sky(tempfile::tempdir().unwrap());
        fs::create_dir(sky.path("in")).unwrap();
        for circle in circles {
            circle.save(&sky.path("in"));
        }
        sky
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Sky {
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Runs a command line, whose words hold no blanks, beside the folder `in`.
    pub(crate) fn run(&self, line: &str) -> Run {
        Run::of(Command::new(binary()).current_dir(&self.0).args(line.split_whitespace()))
    }

    fn screen(&self, options: &str) -> Run {
        self.run(&format!("screen in --format csv {options}"))
    }

    fn rows(&self, options: &str) -> Vec<Row> {
        self.screen(options).exits(0).rows()
    }

    #[track_caller]
    fn only_row(&self, options: &str) -> Row {
        let [row] = self.rows(options).try_into().unwrap();
        row
    }

    /// The text of the one CDM that a screening writes.
    pub(crate) fn cdm(&self, options: &str) -> String {
        let _ = fs::remove_dir_all(self.path("out"));
        self.only_row(&format!("--out out {options}"));
        let [file] = files_in(self.path("out")).try_into().unwrap();
        fs::read_to_string(file).unwrap()
    }
}

pub(crate) fn alpha() -> Circle {
    Circle::new("ALPHA", "2020-001A", 30.0, 0.0)
}

/// It crosses [`alpha`] at a right angle, 120 m above.
pub(crate) fn beta() -> Circle {
    Circle::new("BETA", "2020-002B", 120.0, 120.0)
}

fn pair(row: &Row) -> [&str; 2] {
    [row.text("object1"), row.text("object2")]
}

/// The value of a keyword or of an annotation in KVN, without its unit.
#[track_caller]
pub(crate) fn value<'a>(cdm: &'a str, key: &str) -> &'a str {
    let mut pairs =
        cdm.lines().filter_map(|line| line.trim_start_matches("COMMENT ").split_once('='));
    let (_, value) =
        pairs.find(|(name, _)| name.trim() == key).unwrap_or_else(|| panic!("no {key} in {cdm}"));
    value.split(" [").next().unwrap().trim()
}

#[track_caller]
pub(crate) fn assert_near(found: f64, expected: f64, relative: f64) {
    assert!((found - expected).abs() <= relative * expected.abs(), "{found:e} is not {expected:e}");
}

#[test]
fn a_crossing_has_the_geometry_and_the_probability_of_its_formulas() {
    let sky = Sky::of(&[alpha().sigma_m(60.0), beta().sigma_m(80.0)]);
    let row = sky.only_row("--hbr 2");
    assert_eq!(pair(&row), ["2020-001A", "2020-002B"]);
    assert_eq!(row.text("tca"), "2024-03-01T12:00:00.000000");
    assert_near(row.number("miss_distance_m"), 120.0, 1e-5);
    assert_near(
        row.number("relative_speed_m_s"),
        alpha().speed_m_s().hypot(beta().speed_m_s()),
        1e-7,
    );
    // A small disc in a round Gaussian of 100 m.
    assert_near(row.number("pc"), 4.0 / 2e4 * (-0.72_f64).exp(), 1e-3);
    let words = ["pc_method", "diluted", "verdict", "at_edge"].map(|field| row.text(field));
    assert_eq!(words, ["FOSTER-1992", "true", "watch", "false"]);
}

#[test]
fn without_a_covariance_there_is_a_bound_and_no_probability() {
    let row = Sky::of(&[alpha(), Circle { height_m: 1_900.0, ..beta() }]).only_row("--hbr 10");
    assert_eq!(
        ["pc", "pc_method", "pc_2d", "verdict"].map(|field| row.text(field)),
        ["", "", "", "unknown"]
    );
    // Alfano 2005: the limit of an infinite aspect ratio.
    assert_near(row.number("max_pc"), 0.483_941 * 10.0 / 1_900.0, 1e-3);
}

#[test]
fn json_rows_have_the_same_fields_with_nulls() {
    let run = Sky::of(&[alpha(), beta()]).run("screen in --format json").exits(0);
    let row: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    assert!(row["pc"].is_null() && row["at_edge"] == false && row["hbr_m"] == 10.0, "{row}");
}

#[test]
fn the_table_fits_eighty_columns() {
    let run = Sky::of(&[alpha().sigma_m(60.0), beta().sigma_m(80.0)]).run("screen in").exits(0);
    assert!(run.stdout.contains("2024-03-01T12:00:00"), "{}", run.stdout);
    assert!(run.stdout.lines().chain(run.stderr.lines()).all(|line| line.len() <= 80), "{run:?}");
}

#[test]
fn a_refused_input_is_named_and_the_rest_is_screened() {
    let on_mars = Circle::new("GAMMA", "2020-003A", 60.0, 0.0).oem().replace("= EARTH", "= MARS");
    let run = Sky::of(&[alpha(), beta()]).with("in/mars.oem", on_mars).screen("").exits(1);
    assert_eq!(run.rows().len(), 1);
    assert!(
        run.stderr.contains("mars.oem: refused: line 7") && run.stderr.contains("MARS"),
        "{run:?}"
    );
}

#[test]
fn names_stay_text_in_spreadsheets_and_file_names() {
    let sky = Sky::of(&[alpha(), Circle { name: "=1+2 <b>", id: "../../X", ..beta() }]);
    assert_eq!(sky.only_row("--out out").text("name2"), "'=1+2 <b>");
    assert_eq!(files_in(sky.path("out")).len(), 1);
}
