use std::io;
use std::path::PathBuf;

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
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> StoreError {
        StoreError::Database(error)
    }
}

pub(crate) type Result<T> = std::result::Result<T, StoreError>;
