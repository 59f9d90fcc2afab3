//! The settings of the broker and of the spool.

use std::collections::{BTreeMap, HashSet};
use std::path::PathBuf;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::{ConfigError, Secret};

/// RabbitMQ.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct BrokerConfig {
    /// `amqp[s]://USER@HOST:PORT/VHOST`. Without it, the spool plays the bus.
    pub url: Option<Secret>,
    /// The broker user's password.
    pub password: Option<Secret>,
    /// A file that holds that password.
    pub password_file: Option<PathBuf>,
    /// Certificates, in PEM, to trust besides the system's.
    pub ca_file: Option<PathBuf>,
    /// The client's certificate, in PEM.
    pub certificate_file: Option<PathBuf>,
    /// Its key, in PEM (PKCS #8).
    pub key_file: Option<PathBuf>,
    /// Whether to declare those exchanges, queues and bindings that are missing.
    pub declare: bool,
    /// The most inputs that a worker holds unacknowledged.
    pub prefetch: u16,
    /// The time between heartbeats, in seconds.
    pub heartbeat_s: u16,
    /// The longest wait for the broker, in seconds, before connecting anew.
    pub timeout_s: u32,
    /// How many messages the queues of CDMs and of notices keep, when they are declared.
    pub keep_newest: u32,
    /// The exchanges and queues.
    pub names: Names,
    /// For each broker user, the objects that they may speak for; `"*"` is every object. If this
    /// is empty, everybody may speak for all.
    pub permissions: BTreeMap<String, Vec<String>>,
}

impl Default for BrokerConfig {
    fn default() -> BrokerConfig {
        BrokerConfig {
            url: None,
            password: None,
            password_file: None,
            ca_file: None,
            certificate_file: None,
            key_file: None,
            declare: true,
            prefetch: 128,
            heartbeat_s: 10,
            timeout_s: 20,
            keep_newest: 100_000,
            names: Names::default(),
            permissions: BTreeMap::new(),
        }
    }
}

/// The exchanges and queues.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Names {
    /// The topic exchange for inputs.
    pub input_exchange: String,
    /// The queue of inputs.
    pub input_queue: String,
    /// The topic exchange for CDMs, notices and receipts.
    pub output_exchange: String,
    /// The queue of CDMs.
    pub cdm_queue: String,
    /// The queue of notices and receipts.
    pub notice_queue: String,
    /// The queue of refused inputs.
    pub rejected_queue: String,
    /// The queue of messages to validate only.
    pub validate_queue: String,
}

impl Default for Names {
    fn default() -> Names {
        Names {
            input_exchange: "nearpass.in".to_owned(),
            input_queue: "nearpass.in".to_owned(),
            output_exchange: "nearpass.out".to_owned(),
            cdm_queue: "nearpass.cdm".to_owned(),
            notice_queue: "nearpass.notices".to_owned(),
            rejected_queue: "nearpass.rejected".to_owned(),
            validate_queue: "nearpass.validate".to_owned(),
        }
    }
}

impl Names {
    /// One name for two purposes would feed the daemon its own receipts for ever.
    pub(super) fn check(&self) -> Result<(), ConfigError> {
        let exchanges = [&self.input_exchange, &self.output_exchange];
        let queues = [
            &self.input_queue,
            &self.cdm_queue,
            &self.notice_queue,
            &self.rejected_queue,
            &self.validate_queue,
        ];
        for names in [exchanges.as_slice(), &queues] {
            let mut seen = HashSet::new();
            for name in names {
                let cause = if !(1..=255).contains(&name.len()) {
                    "must have 1 to 255 bytes"
                } else if !seen.insert(name) {
                    "is given twice"
                } else {
                    continue;
                };
                return Err(ConfigError::value("broker.names", format!("{name:?} {cause}")));
            }
        }
        Ok(())
    }
}

/// The folder that plays the bus when there is no broker.
#[derive(Clone, Debug, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct SpoolConfig {
    /// It holds `in/`, `out/`, `rejected/` and `tmp/`.
    pub folder: PathBuf,
    /// For how many milliseconds a file must be unchanged before it is read.
    pub settle_ms: u32,
    /// The same for a file with a fault, which may only be half written.
    pub patience_ms: u32,
}

impl Default for SpoolConfig {
    fn default() -> SpoolConfig {
        SpoolConfig { folder: "nearpass-data".into(), settle_ms: 200, patience_ms: 5000 }
    }
}
