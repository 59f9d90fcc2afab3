//! What a clock and the Gregorian calendar show, in no particular time scale.

use std::fmt;
use std::str::FromStr;

use crate::TimeScale;
use crate::instant::NANOS_PER_SECOND;

/// Days from 0000-03-01 to 2000-01-01.
const ORIGIN_DAYS: i64 = 730_425;
const DAYS_PER_400_YEARS: i64 = 146_097;
const YEARS: std::ops::RangeInclusive<i32> = 1800..=2200;

/// A time that cannot be placed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TimeError {
    /// The text is not ISO 8601.
    #[error("{0:?} is not a time such as 2026-03-14T09:26:53.589")]
    Malformed(String),
    /// The calendar or the clock has no such reading.
    #[error("{0} is not a date and time that exists")]
    NoSuchTime(CalendarTime),
    /// Second 60 where the scale has none.
    #[error("{0} is not a leap second of {1}")]
    NoLeapSecond(CalendarTime, TimeScale),
    /// The year is out of reach.
    #[error("{0} is outside the years 1800 to 2200")]
    OutOfRange(CalendarTime),
}

/// A date and a time of day. [`Earth::instant`](crate::Earth::instant) checks and places it.
///
/// It prints as ISO 8601, with as many decimals as the format's precision asks (nine by default).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CalendarTime {
    /// The Gregorian year.
    pub year: i32,
    /// 1 to 12.
    pub month: u8,
    /// 1 to 31.
    pub day: u8,
    /// 0 to 23.
    pub hour: u8,
    /// 0 to 59.
    pub minute: u8,
    /// 0 to 59, or 60 during a leap second.
    pub second: u8,
    /// 0 to 999,999,999.
    pub nanosecond: u32,
}

impl CalendarTime {
    /// From days since 2000-01-01 and the time of day, which runs past 24 h in a leap second.
    pub(crate) fn from_day(days: i64, nanos_of_day: i64) -> CalendarTime {
        let (year, month, day) = date(days);
        let seconds = nanos_of_day / NANOS_PER_SECOND;
        let minutes = (seconds / 60).min(24 * 60 - 1);
        CalendarTime {
            year,
            month,
            day,
            hour: (minutes / 60) as u8,
            minute: (minutes % 60) as u8,
            second: (seconds - minutes * 60) as u8,
            nanosecond: (nanos_of_day % NANOS_PER_SECOND) as u32,
        }
    }

    /// The inverse of [`CalendarTime::from_day`], for a reading that exists.
    pub(crate) fn to_day(self) -> Result<(i64, i64), TimeError> {
        if !YEARS.contains(&self.year) {
            return Err(TimeError::OutOfRange(self));
        }
        let days = days(self.year, self.month, self.day);
        let minutes = i64::from(self.hour) * 60 + i64::from(self.minute);
        let nanos_of_day =
            (minutes * 60 + i64::from(self.second)) * NANOS_PER_SECOND + i64::from(self.nanosecond);
        let exists = date(days) == (self.year, self.month, self.day)
            && self.hour < 24
            && self.minute < 60
            && self.second <= 60
            && i64::from(self.nanosecond) < NANOS_PER_SECOND;
        exists.then_some((days, nanos_of_day)).ok_or(TimeError::NoSuchTime(self))
    }
}

/// Days since 2000-01-01, counting years from March so that the leap day comes last (Hinnant 2013).
fn days(year: i32, month: u8, day: u8) -> i64 {
    let year = i64::from(year) - i64::from(month <= 2);
    let day_of_year = (153 * ((i64::from(month) + 9) % 12) + 2) / 5 + i64::from(day) - 1;
    year * 365 + year / 4 - year / 100 + year / 400 + day_of_year - ORIGIN_DAYS
}

/// The inverse of [`days`].
fn date(days: i64) -> (i32, u8, u8) {
    let era = (days + ORIGIN_DAYS).div_euclid(DAYS_PER_400_YEARS);
    let day = (days + ORIGIN_DAYS).rem_euclid(DAYS_PER_400_YEARS);
    let year = (day - day / 1460 + day / 36_524 - day / 146_096) / 365;
    let day_of_year = day - (365 * year + year / 4 - year / 100);
    let months_from_march = (5 * day_of_year + 2) / 153;
    let month = (months_from_march + 2) % 12 + 1;
    (
        (era * 400 + year + i64::from(month <= 2)) as i32,
        month as u8,
        (day_of_year - (153 * months_from_march + 2) / 5 + 1) as u8,
    )
}

impl fmt::Display for CalendarTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)?;
        write!(f, "T{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match f.precision().unwrap_or(9).min(9) {
            0 => Ok(()),
            digits => {
                let fraction = self.nanosecond / 10_u32.pow(9 - digits as u32);
                write!(f, ".{fraction:0digits$}")
            }
        }
    }
}

/// Reads `YYYY-MM-DD` or `YYYY-DDD`, then optionally `T` or a blank and `hh:mm[:ss[.f…]]`, then
/// optionally `Z` or `+00:00`. Decimals past the ninth are dropped.
impl FromStr for CalendarTime {
    type Err = TimeError;

    fn from_str(text: &str) -> Result<CalendarTime, TimeError> {
        let bare = text.trim().trim_end_matches(['Z', 'z']);
        let bare = bare.strip_suffix("+00:00").unwrap_or(bare);
        let (date, time) = bare.split_once(['T', 't', ' ']).unwrap_or((bare, "00:00"));
        parse(date, time).ok_or_else(|| TimeError::Malformed(text.to_owned()))
    }
}

fn parse(date: &str, time: &str) -> Option<CalendarTime> {
    let (year, month, day) = parse_date(date)?;
    let (hour, rest) = time.split_once(':')?;
    let (minute, seconds) = rest.split_once(':').unwrap_or((rest, "00"));
    let (second, fraction) = seconds.split_once('.').unwrap_or((seconds, "0"));
    Some(CalendarTime {
        year,
        month,
        day,
        hour: digits(hour, 2)?,
        minute: digits(minute, 2)?,
        second: digits(second, 2)?,
        nanosecond: parse_fraction(fraction)?,
    })
}

fn parse_date(text: &str) -> Option<(i32, u8, u8)> {
    let (year, rest) = text.split_once('-')?;
    let year = digits(year, 4)?;
    if let Some((month, day)) = rest.split_once('-') {
        return Some((year, digits(month, 2)?, digits(day, 2)?));
    }
    let found = date(days(year, 1, 1) + digits::<i64>(rest, 3)? - 1);
    (found.0 == year).then_some(found)
}

fn parse_fraction(text: &str) -> Option<u32> {
    let padded = text.bytes().chain(std::iter::repeat(b'0')).take(9);
    all_digits(text).then(|| padded.fold(0, |sum, digit| sum * 10 + u32::from(digit - b'0')))
}

fn digits<T: FromStr>(text: &str, count: usize) -> Option<T> {
    (text.len() == count && all_digits(text)).then(|| text.parse().ok())?
}

fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_calendar_agrees_with_hifitime() {
        let origin = hifitime::Epoch::from_gregorian_tai_at_midnight(2000, 1, 1);
        for count in (-36_000..73_000).step_by(13) {
            let epoch = origin + hifitime::Unit::Day * count;
            let (year, month, day, ..) = epoch.to_gregorian_tai();
            assert_eq!(date(count), (year, month, day));
            assert_eq!(days(year, month, day), count);
        }
    }

    #[test]
    fn reads_the_usual_forms() {
        for (text, expected) in [
            ("2024-060T01:02:03.25Z", "2024-02-29T01:02:03.250000000"),
            ("2024-03-01 01:02", "2024-03-01T01:02:00.000000000"),
            (" 2024-03-01 ", "2024-03-01T00:00:00.000000000"),
            ("2024-03-01T01:02:03.1234567891+00:00", "2024-03-01T01:02:03.123456789"),
        ] {
            assert_eq!(text.parse::<CalendarTime>().unwrap().to_string(), expected);
        }
    }

    #[test]
    fn refuses_what_it_cannot_use_whole() {
        for text in ["", "2023-366", "2024-03-01T01", "2024-03-01T01:02:03+01:00", "24-03-01"] {
            assert!(text.parse::<CalendarTime>().is_err(), "{text}");
        }
        for text in ["2023-02-29", "2024-13-01", "2024-04-31", "2024-03-01T24:00", "9999-01-01"] {
            assert!(text.parse::<CalendarTime>().unwrap().to_day().is_err(), "{text}");
        }
    }
}
