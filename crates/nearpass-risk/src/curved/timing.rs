//! When an encounter peaks, and how long it lasts.

use std::f64::consts::TAU;

use super::{Overlap, Pair};
use crate::numeric::UNDERFLOW_SIGMAS;
use crate::plane::Projection;
use crate::{EARTH_GM_M3_S2, NEGLIGIBLE_PC, Plane};

/// A normal density holds all but 1e-16 of its mass within this many sigmas (Coppola 2012).
const WINDOW_SIGMAS: f64 = 8.3;

/// A brief encounter is over within this share of a period from TCA.
const BRIEF_SHARE_OF_PERIOD: f64 = 0.01;

/// One plane needs the relative velocity to be known, and constant over the hard body, to this
/// share of itself.
const VELOCITY_SPREAD: f64 = 0.03;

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

    /// The peak of an encounter that is over within a small part of an orbit.
    pub(crate) fn brief_peak(&self) -> Option<Overlap> {
        let limit_s = BRIEF_SHARE_OF_PERIOD * self.local_period_s();
        let peak = self.peak(0.0, [-5.0 * limit_s, 5.0 * limit_s])?;
        let half_s = peak.half_window_s(WINDOW_SIGMAS, self.hbr_m);
        (peak.time_s.abs() + half_s <= limit_s).then_some(peak)
    }

    /// The effective plane of a brief encounter, if it tells the whole of it.
    pub(crate) fn whole_plane(&self, peak: &Overlap) -> Option<Projection> {
        let spread_m_s =
            peak.velocity_covariance.trace().max(0.0).sqrt() + peak.gain.norm() * self.hbr_m;
        let is_straight = spread_m_s <= VELOCITY_SPREAD * peak.velocity_m_s.norm();
        let projection = peak.projection(self.hbr_m)?;
        (is_straight && self.is_alone(peak) && self.is_steady(peak, &projection.plane))
            .then_some(projection)
    }

    /// Whether a second crossing of the two orbits is out of the uncertainty's reach. Paths that
    /// meet at an angle θ, and whose curvatures differ by κ, meet again after 2·sin θ/κ.
    fn is_alone(&self, peak: &Overlap) -> bool {
        let [Some(first), Some(second)] = self.clouds.map(|cloud| cloud.orbit.at(peak.time_s))
        else {
            return false;
        };
        let [one, other] = [first.velocity_m_s, second.velocity_m_s];
        let sine = one.normalize().cross(&other.normalize()).norm();
        let curvature = (first.curvature() - second.curvature()).norm();
        let sigmas = peak.mahalanobis().min(UNDERFLOW_SIGMAS).hypot(6.0);
        let reach_s = (sigmas * peak.sigma_m.z + self.hbr_m) / peak.velocity_m_s.norm();
        let reach_m = reach_s * one.norm().max(other.norm());
        let is_parallel = 0.5 * curvature * reach_m * reach_m < 0.01 * peak.sigma_m.x;
        reach_s < self.local_period_s() / TAU && (curvature * reach_m < 2.0 * sine || is_parallel)
    }

    /// Whether the planes of an early and a late instant give the peak's probability.
    fn is_steady(&self, peak: &Overlap, plane: &Plane) -> bool {
        let (pc, half_s) = (plane.probability(), peak.half_window_s(1.0, self.hbr_m));
        let at = |time_s| Some(self.overlap(time_s)?.projection(self.hbr_m)?.plane.probability());
        let Some((early, late)) = at(peak.time_s - half_s).zip(at(peak.time_s + half_s)) else {
            return false;
        };
        let is_level =
            (early - late).abs() <= 0.2 * pc && (early.midpoint(late) - pc).abs() <= 0.005 * pc;
        is_level || pc.max(early).max(late) < 1e-3 * NEGLIGIBLE_PC
    }

    /// The time in which gravity turns the motion right round: near the perigee of an eccentric
    /// orbit, far less than the period.
    fn local_period_s(&self) -> f64 {
        let radius_m =
            self.clouds[0].orbit.at(0.0).map_or(f64::INFINITY, |point| point.position_m.norm());
        self.period_s().min(TAU * (radius_m.powi(3) / EARTH_GM_M3_S2).sqrt())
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
    /// The time from a peak in which a body of this radius is met within so many sigmas.
    fn half_window_s(&self, sigmas: f64, radius_m: f64) -> f64 {
        let width_s = 1.0 / self.pace();
        let tilt = self.whiten(&self.velocity_m_s).component_div(&self.sigma_m).norm();
        sigmas * width_s + radius_m * (width_s * width_s * tilt + 1.0 / self.velocity_m_s.norm())
    }
}
