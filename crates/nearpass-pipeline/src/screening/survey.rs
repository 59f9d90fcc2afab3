//! What each candidate volume would catch, and at what cost in alerts (ISO/TR 16158, 6.5).

use std::collections::BTreeMap;
use std::f64::consts::PI;
use std::ops::ControlFlow;

use nalgebra::{Matrix2x3, Matrix3, Vector2, Vector3};
use nearpass_frames::{LocalFrame, State};
use nearpass_screen::{Approach, Object, Shape, Volume};
use rayon::prelude::*;
use schemars::JsonSchema;
use serde::Serialize;

use crate::{DAY_S, Member, Population};

const YEAR_S: f64 = 365.25 * DAY_S;

/// How one volume would serve one primary.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct VolumeScore {
    /// The primary.
    pub object: String,
    /// The volume.
    pub volume: String,
    /// The chance that a true collision is forecast to pass through the volume.
    pub detection_probability: Option<f64>,
    /// How often the volume is entered, at the rate of the time that was screened.
    pub alerts_per_year: Option<f64>,
    /// The approaches that entered it in that time.
    pub alerts: usize,
    /// The approaches over which the detection probability is averaged.
    pub samples: usize,
    /// Those of them for which a covariance had to be assumed.
    pub assumed_samples: usize,
}

/// The sums for one primary, with an entry for each candidate.
#[derive(Clone, Debug)]
struct Tally {
    alerts: Vec<usize>,
    detected: Vec<f64>,
    samples: usize,
    assumed_samples: usize,
}

/// What one approach shows of the volumes around one of its objects.
struct Sample {
    member: usize,
    entered: Vec<bool>,
    detected: Option<Vec<f64>>,
    is_assumed: bool,
}

impl Population {
    /// Scores each volume around each primary.
    ///
    /// The approaches within reach of the largest volume sample the directions and covariances
    /// from which a collision could come. An object without a covariance is given
    /// `assumed_sigma_m`: radial, in-track and cross-track.
    pub fn survey(&self, candidates: &[Volume], assumed_sigma_m: [f64; 3]) -> Vec<VolumeScore> {
        let reach_m = candidates.iter().map(Volume::reach_m).fold(0.0, f64::max);
        let around = Volume::new(Shape::Sphere, &[reach_m]).ok();
        let object = |member: &Member| {
            let is_primary = member.is_primary();
            member
                .object(None, false)
                .with_volume(around.filter(|_| is_primary))
                .with_focus(is_primary)
        };
        let objects: Vec<Object> = self.members().iter().map(object).collect();
        let empty = Tally::new(candidates.len());
        let primaries = (0..).zip(self.members()).filter(|(_, member)| member.is_primary());
        let mut tallies: BTreeMap<usize, Tally> =
            primaries.map(|(at, _)| (at, empty.clone())).collect();
        let search = self.screening().search();
        let summary = search.run(&objects, |approaches, _| {
            let samples = |approach: &Approach| {
                let entered: Vec<_> =
                    candidates.iter().map(|&v| search.enters(&objects, approach, v)).collect();
                let (covariance, is_assumed) =
                    combined_covariance(&objects, approach, assumed_sigma_m);
                let sides = (0..2).filter(|&side| approach.passes[side].is_some());
                let sample = |side: usize| Sample {
                    member: approach.objects[side],
                    entered: entered.iter().map(|entered| entered[side]).collect(),
                    detected: candidates
                        .iter()
                        .map(|v| detection(v, approach, side, &covariance))
                        .collect(),
                    is_assumed,
                };
                sides.map(sample).collect::<Vec<_>>()
            };
            let passing = approaches.par_iter().filter(|approach| !approach.co_located);
            for sample in passing.flat_map_iter(samples).collect::<Vec<_>>() {
                tallies.entry(sample.member).and_modify(|tally| tally.add(&sample));
            }
            ControlFlow::Continue(())
        });
        let scores = tallies.iter().flat_map(|(&member, tally)| {
            let gaps = summary.unscreened.iter().filter(|entry| entry.object == member);
            let screened_s =
                self.period().seconds() - gaps.map(|gap| gap.span.seconds()).sum::<f64>();
            let id = self.members()[member].id();
            (0..).zip(candidates).map(move |(at, volume)| tally.score(id, at, volume, screened_s))
        });
        scores.collect()
    }
}

impl Tally {
    fn new(candidates: usize) -> Tally {
        let (alerts, detected) = (vec![0; candidates], vec![0.0; candidates]);
        Tally { alerts, detected, samples: 0, assumed_samples: 0 }
    }

    fn add(&mut self, sample: &Sample) {
        self.alerts
            .iter_mut()
            .zip(&sample.entered)
            .for_each(|(sum, &one)| *sum += usize::from(one));
        if let Some(detected) = &sample.detected {
            self.detected.iter_mut().zip(detected).for_each(|(sum, one)| *sum += one);
            self.samples += 1;
            self.assumed_samples += usize::from(sample.is_assumed);
        }
    }

    fn score(
        &self,
        object: &str,
        candidate: usize,
        volume: &Volume,
        screened_s: f64,
    ) -> VolumeScore {
        let finite = |ratio: f64| ratio.is_finite().then_some(ratio);
        VolumeScore {
            object: object.to_owned(),
            volume: volume.to_string(),
            detection_probability: finite(self.detected[candidate] / self.samples as f64),
            alerts_per_year: finite(self.alerts[candidate] as f64 * YEAR_S / screened_s),
            alerts: self.alerts[candidate],
            samples: self.samples,
            assumed_samples: self.assumed_samples,
        }
    }
}

/// The covariance of the relative position, and whether a part of it is assumed.
fn combined_covariance(
    objects: &[Object],
    approach: &Approach,
    assumed_sigma_m: [f64; 3],
) -> (Matrix3<f64>, bool) {
    let known = [0, 1].map(|side| {
        let leg = objects.get(approach.objects[side])?.legs().get(approach.legs[side])?;
        let position = leg.trajectory.covariance(approach.tca).ok()??.fixed_resize::<3, 3>(0.0);
        (position.trace() > 0.0).then_some(position)
    });
    let assumed = |state: &State| {
        let spread = state.axes(LocalFrame::Rtn) * Matrix3::from_diagonal(&assumed_sigma_m.into());
        spread * spread.transpose()
    };
    let each = known.iter().zip(&approach.states);
    (
        each.map(|(known, state)| known.unwrap_or_else(|| assumed(state))).sum(),
        known.contains(&None),
    )
}

fn detection(
    volume: &Volume,
    approach: &Approach,
    side: usize,
    covariance: &Matrix3<f64>,
) -> Option<f64> {
    let direction = approach.states[1].velocity_m_s - approach.states[0].velocity_m_s;
    chance_of_passing_through(volume, &approach.states[side], &direction, covariance)
}

/// The chance that a straight path meets a volume, when it would hit the centre but for a
/// Gaussian error.
///
/// That is the Gaussian's mass on the volume's shadow in the encounter plane. In units of sigma
/// the mass within the distance ρ(θ) of the shadow's rim is the mean of 1 − exp(−ρ²/2) over θ.
fn chance_of_passing_through(
    volume: &Volume,
    owner: &State,
    direction: &Vector3<f64>,
    covariance: &Matrix3<f64>,
) -> Option<f64> {
    const ANGLES: u32 = 32;

    let along = direction.try_normalize(0.0)?;
    let across = along.cross(&Vector3::ith(along.iamin(), 1.0)).normalize();
    let plane = Matrix2x3::from_rows(&[across.transpose(), along.cross(&across).transpose()]);
    let spread = plane.transpose() * (plane * covariance * plane.transpose()).cholesky()?.l();
    let mass = |angle: u32| {
        let (sin, cos) = (PI * f64::from(angle) / f64::from(ANGLES)).sin_cos();
        let offset = spread * Vector2::new(cos, sin);
        // The best point of the path is no farther out than the volume grown to hold `offset`.
        let limit_m = volume.gauge(owner, &offset) * volume.reach_m();
        let gauge = least(|at_m| volume.gauge(owner, &(offset + along * at_m)), limit_m);
        -(-0.5 / (gauge * gauge)).exp_m1()
    };
    Some((0..ANGLES).map(mass).sum::<f64>() / f64::from(ANGLES))
}

/// The least value of a convex function between `-limit` and `limit`.
fn least(function: impl Fn(f64) -> f64, limit: f64) -> f64 {
    let (mut low, mut high) = (-limit, limit);
    for _ in 0..24 {
        let (middle, nudge) = ((low + high) / 2.0, (high - low) * 1e-3);
        if function(middle - nudge) < function(middle + nudge) {
            high = middle + nudge;
        } else {
            low = middle - nudge;
        }
    }
    function((low + high) / 2.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chance(volume: &str, direction: [f64; 3], sigma_m: [f64; 3]) -> f64 {
        let owner = State::new([7e6, 0.0, 0.0], [0.0, 7.5e3, 0.0]);
        let covariance = Matrix3::from_diagonal(&sigma_m.map(|sigma| sigma * sigma).into());
        chance_of_passing_through(&volume.parse().unwrap(), &owner, &direction.into(), &covariance)
            .unwrap()
    }

    #[test]
    fn a_sphere_catches_a_round_error_by_rayleighs_law() {
        let found = chance("sphere:2km", [0.3, -1.0, 0.7], [1e3; 3]);
        assert!((found - (1.0 - (-2.0_f64).exp())).abs() < 1e-9, "{found}");
    }

    #[test]
    fn a_box_seen_head_on_catches_one_sigma_by_two() {
        let found = chance("box:0.5x25x4km", [0.0, 1.0, 0.0], [500.0, 9e4, 2e3]);
        assert!((found - 0.682_689 * 0.954_500).abs() < 1e-3, "{found}");
    }

    #[test]
    fn a_box_seen_at_an_angle_casts_a_wider_shadow() {
        let sigma_m = 10e3 * 2.0_f64.sqrt();
        let found = chance("box:1x10x10km", [0.0, 1.0, 1.0], [500.0, sigma_m, sigma_m]);
        assert!((found - 0.954_500 * 0.682_689).abs() < 1e-3, "{found}");
    }
}
