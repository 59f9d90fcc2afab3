//! What later jobs have said already, which a job that finishes late must not undo.

use std::collections::HashMap;

use nearpass_store::{Answer, Change, Event, Status, StoreError};

pub(super) struct LaterAnswers(HashMap<Option<String>, Vec<Answer>>);

impl LaterAnswers {
    pub(super) async fn than(number: i64, change: &mut Change) -> Result<LaterAnswers, StoreError> {
        let mut by_key: HashMap<_, Vec<Answer>> = HashMap::new();
        for answer in change.answers_after(number).await? {
            by_key.entry(answer.object.clone()).or_default().push(answer);
        }
        Ok(LaterAnswers(by_key))
    }

    /// The latest job that looked for an approach, and what it follows from its not finding it.
    pub(super) fn about(&self, event: &Event) -> Option<(i64, Status)> {
        let keys = event.keys1.iter().chain(&event.keys2).cloned().map(Some).chain([None]);
        let answers = keys.filter_map(|key| self.0.get(&key)).flatten();
        let latest = answers
            .filter(|answer| (answer.start_ns..=answer.stop_ns).contains(&event.tca_ns))
            .max_by_key(|answer| (answer.number, !answer.covered))?;
        Some((latest.number, if latest.covered { Status::Cleared } else { Status::NotScreened }))
    }
}
