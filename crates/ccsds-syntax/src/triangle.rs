//! Symmetric 6 × 6 matrices, which messages give as a lower triangle by rows.

use std::array;

/// The matrix that has this lower triangle.
pub fn symmetric_matrix(terms: [f64; 21]) -> [[f64; 6]; 6] {
    array::from_fn(|i| array::from_fn(|j| terms[i.max(j) * (i.max(j) + 1) / 2 + i.min(j)]))
}

/// The lower triangle of this matrix.
pub fn lower_triangle(matrix: [[f64; 6]; 6]) -> [f64; 21] {
    let mut terms = (0..6).flat_map(|i| (0..=i).map(move |j| matrix[i][j]));
    array::from_fn(|_| terms.next().unwrap_or_default())
}
