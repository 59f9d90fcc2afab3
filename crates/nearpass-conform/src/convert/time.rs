//! The epochs of a message in another time scale.

use ccsds_messages::syntax::odm::Metadata;
use ccsds_messages::{Epoch, Message, Oem, Omm, Opm};
use nearpass_frames::{Earth, Instant, TimeScale};
use nearpass_pipeline::source::{SourceError, epoch, instant};

use super::ConvertError;

/// Gives the latest instant for which the tables of the Earth were needed, if they were.
pub(crate) fn change_time_system(
    message: &mut Message,
    name: &str,
    earth: &Earth,
) -> Result<Option<Instant>, ConvertError> {
    let mut change = Change { name, earth, latest: None };
    match message {
        Message::Oem(oem) => change.oem(oem)?,
        Message::Opm(opm) => change.opm(opm)?,
        Message::Omm(omm) => change.omm(omm)?,
        _ if name == "UTC" => {}
        _ => {
            return Err(ConvertError::request(format!("all times of a CDM are UTC, never {name}")));
        }
    }
    Ok(change.latest)
}

struct Change<'a> {
    name: &'a str,
    earth: &'a Earth,
    latest: Option<Instant>,
}

impl Change<'_> {
    fn oem(&mut self, oem: &mut Oem) -> Result<(), ConvertError> {
        for (part, segment) in oem.segments.iter_mut().enumerate() {
            let epochs = [&mut segment.start_time, &mut segment.stop_time]
                .into_iter()
                .chain(&mut segment.useable_start_time)
                .chain(&mut segment.useable_stop_time)
                .chain(segment.states.iter_mut().map(|state| &mut state.epoch))
                .chain(segment.covariances.iter_mut().map(|entry| &mut entry.epoch));
            self.part(part, &mut segment.metadata, epochs)?;
        }
        Ok(())
    }

    fn opm(&mut self, opm: &mut Opm) -> Result<(), ConvertError> {
        let ignitions = opm.maneuvers.iter_mut().map(|burn| &mut burn.epoch_ignition);
        self.part(0, &mut opm.metadata, ignitions.chain([&mut opm.state.epoch]))
    }

    fn omm(&mut self, omm: &mut Omm) -> Result<(), ConvertError> {
        if omm.tle.is_some() && ![omm.metadata.time_system.as_str(), "UTC"].contains(&self.name) {
            return Err(ConvertError::request(
                "the epoch of a two-line element set is UTC (ODM 4.2.4.6): give a span to make an \
                 ephemeris of it, which may be in any time system",
            ));
        }
        self.part(0, &mut omm.metadata, [&mut omm.elements.epoch].into_iter())
    }

    fn part<'m>(
        &mut self,
        part: usize,
        metadata: &'m mut Metadata,
        epochs: impl Iterator<Item = &'m mut Epoch>,
    ) -> Result<(), ConvertError> {
        if metadata.time_system == self.name {
            return Ok(());
        }
        let to: TimeScale = self.name.parse().map_err(ConvertError::request)?;
        let from: TimeScale = (metadata.time_system.parse())
            .map_err(|cause| SourceError::new(part, "TIME_SYSTEM", cause))?;
        let needs_tables = [from, to].contains(&TimeScale::Ut1);
        for given in epochs.chain(&mut metadata.ref_frame_epoch) {
            let at = instant(*given, from, self.earth)
                .map_err(|cause| SourceError::new(part, "TIME_SYSTEM", cause))?;
            *given = epoch(at, to, self.earth);
            self.latest = self.latest.max(needs_tables.then_some(at));
        }
        metadata.time_system = to.name().into();
        Ok(())
    }
}
