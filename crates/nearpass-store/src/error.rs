use std::io;
use std::path::PathBuf;

use sqlx::error::ErrorKind;

/// Why the store could not do what was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The URL names neither kind of store. It is not quoted, for it may hold a password.
    #[error("a store's URL is sqlite://FILE or postgres://USER@HOST/DATABASE")]
    Url,
    /// The SQLite file, or its lock file, cannot be used.
    #[error("cannot open the store {path}: {cause}")]
    File {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// Another worker holds the SQLite file.
    #[error("another nearpass is using {0}; several workers need a PostgreSQL store")]
    InUse(PathBuf),
    /// A later release wrote this store.
    #[error(
        "the store has schema version {found}, newer than this nearpass knows (up to {known}); upgrade nearpass"
    )]
    Newer {
        /// The store's version.
        found: i64,
        /// The latest version that this release knows.
        known: i64,
    },
    /// A reader met a store that is empty, or of an earlier release.
    #[error("the store is empty or from an earlier release; `nearpass run` brings it up to date")]
    NotMigrated,
    /// The database failed or refused.
    #[error("the store: {0}")]
    Database(sqlx::Error),
    /// No connection could be had in time.
    #[error("the store cannot be reached")]
    Unreachable,
}

impl StoreError {
    /// Whether waiting and trying again is no use, as when the database refuses the data itself.
    pub fn is_lasting(&self) -> bool {
        let error = match self {
            StoreError::Database(sqlx::Error::Database(error)) => error,
            StoreError::Database(sqlx::Error::Configuration(_)) => return true,
            StoreError::Database(_) | StoreError::Unreachable => return false,
            _ => return true,
        };
        // PostgreSQL's classes "data exception" and "program limit exceeded", and SQLite's
        // "too big" and "not a database".
        let unfit = |code: &str| match code.len() {
            5 => code.starts_with("22") || code.starts_with("54"),
            _ => code == "18" || code == "26",
        };
        error.kind() != ErrorKind::Other || error.code().is_some_and(|code| unfit(&code))
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> StoreError {
        match error {
            sqlx::Error::PoolTimedOut => StoreError::Unreachable,
            error => StoreError::Database(error),
        }
    }
}

pub(crate) type Result<T> = std::result::Result<T, StoreError>;
