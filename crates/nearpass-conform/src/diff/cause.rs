//! Why states differ: each usual mistake is undone in turn, to see whether they then agree.

use nearpass_frames::{Frame, State, TimeScale};
use nearpass_pipeline::source::epoch;

use super::track::{Sample, Track};
use super::{Cause, CauseKind};
use crate::words::length;

const PROBES: usize = 9;
/// A mistake is named if undoing it leaves no more than this share of the distance.
const LEFT_SHARE: f64 = 0.1;
/// An offset that has no name must do better, since any drift along the track looks like one.
const UNNAMED_LEFT_SHARE: f64 = 0.01;
/// The distance that is assumed between tracks that share no time.
const UNRELATED_M: f64 = 1e5;
const SIDES: [&str; 2] = ["A", "B"];

/// A mistake that one side may have made, as the change that undoes it.
#[derive(Clone, Copy)]
enum Mistake {
    Frame {
        side: usize,
        actual: Frame,
    },
    Metres {
        side: usize,
    },
    /// B is late by this much.
    Time {
        offset_s: f64,
        between: Option<[TimeScale; 2]>,
    },
}

/// The one mistake that explains why the states of all these objects differ.
pub(super) fn of_states(objects: &[&[Track; 2]]) -> Option<Cause> {
    let distance_m = |mistake| {
        let of_objects = objects.iter().map(|tracks| distance_m(tracks, mistake));
        of_objects.reduce(|one, other| Some(one?.max(other?))).flatten()
    };
    let before_m = distance_m(Mistake::offset(0.0)).unwrap_or(UNRELATED_M);
    let best = |mistakes: Vec<Mistake>, share: f64| {
        let tried =
            mistakes.into_iter().filter_map(|mistake| Some((mistake, distance_m(mistake)?)));
        // Within a millimetre, the earlier in the list is the likelier.
        let best = tried.min_by_key(|(_, left_m)| (left_m * 1e3) as u64)?;
        (best.1 < share * before_m).then_some(best)
    };
    let tracks = objects.first()?;
    let (mistake, left_m) =
        best(named(tracks), LEFT_SHARE).or_else(|| best(unnamed(tracks), UNNAMED_LEFT_SHARE))?;
    let (kind, what) = mistake.describe();
    Some(Cause::new(
        kind,
        format!(
            "{what}; with that undone, the positions agree to {}",
            length((left_m * 1e3).ceil() / 1e3)
        ),
    ))
}

fn named(tracks: &[Track; 2]) -> Vec<Mistake> {
    use TimeScale::{Gps, Tai, Tt, Ut1, Utc};
    let Some(first) = tracks[0].samples.first() else { return Vec::new() };
    let reading = |scale| epoch(first.row.at, scale, tracks[0].earth);
    let scales = [[Utc, Tai], [Utc, Gps], [Utc, Tt], [Tai, Gps], [Tai, Tt], [Gps, Tt], [Utc, Ut1]];
    let offsets = scales.map(|pair| (reading(pair[0]).seconds_since(reading(pair[1])), Some(pair)));
    let times = [(1.0, None)].into_iter().chain(offsets).flat_map(|(size_s, between)| {
        [size_s, -size_s].map(|offset_s| Mistake::Time { offset_s, between })
    });
    let of_side = |side| {
        let frames = Frame::ALL.iter().map(move |&actual| Mistake::Frame { side, actual });
        frames.chain([Mistake::Metres { side }])
    };
    times.chain(of_side(1)).chain(of_side(0)).collect()
}

/// The offset between the first epochs, and the one that the distance along the track suggests.
fn unnamed([a, b]: &[Track; 2]) -> Vec<Mistake> {
    let firsts = a.samples.first().zip(b.samples.first());
    let by_epochs = firsts.map(|(a, b)| b.row.at.seconds_since(a.row.at));
    let by_track = b.samples.get(b.samples.len() / 2).and_then(|Sample { row, .. }| {
        (0..4).try_fold(0.0, |offset_s: f64, _| {
            let State { position_m, velocity_m_s } =
                state_at(a, row.at.plus_seconds(-offset_s), &row.state)?;
            Some(
                offset_s
                    + (position_m - row.state.position_m).dot(&velocity_m_s)
                        / velocity_m_s.norm_squared(),
            )
        })
    });
    // A lone state that was moved along its track says nothing of its clock.
    let by_track = by_track.filter(|_| b.is_ephemeris());
    by_epochs
        .into_iter()
        .chain(by_track)
        .filter(|offset_s| offset_s.abs() >= 1e-6)
        .map(Mistake::offset)
        .collect()
}

fn state_at(track: &Track, at: nearpass_frames::Instant, other: &State) -> Option<State> {
    track.state_near(at, other).or_else(|| track.carried(at))
}

/// The median distance between the tracks, once a mistake is undone.
fn distance_m(tracks: &[Track; 2], mistake: Mistake) -> Option<f64> {
    let (side, offset_s, scale, actual) = match mistake {
        Mistake::Frame { side, actual } => (side, 0.0, 1.0, Some(actual.into())),
        Mistake::Metres { side } => (side, 0.0, 1e-3, None),
        Mistake::Time { offset_s, .. } => (1, offset_s, 1.0, None),
    };
    let (own, other) = (&tracks[side], &tracks[1 - side]);
    let probe = |Sample { row, frame }: &Sample| {
        let at = row.at.plus_seconds(-offset_s);
        let given = State::new(row.given.position_m * scale, row.given.velocity_m_s * scale);
        let state =
            own.earth.to_gcrf(frame.map(|stated| actual.unwrap_or(stated))?, at).state(&given);
        Some((state_at(other, at, &state)?.position_m - state.position_m).norm())
    };
    let probes = own.samples.iter().step_by(own.samples.len() / PROBES + 1);
    let mut distances_m: Vec<f64> = probes.filter_map(probe).collect();
    distances_m.sort_by(f64::total_cmp);
    distances_m.get(distances_m.len() / 2).copied()
}

impl Mistake {
    fn offset(offset_s: f64) -> Mistake {
        Mistake::Time { offset_s, between: None }
    }

    fn describe(self) -> (CauseKind, String) {
        match self {
            Mistake::Frame { side, actual } => (
                CauseKind::Frame,
                format!(
                    "a frame mix-up: the states of {} fit if they are taken as {actual}",
                    SIDES[side]
                ),
            ),
            Mistake::Metres { side } => (
                CauseKind::Units,
                format!("the wrong unit: the states of {} are in metres", SIDES[side]),
            ),
            Mistake::Time { offset_s, between } => describe_time(offset_s, between),
        }
    }
}

fn describe_time(offset_s: f64, between: Option<[TimeScale; 2]>) -> (CauseKind, String) {
    let (size_s, way) =
        ((offset_s.abs() * 1e6).round() / 1e6, if offset_s > 0.0 { "later" } else { "earlier" });
    let fact = format!("the times of B are {size_s} s {way} than those of A");
    match between {
        Some([one, other]) => (
            CauseKind::TimeScale,
            format!("a time-scale offset: {fact}, as between {one} and {other}"),
        ),
        None if size_s == 1.0 => (CauseKind::LeapSecond, format!("a leap second: {fact}")),
        None if size_s % 1800.0 == 0.0 => (CauseKind::TimeOffset, format!("a time zone: {fact}")),
        None => (CauseKind::TimeOffset, format!("a time offset: {fact}")),
    }
}
