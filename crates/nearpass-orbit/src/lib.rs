//! State and covariance at any instant, by interpolation, SGP4 or numerical propagation.
//!
//! Every source of an orbit becomes a [`Trajectory`], in TAI, GCRF and SI units.

mod bounds;
mod element_covariance;
mod elements;
mod ephemeris;
mod error;
mod gravity;
mod outline;
mod propagator;
mod sketch;
mod trajectory;
mod transition;

pub use bounds::Bounds;
pub use elements::MeanElements;
pub use ephemeris::{Interpolation, Segment, SegmentBuilder};
pub use error::OrbitError;
pub use gravity::{EARTH_GM_M3_S2, EARTH_RADIUS_M, check_state};
pub use propagator::{DEFAULT_GRAVITY_DEGREE, MAX_GRAVITY_DEGREE, Manoeuvre, Propagator};
pub use sketch::Sketch;
pub use trajectory::Trajectory;
