//! Opening a store, and its connections.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use sqlx::any::AnyPoolOptions;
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
/// SQLite's one writer may be busy with a large change.
const FILE_WRITER_TIMEOUT: Duration = Duration::from_secs(60);

/// What is acknowledged must survive a power cut, hence `FULL`.
const FILE_WRITER_SETUP: &str = "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL;
    PRAGMA cache_size = -16384; PRAGMA journal_size_limit = 67108864";
/// A worker that stalls in a transaction must not keep the lock from the others.
const SERVER_WRITER_SETUP: &str = "SET idle_in_transaction_session_timeout = '60s'";

/// An open store. Clones share its connections.
#[derive(Clone, Debug)]
pub struct Store {
    pub(crate) readers: AnyPool,
    writers: AnyPool,
    pub(crate) is_server: bool,
    /// Held for as long as this process may write to a SQLite file.
    _lock: Option<Arc<File>>,
}

impl Store {
    /// Opens a store to work on, creating it or bringing its schema up to date.
    pub async fn open(location: &Location) -> Result<Store> {
        let store = match &location.0 {
            Place::File(path) => {
                let lock = lock(path).await?;
                let writers = pool(1, FILE_WRITER_SETUP).acquire_timeout(FILE_WRITER_TIMEOUT);
                Store {
                    writers: writers.connect(&file_url(path, "rwc")?).await?,
                    readers: readers().connect_lazy(&file_url(path, "ro")?)?,
                    is_server: false,
                    _lock: Some(Arc::new(lock)),
                }
            }
            Place::Server(url) => Store {
                writers: pool(SERVER_WRITERS, SERVER_WRITER_SETUP)
                    .connect(url.as_str())
                    .await?,
                readers: readers().connect_lazy(url.as_str())?,
                is_server: true,
                _lock: None,
            },
        };
        let mut transaction = store.transaction().await?;
        schema::migrate(&mut Sql(&mut transaction)).await?;
        transaction.commit().await?;
        Ok(store)
    }

    /// Opens a store only to look, also while a daemon works on it. Nothing is created.
    pub async fn open_read_only(location: &Location) -> Result<Store> {
        let readers = match &location.0 {
            Place::File(path) => {
                fs::metadata(path).map_err(|cause| file_error(path, cause))?;
                readers().connect(&file_url(path, "ro")?).await?
            }
            Place::Server(url) => {
                let read_only = pool(READERS, "SET default_transaction_read_only = on");
                read_only.connect(url.as_str()).await?
            }
        };
        schema::check(&mut Sql(&mut *readers.acquire().await?)).await?;
        Ok(Store {
            writers: readers.clone(),
            readers,
            is_server: location.is_server(),
            _lock: None,
        })
    }

    /// Closes every connection, which leaves a SQLite store in a single file.
    pub async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }

    pub(crate) async fn transaction(&self) -> Result<Transaction<'static, Any>> {
        Ok(self.writers.begin().await?)
    }

    pub(crate) async fn all<T: FromRow>(&self, query: &str, values: Vec<Value>) -> Result<Vec<T>> {
        let mut connection = self.readers.acquire().await?;
        Sql(&mut connection).all(query, values).await
    }

    pub(crate) async fn first<T: FromRow>(
        &self,
        query: &str,
        values: Vec<Value>,
    ) -> Result<Option<T>> {
        Ok(self.all(query, values).await?.into_iter().next())
    }
}

fn readers() -> AnyPoolOptions {
    sqlx::any::install_default_drivers();
    AnyPoolOptions::new()
        .max_connections(READERS)
        .acquire_timeout(CONNECT_TIMEOUT)
}

fn pool(connections: u32, setup: &'static str) -> AnyPoolOptions {
    readers()
        .max_connections(connections)
        .after_connect(move |connection, _| {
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
