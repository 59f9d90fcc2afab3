//! Whatever fails, every input has its receipt and every CDM arrives.

use std::process::Command;
use std::thread::sleep;
use std::time::Duration;

use lapin::types::{AMQPValue, FieldTable};
use nearpass_tests::{Daemon, Meeting, Run, eventually};

use super::rig::traffic::{catalogue, pair};
use super::rig::{Bus, Database, Proxy, Server, default_store, workload};

#[test]
fn the_daemon_is_killed_at_odd_moments() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    let store = default_store(daemon.start());
    workload::check(&mut bus, &store, |_, sent| {
        if sent % 2 == 0 {
            sleep(Duration::from_millis(sent as u64 * 37 % 29));
            daemon.kill();
            daemon.spawn();
        } else {
            daemon.await_readiness(true);
        }
    });
}

#[test]
fn the_broker_is_killed() {
    let Some(broker) = Server::new("broker") else { return };
    let mut bus = Bus::at(&broker.start(), "nearpass");
    let mut daemon = bus.daemon();
    let store = default_store(daemon.start());
    // RabbitMQ itself can lose a quorum queue that it declared a moment before it was killed.
    sleep(Duration::from_secs(6));
    workload::check(&mut bus, &store, |bus, sent| {
        if sent == 9 {
            broker.kill();
            daemon.await_readiness(false);
            broker.start();
            daemon.await_readiness(true);
            bus.reconnect();
        }
    });
}

#[test]
fn the_database_is_killed() {
    let Some((mut bus, database)) = Bus::new().zip(Server::new("database")) else { return };
    let (url, mut daemon) = (database.start(), bus.daemon());
    daemon.set("store.url", &url).start();
    workload::check(&mut bus, &url, |_, sent| match sent {
        5 | 20 => database.kill(),
        12 | 22 => {
            daemon.await_readiness(false);
            database.start();
        }
        _ => {}
    });
}

#[test]
fn connections_to_the_broker_drop_and_stall() {
    let Some(mut bus) = Bus::new() else { return };
    let (proxy, mut daemon) = (Proxy::to(&bus.url), bus.daemon());
    daemon
        .set("broker.url", &proxy.url)
        .set("broker.heartbeat_s", "2")
        .set("broker.timeout_s", "5");
    let store = default_store(daemon.start());
    workload::check(&mut bus, &store, |_, sent| match sent {
        3 | 11 => proxy.cut(),
        20 => proxy.stall(),
        _ => {}
    });
}

#[test]
fn connections_to_the_database_drop_and_stall() {
    let Some((mut bus, database)) = Bus::new().zip(Database::new()) else { return };
    let (proxy, mut daemon) = (Proxy::to(&database.url), bus.daemon());
    daemon.set("store.url", &proxy.url).set("store.timeout_s", "4").start();
    workload::check(&mut bus, &database.url, |_, sent| match sent {
        3 | 11 => proxy.cut(),
        20 => proxy.stall(),
        _ => {}
    });
}

#[test]
fn a_publish_that_is_unroutable_or_refused_is_kept() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    daemon.start().stop();
    let store = default_store(daemon.set("broker.declare", "false").start());
    let mut full = FieldTable::default();
    full.insert("x-max-length".into(), AMQPValue::LongInt(0));
    full.insert("x-overflow".into(), AMQPValue::LongString("reject-publish".into()));
    bus.declare("full", full);
    let route = |bus: &Bus, queue: &str, is_bound: bool| {
        let (queue, exchange, key, none) =
            (bus.name(queue), bus.name("out"), "cdm.#".into(), FieldTable::default());
        bus.call(async |channel| match is_bound {
            true => channel.queue_bind(queue, exchange, key, Default::default(), none).await,
            false => channel.queue_unbind(queue, exchange, key, none).await,
        });
    };
    route(&bus, "cdm", false);
    workload::check(&mut bus, &store, |bus, sent| match sent {
        5 => {
            daemon.await_log("no queue takes cdm.");
            bus.receipt("input 5");
            route(bus, "full", true);
        }
        10 => {
            daemon.await_log("the broker refused cdm.");
            route(bus, "full", false);
            route(bus, "cdm", true);
        }
        _ => {}
    });
}

#[test]
fn a_deleted_queue_is_declared_again() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    daemon.start();
    bus.call(async |channel| channel.queue_delete(bus.name("cdm"), Default::default()).await);
    pair(0).iter().for_each(|satellite| bus.send("input", &satellite.oem()));
    eventually("the CDM", || {
        (daemon.metric(r#"nearpass_published_total{kind="cdm.act"}"#) > 0.0).then_some(())
    });
    assert_eq!(bus.await_count("cdm", 1).len(), 1);
}

#[test]
fn a_read_only_store_holds_back_a_flood_at_the_prefetch() {
    let Some((mut bus, database)) = Bus::new().zip(Database::new()) else { return };
    let mut daemon = bus.daemon();
    daemon.set("store.url", &database.url).set("broker.prefetch", "4").start();
    database.set_read_only(true);
    workload::check(&mut bus, &database.url, |bus, sent| {
        if sent == 15 {
            daemon.await_log("read-only");
            eventually("all but four to wait", || (bus.waiting("in") == 12).then_some(()));
            assert!(bus.heard("notices").is_empty());
            database.set_read_only(false);
        }
    });
}

#[test]
fn a_full_store_is_waited_out() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    let store = default_store(daemon.start());
    let limit = |size: &str| {
        Run::of(Command::new("prlimit").args(["--pid", &daemon.id(), &format!("--fsize={size}:")]))
            .exits(0);
    };
    workload::check(&mut bus, &store, |_, sent| match sent {
        5 => limit("1"),
        15 => {
            daemon.await_readiness(false);
            limit("unlimited");
        }
        _ => {}
    });
}

/// Starts a screening that would take minutes.
fn busy(bus: &Bus, daemon: &mut Daemon) {
    daemon.set("screening.horizon_days", "60").set("screening.slice_hours", "1440");
    daemon.set("screening.min_pc", "0.5").set("log.level", "debug").start();
    bus.send("catalogue", &catalogue(9000));
    daemon.await_log("slice taken");
}

#[test]
fn an_input_over_which_the_worker_keeps_dying_is_set_aside() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    busy(&bus, daemon.set("screening.attempts", "2"));
    // Inputs are acknowledged in order, so the broker will not deliver the catalogue again.
    bus.submit("marker", &Meeting::new(2, 40.0, 50.0).cdm());
    daemon.kill();
    daemon.spawn().await_log(r#""attempt":2"#);
    daemon.kill();
    daemon.start();
    let refused = bus.await_count("rejected", 1).remove(0);
    assert!(refused.body == catalogue(9000));
    assert!(refused.header("reason").starts_with("set aside after 2 attempts"), "{refused:?}");
    assert_eq!(bus.receipt("catalogue")["status"], "rejected");
    assert_eq!(bus.submit("next", &pair(0)[0].oem())["screening"]["population"], 1);
}

#[test]
fn heartbeats_outlast_a_long_screening_and_sigterm_hands_it_back() {
    let Some(bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    busy(&bus, daemon.set("broker.heartbeat_s", "2"));
    sleep(Duration::from_secs(6));
    daemon.stop();
    assert!(!daemon.log().contains("failing"), "{}", daemon.log());
    daemon.spawn().await_log(r#""attempt":1"#);
}

#[test]
fn sigterm_drains() {
    let Some(mut bus) = Bus::new() else { return };
    let mut daemon = bus.daemon();
    let store = default_store(daemon.start());
    workload::check(&mut bus, &store, |_, sent| {
        if sent % 8 == 5 {
            daemon.stop();
            daemon.start();
        }
    });
}
