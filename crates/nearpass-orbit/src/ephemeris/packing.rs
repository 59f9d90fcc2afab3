//! Stores a run of slowly changing covariances in about a byte an element.
//!
//! A covariance in orbit is too nearly singular to be rounded element by element, but its Cholesky
//! factor can be. Each element of the factor is rounded to a fixed grid, predicted from its last
//! four values, and kept as the small whole number by which the prediction missed.

use nalgebra::Matrix6;

/// How many matrices are packed together. Reading one unpacks those before it in its block.
pub(super) const BLOCK_LENGTH: usize = 128;
/// The grid of a row of the factor, as a part of that row's standard deviation ...
const GRID_OF_SIGMA: f64 = 1.0 / (1 << 17) as f64;
/// ... or of what is left of it once the earlier rows are known, if that is finer ...
const GRID_OF_PIVOT: f64 = 1.0 / (1 << 11) as f64;
/// ... but never finer than this part of the standard deviation.
const FINEST_GRID: f64 = 1.0 / (1 << 28) as f64;
/// A block is kept exact if packing would change an element by more than this part of σᵢσⱼ.
const TOLERANCE: f64 = 2e-5;

/// A lower triangle, by rows.
type Triangle<T> = [T; 21];

#[derive(Debug)]
pub(super) enum Block {
    Exact(Box<[Triangle<f64>]>),
    Packed { grids: [f64; 6], misses: Box<[u8]> },
}

impl Block {
    pub(super) fn exact(matrices: &[Matrix6<f64>]) -> Block {
        Block::Exact(matrices.iter().map(triangle).collect())
    }

    pub(super) fn packed(matrices: &[Matrix6<f64>]) -> Block {
        let factors: Vec<_> = matrices.iter().map(factor).collect();
        let grids = std::array::from_fn(|row| grid(row, matrices, &factors));
        let per_grid = grids.map(f64::recip);
        let mut history = History::default();
        let mut misses = Vec::with_capacity(32 * matrices.len());
        for (matrix, factor) in matrices.iter().zip(&factors) {
            let counts = std::array::from_fn(|k| nearest(factor[k] * per_grid[PLACES[k].0]));
            if !reproduces(&product(&counts, &grids), matrix) {
                return Block::exact(matrices);
            }
            for (count, predicted) in counts.iter().zip(history.prediction()) {
                write_number(&mut misses, count.wrapping_sub(predicted));
            }
            history.push(counts);
        }
        let misses = misses.as_slice().into();
        Block::Packed { grids, misses }
    }

    pub(super) fn get(&self, index: usize) -> Matrix6<f64> {
        let lower = match self {
            Block::Exact(triangles) => triangles[index],
            Block::Packed { grids, misses } => {
                let mut bytes = misses.iter().copied();
                let mut history = History::default();
                for _ in 0..=index {
                    let predicted = history.prediction();
                    history
                        .push(predicted.map(|count| count.wrapping_add(read_number(&mut bytes))));
                }
                product(&history.latest[0], grids)
            }
        };
        Matrix6::from_fn(|i, j| lower[place(i.max(j), i.min(j))])
    }
}

const fn place(row: usize, column: usize) -> usize {
    row * (row + 1) / 2 + column
}

/// The row and column at each place of a triangle.
const PLACES: Triangle<(usize, usize)> = {
    let mut places = [(0, 0); 21];
    let mut k = 1;
    while k < places.len() {
        let (row, column) = places[k - 1];
        places[k] = if column == row { (row + 1, 0) } else { (row, column + 1) };
        k += 1;
    }
    places
};

fn triangle(matrix: &Matrix6<f64>) -> Triangle<f64> {
    PLACES.map(|at| matrix[at])
}

/// The factor L of LSLᵀ, where S holds the signs of L's diagonal, so that a matrix which rounding
/// has left slightly indefinite has a factor too.
fn factor(matrix: &Matrix6<f64>) -> Triangle<f64> {
    let mut rest = triangle(matrix);
    for j in 0..6 {
        let pivot = rest[place(j, j)];
        let is_noise = pivot.abs() <= 1e-14 * matrix[(j, j)].abs();
        let scale = if is_noise { 0.0 } else { pivot.abs().sqrt().recip() };
        for i in j..6 {
            rest[place(i, j)] *= scale;
        }
        for i in j + 1..6 {
            for k in j + 1..=i {
                rest[place(i, k)] -= pivot.signum() * rest[place(i, j)] * rest[place(k, j)];
            }
        }
    }
    rest
}

/// The matrix of a rounded factor.
fn product(counts: &Triangle<i64>, grids: &[f64; 6]) -> Triangle<f64> {
    let factor: Triangle<f64> = std::array::from_fn(|k| counts[k] as f64 * grids[PLACES[k].0]);
    let signs: [f64; 6] = std::array::from_fn(|j| factor[place(j, j)].signum());
    PLACES.map(|(i, j)| (0..=j).map(|k| signs[k] * factor[place(i, k)] * factor[place(j, k)]).sum())
}

fn reproduces(lower: &Triangle<f64>, matrix: &Matrix6<f64>) -> bool {
    (lower.iter().zip(PLACES)).all(|(value, (i, j))| {
        (value - matrix[(i, j)]).powi(2)
            <= TOLERANCE.powi(2) * (matrix[(i, i)] * matrix[(j, j)]).abs()
    })
}

fn grid(row: usize, matrices: &[Matrix6<f64>], factors: &[Triangle<f64>]) -> f64 {
    let wanted = matrices.iter().zip(factors).map(|(matrix, factor)| {
        let (sigma, pivot) = (matrix[(row, row)].abs().sqrt(), factor[place(row, row)].abs());
        (pivot * GRID_OF_PIVOT).min(sigma * GRID_OF_SIGMA).max(sigma * FINEST_GRID)
    });
    wanted.filter(|grid| *grid > 0.0).reduce(f64::min).unwrap_or(1.0)
}

fn nearest(value: f64) -> i64 {
    (value + 0.5_f64.copysign(value)) as i64
}

/// The last four rounded factors, newest first.
#[derive(Default)]
struct History {
    latest: [Triangle<i64>; 4],
    known: usize,
}

impl History {
    /// The next value of the polynomial through those that are known.
    fn prediction(&self) -> Triangle<i64> {
        const WEIGHTS: [[i64; 4]; 5] =
            [[0; 4], [1, 0, 0, 0], [2, -1, 0, 0], [3, -3, 1, 0], [4, -6, 4, -1]];
        std::array::from_fn(|k| {
            let terms = WEIGHTS[self.known].iter().zip(&self.latest);
            terms.fold(0_i64, |sum, (weight, counts)| {
                sum.wrapping_add(weight.wrapping_mul(counts[k]))
            })
        })
    }

    fn push(&mut self, counts: Triangle<i64>) {
        self.latest.copy_within(..3, 1);
        self.latest[0] = counts;
        self.known = (self.known + 1).min(self.latest.len());
    }
}

/// Seven bits to a byte, the sign lowest; the top bit says that more follow.
fn write_number(bytes: &mut Vec<u8>, number: i64) {
    let mut rest = ((number << 1) ^ (number >> 63)) as u64;
    while rest >= 0x80 {
        bytes.push(rest as u8 | 0x80);
        rest >>= 7;
    }
    bytes.push(rest as u8);
}

fn read_number(bytes: &mut impl Iterator<Item = u8>) -> i64 {
    let mut folded = 0_u64;
    for (index, byte) in bytes.enumerate() {
        folded |= u64::from(byte & 0x7f) << (7 * index);
        if byte < 0x80 {
            break;
        }
    }
    (folded >> 1) as i64 ^ -((folded & 1) as i64)
}
