//! The bounds on which every filter rests, held against the paths themselves.

use nalgebra::Vector3;
use nearpass_frames::Span;
use nearpass_orbit::{Interpolation, Sketch, Trajectory};

use crate::orbits::{at, circular, elements, fall, mean_motion, rows, segment, span};
use crate::population::Dice;

/// The parabola through three points, at `s` from −1 to 1.
fn parabola([before, here, after]: [Vector3<f64>; 3], s: f64) -> Vector3<f64> {
    here + (after - before) * (s / 2.0) + (after + before - here * 2.0) * (s * s / 2.0)
}

/// Checks the radius, the sketch and the exact parabolas of a span, so many times in each step.
pub(crate) fn check(trajectory: &Trajectory, span: Span, samples: u32, case: &str) {
    let position_m = |at| trajectory.state_in(0, at).unwrap().position_m;
    let bounds = trajectory.bounds(0, span).unwrap();
    let mut sketch = Sketch::default();
    trajectory.sketch(0, span, &mut sketch).unwrap();
    for step in 0..Sketch::STEPS {
        let points = [0, 1, 2].map(|point| 2 * step + point);
        let [start, middle, stop] = points.map(|point| Sketch::instant(span, point));
        let step_s = stop.seconds_since(start);
        let rough = points.map(|k| Vector3::from_fn(|axis, _| f64::from(sketch.points_m[axis][k])));
        let exact = [start, middle, stop].map(position_m);
        for share in (0..samples).map(|sample| f64::from(sample) / f64::from(samples)) {
            let true_m = position_m(start.plus_seconds(step_s * share));
            assert!(
                bounds.radius_m().contains(&true_m.norm()),
                "{case}: {} in {bounds:?}",
                true_m.norm()
            );
            for (points, bound_m) in
                [(rough, sketch.error_m.into()), (exact, bounds.parabola_error_m(step_s))]
            {
                let error_m = (parabola(points, 2.0 * share - 1.0) - true_m).norm();
                assert!(error_m <= bound_m, "{case}, {step_s} s: {error_m} m over {bound_m} m");
            }
        }
    }
}

/// From circles to near escapes, from the edge of the air to beyond the Moon, with any drag.
#[test]
fn bounds_hold_for_any_element_set() {
    let (mut dice, mut checked) = (Dice::new(1), 0);
    for _ in 0..6000 {
        let eccentricities = [dice.size(1e-6, 0.1), dice.size(1e-4, 0.01), dice.between(0.0, 0.98)];
        let heights_m = [dice.size(1e5, 2e6), dice.size(1e5, 2e8), 35_786e3, 20_180e3];
        let inclinations = [dice.between(0.0, 180.0), dice.size(1e-4, 15.0), 11.459, 176.9, 179.9];
        let e = dice.pick(&eccentricities);
        let n = mean_motion((6_378e3 + dice.pick(&heights_m)) / (1.0 - e));
        let drag = dice.size(1e-6, 1.0) * dice.pick(&[1.0, 1.0, -1.0]);
        let [perigee, anomaly, any] = [(); 3].map(|()| dice.between(0.0, 360.0));
        let values =
            [n, e, dice.pick(&inclinations), dice.pick(&[any, 0.02]), perigee, anomaly, drag];
        let (start_s, length_s) =
            (dice.size(1e2, 5e6) * dice.pick(&[1.0, 1.0, -1.0]), dice.size(600.0, 18_600.0));
        let Some(trajectory) = elements(at(0.0), values, span(start_s, start_s + 1e6)) else {
            continue;
        };
        // The end of a life is where SGP4 is at its wildest.
        if let Some(life) = trajectory.span().filter(|life| life.seconds() > length_s) {
            let last = Span::new(life.stop.plus_seconds(-length_s), life.stop);
            check(&trajectory, last, 5, &format!("{values:?}, {last:?}"));
            checked += 1;
        }
    }
    assert!(checked > 3000, "{checked}");
}

#[test]
fn bounds_hold_for_rough_ephemerides() {
    let mut dice = Dice::new(2);
    let methods = [1, 2, 5, 9].map(Interpolation::Lagrange);
    let methods = [&methods[..], &[Interpolation::Hermite(3), Interpolation::Hermite(7)]].concat();
    for case in 0..400 {
        let (step_s, whole) = (dice.pick(&[7.0, 60.0, 120.0, 600.0]), span(0.0, 7440.0));
        let mut table = rows((at(0.0), circular(dice.size(6.7e6, 5e7), 1.0)), whole, step_s);
        let row = dice.between(1.0, table.len() as f64 - 2.0) as usize;
        match case % 5 {
            0 => table[row].1.position_m.y += dice.size(1.0, 1e6),
            1 => table[row].1.velocity_m_s.z += dice.size(0.1, 1e3),
            2 => table.iter_mut().for_each(|(_, state)| state.velocity_m_s.x += 40.0),
            3 => {
                table[row].1.velocity_m_s.x += dice.size(0.1, 500.0);
                for next in row + 1..table.len() {
                    let (at, state) = table[next - 1];
                    table[next].1 = fall(state, table[next].0.seconds_since(at));
                }
            }
            _ => {}
        }
        let method = dice.pick(&methods);
        let trajectory = Trajectory::from_segments([segment(&table, method)]).unwrap();
        let near_s = (table[row].0.seconds_since(at(0.0)) - 100.0).clamp(0.0, 7000.0);
        for part in [whole, span(near_s, near_s + 400.0)] {
            check(&trajectory, part, 47, &format!("case {case}, {method} every {step_s} s"));
        }
    }
}
