//! Receiving from a queue.

use futures_util::{FutureExt, StreamExt};
use lapin::options::{BasicAckOptions, BasicConsumeOptions, BasicQosOptions, QueueDeclareOptions};
use lapin::types::FieldTable;
use lapin::{Channel, Connection};

use super::{Broker, properties, short, topology};
use crate::bus::{BusError, Delivery, Handle};

/// A batch ends once it is this large, so that large messages do not wait for each other.
const BATCH_BYTES: usize = 8 << 20;

/// A subscription on a connection of its own, so that blocked publishing holds up no ack.
pub(crate) struct Consumer {
    broker: Broker,
    connection: Connection,
    deliveries: lapin::Consumer,
    queue: String,
}

impl Broker {
    pub(crate) async fn inputs(&self) -> Result<Consumer, BusError> {
        self.consume(&self.config().names.input_queue).await
    }

    pub(crate) async fn validations(&self) -> Result<Consumer, BusError> {
        self.consume(&self.config().names.validate_queue).await
    }

    pub(crate) async fn consume(&self, queue: &str) -> Result<Consumer, BusError> {
        let connection = self.connect(queue).await?;
        let channel = self.in_time(connection.create_channel()).await?;
        self.subscribe(connection, &channel, queue.to_owned()).await
    }

    /// A queue that lasts as long as the consumer, with a copy of the output that fits the patterns.
    pub(crate) async fn listen(&self, patterns: &[String]) -> Result<Consumer, BusError> {
        let connection = self.connect("listener").await?;
        let channel = self.in_time(connection.create_channel()).await?;
        let options = QueueDeclareOptions { exclusive: true, ..QueueDeclareOptions::default() };
        let declared = channel.queue_declare(short(""), options, FieldTable::default());
        let queue = self.in_time(declared).await?.name().to_string();
        let exchange = &self.config().names.output_exchange;
        for pattern in patterns {
            self.in_time(topology::bind(&channel, &queue, exchange, pattern)).await?;
        }
        self.subscribe(connection, &channel, queue).await
    }

    async fn subscribe(
        &self,
        connection: Connection,
        channel: &Channel,
        queue: String,
    ) -> Result<Consumer, BusError> {
        self.in_time(channel.basic_qos(self.config().prefetch, BasicQosOptions::default())).await?;
        let options = BasicConsumeOptions::default();
        let subscribed =
            channel.basic_consume(short(&queue), short(""), options, FieldTable::default());
        Ok(Consumer {
            deliveries: self.in_time(subscribed).await?,
            broker: self.clone(),
            connection,
            queue,
        })
    }
}

impl Consumer {
    pub(crate) fn queue(&self) -> &str {
        &self.queue
    }

    /// Takes at most half of the prefetch, so that the other half can arrive meanwhile.
    pub(crate) async fn receive(&mut self) -> Result<Vec<Delivery>, BusError> {
        let most = usize::from(self.broker.config().prefetch.div_ceil(2));
        let (mut batch, mut bytes) = (Vec::new(), 0);
        let mut next = Some(self.deliveries.next().await);
        while let Some(item) = next {
            let cancelled =
                || BusError::Broker(format!("the subscription to {} has ended", self.queue));
            let delivery = item.ok_or_else(cancelled)??;
            bytes += delivery.data.len();
            batch.push(Delivery {
                message: properties::message(
                    delivery.routing_key.as_str(),
                    &delivery.properties,
                    delivery.data,
                ),
                redelivered: delivery.redelivered,
                may_grow: false,
                unreadable: None,
                handle: Handle::Broker(delivery.acker),
            });
            let room = batch.len() < most && bytes < BATCH_BYTES;
            next = room.then(|| self.deliveries.next().now_or_never()).flatten();
        }
        Ok(batch)
    }

    /// Acknowledges every delivery up to this one.
    pub(crate) async fn acknowledge(&self, last: Option<&Handle>) -> Result<(), BusError> {
        if let Some(Handle::Broker(acker)) = last {
            self.broker.in_time(acker.ack(BasicAckOptions { multiple: true })).await?;
        }
        Ok(())
    }

    pub(crate) async fn close(self) {
        super::close(&self.connection).await;
    }
}
