//! Generated orbit messages with known conjunctions, and the scoring of answers to them.
//!
//! A conjunction is never searched for here. Two objects are put at their closest approach, flown
//! away from it, and written as their operators would write them.

mod demo;
mod error;
mod flight;
mod geometry;
mod message;
mod pack;
mod score;

pub use demo::{Demo, demo};
pub use error::TrafficError;
pub use pack::{Answers, Pack, pack};
pub use score::{Grade, Mark, Scorer};

/// A generated file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct File {
    /// Its name, without a folder.
    pub name: String,
    /// Its text.
    pub content: String,
}
