//! The last test of the sieve, on many pairs at once: their least distance in straight motion.

use multiversion::multiversion;
use nearpass_orbit::Sketch;

use super::arc::{
    Arc, BEND, Batch, LANES, MARGIN, MIDDLE, NOBODY, NUMBERS, SLOPE, dot, least, most,
};
use super::tile::Tile;
use super::{Filter, Pads};

/// Calls `keep` with each lane in which two arcs can come within their margins and the pad.
/// The closures give a number of each arc, by its index and its lane.
#[inline(always)]
pub(super) fn sift(
    one: impl Fn(usize, usize) -> f32,
    other: impl Fn(usize, usize) -> f32,
    pad_m: f32,
    mut keep: impl FnMut(usize),
) {
    let mut kept = 0_u32;
    for lane in 0..LANES {
        let mut apart = [0.0; NUMBERS];
        for (index, number) in apart[..MARGIN].iter_mut().enumerate() {
            *number = other(index, lane) - one(index, lane);
        }
        let nearest = -dot(&apart, MIDDLE, SLOPE) / most(dot(&apart, SLOPE, SLOPE), 1e-6);
        let s = most(least(nearest, 1.0), -1.0);
        for axis in 0..3 {
            apart[MIDDLE + axis] += apart[SLOPE + axis] * s;
        }
        let bend_m = apart[BEND].abs() + apart[BEND + 1].abs() + apart[BEND + 2].abs();
        let limit_m = one(MARGIN, lane) + other(MARGIN, lane) + pad_m + bend_m;
        kept |= u32::from(dot(&apart, MIDDLE, MIDDLE) <= limit_m * limit_m) << lane;
    }
    while kept != 0 {
        keep(kept.trailing_zeros() as usize);
        kept &= kept - 1;
    }
}

/// Sifts the arcs in focus against those of a tile, and calls `keep` with the step and the pair.
#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2+fma"))]
pub(super) fn against(
    focus: &[Vec<Arc>; Sketch::STEPS],
    tile: &Tile,
    pads: Pads,
    keep: &mut dyn FnMut(usize, [&Arc; 2]),
) {
    let pad_m = pads.of(Filter::Sieve) as f32;
    for (step, arcs) in focus.iter().enumerate() {
        against_batch(arcs, &tile.whole(step), pad_m, |pair| keep(step, pair));
        for batch in tile.broken(step) {
            against_batch(arcs, batch, pad_m, |pair| keep(step, pair));
        }
    }
}

#[inline(always)]
fn against_batch(arcs: &[Arc], batch: &Batch, pad_m: f32, mut keep: impl FnMut([&Arc; 2])) {
    for arc in arcs {
        let others = |index: usize, lane: usize| batch.numbers[index][lane];
        sift(
            |index, _| arc.numbers[index],
            others,
            pad_m,
            |lane| {
                if batch.objects[lane] != NOBODY {
                    keep([arc, &batch.arc(lane)]);
                }
            },
        );
    }
}
