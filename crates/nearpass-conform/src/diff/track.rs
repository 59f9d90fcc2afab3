//! The states that a message gives of one object, and those that follow from them.

use std::cell::OnceCell;

use ccsds_messages::oem::StateVector;
use ccsds_messages::syntax::odm::Metadata;
use ccsds_messages::{Cdm, Message};
use nearpass_frames::{DatedFrame, Earth, Frame, Instant, Span, State};
use nearpass_orbit::{DEFAULT_GRAVITY_DEGREE, Trajectory};
use nearpass_pipeline::source::{Context, instant};
use nearpass_risk::two_body_transition;

use crate::motion::motion;
use crate::rows::{Clock, Row};

/// Two-body motion loses some tens of metres in this time.
const LONGEST_CARRY_S: f64 = 120.0;

/// A state, and the frame that its message names, if that can be placed.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) row: Row,
    pub(super) frame: Option<DatedFrame>,
}

/// The states of one object, in the order of time.
pub(super) struct Track<'a> {
    pub(super) samples: Vec<Sample>,
    pub(super) earth: &'a Earth,
    /// The orbit message, if its states are in GCRF.
    message: Option<&'a Message>,
    /// Where it may be asked for states.
    reach: Option<Span>,
    trajectory: OnceCell<Option<Trajectory>>,
}

impl<'a> Track<'a> {
    /// The tracks of two orbit messages: in GCRF if both can be placed, else as they are given.
    pub(super) fn of_orbits(
        messages: &'a [Message; 2],
        is_placed: bool,
        earth: &'a Earth,
    ) -> [Track<'a>; 2] {
        let mut tracks = messages.each_ref().map(|message| Track {
            message: is_placed.then_some(message),
            ..Track::new(samples(message, is_placed, earth), earth)
        });
        let instants = tracks.iter().flat_map(|track| &track.samples).map(|sample| sample.row.at);
        let reach = instants.map(|at| Span::new(at, at)).reduce(Span::hull);
        tracks.iter_mut().for_each(|track| track.reach = reach);
        tracks
    }

    pub(super) fn of_cdm_object(
        cdm: &Cdm,
        part: usize,
        is_placed: bool,
        earth: &'a Earth,
    ) -> Track<'a> {
        let (object, tca) = (&cdm.objects[part], cdm.relative.tca);
        let context =
            Context::of_cdm_object(part, &object.metadata, earth).ok().filter(|_| is_placed);
        let given = StateVector::new(tca, object.state.position_km, object.state.velocity_km_s);
        let at =
            instant(tca, nearpass_frames::TimeScale::Utc, earth).unwrap_or(Instant::from_nanos(0));
        Track::new(vec![Sample::new(Row::new(&given, at, context.as_ref()), context)], earth)
    }

    fn new(mut samples: Vec<Sample>, earth: &'a Earth) -> Track<'a> {
        samples.sort_by_key(|sample| sample.row.at);
        Track { samples, earth, message: None, reach: None, trajectory: OnceCell::new() }
    }

    pub(super) fn is_ephemeris(&self) -> bool {
        self.samples.len() > 1 || matches!(self.message, Some(Message::Oem(_)))
    }

    /// Made only when it is needed, since that may take a numerical propagation.
    pub(super) fn trajectory(&self) -> Option<&Trajectory> {
        let make = || {
            let motion = motion(self.message?, self.earth)?.ok()?;
            motion.trajectory(self.reach?, DEFAULT_GRAVITY_DEGREE, self.earth).ok()
        };
        self.trajectory.get_or_init(make).as_ref()
    }

    /// The state at an instant. Of the two at a manoeuvre, it is the one more like `other`.
    pub(super) fn state_near(&self, at: Instant, other: &State) -> Option<State> {
        let Some(trajectory) = self.trajectory() else {
            return self.carried(at).filter(|_| !self.is_ephemeris());
        };
        let last = trajectory.piece_at(at)?;
        let unlike = |state: &State| {
            (state.position_m - other.position_m).norm()
                + (state.velocity_m_s - other.velocity_m_s).norm()
        };
        let states =
            (last.saturating_sub(1)..=last).filter_map(|piece| trajectory.state_in(piece, at).ok());
        states.min_by(|one, other| unlike(one).total_cmp(&unlike(other)))
    }

    /// The nearest state, carried a short way by two-body motion.
    pub(super) fn carried(&self, at: Instant) -> Option<State> {
        let after = self.samples.partition_point(|sample| sample.row.at < at);
        let around = self.samples.iter().skip(after.saturating_sub(1)).take(2);
        let nearest =
            around.min_by_key(|sample| sample.row.at.as_nanos().abs_diff(at.as_nanos()))?;
        let (state, seconds) =
            (nearest.frame.map(|_| nearest.row.state)?, at.seconds_since(nearest.row.at));
        if seconds == 0.0 {
            return Some(state);
        }
        let carried = two_body_transition(&state.position_m, &state.velocity_m_s, seconds).ok()?;
        (seconds.abs() <= LONGEST_CARRY_S)
            .then(|| State::new(carried.position_m, carried.velocity_m_s))
    }
}

impl Sample {
    fn new(row: Row, context: Option<Context>) -> Sample {
        Sample {
            row,
            frame: context.map(|context| context.frame().of_epoch(context.frame_epoch())),
        }
    }
}

fn samples(message: &Message, is_placed: bool, earth: &Earth) -> Vec<Sample> {
    let context =
        |part, metadata: &Metadata| Context::new(part, metadata, earth).ok().filter(|_| is_placed);
    match message {
        Message::Oem(oem) => (oem.segments.iter().enumerate())
            .flat_map(|(part, segment)| {
                let context = context(part, &segment.metadata);
                let rows = Row::of_segment(segment, context.as_ref(), earth);
                rows.into_iter().map(move |row| Sample::new(row, context))
            })
            .collect(),
        Message::Opm(opm) => {
            let (state, context) = (&opm.state, context(0, &opm.metadata));
            let at = Clock::new(&opm.metadata, Some(state.epoch), earth).instant(state.epoch);
            let given = StateVector::new(state.epoch, state.position_km, state.velocity_km_s);
            vec![Sample::new(Row::new(&given, at, context.as_ref()), context)]
        }
        _ => at_epoch_of_elements(message, earth).filter(|_| is_placed).into_iter().collect(),
    }
}

fn at_epoch_of_elements(message: &Message, earth: &Earth) -> Option<Sample> {
    let Message::Omm(omm) = message else { return None };
    let motion = motion(message, earth)?.ok()?;
    let at = motion.epoch();
    let state =
        motion.trajectory(Span::new(at, at), DEFAULT_GRAVITY_DEGREE, earth).ok()?.state(at).ok()?;
    let given = earth.to_gcrf(Frame::Teme, at).inverse().state(&state);
    let row = Row { epoch: omm.elements.epoch, at, given, state, acceleration_m_s2: None };
    Some(Sample { row, frame: Some(Frame::Teme.into()) })
}
