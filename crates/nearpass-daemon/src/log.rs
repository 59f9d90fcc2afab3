//! The log, on standard error.

use std::io::{self, IsTerminal};

use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::{Layer, fmt, registry};

use crate::config::{LogConfig, LogFormat, LogLevel};

impl LogConfig {
    /// Makes this the process's log, unless it has one already.
    pub fn install(&self) {
        let level = match self.level {
            LogLevel::Error => Level::ERROR,
            LogLevel::Warn => Level::WARN,
            LogLevel::Info => Level::INFO,
            LogLevel::Debug => Level::DEBUG,
        };
        // Libraries stay silent, for theirs may quote a URL with its password.
        let ours = Targets::new().with_target(env!("CARGO_CRATE_NAME"), level);
        let terminal = io::stderr().is_terminal();
        let lines =
            fmt::layer().with_writer(io::stderr).with_target(false).log_internal_errors(false);
        let lines = match (self.format, terminal) {
            (LogFormat::Json, _) | (LogFormat::Auto, false) => {
                lines.json().flatten_event(true).boxed()
            }
            _ => lines.with_ansi(terminal).boxed(),
        };
        let _ = tracing::subscriber::set_global_default(registry().with(lines).with(ours));
    }
}
