#![doc = include_str!("../README.md")]

mod change;
mod error;
mod events;
mod inputs;
mod jobs;
mod location;
mod outbox;
mod record;
mod retention;
mod schema;
mod sql;
mod store;
mod worker;

pub use change::{Change, Horizon};
pub use error::StoreError;
pub use events::{Event, EventFilter, Status, StoredCdm};
pub use inputs::{Rejection, StoredInput};
pub use jobs::{Answer, Backlog, Job, Slice};
pub use location::Location;
pub use outbox::{Letter, Round};
pub use schema::SCHEMA_VERSION;
pub use store::Store;
pub use worker::Worker;
