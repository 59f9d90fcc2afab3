//! Encounters whose answer is known from their geometry.

use std::f64::consts::{FRAC_PI_2, SQRT_2, TAU};
use std::ops::ControlFlow;

use nalgebra::Vector3;
use nearpass_frames::{Span, State};
use nearpass_orbit::{Interpolation, OrbitError, Trajectory};
use nearpass_screen::{Approach, Filter, Leg, Object, Reason, Search};

use crate::orbits::{
    at, circular, elements, ephemeris, fall, mean_motion, object, rows, segment, span, volume,
};

const LOW_M: f64 = 7e6;
const DAY_S: f64 = 86_400.0;

/// The fall through a state at time zero.
fn through(state: State, span: Span) -> Trajectory {
    ephemeris(&[((at(0.0), state), span)])
}

fn search(orbits: [Trajectory; 2], spec: &str, period: Span) -> Vec<Approach> {
    let [owner, other] = orbits;
    Search::new(period).collect(&[object(owner, volume(spec)), object(other, None)]).0
}

/// Two orbits that cross at right angles at time zero, one a kilometre above the other.
fn crossing() -> [State; 2] {
    [circular(LOW_M, 0.0), circular(LOW_M + 1e3, FRAC_PI_2)]
}

fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn a_fast_pass_has_its_time_distance_entry_and_exit() {
    let period = span(-1000.0, 1000.0);
    let found = search(crossing().map(|state| through(state, period)), "sphere:5km", period);
    let [approach] = &found[..] else { panic!("{found:?}") };
    assert_near(approach.tca.seconds_since(at(0.0)), 0.0, 1e-6);
    assert_near(approach.miss_distance_m(), 1e3, 1e-3);
    let half_s = (5e3_f64.powi(2) - 1e3_f64.powi(2)).sqrt() / approach.relative_speed_m_s();
    assert_near(approach.entry.seconds_since(at(0.0)), -half_s, 1e-5);
    assert_near(approach.exit.seconds_since(at(0.0)), half_s, 1e-5);
    assert!(!approach.at_edge && !approach.co_located && approach.passes[1].is_none());
}

#[test]
fn a_box_is_entered_although_the_closest_approach_lies_outside() {
    let (period, owner) = (span(-100.0, 100.0), circular(LOW_M, 0.0));
    // It misses by 1.4 km, of which 1 km is radial, and sinks at 45 degrees towards the box.
    let offset_m = Vector3::new(1e3, 1e3, 0.0);
    let other = State::new(
        owner.position_m + offset_m,
        owner.velocity_m_s + Vector3::new(-500.0, 500.0, 0.0),
    );
    let orbits = || [owner, other].map(|state| through(state, period));
    let found = search(orbits(), "box:0.5x25x25km", period);
    let [approach] = &found[..] else { panic!("{found:?}") };
    assert_near(approach.miss_distance_m(), 1e3 * SQRT_2, 1e-3);
    assert_near(approach.entry.seconds_since(approach.tca), 1.0, 0.02);
    assert_near(approach.exit.seconds_since(approach.tca), 3.0, 0.05);
    assert_eq!(search(orbits(), "box:0.5x1.4x25km", period), []);
}

#[test]
fn geostationary_neighbours_meet_twice_a_day() {
    let (radius_m, period) = (42_164e3, span(-1e4, 2.0 * DAY_S - 1e4));
    // Their planes differ by 20 km at most, and one trails by 500 m.
    let trailing = fall(circular(radius_m, 20e3 / radius_m), -500.0 / 3074.66);
    let found = search(
        [circular(radius_m, 0.0), trailing].map(|s| through(s, period)),
        "sphere:5km",
        period,
    );
    assert_eq!(found.len(), 4);
    for (index, approach) in found.iter().enumerate() {
        assert_near(
            approach.tca.seconds_since(at(0.0)),
            index as f64 * 0.5 * DAY_S / mean_motion(radius_m),
            1.0,
        );
        assert_near(approach.miss_distance_m(), 500.0, 0.1);
        assert_near(
            approach.relative_speed_m_s(),
            20e3 * TAU * mean_motion(radius_m) / DAY_S,
            0.01,
        );
    }
}

#[test]
fn a_pass_cut_short_by_the_period_or_an_orbit_is_at_the_edge() {
    let (whole, early) = (span(-600.0, 600.0), span(-600.0, -0.1));
    let [owner, other] = crossing();
    for (period, covered) in [(early, whole), (whole, early)] {
        let found = search([through(owner, whole), through(other, covered)], "sphere:5km", period);
        let [approach] = &found[..] else { panic!("{found:?}") };
        assert!(approach.at_edge && approach.tca == early.stop && approach.exit == early.stop);
    }
}

#[test]
fn a_segment_boundary_beside_or_on_the_minimum_adds_nothing() {
    let (period, [owner, other]) = (span(-600.0, 600.0), crossing());
    for cut_s in [-20.0, -0.2, -1e-4, 0.0, 1e-4, 0.2, 20.0] {
        let halves = [span(-600.0, cut_s), span(cut_s, 600.0)].map(|half| ((at(0.0), other), half));
        let found = search([through(owner, period), ephemeris(&halves)], "sphere:5km", period);
        let [approach] = &found[..] else { panic!("cut at {cut_s} s: {found:?}") };
        assert_near(approach.tca.seconds_since(at(0.0)), 0.0, 1e-5);
        assert!(!approach.at_edge && approach.exit.seconds_since(approach.entry) > 0.9);
    }
}

#[test]
fn a_new_orbit_that_jumps_away_leaves_an_edge_on_the_old_leg() {
    let (period, [owner, other]) = (span(-600.0, 600.0), crossing());
    let legs = vec![
        Leg { trajectory: through(other, period), span: span(-600.0, -0.1) },
        Leg { trajectory: through(circular(LOW_M + 5e4, 1.0), period), span: period },
    ];
    let objects = [object(through(owner, period), volume("sphere:5km")), Object::new(legs)];
    let (found, _) = Search::new(period).collect(&objects);
    let [approach] = &found[..] else { panic!("{found:?}") };
    assert!(approach.at_edge && approach.tca == at(-0.1) && approach.legs == [0, 0]);
}

#[test]
fn docked_objects_are_marked_once_however_the_period_is_sliced() {
    let period = span(0.0, DAY_S);
    let station = |anomaly| {
        elements(at(0.0), [15.5, 7e-4, 51.6, 20.0, 120.0, anomaly, 4e-4], period).unwrap()
    };
    // The third is 12 m along the orbit.
    let objects =
        [240.0, 240.0, 240.0001].map(|anomaly| object(station(anomaly), volume("pizza-box")));
    let (found, _) = Search::new(period).collect(&objects);
    assert_eq!(found.len(), 3);
    assert!(found.iter().all(|approach| approach.co_located));
    let halves = [span(0.0, 5e4), span(5e4, DAY_S)];
    assert_eq!(
        halves.map(|half| Search::new(period).slice(half).collect(&objects).0).concat(),
        found
    );
}

#[test]
fn rounded_rows_of_a_steady_formation_make_no_flood() {
    let period = span(0.0, DAY_S);
    let orbits = [0.0, 0.1].map(|lead_s| {
        let mut table = rows((at(-lead_s), circular(LOW_M, 1.0)), period, 60.0);
        for (_, state) in &mut table {
            state.position_m = state.position_m.map(|metres| (metres * 1e3).round() / 1e3);
        }
        Trajectory::from_segments([segment(&table, Interpolation::Lagrange(7))]).unwrap()
    });
    let found = search(orbits, "sphere:5km", period);
    let [approach] = &found[..] else { panic!("{} approaches", found.len()) };
    assert!(!approach.co_located && Span::new(approach.entry, approach.exit) == period);
}

#[test]
fn what_is_not_screened_is_named_with_its_reason() {
    let (period, state) = (span(0.0, DAY_S), circular(LOW_M, 0.0));
    let falling = elements(at(0.0), [16.2, 0.001, 98.0, 0.0, 0.0, 0.0, 0.06], period).unwrap();
    let end = falling.spans()[0].stop;
    let holed = ephemeris(&[span(0.0, 1e4), span(2e4, DAY_S)].map(|part| ((at(0.0), state), part)));
    let late = Leg { trajectory: through(state, period), span: span(500.0, DAY_S) };
    let objects = [object(falling, None), object(holed, None), Object::new(vec![late])];
    let (_, summary) = Search::new(period).collect(&objects);
    let [decay, hole, start] = &summary.unscreened[..] else { panic!("{summary:?}") };
    assert!(matches!(decay.reason, Reason::NoState(OrbitError::Decayed(_))), "{decay:?}");
    assert!(matches!(hole.reason, Reason::NoState(OrbitError::NotCovered(_))));
    assert!(matches!(start.reason, Reason::NoOrbit));
    let spans = [Span::new(end, period.stop), span(1e4, 2e4), span(0.0, 500.0)];
    assert_eq!([decay.span, hole.span, start.span], spans);
}

#[test]
fn the_statistics_account_for_every_pair_and_a_run_can_be_stopped() {
    let period = span(-DAY_S, 600.0);
    let [owner, other] = crossing().map(|state| through(state, period));
    let [owner, other, far] = [owner, other, through(circular(3e7, 0.0), period)]
        .map(|orbit| object(orbit, volume("sphere:5km")));
    let objects = [owner, other.with_focus(false), far.with_focus(false)];
    let statistics = Search::new(period).collect(&objects).1.statistics;
    assert_eq!(statistics.pair_steps, 2 * statistics.steps);
    assert_eq!(statistics.removed_by(Filter::ApogeePerigee), statistics.steps);
    let removed: u64 = Filter::ALL.map(|filter| statistics.removed_by(filter)).iter().sum();
    assert_eq!(removed + statistics.refined, statistics.pair_steps);

    let summary = Search::new(period).run(&objects, |_, _| ControlFlow::Break(()));
    assert!(summary.stopped && summary.statistics.steps < statistics.steps);
}

#[test]
fn nothing_to_screen_is_no_fault() {
    let objects =
        crossing().map(|state| object(through(state, span(-9.0, 9.0)), volume("sphere:5km")));
    assert_eq!(Search::new(span(0.0, 1e4)).collect(&[]).0, []);
    assert_eq!(Search::new(span(5.0, -5.0)).collect(&objects).0, []);
    assert_eq!(Search::new(span(0.0, 1e-9)).collect(&objects).0.len(), 1);
}
