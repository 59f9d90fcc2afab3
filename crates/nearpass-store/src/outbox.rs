//! Messages that are committed but not yet confirmed by the bus.

use sqlx::any::AnyRow;
use sqlx::{Any, Transaction};

use crate::change::Change;
use crate::error::Result;
use crate::record::{Cell, FromRow, Record, record};
use crate::sql::Sql;
use crate::store::Store;

/// A round ends once the letters' own bodies, which may be whole refused inputs, are this large.
const ROUND_BYTES: usize = 16 << 20;

record! {
    /// A message for the bus.
    Letter in outbox {
        /// What it is, and about whom.
        routing_key: String,
        /// The same for every copy of it.
        message_id: String,
        /// That of the input that caused it.
        correlation_id: Option<String>,
        /// Its headers, as a JSON object.
        headers: String,
        /// Its body. Left out when posting, it is the stored CDM with this message id.
        body: Option<Vec<u8>>,
    }
}

/// A letter with its place in the outbox, which follows the letter's own columns.
struct Posted(i64, Letter);

impl FromRow for Posted {
    fn from_row(row: &AnyRow) -> Result<Posted> {
        let id = i64::read(row, Letter::COLUMNS.len())?;
        Ok(Posted(id, Letter::from_row(row)?))
    }
}

/// One turn at publishing. Workers take turns, so that letters leave in the order of commits.
pub struct Round {
    store: Store,
    /// On PostgreSQL, holds the turn until it ends or its worker dies.
    turn: Option<Transaction<'static, Any>>,
    ids: Vec<i64>,
    letters: Vec<Letter>,
}

impl Store {
    /// Takes the oldest letters that are new or, with `refused`, that the bus has refused before.
    /// Gives none when there are none, or when it is another worker's turn.
    pub async fn round(&self, refused: bool, limit: u32) -> Result<Option<Round>> {
        let which = if refused { "refusals > 0" } else { "refusals = 0" };
        let bytes = if self.is_server { "convert_to(body, 'UTF8')" } else { "CAST(body AS BLOB)" };
        let query = format!(
            "SELECT routing_key, message_id, correlation_id, headers, COALESCE(body,
                (SELECT {bytes} FROM cdms WHERE cdms.message_id = outbox.message_id)), id
            FROM outbox WHERE id IN (SELECT id FROM (
                SELECT id, SUM(size) OVER (ORDER BY refusals, id) - size AS ahead FROM (
                    SELECT id, refusals, COALESCE(LENGTH(body), 0) AS size FROM outbox
                    WHERE {which} ORDER BY refusals, id LIMIT {limit}) AS oldest
                ) AS summed WHERE ahead < {ROUND_BYTES})
            ORDER BY refusals, id"
        );
        let mut turn = None;
        let posted: Vec<Posted> = if self.is_server {
            let transaction = turn.insert(self.transaction().await?);
            let mut sql = Sql(transaction);
            let lock = "SELECT pg_try_advisory_xact_lock(hashtext('nearpass outbox ' || current_schema()), 0)::int::bigint";
            match sql.first(lock, vec![]).await? {
                Some(true) => sql.all(&query, vec![]).await?,
                _ => Vec::new(),
            }
        } else {
            self.all(&query, vec![]).await?
        };
        let (ids, letters): (Vec<_>, _) =
            posted.into_iter().map(|Posted(id, letter)| (id, letter)).unzip();
        let store = self.clone();
        Ok((!ids.is_empty()).then_some(Round { store, turn, ids, letters }))
    }
}

impl Round {
    /// Hands over the letters to publish.
    pub fn take_letters(&mut self) -> Vec<Letter> {
        std::mem::take(&mut self.letters)
    }

    /// Drops each letter that the bus has confirmed, and keeps the others as refused.
    pub async fn settle(self, confirmed: &[bool]) -> Result<()> {
        let mut transaction = match self.turn {
            Some(turn) => turn,
            None => self.store.transaction().await?,
        };
        for (wanted, statement) in [
            (true, "DELETE FROM outbox WHERE id IN (..)"),
            (false, "UPDATE outbox SET refusals = refusals + 1 WHERE id IN (..)"),
        ] {
            let ids = self.ids.iter().zip(confirmed).filter(|(_, is)| **is == wanted);
            let ids = ids.map(|(id, _)| id.value()).collect();
            Sql(&mut transaction).among::<i64>(statement, vec![], ids).await?;
        }
        Ok(transaction.commit().await?)
    }
}

impl Change {
    /// Puts letters in the outbox, in this order.
    pub async fn post(&mut self, letters: &[Letter]) -> Result<()> {
        self.sql().insert(letters, "").await
    }
}
