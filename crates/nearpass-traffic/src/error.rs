//! Why traffic cannot be generated.

use ccsds_messages::WriteError;
use nearpass_frames::{TimeError, UnknownFrame};
use nearpass_orbit::OrbitError;

/// Why traffic cannot be generated.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TrafficError {
    /// An object cannot be flown at that date.
    #[error(transparent)]
    Orbit(#[from] OrbitError),
    /// A time cannot be placed.
    #[error(transparent)]
    Time(#[from] TimeError),
    /// A frame cannot be placed.
    #[error(transparent)]
    Frame(#[from] UnknownFrame),
    /// A message cannot be written.
    #[error(transparent)]
    Write(#[from] WriteError),
    /// A table of answers cannot be written or read.
    #[error("{0}")]
    Answers(String),
}
