//! The sequential test keeps to its error rates on simulated events.

#![expect(clippy::unwrap_used, reason = "a test's helpers fail as the test does")]

use nearpass_decide::{Advice, SequentialTest};
use nearpass_risk::Plane;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;

const EVENTS: usize = 20_000;
const HBR_M: f64 = 20.0;
const PRIOR_SIGMA_M: f64 = 1_000.0;
/// Of each new measurement along the minor axis; along the major it is four times that.
const NOISE_M: [f64; 7] = [600.0, 400.0, 250.0, 150.0, 80.0, 40.0, 20.0];

/// The first advice other than to wait, as measurements of a true miss come in.
fn outcome(test: &SequentialTest, truth_m: [f64; 2], random: &mut ChaCha8Rng) -> Advice {
    let (mut weights, mut sums) = ([0.0; 2], [0.0; 2]);
    for noise_m in NOISE_M {
        for (axis, sigma_m) in [noise_m, 4.0 * noise_m].into_iter().enumerate() {
            let measured_m = truth_m[axis] + sigma_m * random.sample::<f64, _>(StandardNormal);
            weights[axis] += sigma_m.powi(-2);
            sums[axis] += sigma_m.powi(-2) * measured_m;
        }
        let miss_m = [0, 1].map(|axis| sums[axis] / weights[axis]);
        let plane = Plane::new(miss_m, weights.map(|weight| weight.powf(-0.5)), HBR_M).unwrap();
        match test.weigh_plane(&plane).advice {
            Advice::Wait => {}
            advice => return advice,
        }
    }
    Advice::Wait
}

/// The shares on which it acts and which it dismisses, among collisions or among misses.
fn shares(test: &SequentialTest, do_collide: bool) -> [f64; 2] {
    let mut random = ChaCha8Rng::seed_from_u64(7);
    let mut outcomes = Vec::new();
    while outcomes.len() < EVENTS {
        // The prior is as good as flat across the hard body.
        let truth_m = [(); 2].map(|()| match do_collide {
            true => random.random_range(-HBR_M..HBR_M),
            false => PRIOR_SIGMA_M * random.sample::<f64, _>(StandardNormal),
        });
        if (truth_m[0].hypot(truth_m[1]) < HBR_M) == do_collide {
            outcomes.push(outcome(test, truth_m, &mut random));
        }
    }
    let count = |advice| outcomes.iter().filter(|outcome| **outcome == advice).count();
    [Advice::Act, Advice::Dismiss].map(|advice| count(advice) as f64 / EVENTS as f64)
}

#[test]
fn it_errs_less_often_than_stated_and_still_decides() {
    for (false_alarm, missed_detection) in [(0.05, 0.001), (0.2, 0.05)] {
        let test = SequentialTest::new(false_alarm, missed_detection, PRIOR_SIGMA_M).unwrap();
        let ([detected, missed], [alarmed, dismissed]) =
            (shares(&test, true), shares(&test, false));
        assert!(alarmed <= false_alarm && missed <= missed_detection, "{alarmed}, {missed}");
        assert!(detected > 0.9 && dismissed > 0.8, "{detected}, {dismissed}");
    }
}
