//! Answers a what-if on its `reply_to`: its CDMs, then its receipt. Nothing is stored.

use nearpass_frames::{Instant, Span};
use tokio::sync::Mutex;

use super::examine::{Content, Examined, Fate};
use crate::bus::message::{Message, WHAT_IF};
use crate::bus::{Destination, Outlet};
use crate::events::Found;
use crate::health::Part;
use crate::notices::{Receipt, cdm_letter};
use crate::screening::plan;
use crate::service::{Fault, Service};

struct Reply<'a> {
    question: &'a Examined,
    outlet: Mutex<&'a mut Outlet>,
}

pub(super) async fn answer(
    service: &Service,
    question: &Examined,
    outlet: &mut Outlet,
) -> Result<(), Fault> {
    let reply = Reply { question, outlet: Mutex::new(outlet) };
    let mut receipt = question.receipt.clone();
    if let Fate::Accept(content) = &question.fate {
        match reply.screen(service, content, &mut receipt).await {
            Err(fault @ Fault::Defect(_)) => receipt = receipt.rejected(&fault.to_string(), None),
            other => other?,
        }
    }
    service.metrics.inputs.add("what_if", 1);
    reply.send(vec![receipt.letter().into()]).await
}

impl Reply<'_> {
    async fn screen(
        &self,
        service: &Service,
        content: &Content,
        receipt: &mut Receipt,
    ) -> Result<(), Fault> {
        self.send_cdms(&content.answers).await?;
        if content.orbits.is_empty() {
            return Ok(());
        }
        let horizon = service.persist(Part::Intake, || service.store.horizon()).await?;
        let (horizon, now) = (horizon.unwrap_or_default(), self.question.received);
        let [start, stop] = [horizon.start_ns, horizon.stop_ns].map(Instant::from_nanos);
        let (period, orbits) = (Span::new(start, stop), content.orbits.clone());
        let survey = service.library.lock().await.suppose(service, period, orbits).await?;
        let span_ns = plan::present(&horizon, now.as_nanos())..horizon.stop_ns;
        let send = |batch: Vec<Found>| async move { self.send_cdms(&batch).await };
        let findings = survey.screen(span_ns.clone(), 0, now, send).await?;
        survey.report(&findings, span_ns, receipt);
        self.send_cdms(&findings.found).await
    }

    async fn send_cdms(&self, all: &[Found]) -> Result<(), Fault> {
        let cause = Some(self.question.receipt.correlation_id.as_str());
        let messages = all.iter().map(|Found { event, body }| Message {
            body: body.clone().into_bytes(),
            ..cdm_letter(event, None, cause).into()
        });
        self.send(messages.collect()).await
    }

    /// A reply that the broker refuses is dropped: its queue is the asker's, who can ask again.
    async fn send(&self, messages: Vec<Message>) -> Result<(), Fault> {
        let queue = self.question.reply_to().unwrap_or_default();
        let addressed = messages.into_iter().map(|mut message| {
            message.headers.insert(WHAT_IF.to_owned(), true.into());
            (Destination::Reply(queue.to_owned()), message)
        });
        let addressed = addressed.collect();
        self.outlet.lock().await.publish(addressed).await?;
        Ok(())
    }
}
