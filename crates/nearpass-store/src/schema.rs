//! The schema's versions, and the way from each to the next.

use crate::error::{Result, StoreError};
use crate::record::Cell;
use crate::sql::Sql;

/// Script `n` takes a store from version `n` to `n + 1`. A released script never changes.
const MIGRATIONS: [&str; 1] = [include_str!("../migrations/1.sql")];

/// The version of the schema that this release reads and writes.
pub const SCHEMA_VERSION: i64 = MIGRATIONS.len() as i64;

/// Brings the store up to date, inside the caller's transaction.
pub(crate) async fn migrate(sql: &mut Sql<'_>) -> Result<()> {
    let (serial, bytes) = if sql.is_postgres() {
        // Workers that start together migrate one after the other.
        let lock =
            "SELECT pg_advisory_xact_lock(hashtext('nearpass schema ' || current_schema()), 0)";
        sql.script(lock.to_owned()).await?;
        ("BIGSERIAL PRIMARY KEY", "BYTEA")
    } else {
        ("INTEGER PRIMARY KEY AUTOINCREMENT", "BLOB")
    };
    let found = version(sql).await?;
    if found == 0 {
        let table = "CREATE TABLE schema_version (version BIGINT NOT NULL)";
        sql.script(table.to_owned()).await?;
    }
    for (next, script) in (1..).zip(MIGRATIONS).filter(|(next, _)| *next > found) {
        let script = script.replace("{serial}", serial).replace("{bytes}", bytes);
        sql.script(script).await?;
        let record = "INSERT INTO schema_version (version) VALUES (?)";
        sql.execute(record, vec![i64::value(&next)]).await?;
    }
    Ok(())
}

/// Fails unless the store can be read as it is.
pub(crate) async fn check(sql: &mut Sql<'_>) -> Result<()> {
    match version(sql).await? {
        SCHEMA_VERSION => Ok(()),
        _ => Err(StoreError::NotMigrated),
    }
}

/// The store's version, 0 when it is empty; an error when it is beyond this release.
async fn version(sql: &mut Sql<'_>) -> Result<i64> {
    let tables = if sql.is_postgres() {
        "SELECT COUNT(*) FROM pg_tables WHERE tablename = 'schema_version' AND schemaname = current_schema()"
    } else {
        "SELECT COUNT(*) FROM sqlite_master WHERE name = 'schema_version'"
    };
    if sql.first(tables, vec![]).await? == Some(0_i64) {
        return Ok(0);
    }
    let latest = "SELECT version FROM schema_version ORDER BY version DESC";
    match sql.first(latest, vec![]).await?.unwrap_or(0) {
        found if found > SCHEMA_VERSION => Err(StoreError::Newer { found, known: SCHEMA_VERSION }),
        found => Ok(found),
    }
}
