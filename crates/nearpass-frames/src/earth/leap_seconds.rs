//! The steps between UTC and TAI.

use super::{EarthDataError, ORIGIN_MJD};
use crate::instant::{NANOS_PER_DAY, NANOS_PER_SECOND};
use crate::{CalendarTime, Instant};

const FILE: &str = "Leap_Second.dat";
/// TAI - UTC when leap seconds began in 1972, and so before the table.
const FIRST_OFFSET_S: i64 = 10;
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

#[derive(Clone, Copy)]
struct Step {
    /// The first UTC day, since 2000-01-01, that has this offset.
    day: i64,
    tai_minus_utc_s: i64,
}

#[derive(Default)]
pub(super) struct LeapSeconds {
    steps: Vec<Step>,
    /// The day from which the table may lack a leap second.
    pub(super) expiry_day: Option<i64>,
}

impl LeapSeconds {
    pub(super) fn embedded() -> LeapSeconds {
        // A test holds the embedded file to being readable.
        LeapSeconds::parse(include_str!("../../data/Leap_Second.dat")).unwrap_or_default()
    }

    pub(super) fn parse(text: &str) -> Result<LeapSeconds, EarthDataError> {
        let mut table = LeapSeconds::default();
        for (line, number) in text.lines().map(str::trim).zip(1..) {
            if let Some((_, date)) = line.split_once("File expires on") {
                table.expiry_day = parse_expiry(date);
            } else if !line.is_empty() && !line.starts_with('#') {
                table.push(line).map_err(|cause| EarthDataError::Line {
                    file: FILE,
                    line: number,
                    cause,
                })?;
            }
        }
        if table.steps.is_empty() {
            return Err(EarthDataError::Empty(FILE));
        }
        Ok(table)
    }

    fn push(&mut self, line: &str) -> Result<(), &'static str> {
        let step =
            parse_step(line).ok_or("expected an MJD, a day, month and year, and TAI - UTC")?;
        let follows = match self.steps.last() {
            Some(last) => {
                step.day > last.day && step.tai_minus_utc_s.abs_diff(last.tai_minus_utc_s) == 1
            }
            None => step.tai_minus_utc_s == FIRST_OFFSET_S,
        };
        self.steps.push(step);
        (follows.then_some(())).ok_or("TAI - UTC must start at 10 s and then step by one second")
    }

    /// TAI - UTC throughout a UTC day.
    pub(super) fn offset_s(&self, day: i64) -> i64 {
        let latest = self.steps.iter().rev().find(|step| step.day <= day);
        latest.map_or(FIRST_OFFSET_S, |step| step.tai_minus_utc_s)
    }

    /// The instant at which a UTC day begins.
    pub(super) fn midnight(&self, day: i64) -> Instant {
        let offset = self.offset_s(day) * NANOS_PER_SECOND;
        Instant::from_nanos(day.saturating_mul(NANOS_PER_DAY).saturating_add(offset))
    }

    /// The UTC day of an instant and the nanoseconds since its midnight.
    pub(super) fn utc(&self, at: Instant) -> (i64, i64) {
        let tai_day = at.as_nanos().div_euclid(NANOS_PER_DAY);
        let since = |day| {
            (tai_day - day) * NANOS_PER_DAY + at.as_nanos().rem_euclid(NANOS_PER_DAY)
                - self.offset_s(day) * NANOS_PER_SECOND
        };
        match since(tai_day) {
            elapsed @ 0.. => (tai_day, elapsed),
            _ => (tai_day - 1, since(tai_day - 1)),
        }
    }
}

fn parse_step(line: &str) -> Option<Step> {
    let [mjd, _, _, _, offset] = line.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let mjd = mjd.parse().ok().filter(|mjd| (4e4..1e5).contains(mjd))?;
    Some(Step {
        day: f64::round(mjd) as i64 - ORIGIN_MJD,
        tai_minus_utc_s: offset.parse::<u16>().ok()?.into(),
    })
}

fn parse_expiry(date: &str) -> Option<i64> {
    let [day, month, year] = date.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    let month = MONTHS.iter().position(|name| *name == month)? + 1;
    let date: CalendarTime = format!("{year}-{month:02}-{day:0>2}").parse().ok()?;
    Some(date.to_day().ok()?.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_embedded_file_is_read_whole() {
        let table = LeapSeconds::embedded();
        assert_eq!(table.offset_s(0), 32);
        assert_eq!(table.offset_s(57_754 - ORIGIN_MJD), 37);
        assert!(table.expiry_day.unwrap() > 61_400 - ORIGIN_MJD);
    }
}
