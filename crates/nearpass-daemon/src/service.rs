//! What the daemon's tasks share, and how they outlast faults.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use nearpass_frames::Instant;
use nearpass_store::{Store, StoreError};
use tokio::sync::{Mutex, Notify, watch};
use tokio_util::sync::CancellationToken;

use crate::bus::{Bus, BusError};
use crate::clock::Clock;
use crate::config::Config;
use crate::context::Context;
use crate::health::{Backoff, Health, Part};
use crate::metrics::Metrics;
use crate::screening::Library;

/// How often an idle task looks for what other workers have left in the store.
const POLL: Duration = Duration::from_millis(250);
/// A task that has lasted this long starts again from the shortest wait.
const STEADY: Duration = Duration::from_secs(10);

/// Why a step failed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error(transparent)]
    Bus(#[from] BusError),
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("the store did not answer within {0} s")]
    StoreTimeout(u32),
    #[error("nearpass failed: {0}")]
    Defect(String),
}

pub(crate) struct Service {
    pub(crate) config: Config,
    pub(crate) store: Store,
    pub(crate) bus: Bus,
    pub(crate) clock: Clock,
    pub(crate) context: watch::Sender<Arc<Context>>,
    pub(crate) library: Mutex<Library>,
    pub(crate) health: Health,
    pub(crate) metrics: Metrics,
    pub(crate) new_jobs: Notify,
    pub(crate) new_letters: Notify,
    /// Cancelled when the daemon is to take no more inputs.
    pub(crate) stopping: CancellationToken,
}

/// An instant as the store keeps it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stamp {
    pub(crate) ns: i64,
    pub(crate) utc: String,
}

impl Service {
    pub(crate) fn context(&self) -> Arc<Context> {
        self.context.borrow().clone()
    }

    pub(crate) fn now(&self) -> Instant {
        self.clock.now(self.context().earth())
    }

    pub(crate) fn stamp(&self) -> Stamp {
        let ns = self.now().as_nanos();
        Stamp { ns, utc: self.context().utc(ns) }
    }

    pub(crate) fn is_ready(&self) -> bool {
        !self.stopping.is_cancelled() && self.health.problems().is_empty()
    }

    pub(crate) fn fails(&self, part: Part, problem: impl std::fmt::Display) {
        self.metrics.failures.add(&part.name(), 1);
        self.health.fails(part, problem);
    }

    /// Runs a task again after each fault, until it ends by itself or fails after `until`.
    pub(crate) async fn supervise<F: Future<Output = Result<(), Fault>>>(
        &self,
        part: Part,
        until: &CancellationToken,
        mut task: impl FnMut() -> F,
    ) {
        let mut backoff = Backoff::default();
        loop {
            let started = std::time::Instant::now();
            let Err(fault) = task().await else { return };
            self.fails(part, fault);
            if started.elapsed() > STEADY {
                backoff = Backoff::default();
            }
            if until.run_until_cancelled(tokio::time::sleep(backoff.next_wait())).await.is_none() {
                return;
            }
        }
    }

    /// One try at the store. After a failure its connections are not trusted: they may have
    /// stalled, or lead to a server that has become a standby.
    pub(crate) async fn in_time<T>(
        &self,
        work: impl Future<Output = Result<T, StoreError>>,
    ) -> Result<T, Fault> {
        let seconds = self.config.store.timeout_s;
        let outcome = tokio::time::timeout(Duration::from_secs(seconds.into()), work).await;
        let outcome = outcome.map_err(|_| Fault::StoreTimeout(seconds)).and_then(|done| Ok(done?));
        outcome.inspect_err(|_| self.store.reconnect())
    }

    /// Waits out a store that is away, full or read-only, so that this is never held against the
    /// message in hand. A try that seemed to fail may have been committed.
    pub(crate) async fn persist<T, F: Future<Output = Result<T, StoreError>>>(
        &self,
        part: Part,
        mut work: impl FnMut() -> F,
    ) -> Result<T, Fault> {
        let mut backoff = None;
        loop {
            match self.in_time(work()).await {
                Err(Fault::Store(error)) if error.is_lasting() => return Err(error.into()),
                Err(fault) => self.fails(part, fault),
                Ok(value) => {
                    if backoff.is_some() {
                        self.health.works(part);
                    }
                    return Ok(value);
                }
            }
            tokio::time::sleep(backoff.get_or_insert_with(Backoff::default).next_wait()).await;
        }
    }
}

/// Waits until there may be more to do.
pub(crate) async fn idle(news: &Notify, until: &CancellationToken) {
    until.run_until_cancelled(tokio::time::timeout(POLL, news.notified())).await;
}

/// Runs arithmetic off the runtime, whose heartbeats must go on, and outlives a panic in it.
pub(crate) async fn compute<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Fault> {
    let outcome = tokio::task::spawn_blocking(|| guarded(work)).await;
    outcome.map_err(|error| Fault::Defect(error.to_string()))?
}

pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| Fault::Defect(message_of(&*panic)))
}

fn message_of(panic: &(dyn Any + Send)) -> String {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted.or(panic.downcast_ref::<&str>().copied()).unwrap_or("a panic").to_owned()
}
