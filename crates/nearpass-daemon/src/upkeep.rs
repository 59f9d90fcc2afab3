//! What happens by the clock: the period moves, changed files are read, and old data expires.

use std::sync::Arc;
use std::time::Duration;

use nearpass_frames::Instant;
use nearpass_store::{Horizon, StoreError};

use crate::context::{Context, FileStamps};
use crate::events::WINDOW_NS;
use crate::health::Part;
use crate::screening::plan;
use crate::service::{Fault, Service, compute};

const TICK: Duration = Duration::from_secs(1);
const EXPIRY_INTERVAL: Duration = Duration::from_secs(60);
const SECOND_NS: i64 = 1_000_000_000;
const MINUTE_NS: i64 = 60 * SECOND_NS;
pub(crate) const HOUR_NS: f64 = 3.6e12;
const DAY_NS: f64 = 24.0 * HOUR_NS;

/// Why the period is looked at. Only a worker's start and its own changed files impose its clock
/// and settings, so that workers which differ do not undo each other for ever.
#[derive(Clone, Copy, PartialEq)]
enum Occasion {
    Start,
    NewFiles,
    Tick,
}

/// Makes the store ready, before any other task uses it.
pub(crate) async fn begin(service: &Service) -> Result<(), Fault> {
    service.persist(Part::Upkeep, || service.store.migrate()).await?;
    if let Some(start) = service.clock.replay_start {
        // A replay that is restarted goes on where it was, so that arrivals keep their order.
        let latest = service.persist(Part::Upkeep, || service.store.latest_arrival()).await?;
        let period = start.as_nanos()..start.as_nanos().saturating_add(interval_ns(service));
        let resumed = latest.filter(|latest| period.contains(latest));
        service.clock.run_from(resumed.map_or(start, Instant::from_nanos));
    }
    service.persist(Part::Upkeep, || move_period(service, Occasion::Start)).await
}

pub(crate) async fn keep(service: &Service) -> Result<(), Fault> {
    let mut expired_at: Option<std::time::Instant> = None;
    let mut files = FileWatch { seen: service.context().files.clone(), problem: None };
    loop {
        if files.reload(service).await? {
            service.persist(Part::Upkeep, || move_period(service, Occasion::NewFiles)).await?;
        }
        service.in_time(tick(service)).await?;
        if expired_at.is_none_or(|at| at.elapsed() > EXPIRY_INTERVAL) {
            while service.in_time(expire(service)).await? > 0 {}
            expired_at = Some(std::time::Instant::now());
        }
        service.metrics.stale_settings.set(files.problem.is_some().into());
        service.health.works(Part::Upkeep);
        if service.stopping.run_until_cancelled(tokio::time::sleep(TICK)).await.is_none() {
            return Ok(());
        }
    }
}

async fn tick(service: &Service) -> Result<(), StoreError> {
    let (horizon, now) = (service.store.horizon().await?, service.now());
    if horizon.as_ref().is_none_or(|horizon| is_due(service, horizon, now.as_nanos())) {
        move_period(service, Occasion::Tick).await?;
    }
    let (backlog, metrics) = (service.store.backlog().await?, &service.metrics);
    metrics.slices.set(backlog.slices);
    metrics.letters.set(backlog.letters);
    let seconds_until = |ns: i64| ns.saturating_sub(now.as_nanos()) / SECOND_NS;
    metrics.horizon_seconds.set(horizon.map_or(0, |horizon| seconds_until(horizon.stop_ns)));
    let orientation = service.context().earth().orientation_span();
    metrics.orientation_seconds.set(seconds_until(orientation.stop.as_nanos()));
    Ok(())
}

/// However long the setting, half of the period always lies ahead.
fn interval_ns(service: &Service) -> i64 {
    let config = &service.config.screening;
    (config.interval_hours * HOUR_NS).min(config.horizon_days * DAY_NS / 2.0) as i64
}

fn is_due(service: &Service, horizon: &Horizon, now_ns: i64) -> bool {
    now_ns.saturating_sub(horizon.start_ns) >= interval_ns(service)
}

/// Screens what the period gains or, when the settings have changed, all of it again.
async fn move_period(service: &Service, occasion: Occasion) -> Result<(), StoreError> {
    let mut change = service.store.change().await?;
    let old = change.horizon().await?;
    let new = next_period(service, old.as_ref(), occasion);
    if old.as_ref() == Some(&new) {
        return Ok(());
    }
    let from_ns = match &old {
        Some(old) if old.settings == new.settings && old.start_ns <= new.start_ns => {
            new.start_ns.max(old.stop_ns - WINDOW_NS)
        }
        _ => plan::present(&new, service.now().as_nanos()),
    };
    change.set_horizon(&new).await?;
    if old.is_some() {
        plan::run(service, &mut change, &new, from_ns).await?;
    }
    change.commit().await?;
    service.new_jobs.notify_one();
    let [start, stop] = [new.start_ns, new.stop_ns].map(|ns| service.context().utc(ns));
    tracing::info!(start, stop, "screening period set");
    Ok(())
}

fn next_period(service: &Service, old: Option<&Horizon>, occasion: Occasion) -> Horizon {
    let now_ns = service.now().as_nanos();
    let start_ns = match (old, service.clock.replay_start, occasion) {
        (_, Some(start), Occasion::Start) => start.as_nanos(),
        (Some(old), _, Occasion::Start) if now_ns < old.start_ns - MINUTE_NS => whole(now_ns),
        (Some(old), ..) if !is_due(service, old, now_ns) => old.start_ns,
        _ => whole(now_ns),
    };
    let settings = match (old, occasion) {
        (Some(old), Occasion::Tick) => old.settings.clone(),
        _ => service.context().digest.clone(),
    };
    let length_ns = (service.config.screening.horizon_days * DAY_NS) as i64;
    Horizon { start_ns, stop_ns: start_ns.saturating_add(length_ns), settings }
}

fn whole(ns: i64) -> i64 {
    ns - ns.rem_euclid(SECOND_NS)
}

async fn expire(service: &Service) -> Result<u64, StoreError> {
    let retention_ns = (service.config.store.retention_days * DAY_NS) as i64;
    let mut change = service.store.change().await?;
    let start_ns = change.horizon().await?.map_or(i64::MIN, |horizon| horizon.start_ns);
    let dropped = change.expire(start_ns.saturating_sub(retention_ns)).await?;
    change.commit().await?;
    Ok(dropped)
}

struct FileWatch {
    /// As they were a tick ago.
    seen: FileStamps,
    /// As they were when they last failed to load.
    problem: Option<FileStamps>,
}

impl FileWatch {
    /// Reads files that have changed and then been still for a tick. Bad ones change nothing.
    async fn reload(&mut self, service: &Service) -> Result<bool, Fault> {
        let config = service.config.screening.clone();
        let stamps = FileStamps::of(&config);
        let still = std::mem::replace(&mut self.seen, stamps.clone()) == stamps;
        if stamps == service.context().files {
            self.problem = None;
        } else if still && self.problem.as_ref() != Some(&stamps) {
            match compute(move || Context::load(&config)).await? {
                Ok(context) => {
                    tracing::info!("changed files read");
                    service.context.send_replace(Arc::new(context));
                    return Ok(true);
                }
                Err(error) => {
                    tracing::error!(%error, "a changed file cannot be used; keeping the old data");
                    self.problem = Some(stamps);
                }
            }
        }
        Ok(false)
    }
}
