//! States as a message gives them, and placed in space and time where that can be done.

use ccsds_messages::Epoch;
use ccsds_messages::oem::{Segment, StateVector};
use ccsds_messages::syntax::odm::Metadata;
use nalgebra::Vector3;
use nearpass_frames::{Earth, Instant, State};
use nearpass_pipeline::source::{Context, instant, state_m};

/// One state of a message.
#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub(crate) epoch: Epoch,
    /// In a time system that cannot be placed, only the differences mean anything.
    pub(crate) at: Instant,
    /// On the axes of the message.
    pub(crate) given: State,
    /// In GCRF, or else as given.
    pub(crate) state: State,
    /// On the axes of `state`.
    pub(crate) acceleration_m_s2: Option<Vector3<f64>>,
}

impl Row {
    pub(crate) fn new(given: &StateVector, at: Instant, context: Option<&Context>) -> Row {
        let state = state_m(given.position_km, given.velocity_km_s);
        // Some producers fill the columns of acceleration with zeros.
        let acceleration_m_s2 = (given.acceleration_km_s2.filter(|values| *values != [0.0; 3]))
            .map(|values| Vector3::from(values) * 1e3);
        let row = Row { epoch: given.epoch, at, given: state, state, acceleration_m_s2 };
        context.map(|context| context.to_gcrf(at)).map_or(row, |to_gcrf| Row {
            state: to_gcrf.state(&state),
            acceleration_m_s2: acceleration_m_s2
                .map(|values| to_gcrf.acceleration(&state, &values)),
            ..row
        })
    }

    /// The rows of a segment. Without a context they stay on the axes of the message.
    pub(crate) fn of_segment(
        segment: &Segment,
        context: Option<&Context>,
        earth: &Earth,
    ) -> Vec<Row> {
        let clock =
            Clock::new(&segment.metadata, segment.states.first().map(|first| first.epoch), earth);
        segment
            .states
            .iter()
            .map(|given| Row::new(given, clock.instant(given.epoch), context))
            .collect()
    }
}

/// Gives every epoch of a part of a message an instant, whatever its time system.
pub(crate) struct Clock<'a> {
    earth: &'a Earth,
    scale: Option<nearpass_frames::TimeScale>,
    first: Epoch,
}

impl<'a> Clock<'a> {
    pub(crate) fn new(metadata: &Metadata, first: Option<Epoch>, earth: &'a Earth) -> Clock<'a> {
        Clock { earth, scale: metadata.time_system.parse().ok(), first: first.unwrap_or_default() }
    }

    /// An epoch that cannot be placed is counted on from the first.
    pub(crate) fn instant(&self, epoch: Epoch) -> Instant {
        let placed = |epoch| instant(epoch, self.scale?, self.earth).ok();
        placed(epoch).unwrap_or_else(|| {
            placed(self.first)
                .unwrap_or(Instant::from_nanos(0))
                .plus_seconds(epoch.seconds_since(self.first))
        })
    }
}
