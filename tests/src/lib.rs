//! What the tests of every crate share: reference data, fixtures and the binary under test.

mod command;
mod data;

pub use command::{Run, binary, nearpass};
pub use data::{Row, csv_rows, fixture, reference, repository};
