//! The hash of what an orbit message means, whatever its encoding.

use std::fmt;

use ccsds_messages::syntax::odm::{Covariance, Header, Metadata};
use ccsds_messages::{Epoch, Oem, Omm, Opm};
use sha2::{Digest, Sha256};

/// The hash of an orbit's content. Encoding, layout and comments do not count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct OrbitId(u128);

impl fmt::Display for OrbitId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032X}", self.0)
    }
}

/// The first half of a SHA-256 hash.
pub(crate) fn shorten(hash: Sha256) -> u128 {
    hash.finalize().iter().take(16).fold(0, |id, &byte| id << 8 | u128::from(byte))
}

impl OrbitId {
    pub(super) fn of_oem(oem: &Oem) -> OrbitId {
        let mut content = Content::new("OEM", &oem.header);
        for segment in &oem.segments {
            let (start, stop) = segment.useable_span();
            content.metadata(&segment.metadata).epoch(start).epoch(stop);
            content.text(segment.interpolation.as_deref().unwrap_or_default());
            content.optional([segment.interpolation_degree.map(f64::from)]);
            for row in &segment.states {
                content.epoch(row.epoch).numbers(&row.position_km).numbers(&row.velocity_km_s);
                content.numbers(row.acceleration_km_s2.as_ref().map_or(&[], |values| values));
            }
            for at in &segment.covariances {
                content.epoch(at.epoch).covariance(Some(&at.covariance));
            }
        }
        content.id()
    }

    pub(super) fn of_opm(opm: &Opm) -> OrbitId {
        let mut content = Content::new("OPM", &opm.header);
        content.metadata(&opm.metadata).epoch(opm.state.epoch).covariance(opm.covariance.as_ref());
        content.numbers(&opm.state.position_km).numbers(&opm.state.velocity_km_s);
        if let Some(craft) = &opm.spacecraft {
            content.optional([craft.mass_kg, craft.drag_area_m2, craft.drag_coeff]);
            content.optional([craft.solar_rad_area_m2, craft.solar_rad_coeff]);
        }
        for burn in &opm.maneuvers {
            content.epoch(burn.epoch_ignition).text(&burn.ref_frame).numbers(&burn.delta_v_km_s);
            content.numbers(&[burn.duration_s, burn.delta_mass_kg]);
        }
        content.id()
    }

    /// The header does not count, so that a set is the same in each day's catalogue.
    pub(super) fn of_omm(omm: &Omm) -> OrbitId {
        let set = &omm.elements;
        let mut content = Content::new("OMM", &Header::default());
        content.metadata(&omm.metadata).epoch(set.epoch).covariance(omm.covariance.as_deref());
        content.numbers(&[set.eccentricity, set.inclination_deg, set.ra_of_asc_node_deg]);
        content.numbers(&[set.arg_of_pericenter_deg, set.mean_anomaly_deg]).optional([
            set.mean_motion_rev_day,
            set.semi_major_axis_km,
            omm.tle.as_ref().and_then(|tle| tle.bstar_per_earth_radius),
            omm.catalog_number().map(f64::from),
        ]);
        if omm.catalog_number().is_none() {
            content.text(&omm.header.originator);
        }
        content.id()
    }
}

struct Content(Sha256);

impl Content {
    fn new(kind: &str, header: &Header) -> Content {
        let mut content = Content(Sha256::new());
        content.text(kind).text(&header.originator).epoch(header.creation_date.unwrap_or_default());
        content.text(header.message_id.as_deref().unwrap_or_default());
        content
    }

    fn text(&mut self, text: &str) -> &mut Content {
        self.0.update(text);
        self.0.update([0]);
        self
    }

    fn numbers(&mut self, numbers: &[f64]) -> &mut Content {
        numbers.iter().for_each(|number| self.0.update(number.to_le_bytes()));
        self
    }

    fn optional<const N: usize>(&mut self, numbers: [Option<f64>; N]) -> &mut Content {
        self.numbers(&numbers.map(|number| number.unwrap_or(f64::INFINITY)))
    }

    fn epoch(&mut self, epoch: Epoch) -> &mut Content {
        self.0.update(epoch.year().to_le_bytes());
        self.0.update(epoch.day_of_year().to_le_bytes());
        self.0.update([epoch.hour(), epoch.minute(), epoch.second()]);
        self.0.update(epoch.nanosecond().to_le_bytes());
        self
    }

    fn metadata(&mut self, metadata: &Metadata) -> &mut Content {
        self.text(&metadata.object_name).text(&metadata.object_id).text(&metadata.ref_frame);
        self.text(&metadata.time_system).epoch(metadata.ref_frame_epoch.unwrap_or_default())
    }

    fn covariance(&mut self, covariance: Option<&Covariance>) -> &mut Content {
        let frame = covariance.and_then(|covariance| covariance.ref_frame.as_deref());
        self.text(frame.unwrap_or_default());
        self.numbers(covariance.map_or(&[], |covariance| &covariance.terms_km))
    }

    fn id(self) -> OrbitId {
        OrbitId(shorten(self.0))
    }
}
