//! Which parts of the daemon work, and how a part that fails tries again.

use std::collections::BTreeMap;
use std::fmt::Display;
use std::hash::{BuildHasher, RandomState};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Serialize;

const FIRST_WAIT: Duration = Duration::from_millis(100);
const LONGEST_WAIT: Duration = Duration::from_secs(4);
const STARTING: &str = "starting";

/// Something that can fail by itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Part {
    Intake,
    Screening,
    Outbox,
    Upkeep,
    Validation,
}

impl Part {
    pub(crate) fn name(self) -> String {
        format!("{self:?}").to_lowercase()
    }
}

/// The problem of each part that has one. The daemon is ready when there is none.
#[derive(Debug)]
pub(crate) struct Health(Mutex<BTreeMap<Part, String>>);

impl Health {
    pub(crate) fn starting() -> Health {
        let parts = [Part::Intake, Part::Outbox, Part::Upkeep];
        Health(Mutex::new(parts.map(|part| (part, STARTING.to_owned())).into()))
    }

    pub(crate) fn problems(&self) -> MutexGuard<'_, BTreeMap<Part, String>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A problem that lasts is logged once.
    pub(crate) fn fails(&self, part: Part, problem: impl Display) {
        let problem = problem.to_string();
        if self.problems().insert(part, problem.clone()).as_ref() != Some(&problem) {
            tracing::warn!(part = part.name(), problem, "failing; will try again");
        }
    }

    pub(crate) fn works(&self, part: Part) {
        let mut problems = self.problems();
        match problems.remove(&part) {
            Some(problem) if problem != STARTING => tracing::info!(part = part.name(), "recovered"),
            Some(_) if problems.is_empty() => tracing::info!("ready"),
            _ => {}
        }
    }
}

/// Waits that double, with jitter so that workers do not come back all at once.
#[derive(Debug, Default)]
pub(crate) struct Backoff {
    failures: u32,
}

impl Backoff {
    pub(crate) fn next_wait(&mut self) -> Duration {
        let full = FIRST_WAIT.saturating_mul(1 << self.failures.min(16)).min(LONGEST_WAIT);
        self.failures = self.failures.saturating_add(1);
        let random = RandomState::new().hash_one(self.failures) as f64 / u64::MAX as f64;
        full.mul_f64(0.5 + random / 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waits_grow_up_to_a_limit() {
        let mut backoff = Backoff::default();
        let waits: Vec<Duration> = (0..40).map(|_| backoff.next_wait()).collect();
        assert!(waits[0] <= FIRST_WAIT && waits[..6].is_sorted());
        assert!(waits[6..].iter().all(|wait| (LONGEST_WAIT / 2..=LONGEST_WAIT).contains(wait)));
    }
}
