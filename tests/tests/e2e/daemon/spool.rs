//! The daemon on its defaults, a folder and SQLite, and what it does by the clock.

use std::fs::{self, File};
use std::io::Write;

use nearpass_tests::{Daemon, eventually, nearpass};

use super::rig::traffic::{START, malformed, pair};
use super::rig::{daemon, default_store, events, json, keyword};

/// Hands over the first pair, and waits for the receipts.
fn send_pair(daemon: &Daemon) {
    for satellite in pair(0) {
        fs::write(daemon.spool(&format!("in/{}.oem", satellite.number)), satellite.oem()).unwrap();
    }
    daemon.await_files("receipt.accepted", 2);
}

fn at(now: &str) -> Daemon {
    let mut daemon = Daemon::new(&["--volume", "sphere:5km"]);
    daemon.set("screening.now", now);
    daemon
}

#[test]
fn send_and_tail_are_the_other_end() {
    let mut daemon = daemon();
    let (files, spool) = (daemon.start().folder().join("files"), daemon.spool(""));
    fs::create_dir(&files).unwrap();
    let [first, second] = pair(0).map(|satellite| satellite.oem());
    for (name, text) in [("a.oem", first), ("b.tmp", second), ("bad.oem", malformed())] {
        fs::write(files.join(name), text).unwrap();
    }
    let receipts = nearpass!("send", files, "--wait", "--spool", spool).exits(1).stdout;
    assert!(receipts.contains("receipt.rejected  bad.oem: line 13: "), "{receipts}");
    assert_eq!(fs::read_to_string(daemon.spool("rejected/bad.oem")).unwrap(), malformed());
    assert_eq!(json(daemon.spool("rejected/bad.oem.reason.json"))["line"], 13);
    let heard = nearpass!("tail", "cdm.#", "-n", "1", "--spool", spool).exits(0).stdout;
    assert!(
        heard.starts_with("cdm.act.70000.70001  TCA ") && heard.contains("miss 200 m"),
        "{heard}"
    );
    eventually("in/ to empty", || {
        fs::read_dir(daemon.spool("in")).unwrap().next().is_none().then_some(())
    });
}

#[test]
fn a_half_written_file_is_left_until_it_is_whole() {
    let mut daemon = daemon();
    daemon.set("spool.patience_ms", "600000").start();
    let [open, closed] = pair(0).map(|satellite| satellite.oem());
    // One stops where it could be read as it is, and the other's writer has let go of it.
    let (open, closed) =
        (open.split_at(open.find("COVARIANCE_START").unwrap()), closed.split_at(900));
    let mut writer = File::create(daemon.spool("in/open.oem")).unwrap();
    writer.write_all(open.0.as_bytes()).unwrap();
    fs::write(daemon.spool("in/closed.oem"), closed.0).unwrap();
    fs::write(daemon.spool("in/later.oem"), pair(1)[0].oem()).unwrap();
    let receipts = daemon.await_files("receipt.", 1);
    assert_eq!((receipts.len(), &json(&receipts[0])["file_name"]), (1, &"later.oem".into()));

    writer.write_all(open.1.as_bytes()).unwrap();
    drop(writer);
    let mut appender = File::options().append(true).open(daemon.spool("in/closed.oem")).unwrap();
    appender.write_all(closed.1.as_bytes()).unwrap();
    drop(appender);
    daemon.await_files("cdm.act.70000.70001", 1);
    assert_eq!(fs::read_dir(daemon.spool("rejected")).unwrap().count(), 0);
}

#[test]
fn a_scheduled_run_screens_what_the_period_reaches() {
    // A period of an hour, which moves every four seconds, and ends five seconds before the TCA.
    let mut daemon = at("2024-03-01T00:09:55");
    daemon.set("screening.horizon_days", (1.0_f64 / 24.0).to_string());
    send_pair(daemon.set("screening.interval_hours", "0.0011").start());
    let latest = || events(&default_store(&daemon)).pop();
    eventually("the true minimum", || latest().filter(|event| event.miss_distance_m < 201.0));
    assert_eq!(json(&daemon.await_files("run.finished", 1)[0])["population"], 2);
}

#[test]
fn orbits_beyond_the_period_are_said_to_be_and_wait_for_it() {
    let mut daemon = at("2024-02-01T00:00:00");
    send_pair(daemon.start());
    let receipt = json(&daemon.await_files("receipt.accepted", 1)[0]);
    assert_eq!(receipt["screening"]["not_screened"][0]["start"], "2024-03-01T01:00:00.000");
    daemon.stop();
    daemon.set("screening.now", START).start().await_files("cdm.", 1);
}

#[test]
fn what_has_expired_is_dropped() {
    let mut daemon = at(START);
    send_pair(daemon.start());
    daemon.stop();
    daemon.set("store.retention_days", "10").set("screening.now", "2024-03-11T00:00:00").start();
    assert_eq!(events(&default_store(&daemon)).len(), 1);
    daemon.stop();
    daemon.set("screening.now", "2024-03-12T00:00:00").start();
    assert_eq!(events(&default_store(&daemon)), []);
}

#[test]
fn changed_files_are_read_without_a_restart() {
    let mut daemon = at(START);
    let [objects, leaps] = ["objects.csv", "leaps.dat"].map(|name| daemon.folder().join(name));
    let table = fs::read_to_string(nearpass_tests::repository(
        "crates/nearpass-frames/data/Leap_Second.dat",
    ))
    .unwrap();
    fs::write(&objects, "id,radius_m\n70000,1\n70001,2\n").unwrap();
    fs::write(&leaps, &table).unwrap();
    daemon.set("screening.objects_file", &objects).set("screening.leap_seconds_file", &leaps);
    send_pair(daemon.start());

    fs::write(&leaps, "Service unavailable").unwrap();
    daemon.await_log("keeping the old data");
    fs::write(&leaps, table + "\n").unwrap();
    daemon.await_log("changed files read");
    fs::write(&objects, "id,radius_m\n70000,10\n70001,20\n").unwrap();
    let radius =
        |file| keyword(&fs::read_to_string(file).unwrap(), "COMMENT HBR").parse::<f64>().unwrap();
    let cdms = daemon.await_files("cdm.", 2);
    assert_eq!(cdms.iter().map(radius).sum::<f64>(), 3.0 + 30.0);
}
