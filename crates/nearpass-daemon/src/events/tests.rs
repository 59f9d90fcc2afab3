use nearpass_store::{EventFilter, Location, Slice, Store};
use tempfile::TempDir;

use super::*;

const HOUR_NS: i64 = 4 * WINDOW_NS;

/// A job that screens object `a`, and the approaches that it finds: two objects' keys and a time.
struct Screening {
    number: i64,
    approaches: &'static [(&'static str, &'static str, i64)],
    covered: bool,
}

fn finds(number: i64, approaches: &'static [(&str, &str, i64)]) -> Screening {
    Screening { number, approaches, covered: true }
}

impl Screening {
    fn job(&self) -> Job {
        Job { number: self.number, stop_ns: 24 * HOUR_NS, ..Job::default() }
    }

    fn found(&self) -> Vec<Found> {
        let keys = |text: &str| text.split(' ').map(str::to_owned).collect::<Vec<_>>();
        let found = self.approaches.iter().map(|&(first, second, tca_ns)| {
            let event = Event {
                object1: keys(first).remove(0),
                object2: keys(second).remove(0),
                keys1: keys(first),
                keys2: keys(second),
                tca_ns,
                verdict: "act".to_owned(),
                message_id: format!("{} {second} {tca_ns}", self.number),
                revision: self.number,
                ..Event::default()
            };
            Found { event, body: String::new() }
        });
        found.collect()
    }

    /// Records everything twice, as after a crash.
    async fn finish(&self, store: &Store) {
        let names = vec!["a".to_owned(), "alias".to_owned()];
        let (job, scope) = (self.job(), Scope { keys: names.iter().cloned().collect(), names });
        let author = Author { job: &job, scope: Some(&scope), cause: None, now: Stamp::default() };
        let mut change = store.change().await.unwrap();
        for _ in 0..2 {
            author.record(&mut change, &self.found()).await.unwrap();
        }
        author.close(&mut change, |_| self.covered).await.unwrap();
        let gap = (!self.covered).then(|| ("a".to_owned(), 0..job.stop_ns));
        author.answer_unscreened(&mut change, gap.into_iter().collect()).await.unwrap();
        author.answer(&mut change, true).await.unwrap();
        change.end_job(self.number).await.unwrap();
        change.commit().await.unwrap();
    }
}

/// The events, and the routing keys of the letters, after the jobs finish in this order.
async fn outcome(screenings: &[&Screening]) -> (Vec<Event>, Vec<String>) {
    let folder = TempDir::new().unwrap();
    let store = Store::new(&Location::file(folder.path().join("store"))).await.unwrap();
    store.migrate().await.unwrap();
    let jobs: Vec<Job> = screenings.iter().map(|screening| screening.job()).collect();
    let mut change = store.change().await.unwrap();
    change.add_jobs(&jobs, &[] as &[Slice]).await.unwrap();
    change.commit().await.unwrap();
    for screening in screenings {
        screening.finish(&store).await;
    }
    let letters = store.round(false, 99).await.unwrap().unwrap().take_letters();
    let events = store.events(&EventFilter::default(), 0, 99).await.unwrap();
    (events, letters.into_iter().map(|letter| letter.routing_key).collect())
}

#[tokio::test]
async fn the_order_in_which_jobs_finish_does_not_matter() {
    let first = finds(1, &[("a", "b", HOUR_NS), ("a", "c", 2 * HOUR_NS)]);
    let second = finds(2, &[("a", "c", 2 * HOUR_NS + 5), ("a", "d", 3 * HOUR_NS)]);
    let third = finds(3, &[("a", "d", 3 * HOUR_NS + 7)]);
    let (expected, _) = outcome(&[&first, &second, &third]).await;
    let summary =
        expected.iter().map(|event| (event.object2.as_str(), event.status, event.revision));
    let wanted = [("d", Status::Open, 3), ("b", Status::Cleared, 1), ("c", Status::Cleared, 2)];
    assert_eq!(summary.collect::<Vec<_>>(), wanted);
    for order in [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let (events, _) = outcome(&order.map(|place| [&first, &second, &third][place])).await;
        assert_eq!(events, expected, "{order:?}");
    }
}

#[tokio::test]
async fn an_older_cdm_is_not_published_after_a_newer() {
    let (older, newer) = (finds(1, &[("a", "b", HOUR_NS)]), finds(2, &[("b", "a", HOUR_NS + 1)]));
    assert_eq!(outcome(&[&newer, &older]).await.1, ["cdm.act.b.a"]);
}

#[tokio::test]
async fn what_was_not_screened_is_not_cleared() {
    let (seen, blind) =
        (finds(1, &[("a", "b", HOUR_NS)]), Screening { covered: false, ..finds(2, &[]) });
    for order in [[&seen, &blind], [&blind, &seen]] {
        assert_eq!(outcome(&order).await.1, ["cdm.act.a.b", "event.not_screened.a.b"]);
    }
    let at_the_end = finds(1, &[("a", "b", 24 * HOUR_NS - 1)]);
    assert_eq!(outcome(&[&at_the_end, &finds(2, &[])]).await.0[0].status, Status::NotScreened);
}

#[tokio::test]
async fn an_event_keeps_its_id_through_a_new_order_name_and_time() {
    let before = finds(1, &[("alias", "b", HOUR_NS - 1)]);
    let after = finds(2, &[("b", "a alias", HOUR_NS + 1)]);
    let (events, _) = outcome(&[&before, &after]).await;
    assert_eq!((events.len(), events[0].object2.as_str()), (1, "a"));
    assert_eq!(events[0].id, outcome(&[&before]).await.0[0].id);
}

#[tokio::test]
async fn events_of_two_names_for_one_object_merge() {
    let apart = finds(1, &[("a", "b", HOUR_NS), ("alias", "b", HOUR_NS + 9)]);
    let (_, letters) = outcome(&[&apart, &finds(2, &[("a alias", "b", HOUR_NS)])]).await;
    assert_eq!(letters[2..], ["event.merged.alias.b", "cdm.act.a.b"]);
}

#[tokio::test]
async fn two_minima_close_together_are_two_events() {
    let (events, _) = outcome(&[&finds(1, &[("a", "b", HOUR_NS), ("a", "b", HOUR_NS + 9)])]).await;
    assert_eq!(events.len(), 2);
}
