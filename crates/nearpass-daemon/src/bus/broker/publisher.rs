//! Publishing with confirms.

use std::collections::{BTreeMap, HashSet};

use futures_util::future::try_join_all;
use lapin::options::{BasicPublishOptions, ConfirmSelectOptions};
use lapin::{Channel, Connection};

use super::{Broker, properties, short, topology};
use crate::bus::message::Message;
use crate::bus::{BusError, Confirmation, Destination};

/// A connection that only publishes.
pub(crate) struct Publisher {
    broker: Broker,
    connection: Connection,
    channel: Option<Channel>,
}

impl Broker {
    pub(crate) async fn publisher(&self) -> Result<Publisher, BusError> {
        Ok(Publisher {
            connection: self.connect("publisher").await?,
            broker: self.clone(),
            channel: None,
        })
    }

    /// The exchange and routing key. The nameless exchange routes by the name of a queue.
    fn route<'a>(
        &'a self,
        destination: &'a Destination,
        message: &'a Message,
    ) -> (&'a str, &'a str) {
        let names = &self.config().names;
        match destination {
            Destination::In => (&names.input_exchange, &message.routing_key),
            Destination::Out | Destination::Announcement => {
                (&names.output_exchange, &message.routing_key)
            }
            Destination::Rejected => ("", &names.rejected_queue),
            Destination::Reply(queue) => ("", queue),
        }
    }
}

impl Publisher {
    /// A forbidden exchange closes the channel, so each exchange's messages go by themselves, and
    /// a refused body reaches its queue before the receipt that tells of it.
    pub(crate) async fn publish(
        &mut self,
        messages: &[(Destination, Message)],
    ) -> Result<Vec<Confirmation>, BusError> {
        let broker = self.broker.clone();
        let mut by_exchange: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (place, (destination, message)) in messages.iter().enumerate() {
            let (exchange, _) = broker.route(destination, message);
            by_exchange.entry(exchange).or_default().push(place);
        }
        let mut confirmations = vec![Ok(()); messages.len()];
        for places in by_exchange.into_values() {
            let batch: Vec<_> = places.iter().map(|&place| &messages[place]).collect();
            let outcomes = match broker.in_time(self.send(&batch)).await {
                Ok(outcomes) => outcomes,
                Err(BusError::Broker(reason)) if self.check().is_ok() => {
                    vec![Err(reason); batch.len()]
                }
                Err(error) => return Err(error),
            };
            for (place, outcome) in places.into_iter().zip(outcomes) {
                confirmations[place] = outcome;
            }
        }
        Ok(confirmations)
    }

    async fn send(
        &mut self,
        batch: &[&(Destination, Message)],
    ) -> lapin::Result<Vec<Confirmation>> {
        let channel = self.channel().await?;
        let mut sending = Vec::with_capacity(batch.len());
        for (destination, message) in batch.iter().copied() {
            let (exchange, key) = self.broker.route(destination, message);
            let options = BasicPublishOptions {
                mandatory: !matches!(
                    destination,
                    Destination::Announcement | Destination::Reply(_)
                ),
                ..BasicPublishOptions::default()
            };
            let properties = properties::of(destination, message);
            let mut publish = Box::pin(channel.basic_publish(
                short(exchange),
                short(key),
                options,
                &message.body,
                properties,
            ));
            // The first poll queues the frames, which fixes their order with no wait for the socket.
            let queued = futures_util::poll!(&mut publish);
            sending.push(async move {
                match queued {
                    std::task::Poll::Ready(confirm) => confirm?.await,
                    std::task::Poll::Pending => publish.await?.await,
                }
            });
        }
        let confirms = try_join_all(sending).await?;
        let acked: Vec<bool> = confirms.iter().map(lapin::Confirmation::is_ack).collect();
        // A returned message is acked too, and may come with another's confirm: go by its id.
        let returned: HashSet<Option<String>> = confirms
            .into_iter()
            .filter_map(lapin::Confirmation::take_message)
            .map(|returned| returned.properties.message_id().as_ref().map(ToString::to_string))
            .collect();
        let outcome = |((destination, message), acked): (&(Destination, Message), bool)| {
            let (exchange, key) = self.broker.route(destination, message);
            match (acked, returned.contains(&message.message_id)) {
                (true, false) => Ok(()),
                (_, true) => Err(format!("no queue takes {key} from the exchange {exchange:?}")),
                (false, _) => Err(format!("the broker refused {key}; a queue may be full")),
            }
        };
        Ok(batch.iter().copied().zip(acked).map(outcome).collect())
    }

    async fn channel(&mut self) -> lapin::Result<Channel> {
        if let Some(open) = self.channel.as_ref().filter(|channel| channel.status().connected()) {
            return Ok(open.clone());
        }
        let channel = self.connection.create_channel().await?;
        channel.confirm_select(ConfirmSelectOptions::default()).await?;
        Ok(self.channel.insert(channel).clone())
    }

    pub(crate) async fn repair(&self) -> Result<(), BusError> {
        let declared = topology::ensure(&self.connection, self.broker.config());
        self.broker.in_time(declared).await
    }

    pub(crate) fn check(&self) -> Result<(), BusError> {
        let lost = || BusError::Broker("the connection is lost".to_owned());
        self.connection.status().connected().then_some(()).ok_or_else(lost)
    }

    pub(crate) async fn close(self) {
        super::close(&self.connection).await;
    }
}
