//! Read any CCSDS orbit or conjunction message, whatever its kind and encoding.

mod message;

pub use ccsds_cdm::{self as cdm, Cdm};
pub use ccsds_oem::{self as oem, Oem};
pub use ccsds_omm::{self as omm, Omm};
pub use ccsds_opm::{self as opm, Opm};
pub use ccsds_syntax::{
    self as syntax, Diagnostic, Encoding, Epoch, Kind, Places, Rule, Severity, Source, Span,
    WriteError,
};
pub use message::Message;

/// The messages of one input, and all that is wrong with it.
pub type Reading = ccsds_syntax::Reading<Message>;

/// Reads an input of any kind and encoding. Only a Starlink ephemeris needs its file's name.
pub fn read(bytes: &[u8], file_name: Option<&str>) -> Reading {
    Source::decode(bytes).map_or_else(Reading::refused, |source| read_source(&source, file_name))
}

/// Reads text that is already decoded, for a caller who wants to show its lines.
pub fn read_source(_source: &Source<'_>, _file_name: Option<&str>) -> Reading {
    Reading::refused(Diagnostic::new(&syntax::rules::NOT_TEXT, "no reader yet"))
}

/// Writes messages as KVN, XML or JSON. Several messages in XML share an `ndm` container.
pub fn write(_messages: &[Message], _encoding: Encoding) -> Result<String, WriteError> {
    Err(WriteError::new("message", "no writer yet"))
}

/// Every rule that reading applies.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [&syntax::rules::NOT_TEXT, &syntax::rules::SIZE_LIMIT].into_iter()
}
