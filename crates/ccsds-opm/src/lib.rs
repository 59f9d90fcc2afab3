//! Read, check and write CCSDS Orbit Parameter Messages.

mod message;

pub use ccsds_syntax::odm::{Covariance, Header, Metadata, SpacecraftParameters, UserDefined};
pub use ccsds_syntax::{Diagnostic, Epoch, Reading, WriteError};
pub use message::{KeplerianElements, Maneuver, Opm, StateVector};

impl Opm {
    /// Reads every message of this kind in an input of any encoding.
    pub fn read(_bytes: &[u8]) -> Reading<Opm> {
        Reading::refused(Diagnostic::new(
            &ccsds_syntax::rules::NOT_TEXT,
            "no reader yet",
        ))
    }

    /// The message as conforming KVN.
    pub fn to_kvn(&self) -> Result<String, WriteError> {
        Err(WriteError::new("Opm", "no writer yet"))
    }

    /// The message as conforming XML.
    pub fn to_xml(&self) -> Result<String, WriteError> {
        self.to_kvn()
    }
}
