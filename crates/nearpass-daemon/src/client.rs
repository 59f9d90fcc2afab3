//! The other end of the bus: sending inputs, and hearing what comes out.

use std::collections::VecDeque;
use std::fmt;
use std::hash::{BuildHasher, RandomState};

use serde_json::Map;

use crate::bus::broker::Consumer;
use crate::bus::message::{FILE_NAME, Message, WHAT_IF};
use crate::bus::spool::{OutReader, SENT};
use crate::bus::{Bus, BusError, Delivery, Destination, Handle, Outlet};
use crate::config::{Config, ConfigError};

/// A client of the bus that a configuration names.
pub struct Client {
    bus: Bus,
    outlet: Option<Outlet>,
}

impl Client {
    /// Connects when it is first used.
    pub fn new(config: &Config) -> Result<Client, ConfigError> {
        config.check_values()?;
        Ok(Client { bus: Bus::new(config)?, outlet: None })
    }

    /// Sends an input, waits until the bus has it safe, and gives its correlation id.
    pub async fn send(&mut self, name: Option<&str>, body: Vec<u8>) -> Result<String, BusError> {
        let message = self.input(name, body);
        self.publish(message).await
    }

    /// Sends an ephemeris as a question, whose answer goes to a listener.
    pub async fn ask(
        &mut self,
        name: Option<&str>,
        body: Vec<u8>,
        listener: &Listener,
    ) -> Result<String, BusError> {
        let Source::Queue { consumer, .. } = &listener.0 else {
            return Err(BusError::NeedsBroker);
        };
        let mut message = self.input(name, body);
        message.reply_to = Some(consumer.queue().to_owned());
        message.headers.insert(WHAT_IF.to_owned(), true.into());
        self.publish(message).await
    }

    /// Hears a copy of the output whose routing key fits a topic pattern, and takes nothing from
    /// other consumers. On a broker that is what comes from now on; in a spool, all of `out/`.
    pub async fn listen(&self, patterns: &[String]) -> Result<Listener, BusError> {
        match &self.bus {
            Bus::Broker(broker) => Ok(Listener::to(broker.listen(patterns).await?)),
            Bus::Spool(spool) => Ok(Listener(Source::Folder(spool.listen(patterns).await?))),
        }
    }

    /// Takes messages out of one of the broker's queues.
    pub async fn take_from(&self, queue: &str) -> Result<Listener, BusError> {
        match &self.bus {
            Bus::Broker(broker) => Ok(Listener::to(broker.consume(queue).await?)),
            Bus::Spool(_) => Err(BusError::NeedsBroker),
        }
    }

    /// Says goodbye to the broker.
    pub async fn close(self) {
        if let Some(outlet) = self.outlet {
            outlet.close().await;
        }
    }

    fn input(&self, name: Option<&str>, body: Vec<u8>) -> Message {
        let id = format!("{SENT}{:016x}", RandomState::new().hash_one(std::process::id()));
        let mut message = Message {
            routing_key: "input".to_owned(),
            message_id: Some(id.clone()),
            headers: Map::from_iter(name.map(|name| (FILE_NAME.to_owned(), name.into()))),
            body,
            ..Message::default()
        };
        match &self.bus {
            Bus::Broker(broker) => {
                (message.correlation_id, message.user_id) = (Some(id), Some(broker.user().into()));
            }
            Bus::Spool(_) => {
                message.correlation_id = Some(format!("{id}/{}", message.spool_name()))
            }
        }
        message
    }

    async fn publish(&mut self, message: Message) -> Result<String, BusError> {
        let outlet = match &mut self.outlet {
            Some(outlet) => outlet,
            none => none.insert(self.bus.outlet().await?),
        };
        let id = message.correlation_id.clone().unwrap_or_default();
        let confirmations = outlet.publish(vec![(Destination::In, message)]).await?;
        confirmations.into_iter().collect::<Result<(), _>>().map_err(BusError::Refused)?;
        Ok(id)
    }
}

impl fmt::Display for Client {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bus.fmt(f)
    }
}

/// A stream of messages. Each is acknowledged when the next is asked for, or at the close.
pub struct Listener(Source);

enum Source {
    Queue { consumer: Box<Consumer>, waiting: VecDeque<Delivery>, handed_over: Option<Handle> },
    Folder(OutReader),
}

impl Listener {
    fn to(consumer: Consumer) -> Listener {
        let consumer = Box::new(consumer);
        Listener(Source::Queue { consumer, waiting: VecDeque::new(), handed_over: None })
    }

    /// Waits for a message.
    pub async fn next(&mut self) -> Result<Message, BusError> {
        match &mut self.0 {
            Source::Folder(reader) => reader.next().await,
            Source::Queue { consumer, waiting, handed_over } => {
                consumer.acknowledge(handed_over.take().as_ref()).await?;
                loop {
                    if let Some(delivery) = waiting.pop_front() {
                        *handed_over = Some(delivery.handle);
                        return Ok(delivery.message);
                    }
                    waiting.extend(consumer.receive().await?);
                }
            }
        }
    }

    /// Leaves in the queue what was not handed over.
    pub async fn close(self) -> Result<(), BusError> {
        if let Source::Queue { consumer, handed_over, .. } = self.0 {
            consumer.acknowledge(handed_over.as_ref()).await?;
            consumer.close().await;
        }
        Ok(())
    }
}
