//! The covariances of an ephemeris, and their interpolation.

use nalgebra::Matrix6;
use nearpass_frames::{Instant, LocalFrame, Span};

use super::packing::{BLOCK_LENGTH, Block};
use super::rows::Rows;
use super::times::Times;
use crate::transition::{carried, transition};

/// Tables up to this length are too small to be worth packing.
const LONGEST_EXACT: usize = 256;
/// A covariance is carried no further than this: the orbit's errors are then no longer linear.
const LONGEST_CARRY_S: f64 = 30.0 * 86_400.0;

/// A covariance as it was given: on local axes, or else in GCRF.
#[derive(Clone, Debug)]
pub(super) struct Given {
    pub(super) at: Instant,
    pub(super) axes: Option<LocalFrame>,
    pub(super) matrix: Matrix6<f64>,
}

impl Given {
    fn in_rtn(&self, rows: &Rows) -> Matrix6<f64> {
        if self.axes == Some(LocalFrame::Rtn) {
            return self.matrix;
        }
        let state = rows.state(self.at);
        let to_rtn = state.local_to_gcrf(LocalFrame::Rtn).inverse();
        let transform = self.axes.map_or(to_rtn, |axes| state.local_to_gcrf(axes).then(&to_rtn));
        transform.covariance(&self.matrix)
    }
}

/// Covariances at rising times, kept on RTN axes, where they change slowly.
#[derive(Debug)]
pub(super) struct Covariances {
    times: Times,
    blocks: Box<[Block]>,
}

impl Covariances {
    pub(super) fn new(given: &[Given], rows: &Rows) -> Covariances {
        let store = if given.len() > LONGEST_EXACT { Block::packed } else { Block::exact };
        let block =
            |part: &[Given]| store(&part.iter().map(|one| one.in_rtn(rows)).collect::<Vec<_>>());
        Covariances {
            times: Times::new(&given.iter().map(|one| one.at).collect::<Vec<_>>()),
            blocks: given.chunks(BLOCK_LENGTH).map(block).collect(),
        }
    }

    pub(super) fn span(&self) -> Option<Span> {
        self.times.span()
    }

    /// Both neighbours are carried to the instant and blended (Tanygin 2014), which is exact at
    /// either end and, unlike a fit to each element, always gives a covariance.
    pub(super) fn at(&self, at: Instant, rows: &Rows) -> Option<Matrix6<f64>> {
        let passed = self.times.count_until(at);
        let neighbour = |index: usize| {
            let distance_s = self.times.get(index).seconds_since(at).abs();
            (distance_s <= LONGEST_CARRY_S).then_some((index, distance_s))
        };
        let before = passed.checked_sub(1).and_then(neighbour);
        let after = (passed < self.times.len()).then(|| neighbour(passed)).flatten();
        let carry = |index| self.carry(index, at, rows);
        let matrix = match (before, after) {
            (Some((before, since_s)), Some((after, until_s))) if since_s > 0.0 => {
                (carry(before) * until_s + carry(after) * since_s) / (since_s + until_s)
            }
            _ => carry(before.or(after)?.0),
        };
        matrix.iter().all(|value| value.is_finite()).then_some(matrix)
    }

    fn carry(&self, index: usize, to: Instant, rows: &Rows) -> Matrix6<f64> {
        let from = self.times.get(index);
        let in_rtn = self.blocks[index / BLOCK_LENGTH].get(index % BLOCK_LENGTH);
        let in_gcrf = rows.state(from).local_to_gcrf(LocalFrame::Rtn).covariance(&in_rtn);
        carried(&transition(from, to, |at| rows.state(at).position_m), &in_gcrf)
    }
}
