//! One step of all against all: the arcs are sorted into shells, into strips by y and along each
//! strip by x, and each is sifted against those that follow it as far as it reaches.
//!
//! Strips and places go by the direction from the Earth's centre, so that one scale serves every
//! shell. An arc is entered in every strip that it can touch.

use multiversion::multiversion;

use super::arc::{
    Arc, BEND, Batch, LANES, MARGIN, MIDDLE, NOBODY, NUMBERS, SLOPE, dot, least, most,
};
use super::shells::{Shells, level, within};
use super::sieve::sift;
use super::tile::Tile;
use super::{Context, Filter};

/// The places along a strip.
const PLACES: usize = 128;

/// An arc in a strip.
#[derive(Clone, Copy, Default)]
struct Entry {
    arc: u32,
    /// The first and the last place that it can touch, counted through all strips.
    places: [u32; 2],
}

/// The first and the last level, and place along x and y, that each arc of a batch can touch.
struct Extents {
    levels: [[u32; LANES]; 2],
    places: [[[u32; LANES]; 2]; 2],
}

/// The memory of a sweep.
#[derive(Default)]
pub(super) struct Sweep {
    arcs: Vec<Arc>,
    entries: Vec<Entry>,
    /// The entries by their first place, and where those of each place end.
    sorted: Vec<Entry>,
    ends: Vec<u32>,
    /// The arcs in each shell.
    crowds: Vec<u64>,
    /// The arcs of one strip, in order.
    strip: Vec<Arc>,
    pairs: Vec<[u32; 2]>,
}

impl Sweep {
    /// Sweeps a step, and gives the number of pairs that share a shell.
    pub(super) fn run(
        &mut self,
        tiles: &[Tile],
        step: usize,
        shells: &Shells,
        context: &Context,
    ) -> u64 {
        let pads_m = [Filter::ApogeePerigee, Filter::Sieve].map(|f| context.pads.of(f) as f32);
        self.arcs.clear();
        self.entries.clear();
        self.pairs.clear();
        self.crowds.clear();
        self.crowds.resize(shells.shells.len(), 0);
        enter_all(self, tiles, step, shells, pads_m);
        self.sort(shells.strips * PLACES);
        sift_all(self, pads_m[1]);
        self.pairs.sort_unstable();
        self.pairs.dedup();
        self.crowds.iter().map(|count| count * count.saturating_sub(1) / 2).sum()
    }

    /// The pairs that passed the sieve.
    pub(super) fn pairs(&self) -> impl Iterator<Item = [&Arc; 2]> {
        self.pairs.iter().map(|pair| pair.map(|arc| &self.arcs[arc as usize]))
    }

    #[inline(always)]
    fn enter(&mut self, batch: &Batch, shells: &Shells, pads_m: [f32; 2]) {
        let Extents { levels, places: [x, y] } = Extents::of(batch, pads_m);
        for lane in 0..LANES {
            if batch.objects[lane] == NOBODY {
                continue;
            }
            let arc = self.arcs.len() as u32;
            self.arcs.push(batch.arc(lane));
            for index in shells.at(levels[0][lane])..shells.at(levels[1][lane]) + 1 {
                let shell = shells.shells[index];
                self.crowds[index] += 1;
                let [first, last] = [0, 1].map(|end| y[end][lane] * shell.strips / PLACES as u32);
                for strip in first..last + 1 {
                    let start = (shell.first_strip + strip) * PLACES as u32;
                    self.entries
                        .push(Entry { arc, places: [start + x[0][lane], start + x[1][lane]] });
                }
            }
        }
    }

    /// A counting sort.
    fn sort(&mut self, places: usize) {
        self.ends.clear();
        self.ends.resize(places, 0);
        for entry in &self.entries {
            self.ends[entry.places[0] as usize] += 1;
        }
        let mut total = 0;
        for count in &mut self.ends {
            total += std::mem::replace(count, total);
        }
        self.sorted.resize(self.entries.len(), Entry::default());
        for entry in &self.entries {
            let next = &mut self.ends[entry.places[0] as usize];
            self.sorted[*next as usize] = *entry;
            *next += 1;
        }
    }

    /// Sifts a strip, given as the range of its entries: a group of them, one in each lane,
    /// against all that follow within its reach, and then the next group.
    #[inline(always)]
    fn sift_strip(&mut self, start: usize, end: usize, pad_m: f32) {
        let Sweep { arcs, sorted, ends, strip, pairs, .. } = self;
        let entries = &sorted[start..end];
        strip.clear();
        strip.extend(entries.iter().map(|entry| arcs[entry.arc as usize]));
        for first in (0..entries.len()).step_by(LANES) {
            let count = LANES.min(entries.len() - first);
            let (mut group, mut last_place) = ([[0.0; LANES]; NUMBERS], 0);
            for lane in 0..count {
                last_place = last_place.max(entries[first + lane].places[1]);
                for (row, number) in group.iter_mut().zip(&strip[first + lane].numbers) {
                    row[lane] = *number;
                }
            }
            let followers = &strip[first + 1..ends[last_place as usize] as usize - start];
            for (ahead, arc) in (1_u32..).zip(followers) {
                sift(arc, &group, ahead.min(count as u32), pad_m, |lane| {
                    let [one, other] = [lane, ahead as usize].map(|row| entries[first + row].arc);
                    pairs.push([one.min(other), one.max(other)]);
                });
            }
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2+fma"))]
fn enter_all(sweep: &mut Sweep, tiles: &[Tile], step: usize, shells: &Shells, pads_m: [f32; 2]) {
    for tile in tiles {
        sweep.enter(&tile.whole(step), shells, pads_m);
        for batch in tile.broken(step) {
            sweep.enter(batch, shells, pads_m);
        }
    }
}

#[multiversion(targets("x86_64+avx512f+avx512vl+avx512dq+avx512bw", "x86_64+avx2+fma"))]
fn sift_all(sweep: &mut Sweep, pad_m: f32) {
    let mut start = 0;
    for last_place in (PLACES - 1..sweep.ends.len()).step_by(PLACES) {
        let end = sweep.ends[last_place] as usize;
        sweep.sift_strip(start, end, pad_m);
        start = end;
    }
}

impl Extents {
    /// Two arcs that come within their margins have a point that is within the margin of each.
    /// These extents hold every such point.
    #[inline(always)]
    fn of(batch: &Batch, [height_pad_m, width_pad_m]: [f32; 2]) -> Extents {
        let mut extents = Extents { levels: [[0; LANES]; 2], places: [[[0; LANES]; 2]; 2] };
        for lane in 0..LANES {
            let arc = batch.arc(lane).numbers;
            let [low_m, high_m] = radii_m(&arc);
            let (low_m, high_m) = (low_m - arc[MARGIN], high_m + arc[MARGIN]);
            extents.levels[0][lane] = level(low_m - height_pad_m / 2.0);
            extents.levels[1][lane] = level(high_m + height_pad_m / 2.0);
            let (per_low, per_high) = (1.0 / within(low_m), 1.0 / within(high_m));
            for axis in 0..2 {
                let (middle, bend) = (arc[MIDDLE + axis], arc[BEND + axis]);
                let half_m = arc[SLOPE + axis].abs() + arc[MARGIN] + width_pad_m / 2.0;
                let first_m = middle + least(bend, 0.0) - half_m;
                let last_m = middle + most(bend, 0.0) + half_m;
                extents.places[axis][0][lane] = place(least(first_m * per_low, first_m * per_high));
                extents.places[axis][1][lane] = place(most(last_m * per_low, last_m * per_high));
            }
        }
        extents
    }
}

/// Bounds on an arc's distance from the Earth's centre, whose square is a quartic in `s`.
#[inline(always)]
fn radii_m(arc: &[f32; NUMBERS]) -> [f32; 2] {
    let odd = 2.0 * (dot(arc, MIDDLE, SLOPE).abs() + dot(arc, SLOPE, BEND).abs());
    let square = dot(arc, SLOPE, SLOPE) + 2.0 * dot(arc, MIDDLE, BEND);
    let middle = dot(arc, MIDDLE, MIDDLE);
    let low = middle - odd + least(square, 0.0);
    let high = middle + odd + most(square + dot(arc, BEND, BEND), 0.0);
    [most(low, 0.0).sqrt(), high.sqrt()]
}

/// The place of a direction cosine.
#[inline(always)]
fn place(cosine: f32) -> u32 {
    // Adding this leaves the nearest whole number in the last bits, which a cast does slowly.
    const ROUNDER: f32 = (1 << 23) as f32;
    const HALF: f32 = (PLACES - 1) as f32 / 2.0;
    (least(most(cosine, -1.0), 1.0) * HALF + HALF + ROUNDER).to_bits() - ROUNDER.to_bits()
}
