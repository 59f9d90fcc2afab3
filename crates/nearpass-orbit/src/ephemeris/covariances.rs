//! The covariances of an ephemeris, and their interpolation.

use nalgebra::Matrix6;
use nearpass_frames::{Instant, LocalFrame, Span, State};

use super::packing::{BLOCK_LENGTH, Block};
use super::rows::Rows;
use super::times::Times;
use crate::gravity::seconds_per_radian;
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
    pub(super) fn new(given: &[Given], rows: &Rows, exact: bool) -> Covariances {
        let store =
            if exact || given.len() <= LONGEST_EXACT { Block::exact } else { Block::packed };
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
        let matrix = match (before, after) {
            (Some((before, since_s)), Some((after, until_s))) if since_s > 0.0 => {
                self.blend([before, after], since_s / (since_s + until_s), at, rows)
            }
            _ => {
                let (index, _) = before.or(after)?;
                carry(&self.in_rtn(index), self.times.get(index), at, rows)
            }
        };
        matrix.iter().all(|value| value.is_finite()).then_some(matrix)
    }

    fn blend(&self, indices: [usize; 2], part: f64, at: Instant, rows: &Rows) -> Matrix6<f64> {
        let mix = |[before, after]: [Matrix6<f64>; 2]| before * (1.0 - part) + after * part;
        let (in_rtn, state) = (indices.map(|index| self.in_rtn(index)), rows.state(at));
        if in_rtn.iter().all(|matrix| is_bare(matrix, &state)) {
            return state.local_to_gcrf(LocalFrame::Rtn).covariance(&mix(in_rtn));
        }
        mix([0, 1].map(|i| carry(&in_rtn[i], self.times.get(indices[i]), at, rows)))
    }

    fn in_rtn(&self, index: usize) -> Matrix6<f64> {
        self.blocks[index / BLOCK_LENGTH].get(index % BLOCK_LENGTH)
    }
}

/// Whether a covariance lacks the terms that tie velocity to position, as a table of sigmas does.
///
/// In orbit those terms are what turns an in-track error along with the track. Carried without
/// them, it would leak into the radial sigma, so such covariances are blended on their RTN axes.
fn is_bare(matrix: &Matrix6<f64>, state: &State) -> bool {
    let turning_m2_s =
        matrix.fixed_view::<3, 3>(0, 0).trace() / seconds_per_radian(&state.position_m);
    matrix.fixed_view::<3, 3>(3, 0).norm() <= 1e-3 * turning_m2_s
}

/// From RTN axes at one instant to GCRF at another.
fn carry(in_rtn: &Matrix6<f64>, from: Instant, to: Instant, rows: &Rows) -> Matrix6<f64> {
    let start = rows.state(from);
    let in_gcrf = start.local_to_gcrf(LocalFrame::Rtn).covariance(in_rtn);
    carried(&transition(&start, &rows.state(to), to.seconds_since(from)), &in_gcrf)
}
