//! The apogee-perigee filter among all: space is cut into shells, and only objects that reach the
//! same shell during a step are paired. A crowded shell is cut further, into strips.

use nearpass_frames::Span;
use nearpass_orbit::{EARTH_GM_M3_S2, Sketch};

use super::arc::{MIDDLE, dot, least, most};
use super::tile::Tile;
use super::{Context, Filter};

/// Radii are told apart between these two, seven octaves apart.
const RADII_M: [f32; 2] = [4_194_304.0, 536_870_880.0];
/// Levels are the leading bits of a radius: 8 km apart in a low orbit, 66 km in a geostationary.
const LEVEL_SHIFT: u32 = 14;
const LEVELS: usize = 7 << (23 - LEVEL_SHIFT);
/// A shell has at least so many objects, and is so many levels thick beside their margins.
const LEAST_OBJECTS: usize = 400;
const LEAST_LEVELS: f64 = 6.0;
/// The strips of a shell are made so narrow that an arc has about so many others beside it,
/// but stay so many times as wide as an arc.
const NEIGHBOURS: f64 = 12.0;
const STRIP_ARCS: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Shell {
    /// The index of its first strip among those of all shells.
    pub(super) first_strip: u32,
    pub(super) strips: u32,
}

pub(super) struct Shells {
    of_level: Vec<u16>,
    pub(super) shells: Vec<Shell>,
    pub(super) strips: usize,
}

/// The nearest radius that is told apart.
#[inline(always)]
pub(super) fn within(radius_m: f32) -> f32 {
    least(most(radius_m, RADII_M[0]), RADII_M[1])
}

#[inline(always)]
pub(super) fn level(radius_m: f32) -> u32 {
    (within(radius_m).to_bits() - RADII_M[0].to_bits()) >> LEVEL_SHIFT
}

fn radius_m(level: usize) -> f64 {
    f32::from_bits(RADII_M[0].to_bits() + ((level as u32) << LEVEL_SHIFT)).into()
}

impl Shells {
    /// Shells that suit where the objects are in the middle of a block. Any would be correct.
    pub(super) fn new(tiles: &[Tile], block: Span, context: &Context) -> Shells {
        let mut counts = vec![0; LEVELS];
        for batch in tiles.iter().flat_map(|tile| tile.batches(Sketch::STEPS / 2)) {
            for arc in batch.arcs() {
                let radius_m = dot(&arc.numbers, MIDDLE, MIDDLE).sqrt();
                counts[level(radius_m) as usize] += 1;
            }
        }
        let step_s = block.seconds() / Sketch::STEPS as f64;
        let height_m = context.usual_reach_m + context.pads.of(Filter::ApogeePerigee);
        let width_m = context.usual_reach_m + context.pads.of(Filter::Sieve);
        let mut shells = Shells { of_level: Vec::new(), shells: Vec::new(), strips: 0 };
        let (mut count, mut floor) = (0, 0);
        for (level, here) in counts.into_iter().enumerate() {
            shells.of_level.push(shells.shells.len() as u16);
            count += here;
            let ceiling_m = radius_m(level + 1);
            let spare_m = ceiling_m - radius_m(floor) - 4.0 * height_m;
            let is_thick = spare_m >= LEAST_LEVELS * (ceiling_m - radius_m(level));
            if count >= LEAST_OBJECTS && is_thick || level + 1 == LEVELS {
                // Along an axis, an arc spans half its length on average.
                let length_m = (EARTH_GM_M3_S2 / ceiling_m).sqrt() * step_s;
                shells.push(count, (length_m / 2.0 + width_m) / (2.0 * ceiling_m));
                (count, floor) = (0, level + 1);
            }
        }
        shells
    }

    /// Adds a shell whose arcs each span a share of its diameter.
    fn push(&mut self, count: usize, share: f64) {
        let strips = (count as f64 * share / NEIGHBOURS).min(1.0 / (STRIP_ARCS * share));
        let strips = (strips as u32).clamp(1, 64);
        self.shells.push(Shell { first_strip: self.strips as u32, strips });
        self.strips += strips as usize;
    }

    /// The index of the shell that holds a level.
    #[inline(always)]
    pub(super) fn at(&self, level: u32) -> usize {
        self.of_level[level as usize].into()
    }
}
