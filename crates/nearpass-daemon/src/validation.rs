//! Answers each message in the queue for validation with its diagnostics. Nothing is stored.

use nearpass_conform::Validator;
use rayon::prelude::*;

use crate::bus::message::Message;
use crate::bus::{Bus, Destination, Inbox};
use crate::health::Part;
use crate::notices::body;
use crate::service::{Fault, Service, compute, guarded};

pub(crate) async fn answer(service: &Service) -> Result<(), Fault> {
    let (Bus::Broker(broker), until) = (&service.bus, &service.stopping) else { return Ok(()) };
    let open = async { Ok::<_, Fault>((broker.validations().await?, service.bus.outlet().await?)) };
    let Some(opened) = until.run_until_cancelled(open).await else { return Ok(()) };
    let (consumer, mut outlet) = opened?;
    let mut inbox = Inbox::Broker(Box::new(consumer));
    service.health.works(Part::Validation);
    while let Some(deliveries) = until.run_until_cancelled(inbox.receive()).await {
        let (questions, handles): (Vec<_>, Vec<_>) =
            deliveries?.into_iter().map(|each| (each.message, each.handle)).unzip();
        let validator = Validator::new(service.context().earth());
        let replies =
            move || questions.par_iter().filter_map(|each| reply(each, &validator)).collect();
        outlet.publish(compute(replies).await?).await?;
        service.metrics.inputs.add("validated", handles.len() as u64);
        inbox.acknowledge(handles).await?;
    }
    inbox.close().await;
    outlet.close().await;
    Ok(())
}

fn reply(question: &Message, validator: &Validator) -> Option<(Destination, Message)> {
    let correlation_id = question.correlation_id.clone().or_else(|| question.message_id.clone());
    let Some(queue) = question.reply_to.clone() else {
        tracing::warn!(input = correlation_id, "a message to validate has no reply_to");
        return None;
    };
    let validate = || validator.validate(&question.body, question.file_name());
    let report = guarded(validate)
        .inspect_err(|fault| tracing::error!(input = correlation_id, %fault, "not validated"))
        .ok()?;
    let (routing_key, body) = ("validation".to_owned(), body(&report));
    Some((
        Destination::Reply(queue),
        Message { routing_key, correlation_id, body, ..Message::default() },
    ))
}
