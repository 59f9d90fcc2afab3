//! The least burn while the miss moves linearly with it (after Bombardelli and Hernando-Ayuso
//! 2015).
//!
//! The misses that fail a target form a convex set, so the cheapest way out crosses one of its
//! tangents. For each tangent the best burn has a closed form, within any allowed directions.

use std::f64::consts::TAU;

use nalgebra::{Matrix2x3, Vector2, Vector3};
use nearpass_risk::Plane;

use super::{Directions, Target};
use crate::Update;
use crate::crossing::Crossing;

const TANGENTS: usize = 48;
/// Sizes are found to this share.
const TOLERANCE: f64 = 1e-3;
/// The plane must give the assessed probability to within this factor.
const FAITHFUL_WITHIN: f64 = 1.5;
/// Slower than this share of the orbital speed, a burn turns the encounter plane itself.
const SLOW_SHARE: f64 = 0.01;

#[derive(Clone, Copy, Debug)]
pub(super) struct Linear {
    crossing: Crossing,
    /// The radial direction of object 1, in the plane.
    radial: Vector2<f64>,
    hbr_m: f64,
    target: Target,
}

impl Linear {
    /// The model of an encounter, if it holds there.
    pub(super) fn new(update: &Update, target: Target) -> Option<Linear> {
        let (conjunction, tracks) = (update.conjunction(), update.tracks());
        let crossing = match target {
            Target::Probability(_) => update.crossing()?,
            _ => Crossing::plain(&tracks)?,
        };
        let radial = crossing.axes * tracks[0].state.position_m.normalize();
        let linear = Linear { crossing, radial, hbr_m: conjunction.hbr_m(), target };
        let speed_m_s = tracks[0].state.velocity_m_s.norm();
        let is_fast = conjunction.relative_speed_m_s() > SLOW_SHARE * speed_m_s;
        let is_faithful = !matches!(target, Target::Probability(_)) || {
            let (own, pc) = (linear.probability(&crossing.miss_m)?, update.pc()?);
            own.max(pc) <= FAITHFUL_WITHIN * own.min(pc)
        };
        (is_fast && is_faithful && !linear.is_met(&crossing.miss_m)).then_some(linear)
    }

    /// The least burn on the object's own axes, if any within the limits meets the target.
    pub(super) fn least(
        &self,
        side: usize,
        lead_s: f64,
        directions: Directions,
        most_m_s: f64,
    ) -> Option<Vector3<f64>> {
        let sensitivity = self.crossing.sensitivity_s(side, lead_s)?;
        let miss_m = self.crossing.miss_m;
        let burn = match self.target {
            Target::MissDistance(least_m) => {
                out_of_circle(&miss_m, &sensitivity, least_m, directions)?
            }
            Target::RadialSeparation(least_m) => [self.radial, -self.radial]
                .iter()
                .filter_map(|normal| across(normal, least_m, &miss_m, &sensitivity, directions))
                .min_by(|a, b| a.norm().total_cmp(&b.norm()))?,
            Target::Probability(pc) => self.below(pc, &sensitivity, directions, most_m_s)?,
        };
        (burn.norm() <= most_m_s).then_some(burn)
    }

    /// A contour of probability is nearly an ellipse, which gives the direction; the exact
    /// probability gives the size, and with it a better ellipse.
    fn below(
        &self,
        pc: f64,
        sensitivity: &Matrix2x3<f64>,
        directions: Directions,
        most_m_s: f64,
    ) -> Option<Vector3<f64>> {
        // A disc spreads the Gaussian by a variance of R²/4 on each axis.
        let spread_m = self.crossing.sigma_m.map(|sigma_m| sigma_m.hypot(0.5 * self.hbr_m));
        let miss = self.crossing.miss_m.component_div(&spread_m);
        let whitened = Matrix2x3::from_fn(|row, column| sensitivity[(row, column)] / spread_m[row]);
        let log_excess = (self.probability(&self.crossing.miss_m)? / pc).ln();
        let mut radius = (miss.norm_squared() + 2.0 * log_excess).sqrt();
        let mut burn = Vector3::zeros();
        for _ in 0..2 {
            let guess = out_of_circle(&miss, &whitened, radius, directions)?;
            let moved_m = sensitivity * guess;
            let is_met = |factor: f64| self.is_met(&(self.crossing.miss_m + moved_m * factor));
            burn = guess * least_size(1.0, most_m_s / guess.norm(), is_met)?;
            radius = (miss + whitened * burn).norm().max(miss.norm() * (1.0 + TOLERANCE));
        }
        Some(burn)
    }

    fn probability(&self, miss_m: &Vector2<f64>) -> Option<f64> {
        let plane = Plane::new((*miss_m).into(), self.crossing.sigma_m.into(), self.hbr_m);
        Some(plane.ok()?.probability())
    }

    fn is_met(&self, miss_m: &Vector2<f64>) -> bool {
        match self.target {
            Target::Probability(most) => self.probability(miss_m).is_some_and(|pc| pc <= most),
            Target::MissDistance(least_m) => miss_m.norm() >= least_m,
            Target::RadialSeparation(least_m) => miss_m.dot(&self.radial).abs() >= least_m,
        }
    }
}

/// The least allowed burn that takes a point across the line `normal · point = level`.
fn across(
    normal: &Vector2<f64>,
    level: f64,
    point: &Vector2<f64>,
    sensitivity: &Matrix2x3<f64>,
    directions: Directions,
) -> Option<Vector3<f64>> {
    let gradient = Vector3::from(directions.clamp(sensitivity.tr_mul(normal).into()));
    let burn = gradient * ((level - normal.dot(point)) / gradient.norm_squared());
    burn.norm().is_finite().then_some(burn)
}

/// The least allowed burn that takes a point out of a circle about the origin.
fn out_of_circle(
    point: &Vector2<f64>,
    sensitivity: &Matrix2x3<f64>,
    radius: f64,
    directions: Directions,
) -> Option<Vector3<f64>> {
    let best_among = |angles: &mut dyn Iterator<Item = f64>| {
        let burn = |angle: f64| {
            let normal = Vector2::new(angle.cos(), angle.sin());
            let burn = across(&normal, radius, point, sensitivity, directions)?;
            Some((burn.norm(), angle, burn))
        };
        angles.filter_map(burn).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut step = TAU / TANGENTS as f64;
    // Where the point lies near the circle, only the tangents beside it are cheap.
    let nearest = point.y.atan2(point.x);
    let mut best = best_among(&mut (0..TANGENTS).map(|index| nearest + index as f64 * step))?;
    while step > TOLERANCE {
        step /= 2.0;
        best = best_among(&mut [best.1, best.1 - step, best.1 + step].into_iter())?;
    }
    Some(best.2)
}

/// The least size, up to `most`, from which a condition holds. It is tried at `first` first.
pub(super) fn least_size(first: f64, most: f64, holds: impl Fn(f64) -> bool) -> Option<f64> {
    const MOST_STEPS: usize = 64;
    let (mut fails, mut works) = (0.0, None);
    let mut size = first.min(most);
    for _ in 0..MOST_STEPS {
        if holds(size) {
            works = Some(size);
        } else {
            fails = size;
        }
        size = match works {
            Some(works) if works - fails <= TOLERANCE * works => break,
            Some(works) => works.midpoint(fails),
            None if size >= most => break,
            None => (2.0 * size).min(most),
        };
    }
    works
}
