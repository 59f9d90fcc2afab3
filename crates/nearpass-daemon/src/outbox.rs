//! Publishes what has been committed, and forgets it only once the bus has confirmed it.

use std::time::Instant;

use nearpass_store::{Letter, Round};
use tokio_util::sync::CancellationToken;

use crate::bus::message::Message;
use crate::bus::{Destination, Outlet};
use crate::health::{Backoff, Part};
use crate::notices::{REJECTED, RUN_FINISHED};
use crate::service::{Fault, Service, idle};

const ROUND_LETTERS: u32 = 512;

/// Ends once `done` is cancelled and the outbox is empty.
pub(crate) async fn publish(service: &Service, done: &CancellationToken) -> Result<(), Fault> {
    let mut courier = Courier {
        service,
        outlet: service.bus.outlet().await?,
        backoff: Backoff::default(),
        retry_at: Instant::now(),
    };
    loop {
        let last_look = done.is_cancelled();
        courier.outlet.check()?;
        if Instant::now() >= courier.retry_at {
            courier.retry_refused().await?;
        }
        match courier.take(false).await? {
            Some(round) => drop(courier.deliver(round).await?),
            None if last_look => break,
            None => idle(&service.new_letters, done).await,
        }
    }
    courier.outlet.close().await;
    Ok(())
}

struct Courier<'a> {
    service: &'a Service,
    outlet: Outlet,
    backoff: Backoff,
    retry_at: Instant,
}

impl Courier<'_> {
    async fn take(&mut self, refused: bool) -> Result<Option<Round>, Fault> {
        self.service.in_time(self.service.store.round(refused, ROUND_LETTERS)).await
    }

    /// Refused letters wait apart, so that one missing queue does not hold up every warning.
    async fn retry_refused(&mut self) -> Result<(), Fault> {
        match self.take(true).await? {
            None => self.service.health.works(Part::Outbox),
            Some(round) => {
                self.outlet.repair().await?;
                if self.deliver(round).await? {
                    self.backoff = Backoff::default();
                    return Ok(());
                }
            }
        }
        self.retry_at = Instant::now() + self.backoff.next_wait();
        Ok(())
    }

    /// Tells whether the bus took every letter.
    async fn deliver(&mut self, mut round: Round) -> Result<bool, Fault> {
        let messages: Vec<_> = round.take_letters().into_iter().map(addressed).collect();
        let kinds: Vec<String> = messages.iter().map(|(_, message)| kind(message)).collect();
        let confirmations = self.outlet.publish(messages).await?;
        let confirmed: Vec<bool> = confirmations.iter().map(Result::is_ok).collect();
        self.service.in_time(round.settle(&confirmed)).await?;
        for (kind, _) in kinds.iter().zip(confirmed).filter(|(_, confirmed)| *confirmed) {
            self.service.metrics.published.add(kind, 1);
        }
        let refusal = confirmations.into_iter().find_map(Result::err);
        Ok(refusal.inspect(|reason| self.service.fails(Part::Outbox, reason)).is_none())
    }
}

fn addressed(letter: Letter) -> (Destination, Message) {
    let destination = match letter.routing_key.as_str() {
        REJECTED => Destination::Rejected,
        RUN_FINISHED => Destination::Announcement,
        _ => Destination::Out,
    };
    (destination, letter.into())
}

/// The routing key without its objects.
fn kind(message: &Message) -> String {
    message.routing_key.split('.').take(2).collect::<Vec<_>>().join(".")
}
