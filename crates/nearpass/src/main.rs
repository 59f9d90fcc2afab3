//! The nearpass command: arguments in, results out, and no logic of its own.

mod commands;
mod inputs;
mod options;
mod output;
mod paths;
mod results;
mod runtime;
mod terminal;

use std::io;
use std::process::ExitCode;

use clap::Parser;

use crate::commands::{Command, NothingUsable, Outcome};

/// Loading a catalogue is mostly small allocations on many threads, at which the system's is slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Warns satellite operators of collisions: CCSDS orbit messages in, Conjunction Data Messages out.
#[derive(Debug, Parser)]
#[command(version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Start with `nearpass demo`.
Exit status: 0 fine, 1 a finding (not conforming, different, an input refused), 2 could not run.";

fn main() -> ExitCode {
    match Cli::parse().command.run() {
        Ok(Outcome::Fine) => ExitCode::SUCCESS,
        Ok(Outcome::Finding) => ExitCode::from(1),
        Err(error) if is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::error(format_args!("{error:#}"));
            ExitCode::from(if error.is::<NothingUsable>() { 1 } else { 2 })
        }
    }
}

/// Whether the reader of our output, such as `head`, has seen enough.
fn is_closed_pipe(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}
