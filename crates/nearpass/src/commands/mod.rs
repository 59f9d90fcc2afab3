//! The subcommands, a file each.

mod manual;

use clap::Subcommand;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print a shell's completions
    Completions(manual::CompletionsArgs),
    /// Write the man pages
    Man(manual::ManArgs),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Outcome> {
        match self {
            Command::Completions(args) => manual::completions(args),
            Command::Man(args) => manual::man(args),
        }
    }
}

/// How a command that could run has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    Fine,
    /// Something does not conform, differs or was refused.
    Finding,
}

impl Outcome {
    pub(crate) fn finding_if(found: bool) -> Outcome {
        if found {
            Outcome::Finding
        } else {
            Outcome::Fine
        }
    }
}
