//! Starting the tasks, and stopping them in order.

use std::io;
use std::net::SocketAddr;
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use nearpass_store::{Store, StoreError};
use tokio::net::TcpListener;
use tokio::sync::{Mutex, Notify, watch};
use tokio::task::JoinSet;
use tokio::time::{sleep, timeout};
use tokio_util::sync::CancellationToken;

use crate::bus::Bus;
use crate::clock::Clock;
use crate::config::{Config, ConfigError, Secret};
use crate::context::Context;
use crate::health::{Health, Part};
use crate::metrics::Metrics;
use crate::service::{Fault, Service};
use crate::{BusError, http, intake, outbox, screening, upkeep, validation};

/// After the order to stop: how long screening goes on, how long the tasks may take to end, and
/// how long the outbox may take to empty. Together they stay under the usual 30 s of grace.
const FINISH_JOBS: Duration = Duration::from_secs(5);
const END_TASKS: Duration = Duration::from_secs(10);
const EMPTY_OUTBOX: Duration = Duration::from_secs(10);
const CLOSE_STORE: Duration = Duration::from_secs(2);

/// Why the daemon could not start or go on. It waits out a broker or a database that is away.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DaemonError {
    /// A setting cannot be used.
    #[error(transparent)]
    Config(#[from] ConfigError),
    /// The store cannot be used.
    #[error(transparent)]
    Store(#[from] StoreError),
    /// The bus cannot be used.
    #[error(transparent)]
    Bus(#[from] BusError),
    /// The address for HTTP cannot be had.
    #[error("cannot listen on {address}: {cause}")]
    Listen {
        /// The address.
        address: SocketAddr,
        /// What the system said.
        cause: io::Error,
    },
    /// A task has failed in a way that only a restart mends.
    #[error("{0}")]
    Failed(String),
}

/// The service, with its settings checked and nothing opened yet.
pub struct Daemon {
    config: Config,
    bus: Bus,
    clock: Clock,
    context: Context,
    token: Option<Secret>,
}

impl Daemon {
    /// Checks every setting and reads every file that they name, but connects to nothing.
    pub fn new(config: Config) -> Result<Daemon, ConfigError> {
        config.check_values()?;
        config.store_location()?;
        let context = Context::load(&config.screening)?;
        Ok(Daemon {
            bus: Bus::new(&config)?,
            clock: Clock::new(config.screening.now.as_deref(), context.earth())?,
            token: http::token(&config.http)?,
            context,
            config,
        })
    }

    /// Works until `stop` completes, and then drains.
    pub async fn run(self, stop: impl Future<Output = ()>) -> Result<(), DaemonError> {
        let Daemon { config, bus, clock, context, token } = self;
        let location = config.store_location()?;
        let store = Store::new(&location).await?;
        if let Bus::Spool(spool) = &bus {
            spool.prepared().await?;
        }
        let listener = http::bind(&config.http).await?;
        let listen = listener.local_addr().map(|address| address.to_string()).unwrap_or_default();
        let version = env!("CARGO_PKG_VERSION");
        tracing::info!(version, %bus, store = %location, listen, "starting");
        let service = Arc::new(Service {
            config,
            store,
            bus,
            clock,
            context: watch::Sender::new(Arc::new(context)),
            library: Mutex::default(),
            health: Health::starting(),
            metrics: Metrics::new(),
            new_jobs: Notify::new(),
            new_letters: Notify::new(),
            stopping: CancellationToken::new(),
        });
        let server = tokio::spawn(serve(listener, service.clone(), token));
        let outcome = work(&service, stop).await;
        server.abort();
        let _ = timeout(CLOSE_STORE, service.store.close()).await;
        outcome
    }
}

async fn serve(listener: TcpListener, service: Arc<Service>, token: Option<Secret>) {
    // It waits out a failure to accept, and so never ends.
    let _ = axum::serve(listener, http::router(service, token)).await;
}

async fn work(service: &Arc<Service>, stop: impl Future<Output = ()>) -> Result<(), DaemonError> {
    let mut stop = pin!(stop);
    tokio::select! {
        begun = upkeep::begin(service) => begun?,
        () = &mut stop => return Ok(()),
    }
    let [intake_done, give_up, jobs_done] = [(); 3].map(|()| CancellationToken::new());
    let mut tasks = JoinSet::new();
    tasks.spawn(take_inputs(service.clone(), intake_done.clone()));
    tasks.spawn(screening::work(service.clone(), intake_done, give_up.clone()));
    let mut publisher = tokio::spawn(publish(service.clone(), jobs_done.clone()));
    let ended = |task| DaemonError::Failed(format!("a task has ended: {task:?}"));
    tokio::select! {
        () = stop => tracing::info!("draining"),
        Some(task) = tasks.join_next() => return Err(ended(task)),
        task = &mut publisher => return Err(ended(task)),
    }
    service.stopping.cancel();
    tokio::spawn(async move {
        sleep(FINISH_JOBS).await;
        give_up.cancel();
    });
    let _ = timeout(END_TASKS, tasks.join_all()).await;
    jobs_done.cancel();
    let _ = timeout(EMPTY_OUTBOX, &mut publisher).await;
    publisher.abort();
    tracing::info!("stopped");
    Ok(())
}

/// The tasks that end as soon as the daemon is told to stop.
async fn take_inputs(service: Arc<Service>, done: CancellationToken) {
    let until = &service.stopping;
    tokio::join!(
        service.supervise(Part::Intake, until, || intake::take(&service)),
        service.supervise(Part::Validation, until, || validation::answer(&service)),
        service.supervise(Part::Upkeep, until, || upkeep::keep(&service)),
    );
    done.cancel();
}

async fn publish(service: Arc<Service>, done: CancellationToken) {
    service.supervise(Part::Outbox, &done, || outbox::publish(&service, &done)).await;
}

impl From<Fault> for DaemonError {
    fn from(fault: Fault) -> DaemonError {
        match fault {
            Fault::Store(error) => DaemonError::Store(error),
            other => DaemonError::Failed(other.to_string()),
        }
    }
}
