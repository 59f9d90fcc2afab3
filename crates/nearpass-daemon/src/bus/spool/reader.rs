//! Follows `out/`, and leaves its files where they are.

use std::collections::{HashSet, VecDeque};
use std::fs;
use std::time::Duration;

use super::{Spool, at};
use crate::bus::BusError;
use crate::bus::message::{Message, matches_topic};

const POLL: Duration = Duration::from_millis(50);

pub(crate) struct OutReader {
    spool: Spool,
    patterns: Vec<String>,
    seen: HashSet<String>,
    unread: VecDeque<String>,
}

impl Spool {
    /// Starts with what is there already.
    pub(crate) async fn listen(&self, patterns: &[String]) -> Result<OutReader, BusError> {
        Ok(OutReader {
            spool: self.prepared().await?,
            patterns: patterns.to_vec(),
            seen: HashSet::new(),
            unread: VecDeque::new(),
        })
    }

    /// The names in `out/`, oldest first.
    fn published(&self) -> Result<Vec<String>, BusError> {
        let folder = self.folder("out");
        let entries = fs::read_dir(&folder).map_err(at(&folder))?.flatten();
        let mut dated: Vec<_> = entries
            .filter_map(|entry| {
                Some((
                    entry.metadata().ok()?.modified().ok()?,
                    entry.file_name().into_string().ok()?,
                ))
            })
            .collect();
        dated.sort();
        Ok(dated.into_iter().map(|(_, name)| name).collect())
    }
}

impl OutReader {
    pub(crate) async fn next(&mut self) -> Result<Message, BusError> {
        loop {
            while let Some(name) = self.unread.pop_front() {
                if let Some(message) = self.read(&name).await {
                    return Ok(message);
                }
            }
            tokio::time::sleep(POLL).await;
            let names = self.spool.blocking(Spool::published).await?;
            self.unread = names.iter().filter(|name| !self.seen.contains(*name)).cloned().collect();
            self.seen = names.into_iter().collect();
        }
    }

    /// Gives nothing for a file that is not wanted, or that its consumer has taken meanwhile.
    async fn read(&self, name: &str) -> Option<Message> {
        let (routing_key, tag) = name.rsplit_once('.')?.0.rsplit_once('.')?;
        let (routing_key, message_id) = (routing_key.to_owned(), tag.rsplit('_').next());
        self.patterns.iter().find(|pattern| matches_topic(pattern, &routing_key))?;
        let body = tokio::fs::read(self.spool.folder("out").join(name)).await.ok()?;
        Some(Message {
            routing_key,
            message_id: message_id.map(Into::into),
            body,
            ..Message::default()
        })
    }
}
