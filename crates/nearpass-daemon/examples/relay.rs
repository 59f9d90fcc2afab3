//! The benchmark's peer: `relay URL FROM TO` moves messages from one queue to another, as safely
//! as the daemon does and in batches of the same size, and does nothing else.

use futures_util::StreamExt;
use futures_util::future::try_join_all;
use lapin::message::Delivery;
use lapin::options::BasicAckOptions;
use lapin::{Channel, Connection, ConnectionProperties};
use nearpass_daemon::config::BrokerConfig;

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, url, from, to] = arguments.as_slice() else {
        return Err("usage: relay URL FROM TO".into());
    };
    let connection = Connection::connect(url, ConnectionProperties::default()).await?;
    let (input, output) = (connection.create_channel().await?, connection.create_channel().await?);
    let prefetch = BrokerConfig::default().prefetch;
    input.basic_qos(prefetch, Default::default()).await?;
    output.confirm_select(Default::default()).await?;
    let (options, arguments) = Default::default();
    let deliveries =
        input.basic_consume(from.as_str().into(), "".into(), options, arguments).await?;
    let mut batches = deliveries.ready_chunks(usize::from(prefetch / 2));
    while let Some(batch) = batches.next().await {
        let batch: Vec<Delivery> = batch.into_iter().collect::<Result<_, _>>()?;
        try_join_all(batch.iter().map(|delivery| forward(delivery, &output, to))).await?;
        if let Some(last) = batch.last() {
            last.ack(BasicAckOptions { multiple: true }).await?;
        }
    }
    Ok(())
}

async fn forward(delivery: &Delivery, output: &Channel, to: &str) -> lapin::Result<()> {
    let (options, properties) = (Default::default(), delivery.properties.clone());
    let sent = output.basic_publish("".into(), to.into(), options, &delivery.data, properties);
    sent.await?.await.map(drop)
}
