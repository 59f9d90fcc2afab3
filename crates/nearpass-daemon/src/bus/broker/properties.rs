//! Between a message and AMQP's properties.

use lapin::BasicProperties;
use lapin::types::{AMQPValue, FieldTable, ShortString};
use serde_json::Value;

use super::short;
use crate::bus::Destination;
use crate::bus::message::Message;

const PERSISTENT: u8 = 2;

pub(super) fn of(destination: &Destination, message: &Message) -> BasicProperties {
    let mut headers = FieldTable::default();
    for (name, value) in &message.headers {
        headers.insert(short(name), to_field(value));
    }
    let mut properties = BasicProperties::default()
        .with_delivery_mode(PERSISTENT)
        .with_app_id(short("nearpass"))
        .with_headers(headers);
    if matches!(destination, Destination::Out | Destination::Announcement | Destination::Reply(_)) {
        properties = properties
            .with_content_type(short(message.format().0))
            .with_type(short(&message.routing_key));
    }
    type Setter = fn(BasicProperties, ShortString) -> BasicProperties;
    let optional: [(_, Setter); 4] = [
        (&message.message_id, BasicProperties::with_message_id),
        (&message.correlation_id, BasicProperties::with_correlation_id),
        (&message.reply_to, BasicProperties::with_reply_to),
        (&message.user_id, BasicProperties::with_user_id),
    ];
    for (text, set) in optional {
        if let Some(text) = text {
            properties = set(properties, short(text));
        }
    }
    properties
}

pub(super) fn message(routing_key: &str, properties: &BasicProperties, body: Vec<u8>) -> Message {
    let text = |text: &Option<ShortString>| {
        let text = text.as_ref().map(ToString::to_string);
        text.filter(|text| !text.is_empty())
    };
    let headers = properties.headers().iter().flat_map(FieldTable::inner);
    Message {
        // A reply is routed by its queue's name, and says in its type what it is.
        routing_key: text(properties.kind()).unwrap_or_else(|| routing_key.to_owned()),
        message_id: text(properties.message_id()),
        correlation_id: text(properties.correlation_id()),
        reply_to: text(properties.reply_to()),
        user_id: text(properties.user_id()),
        headers: headers.map(|(name, field)| (name.to_string(), from_field(field))).collect(),
        body,
    }
}

fn to_field(value: &Value) -> AMQPValue {
    match (value, value.as_i64()) {
        (_, Some(integer)) => AMQPValue::LongLongInt(integer),
        (Value::Bool(flag), _) => AMQPValue::Boolean(*flag),
        (Value::String(text), _) => AMQPValue::LongString(text.as_str().into()),
        (other, _) => AMQPValue::LongString(other.to_string().into()),
    }
}

fn from_field(field: &AMQPValue) -> Value {
    match field {
        AMQPValue::Boolean(flag) => (*flag).into(),
        AMQPValue::ShortShortInt(integer) => (*integer).into(),
        AMQPValue::ShortShortUInt(integer) => (*integer).into(),
        AMQPValue::ShortInt(integer) => (*integer).into(),
        AMQPValue::ShortUInt(integer) => (*integer).into(),
        AMQPValue::LongInt(integer) => (*integer).into(),
        AMQPValue::LongUInt(integer) => (*integer).into(),
        AMQPValue::LongLongInt(integer) => (*integer).into(),
        AMQPValue::Float(number) => (*number).into(),
        AMQPValue::Double(number) => (*number).into(),
        AMQPValue::ShortString(text) => text.as_str().into(),
        AMQPValue::LongString(text) => String::from_utf8_lossy(text.as_bytes()).into(),
        AMQPValue::ByteArray(bytes) => String::from_utf8_lossy(bytes.as_slice()).into(),
        _ => Value::Null,
    }
}
