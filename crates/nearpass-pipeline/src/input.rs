//! From the bytes of one input to the orbits and CDMs in it.

use ccsds_messages::syntax::rules::CODE_PAGE;
use ccsds_messages::{Cdm, Diagnostic, Kind, Message, Rule, Severity, Source};
use nearpass_frames::{Earth, Instant};
use rayon::prelude::*;

use crate::Orbit;
use crate::source::{SourceError, cdm_states};

/// The rule that a well-formed message breaks when it cannot be placed in space and time.
const UNUSABLE_MESSAGE: Rule = Rule {
    id: "unusable-message",
    severity: Severity::Fatal,
    clause: "",
    explanation: "To be screened or assessed, a message must be about the Earth, in a frame, time \
                  system and element theory that nearpass knows, and hold enough data for an orbit.",
    help: "send Earth-centred states in a standard frame and time system, or SGP4 elements",
};

const DATE_AHEAD: Rule = Rule {
    id: "date-ahead",
    severity: Severity::Warning,
    clause: "",
    explanation: "A date in the future would outrank every later message about the object.",
    help: "check the sender's clock",
};

/// The rules that reading an [`Input`] applies, beyond those of the messages' formats.
pub const RULES: &[&Rule] = &[&UNUSABLE_MESSAGE, &DATE_AHEAD];

/// What one input holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The kind of its messages.
    pub kind: Option<Kind>,
    /// Its orbits.
    pub orbits: Vec<Orbit>,
    /// Its CDMs, each of which can be assessed.
    pub cdms: Vec<Cdm>,
    /// Its faults. A fatal one is about a message that was left out from among usable ones.
    pub diagnostics: Vec<Diagnostic>,
}

/// Why nothing in an input can be used.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{reason}")]
#[non_exhaustive]
pub struct Refusal {
    /// The first fatal fault.
    pub reason: Box<Diagnostic>,
    /// Every fault, that one included.
    pub diagnostics: Vec<Diagnostic>,
}

enum Usable {
    Orbit(Orbit),
    Cdm(Box<Cdm>),
}

impl Input {
    /// Reads an input of any kind and encoding, which arrived at `received`.
    ///
    /// # Errors
    /// If it holds no usable message.
    pub fn read(
        bytes: &[u8],
        file_name: Option<&str>,
        earth: &Earth,
        received: Instant,
    ) -> Result<Input, Refusal> {
        let source = Source::decode(bytes).map_err(|reason| Refusal::among(vec![reason]))?;
        let reading = ccsds_messages::read_source(&source, file_name);
        let usable: Vec<_> = (reading.messages.into_par_iter().with_min_len(64))
            .map(|message| usable(message, earth, received))
            .collect();
        let (kind, diagnostics) = (reading.kind, reading.diagnostics);
        let mut input = Input { kind, orbits: Vec::new(), cdms: Vec::new(), diagnostics };
        let mut dated_ahead = Vec::new();
        for (usable, places) in usable.into_iter().zip(&reading.places) {
            match usable {
                Ok(Usable::Cdm(cdm)) => input.cdms.push(*cdm),
                Ok(Usable::Orbit(orbit)) => {
                    dated_ahead.extend(orbit.is_dated_ahead().then_some((orbit.kind(), places)));
                    input.orbits.push(orbit);
                }
                Err(error) => {
                    let place = error.locate(places);
                    input.diagnostics.push(source.diagnose(&UNUSABLE_MESSAGE, place, error));
                }
            }
        }
        if let Some((kind, places)) = dated_ahead.first() {
            let keyword = kind.date_keyword();
            let others = match dated_ahead.len() - 1 {
                0 => String::new(),
                count => format!(", as in {count} more messages"),
            };
            let text =
                format!("{keyword} is in the future and counts as the time of arrival{others}");
            input.diagnostics.push(source.diagnose(&DATE_AHEAD, places.keyword(0, keyword), text));
        }
        if input.orbits.is_empty() && input.cdms.is_empty() {
            return Err(Refusal::among(input.diagnostics));
        }
        Ok(input)
    }

    /// The faults for which messages were left out.
    pub fn refused(&self) -> impl Iterator<Item = &Diagnostic> {
        self.diagnostics.iter().filter(|found| found.severity == Severity::Fatal)
    }

    /// The faults that change a result: messages left out, dates not believed, garbled names.
    pub fn warnings(&self) -> impl Iterator<Item = &Diagnostic> {
        let matters = |found: &&Diagnostic| [DATE_AHEAD.id, CODE_PAGE.id].contains(&found.rule);
        self.refused().chain(self.diagnostics.iter().filter(matters))
    }
}

fn usable(message: Message, earth: &Earth, received: Instant) -> Result<Usable, SourceError> {
    match message {
        Message::Cdm(cdm) => cdm_states(&cdm, earth).map(|_| Usable::Cdm(cdm)),
        message => Orbit::new(&message, earth, received).map(Usable::Orbit),
    }
}

impl Refusal {
    fn among(mut diagnostics: Vec<Diagnostic>) -> Refusal {
        let fatal = diagnostics.iter().find(|found| found.severity == Severity::Fatal).cloned();
        let reason = fatal.unwrap_or_else(|| {
            let empty = Diagnostic::new(&UNUSABLE_MESSAGE, "there is no orbit message or CDM here");
            diagnostics.push(empty.clone());
            empty
        });
        Refusal { reason: Box::new(reason), diagnostics }
    }
}
