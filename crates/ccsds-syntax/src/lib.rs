//! The KVN and XML syntax that CCSDS navigation messages share.
#![allow(dead_code)]

mod diagnostic;
mod epoch;
pub mod limits;
pub mod odm;
mod reading;
pub mod rules;
mod source;
mod triangle;
mod write;

pub use diagnostic::{Diagnostic, Rule, Severity, Span, printable};
pub use epoch::{Epoch, EpochError};
pub use reading::{Encoding, Kind, Places, Reading};
pub use source::Source;
pub use triangle::{lower_triangle, symmetric_matrix};
pub use write::WriteError;

/// Splits `value [unit]`.
pub fn split_unit(text: &str) -> (&str, Option<&str>) {
    match text
        .strip_suffix(']')
        .and_then(|text| text.rsplit_once('['))
    {
        Some((value, unit)) => (value.trim_end(), Some(unit.trim())),
        None => (text, None),
    }
}
