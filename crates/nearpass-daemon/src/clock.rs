//! The daemon's time: the system's, or a replay's.

use std::sync::OnceLock;

use chrono::{DateTime, Utc};
use nearpass_frames::{Earth, Instant};

use crate::config::ConfigError;

/// The present, by the system's clock.
pub fn wall_clock(earth: &Earth) -> Instant {
    earth.instant_of_unix_time((Utc::now() - DateTime::UNIX_EPOCH).to_std().unwrap_or_default())
}

pub(crate) struct Clock {
    /// What `--now` said.
    pub(crate) replay_start: Option<Instant>,
    /// A replay's reading when it began to run, and when that was.
    running: OnceLock<(Instant, std::time::Instant)>,
}

impl Clock {
    pub(crate) fn new(now: Option<&str>, earth: &Earth) -> Result<Clock, ConfigError> {
        let replay_start = now.map(|text| earth.parse_utc(text)).transpose();
        Ok(Clock {
            replay_start: replay_start
                .map_err(|cause| ConfigError::value("screening.now", cause))?,
            running: OnceLock::new(),
        })
    }

    /// Lets a replay run on from an instant.
    pub(crate) fn run_from(&self, at: Instant) {
        self.running.get_or_init(|| (at, std::time::Instant::now()));
    }

    pub(crate) fn now(&self, earth: &Earth) -> Instant {
        match (self.running.get(), self.replay_start) {
            (Some((at, since)), _) => at.plus_seconds(since.elapsed().as_secs_f64()),
            (None, Some(start)) => start,
            (None, None) => wall_clock(earth),
        }
    }
}
