//! Pages and plots of conjunction events: HTML and inline SVG, with no script and nothing to fetch.
//!
//! A [`Report`] is one file with every event. The same views make the [`live`] pages of a server.
//!
//! ```
//! use nearpass_decide::Review;
//! use nearpass_frames::Instant;
//! use nearpass_pipeline::Settings;
//! use nearpass_report::Report;
//!
//! let review = Review::of_cdms(Vec::new(), &Settings::default(), Instant::from_nanos(0))?;
//! assert!(Report::new(&review).html()?.contains("There are no events"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chart;
mod event;
pub mod live;
mod outlook;
mod page;
mod plots;
mod ranking;
mod report;
mod table;

pub use page::{CONTENT_SECURITY_POLICY, RenderError};
pub use report::Report;
