//! Real conjunctions through the spool and through the broker, with no configuration file.

use std::fs;
use std::path::PathBuf;

use nearpass_frames::Earth;
use nearpass_tests::{Daemon, Row, assert_valid_xml, csv_rows, nearpass, reference};

use super::rig::{Bus, shared};

struct Scenario {
    expected: Row,
    files: Vec<PathBuf>,
}

/// Each scenario in both orders of arrival.
fn scenarios() -> Option<Vec<Scenario>> {
    let folder = reference("scenarios")?;
    let both_orders = |expected: Row| {
        let entries = fs::read_dir(folder.join(expected.text("folder"))).unwrap();
        let files: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
        let reversed = files.iter().rev().cloned().collect();
        [files, reversed].map(|files| Scenario { expected: expected.clone(), files })
    };
    Some(csv_rows(folder.join("expected.csv")).into_iter().flat_map(both_orders).collect())
}

impl Scenario {
    fn daemon(&self, bus: [&str; 2]) -> Daemon {
        let earth = Earth::embedded();
        let tca = earth.parse_utc(self.expected.text("tca")).unwrap();
        let now = earth.format_utc(tca.plus_seconds(-3600.0), 0);
        let hbr = self.expected.text("hbr_m");
        let flags = ["--now", &now, "--volume", "sphere:100km", "--hbr", hbr, "--days", "0.1"];
        Daemon::new(&[bus.as_slice(), &flags].concat())
    }

    /// The CDM at the expected time has the expected values, and reproduces its own probability.
    fn check(&self, cdms: &[PathBuf]) {
        let (expected, earth) = (&self.expected, Earth::embedded());
        let tca = |row: &Row| earth.parse_utc(row.text("tca")).unwrap();
        let assessed =
            |file: &PathBuf| nearpass!("assess", file, "--format", "csv").exits(0).rows();
        let mut rows = cdms.iter().flat_map(assessed);
        let found = rows.find(|row| tca(row).seconds_since(tca(expected)).abs() < 1e-3);
        let found = found.unwrap_or_else(|| panic!("no CDM for {expected:?}"));
        let off = |name| found.number(name) - expected.number(name);
        assert!(off("miss_distance_m").abs() < 0.5, "{found:?} is not {expected:?}");
        assert!(
            off("pc_2d").abs() < 0.03 * expected.number("pc_2d"),
            "{found:?} is not {expected:?}"
        );
    }
}

#[test]
fn through_the_spool_in_either_order() {
    for scenario in scenarios().unwrap_or_default() {
        let mut daemon = scenario.daemon(["--spool", "nearpass-data"]);
        daemon.set("screening.cdm_format", "xml").set("spool.settle_ms", "0").start();
        for (sent, file) in scenario.files.iter().enumerate() {
            nearpass!("send", file, "--spool", daemon.spool("")).exits(0);
            daemon.await_files("receipt.accepted", sent + 1);
        }
        let cdms = daemon.await_files("cdm.", 1);
        scenario.check(&cdms);
        assert_valid_xml(&cdms);
    }
}

#[test]
fn through_the_broker_in_either_order() {
    let Some(url) = shared("AMQP") else { return };
    for scenario in scenarios().unwrap_or_default() {
        let (mut daemon, mut bus) = (scenario.daemon(["--amqp", &url]), Bus::at(&url, "nearpass"));
        daemon.start();
        for (id, file) in ["first", "second"].into_iter().zip(&scenario.files) {
            assert_eq!(bus.submit(id, &fs::read_to_string(file).unwrap())["status"], "accepted");
        }
        daemon.stop();
        let file = |heard: &super::rig::Heard| {
            let path = daemon.folder().join(heard.id());
            fs::write(&path, &heard.body).unwrap();
            path
        };
        scenario.check(&bus.await_count("cdm", 1).iter().map(file).collect::<Vec<_>>());
    }
}
