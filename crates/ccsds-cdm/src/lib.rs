//! Read, check and write CCSDS Conjunction Data Messages.

mod annotation;
mod covariance;
mod customs;
mod message;
mod object;

pub use annotation::Annotation;
pub use ccsds_syntax::{Diagnostic, Epoch, Reading, WriteError};
pub use covariance::Covariance;
pub use customs::{DensitySensitivity, Radius};
pub use message::{Cdm, Header, RelativeData, ScreenVolumeFrame, ScreenVolumeShape};
pub use object::{
    AdditionalParameters, CovarianceMethod, Maneuverable, Object, ObjectMetadata, ObjectType,
    OdParameters, StateVector,
};

impl Cdm {
    /// Reads every message of this kind in an input of any encoding.
    pub fn read(_bytes: &[u8]) -> Reading<Cdm> {
        Reading::refused(Diagnostic::new(
            &ccsds_syntax::rules::NOT_TEXT,
            "no reader yet",
        ))
    }

    /// The message as conforming KVN.
    pub fn to_kvn(&self) -> Result<String, WriteError> {
        Err(WriteError::new("Cdm", "no writer yet"))
    }

    /// The message as conforming XML.
    pub fn to_xml(&self) -> Result<String, WriteError> {
        self.to_kvn()
    }
}
