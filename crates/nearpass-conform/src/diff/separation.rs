//! How far the states of two tracks lie apart.

use nalgebra::Vector3;
use nearpass_frames::{Instant, LocalFrame, State};

use super::tolerance::{DIGITS, Tolerance};
use super::track::Track;
use super::{Comparison, Separation};
use crate::rows::Row;
use crate::words::count;

/// What two implementations of one frame agree to in an acceleration.
const CONVERTED_SHARE: f64 = 1e-6;

/// Holds each state of either track against the other track, and says whether they agree.
pub(super) fn compare(
    part: &str,
    tracks: &[Track; 2],
    tolerance: &Tolerance,
    found: &mut Comparison,
) -> bool {
    let mut tally = Tally::default();
    let rows = tracks.each_ref().map(|track| track.samples.iter().map(|sample| &sample.row));
    for pair in merged(rows, |row| row.at, tolerance.time_s) {
        match pair {
            [Some(a), Some(b)] => tally.add_pair([a, b], tolerance),
            [a, b] => a
                .or(b)
                .into_iter()
                .for_each(|row| tally.add_lone(row, usize::from(b.is_some()), tracks, tolerance)),
        }
    }
    if tally.interpolated > 0 && tracks.iter().any(Track::is_ephemeris) {
        let epochs = count(tally.interpolated, "epoch");
        found.note(format!("at {epochs} of one, the other was interpolated or propagated"));
    }
    tally.finish(part, found)
}

/// Two lists in the order of time, as pairs of entries at one instant and entries that are alone.
pub(super) fn merged<T>(
    lists: [impl Iterator<Item = T>; 2],
    at: impl Fn(&T) -> Instant,
    tolerance_s: f64,
) -> impl Iterator<Item = [Option<T>; 2]> {
    let [mut a, mut b] = lists.map(Iterator::peekable);
    std::iter::from_fn(move || {
        let lead_s = match (a.peek(), b.peek()) {
            (None, None) => return None,
            (Some(a), Some(b)) => at(b).seconds_since(at(a)),
            _ => 0.0,
        };
        Some([a.next_if(|_| lead_s >= -tolerance_s), b.next_if(|_| lead_s <= tolerance_s)])
    })
}

fn has_other_acceleration(rows: [&Row; 2], tolerance: &Tolerance) -> bool {
    let share = if tolerance.is_converted { CONVERTED_SHARE } else { DIGITS };
    match rows.map(|row| row.acceleration_m_s2) {
        _ if tolerance.granted_m.is_some() => false,
        [Some(a), Some(b)] => (b - a).norm() > share * a.norm(),
        [a, b] => a.is_some() != b.is_some(),
    }
}

#[derive(Default)]
struct Tally<'a> {
    separation: Separation,
    squares_m2: Vector3<f64>,
    interpolated: usize,
    /// The rows of A that B does not reach, and those of B that A does not.
    uncovered: [usize; 2],
    /// The first rows whose accelerations differ.
    accelerations: Option<[&'a Row; 2]>,
}

impl<'a> Tally<'a> {
    fn add_pair(&mut self, rows @ [a, b]: [&'a Row; 2], tolerance: &Tolerance) {
        self.add(a, [a.state, b.state], tolerance.admits(&a.state, &b.state, false));
        if self.accelerations.is_none() && has_other_acceleration(rows, tolerance) {
            self.accelerations = Some(rows);
        }
    }

    /// A row at whose epoch the other side has none.
    fn add_lone(&mut self, row: &Row, side: usize, tracks: &[Track; 2], tolerance: &Tolerance) {
        let (own, other) = (&tracks[side], &tracks[1 - side]);
        let is_padding = || own.trajectory().is_some_and(|own| own.piece_at(row.at).is_none());
        // A single state is compared only with another single one, and only once.
        let is_left_out =
            if own.is_ephemeris() { is_padding() } else { side == 1 || other.is_ephemeris() };
        if is_left_out {
            return;
        }
        let Some(state) = other.state_near(row.at, &row.state) else {
            self.uncovered[side] += usize::from(own.is_ephemeris());
            return;
        };
        let [a, b] = if side == 0 { [row.state, state] } else { [state, row.state] };
        self.add(row, [a, b], tolerance.admits(&a, &b, true));
        self.interpolated += 1;
    }

    fn add(&mut self, row: &Row, [a, b]: [State; 2], is_admitted: bool) {
        let (so_far, apart_m) = (&mut self.separation, b.position_m - a.position_m);
        let local_m = a.axes(LocalFrame::Rtn).tr_mul(&apart_m);
        if so_far.epochs == 0 || apart_m.norm() > so_far.distance_m {
            (so_far.distance_m, so_far.epoch) = (apart_m.norm(), row.epoch.to_string());
        }
        let largest = [&mut so_far.radial_m, &mut so_far.in_track_m, &mut so_far.cross_track_m];
        for (largest_m, &value_m) in largest.into_iter().zip(&local_m) {
            if value_m.abs() > largest_m.abs() {
                *largest_m = value_m;
            }
        }
        so_far.velocity_m_s = so_far.velocity_m_s.max((b.velocity_m_s - a.velocity_m_s).norm());
        so_far.epochs += 1;
        so_far.beyond_tolerance += usize::from(!is_admitted);
        self.squares_m2 += local_m.component_mul(&local_m);
    }

    fn finish(self, part: &str, found: &mut Comparison) -> bool {
        let Tally { separation, squares_m2, uncovered, accelerations, .. } = self;
        if let Some(rows) = accelerations {
            let shown = |row: &Row| {
                row.acceleration_m_s2.map(|values| format!("{:?} [m/s**2]", values.as_slice()))
            };
            found.differ(part, &format!("acceleration at {}", rows[0].epoch), rows.map(shown));
        }
        if uncovered != [0, 0] {
            let rows = uncovered.map(|rows| (rows > 0).then(|| count(rows, "row")));
            found.differ(part, "beyond the other", rows);
        }
        let agree = separation.epochs > 0 && separation.is_within();
        if separation.epochs > 0 {
            let rms_m = (squares_m2 / separation.epochs as f64).map(f64::sqrt).into();
            found.separations.push(Separation { part: part.into(), rms_m, ..separation });
        }
        agree
    }
}
