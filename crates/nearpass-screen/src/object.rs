//! What is screened.

use nearpass_frames::Span;
use nearpass_orbit::Trajectory;

use crate::Volume;

/// A trajectory, and the span in which it is its object's current orbit.
#[derive(Clone, Debug)]
pub struct Leg {
    /// Where the object is.
    pub trajectory: Trajectory,
    /// When that holds.
    pub span: Span,
}

/// An object to screen.
#[derive(Clone, Debug)]
pub struct Object {
    pub(crate) legs: Vec<Leg>,
    pub(crate) volume: Option<Volume>,
    pub(crate) focus: bool,
}

impl Object {
    /// An object in focus, with no volume of its own.
    ///
    /// The legs are in time order and may leave gaps. Where two overlap, the earlier one holds.
    pub fn new(legs: Vec<Leg>) -> Object {
        Object { legs, volume: None, focus: true }
    }

    /// Gives it a volume, or none. A pair is reported when either enters the other's volume.
    #[must_use]
    pub fn with_volume(mut self, volume: impl Into<Option<Volume>>) -> Object {
        self.volume = volume.into();
        self
    }

    /// Says whether it is in focus. Only pairs with at least one object in focus are searched.
    #[must_use]
    pub fn with_focus(mut self, focus: bool) -> Object {
        self.focus = focus;
        self
    }

    /// Its legs, as given.
    pub fn legs(&self) -> &[Leg] {
        &self.legs
    }

    /// Its own volume.
    pub fn volume(&self) -> Option<Volume> {
        self.volume
    }
}
