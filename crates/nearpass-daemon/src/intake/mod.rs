//! Takes inputs from the bus, and acknowledges each only once its fate is stored.

mod examine;
mod permissions;
mod record;
mod what_if;

use std::sync::Arc;

use rayon::prelude::*;

use self::examine::{Examined, Examiner, Fate};
pub(crate) use self::record::record_rejections;
use self::record::{Arrivals, count_attempt};
use crate::bus::{Delivery, Handle, Outlet};
use crate::health::Part;
use crate::service::{Fault, Service, compute};

pub(crate) async fn take(service: &Arc<Service>) -> Result<(), Fault> {
    let until = &service.stopping;
    let Some(inbox) = until.run_until_cancelled(service.bus.inbox()).await else { return Ok(()) };
    let (mut inbox, mut intake) = (inbox?, Intake { service, replies: None });
    service.health.works(Part::Intake);
    while let Some(deliveries) = until.run_until_cancelled(inbox.receive()).await {
        let handled = intake.handle(deliveries?).await?;
        inbox.acknowledge(handled).await?;
    }
    inbox.close().await;
    if let Some(replies) = intake.replies {
        replies.close().await;
    }
    Ok(())
}

struct Intake<'a> {
    service: &'a Arc<Service>,
    /// Opened for the first question.
    replies: Option<Outlet>,
}

impl Intake<'_> {
    /// Gives what may be acknowledged. A message that a worker may have died over goes by itself,
    /// so that, if this one dies too, no other is blamed.
    async fn handle(&mut self, deliveries: Vec<Delivery>) -> Result<Vec<Handle>, Fault> {
        let mut handled = Vec::new();
        let mut deliveries = deliveries.into_iter().peekable();
        while let Some(first) = deliveries.next() {
            let mut attempts = 0;
            let mut group = vec![first];
            if group[0].redelivered {
                let body = &group[0].message.body;
                let count = || count_attempt(self.service, body);
                attempts = self.service.persist(Part::Intake, count).await?;
            } else {
                group.extend(std::iter::from_fn(|| deliveries.next_if(|next| !next.redelivered)));
            }
            let examiner = Examiner::new(self.service.clone(), attempts);
            let examine =
                move || group.into_par_iter().map(|each| examiner.examine(each)).collect();
            handled.extend(self.settle(compute(examine).await?).await?);
        }
        Ok(handled)
    }

    async fn settle(&mut self, mut batch: Vec<Examined>) -> Result<Vec<Handle>, Fault> {
        if Arrivals::store(self.service, &batch).await.is_err() {
            // The database refuses one of them; find which.
            for examined in &mut batch {
                if let Err(fault) =
                    Arrivals::store(self.service, std::slice::from_ref(examined)).await
                {
                    examined.reject(&format!("set aside because {fault}"), None);
                    Arrivals::store(self.service, std::slice::from_ref(examined)).await?;
                }
            }
        }
        for question in batch.iter().filter(|examined| examined.reply_to().is_some()) {
            let replies = match self.replies.take().filter(|outlet| outlet.check().is_ok()) {
                Some(open) => open,
                None => self.service.bus.outlet().await?,
            };
            what_if::answer(self.service, question, self.replies.insert(replies)).await?;
        }
        batch.retain(|examined| !matches!(examined.fate, Fate::Wait));
        Ok(batch.into_iter().map(|examined| examined.delivery.handle).collect())
    }
}
