//! An object's path during one step, alone and side by side with others.

/// The arcs that are worked on at once: as many as the widest vector register holds.
pub(super) const LANES: usize = 16;
/// The object of a lane that holds no arc.
pub(super) const NOBODY: u32 = u32::MAX;

pub(super) type Row = [f32; LANES];

/// The numbers of an arc: three terms of three axes each, and its margin.
pub(super) const NUMBERS: usize = 10;
pub(super) const MIDDLE: usize = 0;
pub(super) const SLOPE: usize = 3;
pub(super) const BEND: usize = 6;
/// The arc's error, and its object's share of a pair's reach.
pub(super) const MARGIN: usize = 9;

/// The parabola `middle + slope s + bend s²`, in metres, with `s` from −1 to 1 over the step.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arc {
    pub(super) numbers: [f32; NUMBERS],
    /// How far the true path can be from it.
    pub(super) error_m: f32,
    pub(super) object: u32,
}

/// Arcs of one step, number by number.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Batch {
    pub(super) numbers: [Row; NUMBERS],
    pub(super) error_m: Row,
    pub(super) objects: [u32; LANES],
}

impl Batch {
    pub(super) const EMPTY: Batch =
        Batch { numbers: [[0.0; LANES]; NUMBERS], error_m: [0.0; LANES], objects: [NOBODY; LANES] };

    #[inline(always)]
    pub(super) fn arc(&self, lane: usize) -> Arc {
        let mut numbers = [0.0; NUMBERS];
        for (number, row) in numbers.iter_mut().zip(&self.numbers) {
            *number = row[lane];
        }
        Arc { numbers, error_m: self.error_m[lane], object: self.objects[lane] }
    }

    pub(super) fn arcs(&self) -> impl Iterator<Item = Arc> {
        (0..LANES).map(|lane| self.arc(lane)).filter(|arc| arc.object != NOBODY)
    }

    pub(super) fn put(&mut self, lane: usize, arc: &Arc) {
        for (row, number) in self.numbers.iter_mut().zip(arc.numbers) {
            row[lane] = number;
        }
        self.error_m[lane] = arc.error_m;
        self.objects[lane] = arc.object;
    }
}

/// The lesser of two numbers, in one instruction where `f32::min` takes three.
#[inline(always)]
pub(super) fn least(one: f32, other: f32) -> f32 {
    if one < other { one } else { other }
}

#[inline(always)]
pub(super) fn most(one: f32, other: f32) -> f32 {
    if one > other { one } else { other }
}

/// The scalar product of two terms, given by the index of their first axis.
#[inline(always)]
pub(super) fn dot(numbers: &[f32; NUMBERS], one: usize, other: usize) -> f32 {
    numbers[one] * numbers[other]
        + numbers[one + 1] * numbers[other + 1]
        + numbers[one + 2] * numbers[other + 2]
}
