//! What Prometheus reads.

use prometheus_client::encoding::text::encode;
use prometheus_client::metrics::counter::Counter;
use prometheus_client::metrics::family::Family;
use prometheus_client::metrics::gauge::Gauge;
use prometheus_client::metrics::histogram::{Histogram, exponential_buckets};
use prometheus_client::registry::{Metric, Registry};

/// A counter with one label.
#[derive(Debug)]
pub(crate) struct Tally {
    label: &'static str,
    family: Family<[(&'static str, String); 1], Counter>,
}

impl Tally {
    pub(crate) fn add(&self, value: &str, count: u64) {
        self.family.get_or_create(&[(self.label, value.to_owned())]).inc_by(count);
    }
}

#[derive(Debug)]
pub(crate) struct Metrics {
    pub(crate) inputs: Tally,
    pub(crate) published: Tally,
    pub(crate) failures: Tally,
    pub(crate) set_aside: Counter,
    pub(crate) slice_seconds: Histogram,
    pub(crate) objects: Gauge,
    pub(crate) slices: Gauge,
    pub(crate) letters: Gauge,
    pub(crate) horizon_seconds: Gauge,
    pub(crate) orientation_seconds: Gauge,
    pub(crate) stale_settings: Gauge,
    pub(crate) ready: Gauge,
    registry: Registry,
}

impl Metrics {
    pub(crate) fn new() -> Metrics {
        let mut registry = Registry::with_prefix("nearpass");
        // Every series starts at zero, so that its first increase is seen.
        let mut tally = |name, help, label, values: &[&str]| {
            let tally = Tally { label, family: add(&mut registry, name, help, Family::default()) };
            values.iter().for_each(|value| tally.add(value, 0));
            tally
        };
        let outcomes = ["accepted", "repeat", "rejected", "what_if", "validated"];
        let inputs = tally("inputs", "Inputs, by what became of them", "outcome", &outcomes);
        let kinds = ["cdm.act", "cdm.watch", "cdm.clear", "cdm.unknown", "event.not_screened"];
        let published = tally("published", "Messages that the bus confirmed", "kind", &kinds);
        let parts = ["intake", "screening", "outbox", "upkeep", "validation"];
        let failures = tally("failures", "Steps that failed and were tried again", "part", &parts);
        let mut gauge = |name, help| add(&mut registry, name, help, Gauge::default());
        Metrics {
            inputs,
            published,
            failures,
            objects: gauge("objects", "Objects in this worker's latest screening"),
            slices: gauge("pending_slices", "Slices that wait to be screened"),
            letters: gauge("outbox_messages", "Messages that wait for the bus"),
            horizon_seconds: gauge("horizon_seconds", "Time until the screening period ends"),
            orientation_seconds: gauge("orientation_seconds", "Time until Earth orientation ends"),
            stale_settings: gauge("stale_settings", "Whether a changed file could not be used"),
            ready: gauge("ready", "Whether every part works"),
            set_aside: add(&mut registry, "set_aside", "Work given up", Counter::default()),
            slice_seconds: add(
                &mut registry,
                "slice_duration_seconds",
                "Time taken to screen and store a slice",
                Histogram::new(exponential_buckets(0.01, 3.0, 10)),
            ),
            registry,
        }
    }

    /// In the OpenMetrics text format.
    pub(crate) fn text(&self) -> String {
        let mut text = String::new();
        // Writing to a string cannot fail.
        let _ = encode(&mut text, &self.registry);
        text
    }
}

fn add<M: Metric + Clone>(registry: &mut Registry, name: &str, help: &str, metric: M) -> M {
    registry.register(name, help, metric.clone());
    metric
}
