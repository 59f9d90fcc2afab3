//! Conversion between instants and the readings of each time scale.

use nalgebra::Matrix1;
use sofars::consts::{ELB, ELG, TDB0};

use super::Earth;
use crate::instant::{NANOS_PER_DAY, NANOS_PER_SECOND, TT_MINUS_TAI_NANOS, nanos};
use crate::{CalendarTime, Instant, TimeError, TimeScale};

const GPS_MINUS_TAI_NANOS: i64 = -19 * NANOS_PER_SECOND;
/// 1977-01-01T00:00:00 TAI, when TT, TCG and TCB read the same.
const COORDINATE_TIME_ORIGIN: Instant = Instant::from_nanos(-8400 * NANOS_PER_DAY);
/// 1970-01-01, in days since 2000-01-01.
const UNIX_ORIGIN_DAY: i64 = -10_957;

impl Earth {
    /// The instant at which a scale shows this reading.
    ///
    /// # Errors
    /// If the scale never shows it.
    pub fn instant(&self, time: CalendarTime, scale: TimeScale) -> Result<Instant, TimeError> {
        let (day, elapsed) = time.to_day()?;
        if scale == TimeScale::Utc {
            let at = Instant::from_nanos(self.0.leap_seconds.midnight(day).as_nanos() + elapsed);
            let in_last_minute = (time.hour, time.minute) == (23, 59);
            let exists =
                at < self.0.leap_seconds.midnight(day + 1) && (time.second < 60 || in_last_minute);
            return exists.then_some(at).ok_or(TimeError::NoLeapSecond(time, scale));
        }
        if time.second == 60 {
            return Err(TimeError::NoLeapSecond(time, scale));
        }
        // No offset drifts by more than 1e-7, so the second pass is within a nanosecond.
        let reading = day * NANOS_PER_DAY + elapsed;
        let improve = |guess| Instant::from_nanos(reading - self.ahead_of_tai_nanos(guess, scale));
        Ok(improve(improve(Instant::from_nanos(reading))))
    }

    /// What a scale shows at an instant.
    pub fn calendar(&self, at: Instant, scale: TimeScale) -> CalendarTime {
        let (day, elapsed) = if scale == TimeScale::Utc {
            self.0.leap_seconds.utc(at)
        } else {
            let reading = at.as_nanos().saturating_add(self.ahead_of_tai_nanos(at, scale));
            (reading.div_euclid(NANOS_PER_DAY), reading.rem_euclid(NANOS_PER_DAY))
        };
        CalendarTime::from_day(day, elapsed)
    }

    /// Reads a UTC time in ISO 8601, as [`CalendarTime`] does.
    ///
    /// # Errors
    /// If the text is malformed, or names a time that does not exist.
    pub fn parse_utc(&self, text: &str) -> Result<Instant, TimeError> {
        self.instant(text.parse()?, TimeScale::Utc)
    }

    /// UTC in ISO 8601 with no zone letter, rounded to so many decimals (at most nine).
    pub fn format_utc(&self, at: Instant, digits: usize) -> String {
        let digits = digits.min(9);
        let half_unit = 10_i64.pow(9 - digits as u32) / 2;
        let rounded = Instant::from_nanos(at.as_nanos().saturating_add(half_unit));
        format!("{:.digits$}", self.calendar(rounded, TimeScale::Utc))
    }

    /// The instant of a system clock's reading: the time since 1970 without leap seconds.
    pub fn instant_of_unix_time(&self, since_1970: std::time::Duration) -> Instant {
        let reading = i64::try_from(since_1970.as_nanos()).unwrap_or(i64::MAX);
        let midnight = self.0.leap_seconds.midnight(UNIX_ORIGIN_DAY + reading / NANOS_PER_DAY);
        Instant::from_nanos(midnight.as_nanos() + reading % NANOS_PER_DAY)
    }

    fn ahead_of_tai_nanos(&self, at: Instant, scale: TimeScale) -> i64 {
        let since_1977_s = || at.seconds_since(COORDINATE_TIME_ORIGIN);
        let ahead_of_tt = |seconds| TT_MINUS_TAI_NANOS + nanos(seconds);
        match scale {
            TimeScale::Tai => 0,
            TimeScale::Tt => TT_MINUS_TAI_NANOS,
            TimeScale::Gps => GPS_MINUS_TAI_NANOS,
            TimeScale::Utc => {
                let leap_seconds = &self.0.leap_seconds;
                -leap_seconds.offset_s(leap_seconds.utc(at).0) * NANOS_PER_SECOND
            }
            TimeScale::Ut1 => nanos(self.orientation(at).ut1_minus_tai_s),
            TimeScale::Tdb => ahead_of_tt(self.tdb_minus_tt_s(at)),
            // IAU 2000 Resolution B1.9.
            TimeScale::Tcg => ahead_of_tt(since_1977_s() * ELG / (1.0 - ELG)),
            // IAU 2006 Resolution B3.
            TimeScale::Tcb => {
                let periodic_s = self.tdb_minus_tt_s(at) - TDB0;
                ahead_of_tt(periodic_s + (since_1977_s() + periodic_s) * ELB / (1.0 - ELB))
            }
        }
    }

    /// Fairhead and Bretagnon 1990.
    fn tdb_minus_tt_s(&self, at: Instant) -> f64 {
        let series = |at: Instant| {
            let (days, rest) = at.julian_date_tt();
            Matrix1::new(sofars::ts::dtdb(days, rest, 0.0, 0.0, 0.0, 0.0))
        };
        self.0.tdb_minus_tt_s.value(at, series).x
    }
}
