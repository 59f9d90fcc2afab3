//! A flight or an element set, as its operator would write it.

mod elements;
mod ephemeris;
mod state;

use ccsds_messages::syntax::odm::{Covariance, Header, Metadata};
use ccsds_messages::{Encoding, Epoch, Message};
use nalgebra::{Matrix6, Vector3};
use nearpass_frames::{Earth, Frame, Instant, LocalFrame, State, TimeScale, Transform};
use nearpass_pipeline::source;

use crate::{File, TrafficError};

/// The habits of an operator.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Style {
    pub(crate) originator: &'static str,
    pub(crate) encoding: Encoding,
    pub(crate) frame: &'static str,
    /// Whether the frame's axes are frozen at an earlier epoch.
    pub(crate) frozen: bool,
    pub(crate) scale: TimeScale,
    pub(crate) covariance: CovarianceAxes,
    pub(crate) step_s: f64,
    pub(crate) rows_per_covariance: usize,
    pub(crate) interpolation: Option<(&'static str, u32)>,
    pub(crate) day_of_year: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum CovarianceAxes {
    Absent,
    OfStates,
    Local(LocalFrame),
}

impl Style {
    /// KVN in this frame and time scale, with a covariance on RTN axes at every row.
    pub(crate) const fn new(frame: &'static str, scale: TimeScale) -> Style {
        Style {
            originator: "NEARPASS",
            encoding: Encoding::Kvn,
            frame,
            frozen: false,
            scale,
            covariance: CovarianceAxes::Local(LocalFrame::Rtn),
            step_s: 60.0,
            rows_per_covariance: 1,
            interpolation: Some(("HERMITE", 7)),
            day_of_year: false,
        }
    }

    pub(crate) const fn xml(self) -> Style {
        Style { encoding: Encoding::Xml, ..self }
    }

    pub(crate) const fn covariance(self, covariance: CovarianceAxes) -> Style {
        Style { covariance, ..self }
    }
}

/// Writes the messages of one object.
#[derive(Clone, Copy)]
pub(crate) struct Author<'a> {
    pub(crate) earth: &'a Earth,
    pub(crate) style: Style,
    pub(crate) name: &'a str,
    pub(crate) designator: &'a str,
    pub(crate) created: Instant,
}

impl Author<'_> {
    /// The message as a file that is named after the object.
    pub(crate) fn file(&self, message: impl Into<Message>) -> Result<File, TrafficError> {
        let message = message.into();
        let suffix = if self.style.encoding == Encoding::Xml { ".xml" } else { "" };
        Ok(File {
            name: format!("{}.{}{suffix}", self.stem(), message.kind()),
            content: ccsds_messages::write(&[message], self.style.encoding)?,
        })
    }

    fn stem(&self) -> String {
        self.name.to_lowercase().replace(' ', "-").replace('/', "")
    }

    fn header(&self) -> Header {
        Header::new(self.style.originator, source::epoch(self.created, TimeScale::Utc, self.earth))
    }

    fn metadata(&self) -> Metadata {
        let Style { frame, scale, .. } = self.style;
        let mut metadata = Metadata::new(self.name, self.designator, frame, scale.name());
        metadata.ref_frame_epoch = self.frame_epoch().map(|at| self.epoch(at));
        metadata
    }

    /// So long ago that precession has moved a low orbit by hundreds of metres.
    fn frame_epoch(&self) -> Option<Instant> {
        self.style.frozen.then(|| self.created.plus_seconds(-100.0 * 86_400.0))
    }

    fn epoch(&self, at: Instant) -> Epoch {
        let epoch = source::epoch(at, self.style.scale, self.earth);
        let ordinal = || {
            let text = epoch.to_string();
            let (_, clock) = text.split_once('T')?;
            format!("{}-{:03}T{clock}", epoch.year(), epoch.day_of_year()).parse().ok()
        };
        self.style.day_of_year.then(ordinal).flatten().unwrap_or(epoch)
    }

    fn to_frame(self, at: Instant) -> Result<Transform, TrafficError> {
        let frame = self.style.frame.parse::<Frame>()?.of_epoch(self.frame_epoch());
        Ok(self.earth.to_gcrf(frame, at).inverse())
    }

    /// Position and velocity in the operator's frame, to 0.1 mm and 0.1 µm/s.
    fn state_km(&self, at: Instant, state: &State) -> Result<[[f64; 3]; 2], TrafficError> {
        let state = self.to_frame(at)?.state(state);
        let rounded = |vector_m: Vector3<f64>, per_km: f64| {
            vector_m.map(|value| (value * per_km / 1e3).round() / per_km).into()
        };
        Ok([rounded(state.position_m, 1e7), rounded(state.velocity_m_s, 1e10)])
    }

    /// A covariance on the operator's axes, to eleven digits.
    fn covariance(
        &self,
        at: Instant,
        state: &State,
        matrix: Option<Matrix6<f64>>,
    ) -> Result<Option<Covariance>, TrafficError> {
        let (transform, name) = match self.style.covariance {
            CovarianceAxes::Absent => return Ok(None),
            CovarianceAxes::OfStates => (self.to_frame(at)?, None),
            CovarianceAxes::Local(axes) => {
                (state.local_to_gcrf(axes).inverse(), Some(axes.name().to_owned()))
            }
        };
        let rounded = |term_m: f64| format!("{:.10e}", term_m / 1e6).parse().unwrap_or(f64::NAN);
        let matrix_km = matrix.map(|matrix| transform.covariance(&matrix).map(rounded));
        Ok(matrix_km.map(|matrix_km| Covariance::from_matrix_km(matrix_km.into(), name)))
    }
}
