//! What a burn does to the object's other approaches (ISO/TR 16158, 9.2).

use ccsds_messages::Oem;
use nearpass_frames::Span;
use nearpass_pipeline::{Conjunction, Key, Member, Orbit, Party, Population, Settings};
use nearpass_risk::Verdict;
use schemars::JsonSchema;
use serde::Serialize;

use super::messages::Craft;
use super::{PlanError, Planner};
use crate::update::is_same;
use crate::words::label;

/// An approach that called for action before is worse if its probability grows by this factor.
const WORSE_BY: f64 = 2.0;

/// An approach that a burn makes, or makes worse.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct SideEffect {
    /// The other object: its catalogue number where known.
    pub object: String,
    /// Its name.
    pub name: String,
    /// The time of closest approach after the burn, in UTC.
    pub tca: String,
    /// The distance at that time.
    pub miss_distance_m: f64,
    /// The probability of collision.
    pub pc: Option<f64>,
    /// The most that it could be.
    pub max_pc: Option<f64>,
    /// The verdict after the burn.
    pub verdict: Verdict,
    /// The verdict without the burn, if there was an approach at all.
    pub verdict_before: Option<Verdict>,
}

/// An approach of the object that moves, and the side of the other object in it.
pub(super) struct Approach {
    pub(super) conjunction: Conjunction,
    pub(super) other: usize,
}

impl Approach {
    fn other(&self) -> &Party {
        &self.conjunction.parties()[self.other]
    }

    fn verdict(&self) -> Verdict {
        self.conjunction.decision().verdict
    }

    fn is_worse_than(&self, before: Option<&Approach>) -> bool {
        let Some(before) = before else { return self.verdict() > Verdict::Clear };
        let pcs = self.conjunction.assessment().pc.zip(before.conjunction.assessment().pc);
        let has_grown = pcs.is_some_and(|(after, before)| after > WORSE_BY * before);
        self.verdict() > before.verdict() || (self.verdict() == Verdict::Act && has_grown)
    }
}

/// Every orbit that a proposal is screened against.
pub(super) struct Traffic {
    /// The event's other object, with the event's radius; and the rest.
    groups: [(Vec<Orbit>, Settings); 2],
    /// The orbits given for the object that moves.
    pub(super) own: Vec<Orbit>,
    /// How many objects the two groups hold.
    pub(super) objects: usize,
    /// Those of them that cannot be screened all the way.
    pub(super) unscreened: Vec<String>,
}

impl Traffic {
    pub(super) fn new(
        planner: &Planner,
        orbits: &[Orbit],
        span: Span,
    ) -> Result<Traffic, PlanError> {
        let (review, event) = (planner.review, planner.event);
        let (settings, parties) = (review.settings(), event.conjunction().parties());
        let population = Population::new(orbits.to_vec(), settings, span);
        let (mut own, mut other, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        let (mut objects, mut unscreened) = (1, Vec::new());
        for member in population.members() {
            let group = match parties.iter().position(|party| is_member(party, member)) {
                Some(side) if side == planner.side => &mut own,
                Some(_) => &mut other,
                None => {
                    objects += 1;
                    if !(member.covers(event.tca()) && member.covers(span.stop)) {
                        unscreened.push(member.id().to_owned());
                    }
                    &mut rest
                }
            };
            group.extend_from_slice(member.orbits());
        }
        if other.is_empty() {
            let opm = Craft::new(review, event, 1 - planner.side).opm_at_tca();
            other.push(Orbit::new(&opm.into(), &settings.earth, review.now())?);
        }
        // Its element sets are outranked, but join its catalogue number to its designator.
        rest.extend(own.iter().filter(|orbit| !orbit.is_operators()).cloned());
        let mut with_radius = settings.clone();
        with_radius.hbr_m = Some(event.conjunction().hbr_m());
        let groups = [(other, with_radius), (rest, settings.clone())];
        Ok(Traffic { groups, own, objects, unscreened })
    }

    /// Every approach of the object that flies this ephemeris.
    pub(super) fn screen(&self, oem: &Oem, planner: &Planner) -> Result<Vec<Approach>, PlanError> {
        let (settings, now) = (planner.review.settings(), planner.review.now());
        let orbit = Orbit::new(&oem.clone().into(), &settings.earth, now)?.preferred();
        let mut approaches = Vec::new();
        for (orbits, settings) in self.groups.iter().filter(|(orbits, _)| !orbits.is_empty()) {
            let all = orbits.iter().chain([&orbit]).cloned().collect();
            let population = Population::new(all, settings, orbit.covers(settings));
            let is_flown = |other: &Orbit| other.id() == orbit.id();
            let screening = population.screening().focus(|one| one.orbits().iter().any(is_flown));
            approaches.extend(screening.collect().0.into_iter().filter_map(|conjunction| {
                let other = conjunction.orbits()?.iter().position(|orbit| !is_flown(orbit))?;
                Some(Approach { conjunction, other })
            }));
        }
        Ok(approaches)
    }
}

fn is_member(party: &Party, member: &Member) -> bool {
    let is_shared = |key: &Key| member.keys().contains(key);
    party.keys().iter().any(is_shared) || party.id() == member.id()
}

/// The approaches that are new or worse, the most urgent first.
pub(super) fn side_effects(
    planner: &Planner,
    before: &[Approach],
    after: &[Approach],
) -> Vec<SideEffect> {
    let window_s = planner.event.latest().same_event_s();
    let is_one = |first: &Approach, second: &Approach| {
        first.conjunction.tca().seconds_since(second.conjunction.tca()).abs() <= window_s
            && is_same(first.other(), second.other())
    };
    let earlier = |approach: &Approach| {
        before.iter().filter(|other| is_one(approach, other)).max_by_key(|other| other.verdict())
    };
    let mut worse: Vec<&Approach> = (after.iter())
        .filter(|one| one.verdict() > Verdict::Clear && one.is_worse_than(earlier(one)))
        .collect();
    worse.sort_by_key(|one| (std::cmp::Reverse(one.verdict()), one.conjunction.tca()));
    // A CDM and the orbits behind it show one approach twice.
    worse.dedup_by(|first, second| is_one(first, second));
    let effect = |approach: &&Approach| {
        let row = approach.conjunction.row();
        SideEffect {
            object: approach.other().id().to_owned(),
            name: label(approach.other()).to_owned(),
            tca: row.tca,
            miss_distance_m: row.miss_distance_m,
            pc: row.pc,
            max_pc: row.max_pc,
            verdict: row.verdict,
            verdict_before: earlier(approach).map(Approach::verdict),
        }
    };
    worse.iter().map(effect).collect()
}
