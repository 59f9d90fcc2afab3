//! The points that an integration leaves behind, between which it is interpolated.

use nalgebra::Matrix6;
use nearpass_frames::{Instant, Span, State};

use super::Manoeuvre;
use super::dynamics::{Flow, jacobian, state_of};
use crate::gravity::seconds_per_radian;

/// The longest arc of a step. Interpolation between the steps then loses under a millimetre.
const LONGEST_STEP_RAD: f64 = 0.1;
/// The most, in radians of the shortest wave of the gravity field, that a step may cover.
const LONGEST_STEP_OF_FIELD: f64 = 3.6;
/// Nodes closer than this part of a full step would magnify their errors when interpolated.
const CLOSEST_NODES: f64 = 0.02;
/// How many nodes the interpolation takes to one side of an instant, at most.
pub(super) const REACH_NODES: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Node<const C: usize> {
    pub(super) at: Instant,
    pub(super) flow: Flow<C>,
}

impl<const C: usize> Node<C> {
    pub(super) fn first(at: Instant, state: &State) -> Self {
        let flow = Flow::from_fn(|row, column| match (row, column) {
            (0..3, 0) => state.position_m[row],
            (_, 0) => state.velocity_m_s[row - 3],
            _ => f64::from(column == row + 1),
        });
        Node { at, flow }
    }

    pub(super) fn state(&self) -> State {
        state_of(&self.flow)
    }

    /// The longest step from here.
    pub(super) fn longest_step_s(&self, degree: u32) -> f64 {
        let state = self.state();
        let passing_s = state.position_m.norm() / state.velocity_m_s.norm();
        let arc_rad = LONGEST_STEP_RAD.min(LONGEST_STEP_OF_FIELD / f64::from(degree));
        arc_rad * seconds_per_radian(&state.position_m).min(passing_s)
    }

    /// Whether two nodes of an arc of this length are too close to be interpolated together.
    pub(super) fn crowds(&self, other: &Self, arc_s: f64, degree: u32) -> bool {
        self.at.seconds_since(other.at).abs()
            < CLOSEST_NODES * self.longest_step_s(degree).min(arc_s)
    }

    /// Applies an impulse, or takes it back, which needs the axes that held before it.
    pub(super) fn kick(&mut self, impulse: &Manoeuvre, direction: Direction) {
        let change = |state: &State| match direction {
            Direction::Forward => impulse.delta_v_at(state),
            Direction::Backward => (0..50).fold(-impulse.delta_v_at(state), |change, _| {
                -impulse.delta_v_at(&State::new(state.position_m, state.velocity_m_s + change))
            }),
        };
        let state = self.state();
        let mut changes = jacobian(&state, change) * self.flow;
        changes.set_column(0, &change(&state));
        let mut velocities = self.flow.fixed_rows_mut::<3>(3);
        velocities += changes;
    }
}

impl Node<7> {
    pub(super) fn transition(&self) -> Matrix6<f64> {
        self.flow.fixed_columns::<6>(1).into()
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(super) fn sign(self) -> f64 {
        match self {
            Direction::Forward => 1.0,
            Direction::Backward => -1.0,
        }
    }

    /// Whether one instant is met before another.
    pub(super) fn precedes(self, one: Instant, other: Instant) -> bool {
        other.seconds_since(one) * self.sign() > 0.0
    }
}

/// The arcs of both directions in order of time. The two that meet at the epoch become one.
pub(super) fn joined<const C: usize>(
    mut arcs: Vec<Vec<Node<C>>>,
    forward: Vec<Vec<Node<C>>>,
    degree: u32,
) -> Vec<Vec<Node<C>>> {
    arcs.reverse();
    arcs.iter_mut().for_each(|arc| arc.reverse());
    let mut forward = forward.into_iter();
    if let (Some(arc), Some(after)) = (arcs.last_mut(), forward.next()) {
        let epoch = arc.len() - 1;
        arc.extend(after.into_iter().skip(1));
        // A burn just beside the epoch puts a node there.
        if let Some([before, middle, after]) = arc.get(epoch.saturating_sub(1)..=epoch + 1) {
            let room_s = after.at.seconds_since(before.at);
            if middle.crowds(before, room_s, degree) || middle.crowds(after, room_s, degree) {
                arc.remove(epoch);
            }
        }
    }
    arcs.extend(forward);
    arcs
}

/// The nodes of an arc that the interpolation takes within a span.
pub(super) fn around<const C: usize>(arc: &[Node<C>], span: Span) -> &[Node<C>] {
    let first = arc.partition_point(|node| node.at < span.start).saturating_sub(REACH_NODES);
    let end = arc.partition_point(|node| node.at <= span.stop) + REACH_NODES;
    arc.get(first..end.min(arc.len())).unwrap_or_default()
}
