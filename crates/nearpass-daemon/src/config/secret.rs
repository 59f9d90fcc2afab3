//! Text that must never reach a log.

use std::convert::Infallible;
use std::fmt;
use std::path::PathBuf;
use std::str::FromStr;

use schemars::JsonSchema;
use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{ConfigError, read_file};

const HIDDEN: &str = "(hidden)";

/// A password, a token, or a URL that may hold one. However it is printed, it is not shown.
#[derive(Clone, PartialEq, Eq, JsonSchema)]
#[schemars(inline, description = "")]
pub struct Secret(String);

impl Secret {
    pub(crate) fn expose(&self) -> &str {
        &self.0
    }
}

impl FromStr for Secret {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Secret, Infallible> {
        Ok(Secret(text.to_owned()))
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(HIDDEN)
    }
}

impl Serialize for Secret {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(HIDDEN)
    }
}

impl<'de> Deserialize<'de> for Secret {
    /// The usual complaint about a wrong type would quote the value.
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Secret, D::Error> {
        String::deserialize(deserializer)
            .map(Secret)
            .map_err(|_| Error::custom("expected a string"))
    }
}

/// The secret given under a key, or in the file named under `<key>_file`.
pub(crate) fn secret_or_file(
    key: &str,
    secret: &Option<Secret>,
    file: &Option<PathBuf>,
) -> Result<Option<Secret>, ConfigError> {
    let found = match (secret, file) {
        (Some(_), Some(_)) => {
            return Err(ConfigError::value(key, format!("{key}_file is set too")));
        }
        (_, Some(file)) => Some(Secret(read_file(file)?.trim_end_matches(['\r', '\n']).to_owned())),
        (secret, None) => secret.clone(),
    };
    match found {
        Some(Secret(text)) if text.is_empty() => Err(ConfigError::value(key, "it is empty")),
        found => Ok(found),
    }
}
