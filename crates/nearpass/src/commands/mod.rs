//! The subcommands, a file each.

mod assess;
mod calc;
mod convert;
mod demo;
mod diff;
mod events;
mod interop;
mod manual;
mod plan;
mod report;
mod run;
mod screen;
mod send;
mod tail;
mod validate;
mod volumes;

use clap::Subcommand;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// See it work: the daemon over a built-in day of traffic
    Demo(demo::DemoArgs),
    /// Find every close approach among orbits, and write its CDM
    Screen(screen::ScreenArgs),
    /// Compute the risk of any provider's CDMs afresh
    Assess(assess::AssessArgs),
    /// Report every fault of messages, in syntax and in physics
    Validate(validate::ValidateArgs),
    /// Change a message's encoding, frame or time scale, or make an OEM
    Convert(convert::ConvertArgs),
    /// Say what differs in meaning between two files, and why
    Diff(diff::DiffArgs),
    /// Group CDMs into ranked events, with trends and total risk
    Events(events::EventsArgs),
    /// Write events as one HTML file, with plots
    Report(report::ReportArgs),
    /// Find the least burn that removes an event, and screen it again
    Plan(plan::PlanArgs),
    /// Weigh screening volumes: detections against alerts per year
    Volumes(volumes::VolumesArgs),
    /// Run the daemon: orbits in, CDMs out, by RabbitMQ or a folder
    Run(run::RunArgs),
    /// Publish files to the daemon's bus
    Send(send::SendArgs),
    /// Print what the daemon publishes
    Tail(tail::TailArgs),
    /// Check the daemon's configuration, and print it in full
    CheckConfig(run::CheckArgs),
    /// Test a partner's screening against known conjunctions
    #[command(subcommand)]
    Interop(interop::InteropCommand),
    /// Work out a formula: probability, safe distance and more
    Calc(calc::CalcArgs),
    /// Print a shell's completions
    Completions(manual::CompletionsArgs),
    /// Write the man pages
    Man(manual::ManArgs),
}

impl Command {
    pub(crate) fn run(self) -> anyhow::Result<Outcome> {
        match self {
            Command::Screen(args) => screen::run(args),
            Command::Assess(args) => assess::run(args),
            Command::Validate(args) => validate::run(args),
            Command::Convert(args) => convert::run(args),
            Command::Diff(args) => diff::run(args),
            Command::Events(args) => events::run(args),
            Command::Report(args) => report::run(args),
            Command::Plan(args) => plan::run(args),
            Command::Volumes(args) => volumes::run(args),
            Command::Demo(args) => demo::run(args),
            Command::Run(args) => run::run(args),
            Command::Send(args) => send::run(args),
            Command::Tail(args) => tail::run(args),
            Command::CheckConfig(args) => run::check(args),
            Command::Interop(command) => interop::run(command),
            Command::Calc(args) => calc::run(args),
            Command::Completions(args) => manual::completions(args),
            Command::Man(args) => manual::man(args),
        }
    }
}

/// Every input was refused, which is a finding although the command cannot go on.
#[derive(Debug, thiserror::Error)]
#[error("no input could be used")]
pub(crate) struct NothingUsable;

/// How a command that could run has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Outcome {
    Fine,
    /// Something does not conform, differs or was refused.
    Finding,
}

impl Outcome {
    pub(crate) fn finding_if(found: bool) -> Outcome {
        if found { Outcome::Finding } else { Outcome::Fine }
    }
}
