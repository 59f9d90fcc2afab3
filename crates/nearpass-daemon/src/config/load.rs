//! Reading the file, and laying the environment over it.

use std::ffi::OsString;
use std::path::Path;

use toml::{Table, Value};

use super::{Config, ConfigError, read_file};

const PREFIX: &str = "NEARPASS_";
/// A table stands before the one that holds it, so that the longer prefix is tried first.
const TABLES: [&[&str]; 7] = [
    &["broker", "names"],
    &["broker"],
    &["spool"],
    &["store"],
    &["screening"],
    &["http"],
    &["log"],
];

impl Config {
    /// The defaults, overridden by a file and then by variables such as `NEARPASS_BROKER_URL`.
    pub fn load(
        file: Option<&Path>,
        environment: impl IntoIterator<Item = (OsString, OsString)>,
    ) -> Result<Config, ConfigError> {
        let mut table = match file {
            Some(path) => parse(&read_file(path)?, path)?,
            None => Table::new(),
        };
        for (name, value) in environment {
            let name = name.to_string_lossy();
            if let Some((tables, key)) = place_of(&name) {
                let text = value.to_str().ok_or_else(|| ConfigError::value(&name, "not UTF-8"))?;
                table = overridden(&table, tables, &key, text)
                    .map_err(|error| ConfigError::value(&name, error.message()))?;
            }
        }
        table.try_into().map_err(|error| ConfigError::value("the configuration", error.message()))
    }
}

/// The parser's own report quotes the line, which may hold a password.
fn parse(text: &str, path: &Path) -> Result<Table, ConfigError> {
    toml::from_str::<Config>(text).and_then(|_| text.parse()).map_err(|error| {
        let before = text.bytes().take(error.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|byte| *byte == b'\n').count();
        ConfigError::value(format_args!("{}, line {line}", path.display()), error.message())
    })
}

fn place_of(variable: &str) -> Option<(&'static [&'static str], String)> {
    let name = variable.strip_prefix(PREFIX)?.to_ascii_lowercase();
    TABLES.into_iter().find_map(|tables| {
        let key = name.strip_prefix(&tables.join("_"))?.strip_prefix('_')?;
        Some((tables, key.to_owned()))
    })
}

/// Takes the text as it is where the key wants text, and else as a TOML value.
fn overridden(
    table: &Table,
    tables: &[&str],
    key: &str,
    text: &str,
) -> Result<Table, toml::de::Error> {
    let with = |value: Value| {
        let mut changed = table.clone();
        insert(&mut changed, tables, key, value);
        changed.clone().try_into::<Config>().map(|_| changed)
    };
    with(text.into()).or_else(|error| text.parse().map_or(Err(error), with))
}

fn insert(table: &mut Table, tables: &[&str], key: &str, value: Value) {
    match tables.split_first() {
        None => drop(table.insert(key.to_owned(), value)),
        Some((first, rest)) => {
            if let Value::Table(inner) = table.entry(*first).or_insert(Table::new().into()) {
                insert(inner, rest, key, value);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn load(text: &str, variables: &[(&str, &str)]) -> Result<Config, String> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let variables = variables.iter().map(|(name, value)| (name.into(), value.into()));
        Config::load(Some(file.path()), variables).map_err(|error| error.to_string())
    }

    #[test]
    fn the_environment_overrides_the_file() {
        let variables = [
            ("NEARPASS_BROKER_PREFETCH", "7"),
            ("NEARPASS_BROKER_PASSWORD", "1234"),
            ("NEARPASS_BROKER_NAMES_CDM_QUEUE", "ops.cdm"),
            ("NEARPASS_SCREENING_PRIMARIES", r#"["25544"]"#),
            ("NEARPASS_REFERENCE", "not a setting"),
        ];
        let text = "\u{feff}[broker]\r\nprefetch = 3\r\nheartbeat_s = 4";
        let Config { broker, screening, .. } = load(text, &variables).unwrap();
        assert_eq!((broker.prefetch, broker.heartbeat_s), (7, 4));
        assert_eq!(broker.password.unwrap().expose(), "1234");
        assert_eq!(broker.names.cdm_queue, "ops.cdm");
        assert_eq!(screening.primaries, ["25544"]);
    }

    #[test]
    fn an_unknown_key_is_refused_with_its_place() {
        let error = load("[store]\n\nretention = 3", &[]).unwrap_err();
        assert!(error.contains("line 3: unknown field `retention`"), "{error}");
        let error = load("", &[("NEARPASS_STORE_RETENTION", "3")]).unwrap_err();
        assert!(error.starts_with("NEARPASS_STORE_RETENTION: unknown field"), "{error}");
    }

    #[test]
    fn no_error_quotes_a_secret() {
        for line in ["password = 271828", "password = \"271828", "pasword = \"271828\""] {
            let error = load(&format!("[broker]\n{line}"), &[]).unwrap_err();
            assert!(error.contains("line 2") && !error.contains("271828"), "{error}");
        }
    }
}
