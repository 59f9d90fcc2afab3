//! Burns that are confirmed by full propagation, and screened again.

use ccsds_messages::{Oem, Opm};
use nearpass_frames::{Instant, Span};
use nearpass_pipeline::Orbit;
use nearpass_risk::Verdict;
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Serialize;

use super::flight::{BEFORE_BURN_S, Flight};
use super::linear::least_size;
use super::messages::Craft;
use super::shifted::Shifted;
use super::traffic::{Approach, Traffic, side_effects};
use super::{Burn, PlanError, Planner, SideEffect};
use crate::{DAY_S, Update};

/// Where the least burn makes a new conjunction, one this much larger is tried too.
const LARGER_BY: f64 = 1.5;
/// Full propagation corrects a burn's size until the correction is within this share.
const CONFIRMED_WITHIN: f64 = 0.01;
const MOST_CORRECTIONS: usize = 6;
/// The object's other events are assessed again up to this long after the one that is planned for.
const OTHER_EVENTS_S: f64 = 7.0 * DAY_S;

/// The proposals for an event.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// From the earliest burn to the latest, those that were rejected included.
    pub proposals: Vec<Proposal>,
    /// How many objects each was screened against, by their orbits.
    pub objects: usize,
    /// How many other events of the object were assessed again, by their CDMs.
    pub other_events: usize,
    /// What limits the plan, a sentence each.
    pub cautions: Vec<String>,
}

/// A burn that meets the target under full propagation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Proposal {
    /// The burn.
    pub burn: Burn,
    /// What it achieves, and what else it does.
    pub row: ProposalRow,
    /// The state shortly before it, with the manoeuvre.
    pub opm: Opm,
    /// The orbit that results.
    pub oem: Oem,
}

/// A proposal as one line of results.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct ProposalRow {
    /// The event's id.
    pub event: String,
    /// The object that moves.
    pub object: String,
    /// The time of the burn, in UTC.
    pub burn: String,
    /// How long that is before the closest approach.
    pub lead_s: f64,
    /// The size of the burn.
    pub delta_v_m_s: f64,
    /// Its radial part.
    pub radial_m_s: f64,
    /// Its in-track part.
    pub in_track_m_s: f64,
    /// Its cross-track part.
    pub cross_track_m_s: f64,
    /// The time of closest approach after the burn, in UTC.
    pub tca: String,
    /// The distance at that time.
    pub miss_distance_m: f64,
    /// The radial separation at that time.
    pub radial_separation_m: f64,
    /// The probability of collision after the burn.
    pub pc: Option<f64>,
    /// The most that it could be.
    pub max_pc: Option<f64>,
    /// The verdict after the burn.
    pub verdict: Verdict,
    /// Whether the burn makes no other approach one to watch or to act on.
    pub accepted: bool,
    /// The approaches that it makes, or makes worse.
    pub side_effects: Vec<SideEffect>,
}

impl ProposalRow {
    /// The names of the fields, in order.
    pub const FIELDS: &[&str] = &[
        "event",
        "object",
        "burn",
        "lead_s",
        "delta_v_m_s",
        "radial_m_s",
        "in_track_m_s",
        "cross_track_m_s",
        "tca",
        "miss_distance_m",
        "radial_separation_m",
        "pc",
        "max_pc",
        "verdict",
        "accepted",
        "side_effects",
    ];
}

impl Planner<'_> {
    /// The cheapest burn in each part of the time allowed, from early to late.
    pub fn cheapest(&self, trade_space: &[Burn]) -> Vec<Burn> {
        let (latest_s, earliest_s) = (*self.leads_s.start(), *self.leads_s.end());
        let parts = self.request.proposals.max(1) as f64;
        // The cost falls about as the inverse of the lead, so the parts are equal by ratio.
        let part = |burn: &Burn| {
            let share = (earliest_s / burn.lead_s).ln() / (earliest_s / latest_s).ln();
            (share * parts).clamp(0.0, parts - 1.0) as usize
        };
        let cheapest = |burns: &[Burn]| {
            burns.iter().min_by(|a, b| a.delta_v_m_s().total_cmp(&b.delta_v_m_s())).copied()
        };
        trade_space.chunk_by(|a, b| part(a) == part(b)).filter_map(cheapest).collect()
    }

    /// Confirms each of the [`cheapest`](Planner::cheapest) burns by full propagation, and screens
    /// it against these orbits and the review's other events. Where it makes a new conjunction,
    /// the opposite and larger burns at that time are tried in turn.
    ///
    /// # Errors
    /// If no burn within the limits is enough, or the CDM's orbits cannot be propagated.
    pub fn propose(&self, orbits: &[Orbit]) -> Result<Plan, PlanError> {
        let out_of_reach = || PlanError::OutOfReach {
            target: self.target,
            most_m_s: self.request.max_delta_v_m_s,
        };
        let burns = self.cheapest(&self.trade_space());
        let start = burns.first().ok_or_else(out_of_reach)?.at.plus_seconds(-BEFORE_BURN_S);
        let trial = Trial::new(self, orbits, start)?;
        let attempts: Result<Vec<_>, _> = burns.par_iter().map(|one| trial.attempts(one)).collect();
        let proposals: Vec<Proposal> = attempts?.into_iter().flatten().collect();
        if proposals.is_empty() {
            return Err(out_of_reach());
        }
        let (objects, other_events) = (trial.traffic.objects, trial.others.len());
        Ok(Plan { proposals, objects, other_events, cautions: trial.cautions })
    }
}

/// All that the proposals of one plan share.
struct Trial<'a> {
    planner: &'a Planner<'a>,
    flight: Flight<'a>,
    traffic: Traffic,
    /// The latest CDMs of the object's other events, with its side in each.
    others: Vec<(&'a Update, usize)>,
    /// Its approaches without a burn.
    before: Vec<Approach>,
    /// The end of the ephemerides, and the end of the propagation.
    stops: [Instant; 2],
    cautions: Vec<String>,
}

impl<'a> Trial<'a> {
    fn new(planner: &'a Planner, orbits: &[Orbit], start: Instant) -> Result<Trial<'a>, PlanError> {
        let (review, event, tca) = (planner.review, planner.event, planner.event.tca());
        let affected = Span::new(start, tca.plus_seconds(OTHER_EVENTS_S));
        let others: Vec<_> = (review.open_events())
            .filter(|other| other.id() != event.id() && affected.contains(other.tca()))
            .filter_map(|other| Some((other.latest(), other.latest().side_of(planner.mover())?)))
            .collect();
        let stop = planner.period().stop;
        let last = others.iter().map(|(other, _)| other.conjunction().tca()).fold(stop, Ord::max);
        let craft = Craft::new(review, event, planner.side);
        let mut flight = Flight::new(craft, review.settings(), Span::new(start, last))?;
        let traffic = Traffic::new(planner, orbits, Span::new(start, stop))?;
        let is_followed = traffic.own.iter().any(|orbit| flight.follow(orbit, tca));
        let mut before = traffic.screen(&flight.oem_before(stop)?, planner)?;
        before.extend(others.iter().map(|(update, side)| Approach {
            conjunction: update.conjunction().clone(),
            other: 1 - side,
        }));
        let cautions = cautions(planner, &traffic, is_followed);
        Ok(Trial { planner, flight, traffic, others, before, stops: [stop, last], cautions })
    }

    /// Burns at one time, up to the first that makes no new conjunction.
    fn attempts(&self, least: &Burn) -> Result<Vec<Proposal>, PlanError> {
        let directions = self.planner.request.directions.against(&least.delta_v_rtn_m_s);
        let opposite = || self.planner.least(least.lead_s + 0.5, directions);
        let mut proposals: Vec<Proposal> = Vec::new();
        let is_settled = |all: &[Proposal]| all.last().is_some_and(|last| last.row.accepted);
        for burn in std::iter::once(*least).chain(std::iter::once_with(opposite).flatten()) {
            if let Some(confirmed) = self.confirm(burn)? {
                proposals.extend(self.screen(confirmed)?);
            }
            if is_settled(&proposals) {
                return Ok(proposals);
            }
        }
        for larger in proposals.iter().map(|one| one.burn.times(LARGER_BY)).collect::<Vec<_>>() {
            let is_allowed = larger.delta_v_m_s() <= self.planner.request.max_delta_v_m_s;
            if is_allowed && !is_settled(&proposals) {
                proposals.extend(self.screen(larger)?);
            }
        }
        Ok(proposals)
    }

    /// The least burn in the same direction that meets the target under full propagation.
    fn confirm(&self, mut burn: Burn) -> Result<Option<Burn>, PlanError> {
        let (planner, tca) = (self.planner, self.planner.event.tca());
        let (target, mut confirmed) = (planner.target.with_margin(), None);
        for _ in 0..MOST_CORRECTIONS {
            let offset = self.flight.offset(&self.flight.burned(&burn, tca)?, tca)?;
            let most = planner.request.max_delta_v_m_s / burn.delta_v_m_s();
            let is_enough = |factor| planner.meets(target, &offset.times(factor));
            let Some(factor) = least_size(1.0, most, is_enough) else { break };
            if factor <= 1.0 && most >= 1.0 {
                confirmed = Some(burn);
                if factor > 1.0 - CONFIRMED_WITHIN {
                    break;
                }
            }
            burn = burn.times(factor * (1.0 + CONFIRMED_WITHIN / 4.0));
        }
        Ok(confirmed)
    }

    /// The proposal of a burn, if that meets the target.
    fn screen(&self, burn: Burn) -> Result<Option<Proposal>, PlanError> {
        let (planner, [stop, last]) = (self.planner, self.stops);
        let burned = self.flight.burned(&burn, last)?;
        let assess = |update: &Update, side| {
            let offset = self.flight.offset(&burned, update.conjunction().tca()).ok()?;
            let shifted = Shifted::new(update, side, &offset)?;
            let conjunction =
                shifted.assess(&planner.assessor, &planner.review.settings().earth)?;
            Some(Approach { conjunction, other: 1 - side })
        };
        let is_met =
            planner.meets(planner.target, &self.flight.offset(&burned, planner.event.tca())?);
        let Some(own) = assess(planner.event.latest(), planner.side).filter(|_| is_met) else {
            return Ok(None);
        };
        let oem = self.flight.oem(&burned, Some(&burn), stop)?;
        let mut after = self.traffic.screen(&oem, planner)?;
        after.extend(self.others.iter().filter_map(|&(update, side)| assess(update, side)));
        let row = self.row(&burn, &own, side_effects(planner, &self.before, &after));
        Ok(Some(Proposal { burn, row, opm: self.flight.opm(&burn)?, oem }))
    }

    fn row(&self, burn: &Burn, own: &Approach, side_effects: Vec<SideEffect>) -> ProposalRow {
        let (planner, after) = (self.planner, own.conjunction.row());
        let geometry = own.conjunction.assessment().geometry;
        let [radial_m_s, in_track_m_s, cross_track_m_s] = burn.delta_v_rtn_m_s.into();
        ProposalRow {
            event: planner.event.id().to_owned(),
            object: planner.mover().id().to_owned(),
            burn: planner.review.utc(burn.at),
            lead_s: burn.lead_s,
            delta_v_m_s: burn.delta_v_m_s(),
            radial_m_s,
            in_track_m_s,
            cross_track_m_s,
            tca: after.tca,
            miss_distance_m: after.miss_distance_m,
            radial_separation_m: geometry.map_or(0.0, |geometry| geometry.miss_rtn_m[0].abs()),
            pc: after.pc,
            max_pc: after.max_pc,
            verdict: after.verdict,
            accepted: side_effects.iter().all(|effect| effect.verdict < Verdict::Watch),
            side_effects,
        }
    }
}

impl Burn {
    fn times(self, factor: f64) -> Burn {
        Burn { delta_v_rtn_m_s: self.delta_v_rtn_m_s * factor, ..self }
    }
}

fn cautions(planner: &Planner, traffic: &Traffic, is_followed: bool) -> Vec<String> {
    let (name, mut cautions) = (planner.mover_name(), Vec::new());
    if planner.event.tca() < planner.review.now() {
        cautions.push("the closest approach has passed, so this replays its latest CDM".into());
    }
    match planner.event.latest().can_move(planner.side) {
        Some(true) => {}
        Some(false) => cautions.push(format!("{name} is not thought able to manoeuvre")),
        None => cautions.push(format!("nothing says whether {name} can manoeuvre")),
    }
    if !is_followed && traffic.own.iter().any(Orbit::is_operators) {
        cautions.push(format!(
            "no orbit given for {name} both covers the burns and agrees with the CDM, \
             so the CDM's state is propagated"
        ));
    }
    if let [first, rest @ ..] = &traffic.unscreened[..] {
        let others =
            if rest.is_empty() { String::new() } else { format!(" and {} more", rest.len()) };
        cautions.push(format!("the orbits of {first}{others} do not cover all of the screening"));
    }
    cautions
}
