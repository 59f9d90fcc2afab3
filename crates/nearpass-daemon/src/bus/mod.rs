//! The bus: RabbitMQ, or a spool folder that keeps the same promises.

pub(crate) mod broker;
pub(crate) mod message;
pub(crate) mod spool;

use std::io;
use std::path::PathBuf;

use lapin::Acker;

use self::broker::{Broker, Consumer, Publisher};
use self::message::Message;
use self::spool::{Spool, SpoolFile, Watcher};
use crate::config::{Config, ConfigError};

/// Why the bus could not be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BusError {
    /// The broker refused, or the connection failed.
    #[error("the broker: {0}")]
    Broker(String),
    /// The broker did not answer in time.
    #[error("the broker did not answer within {0} s")]
    Timeout(u64),
    /// A file or folder of the spool cannot be used.
    #[error("the spool: {path}: {cause}")]
    Spool {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
    /// The bus did not take a message.
    #[error("{0}")]
    Refused(String),
    /// A spool has no queues, and no way to reply.
    #[error("this needs a broker (--amqp)")]
    NeedsBroker,
}

/// Where a message goes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Destination {
    In,
    Out,
    /// As `Out`, for news that nobody need hear.
    Announcement,
    Rejected,
    Reply(String),
}

/// One message received, which stays with the bus until it is acknowledged.
pub(crate) struct Delivery {
    pub(crate) message: Message,
    /// A worker may have died while it had this message.
    pub(crate) redelivered: bool,
    /// A file so young that its writer may only have paused.
    pub(crate) may_grow: bool,
    /// Why there is no body. The bus itself sets the original aside.
    pub(crate) unreadable: Option<String>,
    pub(crate) handle: Handle,
}

/// What acknowledging a delivery takes.
#[derive(Clone)]
pub(crate) enum Handle {
    Broker(Acker),
    Spool(SpoolFile),
}

/// Where the bus is. It holds no connection.
#[derive(Clone)]
pub(crate) enum Bus {
    Broker(Broker),
    Spool(Spool),
}

impl Bus {
    pub(crate) fn new(config: &Config) -> Result<Bus, ConfigError> {
        Ok(match &config.broker.url {
            Some(url) => Bus::Broker(Broker::new(url, &config.broker)?),
            None => Bus::Spool(Spool::new(&config.spool)),
        })
    }

    /// Starts receiving inputs.
    pub(crate) async fn inbox(&self) -> Result<Inbox, BusError> {
        Ok(match self {
            Bus::Broker(broker) => Inbox::Broker(Box::new(broker.inputs().await?)),
            Bus::Spool(spool) => Inbox::Spool(spool.watch().await?),
        })
    }

    pub(crate) async fn outlet(&self) -> Result<Outlet, BusError> {
        Ok(match self {
            Bus::Broker(broker) => Outlet::Broker(Box::new(broker.publisher().await?)),
            Bus::Spool(spool) => Outlet::Spool(spool.prepared().await?),
        })
    }
}

impl std::fmt::Display for Bus {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Bus::Broker(broker) => broker.fmt(f),
            Bus::Spool(spool) => spool.fmt(f),
        }
    }
}

/// The receiving end. Whatever is unacknowledged when it closes is delivered again.
pub(crate) enum Inbox {
    Broker(Box<Consumer>),
    Spool(Watcher),
}

impl Inbox {
    /// Waits for a delivery, and gives it with those that are ready behind it.
    pub(crate) async fn receive(&mut self) -> Result<Vec<Delivery>, BusError> {
        match self {
            Inbox::Broker(consumer) => consumer.receive().await,
            Inbox::Spool(watcher) => watcher.receive().await,
        }
    }

    /// Acknowledges deliveries, which must be the oldest that are still open.
    pub(crate) async fn acknowledge(&mut self, handles: Vec<Handle>) -> Result<(), BusError> {
        match self {
            Inbox::Broker(consumer) => consumer.acknowledge(handles.last()).await,
            Inbox::Spool(watcher) => watcher.acknowledge(handles).await,
        }
    }

    pub(crate) async fn close(self) {
        if let Inbox::Broker(consumer) = self {
            consumer.close().await;
        }
    }
}

/// The sending end.
pub(crate) enum Outlet {
    Broker(Box<Publisher>),
    Spool(Spool),
}

/// Whether the bus has taken a message for good, or why not.
pub(crate) type Confirmation = Result<(), String>;

impl Outlet {
    /// Sends messages in order, and waits to hear of each. After an error, any may have gone.
    pub(crate) async fn publish(
        &mut self,
        messages: Vec<(Destination, Message)>,
    ) -> Result<Vec<Confirmation>, BusError> {
        match self {
            Outlet::Broker(publisher) => publisher.publish(&messages).await,
            Outlet::Spool(spool) => spool.publish(messages).await,
        }
    }

    /// Makes the bus's queues or folders anew, in case they have been deleted.
    pub(crate) async fn repair(&mut self) -> Result<(), BusError> {
        match self {
            Outlet::Broker(publisher) => publisher.repair().await,
            Outlet::Spool(spool) => spool.prepared().await.map(drop),
        }
    }

    /// Fails once the connection is known to be lost.
    pub(crate) fn check(&self) -> Result<(), BusError> {
        match self {
            Outlet::Broker(publisher) => publisher.check(),
            Outlet::Spool(_) => Ok(()),
        }
    }

    pub(crate) async fn close(self) {
        if let Outlet::Broker(publisher) = self {
            publisher.close().await;
        }
    }
}
