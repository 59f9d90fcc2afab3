//! One slice, from its claim to its last commit.

use std::collections::HashSet;
use std::sync::Arc;

use nearpass_store::{Change, Job, Slice, StoreError};

use super::plan;
use super::survey::{Findings, Survey};
use crate::events::{Author, Found, Scope};
use crate::health::Part;
use crate::intake::record_rejections;
use crate::notices::{Gap, Receipt};
use crate::service::{Fault, Service, compute};

pub(super) struct Task<'a> {
    service: &'a Service,
    job: &'a Job,
    slice: &'a Slice,
    /// The correlation id of the job's input.
    cause: Option<String>,
}

impl<'a> Task<'a> {
    pub(super) fn new(service: &'a Service, job: &'a Job, slice: &'a Slice) -> Task<'a> {
        let cause = (!job.everything).then(|| Receipt::from_json(&job.receipt).correlation_id);
        Task { service, job, slice, cause }
    }

    /// Screens the slice or, if that cannot be done, sets it aside so that the rest goes on.
    pub(super) async fn finish(&self) -> Result<(), Fault> {
        let limit = self.service.config.screening.attempts;
        let reason = if self.slice.attempts > limit.into() {
            format!("set aside after {limit} attempts, in each of which the worker died")
        } else {
            match self.screen().await {
                Ok(()) => return Ok(()),
                Err(fault) => format!("set aside because {fault}"),
            }
        };
        tracing::error!(job = self.job.number, input = self.cause, reason, "screening given up");
        self.service.metrics.set_aside.inc();
        self.service.persist(Part::Screening, || self.set_aside(&reason)).await
    }

    async fn screen(&self) -> Result<(), Fault> {
        let Task { service, job, slice, .. } = *self;
        let survey = &service.library.lock().await.survey(service, job).await?;
        service.metrics.objects.set(survey.population.members().len() as i64);
        let record = |batch: Vec<Found>| async move {
            service.persist(Part::Screening, || self.record(survey, &batch)).await
        };
        let span_ns = slice.start_ns..slice.stop_ns;
        let findings = survey.screen(span_ns, job.number, service.now(), record).await?;
        if service.persist(Part::Screening, || self.conclude(survey, &findings)).await? {
            // The job is done, and a failure to tidy up after it must not be held against it.
            let _ = self.prune(survey.clone()).await;
        }
        Ok(())
    }

    fn author<'b>(&'b self, scope: Option<&'b Scope>) -> Author<'b> {
        Author { job: self.job, scope, cause: self.cause.as_deref(), now: self.service.stamp() }
    }

    async fn commit(&self, change: Change) -> Result<(), StoreError> {
        change.commit().await?;
        self.service.new_letters.notify_one();
        Ok(())
    }

    async fn record(&self, survey: &Survey, batch: &[Found]) -> Result<(), StoreError> {
        let mut change = self.service.store.change().await?;
        // A worker that was taken for dead may find that another has ended its job.
        if change.job(self.job.number).await?.is_some() {
            self.author(survey.scope.as_ref()).record(&mut change, batch).await?;
        }
        self.commit(change).await
    }

    /// Tells whether this has ended the oldest job.
    async fn conclude(&self, survey: &Survey, findings: &Findings) -> Result<bool, StoreError> {
        let mut change = self.service.store.change().await?;
        let Some(job) = change.finish_slice(self.slice).await? else { return Ok(false) };
        let author = self.author(survey.scope.as_ref());
        author.record(&mut change, &findings.found).await?;
        let is_oldest = !change.has_job_before(job.number).await?;
        if !is_oldest {
            author.answer_unscreened(&mut change, survey.gaps(findings)).await?;
        }
        let mut receipt = Receipt::from_json(&job.receipt);
        survey.report(findings, job.from_ns..job.stop_ns, &mut receipt);
        let has_ended = self.advance(&mut change, receipt, Some(survey)).await?;
        self.commit(change).await?;
        Ok(has_ended && is_oldest)
    }

    /// Keeps the receipt for the next slice or, after the last, ends the job and says so.
    async fn advance(
        &self,
        change: &mut Change,
        mut receipt: Receipt,
        survey: Option<&Survey>,
    ) -> Result<bool, StoreError> {
        let number = self.job.number;
        if change.continue_job(&Job { receipt: receipt.to_json(), ..self.job.clone() }).await? {
            return Ok(false);
        }
        let author = self.author(survey.and_then(|survey| survey.scope.as_ref()));
        let screened = receipt.screening.get_or_insert_default();
        let is_whole = screened.not_screened.iter().all(|gap| gap.object.is_some());
        let coverage = survey.filter(|_| is_whole).map(Survey::coverage);
        let is_covered = |event: &_| coverage.as_ref().is_some_and(|covers| covers(event));
        screened.cleared = author.close(change, is_covered).await?;
        if change.has_job_before(number).await? {
            author.answer(change, coverage.is_some()).await?;
        }
        change.end_job(number).await?;
        let (objects, approaches) = (screened.object_count, screened.approaches);
        let (input, cleared) = (&self.cause, screened.cleared);
        tracing::info!(job = number, input, objects, approaches, cleared, "screened");
        let letter = if self.job.everything { screened.letter(number) } else { receipt.letter() };
        change.post(&[letter]).await?;
        Ok(true)
    }

    async fn set_aside(&self, reason: &str) -> Result<(), StoreError> {
        let mut change = self.service.store.change().await?;
        let Some(job) = change.finish_slice(self.slice).await? else { return Ok(()) };
        let mut receipt = Receipt::from_json(&job.receipt);
        if job.everything {
            let utc = |ns| self.service.context().utc(ns);
            let (start, stop) = (utc(self.slice.start_ns), utc(self.slice.stop_ns));
            let screened = receipt.screening.get_or_insert_default();
            screened.add_gaps([Gap { object: None, start, stop, reason: reason.to_owned() }]);
            self.advance(&mut change, receipt, None).await?;
        } else {
            self.withdraw(&mut change, receipt.rejected(reason, None)).await?;
        }
        self.commit(change).await
    }

    /// Rejects the job's input after all. Other jobs may have used it, so all is screened again.
    async fn withdraw(&self, change: &mut Change, receipt: Receipt) -> Result<(), StoreError> {
        let now = self.service.stamp();
        let input = change.withdraw_input(self.job.number).await?;
        change.end_job(self.job.number).await?;
        let body = input.as_ref().map(|input| input.body.as_slice());
        record_rejections(change, &[(&receipt, body)], now.ns).await?;
        let Some(horizon) = change.horizon().await? else { return Ok(()) };
        plan::run(self.service, change, &horizon, plan::present(&horizon, now.ns)).await
    }

    /// Forgets the orbits that newer ones have replaced, which keeps memory flat under updates.
    async fn prune(&self, survey: Arc<Survey>) -> Result<(), Fault> {
        let superseded: HashSet<_> = compute(move || {
            survey.population.superseded().iter().map(|orbit| orbit.id()).collect()
        })
        .await?;
        if superseded.is_empty() {
            return Ok(());
        }
        let emptied = self.service.library.lock().await.prune(&superseded, self.job);
        let retire = async {
            let mut change = self.service.store.change().await?;
            change.retire_inputs(&emptied, self.job.start_ns).await?;
            change.commit().await
        };
        self.service.in_time(retire).await
    }
}
