//! What the three kinds of orbit message have in common.

use ccsds_messages::Message;
use ccsds_messages::syntax::odm::{Header, Metadata};
use nearpass_frames::Earth;
use nearpass_pipeline::source::{Motion, SourceError};

/// The motion of an orbit message. A CDM has none.
pub(crate) fn motion(message: &Message, earth: &Earth) -> Option<Result<Motion, SourceError>> {
    match message {
        Message::Oem(oem) => Some(Motion::from_oem(oem, earth)),
        Message::Opm(opm) => Some(Motion::from_opm(opm, earth)),
        Message::Omm(omm) => Some(Motion::from_omm(omm, earth)),
        _ => None,
    }
}

/// The header of an orbit message.
pub(crate) fn header(message: &Message) -> Option<&Header> {
    match message {
        Message::Oem(oem) => Some(&oem.header),
        Message::Opm(opm) => Some(&opm.header),
        Message::Omm(omm) => Some(&omm.header),
        _ => None,
    }
}

/// The metadata of an orbit message, or of each of its segments.
pub(crate) fn metadata(message: &Message) -> Vec<&Metadata> {
    match message {
        Message::Oem(oem) => oem.segments.iter().map(|segment| &segment.metadata).collect(),
        Message::Opm(opm) => vec![&opm.metadata],
        Message::Omm(omm) => vec![&omm.metadata],
        _ => Vec::new(),
    }
}
