//! Instants and spans on the continuous TAI scale.

use serde::{Deserialize, Serialize};

pub(crate) const NANOS_PER_SECOND: i64 = 1_000_000_000;
pub(crate) const NANOS_PER_DAY: i64 = 86_400 * NANOS_PER_SECOND;
pub(crate) const TT_MINUS_TAI_NANOS: i64 = 32_184_000_000;
/// The Julian Date of 2000-01-01T00:00:00, from which every scale is counted here.
const ORIGIN_JULIAN_DATE: f64 = 2_451_544.5;

/// A point in time: whole nanoseconds of TAI since 2000-01-01T00:00:00 TAI.
///
/// It reaches 292 years to either side, and its arithmetic saturates there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Instant(i64);

impl Instant {
    /// The instant so many nanoseconds after 2000-01-01T00:00:00 TAI.
    pub const fn from_nanos(nanos: i64) -> Instant {
        Instant(nanos)
    }

    /// Nanoseconds since 2000-01-01T00:00:00 TAI.
    pub const fn as_nanos(self) -> i64 {
        self.0
    }

    /// A later instant, or an earlier one for negative seconds, to the nearest nanosecond.
    #[must_use]
    #[inline]
    pub fn plus_seconds(self, seconds: f64) -> Instant {
        Instant(self.0.saturating_add(nanos(seconds)))
    }

    /// The seconds elapsed since another instant; negative if that one is later.
    #[inline]
    pub fn seconds_since(self, earlier: Instant) -> f64 {
        self.0.saturating_sub(earlier.0) as f64 / 1e9
    }

    /// The Julian Date in Terrestrial Time, as whole days and the rest.
    pub fn julian_date_tt(self) -> (f64, f64) {
        julian_date(self.0.saturating_add(TT_MINUS_TAI_NANOS))
    }
}

/// The nearest whole nanoseconds. The cast saturates, and takes NaN to zero.
#[inline]
pub(crate) fn nanos(seconds: f64) -> i64 {
    (seconds * 1e9 + 0.5_f64.copysign(seconds)) as i64
}

/// The two-part Julian Date of a clock reading, given as nanoseconds since its 2000-01-01.
pub(crate) fn julian_date(reading: i64) -> (f64, f64) {
    (
        ORIGIN_JULIAN_DATE + reading.div_euclid(NANOS_PER_DAY) as f64,
        reading.rem_euclid(NANOS_PER_DAY) as f64 / NANOS_PER_DAY as f64,
    )
}

fn hifitime_origin() -> hifitime::Epoch {
    hifitime::Epoch::from_gregorian_tai_at_midnight(2000, 1, 1)
}

impl From<Instant> for hifitime::Epoch {
    fn from(instant: Instant) -> hifitime::Epoch {
        hifitime_origin() + hifitime::Duration::from_total_nanoseconds(instant.0.into())
    }
}

impl From<hifitime::Epoch> for Instant {
    fn from(epoch: hifitime::Epoch) -> Instant {
        let count = |epoch: hifitime::Epoch| epoch.to_tai_duration().total_nanoseconds();
        let nanos = count(epoch) - count(hifitime_origin());
        Instant(nanos.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
    }
}

/// A stretch of time, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Span {
    /// The first instant.
    pub start: Instant,
    /// The last instant.
    pub stop: Instant,
}

impl Span {
    /// The span from `start` to `stop`.
    pub const fn new(start: Instant, stop: Instant) -> Span {
        Span { start, stop }
    }

    /// Its length.
    pub fn seconds(self) -> f64 {
        self.stop.seconds_since(self.start)
    }

    /// Whether the instant lies inside it or at one of its ends.
    #[inline]
    pub fn contains(self, at: Instant) -> bool {
        self.start <= at && at <= self.stop
    }

    /// What two spans share, which may be a single instant.
    pub fn intersection(self, other: Span) -> Option<Span> {
        let shared = Span::new(self.start.max(other.start), self.stop.min(other.stop));
        (shared.start <= shared.stop).then_some(shared)
    }

    /// The shortest span that holds both.
    #[must_use]
    pub fn hull(self, other: Span) -> Span {
        Span::new(self.start.min(other.start), self.stop.max(other.stop))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_rounds_and_saturates() {
        let origin = Instant::from_nanos(0);
        assert_eq!(origin.plus_seconds(-1.6e-9).as_nanos(), -2);
        assert_eq!(origin.plus_seconds(f64::NAN), origin);
        let last = origin.plus_seconds(f64::INFINITY).plus_seconds(1.0);
        assert_eq!(last.as_nanos(), i64::MAX);
        assert!(origin.plus_seconds(-1e300).seconds_since(last) < -9e9);
    }

    #[test]
    fn converts_to_and_from_hifitime() {
        let epoch = hifitime::Epoch::from_gregorian_tai(2000, 1, 2, 0, 0, 1, 5);
        let instant = Instant::from_nanos(86_401 * NANOS_PER_SECOND + 5);
        assert_eq!(Instant::from(epoch), instant);
        assert_eq!(hifitime::Epoch::from(instant), epoch);
    }

    #[test]
    fn spans_that_touch_share_an_instant() {
        let span = |start, stop| Span::new(Instant(start), Instant(stop));
        assert_eq!(span(0, 5).intersection(span(5, 9)), Some(span(5, 5)));
        assert_eq!(span(0, 4).intersection(span(5, 9)), None);
        assert_eq!(span(0, 4).hull(span(5, 9)), span(0, 9));
    }
}
