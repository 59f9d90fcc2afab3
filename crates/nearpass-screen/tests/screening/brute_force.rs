//! Every pair, every second, with no filter and none of the search's own code.

use nearpass_frames::{Instant, Span, State};
use nearpass_orbit::Trajectory;
use nearpass_screen::{Approach, Object, Search};

use crate::population::{Dice, period};

/// Faster than any two of the objects can meet.
const CLOSING_M_S: f64 = 25e3;

/// Two objects during a time in which both move smoothly.
struct Stretch<'a> {
    objects: [&'a Object; 2],
    pieces: [(&'a Trajectory, usize); 2],
    span: Span,
}

fn pieces(object: &Object) -> Vec<(Span, (&Trajectory, usize))> {
    let mut pieces = Vec::new();
    for leg in object.legs() {
        for (index, span) in leg.trajectory.spans().iter().enumerate() {
            let span = span.intersection(leg.span).and_then(|span| span.intersection(period()));
            pieces.extend(span.map(|span| (span, (&leg.trajectory, index))));
        }
    }
    pieces
}

fn stretches(objects: [&Object; 2]) -> Vec<Stretch<'_>> {
    let mut stretches = Vec::new();
    for (one_span, one) in pieces(objects[0]) {
        for (other_span, other) in pieces(objects[1]) {
            let span = one_span.intersection(other_span).filter(|span| span.seconds() > 0.0);
            stretches.extend(span.map(|span| Stretch { objects, pieces: [one, other], span }));
        }
    }
    stretches
}

impl Stretch<'_> {
    fn instant(&self, seconds: f64) -> Instant {
        self.span.start.plus_seconds(seconds.max(0.0)).min(self.span.stop)
    }

    fn states(&self, at: Instant) -> [State; 2] {
        self.pieces.map(|(trajectory, piece)| trajectory.state_in(piece, at).unwrap())
    }

    fn distance_m(&self, seconds: f64) -> f64 {
        let [one, other] = self.states(self.instant(seconds));
        (other.position_m - one.position_m).norm()
    }

    /// Whether the other object is in the owner's volume when its offset is scaled by a factor.
    fn is_inside(&self, owner: usize, at: Instant, factor: f64) -> bool {
        let states = self.states(at);
        let (own, other) = (&states[owner], &states[1 - owner]);
        let position_m = own.position_m + (other.position_m - own.position_m) * factor;
        self.objects[owner].volume().is_some_and(|volume| volume.contains(own, &position_m))
    }

    /// Every second at which the pair could be within reach, and more often where it is fast.
    fn samples(&self) -> Vec<(f64, f64)> {
        let reaches_m = self.objects.map(|object| object.volume().map_or(0.0, |v| v.reach_m()));
        let (mut samples, mut seconds) = (Vec::new(), 0.0_f64);
        loop {
            let [one, other] = self.states(self.instant(seconds));
            let distance_m = (other.position_m - one.position_m).norm();
            samples.push((seconds, distance_m));
            if seconds >= self.span.seconds() {
                return samples;
            }
            let finest_s = (50.0 / (other.velocity_m_s - one.velocity_m_s).norm()).min(1.0);
            let safe_s = (distance_m - reaches_m[0].max(reaches_m[1])) / CLOSING_M_S;
            seconds = (seconds + safe_s.max(finest_s)).min(self.span.seconds());
        }
    }

    /// Where the distance is least between two times, by ternary search.
    fn least(&self, mut from_s: f64, mut to_s: f64) -> f64 {
        while to_s - from_s > 1e-8 {
            let third_s = (to_s - from_s) / 3.0;
            match self.distance_m(from_s + third_s) < self.distance_m(to_s - third_s) {
                true => to_s -= third_s,
                false => from_s += third_s,
            }
        }
        from_s
    }

    /// Checks that every instant inside a volume, and every clear minimum there, was reported.
    fn check_none_is_missed(&self, found: &[&Approach], case: &str) -> usize {
        let samples = self.samples();
        for owner in 0..2 {
            for at in samples.iter().map(|(seconds, _)| self.instant(*seconds)) {
                let is_told =
                    || found.iter().any(|a| a.passes[owner].is_some_and(|p| p.contains(at)));
                assert!(
                    !self.is_inside(owner, at, 1.0001) || is_told(),
                    "{case}: inside at {at:?}"
                );
            }
        }
        let dips = samples.array_windows().filter(|[a, b, c]| a.1 > b.1 && b.1 <= c.1);
        let mut count = 0;
        for seconds in dips.map(|[before, _, after]| self.least(before.0, after.0)) {
            let (at, miss_m) = (self.instant(seconds), self.distance_m(seconds));
            let is_clear =
                [-60.0, 60.0].iter().all(|s| self.distance_m(seconds + s) > miss_m + 0.1);
            if is_clear && (0..2).any(|owner| self.is_inside(owner, at, 1.0001)) {
                let is_it = |a: &&&Approach| {
                    let moved_m = a.tca.seconds_since(at).abs() * a.relative_speed_m_s();
                    (a.miss_distance_m() - miss_m).abs() < 1e-3 && moved_m < 1.0 && !a.at_edge
                };
                assert_eq!(found.iter().filter(is_it).count(), 1, "{case}: {miss_m} m at {at:?}");
                count += 1;
            }
        }
        count
    }

    fn is_minimum(&self, approach: &Approach) -> bool {
        let seconds = approach.tca.seconds_since(self.span.start);
        let is_higher = |s: &f64| self.distance_m(seconds + s) > approach.miss_distance_m() - 1e-4;
        self.span.contains(approach.tca)
            && self.states(approach.tca) == approach.states
            && [-1.0, -1e-3, 1e-3, 1.0].iter().all(is_higher)
    }
}

/// Checks that an approach is a minimum, and that its passes begin and end in the volumes.
fn check_is_real(approach: &Approach, stretches: &[Stretch], case: &str) {
    assert!(stretches.iter().any(|stretch| stretch.is_minimum(approach)), "{case}: {approach:?}");
    for (owner, pass) in approach.passes.iter().enumerate() {
        for at in pass.iter().flat_map(|pass| [pass.start, pass.stop]) {
            let holds = |s: &Stretch| s.span.contains(at) && s.is_inside(owner, at, 0.9999);
            assert!(stretches.iter().any(holds), "{case}: outside at {at:?} in {approach:?}");
        }
    }
}

#[test]
fn the_search_agrees_with_brute_force() {
    let (mut minima, mut edges, mut outside) = (0, 0, 0);
    for seed in 0..80 {
        let objects = Dice::new(seed).population(2);
        let (approaches, _) = Search::new(period()).collect(&objects);
        for pair in (0..objects.len()).flat_map(|j| (0..j).map(move |i| [i, j])) {
            let case = format!("seed {seed}, pair {pair:?}");
            let stretches = stretches(pair.map(|index| &objects[index]));
            let found: Vec<&Approach> = approaches.iter().filter(|a| a.objects == pair).collect();
            minima +=
                stretches.iter().map(|s| s.check_none_is_missed(&found, &case)).sum::<usize>();
            found.iter().for_each(|approach| check_is_real(approach, &stretches, &case));
            assert!(found.array_windows().all(|[a, b]| a.exit <= b.entry), "{case}: {found:?}");
        }
        edges += approaches.iter().filter(|a| a.at_edge).count();
        outside += approaches.iter().filter(|a| a.tca < a.entry || a.exit < a.tca).count();
    }
    assert!(minima > 300 && edges > 100 && outside > 20, "{minima}, {edges}, {outside}");
}
