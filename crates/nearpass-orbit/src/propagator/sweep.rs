//! Integration away from the epoch in one direction, from burn to burn.

use nalgebra::Vector6;
use nearpass_frames::{Instant, Span};

use super::dynamics::Dynamics;
use super::node::{Direction, Node, REACH_NODES};
use super::{Manoeuvre, Propagator, REENTRY_ALTITUDE_M, runge_kutta};
use crate::OrbitError;
use crate::gravity::seconds_per_radian;

const SHORTEST_STEP_S: f64 = 1e-3;
/// The error that a step may add.
const TOLERANCE_M: f64 = 1e-5;
/// A year in low orbit takes under half of these.
const MOST_STEPS: usize = 1_000_000;
/// Nodes made past the goal, so that where it lies changes no interpolated state. The last one
/// may yet give way to the end of its arc.
const NODES_PAST_GOAL: usize = REACH_NODES + 1;
const REENTRY_RESOLUTION_S: f64 = 0.5;

/// The nodes of an integration in the order met, with a new arc at each start or stop of a burn.
pub(super) struct Sweep<'a, const C: usize> {
    model: &'a Propagator,
    direction: Direction,
    goal: Instant,
    steps_left: usize,

    pub(super) arcs: Vec<Vec<Node<C>>>,
    /// Where the object met the atmosphere, if it did.
    pub(super) reentry: Option<Instant>,
}

impl<'a, const C: usize> Sweep<'a, C> {
    pub(super) fn run(
        model: &'a Propagator,
        direction: Direction,
        goal: Instant,
    ) -> Result<Self, OrbitError> {
        let mut sweep = Sweep {
            model,
            direction,
            goal,
            steps_left: MOST_STEPS,

            arcs: Vec::new(),
            reentry: None,
        };
        let mut node = Node::first(model.epoch, &model.state);
        for end in sweep.ends_of_arcs() {
            node = sweep.arc(node, end)?;
            if node.at != end || direction.precedes(goal, end) || sweep.reentry.is_some() {
                break;
            }
            sweep.kick(&mut node);
        }
        Ok(sweep)
    }

    /// The state of an OPM is that before any burn at its epoch, so such a burn lies ahead.
    fn ends_of_arcs(&self) -> Vec<Instant> {
        let spans = self.model.manoeuvres.iter().map(Manoeuvre::span);
        let mut ends: Vec<_> = spans.flat_map(|span| [span.start, span.stop]).collect();
        ends.extend([i64::MIN, i64::MAX].map(Instant::from_nanos));
        ends.sort();
        ends.dedup();
        let ahead = ends.split_off(ends.partition_point(|&end| end < self.model.epoch));
        ends.reverse();
        if self.direction == Direction::Forward { ahead } else { ends }
    }

    fn kick(&self, node: &mut Node<C>) {
        let is_due = |burn: &&Manoeuvre| burn.is_impulse() && burn.ignition == node.at;
        let mut impulses: Vec<_> = self.model.manoeuvres.iter().filter(is_due).collect();
        if self.direction == Direction::Backward {
            impulses.reverse();
        }
        for impulse in impulses {
            node.kick(impulse, self.direction);
        }
    }

    /// Integrates until `end`, until past the goal, or until re-entry, and gives the last node.
    fn arc(&mut self, mut node: Node<C>, end: Instant) -> Result<Node<C>, OrbitError> {
        let whole = Span::new(node.at.min(end), node.at.max(end));
        let mut dynamics = Dynamics::new(self.model, whole)?;
        let (degree, arc_s) = (self.model.degree, whole.seconds());
        let mut nodes = vec![node];
        let mut wanted_s = f64::INFINITY;
        while node.at != end && self.reentry.is_none() && !self.is_past_goal(&nodes) {
            let shadow_s = dynamics.longest_step_s(node.at, &node.state(), self.direction.sign());
            // Three steps give the four nodes that the interpolation takes.
            wanted_s = wanted_s.min(node.longest_step_s(degree)).min(shadow_s).min(arc_s / 3.0);
            let Some(next) = self.try_step(&mut dynamics, &node, end, &mut wanted_s)? else {
                continue;
            };
            node = next;
            if nodes.last().is_some_and(|last| last.crowds(&node, arc_s, degree)) {
                if node.at != end && self.reentry.is_none() {
                    continue;
                }
                nodes.truncate((nodes.len() - 1).max(1));
            }
            nodes.push(node);
        }
        self.arcs.push(nodes);
        Ok(node)
    }

    fn is_past_goal(&self, nodes: &[Node<C>]) -> bool {
        let earliest = nodes.iter().nth_back(NODES_PAST_GOAL - 1);
        earliest.is_some_and(|node| self.direction.precedes(self.goal, node.at))
    }

    /// Takes a step if it is good, and sets the length of the next try.
    fn try_step(
        &mut self,
        dynamics: &mut Dynamics,
        node: &Node<C>,
        end: Instant,
        wanted_s: &mut f64,
    ) -> Result<Option<Node<C>>, OrbitError> {
        self.steps_left = self.steps_left.checked_sub(1).ok_or(OrbitError::Diverged(node.at))?;
        let at = step_end(node.at, end, wanted_s.max(SHORTEST_STEP_S) * self.direction.sign());
        let step_s = at.seconds_since(node.at).abs();
        let radian_s = seconds_per_radian(&node.state().position_m);
        let size =
            |error: Vector6<f64>| error.rows(0, 3).norm() + error.rows(3, 3).norm() * radian_s;
        let (flow, error_m) =
            runge_kutta::step((node.at, &node.flow), at, |at, flow| dynamics.rate(at, flow), size);
        let growth = 0.9 * (TOLERANCE_M / error_m).powf(0.125);
        *wanted_s = step_s * if growth.is_nan() { 0.2 } else { growth.clamp(0.2, 4.0) };
        if error_m.is_nan() || error_m > TOLERANCE_M {
            let may_shorten = step_s > 1.5 * SHORTEST_STEP_S;
            return if may_shorten { Ok(None) } else { Err(OrbitError::Diverged(node.at)) };
        }
        let next = Node { at, flow };
        if dynamics.altitude_m(at, &next.state().position_m) < REENTRY_ALTITUDE_M {
            if step_s > REENTRY_RESOLUTION_S {
                *wanted_s = step_s / 4.0;
                return Ok(None);
            }
            self.reentry = Some(at);
        }
        Ok(Some(next))
    }
}

/// Where a step of about this length ends. The last two steps of an arc share what is left.
fn step_end(from: Instant, end: Instant, step_s: f64) -> Instant {
    let left_s = end.seconds_since(from);
    match left_s / step_s {
        ..1.01 => end,
        ..2.0 => from.plus_seconds(left_s / 2.0),
        _ => from.plus_seconds(step_s),
    }
}
