//! Where a store is.

use std::fmt;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use url::Url;

use crate::error::StoreError;

/// A SQLite file or a PostgreSQL database. It never shows its password.
#[derive(Clone, PartialEq, Eq)]
pub struct Location(pub(crate) Place);

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Place {
    File(PathBuf),
    Server(Url),
}

impl Location {
    /// A SQLite file.
    pub fn file(path: impl AsRef<Path>) -> Location {
        Location(Place::File(path.as_ref().to_owned()))
    }

    /// Logs in with this password. A file has none.
    pub fn with_password(mut self, password: &str) -> Location {
        if let Place::Server(url) = &mut self.0 {
            url.query_pairs_mut().append_pair("password", password);
        }
        self
    }

    /// Whether several workers can use the store, and it may be away for a while.
    pub fn is_server(&self) -> bool {
        matches!(self.0, Place::Server(_))
    }
}

impl FromStr for Location {
    type Err = StoreError;

    fn from_str(text: &str) -> Result<Location, StoreError> {
        match text.split_once("://") {
            Some(("sqlite", path)) if !path.is_empty() => Ok(Location::file(path)),
            Some(("postgres" | "postgresql", _)) => Url::parse(text)
                .map(|url| Location(Place::Server(url)))
                .map_err(|_| StoreError::Url),
            _ => Err(StoreError::Url),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Place::File(path) => write!(f, "sqlite://{}", path.display()),
            Place::Server(url) => {
                let address = &url[url::Position::BeforeHost..url::Position::AfterPath];
                write!(f, "postgres://{address}")
            }
        }
    }
}

impl fmt::Debug for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_password_is_shown() {
        let location: Location =
            "postgres://ops:first@db:5433/cdm?password=second".parse().unwrap();
        let shown = format!("{:?}", location.with_password("third"));
        assert_eq!(shown, "postgres://db:5433/cdm");
    }

    #[test]
    fn other_urls_are_refused() {
        for text in ["mysql://db/x", "store.sqlite", "sqlite://", "postgres://a:b@[/"] {
            assert!(text.parse::<Location>().is_err(), "{text}");
        }
    }
}
