//! The toroidal filter, on one step of one pair: the other object must get into the tube that a
//! volume sweeps along its owner's arc, at a time when the owner is there.

use nalgebra::Vector3;
use nearpass_frames::Span;

use super::arc::{Arc, BEND, MIDDLE, SLOPE};
use crate::track::Track;

/// How often the window is narrowed. Each time, less of the bend is left to allow for.
const NARROWINGS: usize = 3;
/// More than a window's ends are moved by rounding to nanoseconds.
const SLACK_S: f64 = 1e-6;

/// `middle + slope s + bend s²`.
struct Parabola {
    middle: Vector3<f64>,
    slope: Vector3<f64>,
    bend: Vector3<f64>,
}

/// The part of a step in which a pair can be within reach, unless it can enter no volume.
pub(super) fn window(tracks: [&Track; 2], arcs: [&Arc; 2], step: Span, pad_m: f64) -> Option<Span> {
    tracks[0].volume.or(tracks[1].volume)?;
    let slack_m = f64::from(arcs[0].error_m + arcs[1].error_m) + pad_m;
    if slack_m.is_infinite() {
        return Some(step);
    }
    let paths = arcs.map(Parabola::of);
    let apart = paths[1].less(&paths[0]);
    let reach_m = tracks[0].reach_m.max(tracks[1].reach_m);
    let mut window = [-1.0, 1.0];
    for _ in 0..NARROWINGS {
        window = apart.within(reach_m + slack_m, window)?;
    }
    // A pass that runs on beyond these arcs could enter a volume there and be nearest here.
    let is_whole_pass = || {
        -1.0 < window[0] && window[1] < 1.0 && tracks.iter().all(|t| t.only_piece(step).is_some())
    };
    if stays_above_or_below(tracks, &paths, window, slack_m) && is_whole_pass() {
        return None;
    }
    let at =
        |s: f64, slack_s: f64| step.start.plus_seconds((s + 1.0) / 2.0 * step.seconds() + slack_s);
    Span::new(at(window[0], -SLACK_S), at(window[1], SLACK_S)).intersection(step)
}

/// Whether the heights differ, throughout a window, by more than either volume is high.
fn stays_above_or_below(
    tracks: [&Track; 2],
    paths: &[Parabola; 2],
    window: [f64; 2],
    slack_m: f64,
) -> bool {
    let radii_m = window.map(|s| paths.each_ref().map(|path| path.at(s).norm()));
    let [first_m, last_m] = radii_m.map(|[one, other]| other - one);
    let width = window[1] - window[0];
    let [mut speeds, mut bends] = [0.0; 2];
    for path in paths {
        speeds += path.slope.norm() + 2.0 * path.bend.norm();
        bends += 2.0 * path.bend.norm();
    }
    let lowest_m = radii_m[0][0].min(radii_m[0][1]) - speeds * width - slack_m;
    // The second derivative of |r| is at most |r'|² / |r| + |r''|.
    let sag_m = (speeds * speeds / lowest_m + bends) * width * width / 8.0;
    let heights_m =
        tracks.iter().filter_map(|track| track.volume.map(|v| v.radial_reach_m(lowest_m)));
    let limit_m = heights_m.fold(0.0, f64::max) + slack_m + sag_m;
    lowest_m > 0.0 && (first_m.min(last_m) > limit_m || first_m.max(last_m) < -limit_m)
}

impl Parabola {
    fn of(arc: &Arc) -> Parabola {
        let term = |first: usize| Vector3::from_fn(|axis, _| f64::from(arc.numbers[first + axis]));
        Parabola { middle: term(MIDDLE), slope: term(SLOPE), bend: term(BEND) }
    }

    fn less(&self, other: &Parabola) -> Parabola {
        Parabola {
            middle: self.middle - other.middle,
            slope: self.slope - other.slope,
            bend: self.bend - other.bend,
        }
    }

    fn at(&self, s: f64) -> Vector3<f64> {
        self.middle + (self.slope + self.bend * s) * s
    }

    /// The part of a window in which it can be within a distance of the origin.
    fn within(&self, distance_m: f64, [from, to]: [f64; 2]) -> Option<[f64; 2]> {
        // The nearest line lies halfway between the chord and the tangent beside it.
        let sag = self.bend * ((to - from).powi(2) / 8.0);
        let (start, stop) = (self.at(from) - sag, self.at(to) - sag);
        let shares = crate::volume::clip_to_ball(&start, &(stop - start), distance_m + sag.norm())?;
        Some(shares.map(|share| from * (1.0 - share) + to * share))
    }
}
