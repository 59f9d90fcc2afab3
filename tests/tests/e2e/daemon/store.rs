//! Versions of the store, and inputs that it cannot take.

use std::fs;
use std::process::Command;

use nearpass_tests::{Daemon, Run, repository};

use super::rig::traffic::pair;
use super::rig::{Database, daemon, default_store, events, json};

fn sqlite(daemon: &Daemon, script: &str) {
    fs::create_dir_all(daemon.spool("in")).unwrap();
    let run = "import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.argv[2])";
    Run::of(
        Command::new("python3").args(["-c", run]).arg(daemon.spool("store.sqlite")).arg(script),
    )
    .exits(0);
}

/// The fixture holds the first pair with its event, and a rejection, as the first release stored them.
#[test]
fn a_store_of_version_1_is_taken_up() {
    let mut daemon = daemon();
    sqlite(&daemon, &fs::read_to_string(repository("tests/data/store-version-1.sql")).unwrap());
    let before = events(&default_store(daemon.start()));
    let (status, cdm) = daemon.get(&format!("/cdms/{}", before[0].message_id), "");
    assert!(status == 200 && cdm.contains("SAT 70001"), "{cdm}");
    assert!(daemon.get("/api/rejections", "").1.contains("notice.txt"));
    fs::write(daemon.spool("in/away.oem"), pair(0)[0].revised(2, -9000.0).oem()).unwrap();
    let cleared = daemon.await_files("event.cleared.70000.70001", 1);
    assert_eq!(json(&cleared[0])["event_id"], before[0].id);
}

#[test]
fn a_newer_store_is_refused() {
    let mut daemon = daemon();
    daemon.start().stop();
    sqlite(&daemon, "INSERT INTO schema_version VALUES (99)");
    assert_eq!(daemon.spawn().exit_status(), Some(2));
    daemon.await_log("schema version 99, newer than this nearpass knows");
}

#[test]
fn a_second_worker_on_a_sqlite_file_is_refused() {
    let (mut first, mut second) = (daemon(), daemon());
    second.set("store.url", default_store(first.start()));
    assert_eq!(second.spawn().exit_status(), Some(2));
    second.await_log("several workers need a PostgreSQL store");
}

#[test]
fn inputs_that_fail_every_time_do_not_hold_up_the_others() {
    let Some(database) = Database::new() else { return };
    let mut daemon = daemon();
    daemon.set("store.url", &database.url).start().stop();
    let [first, second] = pair(0).map(|satellite| satellite.oem());
    let [unfit, deadly] = pair(1).map(|satellite| satellite.oem());
    database.execute(&format!(
        "ALTER TABLE inputs ADD CHECK (file_name <> 'unfit');
        INSERT INTO suspects VALUES (encode(sha256('{deadly}'), 'hex'), 24)"
    ));
    for (name, text) in [("deadly", deadly), ("unfit", unfit), ("first", first), ("second", second)]
    {
        fs::write(daemon.spool("in").join(name), text).unwrap();
    }
    daemon.start().await_files("cdm.act.70000.70001", 1);
    daemon.await_files("receipt.rejected", 2);
    let reason =
        |name| json(daemon.spool(&format!("rejected/{name}.reason.json")))["reason"].to_string();
    assert!(reason("unfit").contains("violates check constraint"), "{}", reason("unfit"));
    assert!(reason("deadly").contains("after 25 attempts"), "{}", reason("deadly"));
}
