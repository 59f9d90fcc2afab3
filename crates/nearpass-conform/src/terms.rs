//! The terms of a covariance, which messages give as a lower triangle by rows.

pub(crate) const ODM_AXES: [&str; 6] = ["X", "Y", "Z", "X_DOT", "Y_DOT", "Z_DOT"];
pub(crate) const CDM_AXES: [&str; 9] = ["R", "T", "N", "RDOT", "TDOT", "NDOT", "DRG", "SRP", "THR"];

/// Where a term stands in the triangle.
pub(crate) fn index(row: usize, column: usize) -> usize {
    let (row, column) = (row.max(column), row.min(column));
    row * (row + 1) / 2 + column
}

/// The keyword of a term below the diagonal or on it.
pub(crate) fn term_name(axes: &[&str], row: usize, column: usize) -> String {
    format!("C{}_{}", axes[row], axes[column])
}

/// Whether a keyword is that of a term, in either kind of message.
pub(crate) fn is_term(keyword: &str) -> bool {
    let names = |axes: &[&str]| {
        let column = |row: &&str| keyword.strip_prefix('C')?.strip_prefix(*row)?.strip_prefix('_');
        axes.iter().filter_map(column).any(|column| axes.contains(&column))
    };
    names(&ODM_AXES) || names(&CDM_AXES)
}
