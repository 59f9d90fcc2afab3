//! Opening a store, and its connections.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use sqlx::any::AnyPoolOptions;
use sqlx::pool::PoolConnection;
use sqlx::{Any, AnyPool, Transaction};
use url::Url;

use crate::error::{Result, StoreError};
use crate::location::{Location, Place};
use crate::record::{FromRow, Value};
use crate::schema;
use crate::sql::Sql;

const READERS: u32 = 4;
/// Intake, jobs, the outbox and upkeep may each be in a transaction.
const SERVER_WRITERS: u32 = 4;
const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
/// The writer may have to wait for a large change.
const FILE_WRITER_TIMEOUT: Duration = Duration::from_secs(60);

/// What is acknowledged must survive a power cut, hence `FULL`. Hashes scatter each change over
/// the indexes, so a long log and statement journals in memory save writing the same pages again.
const FILE_WRITER_SETUP: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    PRAGMA cache_size = -32768; PRAGMA temp_store = MEMORY;
    PRAGMA wal_autocheckpoint = 12288; PRAGMA journal_size_limit = 67108864";
/// A worker that stalls in a transaction must not keep the lock from the others.
const SERVER_WRITER_SETUP: &str = "SET idle_in_transaction_session_timeout = '60s'";
const SERVER_READER_SETUP: &str = "SET default_transaction_read_only = on";

/// An open store. Clones share its connections.
#[derive(Clone, Debug)]
pub struct Store {
    pools: Arc<Mutex<Pools>>,
    pub(crate) is_server: bool,
    /// Held for as long as this process may write to a SQLite file.
    _lock: Option<Arc<File>>,
}

#[derive(Clone, Debug)]
struct Pools {
    readers: AnyPool,
    writers: AnyPool,
}

impl Store {
    /// Takes hold of a store to work on, without connecting yet. [`Store::migrate`] comes next.
    pub async fn new(location: &Location) -> Result<Store> {
        let (writers, lock) = match &location.0 {
            Place::File(path) => {
                let writers = pool(1, FILE_WRITER_SETUP).acquire_timeout(FILE_WRITER_TIMEOUT);
                (writers.connect_lazy(&file_url(path, "rwc")?)?, Some(lock(path).await?))
            }
            Place::Server(url) => {
                (pool(SERVER_WRITERS, SERVER_WRITER_SETUP).connect_lazy(url.as_str())?, None)
            }
        };
        Ok(Store::with(location, Pools { readers: readers(location)?, writers }, lock))
    }

    /// Creates the store's tables, or brings them up to date.
    pub async fn migrate(&self) -> Result<()> {
        let mut transaction = self.transaction().await?;
        schema::migrate(&mut Sql(&mut transaction)).await?;
        Ok(transaction.commit().await?)
    }

    /// Opens a store only to look, also while a daemon works on it. Nothing is created.
    pub async fn open_read_only(location: &Location) -> Result<Store> {
        if let Place::File(path) = &location.0 {
            fs::metadata(path).map_err(|cause| file_error(path, cause))?;
        }
        let readers = readers(location)?;
        let store = Store::with(location, Pools { writers: readers.clone(), readers }, None);
        schema::check(&mut Sql(&mut *store.reader().await?)).await?;
        Ok(store)
    }

    /// Leaves a server's connections behind for new ones. One that has stalled in a statement
    /// would keep its place in the pool for ever.
    pub fn reconnect(&self) {
        let anew = |pool: &AnyPool| {
            pool.options().clone().connect_lazy_with((*pool.connect_options()).clone())
        };
        if self.is_server {
            let mut pools = self.pools();
            *pools = Pools { readers: anew(&pools.readers), writers: anew(&pools.writers) };
        }
    }

    /// Closes every connection, which leaves a SQLite store in a single file.
    pub async fn close(&self) {
        let Pools { readers, writers } = self.pools().clone();
        readers.close().await;
        writers.close().await;
    }

    fn with(location: &Location, pools: Pools, lock: Option<File>) -> Store {
        let pools = Arc::new(Mutex::new(pools));
        Store { pools, is_server: location.is_server(), _lock: lock.map(Arc::new) }
    }

    fn pools(&self) -> MutexGuard<'_, Pools> {
        self.pools.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) async fn reader(&self) -> Result<PoolConnection<Any>> {
        let readers = self.pools().readers.clone();
        Ok(readers.acquire().await?)
    }

    pub(crate) async fn transaction(&self) -> Result<Transaction<'static, Any>> {
        let writers = self.pools().writers.clone();
        Ok(writers.begin().await?)
    }

    pub(crate) async fn all<T: FromRow>(&self, query: &str, values: Vec<Value>) -> Result<Vec<T>> {
        Sql(&mut *self.reader().await?).all(query, values).await
    }

    pub(crate) async fn first<T: FromRow>(
        &self,
        query: &str,
        values: Vec<Value>,
    ) -> Result<Option<T>> {
        Ok(self.all(query, values).await?.into_iter().next())
    }
}

fn readers(location: &Location) -> Result<AnyPool> {
    let (setup, url) = match &location.0 {
        Place::File(path) => ("PRAGMA query_only = on", file_url(path, "ro")?),
        Place::Server(url) => (SERVER_READER_SETUP, url.to_string()),
    };
    Ok(pool(READERS, setup).connect_lazy(&url)?)
}

fn pool(connections: u32, setup: &'static str) -> AnyPoolOptions {
    sqlx::any::install_default_drivers();
    let options = AnyPoolOptions::new().max_connections(connections);
    options.acquire_timeout(CONNECT_TIMEOUT).after_connect(move |connection, _| {
        Box::pin(async move { sqlx::raw_sql(setup).execute(connection).await.map(drop) })
    })
}

fn file_error(path: &Path, cause: io::Error) -> StoreError {
    let path = path.to_owned();
    StoreError::File { path, cause }
}

/// Escapes the path, in which `?` and `%` are ordinary characters.
fn file_url(path: &Path, mode: &str) -> Result<String> {
    let absolute = std::path::absolute(path).map_err(|cause| file_error(path, cause))?;
    let url = Url::from_file_path(absolute).map_err(|()| StoreError::Url)?;
    Ok(format!("sqlite://{}?mode={mode}", url.path()))
}

/// Makes this process the file's only worker, giving one that was just killed time to go.
async fn lock(path: &Path) -> Result<File> {
    let failed = |cause| file_error(path, cause);
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(failed)?;
    }
    let lock_path: PathBuf = path.with_added_extension("lock");
    let file = File::create(lock_path).map_err(failed)?;
    for _ in 0..50 {
        match file.try_lock() {
            Ok(()) => return Ok(file),
            Err(TryLockError::WouldBlock) => tokio::time::sleep(Duration::from_millis(100)).await,
            Err(TryLockError::Error(cause)) => return Err(failed(cause)),
        }
    }
    Err(StoreError::InUse(path.to_owned()))
}
