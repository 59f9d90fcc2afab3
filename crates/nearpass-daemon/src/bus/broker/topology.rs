//! The exchanges, queues and bindings.
//!
//! What exists is used as it is, whatever its arguments, so that an operator's own choices stand.

use lapin::options::{ExchangeDeclareOptions, QueueBindOptions, QueueDeclareOptions};
use lapin::types::{AMQPValue, FieldTable};
use lapin::{Channel, Connection, ExchangeKind};

use super::short;
use crate::config::BrokerConfig;

/// The daemon sets aside a message that keeps failing long before this. The broker's own limit is
/// for one that kills the client library, and is high because it also counts every bystander.
const DELIVERY_LIMIT: i64 = 200;

pub(super) async fn ensure(connection: &Connection, config: &BrokerConfig) -> lapin::Result<()> {
    if !config.declare {
        return Ok(());
    }
    let names = &config.names;
    let mut declarer = Declarer { connection, channel: connection.create_channel().await? };
    declarer.exchange(&names.output_exchange).await?;

    let newest = [("x-max-length", AMQPValue::LongLongInt(config.keep_newest.into()))];
    let lossless = [
        ("x-delivery-limit", AMQPValue::LongLongInt(DELIVERY_LIMIT)),
        ("x-dead-letter-exchange", text("")),
        ("x-dead-letter-routing-key", text(&names.rejected_queue)),
        ("x-dead-letter-strategy", text("at-least-once")),
        ("x-overflow", text("reject-publish")),
    ];
    declarer.queue(&names.rejected_queue, &[]).await?;
    declarer.queue(&names.cdm_queue, &newest).await?;
    declarer.queue(&names.notice_queue, &newest).await?;
    declarer.queue(&names.validate_queue, &lossless).await?;
    declarer.queue(&names.input_queue, &lossless).await?;
    // Last, because an exchange with no queue behind it loses what it is sent.
    declarer.exchange(&names.input_exchange).await?;

    for (queue, exchange, pattern) in [
        (&names.input_queue, &names.input_exchange, "#"),
        (&names.cdm_queue, &names.output_exchange, "cdm.#"),
        (&names.notice_queue, &names.output_exchange, "event.#"),
        (&names.notice_queue, &names.output_exchange, "receipt.#"),
    ] {
        // A user who may not bind relies on the operator, and hears of a gap by returned messages.
        let bound = bind(&declarer.channel, queue, exchange, pattern).await;
        declarer.allowed(bound).await?;
    }
    Ok(())
}

pub(super) async fn bind(
    channel: &Channel,
    queue: &str,
    exchange: &str,
    pattern: &str,
) -> lapin::Result<()> {
    let (options, arguments) = (QueueBindOptions::default(), FieldTable::default());
    channel.queue_bind(short(queue), short(exchange), short(pattern), options, arguments).await
}

struct Declarer<'a> {
    connection: &'a Connection,
    channel: Channel,
}

impl Declarer<'_> {
    async fn exchange(&mut self, name: &str) -> lapin::Result<()> {
        let declare = async |channel: &Channel, passive| {
            let options = ExchangeDeclareOptions {
                passive,
                durable: true,
                ..ExchangeDeclareOptions::default()
            };
            channel
                .exchange_declare(short(name), ExchangeKind::Topic, options, FieldTable::default())
                .await
        };
        let found = declare(&self.channel, true).await;
        if !self.allowed(found).await? {
            declare(&self.channel, false).await?;
        }
        Ok(())
    }

    async fn queue(&mut self, name: &str, arguments: &[(&str, AMQPValue)]) -> lapin::Result<()> {
        let mut table = FieldTable::default();
        table.insert(short("x-queue-type"), text("quorum"));
        for (key, value) in arguments {
            table.insert(short(key), value.clone());
        }
        let options = |passive| QueueDeclareOptions {
            passive,
            durable: true,
            ..QueueDeclareOptions::default()
        };
        let found = self.channel.queue_declare(short(name), options(true), table.clone()).await;
        if !self.allowed(found).await? {
            self.channel.queue_declare(short(name), options(false), table).await?;
        }
        Ok(())
    }

    /// Whether the broker did as asked. A refusal closes the channel, so another is opened.
    async fn allowed<T>(&mut self, outcome: lapin::Result<T>) -> lapin::Result<bool> {
        match outcome {
            Ok(_) => Ok(true),
            Err(error) if error.is_amqp_soft_error() => {
                self.channel = self.connection.create_channel().await?;
                Ok(false)
            }
            Err(error) => Err(error),
        }
    }
}

fn text(value: &str) -> AMQPValue {
    AMQPValue::LongString(value.into())
}
