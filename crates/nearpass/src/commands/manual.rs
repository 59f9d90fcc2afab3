//! `completions` and `man`: documentation made from the argument definitions.

use std::io::{self, Write};
use std::path::PathBuf;

use anyhow::Context;
use clap::CommandFactory;
use clap_complete::Shell;

use super::Outcome;
use crate::{Cli, paths};

#[derive(Debug, clap::Args)]
pub(crate) struct CompletionsArgs {
    /// The shell to complete for
    shell: Shell,
}

#[derive(Debug, clap::Args)]
pub(crate) struct ManArgs {
    /// The folder to write the pages in
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub(crate) fn completions(args: CompletionsArgs) -> anyhow::Result<Outcome> {
    // The generator panics on a failed write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "nearpass", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Outcome::Fine)
}

pub(crate) fn man(args: ManArgs) -> anyhow::Result<Outcome> {
    paths::create_folder(&args.folder)?;
    clap_mangen::generate_to(Cli::command(), &args.folder)
        .with_context(|| format!("cannot write in {}", args.folder.display()))?;
    Ok(Outcome::Fine)
}
