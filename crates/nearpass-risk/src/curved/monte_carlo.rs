//! Monte Carlo from TCA, drawn in equinoctial elements (Hall et al. 2018).

use nalgebra::{Matrix6, Vector3};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::{Cloud, Pair};
use crate::elements::{Elements, Ellipse};
use crate::numeric::{bisect, eigen};
use crate::{Options, Trials};

/// Each batch has a random stream of its own, so threads do not change the result.
const BATCH: u64 = 2048;

/// This many hits give a 95 % interval of ±4 %.
const ENOUGH_HITS: u64 = 2400;

/// Without a fixed number of trials, a run stops after looking at about this many instants.
const MOST_INSTANTS: u64 = 1 << 24;

/// A slow trial is searched for minima of distance at this many instants to a period.
const STEPS_PER_PERIOD: f64 = 64.0;

/// What one trial found.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Miss,
    Entry,
    InsideAtStart,
}

impl Pair {
    /// Counts the collisions within a span. With `None` the encounter is fast, and each trial has
    /// one closest approach, near `peak_s`.
    pub(crate) fn monte_carlo(
        &self,
        span_s: Option<[f64; 2]>,
        peak_s: f64,
        options: &Options,
    ) -> Trials {
        let steps = span_s.map_or(0, |[start, stop]| {
            (STEPS_PER_PERIOD * (stop - start) / self.period_s()) as u64 + 2
        });
        let roots = self.clouds.map(|cloud| cloud.own_root());
        let trial = |random: &mut ChaCha8Rng| {
            let flight = self.draw(&roots, random)?;
            Some(span_s.map_or_else(|| flight.pass(peak_s), |span_s| flight.scan(span_s, steps)))
        };
        let most = options.trials.unwrap_or(MOST_INSTANTS / (steps + 2)).max(1);
        let batch = |index: u64| {
            let mut random = ChaCha8Rng::seed_from_u64(options.seed);
            random.set_stream(index);
            (0..BATCH.min(most - index * BATCH)).filter_map(|_| trial(&mut random)).fold(
                [0, 0],
                |[entries, inside], outcome| {
                    [
                        entries + u64::from(outcome == Outcome::Entry),
                        inside + u64::from(outcome == Outcome::InsideAtStart),
                    ]
                },
            )
        };
        let (mut done, mut counts, mut hits) = (0, [0, 0], 0);
        let add = |a: [u64; 2], b: [u64; 2]| [a[0] + b[0], a[1] + b[1]];
        while done < most.div_ceil(BATCH) && (options.trials.is_some() || hits < ENOUGH_HITS) {
            let goal = (done + 8 + done / 2).min(most.div_ceil(BATCH));
            counts = add(counts, (done..goal).into_par_iter().map(batch).reduce(|| [0, 0], add));
            hits = if options.window_s.is_some() {
                counts[0].max(counts[1])
            } else {
                counts[0] + counts[1]
            };
            done = goal;
        }
        Trials::new(hits, done.saturating_mul(BATCH).min(most))
    }

    /// One pair of orbits, unless a draw is no ellipse.
    fn draw(&self, roots: &[Matrix6<f64>; 2], random: &mut ChaCha8Rng) -> Option<Flight> {
        let density: f64 = random.sample(StandardNormal);
        let [first, second] = [0, 1].map(|i| {
            let own = roots[i] * Elements::from_fn(|_, _| random.sample(StandardNormal));
            self.clouds[i].orbit.offset(&(own + self.clouds[i].shared * density)).ellipse()
        });
        Some(Flight { ellipses: [first?, second?], hbr_m: self.hbr_m })
    }
}

impl Cloud {
    /// A square root of the covariance that is this object's alone. It is taken at unit diagonal,
    /// since the variances span many orders of magnitude.
    fn own_root(&self) -> Matrix6<f64> {
        let own = self.covariance - self.shared * self.shared.transpose();
        let sigmas = self.covariance.diagonal().map(|variance| variance.max(1e-100).sqrt());
        let (values, vectors) = eigen(&own.component_div(&(sigmas * sigmas.transpose())));
        Matrix6::from_diagonal(&sigmas)
            * vectors
            * Matrix6::from_diagonal(&values.map(|value| value.max(0.0).sqrt()))
    }
}

struct Flight {
    ellipses: [Ellipse; 2],
    hbr_m: f64,
}

impl Flight {
    fn relative(&self, time_s: f64) -> (Vector3<f64>, Vector3<f64>) {
        let [first, second] = self.ellipses.each_ref().map(|ellipse| ellipse.at(time_s));
        (second.position_m - first.position_m, second.velocity_m_s - first.velocity_m_s)
    }

    /// Follows straight lines to the one closest approach.
    fn pass(&self, mut time_s: f64) -> Outcome {
        for _ in 0..8 {
            let (miss, velocity) = self.relative(time_s);
            let step_s = -miss.dot(&velocity) / velocity.norm_squared();
            let least_m = (miss + velocity * step_s).norm();
            // The line errs by no more than the tidal acceleration acting over the step.
            let bend_m = 2.0 * self.tide() * miss.norm() * step_s * step_s;
            if (least_m - self.hbr_m).abs() >= bend_m {
                return if least_m < self.hbr_m { Outcome::Entry } else { Outcome::Miss };
            }
            time_s += step_s;
        }
        Outcome::Miss
    }

    /// Looks into every minimum of distance in a span, and at its ends.
    fn scan(&self, [start_s, stop_s]: [f64; 2], steps: u64) -> Outcome {
        let step_s = (stop_s - start_s) / steps as f64;
        let is_closing = |(miss, velocity): &(Vector3<f64>, Vector3<f64>)| miss.dot(velocity) < 0.0;
        let mut last = self.relative(start_s);
        if last.0.norm() < self.hbr_m {
            return Outcome::InsideAtStart;
        }
        for time_s in (1..=steps).map(|i| start_s + step_s * i as f64) {
            let next = self.relative(time_s);
            let is_within_reach = || {
                let line_s = (-last.0.dot(&last.1) / last.1.norm_squared()).min(step_s);
                let bend_m = 2.0 * self.tide() * last.0.norm().max(next.0.norm()) * step_s * step_s;
                (last.0 + last.1 * line_s).norm() < self.hbr_m + bend_m
            };
            let touches = || {
                let least_s =
                    bisect([time_s - step_s, time_s], |time_s| is_closing(&self.relative(time_s)));
                self.relative(least_s).0.norm() < self.hbr_m
            };
            if next.0.norm() < self.hbr_m
                || (is_closing(&last) && !is_closing(&next) && is_within_reach() && touches())
            {
                return Outcome::Entry;
            }
            last = next;
        }
        Outcome::Miss
    }

    /// The gradient of gravity at the lower perigee.
    fn tide(&self) -> f64 {
        self.ellipses[0].perigee_tide().max(self.ellipses[1].perigee_tide())
    }
}

impl Trials {
    /// The count with its Clopper–Pearson interval.
    fn new(hits: u64, trials: u64) -> Trials {
        let (x, n) = (hits as f64, trials as f64);
        let margin = 4.0 * x.min(n - x).sqrt() + 8.0;
        // The chance of at most `hits` is that of at least the misses, with the odds reversed.
        let low = bisect([(x - margin).max(0.0) / n, x / n], |p| at_least(hits, trials, p) < 0.025);
        let high = bisect([x / n, (x + margin).min(n) / n], |p| {
            at_least(trials - hits, trials, 1.0 - p) > 0.025
        });
        Trials { trials, hits, low_95: low, high_95: high }
    }
}

/// The binomial chance of `count` or more successes, for a count at or above the mean.
fn at_least(count: u64, trials: u64, p: f64) -> f64 {
    let (x, n) = (count as f64, trials as f64);
    let ways = libm::lgamma(n + 1.0) - libm::lgamma(x + 1.0) - libm::lgamma(n - x + 1.0);
    let mut term = (ways + x * p.ln() + (n - x) * (-p).ln_1p()).exp();
    let mut sum = 0.0;
    for k in (count..=trials).map(|k| k as f64) {
        sum += term;
        term *= (n - k) / (k + 1.0) * p / (1.0 - p);
        if term.is_nan() || term <= 1e-12 * sum {
            break;
        }
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_clopper_and_pearsons() {
        // Quantiles of the beta distribution, from SciPy.
        for (hits, trials, low, high) in [
            (0, 1_000, 0.0000000e+00, 3.6820839e-03),
            (1, 10, 2.5285785e-03, 4.4501612e-01),
            (304, 4_000_000, 6.7696184e-05, 8.5041213e-05),
            (2900, 10_000, 2.8111862e-01, 2.9900383e-01),
            (50, 50, 9.2887826e-01, 1.0000000e+00),
        ] {
            let interval = Trials::new(hits, trials);
            assert!((interval.low_95 - low).abs() <= 1e-6 * low, "{interval:?}");
            assert!((interval.high_95 - high).abs() <= 1e-6 * high, "{interval:?}");
        }
    }
}
