//! The parts of an OEM.

use ccsds_syntax::Epoch;
use ccsds_syntax::odm::{Covariance, Header, Metadata};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// An Orbit Ephemeris Message: the states of one object over a span of time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Oem {
    /// Who made the message, and when.
    pub header: Header,
    /// One or more segments, all of one object and time system.
    #[serde(default)]
    pub segments: Vec<Segment>,
}

impl Oem {
    /// The message with these segments.
    pub fn new(header: Header, segments: Vec<Segment>) -> Oem {
        Oem { header, segments }
    }

    /// The catalogue number, where `OBJECT_ID` is nothing but one, as in a Starlink ephemeris.
    pub fn catalog_number(&self) -> Option<u32> {
        self.segments.first()?.metadata.object_id.parse().ok()
    }
}

/// A smooth stretch of an orbit. Never interpolate from one segment into another.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Segment {
    /// The object, centre, frame and time system.
    pub metadata: Metadata,
    /// `START_TIME`. Messages in the wild do not always have states that reach it.
    pub start_time: Epoch,
    /// `USEABLE_START_TIME`. Earlier states are only nodes for interpolation.
    pub useable_start_time: Option<Epoch>,
    /// `USEABLE_STOP_TIME`. Later states are only nodes for interpolation.
    pub useable_stop_time: Option<Epoch>,
    /// `STOP_TIME`. Messages in the wild do not always have states that reach it.
    pub stop_time: Epoch,
    /// `INTERPOLATION` in upper case: `HERMITE`, `LAGRANGE`, `LINEAR` or another name.
    pub interpolation: Option<String>,
    /// `INTERPOLATION_DEGREE`.
    pub interpolation_degree: Option<u32>,
    /// The comments before the states.
    #[serde(default)]
    pub comments: Vec<String>,
    /// The states. As read there is at least one, and their epochs rise strictly.
    #[serde(default)]
    pub states: Vec<StateVector>,
    /// The covariances. As read their epochs rise strictly.
    #[serde(default)]
    pub covariances: Vec<CovarianceAt>,
}

impl Segment {
    /// The segment that spans these states.
    pub fn new(metadata: Metadata, states: Vec<StateVector>) -> Segment {
        let epoch =
            |state: Option<&StateVector>| state.map(|state| state.epoch).unwrap_or_default();
        Segment {
            metadata,
            start_time: epoch(states.first()),
            stop_time: epoch(states.last()),
            states,
            ..Segment::default()
        }
    }

    /// The first and last epoch among the states and covariances.
    pub(crate) fn data_span(&self) -> Option<(Epoch, Epoch)> {
        let (first, last) = (self.states.first()?.epoch, self.states.last()?.epoch);
        let first = self.covariances.first().map_or(first, |at| at.epoch.min(first));
        Some((first, self.covariances.last().map_or(last, |at| at.epoch.max(last))))
    }

    /// The highest degree that the states allow, if the method is a known one.
    pub(crate) fn highest_degree(&self) -> Option<u32> {
        let conditions = match self.interpolation.as_deref()? {
            "HERMITE" => 2 * self.states.len(),
            "LAGRANGE" | "LINEAR" => self.states.len(),
            _ => return None,
        };
        u32::try_from(conditions.saturating_sub(1)).ok()
    }

    /// The span that the metadata declares fit for use.
    pub fn useable_span(&self) -> (Epoch, Epoch) {
        (
            self.useable_start_time.unwrap_or(self.start_time),
            self.useable_stop_time.unwrap_or(self.stop_time),
        )
    }
}

/// One row of an ephemeris.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(rename = "EphemerisState")]
pub struct StateVector {
    /// `EPOCH`.
    pub epoch: Epoch,
    /// `X`, `Y`, `Z`.
    pub position_km: [f64; 3],
    /// `X_DOT`, `Y_DOT`, `Z_DOT`.
    pub velocity_km_s: [f64; 3],
    /// `X_DDOT`, `Y_DDOT`, `Z_DDOT`.
    pub acceleration_km_s2: Option<[f64; 3]>,
}

impl StateVector {
    /// A state without an acceleration.
    pub fn new(epoch: Epoch, position_km: [f64; 3], velocity_km_s: [f64; 3]) -> StateVector {
        StateVector { epoch, position_km, velocity_km_s, acceleration_km_s2: None }
    }
}

/// A covariance and its epoch, which need not be that of a state.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct CovarianceAt {
    /// `EPOCH`.
    pub epoch: Epoch,
    /// The matrix and its frame.
    pub covariance: Covariance,
}
