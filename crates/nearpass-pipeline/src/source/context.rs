//! The centre, frame and time scale in which a message gives its numbers.

use ccsds_messages::Epoch;
use ccsds_messages::cdm::ObjectMetadata;
use ccsds_messages::syntax::odm::{Covariance, Metadata};
use nalgebra::{Matrix6, Vector3};
use nearpass_frames::{
    CalendarTime, Earth, Frame, Instant, LocalFrame, State, TimeError, TimeScale, Transform,
};

use super::SourceError;

pub(super) const METRES_PER_KM: f64 = 1e3;

/// The instant that an epoch names in a time scale.
///
/// # Errors
/// If the scale never shows that time.
pub fn instant(epoch: Epoch, scale: TimeScale, earth: &Earth) -> Result<Instant, TimeError> {
    let time = CalendarTime {
        year: epoch.year(),
        month: epoch.month(),
        day: epoch.day(),
        hour: epoch.hour(),
        minute: epoch.minute(),
        second: epoch.second(),
        nanosecond: epoch.nanosecond(),
    };
    earth.instant(time, scale)
}

/// An instant as a message writes it in a time scale, to the nanosecond.
pub fn epoch(at: Instant, scale: TimeScale, earth: &Earth) -> Epoch {
    let CalendarTime { year, month, day, hour, minute, second, nanosecond } =
        earth.calendar(at, scale);
    // Every instant falls in a year that an epoch can hold.
    Epoch::new(year, month, day, hour, minute, second, nanosecond).unwrap_or_default()
}

/// A state from the kilometres of a message.
pub fn state_m(position_km: [f64; 3], velocity_km_s: [f64; 3]) -> State {
    State::new(vector_m(position_km), vector_m(velocity_km_s))
}

pub(super) fn vector_m(vector_km: [f64; 3]) -> Vector3<f64> {
    Vector3::from(vector_km) * METRES_PER_KM
}

/// The matrix in metres, unless it is the zeros by which some producers say "unknown".
pub(super) fn matrix_m(covariance: &Covariance) -> Option<Matrix6<f64>> {
    let matrix = Matrix6::from(covariance.matrix_km()) * METRES_PER_KM.powi(2);
    (0..3).any(|axis| matrix[(axis, axis)] != 0.0).then_some(matrix)
}

/// The axes of a covariance or of a burn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axes {
    /// The object's own.
    Local(LocalFrame),
    /// Those of a frame about the Earth's centre.
    Central(Frame),
}

/// The meaning of the numbers in one part of a message.
#[derive(Clone, Copy, Debug)]
pub struct Context<'a> {
    earth: &'a Earth,
    pub(super) part: usize,
    pub(super) time_scale: TimeScale,
    pub(super) frame: Frame,
    pub(super) frame_epoch: Option<Instant>,
}

impl<'a> Context<'a> {
    /// That of an OPM, an OMM, or the segment of an OEM that `part` counts from 0.
    ///
    /// # Errors
    /// If the centre, the frame or the time system cannot be placed.
    pub fn new(part: usize, metadata: &Metadata, earth: &'a Earth) -> Result<Self, SourceError> {
        let centre = ("CENTER_NAME", metadata.center_name.as_str());
        let mut context = Context::in_utc(part, centre, &metadata.ref_frame, earth)?;
        context.time_scale =
            (metadata.time_system.parse()).map_err(|cause| context.error("TIME_SYSTEM", cause))?;
        context.frame_epoch = (metadata.ref_frame_epoch)
            .map(|epoch| context.instant("REF_FRAME_EPOCH", epoch))
            .transpose()?;
        Ok(context)
    }

    /// That of the object of a CDM that `part` counts from 0.
    ///
    /// # Errors
    /// If the centre or the frame cannot be placed.
    pub fn of_cdm_object(
        part: usize,
        metadata: &ObjectMetadata,
        earth: &'a Earth,
    ) -> Result<Self, SourceError> {
        Context::in_utc(part, ("ORBIT_CENTER", metadata.center()), &metadata.ref_frame, earth)
    }

    fn in_utc(
        part: usize,
        (keyword, centre): (&'static str, &str),
        frame: &str,
        earth: &'a Earth,
    ) -> Result<Self, SourceError> {
        if !centre.trim().eq_ignore_ascii_case("EARTH") {
            let cause = format!("the centre {centre:?} cannot be placed: use EARTH");
            return Err(SourceError::new(part, keyword, cause));
        }
        let frame = frame.parse().map_err(|cause| SourceError::new(part, "REF_FRAME", cause))?;
        Ok(Context { earth, part, time_scale: TimeScale::Utc, frame, frame_epoch: None })
    }

    pub(super) fn error(
        &self,
        keyword: &'static str,
        cause: impl std::fmt::Display,
    ) -> SourceError {
        SourceError::new(self.part, keyword, cause)
    }

    /// The frame of the states.
    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// `REF_FRAME_EPOCH`.
    pub fn frame_epoch(&self) -> Option<Instant> {
        self.frame_epoch
    }

    /// The scale of the epochs.
    pub fn time_scale(&self) -> TimeScale {
        self.time_scale
    }

    /// The instant that the value of a keyword names.
    ///
    /// # Errors
    /// If the time scale never shows it.
    pub fn instant(&self, keyword: &'static str, epoch: Epoch) -> Result<Instant, SourceError> {
        instant(epoch, self.time_scale, self.earth).map_err(|cause| self.error(keyword, cause))
    }

    /// From the frame of the states to GCRF.
    pub fn to_gcrf(&self, at: Instant) -> Transform {
        self.frame_to_gcrf(self.frame, at)
    }

    /// From any frame that the message names to GCRF.
    pub fn frame_to_gcrf(&self, frame: Frame, at: Instant) -> Transform {
        self.earth.to_gcrf(frame.of_epoch(self.frame_epoch), at)
    }

    /// The axes of this name, or without one those of the states.
    ///
    /// # Errors
    /// If the name is unknown.
    pub fn axes(&self, keyword: &'static str, name: Option<&str>) -> Result<Axes, SourceError> {
        let Some(name) = name else {
            return Ok(Axes::Central(self.frame));
        };
        LocalFrame::from_name(name).map(Axes::Local).map_or_else(
            || {
                let unknown = |cause| self.error(keyword, format_args!("{cause}; or RTN or TNW"));
                name.parse().map(Axes::Central).map_err(unknown)
            },
            Ok,
        )
    }

    /// The one covariance of an OPM or an OMM in GCRF, for an object in this state.
    pub(super) fn covariance(
        &self,
        covariance: Option<&Covariance>,
        at: Instant,
        state: &State,
    ) -> Result<Option<Matrix6<f64>>, SourceError> {
        let Some(covariance) = covariance else {
            return Ok(None);
        };
        let to_gcrf = match self.axes("COV_REF_FRAME", covariance.ref_frame.as_deref())? {
            Axes::Local(axes) => state.local_to_gcrf(axes),
            Axes::Central(frame) => self.frame_to_gcrf(frame, at),
        };
        Ok(matrix_m(covariance).map(|matrix| to_gcrf.covariance(&matrix)))
    }

    /// The frame as the message names it, with its epoch where that counts.
    pub(super) fn frame_label(&self, metadata: &Metadata) -> Box<str> {
        let is_frozen = self.frame.of_epoch(self.frame_epoch) != self.frame.into();
        match metadata.ref_frame_epoch.filter(|_| is_frozen) {
            Some(epoch) => format!("{} of {epoch}", metadata.ref_frame).into(),
            None => metadata.ref_frame.as_str().into(),
        }
    }

    /// Whether the numbers depend on how far the Earth has turned.
    pub(super) fn follows_earth(&self) -> bool {
        self.frame.is_earth_fixed() || self.time_scale == TimeScale::Ut1
    }
}
