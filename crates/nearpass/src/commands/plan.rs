//! `plan`: the least burn that takes an event to a target.

use std::path::{Path, PathBuf};

use anyhow::Context;
use nearpass_decide::words::{duration, label, length, minute, speed};
use nearpass_decide::{
    Burn, Directions, Event, Plan, PlanError, Planner, Proposal, ProposalRow, Request, Review,
    Target,
};
use nearpass_screen::Volume;
use serde::Serialize;

use super::Outcome;
use super::events::SHORT_ID;
use crate::options::{ReviewArgs, not_negative, positive};
use crate::output::Heading::{Number, Text};
use crate::output::{Format, Rows, probability};
use crate::terminal::{self, count};
use crate::{inputs, options, paths};

const HOUR_S: f64 = 3_600.0;

#[derive(Debug, clap::Args)]
pub(crate) struct PlanArgs {
    /// The event whose id begins so [default: the most pressing]
    #[arg(long, value_name = "ID")]
    event: Option<String>,
    /// Orbits to screen each burn against, besides those among the CDMs or in the store
    #[arg(long, value_name = "PATH")]
    against: Vec<PathBuf>,
    /// The volume of that screening, as for `screen` [default: by orbit regime]
    #[arg(long, value_name = "SPEC")]
    volume: Option<Volume>,
    /// Write each accepted burn into this folder, as an OPM and an OEM
    #[arg(long, value_name = "DIR", conflicts_with = "trade_space")]
    out: Option<PathBuf>,
    /// List the least burn at every time, estimated and not screened again
    #[arg(long)]
    trade_space: bool,
    /// How rows are printed
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    format: Format,
    #[command(flatten)]
    review: ReviewArgs,
    #[command(flatten)]
    target: TargetArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Debug, clap::Args)]
#[group(multiple = false)]
#[command(next_help_heading = "Target")]
struct TargetArgs {
    /// A probability of at most P [default: a hundredth of the policy's threshold to act]
    #[arg(long, value_name = "P", value_parser = options::probability)]
    target_pc: Option<f64>,
    /// A miss of at least M metres
    #[arg(long, value_name = "M", value_parser = positive)]
    target_miss: Option<f64>,
    /// A radial separation of at least M metres
    #[arg(long, value_name = "M", value_parser = positive)]
    target_radial: Option<f64>,
}

#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Limits")]
struct LimitArgs {
    /// The object that moves [default: the first that can]
    #[arg(long, value_name = "ID")]
    mover: Option<String>,
    /// Where it can thrust: any, in-track, prograde, retrograde, radial, up, down, cross-track,
    /// normal or anti-normal, with commas between
    #[arg(long, value_name = "LIST", default_value = "any")]
    directions: Directions,
    /// The hours that its operator needs from now to a burn
    #[arg(long, value_name = "H", value_parser = not_negative)]
    #[arg(default_value_t = Request::default().lead_time_s / HOUR_S)]
    lead_time: f64,
    /// Burn at most H hours before the closest approach
    #[arg(long, value_name = "H", value_parser = positive)]
    #[arg(default_value_t = Request::default().earliest_s / HOUR_S)]
    earliest: f64,
    /// Burn at least H hours before it [default: a quarter of an orbit]
    #[arg(long, value_name = "H", value_parser = not_negative)]
    latest: Option<f64>,
    /// The largest burn, in m/s
    #[arg(long, value_name = "V", value_parser = positive)]
    #[arg(default_value_t = Request::default().max_delta_v_m_s)]
    max_delta_v: f64,
    /// How many burn times to propose, from early to late
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..))]
    #[arg(default_value_t = Request::default().proposals as u8)]
    proposals: u8,
    /// Write and screen the new orbit up to H hours after the closest approach
    #[arg(long, value_name = "H", value_parser = positive)]
    #[arg(default_value_t = Request::default().follow_s / HOUR_S)]
    follow: f64,
}

impl PlanArgs {
    fn request(&self) -> Request {
        let (target, limits, mut request) = (&self.target, &self.limits, Request::default());
        request.target = (target.target_pc.map(Target::Probability))
            .or(target.target_miss.map(Target::MissDistance))
            .or(target.target_radial.map(Target::RadialSeparation));
        request.object.clone_from(&limits.mover);
        request.directions = limits.directions;
        request.lead_time_s = limits.lead_time * HOUR_S;
        request.earliest_s = limits.earliest * HOUR_S;
        request.latest_s = limits.latest.map(|hours| hours * HOUR_S);
        request.max_delta_v_m_s = limits.max_delta_v;
        request.proposals = limits.proposals.into();
        request.follow_s = limits.follow * HOUR_S;
        request
    }
}

pub(crate) fn run(args: PlanArgs) -> anyhow::Result<Outcome> {
    let mut settings = args.review.settings()?;
    settings.volume = args.volume;
    let mut loaded = args.review.load(&settings)?;
    let review = &loaded.review;
    let event = match &args.event {
        Some(id) => review.find(id)?,
        None => review.events().first().context("there is no event")?,
    };
    introduce(review, event);
    let planner = match Planner::new(review, event, &args.request()) {
        Ok(planner) => planner,
        Err(error) => return without_plan(error, loaded.outcome),
    };
    terminal::note(format_args!("{} is to reach {}.", label(planner.mover()), planner.target()));
    if args.trade_space {
        trade_space(review, &planner.trade_space(), args.format)?;
        return Ok(loaded.outcome);
    }
    loaded.orbits.extend(args.review.stored_orbits(planner.period(), &settings)?);
    if !args.against.is_empty() {
        let (orbits, outcome) = inputs::orbits(&args.against, &settings.earth)?;
        loaded.orbits.extend(orbits);
        loaded.outcome = loaded.outcome.max(outcome);
    }
    let plan = match planner.propose(&loaded.orbits) {
        Ok(plan) => plan,
        Err(error) => return without_plan(error, loaded.outcome),
    };
    list(&plan, args.format)?;
    if let Some(folder) = &args.out {
        write(&plan, folder)?;
    }
    let is_stuck = !plan.proposals.iter().any(|proposal| proposal.row.accepted);
    Ok(loaded.outcome.max(Outcome::finding_if(is_stuck)))
}

/// That no burn is needed is an answer, and that none will do is a finding.
fn without_plan(error: PlanError, outcome: Outcome) -> anyhow::Result<Outcome> {
    match error {
        PlanError::AlreadyMet(_) | PlanError::Closed(_) => {
            terminal::note(format_args!("No burn is needed: {error}."));
            Ok(outcome)
        }
        PlanError::NobodyCanMove | PlanError::TooLate { .. } | PlanError::OutOfReach { .. } => {
            terminal::warning(error);
            Ok(Outcome::Finding)
        }
        error => Err(error.into()),
    }
}

fn introduce(review: &Review, event: &Event) {
    let (row, parties) = (review.row(event), event.conjunction().parties());
    let [first, second] = [0, 1].map(|side| {
        let can = event.latest().can_move(side);
        let can = can.map_or("may", |can| if can { "can" } else { "cannot" });
        format!("{} ({can} move)", label(&parties[side]))
    });
    let (miss, tca) = (length(row.latest.miss_distance_m), minute(&row.latest.tca));
    terminal::note(format_args!(
        "Event {:.SHORT_ID$}: {first} and {second}\npass {miss} apart at {tca}. Pc: {}.",
        row.event,
        probability(row.latest.pc)
    ));
}

fn trade_space(review: &Review, burns: &[Burn], format: Format) -> std::io::Result<()> {
    #[derive(Serialize)]
    struct Estimate {
        burn: String,
        lead_s: f64,
        delta_v_m_s: f64,
        radial_m_s: f64,
        in_track_m_s: f64,
        cross_track_m_s: f64,
        direction: &'static str,
    }
    let estimate = |burn: &Burn| Estimate {
        burn: review.settings().earth.format_utc(burn.at, 3),
        lead_s: burn.lead_s,
        delta_v_m_s: burn.delta_v_m_s(),
        radial_m_s: burn.delta_v_rtn_m_s.x,
        in_track_m_s: burn.delta_v_rtn_m_s.y,
        cross_track_m_s: burn.delta_v_rtn_m_s.z,
        direction: burn.direction(),
    };
    let fields = [&ProposalRow::FIELDS[2..8], &["direction"]].concat();
    let headings = [Text("Burn (UTC)"), Number("Before"), Number("Delta-v"), Text("Mainly")];
    let records: Vec<_> = burns.iter().map(estimate).collect();
    Rows::all(format, &fields, &headings, &records, |one| {
        vec![minute(&one.burn), duration(one.lead_s), speed(one.delta_v_m_s), one.direction.into()]
    })
}

fn list(plan: &Plan, format: Format) -> std::io::Result<()> {
    let headings = [
        Number("No."),
        Text("Burn (UTC)"),
        Number("Delta-v"),
        Text("Mainly"),
        Number("Miss"),
        Number("Pc"),
        Text("Outcome"),
    ];
    let mut rows = Rows::new(format, ProposalRow::FIELDS, &headings)?;
    for (number, Proposal { burn, row, .. }) in (1..).zip(&plan.proposals) {
        rows.write(row, || {
            vec![
                format!("{number}"),
                minute(&row.burn),
                speed(row.delta_v_m_s),
                burn.direction().into(),
                length(row.miss_distance_m),
                probability(row.pc),
                if row.accepted { "accepted" } else { "rejected" }.into(),
            ]
        })?;
    }
    rows.finish()?;
    for (number, proposal) in (1..).zip(&plan.proposals) {
        terminal::warnings(proposal.row.side_effects.iter().map(|effect| {
            let (miss, tca) = (length(effect.miss_distance_m), minute(&effect.tca));
            format!("burn {number} passes {} by {miss} at {tca}: {}", effect.name, effect.verdict)
        }));
    }
    terminal::warnings(&plan.cautions);
    let (objects, events) =
        (count(plan.objects, "object"), count(plan.other_events, "other event"));
    terminal::note(format_args!("Each burn was screened against {objects} and {events}."));
    Ok(())
}

fn write(plan: &Plan, folder: &Path) -> anyhow::Result<()> {
    paths::create_folder(folder)?;
    for (number, proposal) in (1..).zip(&plan.proposals).filter(|(_, one)| one.row.accepted) {
        let stem = folder.join(format!("{:.SHORT_ID$}-burn-{number}", proposal.row.event));
        paths::write(&stem.with_extension("opm"), proposal.opm.to_kvn()?)?;
        paths::write(&stem.with_extension("oem"), proposal.oem.to_kvn()?)?;
        terminal::note(format_args!("Wrote {}.opm and .oem", stem.display()));
    }
    Ok(())
}
