//! Act, dismiss or wait: Wald's sequential test, as Carpenter and Markley (2014) apply it to
//! conjunctions.

use std::fmt;

use nearpass_risk::{Plane, Verdict};
use schemars::JsonSchema;
use serde::Serialize;

use crate::Step;

/// What the data so far justify.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Advice {
    /// They favour a collision enough to manoeuvre, at the stated rate of false alarms.
    Act,
    /// They settle nothing yet.
    Wait,
    /// They favour a miss enough to drop the event, at the stated rate of missed detections.
    Dismiss,
}

impl fmt::Display for Advice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Advice::Act => "act",
            Advice::Wait => "wait",
            Advice::Dismiss => "dismiss",
        })
    }
}

/// The outcome of the test on one CDM.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Weighing {
    /// What to do.
    pub advice: Advice,
    /// How many times likelier the data are if the objects collide than if they miss. There is
    /// none without a probability.
    pub likelihood_ratio: Option<f64>,
}

impl Weighing {
    /// Waits in place of giving an advice that there is a reason against.
    pub(crate) fn without(self, barred: Advice) -> Weighing {
        if self.advice == barred { Weighing { advice: Advice::Wait, ..self } } else { self }
    }
}

/// Why a test cannot be set up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidTest {
    /// The limits would meet or cross.
    #[error("the two error rates must be above zero and add up to less than one")]
    Rates,
    /// It is no length.
    #[error("the prior sigma must be a length above zero")]
    Prior,
}

/// A Bayesian test with stated error rates, to be applied to each new CDM of an event.
///
/// Before any data the miss is taken to be round and Gaussian about a direct hit.
///
/// ```
/// use nearpass_decide::{Advice, SequentialTest};
/// use nearpass_risk::Plane;
///
/// let advice = |miss_m, sigma_m| {
///     let plane = Plane::new([miss_m, 0.0], [sigma_m, sigma_m], 10.0).unwrap();
///     SequentialTest::default().weigh_plane(&plane).advice
/// };
/// assert_eq!(advice(500.0, 2_000.0), Advice::Wait);
/// assert_eq!(advice(500.0, 50.0), Advice::Dismiss);
/// assert_eq!(advice(50.0, 50.0), Advice::Act);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SequentialTest {
    false_alarm: f64,
    missed_detection: f64,
    prior_sigma_m: f64,
}

impl Default for SequentialTest {
    fn default() -> SequentialTest {
        SequentialTest { false_alarm: 0.05, missed_detection: 0.001, prior_sigma_m: 3_000.0 }
    }
}

impl SequentialTest {
    /// A test with these tolerated rates, and this spread of the miss before any data.
    ///
    /// # Errors
    /// If a number is out of range.
    pub fn new(
        false_alarm: f64,
        missed_detection: f64,
        prior_sigma_m: f64,
    ) -> Result<SequentialTest, InvalidTest> {
        if !(false_alarm > 0.0 && missed_detection > 0.0 && false_alarm + missed_detection < 1.0) {
            return Err(InvalidTest::Rates);
        }
        if !(prior_sigma_m > 0.0 && prior_sigma_m.is_finite()) {
            return Err(InvalidTest::Prior);
        }
        Ok(SequentialTest { false_alarm, missed_detection, prior_sigma_m })
    }

    /// The tolerated share of misses on which it says to act.
    pub fn false_alarm(&self) -> f64 {
        self.false_alarm
    }

    /// The tolerated share of collisions that it dismisses.
    pub fn missed_detection(&self) -> f64 {
        self.missed_detection
    }

    /// The spread of the miss, on each axis of the encounter plane, before any data.
    pub fn prior_sigma_m(&self) -> f64 {
        self.prior_sigma_m
    }

    /// The likelihood ratio from which it says to act.
    pub fn act_ratio(&self) -> f64 {
        (1.0 - self.missed_detection) / self.false_alarm
    }

    /// The likelihood ratio up to which it dismisses.
    pub fn dismiss_ratio(&self) -> f64 {
        self.missed_detection / (1.0 - self.false_alarm)
    }

    /// Weighs an estimate that holds all the data so far. Successive estimates share their data,
    /// so their ratios are never multiplied.
    pub fn weigh_plane(&self, plane: &Plane) -> Weighing {
        let prior_m2 = self.prior_sigma_m.powi(2);
        let (miss_m, sigma_m) = (plane.miss_m(), plane.sigma_m());
        let kept = sigma_m.map(|sigma_m| prior_m2 / (prior_m2 + sigma_m * sigma_m));
        let posterior = Plane::new(
            [0, 1].map(|axis| miss_m[axis] * kept[axis]),
            [0, 1].map(|axis| sigma_m[axis] * kept[axis].sqrt()),
            plane.hbr_m(),
        );
        self.weigh_probability(posterior.ok().map(|plane| plane.probability()), plane.hbr_m())
    }

    /// Weighs a CDM. It is not dismissed on a probability that may be too low, against a verdict
    /// to act, or on a jump that no later CDM has borne out yet. Nor is one acted on that the
    /// policy clears: odds can rise twentyfold and still be negligible.
    pub fn weigh(&self, step: &Step) -> Weighing {
        let (update, conjunction) = (step.update, step.update.conjunction());
        let weighing = match update.faithful_plane() {
            Some(plane) => self.weigh_plane(&plane),
            None => self.weigh_probability(update.pc(), conjunction.hbr_m()),
        };
        let is_doubtful = conjunction.assessment().may_understate || step.is_jump();
        let weighing = if is_doubtful { weighing.without(Advice::Dismiss) } else { weighing };
        match update.verdict() {
            Verdict::Act => weighing.without(Advice::Dismiss),
            Verdict::Clear => weighing.without(Advice::Act),
            _ => weighing,
        }
    }

    /// The likelihood ratio is the odds of collision now over the odds before any data.
    fn weigh_probability(&self, posterior: Option<f64>, hbr_m: f64) -> Weighing {
        let prior_odds = (0.5 * (hbr_m / self.prior_sigma_m).powi(2)).exp_m1();
        let ratio = posterior.map(|pc| pc / (1.0 - pc).max(f64::EPSILON) / prior_odds);
        let likelihood_ratio = ratio.filter(|ratio| ratio.is_finite());
        let advice = match likelihood_ratio {
            Some(ratio) if ratio >= self.act_ratio() => Advice::Act,
            Some(ratio) if ratio <= self.dismiss_ratio() => Advice::Dismiss,
            _ => Advice::Wait,
        };
        Weighing { advice, likelihood_ratio }
    }
}
