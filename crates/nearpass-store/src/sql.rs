//! Runs statements written with `?` on either database.

use std::fmt::Write;

use sqlx::any::AnyArguments;
use sqlx::query::Query;
use sqlx::{Any, AnyConnection, AssertSqlSafe};

use crate::error::Result;
use crate::record::{FromRow, Record, Value};

/// The most rows in one statement.
const BATCH: usize = 128;

/// A connection, in or out of a transaction.
pub(crate) struct Sql<'a>(pub(crate) &'a mut AnyConnection);

impl Sql<'_> {
    pub(crate) fn is_postgres(&self) -> bool {
        self.0.backend_name() == "PostgreSQL"
    }

    /// Runs several statements that take no parameters.
    pub(crate) async fn script(&mut self, statements: String) -> Result<()> {
        sqlx::raw_sql(AssertSqlSafe(statements)).execute(&mut *self.0).await?;
        Ok(())
    }

    /// Gives the number of rows changed.
    pub(crate) async fn execute(&mut self, statement: &str, values: Vec<Value>) -> Result<u64> {
        let query = self.query(statement, values);
        Ok(query.execute(&mut *self.0).await?.rows_affected())
    }

    pub(crate) async fn all<T: FromRow>(
        &mut self,
        query: &str,
        values: Vec<Value>,
    ) -> Result<Vec<T>> {
        let rows = self.query(query, values).fetch_all(&mut *self.0).await?;
        rows.iter().map(T::from_row).collect()
    }

    pub(crate) async fn first<T: FromRow>(
        &mut self,
        query: &str,
        values: Vec<Value>,
    ) -> Result<Option<T>> {
        Ok(self.all(query, values).await?.into_iter().next())
    }

    /// Runs a statement whose last parameters are a list, written `(..)`, of any length.
    pub(crate) async fn among<T: FromRow>(
        &mut self,
        statement: &str,
        values: Vec<Value>,
        list: Vec<Value>,
    ) -> Result<Vec<T>> {
        let mut found = Vec::new();
        for batch in batches(&list) {
            let statement = statement.replace("(..)", &placeholders(batch.len()));
            found.extend(self.all(&statement, [&values, batch].concat()).await?);
        }
        Ok(found)
    }

    /// Runs a statement whose only parameters are any number of rows, written `(..)`.
    pub(crate) async fn with_rows<T: FromRow>(
        &mut self,
        statement: &str,
        rows: Vec<Vec<Value>>,
    ) -> Result<Vec<T>> {
        let row = placeholders(rows.first().map_or(0, Vec::len));
        let lengths: Vec<usize> = batches(&rows).iter().map(|batch| batch.len()).collect();
        let mut rows = rows.into_iter();
        let mut found = Vec::new();
        for length in lengths {
            let statement = statement.replace("(..)", &vec![row.as_str(); length].join(", "));
            let values = rows.by_ref().take(length).flatten().collect();
            found.extend(self.all(&statement, values).await?);
        }
        Ok(found)
    }

    /// Inserts records; `on_conflict` is that clause, or empty.
    pub(crate) async fn insert<R: Record + Sync>(
        &mut self,
        records: &[R],
        on_conflict: &str,
    ) -> Result<()> {
        let (table, columns) = (R::TABLE, R::COLUMNS.join(", "));
        let statement = format!("INSERT INTO {table} ({columns}) VALUES (..) {on_conflict}");
        for batch in records.chunks(BATCH) {
            let rows = batch.iter().map(R::values).collect();
            self.with_rows::<i64>(&statement, rows).await?;
        }
        Ok(())
    }

    fn query(&self, statement: &str, values: Vec<Value>) -> Query<'static, Any, AnyArguments> {
        let statement = if self.is_postgres() { numbered(statement) } else { statement.to_owned() };
        // Statements are put together from this crate's own text; all else is a parameter.
        let query = sqlx::query(AssertSqlSafe(statement));
        values.into_iter().fold(query, |query, value| match value {
            Value::Integer(integer) => query.bind(integer),
            Value::Real(real) => query.bind(real),
            Value::Text(text) => query.bind(text.map(without_nul)),
            Value::Bytes(bytes) => query.bind(bytes),
        })
    }
}

/// PostgreSQL's text cannot hold NUL.
fn without_nul(text: String) -> String {
    if text.contains('\0') { text.replace('\0', "\u{fffd}") } else { text }
}

fn placeholders(count: usize) -> String {
    format!("({})", vec!["?"; count].join(", "))
}

/// Turns each `?` into PostgreSQL's `$1`, `$2`, and so on.
fn numbered(statement: &str) -> String {
    let mut pieces = statement.split('?');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for (number, piece) in (1..).zip(pieces) {
        let _ = write!(text, "${number}{piece}");
    }
    text
}

/// Cuts a list into lengths that are powers of two, so that few statements need preparing.
fn batches<T>(mut list: &[T]) -> Vec<&[T]> {
    let mut batches = Vec::new();
    while let Some(exponent) = list.len().min(BATCH).checked_ilog2() {
        let (batch, rest) = list.split_at(1 << exponent);
        batches.push(batch);
        list = rest;
    }
    batches
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batches_hold_everything_in_order() {
        let list: Vec<usize> = (0..267).collect();
        let lengths: Vec<usize> = batches(&list).iter().map(|batch| batch.len()).collect();
        assert_eq!(lengths, [128, 128, 8, 2, 1]);
        assert_eq!(batches(&list).concat(), list);
    }
}
