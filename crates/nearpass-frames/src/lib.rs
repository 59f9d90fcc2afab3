//! Time scales, Earth orientation and reference frames.
//!
//! An [`Instant`] is TAI and a [`State`] is GCRF. [`Earth`] holds the leap seconds and the
//! orientation of the Earth, and converts to and from every other [`TimeScale`] and [`Frame`].
//!
//! ```
//! use nearpass_frames::{Earth, Frame, State};
//!
//! let earth = Earth::embedded();
//! let leap = earth.parse_utc("2016-12-31T23:59:60")?;
//! assert_eq!(earth.format_utc(leap.plus_seconds(1.0), 0), "2017-01-01T00:00:00");
//!
//! let on_the_equator = State::new([6_378_137.0, 0.0, 0.0], [0.0; 3]);
//! let inertial = earth.to_gcrf(Frame::Itrf, leap).state(&on_the_equator);
//! assert_eq!(inertial.velocity_m_s.norm().round(), 465.0);
//! # Ok::<(), nearpass_frames::TimeError>(())
//! ```
//!
//! This crate uses routines and computations derived from software provided by SOFA, and is
//! neither provided nor endorsed by SOFA. See the file `NOTICE`.

mod calendar;
mod earth;
mod frame;
mod instant;
mod scale;
mod state;
mod transform;

pub use calendar::{CalendarTime, TimeError};
pub use earth::{Earth, EarthDataError, OrientationQuality, OrientationSource};
pub use frame::{DatedFrame, Frame, LocalFrame, UnknownFrame};
pub use instant::{Instant, Span};
pub use scale::{TimeScale, UnknownTimeScale};
pub use state::State;
pub use transform::Transform;
