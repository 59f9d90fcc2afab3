//! `tail`: what comes out of the daemon.

use std::io::{self, Write};
use std::path::PathBuf;
use std::pin::pin;

use nearpass_daemon::{Client, Message};
use serde_json::{Value, json};

use super::Outcome;
use crate::options::BusArgs;
use crate::terminal::{self, printable};
use crate::{paths, runtime};

#[derive(Debug, clap::Args)]
pub(crate) struct TailArgs {
    /// Routing keys to hear, such as 'cdm.act.#' or '#.25544.#'
    #[arg(value_name = "PATTERN", default_value = "#")]
    patterns: Vec<String>,
    #[command(flatten)]
    bus: BusArgs,
    /// Take the messages out of this queue, such as nearpass.cdm, instead of hearing copies
    #[arg(long, value_name = "NAME", conflicts_with = "patterns")]
    queue: Option<String>,
    /// Stop after so many messages
    #[arg(long, short = 'n', value_name = "N")]
    count: Option<u64>,
    #[command(flatten)]
    show: ShowArgs,
}

#[derive(Clone, Copy, Debug, Default, clap::ValueEnum)]
enum Format {
    /// A line for each message
    #[default]
    Text,
    /// An object a line, with the properties and the body
    Json,
    /// The bodies
    Raw,
}

#[derive(Debug, clap::Args)]
pub(super) struct ShowArgs {
    /// How messages are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    /// Also write each message as a file in this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

impl ShowArgs {
    pub(super) fn show(&self, message: &Message) -> anyhow::Result<()> {
        if let Some(folder) = &self.out {
            paths::create_folder(folder)?;
            paths::write(&folder.join(message.name_as_file()), &message.body)?;
        }
        let Message { routing_key, message_id, correlation_id, headers, .. } = message;
        let body = String::from_utf8_lossy(&message.body);
        let text = match self.format {
            Format::Text => printable(&format!("{routing_key}  {}", message.summary())),
            Format::Raw => body.lines().map(printable).collect::<Vec<_>>().join("\n"),
            Format::Json => json!({
                "routing_key": routing_key,
                "message_id": message_id,
                "correlation_id": correlation_id,
                "headers": headers,
                "body": serde_json::from_str(&body).unwrap_or_else(|_| Value::from(&*body)),
            })
            .to_string(),
        };
        Ok(writeln!(io::stdout(), "{text}")?)
    }
}

pub(crate) fn run(args: TailArgs) -> anyhow::Result<Outcome> {
    let client = Client::new(&args.bus.config()?)?;
    runtime::block_on(async {
        let mut listener = match &args.queue {
            Some(queue) => client.take_from(queue).await?,
            None => client.listen(&args.patterns).await?,
        };
        let mut stop = pin!(runtime::stop_signal()?);
        terminal::note(format_args!("Listening to {client}; Ctrl-C stops."));
        for _ in 0..args.count.unwrap_or(u64::MAX) {
            tokio::select! {
                message = listener.next() => args.show.show(&message?)?,
                () = &mut stop => break,
            }
        }
        listener.close().await?;
        Ok(Outcome::Fine)
    })
}
