//! Every close approach among trajectories.
//!
//! A [`Search`] takes [`Object`]s and a period, and streams each [`Approach`] in time order.
//! It works in two layers. The filters see each trajectory as short parabolas with a bound on
//! their error, and drop a pair only where that bound keeps it apart. What they leave is decided
//! on the trajectories themselves, at instants that depend on the pair alone, so that no setting
//! of the filters, step, slice or thread count changes a bit of the result.
//!
//! ```
//! use std::ops::ControlFlow;
//! use nearpass_frames::Span;
//! use nearpass_orbit::Trajectory;
//! use nearpass_screen::{Leg, Object, Search, Volume};
//!
//! fn print_approaches(orbits: Vec<Trajectory>, span: Span, volume: Volume) {
//!     let objects: Vec<Object> = orbits
//!         .into_iter()
//!         .map(|trajectory| Object::new(vec![Leg { trajectory, span }]).with_volume(volume))
//!         .collect();
//!     let summary = Search::new(span).run(&objects, |approaches, _progress| {
//!         for approach in approaches {
//!             println!("{:?} {} m", approach.objects, approach.miss_distance_m());
//!         }
//!         ControlFlow::Continue(())
//!     });
//!     println!("{} spans were not screened", summary.unscreened.len());
//! }
//! ```

mod approach;
mod filter;
mod object;
mod refine;
mod run;
mod search;
mod summary;
mod track;
mod volume;

pub use approach::Approach;
pub use filter::Filter;
pub use object::{Leg, Object};
pub use search::Search;
pub use summary::{Progress, Reason, Statistics, Summary, Unscreened};
pub use volume::{Axes, Shape, Volume, VolumeError};
