//! The table of Earth orientation parameters.

use sofars::consts::DAS2R;

use super::leap_seconds::LeapSeconds;
use super::{Earth, EarthDataError, ORIGIN_MJD};
use crate::instant::NANOS_PER_SECOND;
use crate::{Instant, Span};

/// The parameters at a UTC midnight, in the units of the IERS.
#[derive(Clone, Copy, Default)]
pub(super) struct Day {
    pub(super) pole_arcsec: [f64; 2],
    pub(super) ut1_minus_utc_s: f64,
    pub(super) celestial_offset_mas: [f64; 2],
}

/// The parameters at an instant.
pub(super) struct Orientation {
    pub(super) pole_rad: [f64; 2],
    pub(super) celestial_offset_rad: [f64; 2],
    pub(super) ut1_minus_tai_s: f64,
    /// Seconds of UT1 in one of TAI.
    pub(super) ut1_rate: f64,
}

/// Consecutive days, counted from 2000-01-01.
pub(super) struct OrientationTable {
    pub(super) first_day: i64,
    pub(super) last_measured_day: i64,
    pub(super) days: Vec<Day>,
}

impl OrientationTable {
    /// The layout is described in `data/renew.py`, which writes it.
    pub(super) fn embedded() -> OrientationTable {
        let (words, _) = include_bytes!("../../data/orientation.bin").as_chunks::<4>();
        let day_number = |index: usize| i64::from(i32::from_le_bytes(words[index])) - ORIGIN_MJD;
        let long = |word| f64::from(i32::from_le_bytes(word));
        let short = |half| f64::from(i16::from_le_bytes(half));
        let day = |&[x, y, ut1, [dx0, dx1, dy0, dy1]]: &[[u8; 4]; 4]| Day {
            pole_arcsec: [long(x) / 1e6, long(y) / 1e6],
            ut1_minus_utc_s: long(ut1) / 1e7,
            celestial_offset_mas: [short([dx0, dx1]) / 1e3, short([dy0, dy1]) / 1e3],
        };
        OrientationTable {
            first_day: day_number(0),
            last_measured_day: day_number(1),
            days: words[2..].as_chunks().0.iter().map(day).collect(),
        }
    }

    /// The newer table, after those days of this one that lead up to it without a gap.
    pub(super) fn continued_by(mut self, newer: OrientationTable) -> OrientationTable {
        if !(self.first_day..=self.last_day() + 1).contains(&newer.first_day) {
            return newer;
        }
        self.days.truncate((newer.first_day - self.first_day) as usize);
        self.days.extend(newer.days);
        self.last_measured_day = newer.last_measured_day;
        self
    }

    pub(super) fn last_day(&self) -> i64 {
        self.first_day + self.days.len() as i64 - 1
    }

    /// UT1 - TAI is smooth, so a step in it is a leap second that only one of the tables knows.
    pub(super) fn check_against(&self, leap_seconds: &LeapSeconds) -> Result<(), EarthDataError> {
        let ut1 = |day| self.ut1_minus_tai_s(day, leap_seconds);
        (self.first_day + 1..=self.last_day())
            .find(|&day| (ut1(day) - ut1(day - 1)).abs() > 0.5)
            .map_or(Ok(()), |day| Err(EarthDataError::LeapSecondMismatch(day + ORIGIN_MJD)))
    }

    /// Outside the table, the values at its nearer end stand.
    fn nearest(&self, day: i64) -> (i64, Day) {
        let day = day.min(self.last_day()).max(self.first_day);
        let values = self.days.get((day - self.first_day) as usize);
        (day, values.copied().unwrap_or_default())
    }

    fn ut1_minus_tai_s(&self, day: i64, leap_seconds: &LeapSeconds) -> f64 {
        let (day, values) = self.nearest(day);
        values.ut1_minus_utc_s - leap_seconds.offset_s(day) as f64
    }
}

impl Earth {
    /// The span of the orientation table, its predictions included.
    pub fn orientation_span(&self) -> Span {
        let (table, leap_seconds) = (&self.0.orientation, &self.0.leap_seconds);
        Span::new(leap_seconds.midnight(table.first_day), leap_seconds.midnight(table.last_day()))
    }

    /// The parameters, interpolated linearly between midnights.
    pub(super) fn orientation(&self, at: Instant) -> Orientation {
        let (table, leap_seconds) = (&self.0.orientation, &self.0.leap_seconds);
        let (day, elapsed) = leap_seconds.utc(at);
        let day_s = 86_400 + leap_seconds.offset_s(day + 1) - leap_seconds.offset_s(day);
        let part = elapsed as f64 / (day_s * NANOS_PER_SECOND) as f64;
        let between = |from: f64, to: f64| from + (to - from) * part;
        let [from, to] = [day, day + 1].map(|day| table.nearest(day).1);
        let [ut1_from, ut1_to] = [day, day + 1].map(|day| table.ut1_minus_tai_s(day, leap_seconds));
        Orientation {
            pole_rad: [0, 1].map(|i| between(from.pole_arcsec[i], to.pole_arcsec[i]) * DAS2R),
            celestial_offset_rad: [0, 1].map(|i| {
                between(from.celestial_offset_mas[i], to.celestial_offset_mas[i]) * DAS2R / 1e3
            }),
            ut1_minus_tai_s: between(ut1_from, ut1_to),
            ut1_rate: 1.0 + (ut1_to - ut1_from) / 86_400.0,
        }
    }
}
