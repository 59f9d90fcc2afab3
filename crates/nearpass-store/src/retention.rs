//! Dropping what has expired.

use crate::change::Change;
use crate::error::Result;
use crate::record::Cell;

/// The most inputs, and events, that one change drops, so that the lock is soon free again.
const LIMIT: usize = 2000;

impl Change {
    /// Drops some of what stopped mattering before an instant, and gives the number of rows.
    /// Call it again until that is 0. What a job or a letter still needs is kept.
    pub async fn expire(&mut self, before_ns: i64) -> Result<u64> {
        let before = || before_ns.value();
        let inputs = format!(
            "DELETE FROM inputs WHERE number IN (SELECT number FROM inputs WHERE relevant_until_ns < ?
                AND NOT EXISTS (SELECT 1 FROM jobs
                    WHERE jobs.number = inputs.number OR jobs.start_ns <= inputs.orbits_stop_ns)
                LIMIT {LIMIT})"
        );
        let mut dropped = self.sql().execute(&inputs, vec![before()]).await?;
        let rejections = "DELETE FROM rejections WHERE received_ns < ?";
        dropped += self.sql().execute(rejections, vec![before()]).await?;

        let events = format!(
            "DELETE FROM events WHERE id IN (SELECT id FROM events WHERE tca_ns < ? AND updated_ns < ?
                AND id NOT IN (SELECT event_id FROM cdms JOIN outbox ON outbox.message_id = cdms.message_id)
                LIMIT {LIMIT}) RETURNING id"
        );
        let ids: Vec<String> = self.sql().all(&events, vec![before(), before()]).await?;
        let cdms = "DELETE FROM cdms WHERE event_id IN (..)";
        let list = ids.iter().map(Cell::value).collect();
        self.sql().among::<i64>(cdms, vec![], list).await?;
        Ok(dropped + ids.len() as u64)
    }
}
