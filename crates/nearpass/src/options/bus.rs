//! The daemon's configuration, and where its bus is.

use std::path::PathBuf;

use nearpass_daemon::Config;
use nearpass_daemon::config::Secret;

#[derive(Debug, clap::Args)]
pub(crate) struct BusArgs {
    /// The configuration file; the environment and these options override it
    #[arg(long, value_name = "FILE", env = "NEARPASS_CONFIG")]
    pub(crate) config: Option<PathBuf>,
    /// The broker: amqp://USER:PASSWORD@HOST:PORT/VHOST, or amqps://…
    #[arg(long, value_name = "URL")]
    amqp: Option<Secret>,
    /// The folder that plays the bus without a broker [default: nearpass-data]
    #[arg(long, value_name = "DIR")]
    spool: Option<PathBuf>,
}

impl BusArgs {
    pub(crate) fn config(&self) -> anyhow::Result<Config> {
        let mut config = Config::load(self.config.as_deref(), std::env::vars_os())?;
        if let Some(folder) = &self.spool {
            config.spool.folder.clone_from(folder);
            config.broker.url = None;
        }
        config.broker.url = self.amqp.clone().or(config.broker.url);
        Ok(config)
    }
}
