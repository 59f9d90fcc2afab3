//! Screening still to be done: jobs, cut into slices of time.

use crate::change::Change;
use crate::error::Result;
use crate::record::{Cell, Record, record};
use crate::store::Store;

record! {
    /// A screening of the orbits that were current as of its number.
    Job in jobs {
        /// The number of its input, or one of its own for a scheduled run.
        number: i64,
        /// The start of its fixed period.
        start_ns: i64,
        /// The end of that period.
        stop_ns: i64,
        /// Where its first slice starts: what lies before has passed, or is screened already.
        from_ns: i64,
        /// Whether it screens all against all, and not only what its input changed.
        everything: bool,
        /// Its receipt so far, to which each finished slice adds.
        receipt: String,
    }
}

record! {
    /// The part of a job that one worker takes.
    Slice in slices {
        /// The job's number.
        number: i64,
        /// The first instant that is its own.
        start_ns: i64,
        /// The first that is the next slice's.
        stop_ns: i64,
        /// The lowest is taken first.
        priority: i64,
        /// How often it has been taken.
        attempts: i64,
    }
}

record! {
    /// That a job has answered for an object over a span, so that no earlier job may.
    Answer in answers {
        /// The job's number.
        number: i64,
        /// One of the object's keys; none stands for every object.
        object: Option<String>,
        /// The span's start.
        start_ns: i64,
        /// Its end.
        stop_ns: i64,
        /// Whether the object had an orbit throughout. Within a job, false prevails.
        covered: bool,
    }
}

/// What is waiting in the store.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Backlog {
    /// Slices not yet screened.
    pub slices: i64,
    /// Messages not yet confirmed by the bus.
    pub letters: i64,
}

impl Store {
    /// How much work is waiting.
    pub async fn backlog(&self) -> Result<Backlog> {
        let query = "SELECT (SELECT COUNT(*) FROM slices), (SELECT COUNT(*) FROM outbox)";
        let (slices, letters) = self.first(query, vec![]).await?.unwrap_or_default();
        Ok(Backlog { slices, letters })
    }
}

impl Change {
    /// Queues jobs with their slices.
    pub async fn add_jobs(&mut self, jobs: &[Job], slices: &[Slice]) -> Result<()> {
        self.sql().insert(jobs, "").await?;
        self.sql().insert(slices, "").await
    }

    /// Takes a slice off the queue and gives its job, unless another worker has finished it.
    pub async fn finish_slice(&mut self, slice: &Slice) -> Result<Option<Job>> {
        let statement = "DELETE FROM slices WHERE number = ? AND start_ns = ?";
        let values = vec![slice.number.value(), slice.start_ns.value()];
        if self.sql().execute(statement, values).await? == 0 {
            return Ok(None);
        }
        self.job(slice.number).await
    }

    /// Keeps a job's receipt while it has slices left, and tells whether it has.
    pub async fn continue_job(&mut self, job: &Job) -> Result<bool> {
        let statement = "UPDATE jobs SET receipt = ? WHERE number = ?
            AND EXISTS (SELECT 1 FROM slices WHERE slices.number = jobs.number)";
        let values = vec![job.receipt.value(), job.number.value()];
        Ok(self.sql().execute(statement, values).await? > 0)
    }

    /// Drops a job with any slices left, and the answers that no job can overtake any more.
    pub async fn end_job(&mut self, number: i64) -> Result<()> {
        for table in ["slices", "jobs"] {
            let statement = format!("DELETE FROM {table} WHERE number = ?");
            self.sql().execute(&statement, vec![number.value()]).await?;
        }
        let statement =
            "DELETE FROM answers WHERE number <= COALESCE((SELECT MIN(number) FROM jobs), ?)";
        self.sql().execute(statement, vec![i64::MAX.value()]).await.map(drop)
    }

    /// Whether a job with a lower number is unfinished.
    pub async fn has_job_before(&mut self, number: i64) -> Result<bool> {
        let query = "SELECT number FROM jobs WHERE number < ? LIMIT 1";
        Ok(self.sql().first::<i64>(query, vec![number.value()]).await?.is_some())
    }

    /// Records what a job has answered for.
    pub async fn add_answers(&mut self, answers: &[Answer]) -> Result<()> {
        self.sql().insert(answers, "").await
    }

    /// The answers of jobs with a higher number.
    pub async fn answers_after(&mut self, number: i64) -> Result<Vec<Answer>> {
        let query = Answer::select("WHERE number > ?");
        self.sql().all(&query, vec![number.value()]).await
    }

    /// A job, unless it has ended.
    pub async fn job(&mut self, number: i64) -> Result<Option<Job>> {
        let query = Job::select("WHERE number = ?");
        self.sql().first(&query, vec![number.value()]).await
    }
}
