//! The live pages and their JSON, and the commands that read a running daemon's store.

use std::fs;

use nearpass_tests::{Browser, Daemon, Meeting, nearpass};
use serde_json::Value;

use super::rig::traffic::{START, malformed, pair};
use super::rig::{daemon, default_store, keyword};

/// A daemon with one event of two CDMs, and one rejection.
fn busy() -> Daemon {
    let mut daemon = daemon();
    daemon.set("spool.patience_ms", "0").start();
    let [first, second] = pair(0);
    let closer = second.revised(2, -50.0);
    for (count, text) in (1..).zip([first.oem(), second.oem(), closer.oem(), malformed()]) {
        fs::write(daemon.spool(&format!("in/<b>{count}.oem")), text).unwrap();
        daemon.await_files("receipt.", count);
    }
    daemon
}

fn answer(daemon: &Daemon, path: &str) -> Value {
    let (status, body) = daemon.get(path, "");
    assert_eq!(status, 200, "{path}: {body}");
    serde_json::from_str(&body).unwrap()
}

#[test]
fn the_pages_lead_to_an_event_its_cdms_and_the_rejections() {
    let (daemon, browser) = (busy(), Browser::new(1280));
    browser.open(&format!("http://{}/", daemon.address()));
    browser.click(".ranking td a");
    assert!(browser.text(".lead").starts_with("Act: they pass 150 m apart"));
    browser.hover(".dot.latest");
    assert!(
        browser.text(".dot.latest").starts_with("CDM 2 of 2"),
        "{}",
        browser.text(".dot.latest")
    );
    let download = browser.evaluate("a[href*=cdms]", "pathname");
    let (status, cdm) = daemon.get(download.as_str().unwrap(), "");
    assert_eq!(
        (status, keyword(&cdm, "MISS_DISTANCE").parse::<f64>().unwrap().round()),
        (200, 150.0)
    );
    browser.click("a[href$=outlook]");
    assert!(browser.text("main").contains("From 1 event"));
    browser.click("a[href$=rejections]");
    assert!(browser.text("table").contains("<b>4.oem\nline 13"), "{}", browser.text("table"));
    assert_eq!(browser.console(), [""; 0]);
}

#[test]
fn the_json_has_what_the_commands_find_in_the_store() {
    let daemon = busy();
    let store = ["--store", &default_store(&daemon)].join("=");
    let listed = nearpass!("events", store, "--now", START, "--format=json").exits(0).stdout;
    let listed: Value = serde_json::from_str(&listed).unwrap();
    let served = &answer(&daemon, "/api/events?verdict=act&object=70001")["events"][0];
    for field in ["event", "tca", "pc", "updates", "source"] {
        assert_eq!(served[field], listed[field], "{field}");
    }
    let event = answer(&daemon, &format!("/api/events/{}", listed["event"].as_str().unwrap()));
    assert_eq!(event["updates"].as_array().unwrap().len(), 2);
    assert_eq!(answer(&daemon, "/api/outlook")["survival"][0]["cumulative_pc"], listed["pc"]);
    assert_eq!(answer(&daemon, "/api/rejections")["rejections"][0]["line"], 13);

    let report = nearpass!("report", store, "--now", START, "-o", "-").exits(0).stdout;
    assert!(report.contains("One event calls for action"));
    let options = ["--lead-time=0", "--follow=0.2", "--format=csv"];
    let burns = nearpass!("plan", store, "--now", START, options[0], options[1], options[2]);
    assert!(burns.exits(0).rows()[0].number("pc") <= 1e-6);
    nearpass!("events", daemon.spool("out")).exits(0);
}

#[test]
fn a_long_list_is_paged_in_the_order_of_risk() {
    let mut daemon = daemon();
    let meeting = |other: u32| Meeting::new(other, f64::from(other), 100.0).cdm();
    let cdms: String = (2..=61).rev().map(meeting).collect();
    fs::write(daemon.start().spool("in/many"), cdms).unwrap();
    daemon.await_files("receipt.accepted", 1);
    let page = answer(&daemon, "/api/events?page=2");
    let others = page["events"].as_array().unwrap().iter().map(|row| row["object2"].clone());
    assert!(others.eq((52..=61).map(|other: u32| other.to_string())), "{page}");
    assert_eq!((&page["pages"], &page["counts"]["act"]), (&2.into(), &60.into()));
}

#[test]
fn what_names_nothing_gets_a_plain_answer() {
    let mut daemon = daemon();
    daemon.start();
    for (path, status) in [
        ("/", 200),
        ("/outlook?past=true", 200),
        ("/?object=%27%20OR%201=1--%3Cb%3E&page=4294967295", 200),
        ("/?object=%00", 400),
        ("/?verdict=maybe", 400),
        ("/?page=-1", 400),
        ("/events/0123", 404),
        ("/cdms/..%2F..%0D%0A", 404),
    ] {
        let (found, body) = daemon.get(path, "");
        assert!(found == status && !body.contains("--<b>"), "{path}: {found} {body}");
    }
}
