//! Stores the fates of a batch of inputs in one change.

use std::collections::HashMap;

use nearpass_store::{Change, Horizon, Job, Letter, Rejection, Slice, StoreError, StoredInput};

use super::examine::{Content, Examined, Fate};
use crate::digest::digest;
use crate::events::{Found, record_reassessed};
use crate::health::Part;
use crate::notices::{Gap, Receipt, Screened};
use crate::screening::plan;
use crate::service::{Fault, Service};

/// What a batch adds to the store.
#[derive(Default)]
pub(super) struct Arrivals<'a> {
    inputs: Vec<StoredInput>,
    jobs: Vec<Job>,
    slices: Vec<Slice>,
    answers: Vec<(&'a Found, &'a str)>,
    rejections: Vec<(&'a Receipt, Option<&'a [u8]>)>,
    receipts: Vec<Letter>,
    repeats: u64,
}

impl<'a> Arrivals<'a> {
    /// Fails only if the database refuses the data itself.
    pub(super) async fn store(service: &Service, batch: &'a [Examined]) -> Result<(), Fault> {
        let mut tries = 0;
        let commit = || {
            tries += 1;
            Arrivals::default().commit(service, batch, tries > 1)
        };
        service.persist(Part::Intake, commit).await
    }

    async fn commit(
        mut self,
        service: &Service,
        batch: &'a [Examined],
        is_retry: bool,
    ) -> Result<(), StoreError> {
        let mut change = service.store.change().await?;
        let horizon = change.horizon().await?.unwrap_or_default();
        let digests: Vec<&str> = batch.iter().map(|each| each.receipt.digest.as_str()).collect();
        let mut known: HashMap<_, _> = change.known_inputs(&digests).await?.into_iter().collect();
        for examined in batch {
            let Examined { delivery, receipt, .. } = examined;
            if delivery.redelivered {
                change.acquit(&receipt.digest).await?;
            }
            match (&examined.fate, known.get(&receipt.digest)) {
                (Fate::Wait, _) => {}
                _ if examined.reply_to().is_some() => {}
                // Only its acknowledgement was lost, and it has its receipt.
                (_, Some(id))
                    if *id == receipt.correlation_id && (delivery.redelivered || is_retry) => {}
                (Fate::Reject, _) => {
                    let body = delivery.unreadable.is_none().then_some(&delivery.message.body[..]);
                    self.rejections.push((receipt, body));
                }
                (_, Some(_)) => {
                    self.receipts
                        .push(Receipt { repeat: true, assessed: 0, ..receipt.clone() }.letter());
                    self.repeats += 1;
                }
                (Fate::Accept(content), None) => {
                    known.insert(receipt.digest.clone(), receipt.correlation_id.clone());
                    self.accept(service, change.next_number(), &horizon, examined, content);
                }
            }
        }
        self.write(service, &mut change).await?;
        change.commit().await?;
        self.announce(service);
        Ok(())
    }

    fn accept(
        &mut self,
        service: &Service,
        number: i64,
        horizon: &Horizon,
        examined: &'a Examined,
        content: &'a Content,
    ) {
        let Examined { delivery, receipt, received, .. } = examined;
        let span_ns = content.span.map(|span| (span.start.as_nanos(), span.stop.as_nanos()));
        let (orbits_start_ns, orbits_stop_ns) = span_ns.unzip();
        let ends = content.answers.iter().map(|found| found.event.tca_ns).chain(orbits_stop_ns);
        self.inputs.push(StoredInput {
            number,
            digest: receipt.digest.clone(),
            file_name: receipt.file_name.clone(),
            correlation_id: receipt.correlation_id.clone(),
            received_ns: received.as_nanos(),
            orbits_start_ns,
            orbits_stop_ns,
            relevant_until_ns: ends.fold(received.as_nanos(), i64::max),
            body: delivery.message.body.clone(),
        });
        self.answers.extend(content.answers.iter().map(|found| (found, &*receipt.correlation_id)));
        let from_ns = plan::present(horizon, received.as_nanos());
        match span_ns {
            None => self.receipts.push(receipt.letter()),
            Some((start, stop)) if from_ns.max(start) < horizon.stop_ns.min(stop) => {
                let (job, slices) = plan::input(service, number, horizon, from_ns, receipt);
                self.jobs.push(job);
                self.slices.extend(slices);
            }
            Some((start, stop)) => {
                let times =
                    [from_ns, horizon.stop_ns, start, stop].map(|ns| service.context().utc(ns));
                self.receipts.push(outside_the_period(receipt, times).letter());
            }
        }
    }

    async fn write(&self, service: &Service, change: &mut Change) -> Result<(), StoreError> {
        let now = service.stamp();
        change.add_inputs(&self.inputs).await?;
        change.add_jobs(&self.jobs, &self.slices).await?;
        record_reassessed(change, &self.answers, &now).await?;
        change.post(&self.receipts).await?;
        record_rejections(change, &self.rejections, now.ns).await
    }

    fn announce(&self, service: &Service) {
        if !self.jobs.is_empty() {
            service.new_jobs.notify_one();
        }
        service.new_letters.notify_one();
        service.metrics.inputs.add("accepted", self.inputs.len() as u64);
        service.metrics.inputs.add("repeat", self.repeats);
        service.metrics.inputs.add("rejected", self.rejections.len() as u64);
        for StoredInput { correlation_id: input, number, .. } in &self.inputs {
            tracing::debug!(input, number, "accepted");
        }
        for (Receipt { correlation_id: input, line, reason, .. }, _) in &self.rejections {
            tracing::warn!(input, line, reason, "rejected");
        }
    }
}

fn outside_the_period(receipt: &Receipt, [from, to, start, stop]: [String; 4]) -> Receipt {
    tracing::warn!(
        input = receipt.correlation_id,
        start,
        stop,
        "orbits outside the screening period"
    );
    let reason = "the orbits lie outside the period; any that it reaches later are screened then";
    let mut screened = Screened { start: from, stop: to, ..Screened::default() };
    screened.add_gaps([Gap { object: None, start, stop, reason: reason.to_owned() }]);
    Receipt { screening: Some(screened), ..receipt.clone() }
}

/// Records rejections, and posts each one's body, if there is one, before its receipt.
pub(crate) async fn record_rejections(
    change: &mut Change,
    rejected: &[(&Receipt, Option<&[u8]>)],
    now_ns: i64,
) -> Result<(), StoreError> {
    let (mut rejections, mut letters) = (Vec::new(), Vec::new());
    for (receipt, body) in rejected {
        letters.extend(body.map(|body| receipt.rejected_letter(body.to_vec())));
        letters.push(receipt.letter());
        rejections.push(Rejection {
            received_ns: now_ns,
            received: receipt.received.clone(),
            digest: receipt.digest.clone(),
            file_name: receipt.file_name.clone(),
            correlation_id: receipt.correlation_id.clone(),
            line: receipt.line.map(|line| line as i64),
            reason: receipt.reason.clone().unwrap_or_default(),
        });
    }
    change.add_rejections(&rejections).await?;
    change.post(&letters).await
}

/// Counts an attempt at a message before it is read, and gives the number of those so counted.
pub(super) async fn count_attempt(service: &Service, body: &[u8]) -> Result<i64, StoreError> {
    let mut change = service.store.change().await?;
    let attempts = change.suspect(&digest(body)).await?;
    change.commit().await?;
    Ok(attempts)
}
