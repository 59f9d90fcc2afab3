//! What arrived: accepted inputs, rejections, and messages suspected of killing workers.

use std::ops::Range;

use crate::change::Change;
use crate::error::Result;
use crate::record::{Cell, Record, record, text};
use crate::store::Store;

record! {
    /// An accepted message, byte for byte.
    StoredInput in inputs {
        /// Its place in the order of arrival.
        number: i64,
        /// The SHA-256 of the body, in hexadecimal.
        digest: String,
        /// The file's name, where the sender gave one.
        file_name: Option<String>,
        /// What its receipt goes under.
        correlation_id: String,
        /// When it arrived.
        received_ns: i64,
        /// The first instant that any of its orbits covers.
        orbits_start_ns: Option<i64>,
        /// The last such instant, or the last at which one of them can be current.
        orbits_stop_ns: Option<i64>,
        /// When its retention starts to run.
        relevant_until_ns: i64,
        /// The message.
        body: Vec<u8>,
    }
}

record! {
    /// A message that was refused. Its body is with the bus.
    Rejection in rejections {
        /// When it arrived.
        received_ns: i64,
        /// The same in UTC.
        received: String,
        /// The SHA-256 of the body, in hexadecimal.
        digest: String,
        /// The file's name, where the sender gave one.
        file_name: Option<String>,
        /// What its receipt went under.
        correlation_id: String,
        /// The line at fault, where there is one.
        line: Option<i64>,
        /// Why it was refused.
        reason: String,
    }
}

impl Store {
    /// The numbers, ascending, of the inputs whose orbits reach into a period.
    pub async fn inputs_covering(&self, period_ns: Range<i64>) -> Result<Vec<i64>> {
        let query = "SELECT number FROM inputs WHERE orbits_stop_ns >= ? AND orbits_start_ns <= ?";
        let values = vec![period_ns.start.value(), period_ns.end.value()];
        let mut numbers: Vec<i64> = self.all(query, values).await?;
        // Asked to sort, SQLite would walk every input in place of the index.
        numbers.sort_unstable();
        Ok(numbers)
    }

    /// An input, unless it has been dropped.
    pub async fn input(&self, number: i64) -> Result<Option<StoredInput>> {
        let query = StoredInput::select("WHERE number = ?");
        self.first(&query, vec![number.value()]).await
    }

    /// When the latest input arrived.
    pub async fn latest_arrival(&self) -> Result<Option<i64>> {
        self.first("SELECT received_ns FROM inputs ORDER BY number DESC LIMIT 1", vec![]).await
    }

    /// The latest rejections, newest first.
    pub async fn rejections(&self, limit: u32) -> Result<Vec<Rejection>> {
        let query = Rejection::select("ORDER BY id DESC LIMIT ?");
        self.all(&query, vec![i64::from(limit).value()]).await
    }
}

impl Change {
    /// Those of the digests that are stored, each with its input's correlation id.
    pub async fn known_inputs(&mut self, digests: &[&str]) -> Result<Vec<(String, String)>> {
        let query = "SELECT digest, correlation_id FROM inputs WHERE digest IN (..)";
        let digests = digests.iter().copied().map(text).collect();
        self.sql().among(query, vec![], digests).await
    }

    /// Records that no orbit of these inputs can be current from an instant on.
    pub async fn retire_inputs(&mut self, numbers: &[i64], from_ns: i64) -> Result<()> {
        let statement =
            "UPDATE inputs SET orbits_stop_ns = ?, relevant_until_ns = ? WHERE number IN (..)";
        let numbers = numbers.iter().map(Cell::value).collect();
        self.sql().among::<i64>(statement, vec![(from_ns - 1).value(); 2], numbers).await.map(drop)
    }

    /// Keeps new inputs.
    pub async fn add_inputs(&mut self, inputs: &[StoredInput]) -> Result<()> {
        self.sql().insert(inputs, "").await
    }

    /// Takes an input out again, and gives it.
    pub async fn withdraw_input(&mut self, number: i64) -> Result<Option<StoredInput>> {
        let columns = StoredInput::COLUMNS.join(", ");
        let statement = format!("DELETE FROM inputs WHERE number = ? RETURNING {columns}");
        self.sql().first(&statement, vec![number.value()]).await
    }

    /// Records rejections.
    pub async fn add_rejections(&mut self, rejections: &[Rejection]) -> Result<()> {
        self.sql().insert(rejections, "").await
    }

    /// Counts one more attempt at reading a message, and gives the count.
    pub async fn suspect(&mut self, digest: &str) -> Result<i64> {
        let statement = "INSERT INTO suspects (digest, attempts) VALUES (?, 1)
            ON CONFLICT (digest) DO UPDATE SET attempts = suspects.attempts + 1 RETURNING attempts";
        let attempts = self.sql().first(statement, vec![text(digest)]).await?;
        Ok(attempts.unwrap_or(1))
    }

    /// Forgets the attempts at a message that has been dealt with.
    pub async fn acquit(&mut self, digest: &str) -> Result<()> {
        let statement = "DELETE FROM suspects WHERE digest = ?";
        self.sql().execute(statement, vec![text(digest)]).await.map(drop)
    }
}
