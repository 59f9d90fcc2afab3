//! The least burn that takes an event to a target (ISO/TR 16158, 8.1 and 9.2).

mod flight;
mod linear;
mod messages;
mod proposal;
mod request;
mod shifted;
mod traffic;

use std::ops::RangeInclusive;

use nalgebra::Vector3;
use nearpass_frames::{Instant, LocalFrame, Span, State};
use nearpass_orbit::OrbitError;
use nearpass_pipeline::source::SourceError;
use nearpass_pipeline::{Assessor, Party};
use rayon::prelude::*;

pub use proposal::{Plan, Proposal, ProposalRow};
pub use request::{Directions, Request, Target, UnknownDirection};
pub use traffic::SideEffect;

use crate::track::{carry, period_s};
use crate::words::{duration, label, speed};
use crate::{DAY_S, Event, Review, Status, Update};
use flight::BEFORE_BURN_S;
use linear::{Linear, least_size};
use shifted::{Offset, Shifted};

/// Burn times tried in each orbit, and in all: with the linear model, and by trial and error.
const LINEAR_TIMES: (f64, f64) = (16.0, 2_000.0);
const TRIAL_TIMES: (f64, f64) = (4.0, 12.0);
const FIRST_TRIAL_M_S: f64 = 0.01;
/// No orbit is known well enough to plan or screen for longer.
const LONGEST_S: f64 = 30.0 * DAY_S;

/// Why there is no plan.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// The event needs no burn.
    #[error("the event already meets the target, {0}")]
    AlreadyMet(Target),
    /// Its latest CDM no longer stands.
    #[error("the event is {0}")]
    Closed(Status),
    /// A probability cannot be aimed at.
    #[error("there is no probability to lower, since {0}: aim at a miss or a radial separation")]
    NoProbability(String),
    /// The messages say so of both.
    #[error("neither object can manoeuvre")]
    NobodyCanMove,
    /// The object that is to move is not one of the two.
    #[error("{0:?} is neither of the event's objects")]
    NoSuchObject(String),
    /// The limits leave no time.
    #[error("no time is left for a burn between {} and {} before the closest approach",
        duration(.earliest_s.max(0.0)), duration(*.latest_s))]
    TooLate {
        /// How long before the closest approach the first burn could be.
        earliest_s: f64,
        /// And the last.
        latest_s: f64,
    },
    /// The limits on size and direction allow no burn that is enough.
    #[error("no burn of up to {} in the allowed directions reaches {target}", speed(*.most_m_s))]
    OutOfReach {
        /// The target.
        target: Target,
        /// The largest burn.
        most_m_s: f64,
    },
    /// An orbit cannot be propagated.
    #[error("the orbit cannot be propagated: {0}")]
    Orbit(#[from] OrbitError),
    /// A CDM's state makes no orbit message.
    #[error("the CDM gives no orbit to propagate: {0}")]
    Source(#[from] SourceError),
}

/// An impulse.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Burn {
    /// When.
    pub at: Instant,
    /// How long that is before the closest approach.
    pub lead_s: f64,
    /// The change of velocity along the object's radial, in-track and cross-track axes.
    pub delta_v_rtn_m_s: Vector3<f64>,
}

impl Burn {
    /// Its size.
    pub fn delta_v_m_s(&self) -> f64 {
        self.delta_v_rtn_m_s.norm()
    }

    /// The name of its largest part, such as `prograde`.
    pub fn direction(&self) -> &'static str {
        let axis = self.delta_v_rtn_m_s.iamax();
        let names = [["up", "down"], ["prograde", "retrograde"], ["normal", "anti-normal"]];
        names[axis][usize::from(self.delta_v_rtn_m_s[axis] < 0.0)]
    }
}

/// Finds the burns by which one object of an event meets a target.
///
/// An event that has passed is planned as of its latest CDM, to replay the decision.
#[derive(Clone, Debug)]
pub struct Planner<'a> {
    review: &'a Review,
    event: &'a Event,
    request: Request,
    assessor: Assessor,
    side: usize,
    target: Target,
    /// From the latest burn to the earliest.
    leads_s: RangeInclusive<f64>,
    linear: Option<Linear>,
}

impl<'a> Planner<'a> {
    /// A planner for one of a review's events.
    ///
    /// # Errors
    /// If the event needs no burn, or the request leaves none possible.
    pub fn new(
        review: &'a Review,
        event: &'a Event,
        request: &Request,
    ) -> Result<Planner<'a>, PlanError> {
        let (update, conjunction) = (event.latest(), event.conjunction());
        let target = request.target.unwrap_or_else(|| Target::for_conjunction(conjunction));
        if event.status().is_closed() {
            return Err(PlanError::Closed(event.status()));
        }
        if is_met(update, target)? {
            return Err(PlanError::AlreadyMet(target));
        }
        let side = mover(update, request.object.as_deref())?;
        Ok(Planner {
            leads_s: leads_s(update, side, request, review.now())?,
            linear: Linear::new(update, target),
            assessor: Assessor::new(review.settings()),
            request: request.clone(),
            review,
            event,
            side,
            target,
        })
    }

    /// The object that moves.
    pub fn mover(&self) -> &Party {
        &self.event.conjunction().parties()[self.side]
    }

    /// What the burns achieve.
    pub fn target(&self) -> Target {
        self.target
    }

    /// From the earliest burn to the end of the screening that follows: the orbits that reach
    /// into this period matter to [`propose`](Planner::propose).
    pub fn period(&self) -> Span {
        let tca = self.event.tca();
        let follow_s = self.request.follow_s.clamp(BEFORE_BURN_S, LONGEST_S);
        Span::new(tca.plus_seconds(-self.leads_s.end() - BEFORE_BURN_S), tca.plus_seconds(follow_s))
    }

    /// Whether the miss moves linearly with a burn. If not, as on a slow encounter, burns along
    /// each axis are tried at a few times, which is much slower.
    pub fn is_linear(&self) -> bool {
        self.linear.is_some()
    }

    /// The least burn at each time at which one is enough, the earliest first, in two-body motion.
    pub fn trade_space(&self) -> Vec<Burn> {
        let (per_orbit, most) = if self.is_linear() { LINEAR_TIMES } else { TRIAL_TIMES };
        let (latest_s, earliest_s) = (*self.leads_s.start(), *self.leads_s.end());
        let orbits = (earliest_s - latest_s) / period_s(&self.mover().state());
        let steps = (orbits.max(1.0) * per_orbit).ceil().min(most);
        let lead_s = |step: usize| earliest_s - (earliest_s - latest_s) * step as f64 / steps;
        (0..=steps as usize)
            .into_par_iter()
            .filter_map(|step| self.least(lead_s(step), self.request.directions))
            .collect()
    }

    /// The least burn at the first whole second that is at most `lead_s` before closest approach.
    fn least(&self, lead_s: f64, directions: Directions) -> Option<Burn> {
        const SECOND_NS: i64 = 1_000_000_000;
        let tca = self.event.tca();
        let nanos = tca.plus_seconds(-lead_s).as_nanos() + SECOND_NS - 1;
        let at = Instant::from_nanos(nanos - nanos.rem_euclid(SECOND_NS));
        let (lead_s, most_m_s) = (tca.seconds_since(at), self.request.max_delta_v_m_s);
        let delta_v_rtn_m_s = match &self.linear {
            Some(linear) => linear.least(self.side, lead_s, directions, most_m_s),
            None => self.least_by_trial(lead_s, directions),
        }?;
        Some(Burn { at, lead_s, delta_v_rtn_m_s })
    }

    fn least_by_trial(&self, lead_s: f64, directions: Directions) -> Option<Vector3<f64>> {
        let (before, _) = carry(&self.mover().state(), -lead_s)?;
        let is_enough = |burn: Vector3<f64>| {
            let velocity_m_s = before.velocity_m_s + before.axes(LocalFrame::Rtn) * burn;
            carry(&State::new(before.position_m, velocity_m_s), lead_s).is_some_and(|(after, _)| {
                self.meets(self.target, &Offset::between(&self.mover().state(), &after))
            })
        };
        directions.units().fold(None, |best: Option<Vector3<f64>>, unit| {
            let (first, most) = match best {
                Some(best) => (best.norm(), best.norm()),
                None => (FIRST_TRIAL_M_S, self.request.max_delta_v_m_s),
            };
            least_size(first, most, |size| is_enough(unit * size)).map(|size| unit * size).or(best)
        })
    }

    fn meets(&self, target: Target, offset: &Offset) -> bool {
        let shifted = Shifted::new(self.event.latest(), self.side, offset);
        let earth = &self.review.settings().earth;
        shifted.is_some_and(|shifted| shifted.meets(target, &self.assessor, earth))
    }

    fn mover_name(&self) -> &str {
        label(self.mover())
    }
}

fn is_met(update: &Update, target: Target) -> Result<bool, PlanError> {
    let assessment = update.conjunction().assessment();
    let radial_m = assessment.geometry.map_or(0.0, |geometry| geometry.miss_rtn_m[0].abs());
    Ok(match target {
        Target::MissDistance(least_m) => update.conjunction().miss_distance_m() >= least_m,
        Target::RadialSeparation(least_m) => radial_m >= least_m,
        Target::Probability(most) => {
            assessment.pc.ok_or_else(|| PlanError::NoProbability(assessment.reason.clone()))?
                <= most
        }
    })
}

/// The object that is asked for, else the first known to manoeuvre, else the first that may.
fn mover(update: &Update, asked: Option<&str>) -> Result<usize, PlanError> {
    let first_that = |can| (0..2).find(|&side| update.can_move(side) == can);
    match asked {
        Some(name) => update.side_named(name).ok_or_else(|| PlanError::NoSuchObject(name.into())),
        None => first_that(Some(true)).or_else(|| first_that(None)).ok_or(PlanError::NobodyCanMove),
    }
}

fn leads_s(
    update: &Update,
    side: usize,
    request: &Request,
    now: Instant,
) -> Result<RangeInclusive<f64>, PlanError> {
    let left_s = match update.conjunction().tca().seconds_since(now) {
        left_s @ 0.0.. => left_s,
        _ => update.time_left_s().filter(|&left_s| left_s > 0.0).unwrap_or(f64::INFINITY),
    };
    let earliest_s = (left_s - request.lead_time_s).min(request.earliest_s).min(LONGEST_S);
    let quarter_s = period_s(&update.tracks()[side].state) / 4.0;
    // Burns fall on whole seconds, rounded towards the closest approach.
    let latest_s = request.latest_s.unwrap_or(quarter_s).max(1.0) + 1.0;
    let is_open = latest_s <= earliest_s;
    is_open.then_some(latest_s..=earliest_s).ok_or(PlanError::TooLate { earliest_s, latest_s })
}
