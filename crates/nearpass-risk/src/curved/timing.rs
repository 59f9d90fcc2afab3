//! When an encounter peaks, and how long it lasts.

use super::{Overlap, Pair};

/// A normal density holds all but 1e-16 of its mass within this many sigmas (Coppola 2012).
const WINDOW_SIGMAS: f64 = 8.3;

/// A fast encounter is over within this share of the shorter period from TCA.
const FAST_SHARE_OF_PERIOD: f64 = 0.01;

/// In a fast encounter the relative velocity is known, and constant over the hard body, to this
/// share of itself.
const FAST_VELOCITY_SPREAD: f64 = 0.03;

impl Pair {
    /// The instant of least Mahalanobis distance nearest to `from_s`, by Newton's steps.
    pub(crate) fn peak(&self, from_s: f64, [start_s, stop_s]: [f64; 2]) -> Option<Overlap> {
        let longest_step_s = self.period_s() / 20.0;
        let mut time_s = from_s;
        for _ in 0..30 {
            let overlap = self.overlap(time_s)?;
            let step_s = -overlap.recession() / overlap.pace().powi(2);
            if step_s.abs() * overlap.pace() < 0.01 {
                return Some(overlap);
            }
            time_s += step_s.max(-longest_step_s).min(longest_step_s);
            if !(start_s..=stop_s).contains(&time_s) {
                break;
            }
        }
        None
    }

    /// The peak of an encounter so brief that its effective plane tells the whole of it.
    pub(crate) fn fast_peak(&self) -> Option<Overlap> {
        let limit_s = FAST_SHARE_OF_PERIOD * self.period_s();
        let peak = self.peak(0.0, [-5.0 * limit_s, 5.0 * limit_s])?;
        let is_brief = peak.window_s(self.hbr_m).iter().all(|end_s| end_s.abs() <= limit_s);
        let spread_m_s =
            peak.velocity_covariance.trace().max(0.0).sqrt() + peak.gain.norm() * self.hbr_m;
        (is_brief && spread_m_s <= FAST_VELOCITY_SPREAD * peak.velocity_m_s.norm()).then_some(peak)
    }

    /// The encounter's own span: between the greatest separations of the two mean orbits on either
    /// side of TCA and of the straight-line peak, or else half a period each way (Hall 2021).
    pub(crate) fn segment_s(&self, straight_peak_s: f64) -> [f64; 2] {
        const STEPS: i32 = 1000;
        let half_period_s = 0.5 * self.period_s();
        let longer_s = self.clouds[0].orbit.period_s().max(self.clouds[1].orbit.period_s());
        let step_s = (1.1 * longer_s).min(2.2 * self.period_s()) / f64::from(STEPS);
        let [Some(first), Some(second)] = self.clouds.map(|cloud| cloud.orbit.ellipse()) else {
            return [-half_period_s, half_period_s];
        };
        let distance_m =
            |time_s: f64| (second.at(time_s).position_m - first.at(time_s).position_m).norm();
        let farthest = |direction: f64| {
            let time_s = |i: i32| direction * step_s * f64::from(i);
            let mut last = [distance_m(0.0), distance_m(time_s(1))];
            (1..STEPS).find_map(|i| {
                let next = distance_m(time_s(i + 1));
                // The margin keeps rounding from making maxima of a constant separation.
                let is_maximum = last[1] >= last[0] && last[1] > next + 1e-6;
                last = [last[1], next];
                (is_maximum && direction * (time_s(i) - straight_peak_s) > 0.0).then(|| time_s(i))
            })
        };
        match (farthest(-1.0), farthest(1.0)) {
            (Some(start_s), Some(stop_s)) => [start_s, stop_s],
            _ => [-half_period_s, half_period_s],
        }
    }
}

impl Overlap {
    /// The span around a peak outside which a body of this radius is no longer met.
    pub(super) fn window_s(&self, radius_m: f64) -> [f64; 2] {
        let width_s = 1.0 / self.pace();
        let tilt = self.whiten(&self.velocity_m_s).component_div(&self.sigma_m).norm();
        let half_s = WINDOW_SIGMAS * width_s
            + radius_m * (width_s * width_s * tilt + 1.0 / self.velocity_m_s.norm());
        [self.time_s - half_s, self.time_s + half_s]
    }
}
