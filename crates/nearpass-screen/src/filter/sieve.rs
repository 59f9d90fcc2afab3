//! The last test of the sieve, on many pairs at once: their least distance in straight motion.

use multiversion::multiversion;
use nearpass_orbit::Sketch;

use super::arc::{
    Arc, BEND, Batch, LANES, MARGIN, MIDDLE, NOBODY, NUMBERS, Row, SLOPE, least, most,
};
use super::tile::Tile;
use super::{Filter, Pads};

/// Calls `keep` with each of the first `count` lanes whose arc can come as near to `arc` as their
/// margins and the pad.
#[inline(always)]
pub(super) fn sift(
    arc: &Arc,
    others: &[Row; NUMBERS],
    count: u32,
    pad_m: f32,
    mut keep: impl FnMut(usize),
) {
    let (mut room, mut any) = ([0.0; LANES], false);
    let margin_m = arc.numbers[MARGIN] + pad_m;
    for lane in 0..LANES {
        let apart = |index: usize| others[index][lane] - arc.numbers[index];
        let (x, y, z) = (apart(MIDDLE), apart(MIDDLE + 1), apart(MIDDLE + 2));
        let (u, v, w) = (apart(SLOPE), apart(SLOPE + 1), apart(SLOPE + 2));
        let nearest = (x * u + y * v + z * w) / (u * u + v * v + w * w);
        // Two that keep their distance give no number here, and any time will do.
        let s = most(least(nearest, 1.0), -1.0);
        let (x, y, z) = (x - u * s, y - v * s, z - w * s);
        let bend_m = apart(BEND).abs() + apart(BEND + 1).abs() + apart(BEND + 2).abs();
        let limit_m = others[MARGIN][lane] + margin_m + bend_m;
        room[lane] = limit_m * limit_m - (x * x + y * y + z * z);
        any |= (room[lane] >= 0.0) & ((lane as u32) < count);
    }
    if any {
        tell(room, count, &mut keep);
    }
}

/// Out of line, so that the loop around it keeps its numbers in registers.
#[cold]
#[inline(never)]
fn tell(room: Row, count: u32, keep: &mut dyn FnMut(usize)) {
    (0..LANES.min(count as usize)).filter(|&lane| room[lane] >= 0.0).for_each(keep);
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
        sift(arc, &batch.numbers, LANES as u32, pad_m, |lane| {
            if batch.objects[lane] != NOBODY {
                keep([arc, &batch.arc(lane)]);
            }
        });
    }
}
