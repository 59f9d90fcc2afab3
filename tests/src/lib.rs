//! What the tests of every crate share: reference data, fixtures and the binary under test.

mod circle;
mod command;
mod daemon;
mod data;
mod schema;

pub use circle::Circle;
pub use command::{Run, binary, nearpass};
pub use daemon::{Daemon, eventually};
pub use data::{Row, csv_rows, files_in, fixture, reference, repository, skip};
pub use schema::{assert_generated, assert_valid_xml};
