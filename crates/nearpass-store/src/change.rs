//! A transaction under the store's one lock.

use sqlx::{Any, Transaction};

use crate::error::Result;
use crate::record::{Cell, Record, record};
use crate::sql::Sql;
use crate::store::Store;

record! {
    /// The period that all workers screen, until a scheduled run moves it.
    Horizon in horizon {
        /// Its start.
        start_ns: i64,
        /// Its end.
        stop_ns: i64,
        /// A digest of whatever else shapes the results.
        settings: String,
    }
}

/// Changes that are kept together or not at all. Dropping it undoes them.
///
/// Only one exists at a time among all workers, so keep it short.
pub struct Change {
    transaction: Transaction<'static, Any>,
    stored_number: i64,
    number: i64,
}

impl Store {
    /// Waits for the store's lock and begins a change.
    pub async fn change(&self) -> Result<Change> {
        let mut transaction = self.transaction().await?;
        let lock = "UPDATE counter SET number = number RETURNING number";
        let number = Sql(&mut transaction).first(lock, vec![]).await?;
        let number = number.ok_or(sqlx::Error::RowNotFound)?;
        Ok(Change { transaction, stored_number: number, number })
    }

    /// The period being screened; none before a daemon's first start.
    pub async fn horizon(&self) -> Result<Option<Horizon>> {
        self.first(&Horizon::select(""), vec![]).await
    }
}

impl Change {
    /// The next number. Unlike a sequence's, these follow the order of commits.
    pub fn next_number(&mut self) -> i64 {
        self.number += 1;
        self.number
    }

    /// As [`Store::horizon`].
    pub async fn horizon(&mut self) -> Result<Option<Horizon>> {
        self.sql().first(&Horizon::select(""), vec![]).await
    }

    /// Moves the period.
    pub async fn set_horizon(&mut self, horizon: &Horizon) -> Result<()> {
        self.sql().execute("DELETE FROM horizon", vec![]).await?;
        self.sql().insert(std::slice::from_ref(horizon), "").await
    }

    /// Makes the changes durable.
    pub async fn commit(mut self) -> Result<()> {
        if self.number != self.stored_number {
            let values = vec![self.number.value()];
            self.sql().execute("UPDATE counter SET number = ?", values).await?;
        }
        Ok(self.transaction.commit().await?)
    }

    pub(crate) fn sql(&mut self) -> Sql<'_> {
        Sql(&mut self.transaction)
    }
}
