//! The rising epochs of a table.

use std::iter::successors;

use nearpass_frames::{Instant, Span};

/// Rising instants; on an even grid they take no memory.
#[derive(Debug)]
pub(super) enum Times {
    Even { first: i64, step: i64, count: usize },
    Listed(Box<[Instant]>),
}

impl Times {
    pub(super) fn new(times: &[Instant]) -> Times {
        let since = |from: Instant, to: Instant| to.as_nanos().checked_sub(from.as_nanos());
        if let [first, second, .., last] = *times
            && let (Some(step), Some(_)) = (since(first, second), since(first, last))
            && times.windows(2).all(|pair| since(pair[0], pair[1]) == Some(step))
        {
            let (first, count) = (first.as_nanos(), times.len());
            return Times::Even { first, step, count };
        }
        Times::Listed(times.into())
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Times::Even { count, .. } => *count,
            Times::Listed(times) => times.len(),
        }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> Instant {
        match self {
            Times::Even { first, step, .. } => Instant::from_nanos(first + step * index as i64),
            Times::Listed(times) => times[index],
        }
    }

    /// How many are no later than an instant.
    #[inline]
    pub(super) fn count_until(&self, at: Instant) -> usize {
        match self {
            Times::Even { first, step, count } => match at.as_nanos().saturating_sub(*first) {
                ..0 => 0,
                elapsed => ((elapsed / step) as usize + 1).min(*count),
            },
            Times::Listed(times) => times.partition_point(|&time| time <= at),
        }
    }

    pub(super) fn is_even(&self) -> bool {
        matches!(self, Times::Even { .. })
    }

    /// Up to `count` indices to both sides of the step that ends at `next`, as evenly shared as
    /// the ends allow, and over `least_s` apart.
    pub(super) fn spread_around(&self, next: usize, least_s: f64, count: usize) -> Vec<usize> {
        let passed = |index, seconds: f64| self.count_until(self.get(index).plus_seconds(seconds));
        let earlier =
            successors(Some(next - 1), |&index| passed(index, -least_s).min(index).checked_sub(1));
        let later = successors(Some(next), |&index| {
            Some(passed(index, least_s)).filter(|&next| next < self.len())
        });
        let later: Vec<_> = later.take(count).collect();
        let earlier = earlier.take(count.div_ceil(2).max(count - later.len()));
        earlier.chain(later).take(count).collect()
    }

    pub(super) fn span(&self) -> Option<Span> {
        let last = self.len().checked_sub(1)?;
        Some(Span::new(self.get(0), self.get(last)))
    }
}
