//! From Conjunction Data Messages to a decision. It does no I/O and reads no clock.
//!
//! A [`Review`] groups CDMs into [`Event`]s and ranks them. Each event has a trend, its
//! [`Doubt`]s and the [`Advice`] of a sequential test; across events there are each satellite's
//! [`Survival`] and the pairs that recur. A [`Planner`] finds the burn that removes an event.
//!
//! ```
//! use ccsds_messages::Cdm;
//! use nearpass_decide::{Planner, Request, Review};
//! use nearpass_frames::Instant;
//! use nearpass_pipeline::Settings;
//!
//! fn first_burn(cdms: Vec<Cdm>, now: Instant) -> Result<String, Box<dyn std::error::Error>> {
//!     let named = cdms.into_iter().map(|cdm| (cdm.header.message_id.clone(), cdm)).collect();
//!     let review = Review::of_cdms(named, &Settings::default(), now)?;
//!     let event = review.events().first().ok_or("no event")?;
//!     let plan = Planner::new(&review, event, &Request::default())?.propose(&[])?;
//!     let accepted = plan.proposals.iter().find(|proposal| proposal.row.accepted);
//!     Ok(accepted.ok_or("every burn makes a new conjunction")?.opm.to_kvn()?)
//! }
//! ```

mod crossing;
mod doubt;
mod event;
mod plan;
mod recurring;
mod review;
mod row;
mod sequential;
mod survival;
mod track;
mod update;
pub mod words;

pub use doubt::Doubt;
pub use event::{Event, JUMP_SIGMAS, Status, Step, Tendency};
pub use plan::{
    Burn, Directions, Plan, PlanError, Planner, Proposal, ProposalRow, Request, SideEffect, Target,
    UnknownDirection,
};
pub use recurring::Recurrence;
pub use review::{FindError, History, Review, UnusableCdm};
pub use row::{EventRow, UpdateRow};
pub use sequential::{Advice, InvalidTest, SequentialTest, Weighing};
pub use survival::Survival;
pub use update::Update;

const HOUR_S: f64 = 3_600.0;
const DAY_S: f64 = 86_400.0;
