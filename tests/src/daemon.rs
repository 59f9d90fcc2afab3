//! A running `nearpass run`, in a scratch folder of its own.

use std::ffi::OsStr;
use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use tempfile::TempDir;

use crate::http::request;
use crate::{Run, binary};

/// Only a test that fails waits this long, so it is generous.
const PATIENCE: Duration = Duration::from_secs(180);

/// Waits until a probe gives something.
#[track_caller]
pub fn eventually<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = probe() {
            return found;
        }
        assert!(started.elapsed() < PATIENCE, "waited in vain for {what}");
        thread::sleep(Duration::from_millis(40));
    }
}

/// A daemon. It is killed when dropped, and shows its log if the test is failing.
pub struct Daemon {
    command: Command,
    folder: TempDir,
    process: Option<Child>,
    /// The log of each start.
    logs: Vec<Arc<Mutex<String>>>,
}

impl Daemon {
    /// One that is not started yet, with these arguments to `nearpass run`.
    pub fn new(arguments: &[&str]) -> Daemon {
        let folder = TempDir::new().unwrap();
        let mut command = Command::new("sh");
        // With that signal ignored, a limit on the size of files acts as a full disk.
        command.args(["-c", r#"trap "" XFSZ; exec "$0" run "$@""#]).arg(binary()).args(arguments);
        command.current_dir(&folder).env("NEARPASS_HTTP_LISTEN", "127.0.0.1:0");
        command.stdin(Stdio::null()).stderr(Stdio::piped());
        Daemon { command, folder, process: None, logs: Vec::new() }
    }

    /// Sets a key of its configuration, such as `store.url`, for the starts to come.
    pub fn set(&mut self, key: &str, value: impl AsRef<OsStr>) -> &mut Daemon {
        self.command.env(format!("NEARPASS_{}", key.replace('.', "_").to_uppercase()), value);
        self
    }

    /// Starts it, and waits until it is ready.
    pub fn start(&mut self) -> &mut Daemon {
        self.spawn().await_readiness(true);
        self
    }

    /// Starts it, and does not wait.
    pub fn spawn(&mut self) -> &mut Daemon {
        let process = self.process.insert(self.command.spawn().unwrap());
        let (lines, log) = (BufReader::new(process.stderr.take().unwrap()).lines(), Arc::default());
        self.logs.push(Arc::clone(&log));
        let keep = move |line: String| log.lock().unwrap().push_str(&(line + "\n"));
        thread::spawn(move || lines.map_while(Result::ok).for_each(keep));
        self
    }

    /// Waits until `/readyz` says yes, or no.
    pub fn await_readiness(&self, ready: bool) {
        eventually("a change of readiness", || {
            ((self.get("/readyz", "").0 == 200) == ready).then_some(())
        });
    }

    /// SIGKILL.
    pub fn kill(&mut self) {
        if let Some(mut process) = self.process.take() {
            process.kill().unwrap();
            process.wait().unwrap();
        }
    }

    /// SIGTERM, after which it must exit with status 0.
    pub fn stop(&mut self) {
        Run::of(Command::new("kill").arg(self.id())).exits(0);
        assert_eq!(self.exit_status(), Some(0));
    }

    /// Waits for it to end by itself.
    pub fn exit_status(&mut self) -> Option<i32> {
        let process = self.process.as_mut().unwrap();
        let status = eventually("the daemon's exit", || process.try_wait().unwrap());
        self.process = None;
        status.code()
    }

    /// Its process id.
    pub fn id(&self) -> String {
        self.process.as_ref().unwrap().id().to_string()
    }

    /// Its working folder.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// A path in its default spool, such as `in/a.oem` or `store.sqlite`.
    pub fn spool(&self, path: &str) -> PathBuf {
        self.folder().join("nearpass-data").join(path)
    }

    /// Waits until `out/` has so many files whose names start so, and gives all of those.
    pub fn await_files(&self, prefix: &str, count: usize) -> Vec<PathBuf> {
        eventually(&format!("{count} of {prefix}"), || {
            let entries = fs::read_dir(self.spool("out")).ok()?.flatten();
            let named =
                entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
            Some(named.map(|entry| entry.path()).collect::<Vec<_>>())
                .filter(|all| all.len() >= count)
        })
    }

    /// The log since its last start.
    pub fn log(&self) -> String {
        self.logs.last().unwrap().lock().unwrap().clone()
    }

    /// Waits for a text in that log, and gives what follows it.
    pub fn await_log(&self, text: &str) -> String {
        eventually(text, || Some(self.log().split_once(text)?.1.to_owned()))
    }

    /// The address of its HTTP server.
    pub fn address(&self) -> String {
        self.await_log(r#""listen":""#).split('"').next().unwrap().to_owned()
    }

    /// The status and body for a path. Each of the `headers` ends in CR LF.
    pub fn get(&self, path: &str, headers: &str) -> (u16, String) {
        request(&self.address(), &format!("GET {path}"), headers, "")
    }

    /// The value of a series in `/metrics`.
    pub fn metric(&self, series: &str) -> f64 {
        let text = self.get("/metrics", "").1;
        let value = text.lines().find_map(|line| line.strip_prefix(series)?.strip_prefix(' '));
        value.unwrap_or_else(|| panic!("no {series} in {text}")).parse().unwrap()
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        self.kill();
        if thread::panicking() {
            self.logs.iter().for_each(|log| eprintln!("{}", log.lock().unwrap()));
        }
    }
}
