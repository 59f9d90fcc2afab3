//! Reads one delivery and decides its fate, without touching the store.

use std::sync::Arc;

use ccsds_messages::{Cdm, Severity};
use nearpass_frames::{Instant, Span, TimeScale};
use nearpass_pipeline::{Assessor, Input, Orbit, source};

use super::permissions::Speaker;
use crate::bus::Delivery;
use crate::bus::message::clip;
use crate::context::Context;
use crate::digest::digest;
use crate::events::Found;
use crate::notices::{Receipt, Remark};
use crate::service::{Service, guarded};

pub(super) struct Examined {
    pub(super) delivery: Delivery,
    pub(super) received: Instant,
    pub(super) receipt: Receipt,
    pub(super) fate: Fate,
}

pub(super) enum Fate {
    Accept(Content),
    Reject,
    /// A file with a fault, whose writer may not have done.
    Wait,
}

pub(super) struct Content {
    pub(super) orbits: Vec<Orbit>,
    /// All the time that those cover.
    pub(super) span: Option<Span>,
    /// Our answers to its CDMs.
    pub(super) answers: Vec<Found>,
}

impl Examined {
    /// Where the answer goes, if it is a question.
    pub(super) fn reply_to(&self) -> Option<&str> {
        self.delivery.message.reply_to.as_deref().filter(|_| self.receipt.what_if)
    }

    pub(super) fn reject(&mut self, reason: &str, line: Option<usize>) {
        self.receipt = std::mem::take(&mut self.receipt).rejected(reason, line);
        self.fate = Fate::Reject;
    }
}

/// Why an input is refused, and the line at fault.
type Objection = (String, Option<usize>);

pub(super) struct Examiner {
    service: Arc<Service>,
    context: Arc<Context>,
    assessor: Assessor,
    now: Instant,
    /// How often a worker has taken these deliveries before, and not finished.
    attempts: i64,
}

impl Examiner {
    pub(super) fn new(service: Arc<Service>, attempts: i64) -> Examiner {
        let (context, now) = (service.context(), service.now());
        Examiner { assessor: Assessor::new(&context.settings), service, context, now, attempts }
    }

    pub(super) fn examine(&self, delivery: Delivery) -> Examined {
        let mut receipt = self.blank_receipt(&delivery);
        let read = guarded(|| self.read(&delivery, &mut receipt));
        let read = read.unwrap_or_else(|fault| Err((format!("set aside because {fault}"), None)));
        let has_fault = |remark: &Remark| remark.severity != Severity::Warning.to_string();
        let is_faulty = read.is_err() || receipt.diagnostics.iter().any(has_fault);
        let waits = delivery.may_grow && is_faulty && !self.is_out_of_attempts();
        let mut examined = Examined { delivery, received: self.now, receipt, fate: Fate::Wait };
        match read {
            _ if waits => {}
            Ok(content) => examined.fate = Fate::Accept(content),
            Err((reason, line)) => examined.reject(&reason, line),
        }
        examined
    }

    fn is_out_of_attempts(&self) -> bool {
        self.attempts >= self.service.config.screening.attempts.into()
    }

    fn blank_receipt(&self, Delivery { message, .. }: &Delivery) -> Receipt {
        let digest = digest(&message.body);
        let id = message.correlation_id.as_ref().or(message.message_id.as_ref());
        Receipt {
            correlation_id: clip(id.unwrap_or(&digest), 1000).to_owned(),
            file_name: message.file_name().map(str::to_owned),
            received: self.context.utc(self.now.as_nanos()),
            what_if: message.is_what_if(),
            digest,
            ..Receipt::default()
        }
    }

    fn read(&self, delivery: &Delivery, receipt: &mut Receipt) -> Result<Content, Objection> {
        let (message, settings) = (&delivery.message, &self.context.settings);
        let speaker = self.admit(delivery).map_err(|reason| (reason, None))?;
        let input = Input::read(&message.body, message.file_name(), &settings.earth, self.now);
        let input = input.map_err(|refusal| {
            receipt.diagnostics = Remark::list(&refusal.diagnostics);
            (refusal.reason.message.clone(), Some(refusal.reason.line))
        })?;
        receipt.diagnostics = Remark::list(&input.diagnostics);
        if let faults @ 1.. = input.refused().count() {
            receipt.note(format_args!("some messages were left out; fatal faults: {faults}"));
        }
        speaker.check_orbits(&input.orbits, settings).map_err(|reason| (reason, None))?;
        let (own, others): (Vec<_>, Vec<_>) =
            input.cdms.iter().partition(|cdm| self.assessor.is_own(cdm));
        if !own.is_empty() {
            receipt.note("a CDM that nearpass wrote is not assessed again");
        }
        let answers = others.into_iter().map(|cdm| self.assess(cdm, &speaker));
        let answers: Vec<Found> = answers.collect::<Result<_, _>>().map_err(|why| (why, None))?;
        (receipt.orbits, receipt.assessed) = (input.orbits.len(), answers.len());
        let span = input.orbits.iter().map(|orbit| orbit.covers(settings)).reduce(Span::hull);
        Ok(Content { orbits: input.orbits, span, answers })
    }

    /// What can be said against a delivery without reading it.
    fn admit<'a>(&'a self, delivery: &'a Delivery) -> Result<Speaker<'a>, String> {
        let (message, config) = (&delivery.message, &self.service.config);
        let limit = config.screening.attempts;
        if let Some(reason) = &delivery.unreadable {
            Err(reason.clone())
        } else if self.is_out_of_attempts() {
            Err(format!("set aside after {limit} attempts, in each of which the worker died"))
        } else if message.is_what_if() && message.reply_to.is_none() {
            Err("a what-if needs a reply_to".to_owned())
        } else {
            Speaker::of(message.user_id.as_deref(), &config.broker.permissions)
        }
    }

    fn assess(&self, cdm: &Cdm, speaker: &Speaker) -> Result<Found, String> {
        let conjunction = self.assessor.assess(cdm).map_err(|error| error.to_string())?;
        speaker.check_conjunction(&conjunction)?;
        let date = cdm.header.creation_date;
        let created =
            date.and_then(|date| source::instant(date, TimeScale::Utc, self.context.earth()).ok());
        let revision = created.unwrap_or(self.now).min(self.now).as_nanos();
        self.context.found(&conjunction, revision, self.now).map_err(|error| error.to_string())
    }
}
