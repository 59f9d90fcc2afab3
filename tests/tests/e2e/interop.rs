//! `interop`: nearpass takes its own test, and CDMs that were tampered with fail it.

use std::fs;
use std::path::{Path, PathBuf};

use nearpass_tests::{Row, assert_valid_xml, csv_rows, nearpass};
use tempfile::TempDir;

/// A pack, and the CDMs that `screen` makes of it by following its instructions.
struct Taken {
    pack: TempDir,
    cdms: PathBuf,
}

impl Taken {
    fn new(seed: &str, encoding: &str) -> Taken {
        let pack = tempfile::tempdir().unwrap();
        let (messages, cdms) = (pack.path().join("messages"), pack.path().join("cdms"));
        nearpass!("interop", "pack", pack.path(), "--seed", seed).exits(0);
        nearpass!(
            "screen",
            messages,
            "--start=2016-12-31",
            "--stop=2017-01-02",
            "--volume=sphere:5km",
            "--hbr=20",
            "--cdm-format",
            encoding,
            "--out",
            cdms
        )
        .exits(0);
        Taken { pack, cdms }
    }

    fn marks(&self, status: i32) -> Vec<Row> {
        nearpass!("interop", "score", self.pack.path(), self.cdms, "--format=csv")
            .exits(status)
            .rows()
    }
}

fn files(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> =
        fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

/// Changes the value of the first line with this keyword.
fn tamper(file: &str, keyword: &str, change: impl Fn(&str) -> String) {
    let text = fs::read_to_string(file).unwrap();
    let line = text.lines().find(|line| line.split_whitespace().next() == Some(keyword)).unwrap();
    let value = line.split_once('=').unwrap().1.trim();
    fs::write(file, text.replacen(line, &format!("{keyword} = {}", change(value)), 1)).unwrap();
}

#[test]
fn screen_scores_full_marks() {
    for (seed, encoding) in [("1", "kvn"), ("2", "xml")] {
        let taken = Taken::new(seed, encoding);
        let answers = csv_rows(taken.pack.path().join("answers.csv"));
        let expected = answers.iter().filter(|row| row.text("expected") == "true");
        let marks = taken.marks(0);
        assert!(
            marks.iter().map(|mark| mark.text("case")).eq(expected.map(|row| row.text("case")))
        );
        assert_eq!(marks.len(), answers.len() - 3);
        for mark in &marks {
            assert_eq!(mark.text("grade"), "found");
            assert!(mark.number("miss_error_m").abs() < 0.01, "{mark:?}");
        }
    }
}

#[test]
fn each_kind_of_fault_gets_its_grade() {
    let taken = Taken::new("3", "kvn");
    let honest = taken.marks(0);
    let file =
        |case: &str| honest.iter().find(|mark| mark.text("case") == case).unwrap().text("file");
    fs::remove_file(file("time-gps")).unwrap();
    tamper(file("frame-itrf"), "COLLISION_PROBABILITY", |pc| {
        format!("{:.4e}", pc.parse::<f64>().unwrap() * 1.27)
    });
    let resized = fs::read_to_string(file("frame-itrf")).unwrap().replace("HBR = 20", "HBR = 22.5");
    fs::write(file("frame-itrf"), resized).unwrap();
    tamper(file("leap-second"), "TCA", |tca| tca.replace(":60.", ":59."));
    tamper(file("plain"), "ORIGINATOR", str::to_lowercase);
    let stranger = fs::read_to_string(file("xml")).unwrap().replace("02B", "03B");
    fs::write(taken.cdms.join("stranger.cdm"), stranger).unwrap();
    let hidden =
        fs::read_to_string(file("segments")).unwrap().replace("26A", "27A").replace("26B", "27B");
    fs::write(taken.cdms.join("hidden.cdm"), hidden).unwrap();
    fs::write(taken.cdms.join("notes.txt"), "Sorry, our screening is down.\n").unwrap();

    let marks = taken.marks(1);
    let failed = marks.iter().filter(|mark| mark.text("grade") != "found");
    let failed: Vec<_> = failed.map(|mark| (mark.text("case"), mark.text("grade"))).collect();
    let expected = [
        ("plain", "not-conforming"),
        ("frame-itrf", "out-of-tolerance"),
        ("time-gps", "missed"),
        ("leap-second", "out-of-tolerance"),
        ("gap", "spurious"),
        ("", "not-conforming"),
        ("", "spurious"),
    ];
    assert_eq!(failed, expected);
    let report = nearpass!("interop", "score", taken.pack.path(), taken.cdms).exits(1).stderr;
    assert!(report.contains("by a radius of 22.5 m and not 20 m"), "{report}");
    assert!(report.contains("TCA is off by -1.0000 s"), "{report}");
    assert!(
        report.contains("1 missed, 2 spurious, 2 out-of-tolerance, 2 not-conforming"),
        "{report}"
    );
}

#[test]
fn a_seed_gives_one_conforming_pack_and_no_other_overwrites_it() {
    let [first, second] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let [messages, again] = [&first, &second].map(|folder| {
        nearpass!("interop", "pack", folder.path(), "--seed=7").exits(0);
        files(&folder.path().join("messages"))
    });
    assert!(
        messages
            .iter()
            .zip(&again)
            .all(|(one, other)| fs::read(one).unwrap() == fs::read(other).unwrap())
    );
    nearpass!("validate", first.path().join("messages")).exits(0);
    let xml: Vec<_> =
        messages.into_iter().filter(|path| path.extension().is_some_and(|e| e == "xml")).collect();
    assert_valid_xml(&xml);
    let refusal = nearpass!("interop", "pack", first.path(), "--seed=8").exits(2).stderr;
    assert!(refusal.contains("other answers"), "{refusal}");
}

#[test]
fn a_table_that_holds_no_answers_is_named() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("answers.csv"), "id,radius_m\n25544,50\n").unwrap();
    let error = nearpass!("interop", "score", folder.path(), folder.path()).exits(2).stderr;
    assert!(error.contains("answers.csv") && error.contains("line"), "{error}");
}
