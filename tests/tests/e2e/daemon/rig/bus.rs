//! A client of the broker that shares no code with the daemon.

use std::collections::{BTreeMap, HashSet};

use lapin::options::{BasicGetOptions, QueueDeclareOptions};
use lapin::types::{AMQPValue, FieldTable, ShortString};
use lapin::{BasicProperties, Channel, Connection, ConnectionProperties};
use nearpass_tests::{Daemon, eventually};
use serde_json::Value;

use super::runtime;
use super::servers::{shared, unique_name};

#[derive(Clone, Debug)]
pub struct Heard {
    pub routing_key: String,
    pub properties: BasicProperties,
    pub body: String,
}

impl Heard {
    pub fn id(&self) -> String {
        text(self.properties.message_id())
    }

    pub fn cause(&self) -> String {
        text(self.properties.correlation_id())
    }

    pub fn header(&self, name: &str) -> String {
        match &self.properties.headers().as_ref().unwrap().inner()[name] {
            AMQPValue::LongString(text) => text.to_string(),
            AMQPValue::LongLongInt(number) => number.to_string(),
            other => format!("{other:?}"),
        }
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.body).unwrap()
    }
}

fn text(text: &Option<ShortString>) -> String {
    text.as_ref().map(ToString::to_string).unwrap_or_default()
}

/// One test's exchanges and queues, and all that it has taken from them.
pub struct Bus {
    pub url: String,
    prefix: String,
    link: (Connection, Channel),
    heard: BTreeMap<String, Vec<Heard>>,
}

impl Bus {
    /// On the shared broker, under names of its own.
    pub fn new() -> Option<Bus> {
        Some(Bus::at(&shared("AMQP")?, &unique_name()))
    }

    /// With the prefix `nearpass`, the names are the daemon's defaults.
    pub fn at(url: &str, prefix: &str) -> Bus {
        Bus { url: url.into(), prefix: prefix.into(), link: connect(url), heard: BTreeMap::new() }
    }

    pub fn reconnect(&mut self) {
        self.link = connect(&self.url);
    }

    pub fn name(&self, ending: &str) -> ShortString {
        format!("{}.{ending}", self.prefix).into()
    }

    /// The keys of `[broker.names]` with their values.
    pub fn names(&self) -> [(&'static str, ShortString); 7] {
        [
            ("input_exchange", "in"),
            ("input_queue", "in"),
            ("output_exchange", "out"),
            ("cdm_queue", "cdm"),
            ("notice_queue", "notices"),
            ("rejected_queue", "rejected"),
            ("validate_queue", "validate"),
        ]
        .map(|(key, ending)| (key, self.name(ending)))
    }

    /// A daemon on this bus, not yet started.
    pub fn daemon(&self) -> Daemon {
        let mut daemon = super::daemon();
        daemon.set("broker.url", &self.url);
        for (key, name) in self.names() {
            daemon.set(&format!("broker.names.{key}"), name.as_str());
        }
        daemon
    }

    pub fn call<T>(&self, work: impl AsyncFnOnce(&Channel) -> lapin::Result<T>) -> T {
        runtime().block_on(work(&self.link.1)).unwrap()
    }

    pub fn send(&self, id: &str, body: &str) {
        self.send_with(properties(id), body);
    }

    pub fn send_with(&self, properties: BasicProperties, body: &str) {
        self.publish(self.name("in"), "any.key".into(), properties, body);
    }

    pub fn publish(
        &self,
        exchange: ShortString,
        key: ShortString,
        with: BasicProperties,
        body: &str,
    ) {
        let confirmation = self.call(async |channel| {
            channel
                .basic_publish(exchange, key, Default::default(), body.as_bytes(), with)
                .await?
                .await
        });
        assert!(confirmation.is_ack());
    }

    /// Declares a plain queue, and gives properties that ask for the reply there.
    pub fn asking(&self, id: &str) -> BasicProperties {
        self.declare("replies", FieldTable::default());
        properties(id).with_reply_to(self.name("replies"))
    }

    pub fn declare(&self, queue: &str, arguments: FieldTable) {
        let options = QueueDeclareOptions::durable();
        self.call(async |channel| {
            channel.queue_declare(self.name(queue), options, arguments).await
        });
    }

    /// How many messages in a queue no consumer holds.
    pub fn waiting(&self, queue: &str) -> u32 {
        let options = QueueDeclareOptions { passive: true, ..Default::default() };
        let name = self.name(queue);
        self.call(async |channel| channel.queue_declare(name, options, Default::default()).await)
            .message_count()
    }

    /// All that a queue has held so far, less second copies.
    pub fn heard(&mut self, queue: &str) -> Vec<Heard> {
        let (name, options) = (self.name(queue), BasicGetOptions { no_ack: true });
        while let Some(got) =
            self.call(async |channel| channel.basic_get(name.clone(), options).await)
        {
            self.heard.entry(queue.to_owned()).or_default().push(Heard {
                routing_key: got.routing_key.to_string(),
                properties: got.properties.clone(),
                body: String::from_utf8_lossy(&got.data).into_owned(),
            });
        }
        let mut seen = HashSet::new();
        let all = self.heard.get(queue).into_iter().flatten();
        all.filter(|heard| seen.insert((heard.id(), heard.cause()))).cloned().collect()
    }

    pub fn await_count(&mut self, queue: &str, count: usize) -> Vec<Heard> {
        let what = format!("{count} in {queue}");
        eventually(&what, || Some(self.heard(queue)).filter(|all| all.len() >= count))
    }

    /// Waits for the receipt under a correlation id.
    pub fn receipt(&mut self, id: &str) -> Value {
        let is_it =
            |heard: &Heard| heard.routing_key.starts_with("receipt.") && heard.cause() == id;
        eventually(id, || self.heard("notices").into_iter().find(is_it)).json()
    }

    /// Sends an input and waits for its receipt.
    pub fn submit(&mut self, id: &str, body: &str) -> Value {
        self.send(id, body);
        self.receipt(id)
    }
}

pub fn properties(id: &str) -> BasicProperties {
    BasicProperties::default().with_delivery_mode(2).with_correlation_id(id.into())
}

fn connect(url: &str) -> (Connection, Channel) {
    let open = async || {
        let connection = Connection::connect(url, ConnectionProperties::default()).await?;
        let channel = connection.create_channel().await?;
        channel.confirm_select(Default::default()).await?;
        lapin::Result::Ok((connection, channel))
    };
    eventually("the broker", || runtime().block_on(open()).ok())
}
