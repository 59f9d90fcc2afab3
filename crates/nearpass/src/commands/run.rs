//! `run` and `check-config`: the daemon, and a look at what it would run with.

use std::io::{self, Write};
use std::net::SocketAddr;
use std::path::PathBuf;

use nearpass_daemon::config::Secret;
use nearpass_daemon::{Config, Daemon};

use super::Outcome;
use crate::options::{BusArgs, positive};
use crate::{runtime, terminal};

#[derive(Debug, clap::Args)]
pub(crate) struct RunArgs {
    #[command(flatten)]
    bus: BusArgs,
    /// sqlite://FILE or postgres://… [default: store.sqlite in the spool's folder]
    #[arg(long, value_name = "URL")]
    store: Option<Secret>,
    /// The address for health, metrics and pages [default: 127.0.0.1:9464]
    #[arg(long, value_name = "ADDR", value_parser = address)]
    listen: Option<SocketAddr>,
    /// Start the clock at this UTC time, to replay past data
    #[arg(long, value_name = "T")]
    now: Option<String>,
    /// The screening volume, as for `screen` [default: by orbit regime]
    #[arg(long, value_name = "SPEC")]
    volume: Option<String>,
    /// Every pair's combined hard-body radius in metres
    #[arg(long, value_name = "M", value_parser = positive)]
    hbr: Option<f64>,
    /// The length of the screening period [default: 7]
    #[arg(long, value_name = "N", value_parser = positive)]
    days: Option<f64>,
    /// Screen only this object against the rest; may be repeated
    #[arg(long, value_name = "ID")]
    primary: Vec<String>,
    /// A CSV file of aliases, sizes, masses, contacts, volumes and policies
    #[arg(long, value_name = "FILE")]
    objects: Option<PathBuf>,
    /// A TOML file of the rules that give the verdict
    #[arg(long, value_name = "FILE")]
    policy: Option<PathBuf>,
}

#[derive(Debug, clap::Args)]
pub(crate) struct CheckArgs {
    /// The configuration file, if not given by --config
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// Print the file's JSON Schema instead
    #[arg(long)]
    schema: bool,
    #[command(flatten)]
    run: RunArgs,
}

fn address(text: &str) -> Result<SocketAddr, &'static str> {
    let numeric = text.strip_prefix("localhost:").map(|port| format!("127.0.0.1:{port}"));
    let address = numeric.as_deref().unwrap_or(text).parse();
    address.map_err(|_| "expected an address and a port, such as 127.0.0.1:9464")
}

impl RunArgs {
    fn config(self) -> anyhow::Result<Config> {
        let mut config = self.bus.config()?;
        config.store.url = self.store.or(config.store.url);
        config.http.listen = self.listen.or(config.http.listen);
        let screening = &mut config.screening;
        screening.now = self.now.or(screening.now.take());
        screening.volume = self.volume.or(screening.volume.take());
        screening.hbr_m = self.hbr.or(screening.hbr_m);
        screening.horizon_days = self.days.unwrap_or(screening.horizon_days);
        screening.objects_file = self.objects.or(screening.objects_file.take());
        screening.policy_file = self.policy.or(screening.policy_file.take());
        if !self.primary.is_empty() {
            screening.primaries = self.primary;
        }
        Ok(config)
    }
}

pub(crate) fn run(args: RunArgs) -> anyhow::Result<Outcome> {
    let config = args.config()?;
    config.log.install();
    runtime::block_on(async {
        let stop = runtime::stop_signal()?;
        Daemon::new(config)?.run(stop).await?;
        Ok(Outcome::Fine)
    })
}

pub(crate) fn check(mut args: CheckArgs) -> anyhow::Result<Outcome> {
    if args.schema {
        writeln!(io::stdout(), "{:#}", Config::schema())?;
        return Ok(Outcome::Fine);
    }
    args.run.bus.config = args.file.or(args.run.bus.config);
    let config = args.run.config()?;
    config.log.install();
    let text = config.to_toml()?;
    Daemon::new(config)?;
    write!(io::stdout(), "{text}")?;
    terminal::note("The configuration is valid. Neither the broker nor the store was contacted.");
    Ok(Outcome::Fine)
}
