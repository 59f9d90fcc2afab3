//! Who is alive, and who has taken which slice.
//!
//! On PostgreSQL a worker holds an advisory lock on a connection of its own, and its slices are
//! its own for as long as it does. The server frees that lock at once when the worker dies, and
//! soon after it falls silent; no clocks are compared. A SQLite store has one worker.

use std::hash::{BuildHasher, RandomState};

use sqlx::AnyConnection;
use tokio::sync::Mutex;

use crate::error::Result;
use crate::jobs::{Job, Slice};
use crate::record::{Cell, Record};
use crate::sql::Sql;
use crate::store::Store;

/// The first half of each worker's lock; "near" in ASCII.
const LOCK_CLASS: i32 = 0x6e65_6172;

/// One of the processes that take slices, one at a time.
#[derive(Debug)]
pub struct Worker {
    store: Store,
    id: i64,
    presence: Mutex<Option<AnyConnection>>,
}

impl Worker {
    /// A new worker on a store.
    pub fn new(store: &Store) -> Worker {
        let random = RandomState::new().hash_one(std::process::id());
        Worker { store: store.clone(), id: (random >> 33) as i64, presence: Mutex::default() }
    }

    /// Shows that the worker is alive. After 20 s without it, others may take its slice.
    pub async fn heartbeat(&self) -> Result<()> {
        if !self.store.is_server {
            return Ok(());
        }
        let mut presence = self.presence.lock().await;
        // Taken out, so that a connection that fails or is given up on is not used again.
        let (mut connection, statement) = match presence.take() {
            Some(connection) => (connection, "SELECT 1".to_owned()),
            None => (
                self.store.reader().await?.detach(),
                format!(
                    "SET idle_session_timeout = '20s'; SELECT pg_advisory_lock_shared({LOCK_CLASS}, {})",
                    self.id
                ),
            ),
        };
        Sql(&mut connection).script(statement).await?;
        *presence = Some(connection);
        Ok(())
    }

    /// Takes the most urgent slice that no other living worker has.
    pub async fn claim(&self) -> Result<Option<(Job, Slice)>> {
        let query = Slice::select(&format!(
            "{} ORDER BY priority, number, start_ns LIMIT 1",
            self.untaken()
        ));
        // Looking first keeps an idle worker from writing.
        if self.store.first::<Slice>(&query, vec![]).await?.is_none() {
            return Ok(None);
        }
        self.heartbeat().await?;
        let mut change = self.store.change().await?;
        let Some(mut slice) = change.sql().first::<Slice>(&query, vec![]).await? else {
            return Ok(None);
        };
        slice.attempts += 1;
        let take = "UPDATE slices SET worker = ?, attempts = ? WHERE number = ? AND start_ns = ?";
        let values = [self.id, slice.attempts, slice.number, slice.start_ns];
        change.sql().execute(take, values.iter().map(Cell::value).collect()).await?;
        let job = change.job(slice.number).await?;
        change.commit().await?;
        Ok(job.map(|job| (job, slice)))
    }

    /// Gives an unfinished slice back, and does not count the attempt against it.
    pub async fn release(&self, slice: &Slice) -> Result<()> {
        let statement = "UPDATE slices SET worker = NULL, attempts = attempts - 1
            WHERE worker = ? AND number = ? AND start_ns = ?";
        let values = [self.id, slice.number, slice.start_ns].iter().map(Cell::value).collect();
        let mut change = self.store.change().await?;
        change.sql().execute(statement, values).await?;
        change.commit().await
    }

    fn untaken(&self) -> String {
        if !self.store.is_server {
            return String::new();
        }
        format!(
            "WHERE worker IS NULL OR worker = {} OR worker NOT IN (SELECT objid::bigint FROM pg_locks
                WHERE locktype = 'advisory' AND classid = {LOCK_CLASS} AND granted)",
            self.id
        )
    }
}
