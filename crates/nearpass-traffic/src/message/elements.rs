//! An element set as an OMM or a TLE.

use ccsds_messages::omm::{self, Omm, TleParameters};
use nearpass_orbit::MeanElements;

use super::Author;
use crate::File;

impl Author<'_> {
    pub(crate) fn omm(&self, number: u32, elements: &MeanElements) -> Omm {
        let given = omm::MeanElements {
            epoch: self.epoch(elements.epoch),
            mean_motion_rev_day: Some(elements.mean_motion_rev_day),
            eccentricity: elements.eccentricity,
            inclination_deg: elements.inclination_deg,
            ra_of_asc_node_deg: elements.ascending_node_deg,
            arg_of_pericenter_deg: elements.argument_of_perigee_deg,
            mean_anomaly_deg: elements.mean_anomaly_deg,
            ..omm::MeanElements::default()
        };
        let mut tle = TleParameters::default();
        tle.norad_cat_id = Some(number);
        tle.bstar_per_earth_radius = Some(elements.bstar_per_earth_radius);
        (tle.mean_motion_dot_rev_day2, tle.mean_motion_ddot_rev_day3) = (Some(0.0), Some(0.0));
        let mut omm = Omm::new(self.header(), self.metadata(), "SGP4", given);
        omm.tle = Some(tle);
        omm
    }

    /// Three lines. The epoch keeps its value only if it is a multiple of 864 µs after midnight,
    /// as 27 s is.
    pub(crate) fn tle(&self, number: u32, elements: &MeanElements) -> File {
        let epoch = self.epoch(elements.epoch);
        let minutes = f64::from(epoch.hour()) * 60.0 + f64::from(epoch.minute());
        let day = f64::from(epoch.day_of_year())
            + (minutes * 60.0 + f64::from(epoch.second())) / 86_400.0;
        let first = format!(
            "1 {number:05}U {:8} {:02}{day:012.8}  .00000000  00000-0  {:05.0}-3 0  999",
            self.designator[2..].replace('-', ""),
            epoch.year() % 100,
            elements.bstar_per_earth_radius * 1e8,
        );
        let second = format!(
            "2 {number:05} {:8.4} {:8.4} {:07.0} {:8.4} {:8.4} {:11.8}    1",
            elements.inclination_deg,
            elements.ascending_node_deg,
            elements.eccentricity * 1e7,
            elements.argument_of_perigee_deg,
            elements.mean_anomaly_deg,
            elements.mean_motion_rev_day,
        );
        let content = format!("{}\n{}\n{}\n", self.name, checked(&first), checked(&second));
        File { name: format!("{}.tle", self.stem()), content }
    }
}

/// The line and its checksum: its digits, and one for each minus sign, modulo ten.
fn checked(line: &str) -> String {
    let worth = |character: char| character.to_digit(10).unwrap_or(u32::from(character == '-'));
    format!("{line}{}", line.chars().map(worth).sum::<u32>() % 10)
}
