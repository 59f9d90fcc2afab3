#![doc = include_str!("../README.md")]

mod message;

pub use ccsds_cdm::{self as cdm, Cdm};
pub use ccsds_oem::{self as oem, Oem};
pub use ccsds_omm::{self as omm, Omm};
pub use ccsds_opm::{self as opm, Opm};
use ccsds_syntax::codec::{self, Handler, Writer};
pub use ccsds_syntax::{
    self as syntax, Csv, CsvRow, Diagnostic, Encoding, Epoch, Kind, Places, Rule, Severity, Source,
    Span, WriteError,
};
pub use message::Message;

/// The messages of one input, and all that is wrong with it.
pub type Reading = ccsds_syntax::Reading<Message>;

/// Reads an input of any kind and encoding. Only a Starlink ephemeris needs its file's name.
pub fn read(bytes: &[u8], file_name: Option<&str>) -> Reading {
    Source::decode(bytes).map_or_else(Reading::refused, |source| read_source(&source, file_name))
}

/// Reads text that is already decoded, for a caller who wants to show its lines.
pub fn read_source(source: &Source<'_>, file_name: Option<&str>) -> Reading {
    read_reporting(source, file_name, Severity::Warning)
}

/// The messages that [`read`] gives, for a caller who needs no report of their quirks. It is up to
/// twice as fast on real messages, which have dozens.
///
/// # Errors
/// The first fault for which a message is refused.
pub fn parse(bytes: &[u8], file_name: Option<&str>) -> Result<Vec<Message>, Diagnostic> {
    read_reporting(&Source::decode(bytes)?, file_name, Severity::Fatal).into_result()
}

fn read_reporting(source: &Source<'_>, file_name: Option<&str>, least: Severity) -> Reading {
    let handlers =
        [Handler::of::<Oem>(), Handler::of::<Opm>(), Handler::of::<Omm>(), Handler::of::<Cdm>()];
    codec::read(source, file_name, &handlers, least)
}

/// Writes messages as KVN, XML or JSON.
///
/// Several messages share an `ndm` container in XML and an array in JSON. In KVN they follow each
/// other, which the standard does not provide for. KVN and XML conform: a value that cannot is
/// mended or left out, and kept in a comment. JSON holds every value as it is.
pub fn write(messages: &[Message], encoding: Encoding) -> Result<String, WriteError> {
    match encoding {
        Encoding::Kvn | Encoding::Xml => write_standard(messages, encoding),
        Encoding::Json => write_json(messages),
        _ => Err(WriteError::new(encoding.to_string(), "only KVN, XML and JSON are written")),
    }
}

fn write_standard(messages: &[Message], encoding: Encoding) -> Result<String, WriteError> {
    let mut writer = Writer::new(encoding, messages.len() != 1);
    for message in messages {
        match message {
            Message::Oem(oem) => writer.message(&**oem),
            Message::Opm(opm) => writer.message(&**opm),
            Message::Omm(omm) => writer.message(&**omm),
            Message::Cdm(cdm) => writer.message(&**cdm),
        }
    }
    writer.finish()
}

fn write_json(messages: &[Message]) -> Result<String, WriteError> {
    // Serde would write an unsound message too, and a number that is not finite as null.
    write_standard(messages, Encoding::Kvn)?;
    let text = match messages {
        [message] => serde_json::to_string_pretty(message),
        _ => serde_json::to_string_pretty(messages),
    };
    text.map(|text| text + "\n").map_err(|error| WriteError::new("JSON", error.to_string()))
}

/// Every rule that reading applies.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    [syntax::rules::ALL, oem::rules::ALL, opm::rules::ALL, omm::rules::ALL, cdm::rules::ALL]
        .into_iter()
        .flatten()
}
