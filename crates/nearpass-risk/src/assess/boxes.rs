//! The probability for box-shaped bodies, at known attitudes or over all of them.

use nalgebra::{Quaternion, Rotation3, UnitQuaternion, Vector3, Vector4};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

use super::case::Case;
use crate::curved::Count;
use crate::hull::Hull;
use crate::plane::Projection;
use crate::{BoxProbability, Encounter, Spread};

/// The attitudes drawn, which put a percentile within about two points of its place.
const DRAWS: usize = 600;

/// The steps by which the best and the worst draw are each improved.
const CLIMBS: i32 = 100;

type Attitudes = [Rotation3<f64>; 2];

/// The probabilities, if either body has a box. `count` is the sphere's integral over time.
pub(super) fn probability(case: &Case, count: Option<&Count>) -> Option<BoxProbability> {
    let encounter = case.encounter;
    encounter.bodies.iter().find_map(|body| body.cuboid)?;
    let attitude_known =
        encounter.bodies.iter().all(|body| body.cuboid.is_none() || body.attitude.is_some());
    let ranked = |projection: Projection| Outlines { encounter, projection }.ranked(attitude_known);
    let on_plane = |projection| complete(Spread::of_sorted(&ranked(projection), |draw| draw.0));
    let over_time = |count: &Count| {
        let pair = case.pair?;
        let span_s = case.span_s(&pair);
        let integrate = |attitudes: &Attitudes| {
            pair.count(&hull(encounter, attitudes), span_s).map_or(f64::NAN, |boxes| {
                // The boxes lie inside the sphere, whose overlap at the start stands for theirs.
                Count { inside_at_start: count.inside_at_start, ..boxes }
                    .probability(case.options.window_s.is_some())
            })
        };
        if attitude_known {
            return complete(Spread::of_sorted(&[integrate(&Attitudes::default())], |&pc| pc));
        }
        // Attitudes are ranked on the effective plane, and integrated at the four ranks reported.
        complete(Spread::of_sorted(&ranked(count.closest.projection(pair.hbr_m)?), |draw| {
            integrate(&draw.1)
        }))
    };
    let non_linear = match (count, case.fast) {
        (Some(count), _) => over_time(count),
        (None, Some((_, effective))) if case.has_velocity => on_plane(effective),
        _ => None,
    };
    Some(BoxProbability { attitude_known, linear: case.plain.and_then(on_plane), non_linear })
}

fn complete(spread: Spread) -> Option<Spread> {
    (spread.min + spread.max).is_finite().then_some(spread)
}

/// The hull at the known attitudes, with `attitudes` for the unknown. A body without a box is a
/// ball with what the other's box leaves of the combined radius.
fn hull(encounter: &Encounter, attitudes: &Attitudes) -> Hull {
    let mut hull = Hull::sphere(encounter.hbr_m);
    for (body, attitude) in encounter.bodies.iter().zip(attitudes) {
        if let Some(cuboid) = body.cuboid {
            hull.radius_m = if hull.is_sphere() {
                (hull.radius_m - cuboid.enclosing_radius_m()).max(0.0)
            } else {
                0.0
            };
            hull.half_edges_m.extend(cuboid.half_edges_m(&body.attitude.unwrap_or(*attitude)));
        }
    }
    hull
}

/// The outlines of the two bodies on one encounter plane.
struct Outlines<'a> {
    encounter: &'a Encounter,
    projection: Projection,
}

impl Outlines<'_> {
    fn draw(&self, attitudes: Attitudes) -> (f64, Attitudes) {
        let outline = hull(self.encounter, &attitudes).outline_m(&self.projection.axes);
        (self.projection.plane.polygon_probability(&outline).unwrap_or(f64::NAN), attitudes)
    }

    /// Evenly drawn attitudes with their probabilities, from the least.
    fn ranked(&self, attitude_known: bool) -> Vec<(f64, Attitudes)> {
        if attitude_known {
            return vec![self.draw(Attitudes::default())];
        }
        let mut random = ChaCha8Rng::seed_from_u64(0);
        let mut uniform = || {
            let quaternion =
                Quaternion::from(Vector4::from_fn(|_, _| random.sample(StandardNormal)));
            UnitQuaternion::from_quaternion(quaternion).to_rotation_matrix()
        };
        let mut draws: Vec<_> = (0..DRAWS).map(|_| self.draw([uniform(), uniform()])).collect();
        draws.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (end, direction) in [(0, -1.0), (DRAWS - 1, 1.0)] {
            draws[end] = self.climb(draws[end], direction, &mut random);
        }
        draws
    }

    /// Tries ever smaller turns, keeping those that move the probability in `direction`.
    fn climb(
        &self,
        start: (f64, Attitudes),
        direction: f64,
        random: &mut ChaCha8Rng,
    ) -> (f64, Attitudes) {
        (0..CLIMBS).fold(start, |best, step| {
            let size_rad = 0.3 * 0.96f64.powi(step);
            let mut turn = || {
                Rotation3::new(
                    Vector3::from_fn(|_, _| random.sample::<f64, _>(StandardNormal)) * size_rad,
                )
            };
            let next = self.draw(best.1.map(|attitude| turn() * attitude));
            if direction * (next.0 - best.0) > 0.0 { next } else { best }
        })
    }
}
