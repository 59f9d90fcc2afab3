//! Several workers on one broker and one database do what a single one does.

use std::array::from_fn;

use nearpass_tests::{Daemon, eventually};

use super::rig::traffic::catalogue;
use super::rig::{Bus, Database, default_store, events, workload};

fn worker(bus: &Bus, database: &Database) -> Daemon {
    let mut daemon = bus.daemon();
    daemon.set("store.url", &database.url).set("broker.prefetch", "1").set("log.level", "debug");
    daemon
}

#[test]
fn the_orbits_of_a_pair_meet_on_different_workers() {
    let Some((mut bus, database)) = Bus::new().zip(Database::new()) else { return };
    let mut workers: [Daemon; 3] = from_fn(|_| worker(&bus, &database));
    workers.iter_mut().for_each(|worker| _ = worker.spawn());
    workers.iter().for_each(|worker| worker.await_readiness(true));
    workload::check(&mut bus, &database.url, |_, _| {});
    let accepted = r#"nearpass_inputs_total{outcome="accepted"}"#;
    assert!(workers.iter().all(|worker| worker.metric(accepted) > 0.0));
}

#[test]
fn a_worker_dies_in_a_slice_of_a_catalogue() {
    let Some((mut bus, database)) = Bus::new().zip(Database::new()) else { return };
    let latest = |store: &str| {
        events(store).into_iter().map(|event| (event.id, event.message_id)).collect::<Vec<_>>()
    };
    let mut single = bus.daemon();
    single.set("screening.horizon_days", "1").set("screening.slice_hours", "24").start();
    let receipt = bus.submit("alone", &catalogue(200));
    single.stop();
    let expected = latest(&default_store(&single));
    assert!(expected.len() > 50, "{receipt}");

    let mut bus = Bus::new().unwrap();
    let [mut victim, mut second, mut third] = from_fn(|_| worker(&bus, &database));
    for worker in [&mut victim, &mut second, &mut third] {
        worker.set("screening.horizon_days", "1").set("screening.slice_hours", "2");
    }
    victim.start();
    // The first slice cannot store a CDM, so the victim is sure to die while it holds one.
    database.execute(
        "CREATE FUNCTION refuse() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE ''wait''; END';
        CREATE TRIGGER hold BEFORE INSERT ON cdms EXECUTE FUNCTION refuse()",
    );
    bus.send("shared", &catalogue(200));
    victim.await_log("failing");
    victim.kill();
    database.execute("DROP TRIGGER hold ON cdms");
    second.spawn();
    third.spawn();
    assert_eq!(
        bus.receipt("shared")["screening"]["approaches"],
        receipt["screening"]["approaches"]
    );
    eventually("the second attempt", || {
        (second.log() + &third.log()).contains(r#""attempt":2"#).then_some(())
    });
    assert_eq!(latest(&database.url), expected);
    assert_eq!(bus.await_count("cdm", expected.len()).len(), expected.len());
}
