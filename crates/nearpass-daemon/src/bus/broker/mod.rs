//! RabbitMQ as the bus.

mod consumer;
mod properties;
mod publisher;
mod topology;

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use lapin::tcp::{OwnedIdentity, OwnedTLSConfig};
use lapin::types::ShortString;
use lapin::uri::{AMQPScheme, AMQPUri};
use lapin::{Connection, ConnectionProperties, DefaultConnectionBuilder};
use tokio::sync::Mutex;

pub(crate) use self::consumer::Consumer;
pub(crate) use self::publisher::Publisher;
use super::BusError;
use super::message::clip;
use crate::config::{BrokerConfig, ConfigError, Secret, read_file, secret_or_file};

/// AMQP's "all is well".
const REPLY_SUCCESS: u16 = 200;
/// A close is a courtesy, for which a broker that has stalled is not waited for.
const CLOSE_TIMEOUT: Duration = Duration::from_secs(2);

/// How to reach the broker.
#[derive(Clone)]
pub(crate) struct Broker(Arc<Access>);

struct Access {
    uri: AMQPUri,
    tls: OwnedTLSConfig,
    config: BrokerConfig,
    /// Connections take turns, for a queue that is still being declared cannot be used.
    declaring: Mutex<()>,
}

impl Broker {
    pub(crate) fn new(url: &Secret, config: &BrokerConfig) -> Result<Broker, ConfigError> {
        // The parser's own complaint may quote the password.
        let mut uri: AMQPUri = url.expose().parse().map_err(|_| {
            ConfigError::value("broker.url", "is not amqp[s]://USER:PASSWORD@HOST:PORT/VHOST")
        })?;
        // RabbitMQ has no virtual host without a name, and other clients read a bare slash so.
        if uri.vhost.is_empty() {
            uri.vhost = "/".to_owned();
        }
        if let Some(password) =
            secret_or_file("broker.password", &config.password, &config.password_file)?
        {
            uri.authority.userinfo.password = password.expose().to_owned();
        }
        uri.query.heartbeat.get_or_insert(config.heartbeat_s);
        uri.query.connection_timeout.get_or_insert(u64::from(config.timeout_s) * 1000);
        let tls = tls(config)?;
        if uri.scheme == AMQPScheme::AMQP && (tls.cert_chain.is_some() || tls.identity.is_some()) {
            return Err(ConfigError::value(
                "broker.url",
                "must be amqps:// for the certificates to be used",
            ));
        }
        let config = config.clone();
        Ok(Broker(Arc::new(Access { uri, tls, config, declaring: Mutex::default() })))
    }

    fn config(&self) -> &BrokerConfig {
        &self.0.config
    }

    /// The user whose name the broker accepts as a message's `user_id`.
    pub(crate) fn user(&self) -> &str {
        &self.0.uri.authority.userinfo.username
    }

    /// A connection on which the topology is in place.
    async fn connect(&self, purpose: &str) -> Result<Connection, BusError> {
        let name = format!("nearpass {purpose}");
        let builder = DefaultConnectionBuilder::new()?
            .with_uri(self.0.uri.clone())
            .with_tls_config(self.0.tls.clone())
            .with_properties(ConnectionProperties::default().with_connection_name(name.into()));
        let connection = self.in_time(builder.connect()).await?;
        let _turn = self.0.declaring.lock().await;
        self.in_time(topology::ensure(&connection, self.config())).await?;
        Ok(connection)
    }

    /// A broker that has stalled, or blocks publishers, must not hold a task for ever.
    async fn in_time<T>(
        &self,
        work: impl Future<Output = lapin::Result<T>>,
    ) -> Result<T, BusError> {
        let seconds = u64::from(self.config().timeout_s);
        let outcome = tokio::time::timeout(Duration::from_secs(seconds), work).await;
        Ok(outcome.map_err(|_| BusError::Timeout(seconds))??)
    }
}

impl fmt::Display for Broker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let AMQPUri { scheme, authority, vhost, .. } = &self.0.uri;
        let vhost = vhost.replace('/', "%2f");
        write!(f, "{scheme}://{}:{}/{vhost}", authority.host, authority.port)
    }
}

impl From<lapin::Error> for BusError {
    fn from(error: lapin::Error) -> BusError {
        BusError::Broker(error.to_string())
    }
}

fn tls(config: &BrokerConfig) -> Result<OwnedTLSConfig, ConfigError> {
    let identity = match (&config.certificate_file, &config.key_file) {
        (Some(certificate), Some(key)) => Some(OwnedIdentity::PKCS8 {
            pem: read_file(certificate)?.into(),
            key: read_file(key)?.into(),
        }),
        (None, None) => None,
        _ => {
            return Err(ConfigError::value(
                "broker.certificate_file",
                "and broker.key_file go together",
            ));
        }
    };
    let cert_chain = config.ca_file.as_deref().map(read_file).transpose()?;
    Ok(OwnedTLSConfig { identity, cert_chain })
}

async fn close(connection: &Connection) {
    let closing = connection.close(REPLY_SUCCESS, short("done"));
    let _ = tokio::time::timeout(CLOSE_TIMEOUT, closing).await;
}

/// AMQP's short strings hold 255 bytes, and the conversion panics beyond.
fn short(text: &str) -> ShortString {
    clip(text, 255).into()
}
