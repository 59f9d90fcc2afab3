//! RabbitMQ and PostgreSQL: those that `tests/run` shares among the tests, and private ones.

use std::process::Command;
use std::sync::atomic::{AtomicU32, Ordering};

use nearpass_tests::{Run, repository, skip};
use tempfile::TempDir;

/// What `tests/run` says of its servers. Without them, this says that the test is skipped.
pub fn shared(name: &str) -> Option<String> {
    let value = std::env::var(format!("NEARPASS_TEST_{name}")).ok();
    if value.is_none() {
        skip("it needs the servers and tools of tests/run");
    }
    value
}

/// A name that no other test uses on a shared server.
pub fn unique_name() -> String {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    format!("test_{}_{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed))
}

/// A server of one test's own, to kill.
pub struct Server {
    kind: &'static str,
    folder: TempDir,
}

impl Server {
    /// `kind` is `broker` or `database`.
    pub fn new(kind: &'static str) -> Option<Server> {
        shared("AMQP").map(|_| Server { kind, folder: TempDir::new().unwrap() })
    }

    /// Gives its URL.
    pub fn start(&self) -> String {
        self.script("start").exits(0).stdout.trim().to_owned()
    }

    pub fn kill(&self) {
        self.script("kill").exits(0);
    }

    fn script(&self, action: &str) -> Run {
        let mut script = Command::new(repository("tests/servers"));
        Run::of(script.args([action, self.kind]).arg(self.folder.path()))
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.script("stop");
    }
}

/// An empty database on the shared PostgreSQL.
pub struct Database {
    pub name: String,
    pub url: String,
}

impl Database {
    pub fn new() -> Option<Database> {
        let (server, name) = (shared("POSTGRES")?, unique_name());
        execute(&server, &format!("CREATE DATABASE {name}"));
        Some(Database { url: format!("{}/{name}", server.rsplit_once('/')?.0), name })
    }

    pub fn execute(&self, statements: &str) -> String {
        execute(&self.url, statements)
    }

    /// As after a failover: connections drop, and new ones are read-only for as long as they last.
    pub fn set_read_only(&self, read_only: bool) {
        let (server, name) = (shared("POSTGRES").unwrap(), &self.name);
        let setting = format!("default_transaction_read_only = {read_only}");
        execute(&server, &format!("ALTER DATABASE {name} SET {setting}"));
        if read_only {
            let sessions = format!("pg_stat_activity WHERE datname = '{name}'");
            execute(&server, &format!("SELECT pg_terminate_backend(pid, 9000) FROM {sessions}"));
        }
    }
}

fn execute(url: &str, statements: &str) -> String {
    let run = Run::of(Command::new("psql").args(["-XAtc", statements, url]));
    run.exits(0).stdout.trim().to_owned()
}
