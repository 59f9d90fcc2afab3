//! What the bus hears of each kind of input.

use lapin::types::{AMQPValue, FieldTable};
use nearpass_tests::Daemon;
use serde_json::json;

use super::rig::traffic::{TCA, malformed, pair};
use super::rig::{Bus, Heard, default_store, events, keyword, properties};

/// A running daemon that has warned of the first pair, and that warning.
fn warned() -> Option<(Bus, Daemon, Heard)> {
    let mut bus = Bus::new()?;
    let mut daemon = bus.daemon();
    daemon.start();
    for (id, satellite) in ["a", "b"].into_iter().zip(pair(0)) {
        bus.submit(id, &satellite.oem());
    }
    let cdm = bus.await_count("cdm", 1).remove(0);
    Some((bus, daemon, cdm))
}

fn miss_m(cdm: &Heard) -> f64 {
    keyword(&cdm.body, "MISS_DISTANCE").parse::<f64>().unwrap().round()
}

fn header(name: &str, value: AMQPValue) -> FieldTable {
    let mut headers = FieldTable::default();
    headers.insert(name.into(), value);
    headers
}

#[test]
fn an_event_is_warned_of_updated_and_cleared() {
    let Some((mut bus, _daemon, first)) = warned() else { return };
    assert_eq!((first.routing_key.as_str(), first.cause()), ("cdm.act.70000.70001", "b".into()));
    assert!(keyword(&first.body, "TCA").starts_with(TCA), "{}", first.body);
    assert_eq!((miss_m(&first), first.id().as_str()), (200.0, keyword(&first.body, "MESSAGE_ID")));
    assert_eq!(*first.properties.delivery_mode(), Some(2));
    let screening = &bus.receipt("b")["screening"];
    assert_eq!(screening["objects"], json!(["70001"]));
    assert_eq!([&screening["population"], &screening["approaches"]], [2, 1]);
    assert_eq!(screening["not_screened"][0]["stop"], "2024-03-01T01:00:00.000");

    bus.submit("closer", &pair(0)[0].revised(2, 150.0).oem());
    let second = bus.await_count("cdm", 2).remove(1);
    assert_eq!((miss_m(&second), second.header("event_id")), (50.0, first.header("event_id")));

    let receipt = bus.submit("away", &pair(0)[0].revised(3, -9000.0).oem());
    assert_eq!(receipt["screening"]["cleared"], 1);
    let notices = bus.heard("notices");
    let cleared = notices.iter().find(|heard| heard.routing_key == "event.cleared.70000.70001");
    let cleared = cleared.unwrap().json();
    assert_eq!(cleared["event_id"], first.header("event_id"));
    assert_eq!(cleared["cdm_message_id"], second.id());
}

#[test]
fn a_repeat_and_a_late_older_message_change_nothing() {
    let Some((mut bus, mut daemon, _)) = warned() else { return };
    let before = events(&default_store(&daemon));
    assert_eq!(bus.submit("again", &pair(0)[0].oem())["repeat"], true);
    let late = bus.submit("late", &pair(0)[0].revised(0, -9000.0).oem());
    assert_eq!(
        (&late["status"], &late["screening"]["object_count"]),
        (&json!("accepted"), &json!(0))
    );
    assert_eq!(events(&default_store(&daemon)), before);
    daemon.stop();
    assert_eq!((bus.heard("cdm").len(), bus.heard("notices").len()), (1, 4));
}

#[test]
fn a_bad_input_is_set_aside_untouched_with_its_line() {
    let Some((mut bus, _daemon, _)) = warned() else { return };
    let name = header("filename", AMQPValue::LongString("../bad.oem".into()));
    bus.send_with(properties("bad").with_headers(name), &malformed());
    let refused = bus.await_count("rejected", 1).remove(0);
    assert_eq!((&refused.body, refused.cause()), (&malformed(), "bad".into()));
    assert_eq!([refused.header("line"), refused.header("filename")], ["13", "bad.oem"]);
    assert_eq!(bus.receipt("bad")["reason"], refused.header("reason"));
    assert_eq!(bus.submit("empty", "")["status"], "rejected");
    assert_eq!(bus.submit("next", &pair(1)[0].oem())["status"], "accepted");
}

#[test]
fn a_what_if_is_answered_and_changes_nothing() {
    let Some((mut bus, daemon, _)) = warned() else { return };
    let before = events(&default_store(&daemon));
    let (older, mark) = (pair(0)[0].revised(0, -800.0).oem(), header("what-if", true.into()));
    bus.send_with(bus.asking("question").with_headers(mark.clone()), &older);
    let replies = bus.await_count("replies", 2);
    assert_eq!((miss_m(&replies[0]), replies[0].cause()), (1000.0, "question".into()));
    assert_eq!(replies[1].json()["what_if"], true);
    assert_eq!(events(&default_store(&daemon)), before);

    bus.send_with(properties("nowhere").with_headers(mark), &older);
    assert_eq!(bus.receipt("nowhere")["reason"], "a what-if needs a reply_to");
    assert_eq!(bus.submit("for real", &older)["repeat"], false);
    assert_eq!(bus.heard("cdm").len(), 1);
}

#[test]
fn another_providers_cdm_gives_one_of_ours_and_ours_gives_none() {
    let Some((mut bus, mut daemon, own)) = warned() else { return };
    let lines = own.body.lines().filter(|line| !line.starts_with("COMMENT"));
    let foreign = lines.collect::<Vec<_>>().join("\n").replace("NEARPASS", "ELSEWHERE");
    assert_eq!(bus.submit("foreign", &foreign.replace(&own.id(), "THEIRS-7"))["assessed"], 1);
    let answer = bus.await_count("cdm", 2).remove(1);
    assert!(keyword(&answer.body, "COMMENT SOURCE_CDM").starts_with("THEIRS-7 from ELSEWHERE"));
    let pc = |cdm: &Heard| keyword(&cdm.body, "COLLISION_PROBABILITY").parse::<f64>().unwrap();
    assert!((pc(&answer) / pc(&own) - 1.0).abs() < 1e-3);
    for (id, fed_back) in [("own", &own), ("answer", &answer)] {
        assert_eq!(bus.submit(id, &fed_back.body)["assessed"], 0);
    }
    daemon.stop();
    assert_eq!(bus.heard("cdm").len(), 2);
}

#[test]
fn the_queue_for_validation_answers_with_diagnostics() {
    let Some((mut bus, _daemon, cdm)) = warned() else { return };
    bus.publish("".into(), bus.name("validate"), properties("no reply_to"), "");
    let contradictory =
        cdm.body.replacen("\nMISS_DISTANCE", "\nMISS_DISTANCE = 9999 [m]\nCOMMENT", 1);
    for (id, body) in [("good", &cdm.body), ("bad", &malformed()), ("wrong", &contradictory)] {
        bus.publish("".into(), bus.name("validate"), bus.asking(id), body);
    }
    let replies = bus.await_count("replies", 3);
    assert_eq!(
        (replies[0].cause(), &replies[0].json()["conforming"]),
        ("good".into(), &json!(true))
    );
    assert_eq!(replies[1].json()["readable"], false);
    assert_eq!(replies[1].json()["diagnostics"][0]["line"], 13);
    assert!(replies[2].body.contains(r#""rule":"miss-distance""#), "{}", replies[2].body);
    assert!(bus.heard("rejected").is_empty());
}

#[test]
fn a_user_speaks_only_for_the_objects_listed() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    daemon.set("broker.permissions", r#"{ guest = ["70000"] }"#).start();
    let [own, other] = pair(0).map(|satellite| satellite.oem());
    assert_eq!(bus.submit("unsigned", &own)["status"], "rejected");
    for (id, body) in [("own", &own), ("other", &other)] {
        bus.send_with(properties(id).with_user_id("guest".into()), body);
    }
    assert_eq!(bus.receipt("own")["status"], "accepted");
    assert_eq!(bus.receipt("other")["reason"], "the user guest may not speak for 70001");
}
