//! Bounds on SGP4 throughout a span, from its secular terms and the sizes of its periodic ones.
//!
//! Lengths are in Earth radii and times in minutes, unless a name says otherwise.

use std::f64::consts::TAU;

use sgp4::{Orbit, WGS72};

use super::EARTH_RADIUS_M;
use super::theory::{ECCENTRICITY_FLOOR, Theory, polynomial};
use crate::bounds::pull_per_s2;
use crate::{Bounds, EARTH_GM_M3_S2};

/// SGP4 fails when drag takes the eccentricity below this.
const LEAST_ECCENTRICITY: f64 = -0.001;
/// Beyond this the drag series has run away: the orbit would have grown by half.
pub(super) const GREATEST_DRAG_FACTOR: f64 = 1.25;
/// The strength and the mean motion of the Sun's and of the Moon's perturbation.
const THIRD_BODIES: [(f64, f64); 2] =
    [(2.986_479_7e-6, 1.194_59e-5), (4.796_806_5e-7, 1.583_521_8e-4)];
/// More than the share by which a resonance moves the semi-major axis.
const RESONANCE_SHARE: f64 = 0.004;
/// Twice the share of gravity that oblateness adds at the surface.
const PERTURBATION_SHARE: f64 = 6.0 * WGS72.j2;
/// More than the zonal harmonics add to the eccentricity, and to the speed as a share.
const PERTURBED_ECCENTRICITY: f64 = 0.005;
/// More than a path can dip into the ground between the samples that look for its decay.
const GRAZE_M: f64 = 2000.0;
/// Beyond 177° the theory divides by nearly nothing, and its path can leap along the orbit.
const SINGULAR_INCLINATION_RAD: f64 = 177.0_f64.to_radians();
const ESCAPE_SPEED_M_S: f64 = 11_200.0;

/// Bounds on the mean elements throughout a span.
pub(super) struct Envelope {
    /// The least and the greatest distance from the Earth's centre.
    pub(super) radius_m: [f64; 2],
    pub(super) greatest_eccentricity: f64,
    /// Whether SGP4 is sure to give a plausible state, if perhaps one inside the Earth.
    pub(super) sound: bool,
    /// The least and the greatest mean motion, as a share of Kepler's for the axis of the moment.
    /// The two drag series part as they near the end of their use.
    pace: [f64; 2],
    /// The greatest rates of the root of the axis and of the mean motion, as shares, summed.
    decay_rate: f64,
}

impl Envelope {
    /// The greatest radial speed. Drag's swing of the eccentricity can double the orbit's own.
    pub(super) fn climb_m_s(&self) -> f64 {
        let swing = 2.0 * self.greatest_eccentricity + PERTURBED_ECCENTRICITY;
        ESCAPE_SPEED_M_S * swing + 2.0 * self.radius_m[1] * self.decay_rate / 60.0
    }
}

impl Theory {
    /// Bounds between two times, given in seconds from the epoch and in either order.
    pub(super) fn envelope(&self, seconds: [f64; 2]) -> Envelope {
        let [from, to] = seconds.map(|seconds| seconds / 60.0);
        let (middle, half, farthest) =
            ((from + to) / 2.0, (to - from).abs() / 2.0, from.abs().max(to.abs()));
        let [c1, d2, d3, d4] = self.drag.shrink.map(f64::abs);
        let factor_rate = polynomial(&[c1, 2.0 * d2, 3.0 * d3, 4.0 * d4], farthest);
        let factors = spread(self.drag.factor(middle), half * factor_rate);

        let [l2, l3, l4, l5] = self.drag.advance.map(|term| term / self.orbit.mean_motion);
        let gain = middle * polynomial(&[2.0 * l2, 3.0 * l3, 4.0 * l4, 5.0 * l5], middle);
        let gain_rates = [2.0 * l2, 6.0 * l3, 12.0 * l4, 20.0 * l5].map(f64::abs);
        let gain_rate = polynomial(&gain_rates, farthest);
        let motions = spread(1.0 + gain, half * gain_rate);

        let [c4, c5] = self.drag.rounding;
        let [drift, swing, axis_share] = self.deep_space_allowances();
        let mean = self.orbit.eccentricity - c4 * middle + c5 * self.sin_cos_anomaly.0;
        let mean_spread = c4.abs() * half + c5.abs() + drift * farthest;
        let least = mean - mean_spread;
        let greatest = (mean + mean_spread).max(ECCENTRICITY_FLOOR) + swing;
        let shares = spread(1.0, axis_share);
        let axes = [0, 1].map(|side| self.semi_major_axis * factors[side].powi(2) * shares[side]);
        let lowest = self.lowest_radius(axes[0], greatest);
        Envelope {
            radius_m: [lowest.unwrap_or(0.0), self.highest_radius(axes[1], greatest, lowest)]
                .map(|radius| radius * EARTH_RADIUS_M),
            greatest_eccentricity: greatest,
            sound: least >= LEAST_ECCENTRICITY
                && least.max(ECCENTRICITY_FLOOR) >= swing
                && factors[1] <= GREATEST_DRAG_FACTOR
                && lowest.is_some(),
            pace: [0, 1].map(|side| motions[side] * factors[side].powi(3)),
            decay_rate: factor_rate + gain_rate,
        }
    }

    /// What an envelope says of a path that is known to stay above the ground.
    pub(super) fn bounds(&self, envelope: &Envelope) -> Bounds {
        let (lowest_m, highest_m) =
            (envelope.radius_m[0].max(EARTH_RADIUS_M - GRAZE_M), envelope.radius_m[1]);
        let e = envelope.greatest_eccentricity.min(1.0);
        let perturbed = e + PERTURBED_ECCENTRICITY;
        let speed_m_s = envelope.pace[1] * (EARTH_GM_M3_S2 * (1.0 + perturbed) / lowest_m).sqrt();
        let pull_per_s2 = pull_per_s2(lowest_m);
        // A path that is flown at a pace p feels p² times gravity.
        let [slow, fast] = envelope.pace.map(|pace| (pace * pace - 1.0).abs());
        let [c4, c5] = self.drag.rounding.map(f64::abs);
        let [shift_rate, shift] = self.drag.perigee.map(f64::abs);
        // An element that drifts adds a Coriolis term.
        let drift_share =
            8.0 * (envelope.decay_rate + c4 + e * shift_rate) / self.orbit.mean_motion;
        let share = PERTURBATION_SHARE + slow.max(fast) + drift_share;
        // Twice a turn drag swings the eccentricity vector, which moves the object by up to three
        // times as much of its axis.
        let eta = self.drag.eta.abs();
        let swing = c5 + e * (shift * eta * (3.0 + eta * eta) * 2.0).min(2.0);
        let is_singular = self.orbit.inclination > SINGULAR_INCLINATION_RAD;
        Bounds {
            lowest_m,
            highest_m,
            // The radial speed is at most e of the greatest speed.
            jerk_m_s3: pull_per_s2 * speed_m_s * (1.0 + 3.0 * perturbed * perturbed).sqrt(),
            thrust_m_s2: share * pull_per_s2 * lowest_m,
            // The eccentricity stops short where it reaches its floor.
            kick_m_s: 3.0 * c4 / 60.0 * highest_m,
            impulse_m_s: f64::INFINITY,
            wobble_m: if is_singular { highest_m } else { 3.0 * swing * highest_m },
        }
    }

    /// The most by which the position can jump, as a share of the radius. Below an inclination of
    /// 0.2 rad the deep-space terms take Lyddane's form, which jumps where it sets in and where
    /// the node passes a whole turn, by up to that turn times sin i times the periodic part of i.
    pub(super) fn jump_share(&self) -> f64 {
        if !self.is_deep_space() {
            return 0.0;
        }
        let Orbit { eccentricity: e, mean_motion: n, .. } = self.orbit;
        let strength = THIRD_BODIES[0].0 + THIRD_BODIES[1].0;
        TAU * 0.2 * strength * (1.0 + 4.0 * e * e) / (n * (1.0 - e * e))
    }

    /// Bounds on the rate and on the periodic part that the Sun and the Moon give the
    /// eccentricity, and on the share by which the semi-major axis changes.
    fn deep_space_allowances(&self) -> [f64; 3] {
        if !self.is_deep_space() {
            return [0.0; 3];
        }
        let Orbit { eccentricity: e, mean_motion: n, .. } = self.orbit;
        // Both terms multiply 15 e β / n by direction cosines whose product is at most a half.
        let scale = 7.5 * e * (1.0 - e * e).sqrt() / n;
        let [(sun, sun_motion), (moon, moon_motion)] = THIRD_BODIES;
        [scale * (sun * sun_motion + moon * moon_motion), scale * (sun + moon), RESONANCE_SHARE]
    }

    /// The perigee of a mean orbit, less the long- and short-period terms.
    fn lowest_radius(&self, axis: f64, eccentricity: f64) -> Option<f64> {
        let semi_latus = |e: f64| (e < 1.0).then_some(axis * (1.0 - e * e));
        let e = eccentricity + self.zonal_eccentricity(semi_latus(eccentricity)?);
        let (share, swing) = short_period_terms(semi_latus(e)?);
        Some(axis * (1.0 - e) * (1.0 - share) - swing).filter(|radius| *radius > 0.0)
    }

    /// The apogee of a mean orbit, plus those terms. With no perigee to size them, twice the most
    /// that an ellipse reaches.
    fn highest_radius(&self, axis: f64, eccentricity: f64, lowest: Option<f64>) -> f64 {
        lowest.map_or(4.0 * axis, |semi_latus| {
            let (share, swing) = short_period_terms(semi_latus);
            let e = eccentricity + self.zonal_eccentricity(semi_latus);
            axis * (1.0 + e) * (1.0 + share / 2.0) + swing
        })
    }

    /// The most that the odd zonal harmonic adds to the eccentricity.
    fn zonal_eccentricity(&self, semi_latus: f64) -> f64 {
        // The Sun and the Moon move a distant orbit's plane.
        let sin_i = if self.is_deep_space() { 1.0 } else { self.sin_cos_inclination.0 };
        0.5 * (WGS72.j3 / WGS72.j2).abs() * sin_i / semi_latus
    }
}

/// The most that oblateness takes from the radius as a share, and the size of its swing.
fn short_period_terms(semi_latus: f64) -> (f64, f64) {
    (1.5 * WGS72.j2 / (semi_latus * semi_latus), 0.25 * WGS72.j2 / semi_latus)
}

/// The ends of a range that holds no negative number.
fn spread(middle: f64, half: f64) -> [f64; 2] {
    [(middle - half).max(0.0), (middle + half).max(0.0)]
}
