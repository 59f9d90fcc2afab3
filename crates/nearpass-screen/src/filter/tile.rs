//! The arcs of a few objects throughout a block, laid out so that one step is read at a time.

use nalgebra::Vector3;
use nearpass_frames::Span;
use nearpass_orbit::Sketch;

use super::arc::{Arc, BEND, Batch, LANES, MARGIN, MIDDLE, NOBODY, NUMBERS, Row, SLOPE};
use super::{Context, step_span};
use crate::Unscreened;
use crate::track::{Piece, middle};

/// More than single precision loses of an arc's terms in the filters, as a share of their size.
const ROUNDING_SHARE: f64 = 2e-6;
/// A parabola is fitted to no less than this share of a step, since it is drawn out over all of it.
const SHORTEST_FIT: f64 = 0.01;

#[repr(align(64))]
pub(super) struct Tile {
    /// The sketches of the objects that are in one piece throughout.
    points_m: [[Row; 3]; Sketch::POINTS],
    error_m: Row,
    margin_m: Row,
    objects: [u32; LANES],
    /// For the others, an arc for each piece in each step. Each batch stands beside its step.
    broken: Vec<(usize, Batch)>,
}

impl Default for Tile {
    fn default() -> Tile {
        Tile {
            points_m: [[[0.0; LANES]; 3]; Sketch::POINTS],
            error_m: [0.0; LANES],
            margin_m: [0.0; LANES],
            objects: [NOBODY; LANES],
            broken: Vec::new(),
        }
    }
}

impl Tile {
    /// Takes at most [`LANES`] objects, and gives the spans for which it found no arc.
    pub(super) fn fill(
        &mut self,
        context: &Context,
        objects: &[usize],
        block: Span,
    ) -> Vec<Unscreened> {
        self.objects = [NOBODY; LANES];
        self.broken.clear();
        let (mut sketch, mut failures) = (Sketch::default(), Vec::new());
        for (lane, &object) in objects.iter().enumerate() {
            let track = &context.tracks[object];
            let share_m = context.share_m(track) as f32;
            if track.only_piece(block).is_some_and(|piece| piece.sketch(block, &mut sketch).is_ok())
            {
                self.put(lane, object, &sketch, share_m);
            } else if !track.pieces(block).is_empty() {
                for step in 0..Sketch::STEPS {
                    let span = step_span(block, step);
                    for piece in track.pieces(span) {
                        match fit(piece, span, share_m) {
                            Ok(arc) => self.add(step, &Arc { object: object as u32, ..arc }),
                            Err(failure) => failures.push(Unscreened { span, ..failure }),
                        }
                    }
                }
            }
        }
        failures
    }

    fn put(&mut self, lane: usize, object: usize, sketch: &Sketch, share_m: f32) {
        for (point, rows) in self.points_m.iter_mut().enumerate() {
            for (row, values) in rows.iter_mut().zip(&sketch.points_m) {
                row[lane] = values[point];
            }
        }
        self.error_m[lane] = sketch.error_m;
        self.margin_m[lane] = sketch.error_m + share_m;
        self.objects[lane] = object as u32;
    }

    fn add(&mut self, step: usize, arc: &Arc) {
        let open =
            self.broken.iter_mut().rev().filter(|(of, _)| *of == step).find_map(|(_, batch)| {
                Some((batch.objects.iter().position(|object| *object == NOBODY)?, batch))
            });
        match open {
            Some((lane, batch)) => batch.put(lane, arc),
            None => {
                let mut batch = Batch::EMPTY;
                batch.put(0, arc);
                self.broken.push((step, batch));
            }
        }
    }

    /// The arcs of a step.
    pub(super) fn batches(&self, step: usize) -> impl Iterator<Item = Batch> {
        [self.whole(step)].into_iter().chain(self.broken(step).copied())
    }

    /// The arcs of the objects that are in one piece.
    #[inline(always)]
    pub(super) fn whole(&self, step: usize) -> Batch {
        let [first, middle, last] = [0, 1, 2].map(|point| &self.points_m[2 * step + point]);
        let mut numbers = [self.margin_m; NUMBERS];
        for axis in 0..3 {
            for lane in 0..LANES {
                let here = middle[axis][lane];
                let (before, after) = (first[axis][lane] - here, last[axis][lane] - here);
                numbers[MIDDLE + axis][lane] = here;
                numbers[SLOPE + axis][lane] = 0.5 * (after - before);
                numbers[BEND + axis][lane] = 0.5 * (after + before);
            }
        }
        Batch { numbers, error_m: self.error_m, objects: self.objects }
    }

    /// The arcs of the others.
    #[inline(always)]
    pub(super) fn broken(&self, step: usize) -> impl Iterator<Item = &Batch> {
        self.broken.iter().filter(move |(of, _)| *of == step).map(|(_, batch)| batch)
    }
}

/// An arc over a whole step that holds during the part which a piece covers.
fn fit(piece: &Piece, step: Span, share_m: f32) -> Result<Arc, Unscreened> {
    let part = Span::new(piece.span.start.max(step.start), piece.span.stop.min(step.stop));
    let here = piece.state(middle(part))?.position_m;
    let before = piece.state(part.start)?.position_m - here;
    let after = piece.state(part.stop)?.position_m - here;
    let (slope, bend) = ((after - before) / 2.0, (after + before) / 2.0);
    let mut error_m = piece.bounds(part)?.parabola_error_m(part.seconds());
    let terms = if part.seconds() > SHORTEST_FIT * step.seconds() {
        // The part's own parameter is offset + scale s.
        let scale = step.seconds() / part.seconds();
        let offset = 2.0 * middle(step).seconds_since(middle(part)) / part.seconds();
        [
            here + (slope + bend * offset) * offset,
            (slope + bend * (2.0 * offset)) * scale,
            bend * scale * scale,
        ]
    } else {
        error_m += slope.norm() + bend.norm();
        [here, Vector3::zeros(), Vector3::zeros()]
    };
    let error_m = (error_m + ROUNDING_SHARE * terms.iter().map(Vector3::norm).sum::<f64>()) as f32;
    let mut numbers = [0.0; NUMBERS];
    for (number, value) in numbers.iter_mut().zip(terms.iter().flatten()) {
        *number = *value as f32;
    }
    numbers[MARGIN] = error_m + share_m;
    Ok(Arc { numbers, error_m, object: NOBODY })
}
