//! What the tests of every crate share: reference data, fixtures and the binary under test.

mod browser;
mod circle;
mod command;
mod daemon;
mod data;
mod http;
mod meeting;
mod schema;

pub use browser::Browser;
pub use circle::Circle;
pub use command::{Run, binary, nearpass};
pub use daemon::{Daemon, eventually};
pub use data::{Row, csv_rows, files_in, fixture, reference, repository, skip};
pub use meeting::Meeting;
pub use schema::{assert_generated, assert_valid_xml};
