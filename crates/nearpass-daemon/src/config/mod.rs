//! The daemon's settings: one TOML file, overridden by the environment.

mod bus;
mod load;
mod screening;
mod secret;

use std::net::SocketAddr;
use std::path::{Path, PathBuf};
use std::{fs, io};

use ccsds_messages::Source;
use nearpass_store::Location;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

pub use self::bus::{BrokerConfig, Names, SpoolConfig};
pub use self::screening::{CdmFormat, ScreeningConfig};
pub use self::secret::Secret;
pub(crate) use self::secret::secret_or_file;

/// A setting that cannot be used. It never quotes a secret.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConfigError {
    /// A file cannot be read.
    #[error("cannot read {path}: {cause}")]
    Read {
        /// The file.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// A key, a line of a file or a variable of the environment is wrong.
    #[error("{place}: {cause}")]
    Value {
        /// Where.
        place: String,
        /// What is wrong.
        cause: String,
    },
}

impl ConfigError {
    pub(crate) fn value(place: impl ToString, cause: impl ToString) -> ConfigError {
        ConfigError::Value { place: place.to_string(), cause: cause.to_string() }
    }
}

/// The configuration of `nearpass run`. Every key is optional.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Config {
    /// RabbitMQ.
    pub broker: BrokerConfig,
    /// The folder that plays the bus when there is no broker.
    pub spool: SpoolConfig,
    /// The database.
    pub store: StoreConfig,
    /// What is screened, and how.
    pub screening: ScreeningConfig,
    /// Health, metrics and pages.
    pub http: HttpConfig,
    /// The log, on standard error.
    pub log: LogConfig,
}

/// The database.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct StoreConfig {
    /// `sqlite://FILE` or `postgres://USER@HOST/DATABASE`. By default, `store.sqlite` in the
    /// spool's folder.
    pub url: Option<Secret>,
    /// The database user's password.
    pub password: Option<Secret>,
    /// A file that holds that password.
    pub password_file: Option<PathBuf>,
    /// For how many days an input is kept after its orbits end, and an event after its TCA.
    pub retention_days: f64,
    /// The longest wait for the database, in seconds, before connecting anew.
    pub timeout_s: u32,
}

impl Default for StoreConfig {
    fn default() -> StoreConfig {
        StoreConfig {
            url: None,
            password: None,
            password_file: None,
            retention_days: 30.0,
            timeout_s: 90,
        }
    }
}

/// Health, metrics and pages.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct HttpConfig {
    /// The address. By default `127.0.0.1:9464` or, if that is taken, any free port on loopback.
    pub listen: Option<SocketAddr>,
    /// What a request must show, as a bearer token or a password. Required beyond loopback.
    pub token: Option<Secret>,
    /// A file that holds that token.
    pub token_file: Option<PathBuf>,
}

/// The log, on standard error.
#[derive(Clone, Debug, Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LogConfig {
    /// How lines are written.
    pub format: LogFormat,
    /// The least important lines that are written.
    pub level: LogLevel,
}

/// How the log's lines are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LogFormat {
    /// Text on a terminal, else JSON.
    #[default]
    Auto,
    /// For people.
    Text,
    /// An object a line.
    Json,
}

/// How important a line of the log is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LogLevel {
    /// Work that was given up.
    Error,
    /// Lost connections and refused inputs.
    Warn,
    /// Each accepted orbit message and finished screening.
    #[default]
    Info,
    /// Each input and slice.
    Debug,
}

impl Config {
    /// The JSON Schema of the file.
    pub fn schema() -> serde_json::Value {
        schemars::schema_for!(Config).to_value()
    }

    /// Every setting, with the secrets hidden.
    pub fn to_toml(&self) -> Result<String, ConfigError> {
        toml::to_string(self).map_err(|cause| ConfigError::value("the configuration", cause))
    }

    /// Where the store is.
    pub fn store_location(&self) -> Result<Location, ConfigError> {
        let location = match &self.store.url {
            Some(url) => {
                url.expose().parse().map_err(|cause| ConfigError::value("store.url", cause))?
            }
            None => Location::file(self.spool.folder.join("store.sqlite")),
        };
        Ok(
            match secret_or_file("store.password", &self.store.password, &self.store.password_file)?
            {
                Some(password) => location.with_password(password.expose()),
                None => location,
            },
        )
    }

    /// Checks each number, and what one key asks of another.
    pub(crate) fn check_values(&self) -> Result<(), ConfigError> {
        let Config { broker, store, screening, .. } = self;
        for (key, value, least, most) in [
            ("broker.prefetch", broker.prefetch.into(), 1.0, 2000.0),
            ("broker.timeout_s", broker.timeout_s.into(), 1.0, 3600.0),
            ("broker.keep_newest", broker.keep_newest.into(), 1.0, f64::from(u32::MAX)),
            ("store.retention_days", store.retention_days, 0.0, 36_500.0),
            ("store.timeout_s", store.timeout_s.into(), 1.0, 3600.0),
            ("screening.hbr_m", screening.hbr_m.unwrap_or(1.0), 0.001, 100_000.0),
            ("screening.min_pc", screening.min_pc.unwrap_or(0.0), 0.0, 1.0),
            ("screening.gravity_degree", screening.gravity_degree.into(), 0.0, 70.0),
            ("screening.element_set_cover_days", screening.element_set_cover_days, 0.01, 3650.0),
            ("screening.state_cover_days", screening.state_cover_days, 0.01, 3650.0),
            ("screening.horizon_days", screening.horizon_days, 0.01, 60.0),
            ("screening.interval_hours", screening.interval_hours, 0.0001, 1440.0),
            ("screening.slice_hours", screening.slice_hours, 0.1, 1440.0),
            ("screening.attempts", screening.attempts.into(), 1.0, 100.0),
        ] {
            if !(least..=most).contains(&value) {
                let cause = format!("{value} is not between {least} and {most}");
                return Err(ConfigError::value(key, cause));
            }
        }
        if screening.originator.trim().is_empty() {
            return Err(ConfigError::value("screening.originator", "it is empty"));
        }
        if broker.url.is_none() && !broker.permissions.is_empty() {
            return Err(ConfigError::value("broker.permissions", "a spool has no users"));
        }
        broker.names.check()
    }
}

pub(crate) fn read_bytes(path: &Path) -> Result<Vec<u8>, ConfigError> {
    fs::read(path).map_err(|cause| ConfigError::Read { path: path.to_owned(), cause })
}

/// A file's text, in whichever encoding an editor has saved it.
pub(crate) fn read_file(path: &Path) -> Result<String, ConfigError> {
    let bytes = read_bytes(path)?;
    let source =
        Source::decode(&bytes).map_err(|cause| ConfigError::value(path.display(), cause))?;
    Ok(source.text().to_owned())
}
