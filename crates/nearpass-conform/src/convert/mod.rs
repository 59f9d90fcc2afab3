//! A message in another encoding, frame or time scale, or as an ephemeris.

mod frame;
mod sample;
mod time;

use std::slice;

use ccsds_messages::{Diagnostic, Encoding, Message, Rule, Severity, Source, WriteError};
use nearpass_frames::Earth;
use nearpass_pipeline::Period;
use nearpass_pipeline::source::{Caution, SourceError};

pub(crate) use self::frame::{Target, change_frame};
use self::sample::Sampling;
pub(crate) use self::time::change_time_system;

pub(crate) const CANNOT_CONVERT: Rule = Rule {
    id: "cannot-convert",
    severity: Severity::Fatal,
    clause: "",
    explanation: "To be given in another frame or time system, or as an ephemeris, a message must \
                  name a centre, frame, time system and element theory that nearpass can place.",
    help: "change only the encoding, or mend the name",
};

/// Why a conversion cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ConvertError {
    /// What is asked for is unknown, or cannot be said in this kind of message.
    #[error("{0}")]
    Request(String),
    /// A name or a value of the message cannot be placed, and would have to be changed.
    #[error(transparent)]
    Source(#[from] SourceError),
}

impl ConvertError {
    fn request(cause: impl ToString) -> ConvertError {
        ConvertError::Request(cause.to_string())
    }
}

/// The changes to make to messages. Whatever is not named stays as it is.
///
/// A frame, time system or centre that cannot be placed is an error only when it has to be changed.
#[derive(Clone, Debug)]
#[must_use]
pub struct Conversion {
    earth: Earth,
    frame: Option<String>,
    time_system: Option<String>,
    sampling: Option<Sampling>,
}

/// The messages of an input after a [`Conversion`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Converted {
    /// Those that were read and converted.
    pub messages: Vec<Message>,
    /// Why the others were not.
    pub refusals: Vec<Diagnostic>,
    /// Reasons to trust the numbers less than usual, each given once.
    pub cautions: Vec<String>,
}

/// The text of converted messages.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Written {
    /// The text.
    pub text: String,
    /// The rules that it still breaks, once each: mending them would have changed its meaning.
    pub unmended: Vec<Diagnostic>,
}

impl Conversion {
    /// A conversion that changes nothing.
    pub fn new(earth: &Earth) -> Conversion {
        Conversion { earth: earth.clone(), frame: None, time_system: None, sampling: None }
    }

    /// Gives states, and all that is not on the object's own axes, in this frame.
    pub fn frame(self, name: &str) -> Conversion {
        Conversion { frame: Some(name.trim().to_uppercase()), ..self }
    }

    /// Gives every epoch but the creation date in this time system.
    pub fn time_system(self, name: &str) -> Conversion {
        Conversion { time_system: Some(name.trim().to_uppercase()), ..self }
    }

    /// Turns every orbit into an ephemeris with this step. The period starts by default at the
    /// orbit's epoch, and ends with an ephemeris or else after seven days.
    pub fn ephemeris(self, period: Period, step_s: f64) -> Conversion {
        Conversion { sampling: Some(Sampling { period, step_s }), ..self }
    }

    /// Converts the messages of an input.
    ///
    /// # Errors
    /// If the request is at fault. A message that is at fault is refused, and the others are kept.
    pub fn read(&self, bytes: &[u8], file_name: Option<&str>) -> Result<Converted, ConvertError> {
        let source = match Source::decode(bytes) {
            Ok(source) => source,
            Err(reason) => return Ok(Converted { refusals: vec![reason], ..Converted::default() }),
        };
        let reading = ccsds_messages::read_source(&source, file_name);
        let mut converted = Converted { refusals: reading.diagnostics, ..Converted::default() };
        converted.refusals.retain(|found| found.severity == Severity::Fatal);
        converted.cautions.extend(source.warning().map(|warning| warning.to_string()));
        let count = reading.messages.len();
        for (mut message, places) in reading.messages.into_iter().zip(&reading.places) {
            match self.apply_to_one_of(count, &mut message) {
                Ok(cautions) => {
                    converted.add_cautions(cautions);
                    converted.messages.push(message);
                }
                Err(ConvertError::Source(error)) => {
                    let place = error.locate(places);
                    converted.refusals.push(source.diagnose(&CANNOT_CONVERT, place, error));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(converted)
    }

    /// Converts one message, and gives the reasons to trust the result less than usual.
    ///
    /// # Errors
    /// If it cannot be converted, and then it may be partly changed.
    pub fn apply(&self, message: &mut Message) -> Result<Vec<String>, ConvertError> {
        self.apply_to_one_of(1, message)
    }

    fn apply_to_one_of(
        &self,
        count: usize,
        message: &mut Message,
    ) -> Result<Vec<String>, ConvertError> {
        let mut target = self.frame.clone().map(Target::named);
        let mut cautions = Vec::new();
        if let Some(sampling) = &self.sampling {
            let sampled = sampling.ephemeris(message, count, &self.earth)?;
            *message = sampled.oem.into();
            cautions = sampled.cautions;
            target = target.or(Some(Target::named(sampled.frame)));
        }
        // The instants at which the tables of the Earth were needed.
        let mut latest = None;
        if let Some(target) = &target {
            latest = change_frame(message, target, &self.earth)?;
        }
        if let Some(name) = &self.time_system {
            latest = latest.max(change_time_system(message, name, &self.earth)?);
        }
        let of_tables = latest.into_iter().flat_map(|at| Caution::of_earth(at, &self.earth));
        Ok(cautions.into_iter().chain(of_tables.map(|caution| caution.to_string())).collect())
    }
}

impl Converted {
    /// All the messages as one text. Quirks are mended on the way.
    ///
    /// # Errors
    /// If a value cannot be written at all.
    pub fn write(&self, encoding: Encoding) -> Result<Written, WriteError> {
        Written::new(&self.messages, encoding)
    }

    /// Each message as a text of its own, since a KVN file holds only one.
    pub fn write_each(
        &self,
        encoding: Encoding,
    ) -> impl Iterator<Item = Result<Written, WriteError>> {
        self.messages.iter().map(move |message| Written::new(slice::from_ref(message), encoding))
    }

    fn add_cautions(&mut self, cautions: Vec<String>) {
        const MOST: usize = 20;
        for caution in cautions {
            if self.cautions.len() < MOST && !self.cautions.contains(&caution) {
                self.cautions.push(caution);
            }
        }
    }
}

impl Written {
    fn new(messages: &[Message], encoding: Encoding) -> Result<Written, WriteError> {
        let text = ccsds_messages::write(messages, encoding)?;
        let mut unmended = ccsds_messages::read(text.as_bytes(), None).diagnostics;
        unmended.retain(|found| found.severity > Severity::Warning);
        unmended.sort_by_key(|found| found.rule);
        unmended.dedup_by_key(|found| found.rule);
        Ok(Written { text, unmended })
    }
}
