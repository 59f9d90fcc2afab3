//! A cache for functions of time that are costly and slow-moving.

use std::sync::OnceLock;

use nalgebra::SMatrix;

use crate::Instant;
use crate::instant::NANOS_PER_DAY;

const DAYS_PER_PAGE: usize = 512;
/// Counted back from 2000; no instant lies in an earlier day.
const FIRST_DAY: i64 = i64::MIN / NANOS_PER_DAY - 1;
const PAGES: usize = (-2 * FIRST_DAY) as usize / DAYS_PER_PAGE + 1;

type Value<const R: usize, const C: usize> = SMatrix<f64, R, C>;
type Page<const R: usize, const C: usize> = Box<[OnceLock<[Value<R, C>; 4]>]>;

/// One cubic for each day, fitted on first use and read without a lock.
///
/// It follows nutation, whose fastest large term takes two weeks, to 2e-11 rad.
pub(super) struct DailyCubic<const R: usize, const C: usize>(Box<[OnceLock<Page<R, C>>]>);

impl<const R: usize, const C: usize> Default for DailyCubic<R, C> {
    fn default() -> Self {
        DailyCubic((0..PAGES).map(|_| OnceLock::new()).collect())
    }
}

impl<const R: usize, const C: usize> DailyCubic<R, C> {
    /// The value of `exact`, which must be the same function at every call.
    #[inline]
    pub(super) fn value(&self, at: Instant, exact: impl Fn(Instant) -> Value<R, C>) -> Value<R, C> {
        let ([c0, c1, c2, c3], x) = self.cubic(at, exact);
        Value::from_fn(|i, j| ((c3[(i, j)] * x + c2[(i, j)]) * x + c1[(i, j)]) * x + c0[(i, j)])
    }

    /// Its change per second.
    pub(super) fn rate(&self, at: Instant, exact: impl Fn(Instant) -> Value<R, C>) -> Value<R, C> {
        let ([_, c1, c2, c3], x) = self.cubic(at, exact);
        (c3 * (3.0 * x * x) + c2 * (2.0 * x) + c1) * (1.0 / 86_400.0)
    }

    /// The coefficients of the day, and the part of it that has passed.
    #[inline]
    fn cubic(
        &self,
        at: Instant,
        exact: impl Fn(Instant) -> Value<R, C>,
    ) -> (&[Value<R, C>; 4], f64) {
        let day = at.as_nanos().div_euclid(NANOS_PER_DAY);
        let index = (day - FIRST_DAY) as usize;
        let page = self.0[index / DAYS_PER_PAGE]
            .get_or_init(|| (0..DAYS_PER_PAGE).map(|_| OnceLock::new()).collect());
        let cubic = page[index % DAYS_PER_PAGE].get_or_init(|| fit(day, exact));
        let elapsed = at.as_nanos().rem_euclid(NANOS_PER_DAY);
        (cubic, elapsed as f64 * (1.0 / NANOS_PER_DAY as f64))
    }
}

/// The cubic through four evenly spaced values, from Newton's forward differences.
#[cold]
fn fit<const R: usize, const C: usize>(
    day: i64,
    exact: impl Fn(Instant) -> Value<R, C>,
) -> [Value<R, C>; 4] {
    let midnight = Instant::from_nanos(day.saturating_mul(NANOS_PER_DAY));
    let [y0, y1, y2, y3] = [0.0, 8.0, 16.0, 24.0].map(|h| exact(midnight.plus_seconds(h * 3600.0)));
    let first = y1 - y0;
    let second = y2 - y1 - first;
    let third = y3 - y0 - (y2 - y1) * 3.0;
    [y0, first * 3.0 - second * 1.5 + third, (second - third) * 4.5, third * 4.5]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn follows_a_fortnightly_wave_and_its_rate() {
        let rate = std::f64::consts::TAU / (13.66 * 86_400.0);
        let phase = |at: Instant| at.as_nanos() as f64 * 1e-9 * rate;
        let wave = |at| Value::<1, 1>::new(phase(at).sin());
        let cache = DailyCubic::default();
        for hours in -200..200 {
            let at = Instant::from_nanos(0).plus_seconds(f64::from(hours) * 3600.0);
            assert!((cache.value(at, wave) - wave(at)).x.abs() < 3e-5);
            assert!((cache.rate(at, wave).x / rate - phase(at).cos()).abs() < 1e-3);
        }
        for end in [i64::MIN, i64::MAX] {
            assert!(cache.value(Instant::from_nanos(end), wave).x.is_finite());
        }
    }
}
