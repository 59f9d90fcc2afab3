//! The states of a message, and all that goes with them, in another frame.

use ccsds_messages::oem::Segment;
use ccsds_messages::opm::Maneuver;
use ccsds_messages::syntax::odm::{Covariance, Metadata};
use ccsds_messages::{Cdm, Message, Opm};
use nalgebra::{Matrix6, Vector3};
use nearpass_frames::{Earth, Frame, Instant, State, Transform};
use nearpass_pipeline::source::{Context, SourceError};

use super::ConvertError;
use crate::kepler;

/// The frame to change to.
pub(crate) struct Target {
    name: String,
    is_forced: bool,
}

impl Target {
    /// A message that already names it is left as it is.
    pub(crate) fn named(name: String) -> Target {
        Target { name, is_forced: false }
    }

    /// Even in a message that already names it, the burns and the covariance are turned.
    pub(crate) fn forced(frame: Frame) -> Target {
        Target { name: frame.name().into(), is_forced: true }
    }

    fn holds_for(&self, metadata: &Metadata) -> bool {
        metadata.ref_frame == self.name && !self.is_forced
    }
}

/// Gives the latest instant for which the Earth's orientation was needed, if it was.
pub(crate) fn change_frame(
    message: &mut Message,
    target: &Target,
    earth: &Earth,
) -> Result<Option<Instant>, ConvertError> {
    let mut change = Change { target, earth, latest: None };
    match message {
        Message::Oem(oem) => {
            let mut segments = oem.segments.iter_mut().enumerate();
            segments.try_for_each(|(part, segment)| change.segment(part, segment))?;
        }
        Message::Opm(opm) => change.opm(opm)?,
        Message::Cdm(cdm) => change.cdm(cdm)?,
        Message::Omm(omm) if omm.metadata.ref_frame == target.name => {}
        _ => {
            return Err(ConvertError::request(
                "mean elements hold only in the frame of their theory: give a span to make an \
                 ephemeris of them, which may be in any frame",
            ));
        }
    }
    Ok(change.latest)
}

struct Change<'a> {
    target: &'a Target,
    earth: &'a Earth,
    latest: Option<Instant>,
}

/// The change of one part of a message. A transform is linear, so it serves kilometres too.
struct Turn<'a> {
    context: Context<'a>,
    earth: &'a Earth,
    to: Frame,
    name: &'a str,
}

impl<'a> Change<'a> {
    fn frame(&self) -> Result<Frame, ConvertError> {
        self.target.name.parse().map_err(ConvertError::request)
    }

    /// Also relabels the metadata. There is nothing to do if they already name the target.
    fn turn(&self, part: usize, metadata: &mut Metadata) -> Result<Option<Turn<'a>>, ConvertError> {
        if self.target.holds_for(metadata) {
            return Ok(None);
        }
        let (to, earth, name) = (self.frame()?, self.earth, self.target.name.as_str());
        let context = Context::new(part, metadata, earth)?;
        (metadata.ref_frame, metadata.ref_frame_epoch) = (name.into(), None);
        Ok(Some(Turn { context, earth, to, name }))
    }

    fn note(&mut self, turn: &Turn, at: Instant) {
        let needs_tables = turn.context.frame().is_earth_fixed() != turn.to.is_earth_fixed();
        self.latest = self.latest.max(needs_tables.then_some(at));
    }

    fn segment(&mut self, part: usize, segment: &mut Segment) -> Result<(), ConvertError> {
        let Some(turn) = self.turn(part, &mut segment.metadata)? else { return Ok(()) };
        for row in &mut segment.states {
            let at = turn.context.instant("EPOCH", row.epoch)?;
            let (transform, given) =
                (turn.of_states(at), State::new(row.position_km, row.velocity_km_s));
            // Zeros stand for "not given", in any frame.
            if let Some(values) =
                row.acceleration_km_s2.as_mut().filter(|values| **values != [0.0; 3])
            {
                *values = transform.acceleration(&given, &Vector3::from(*values)).into();
            }
            carry(&transform, &mut row.position_km, &mut row.velocity_km_s);
            self.note(&turn, at);
        }
        for entry in &mut segment.covariances {
            turn.covariance(&mut entry.covariance, turn.context.instant("EPOCH", entry.epoch)?);
        }
        Ok(())
    }

    fn opm(&mut self, opm: &mut Opm) -> Result<(), ConvertError> {
        let Some(turn) = self.turn(0, &mut opm.metadata)? else { return Ok(()) };
        let at = turn.context.instant("EPOCH", opm.state.epoch)?;
        let transform = turn.of_states(at);
        carry(&transform, &mut opm.state.position_km, &mut opm.state.velocity_km_s);
        if let Some(elements) = &mut opm.keplerian {
            kepler::turn(elements, &transform.rotation());
        }
        if let Some(covariance) = &mut opm.covariance {
            turn.covariance(covariance, at);
        }
        self.note(&turn, at);
        Ok(opm.maneuvers.iter_mut().try_for_each(|burn| turn.burn(burn))?)
    }

    /// The covariances and the relative state are on the objects' own axes, and stay.
    fn cdm(&mut self, cdm: &mut Cdm) -> Result<(), ConvertError> {
        for (part, object) in cdm.objects.iter_mut().enumerate() {
            if object.metadata.ref_frame == self.target.name {
                continue;
            }
            let (to, earth) = (self.frame()?, self.earth);
            if !matches!(to, Frame::Eme2000 | Frame::Gcrf | Frame::Itrf) {
                let cause = format!("the states of a CDM are in EME2000, GCRF or ITRF, never {to}");
                return Err(ConvertError::Request(cause));
            }
            let context = Context::of_cdm_object(part, &object.metadata, earth)?;
            let (turn, at) = (
                Turn { context, earth, to, name: to.name() },
                context.instant("TCA", cdm.relative.tca)?,
            );
            carry(
                &turn.of_states(at),
                &mut object.state.position_km,
                &mut object.state.velocity_km_s,
            );
            object.metadata.ref_frame = turn.name.into();
            self.note(&turn, at);
        }
        Ok(())
    }
}

impl Turn<'_> {
    fn of_states(&self, at: Instant) -> Transform {
        self.between(self.context.frame(), self.to, at)
    }

    fn between(&self, from: Frame, to: Frame, at: Instant) -> Transform {
        self.context.frame_to_gcrf(from, at).then(&self.earth.to_gcrf(to, at).inverse())
    }

    /// One on the object's own axes, or on unknown ones, stays as it is.
    fn covariance(&self, covariance: &mut Covariance, at: Instant) {
        let from = covariance.ref_frame.as_deref().map_or(Ok(self.context.frame()), str::parse);
        let Ok(from) = from else { return };
        let turned =
            self.between(from, self.to, at).covariance(&Matrix6::from(covariance.matrix_km()));
        covariance.terms_km = ccsds_messages::syntax::lower_triangle(turned.into());
        covariance.ref_frame = covariance.ref_frame.as_ref().map(|_| self.name.into());
    }

    /// A burn points a fixed way in space, so with Earth-fixed states it is given in EME2000.
    fn burn(&self, burn: &mut Maneuver) -> Result<(), SourceError> {
        let Ok(from) = burn.ref_frame.parse() else { return Ok(()) };
        let (to, name) = match self.to.is_earth_fixed() {
            true => (Frame::Eme2000, Frame::Eme2000.name()),
            false => (self.to, self.name),
        };
        let ignition = self.context.instant("MAN_EPOCH_IGNITION", burn.epoch_ignition)?;
        let rotation =
            self.between(from, to, ignition.plus_seconds(burn.duration_s / 2.0)).rotation();
        burn.delta_v_km_s = (rotation * Vector3::from(burn.delta_v_km_s)).into();
        burn.ref_frame = name.into();
        Ok(())
    }
}

fn carry(transform: &Transform, position_km: &mut [f64; 3], velocity_km_s: &mut [f64; 3]) {
    let turned = transform.state(&State::new(*position_km, *velocity_km_s));
    (*position_km, *velocity_km_s) = (turned.position_m.into(), turned.velocity_m_s.into());
}
