//! Runs the `nearpass` binary as a user would.

use std::env;
use std::ffi::OsStr;
use std::path::PathBuf;
use std::process::Command;

use crate::Row;

/// The binary under test: `NEARPASS_BIN`, else the one built beside this test.
pub fn binary() -> PathBuf {
    let path = env::var_os("NEARPASS_BIN").map_or_else(
        || env::current_exe().unwrap().ancestors().nth(2).unwrap().join("nearpass"),
        PathBuf::from,
    );
    assert!(path.is_file(), "{} is missing: run `cargo build` first", path.display());
    path
}

/// What a finished command left behind.
#[derive(Debug)]
pub struct Run {
    /// The exit status, or `None` after a signal.
    pub status: Option<i32>,
    /// Standard output.
    pub stdout: String,
    /// Standard error.
    pub stderr: String,
}

impl Run {
    /// Runs a command to its end.
    pub fn of(command: &mut Command) -> Run {
        let output = command.output().unwrap();
        Run {
            status: output.status.code(),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Fails the test unless the command ended with this status.
    #[track_caller]
    pub fn exits(self, status: i32) -> Run {
        assert_eq!(self.status, Some(status), "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Standard output, read as CSV.
    pub fn rows(&self) -> Vec<Row> {
        Row::parse(&self.stdout)
    }
}

/// Runs `nearpass` with these arguments. The macro of the same name takes mixed types.
pub fn nearpass(arguments: &[&OsStr]) -> Run {
    Run::of(Command::new(binary()).args(arguments))
}

/// Runs `nearpass` with arguments that may be any mix of strings and paths.
#[macro_export]
macro_rules! nearpass {
    ($($argument:expr),* $(,)?) => {
        $crate::nearpass(&[$(::std::ffi::OsStr::new(&$argument)),*])
    };
}
