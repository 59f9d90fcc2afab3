//! Dates and times as a message writes them, with no time scale attached.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

const MAX_DIGITS: u8 = 16;
const TICKS_PER_SECOND: u64 = 10_u64.pow(MAX_DIGITS as u32);
const TICKS_PER_NANOSECOND: u64 = TICKS_PER_SECOND / 1_000_000_000;
const DAYS_BEFORE_MONTH: [u16; 13] = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];

/// A calendar date and time of day. Its time scale is stated elsewhere in the message.
///
/// An epoch remembers how it was written (day of year or month and day, and the number of
/// decimals), but compares by value.
#[derive(Clone, Copy, Default)]
pub struct Epoch {
    year: u16,
    day_of_year: u16,
    hour: u8,
    minute: u8,
    second: u8,
    ticks: u64,
    digits: u8,
    ordinal: bool,
}

/// Why a text or a set of fields is not an epoch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EpochError {
    /// The text has neither of the two forms.
    #[error("the form is YYYY-MM-DDThh:mm:ss[.f] or YYYY-DDDThh:mm:ss[.f]")]
    Form,
    /// The calendar has no such day.
    #[error("the calendar has no such day")]
    Date,
    /// The day has no such time.
    #[error("the day has no such time")]
    Time,
}

impl Epoch {
    /// The epoch with these fields. `second` may be 60 at 23:59. It prints with three, six or
    /// nine decimals, as the value needs.
    pub fn new(
        year: i32,
        month: u8,
        day: u8,
        hour: u8,
        minute: u8,
        second: u8,
        nanosecond: u32,
    ) -> Result<Epoch, EpochError> {
        let year = u16::try_from(year).map_err(|_| EpochError::Date)?;
        Epoch::midnight(year, day_of_year(year, month, day)?)?
            .at([hour, minute, second], nanosecond)
    }

    /// The epoch `nanoseconds` after midnight on a day of the year, 1 being 1 January.
    pub fn from_day_of_year(year: u16, day: u16, nanoseconds: u64) -> Result<Epoch, EpochError> {
        let seconds = nanoseconds / 1_000_000_000;
        let hour = u8::try_from(seconds / 3600).map_err(|_| EpochError::Time)?;
        let clock = [hour, (seconds / 60 % 60) as u8, (seconds % 60) as u8];
        Epoch::midnight(year, day)?.at(clock, (nanoseconds % 1_000_000_000) as u32)
    }

    /// The epoch of a Julian date such as `2451534.29812`, which issue 1 of the ODM allowed.
    pub(crate) fn from_julian_date(text: &str) -> Option<Epoch> {
        const DAY_NS: u128 = 86_400_000_000_000;
        /// The Julian day number of 1 January 1900.
        const FIRST_DAY: u128 = 2_415_021;
        let (days, decimals) = text.split_once('.').unwrap_or((text, ""));
        if days.len() != 7 || decimals.len() > MAX_DIGITS.into() {
            return None;
        }
        let [days, fraction] = [days, decimals].map(|digits| number(digits.as_bytes()).ok());
        let since_noon = u128::from(fraction?) * DAY_NS / 10_u128.pow(decimals.len() as u32);
        let total = u128::from(days?) * DAY_NS + since_noon + DAY_NS / 2;
        let (mut year, mut day) = (1900, (total / DAY_NS).checked_sub(FIRST_DAY)?);
        while let Some(rest) = day.checked_sub(days_before(year, 13).into()) {
            (year, day) = (year + 1, rest);
        }
        Epoch::from_day_of_year(year, day as u16 + 1, (total % DAY_NS) as u64).ok()
    }

    /// The year.
    pub fn year(self) -> i32 {
        self.year.into()
    }

    /// The month, from 1.
    pub fn month(self) -> u8 {
        (2..=12).rfind(|&month| days_before(self.year, month) < self.day_of_year).unwrap_or(1)
    }

    /// The day of the month, from 1.
    pub fn day(self) -> u8 {
        (self.day_of_year - days_before(self.year, self.month())) as u8
    }

    /// The day of the year, from 1.
    pub fn day_of_year(self) -> u16 {
        self.day_of_year
    }

    /// The hour.
    pub fn hour(self) -> u8 {
        self.hour
    }

    /// The minute.
    pub fn minute(self) -> u8 {
        self.minute
    }

    /// The whole second, which is 60 during a leap second.
    pub fn second(self) -> u8 {
        self.second
    }

    /// The whole nanoseconds within the second.
    pub fn nanosecond(self) -> u32 {
        (self.ticks / TICKS_PER_NANOSECOND) as u32
    }

    /// The number of decimals that the seconds are written with.
    pub fn decimals(self) -> u8 {
        self.digits
    }

    /// Seconds from `earlier` to this epoch, counting every day as 86,400 s.
    pub fn seconds_since(self, earlier: Epoch) -> f64 {
        let whole = self.whole_seconds() - earlier.whole_seconds();
        whole as f64 + (self.ticks as i64 - earlier.ticks as i64) as f64 / TICKS_PER_SECOND as f64
    }

    fn whole_seconds(self) -> i64 {
        let year = i64::from(self.year);
        let leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
        let days = year * 365 + leap_days + i64::from(self.day_of_year);
        ((days * 24 + i64::from(self.hour)) * 60 + i64::from(self.minute)) * 60
            + i64::from(self.second)
    }

    fn midnight(year: u16, day_of_year: u16) -> Result<Epoch, EpochError> {
        // Mission elapsed time counts from day 0 of year 0.
        let first_day = u16::from(year > 0);
        if year > 9999 || !(first_day..=days_before(year, 13)).contains(&day_of_year) {
            return Err(EpochError::Date);
        }
        Ok(Epoch { year, day_of_year, ..Epoch::default() })
    }

    fn at(self, [hour, minute, second]: [u8; 3], nanosecond: u32) -> Result<Epoch, EpochError> {
        let last_second = if (hour, minute) == (23, 59) { 60 } else { 59 };
        if hour > 23 || minute > 59 || second > last_second || nanosecond > 999_999_999 {
            return Err(EpochError::Time);
        }
        let digits = [(1_000_000, 3), (1000, 6)]
            .into_iter()
            .find(|(step, _)| nanosecond.is_multiple_of(*step))
            .map_or(9, |(_, digits)| digits);
        let ticks = u64::from(nanosecond) * TICKS_PER_NANOSECOND;
        Ok(Epoch { hour, minute, second, ticks, digits, ..self })
    }

    fn with_fraction(self, fraction: &[u8]) -> Result<Epoch, EpochError> {
        let decimals = match fraction {
            [] => fraction,
            [b'.', decimals @ ..] if !decimals.is_empty() => decimals,
            _ => return Err(EpochError::Form),
        };
        let (kept, dropped) = decimals.split_at(decimals.len().min(MAX_DIGITS.into()));
        if !dropped.iter().all(u8::is_ascii_digit) {
            return Err(EpochError::Form);
        }
        let digits = kept.len() as u8;
        let ticks = number(kept)? * 10_u64.pow((MAX_DIGITS - digits).into());
        Ok(Epoch { ticks, digits, ..self })
    }

    fn value(self) -> (u16, u16, [u8; 3], u64) {
        let clock = [self.hour, self.minute, self.second];
        (self.year, self.day_of_year, clock, self.ticks)
    }
}

fn days_before(year: u16, month: u8) -> u16 {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    DAYS_BEFORE_MONTH[usize::from(month.clamp(1, 13) - 1)] + u16::from(leap && month > 2)
}

fn day_of_year(year: u16, month: u8, day: u8) -> Result<u16, EpochError> {
    let ordinal = days_before(year, month) + u16::from(day);
    let exists = (1..=12).contains(&month) && day > 0 && ordinal <= days_before(year, month + 1);
    exists.then_some(ordinal).ok_or(EpochError::Date)
}

fn number(digits: &[u8]) -> Result<u64, EpochError> {
    digits.iter().try_fold(0, |sum, digit| match digit {
        b'0'..=b'9' => Ok(sum * 10 + u64::from(digit - b'0')),
        _ => Err(EpochError::Form),
    })
}

impl FromStr for Epoch {
    type Err = EpochError;

    fn from_str(text: &str) -> Result<Epoch, EpochError> {
        let text = text.strip_suffix('Z').unwrap_or(text).as_bytes();
        let (year, rest) = text.split_at_checked(4).ok_or(EpochError::Form)?;
        let year = number(year)? as u16;
        let two = |tens: u8, ones: u8| number(&[tens, ones]).map(|value| value as u8);
        let (day, ordinal, time) = match *rest {
            [b'-', a, b, b'-', c, d, b'T', ref time @ ..] => {
                (day_of_year(year, two(a, b)?, two(c, d)?)?, false, time)
            }
            [b'-', a, b, c, b'T', ref time @ ..] => (number(&[a, b, c])? as u16, true, time),
            _ => return Err(EpochError::Form),
        };
        let [a, b, b':', c, d, b':', e, f, ref fraction @ ..] = *time else {
            return Err(EpochError::Form);
        };
        Epoch { ordinal, ..Epoch::midnight(year, day)? }
            .at([two(a, b)?, two(c, d)?, two(e, f)?], 0)?
            .with_fraction(fraction)
    }
}

impl fmt::Display for Epoch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.ordinal || self.day_of_year == 0 {
            write!(out, "{:04}-{:03}", self.year, self.day_of_year)?;
        } else {
            write!(out, "{:04}-{:02}-{:02}", self.year, self.month(), self.day())?;
        }
        write!(out, "T{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        if self.digits > 0 {
            let decimals = self.ticks / 10_u64.pow((MAX_DIGITS - self.digits).into());
            write!(out, ".{decimals:0width$}", width = self.digits.into())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Epoch {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl PartialEq for Epoch {
    fn eq(&self, other: &Epoch) -> bool {
        self.value() == other.value()
    }
}

impl Eq for Epoch {}

impl PartialOrd for Epoch {
    fn partial_cmp(&self, other: &Epoch) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Epoch {
    fn cmp(&self, other: &Epoch) -> Ordering {
        self.value().cmp(&other.value())
    }
}

impl Hash for Epoch {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value().hash(state);
    }
}

impl Serialize for Epoch {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Epoch {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Epoch, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
    }
}

impl JsonSchema for Epoch {
    fn schema_name() -> Cow<'static, str> {
        "Epoch".into()
    }

    fn json_schema(_: &mut SchemaGenerator) -> Schema {
        json_schema!({
            "description": "A date and time of day, in the time scale that the message states.",
            "type": "string",
            "pattern": r"^\d{4}-(\d{2}-\d{2}|\d{3})T\d{2}:\d{2}:\d{2}(\.\d+)?Z?$",
        })
    }
}
