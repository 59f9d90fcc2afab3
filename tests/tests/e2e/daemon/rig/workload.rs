//! A run of mixed traffic, after which nothing may be lost or different, whatever went wrong.

use std::collections::BTreeSet;
use std::sync::OnceLock;

use nearpass_store::Status;
use nearpass_tests::eventually;

use super::traffic::{malformed, pair};
use super::{Bus, default_store, events};

const PAIRS: u32 = 9;
/// A CDM for each pair, and a second for a third of them.
const CDMS: usize = 12;
/// A receipt for each of the 25 inputs, and a notice for the third of the pairs that part.
const NOTICES: usize = 28;

/// What a run leaves: message ids with their routing keys, and each event with its latest CDM.
#[derive(Debug, PartialEq)]
struct Outcome {
    receipts: BTreeSet<(String, String)>,
    cdms: BTreeSet<(String, String)>,
    events: Vec<(String, Status, String)>,
}

/// Sends the traffic, calling `disturb` after each input, and compares the outcome with that of
/// an undisturbed single worker.
#[track_caller]
pub fn check(bus: &mut Bus, store: &str, disturb: impl FnMut(&mut Bus, usize)) {
    static UNDISTURBED: OnceLock<Outcome> = OnceLock::new();
    let expected = UNDISTURBED.get_or_init(|| {
        let mut bus = Bus::new().unwrap();
        let mut daemon = bus.daemon();
        run(&mut bus, &default_store(daemon.start()), |_, _| {})
    });
    assert_eq!(run(bus, store, disturb), *expected);
}

fn run(bus: &mut Bus, store: &str, mut disturb: impl FnMut(&mut Bus, usize)) -> Outcome {
    let first = (0..PAIRS).flat_map(pair).map(|satellite| satellite.oem());
    let updates = (0..PAIRS)
        .filter(|index| index % 3 < 2)
        .map(|index| pair(index)[0].revised(2, if index % 3 == 0 { 100.0 } else { -9000.0 }).oem());
    let mut sent = 0;
    for phase in [first.chain([malformed()]).collect::<Vec<_>>(), updates.collect()] {
        for body in &phase {
            bus.send(&format!("input {sent}"), body);
            disturb(bus, sent);
            sent += 1;
        }
        (0..sent).for_each(|number| drop(bus.receipt(&format!("input {number}"))));
    }
    eventually("the refused body", || bus.heard("rejected").pop());
    let (notices, cdms) = (bus.await_count("notices", NOTICES), bus.await_count("cdm", CDMS));
    assert_eq!((notices.len(), cdms.len(), bus.heard("rejected").len()), (NOTICES, CDMS, 1));
    let events = events(store).into_iter().map(|event| (event.id, event.status, event.message_id));
    let receipts = notices.into_iter().filter(|heard| heard.routing_key.starts_with("receipt."));
    Outcome {
        receipts: receipts.map(|heard| (heard.cause(), heard.routing_key)).collect(),
        cdms: cdms.into_iter().map(|heard| (heard.id(), heard.routing_key)).collect(),
        events: events.collect(),
    }
}
