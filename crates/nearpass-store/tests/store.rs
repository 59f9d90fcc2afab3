//! The store on SQLite. The daemon's tests run the same queries on PostgreSQL.
#![cfg(test)]

use nearpass_store::{
    Event, EventFilter, Job, Letter, Location, Slice, Status, Store, StoredCdm, StoredInput, Worker,
};
use tempfile::TempDir;

async fn store() -> (Store, TempDir) {
    let folder = TempDir::new().unwrap();
    let store = Store::new(&Location::file(folder.path().join("a b?%41/store"))).await.unwrap();
    store.migrate().await.unwrap();
    (store, folder)
}

fn event(id: &str, verdict: &str, pc: Option<f64>) -> Event {
    Event { id: id.into(), verdict: verdict.into(), pc, ..Event::default() }
}

fn letter(message_id: &str, body: Option<Vec<u8>>) -> Letter {
    Letter { message_id: message_id.into(), body, ..Letter::default() }
}

#[tokio::test]
async fn events_rank_by_verdict_and_then_probability() {
    let (store, _folder) = store().await;
    let ranked = [
        event("e", "act", Some(1e-2)),
        event("d", "act", Some(1e-3)),
        event("c", "unknown", None),
        event("b", "clear", Some(1e-9)),
        Event { status: Status::Cleared, ..event("a", "act", Some(0.5)) },
    ];
    let mut change = store.change().await.unwrap();
    change.put_events(&ranked).await.unwrap();
    change.commit().await.unwrap();
    let all = EventFilter::default();
    assert_eq!(store.events(&all, 1, 9).await.unwrap(), ranked[1..]);
    let counts = store.event_counts(&all).await.unwrap();
    assert_eq!(counts, [("act", 2), ("watch", 0), ("unknown", 1), ("clear", 1), ("cleared", 1)]);
}

#[tokio::test]
async fn a_round_is_bounded_in_bytes_and_keeps_what_was_refused() {
    let (store, _folder) = store().await;
    let mut change = store.change().await.unwrap();
    let letters = ["a", "b", "c"].map(|id| letter(id, Some(vec![0; 9 << 20])));
    change.post(&letters).await.unwrap();
    change.commit().await.unwrap();
    let take = async |refused| {
        let mut round = store.round(refused, 99).await.unwrap().unwrap();
        let ids: Vec<_> = round.take_letters().into_iter().map(|each| each.message_id).collect();
        round.settle(&[true, false]).await.unwrap();
        ids
    };
    assert_eq!(
        [take(false).await, take(false).await, take(true).await],
        [&["a", "b"][..], &["c"], &["b"]]
    );
    assert_eq!(store.backlog().await.unwrap().letters, 0);
}

#[tokio::test]
async fn expiry_spares_what_a_letter_or_a_job_needs() {
    let (store, _folder) = store().await;
    let mut change = store.change().await.unwrap();
    let cdm =
        |id: &str| StoredCdm { message_id: id.into(), event_id: id.into(), ..Default::default() };
    let input = |number| StoredInput { number, digest: format!("{number}"), ..Default::default() };
    change.put_events(&["sent", "unsent"].map(|id| event(id, "act", None))).await.unwrap();
    change.put_cdms(&["sent", "unsent"].map(cdm)).await.unwrap();
    change.post(&[letter("unsent", None)]).await.unwrap();
    change.add_inputs(&[1, 2].map(input)).await.unwrap();
    change.add_jobs(&[Job { number: 2, ..Job::default() }], &[]).await.unwrap();
    assert_eq!(change.expire(1).await.unwrap(), 2);
    change.commit().await.unwrap();
    assert_eq!(
        [store.cdm("sent").await.unwrap(), store.cdm("unsent").await.unwrap()],
        [None, Some(cdm("unsent"))]
    );
    assert_eq!(
        [store.input(1).await.unwrap(), store.input(2).await.unwrap()],
        [None, Some(input(2))]
    );
}

#[tokio::test]
async fn urgent_slices_go_first_and_only_deaths_count_as_attempts() {
    let (store, _folder) = store().await;
    let mut change = store.change().await.unwrap();
    let jobs = [1, 2].map(|number| Job { number, ..Job::default() });
    let slices =
        [(1, 1), (2, 0)].map(|(number, priority)| Slice { number, priority, ..Slice::default() });
    change.add_jobs(&jobs, &slices).await.unwrap();
    change.commit().await.unwrap();
    let worker = Worker::new(&store);
    let (_, slice) = worker.claim().await.unwrap().unwrap();
    worker.release(&slice).await.unwrap();
    for attempts in [1, 2] {
        let (job, slice) = Worker::new(&store).claim().await.unwrap().unwrap();
        assert_eq!((job.number, slice.attempts), (2, attempts));
    }
}
