//! Who an orbit belongs to: the keys that messages carry, and the registry that joins them.

mod key;
mod label;
mod registry;

pub use key::Key;
pub(crate) use key::{Names, OWN_CATALOGUE, normalise};
pub(crate) use registry::{Identity, Registry};
