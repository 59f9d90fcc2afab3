//! What the daemon's tests work with: servers, a client of the bus, and traffic.

mod bus;
mod proxy;
mod servers;
pub mod traffic;
pub mod workload;

use std::fs;
use std::path::Path;

use nearpass_store::{Event, EventFilter, Store};
use serde_json::Value;

pub use bus::{Bus, Heard, properties};
pub use proxy::Proxy;
pub use servers::{Database, Server, shared};

/// A daemon whose clock and volume suit the generated traffic.
pub fn daemon() -> nearpass_tests::Daemon {
    nearpass_tests::Daemon::new(&["--now", traffic::START, "--volume", "sphere:5km", "--hbr", "20"])
}

/// Every event in a store, by id.
pub fn events(url: &str) -> Vec<Event> {
    let mut events = runtime().block_on(async {
        let store = Store::open_read_only(&url.parse().unwrap()).await.unwrap();
        let events = store.events(&EventFilter::default(), 0, u32::MAX).await.unwrap();
        store.close().await;
        events
    });
    events.sort_by(|a, b| a.id.cmp(&b.id));
    events
}

pub fn default_store(daemon: &nearpass_tests::Daemon) -> String {
    format!("sqlite://{}", daemon.spool("store.sqlite").display())
}

pub fn json(path: impl AsRef<Path>) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// The value of a keyword in a KVN message, without its unit.
pub fn keyword<'a>(message: &'a str, name: &str) -> &'a str {
    let mut lines = message.lines().filter_map(|line| line.split_once('='));
    let (_, value) = lines.find(|(key, _)| key.trim() == name).expect(name);
    value.split(" [").next().unwrap().trim()
}

/// A Python that has the modules which `tests/run` installs; Debian's may not be first on the path.
pub fn python() -> std::process::Command {
    let has_modules = |name: &&str| {
        let import =
            std::process::Command::new(name).args(["-c", "import jsonschema, pika, yaml"]).output();
        import.is_ok_and(|output| output.status.success())
    };
    let found = ["python3", "/usr/bin/python3"].into_iter().find(has_modules);
    std::process::Command::new(found.expect("Python with jsonschema, pika and yaml"))
}

fn runtime() -> &'static tokio::runtime::Runtime {
    static RUNTIME: std::sync::LazyLock<tokio::runtime::Runtime> =
        std::sync::LazyLock::new(|| tokio::runtime::Runtime::new().unwrap());
    &RUNTIME
}
