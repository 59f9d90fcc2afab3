//! A message of any kind.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Cdm, Kind, Oem, Omm, Opm};

/// A CCSDS orbit or conjunction message.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Message {
    /// An ephemeris.
    Oem(Box<Oem>),
    /// A single state.
    Opm(Box<Opm>),
    /// Mean elements.
    Omm(Box<Omm>),
    /// A conjunction.
    Cdm(Box<Cdm>),
}

impl Message {
    /// Which of the four it is.
    pub fn kind(&self) -> Kind {
        match self {
            Message::Oem(_) => Kind::Oem,
            Message::Opm(_) => Kind::Opm,
            Message::Omm(_) => Kind::Omm,
            Message::Cdm(_) => Kind::Cdm,
        }
    }
}

impl From<Oem> for Message {
    fn from(message: Oem) -> Message {
        Message::Oem(Box::new(message))
    }
}

impl From<Opm> for Message {
    fn from(message: Opm) -> Message {
        Message::Opm(Box::new(message))
    }
}

impl From<Omm> for Message {
    fn from(message: Omm) -> Message {
        Message::Omm(Box::new(message))
    }
}

impl From<Cdm> for Message {
    fn from(message: Cdm) -> Message {
        Message::Cdm(Box::new(message))
    }
}
