//! `send`: files to the bus.

use std::collections::HashSet;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;
use nearpass_daemon::{Client, Listener};

use super::Outcome;
use super::tail::ShowArgs;
use crate::options::BusArgs;
use crate::terminal::{self, count};
use crate::{paths, runtime};

#[derive(Debug, clap::Args)]
pub(crate) struct SendArgs {
    /// Orbit messages or CDMs: files, folders, or - for standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    bus: BusArgs,
    /// Wait for the daemon's receipts, and print them
    #[arg(long)]
    wait: bool,
    /// Ask what these orbits would meet, and have the daemon keep nothing
    #[arg(long)]
    what_if: bool,
    /// The longest silence, in seconds, while waiting for answers
    #[arg(long, value_name = "S", default_value_t = 300)]
    timeout: u32,
    #[command(flatten)]
    show: ShowArgs,
}

pub(crate) fn run(args: SendArgs) -> anyhow::Result<Outcome> {
    let files = paths::expand(&args.paths)?;
    let mut client = Client::new(&args.bus.config()?)?;
    runtime::block_on(async {
        let listener = match (args.what_if, args.wait) {
            (true, _) => Some(client.listen(&[]).await?),
            (_, true) => Some(client.listen(&["receipt.#".to_owned()]).await?),
            _ => None,
        };
        let mut ids = HashSet::new();
        for file in &files {
            let sent = match listener.as_ref().filter(|_| args.what_if) {
                Some(listener) => client.ask(file.name(), file.read()?, listener).await,
                None => client.send(file.name(), file.read()?).await,
            };
            ids.insert(sent.with_context(|| format!("cannot send {file}"))?);
        }
        terminal::note(format_args!("Sent {} to {client}.", count(files.len(), "file")));
        client.close().await;
        match listener {
            Some(listener) => show_answers(listener, ids, &args).await,
            None => Ok(Outcome::Fine),
        }
    })
}

async fn show_answers(
    mut listener: Listener,
    mut awaited: HashSet<String>,
    args: &SendArgs,
) -> anyhow::Result<Outcome> {
    let mut any_rejected = false;
    while !awaited.is_empty() {
        let next = tokio::time::timeout(Duration::from_secs(args.timeout.into()), listener.next());
        let missing =
            || format!("{} did not come; is the daemon running?", count(awaited.len(), "receipt"));
        let message = next.await.ok().with_context(missing)??;
        if let Some(receipt) = message.receipt() {
            if !awaited.remove(&receipt.correlation_id) {
                continue;
            }
            any_rejected |= receipt.reason.is_some();
        }
        args.show.show(&message)?;
    }
    listener.close().await?;
    Ok(Outcome::finding_if(any_rejected))
}
