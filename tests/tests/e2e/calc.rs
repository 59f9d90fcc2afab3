//! `calc`: every formula, through the command line.

use std::fs;

use nearpass_tests::{Row, Run, csv_rows, fixture, nearpass, reference};

fn calc(arguments: &str) -> Run {
    let words: Vec<_> =
        ["calc"].into_iter().chain(arguments.split(' ')).map(AsRef::as_ref).collect();
    nearpass(&words)
}

fn pc_of(table: impl AsRef<[u8]>) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cases.csv");
    fs::write(&path, table).unwrap();
    nearpass!("calc", "pc", "--input", path)
}

#[track_caller]
fn assert_near(row: &Row, field: &str, expected: f64, share: f64) {
    assert!(
        (row.number(field) / expected - 1.0).abs() <= share,
        "{field} is not {expected}: {row:?}"
    );
}

#[test]
fn all_reference_cases_are_within_1e_8() {
    let Some(path) = reference("probability/pc2d.csv") else { return };
    let text = fs::read_to_string(&path).unwrap();
    let inputs: Vec<_> = text.lines().map(|line| line.rsplit_once(',').unwrap().0).collect();
    let rows = pc_of(inputs.join("\n")).exits(0).rows();
    assert_eq!(rows.len(), 1000);
    for (row, expected) in rows.iter().zip(csv_rows(path)) {
        assert_near(row, "pc", expected.number("pc"), 1e-8);
    }
}

#[test]
fn each_row_keeps_its_cells_and_gains_the_probability_of_the_method() {
    let by = |method| {
        let input = fixture("encounter-planes.csv");
        nearpass!("calc", "pc", "--input", input, "--method", method).exits(0).rows()
    };
    let rows = by("FOSTER-1992");
    assert_eq!((rows.len(), rows[3].text("case")), (4, "far tail"));
    assert_near(&rows[0], "pc", 1.0 - f64::exp(-0.5), 1e-9);
    assert_near(&rows[2], "pc", 0.682_689_5, 1e-6);
    assert_near(&by("alfriend")[0], "pc", 0.5, 1e-12);
}

#[test]
fn a_spreadsheets_table_is_read_and_its_old_answer_replaced() {
    let table = "\u{feff}Cases\r\nHBR_M;Miss_X_m;miss_y_m;sigma_x_m;sigma_y_m;Pc;note\r\n2,5;0;0;2,5;2,5;9;=A1\r\n";
    let rows = pc_of(table).exits(0).rows();
    assert_near(&rows[0], "pc", 1.0 - f64::exp(-0.5), 1e-12);
    assert_eq!(rows[0].text("note"), "'=A1");
}

#[test]
fn a_bad_row_keeps_its_place_without_a_probability() {
    let run = pc_of(
        "miss_x_m,miss_y_m,sigma_x_m,sigma_y_m,hbr_m\n1,1,-2,2,1\n1,x,2,2,1\n1,1,2\n0,0,1,1,1\n",
    )
    .exits(1);
    let answered: Vec<bool> = run.rows().iter().map(|row| !row.text("pc").is_empty()).collect();
    assert_eq!(answered, [false, false, false, true]);
    for fault in ["line 2: a sigma must be positive", "line 3", "line 4: sigma_y_m is empty"] {
        assert!(run.stderr.contains(fault), "{}", run.stderr);
    }
    assert!(pc_of("miss_x_m,miss_y_m\n1,2\n").exits(2).stderr.contains("no column sigma_x_m"));
}

#[test]
fn each_formula_gives_its_published_value() {
    let triangle = "--vertex 0,0 --vertex 4,0 --vertex 0,-1";
    for (arguments, row, field, expected) in [
        (
            format!("pc --miss -1e3,0 --sigma 1e3,1e2 --hbr 1 {triangle}").as_str(),
            0,
            "pc",
            1.9281e-6,
        ),
        ("max-pc --miss 5000 --hbr 5 --aspect-ratio 5", 0, "max_pc", 1.84e-6),
        ("max-pc --miss 25000 --hbr 70", 2, "max_pc", 0.00136),
        ("max-pc --miss 5000 --hbr 5 --aspect-ratio 5 --series", 17, "sigma_major_m", 3535.5),
        ("dilution --miss 1000,0 --sigma 100,100 --hbr 5", 0, "sigma_scale", 7.071),
        ("one-covariance --miss 1000,200 --sigma 850,50 --hbr 10", 0, "max_pc", 1.71e-4),
        ("safe-distance --threshold 1e-4 --hbr 70", 0, "miss_distance_m", 340e3),
        ("accuracy --threshold 5e-4 --hbr 5", 0, "combined_sigma_m", 166.0),
        ("box --size 13,4.3,1.6", 3, "radius_m", 4.37),
        ("box --size 13,4.3,1.6 --direction -1,0,0", 0, "area_m2", 6.88),
        ("consequence --mass 1000,1 --speed 10000", 0, "mean_fragments", 2986.0),
        ("sigma --sigmas 1", 2, "probability_within", 0.198_748),
        ("sigma --probability 0.864664717", 1, "sigmas", 2.0),
        ("alert-rate --from 100 --to 7000", 0, "miss_distance_factor", 4900.0),
    ] {
        assert_near(
            &calc(&format!("{arguments} --format csv")).exits(0).rows()[row],
            field,
            expected,
            5e-3,
        );
        let table = calc(arguments).exits(0).stdout;
        assert!(table.lines().all(|line| line.chars().count() <= 80), "{table}");
    }
}

#[test]
fn numbers_outside_a_formulas_domain_are_refused() {
    for (arguments, cause) in [
        ("pc", "required"),
        ("pc --miss 1 --sigma 1,1 --hbr 1", "2 numbers"),
        ("pc --miss 1,1 --sigma 1,1 --hbr 1 --method 3d-nc", "needs the two orbits"),
        ("max-pc --miss nan --hbr 5", "miss distance"),
        ("safe-distance --threshold 2 --hbr 5", "below 1"),
        ("box --size 1,0,1", "edge"),
    ] {
        let stderr = calc(arguments).exits(2).stderr;
        assert!(stderr.contains(cause), "{arguments}: {stderr}");
    }
}
