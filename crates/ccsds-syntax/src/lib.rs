#![doc = include_str!("../README.md")]

pub mod codec;
mod csv;
mod diagnostic;
mod epoch;
pub mod limits;
mod number;
pub mod odm;
mod reading;
pub mod rules;
mod source;
mod text;
mod triangle;
mod unit;

pub use codec::writer::WriteError;
pub use csv::{Csv, CsvRow};
pub use diagnostic::{Diagnostic, Rule, Severity, Span, printable};
pub use epoch::{Epoch, EpochError};
pub use reading::{Encoding, Kind, Places, Reading};
pub use source::Source;
pub use triangle::{lower_triangle, symmetric_matrix};
pub use unit::split_unit;
