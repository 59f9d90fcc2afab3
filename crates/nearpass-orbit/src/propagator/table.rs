//! Reads the tables of physical data that are compiled in.

/// The rows of a CSV table that are wholly numbers, which leaves out its header.
pub(super) fn rows<const N: usize>(table: &str) -> impl Iterator<Item = [f64; N]> {
    table.lines().filter_map(|line| {
        let numbers: Result<Vec<f64>, _> = line.split(',').map(str::parse).collect();
        numbers.ok()?.try_into().ok()
    })
}
