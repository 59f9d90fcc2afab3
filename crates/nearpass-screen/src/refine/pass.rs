//! When one object is inside the other's volume, during a basin.

use nalgebra::Vector3;
use nearpass_frames::{Instant, Span};

use super::Found;
use super::basin::Basin;
use super::pair::Sample;
use crate::track::middle;
use crate::{Shape, Volume};

/// The surface is placed to this share of the volume's size, or to this length if that is more.
const TOLERANCE: f64 = 1e-6;
const TOLERANCE_M: f64 = 1e-5;
/// No shorter time is searched.
const SHORTEST_NANOS: u64 = 4;
/// The steps along chords that are tried before bisection takes over.
const CHORD_STEPS: usize = 6;

/// A sample, and where the other object then is in the units of the volume.
#[derive(Clone, Copy)]
struct Point<'a> {
    sample: Sample<'a>,
    place: Vector3<f64>,
    /// At most 1 inside.
    gauge: f64,
}

struct Surface {
    volume: Volume,
    owner: usize,
    tolerance: f64,
}

/// From the first entry into the volume about `owner` to the last exit from it.
pub(super) fn find(basin: &Basin, volume: Volume, owner: usize) -> Found<Option<Span>> {
    let tolerance = TOLERANCE.max(TOLERANCE_M / volume.least_half_extent_m());
    let surface = Surface { volume, owner, tolerance };
    let Some(entry) = surface.first_inside(basin.samples.iter())? else {
        return Ok(None);
    };
    let exit = surface.first_inside(basin.samples.iter().rev())?.unwrap_or(entry);
    Ok(Some(Span::new(entry.min(exit), entry.max(exit))))
}

impl Surface {
    fn point<'a>(&self, sample: Sample<'a>) -> Point<'a> {
        let (owner, other) = (&sample.states[self.owner], &sample.states[1 - self.owner]);
        let place = self.volume.place(owner, &(other.position_m - owner.position_m));
        Point { sample, place, gauge: self.volume.norm(&place) }
    }

    /// The first instant inside, going along samples in either direction of time.
    fn first_inside<'a: 'b, 'b>(
        &self,
        samples: impl Iterator<Item = &'b Sample<'a>>,
    ) -> Found<Option<Instant>> {
        let mut last: Option<Point> = None;
        for sample in samples {
            let point = self.point(*sample);
            let found = match last.replace(point) {
                Some(from) if from.sample.at != sample.at => self.between(&from, &point)?,
                _ => (point.gauge <= 1.0).then_some(sample.at),
            };
            if found.is_some() {
                return Ok(found);
            }
        }
        Ok(None)
    }

    /// The first instant inside on the way from a point outside to another in its stretch.
    fn between<'a>(&self, from: &Point<'a>, to: &Point<'a>) -> Found<Option<Instant>> {
        if to.gauge <= 1.0 {
            return self.crossing(*from, *to).map(Some);
        }
        // In a basin the distance only falls and then rises, so a sphere hides no pass.
        if self.volume.shape() == Shape::Sphere || is_short(from, to) {
            return Ok(None);
        }
        let half = self
            .point(from.sample.stretch.sample(middle(Span::new(from.sample.at, to.sample.at)))?);
        // The path strays from each half's chord by a quarter of this.
        let sag = self.volume.norm(&(half.place - (from.place + to.place) / 2.0));
        for (from, to) in [(from, &half), (&half, to)] {
            let is_near = to.gauge <= 1.0
                || self.volume.clip(&from.place, &to.place, 1.0 + sag - self.tolerance).is_some();
            if is_near && let Some(found) = self.between(from, to)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// Where the surface is crossed between a point outside and one inside.
    fn crossing<'a>(&self, mut outside: Point<'a>, mut inside: Point<'a>) -> Found<Instant> {
        let mut steps = 0;
        while !is_short(&outside, &inside) {
            let chord = self.volume.clip(&outside.place, &inside.place, 1.0);
            let share = chord.filter(|_| steps < CHORD_STEPS).map_or(0.5, |[entry, _]| entry);
            let from = outside.sample.at;
            let at = from.plus_seconds(inside.sample.at.seconds_since(from) * share);
            let point = self.point(outside.sample.stretch.sample(at)?);
            if (point.gauge - 1.0).abs() <= self.tolerance {
                return Ok(at);
            }
            *(if point.gauge <= 1.0 { &mut inside } else { &mut outside }) = point;
            steps += 1;
        }
        Ok(inside.sample.at)
    }
}

fn is_short(one: &Point, other: &Point) -> bool {
    one.sample.at.as_nanos().abs_diff(other.sample.at.as_nanos()) <= SHORTEST_NANOS
}
