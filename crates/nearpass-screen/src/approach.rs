//! What is found.

use nearpass_frames::{Instant, Span, State};

/// One local minimum of the distance between two objects, during a pass through a volume.
///
/// Every array is in the order of [`Approach::objects`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Approach {
    /// The indices of the two objects, the lower first.
    pub objects: [usize; 2],
    /// For each object, the index of the leg that holds at the time of closest approach.
    pub legs: [usize; 2],
    /// The time of closest approach: where the distance between the positions is least.
    pub tca: Instant,
    /// The states at that time.
    pub states: [State; 2],
    /// For each object whose volume was entered, when the other came in and when it left.
    pub passes: [Option<Span>; 2],
    /// The first entry into either volume.
    pub entry: Instant,
    /// The last exit from either volume.
    pub exit: Instant,
    /// The least distance lies at an end of the period or of an orbit, not at a true minimum.
    pub at_edge: bool,
    /// The two are docked or are one object. Either they stay within 50 m and 0.1 m/s throughout
    /// the period, and this is their one approach, at their least distance; or they have the same
    /// state at this instant.
    pub co_located: bool,
}

impl Approach {
    /// The distance at the time of closest approach.
    pub fn miss_distance_m(&self) -> f64 {
        (self.states[1].position_m - self.states[0].position_m).norm()
    }

    /// The relative speed at the time of closest approach.
    pub fn relative_speed_m_s(&self) -> f64 {
        (self.states[1].velocity_m_s - self.states[0].velocity_m_s).norm()
    }
}
