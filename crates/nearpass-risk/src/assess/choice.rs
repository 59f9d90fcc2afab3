//! Which method gives the probability, and why.

use super::case::Case;
use super::{bounds, boxes};
use crate::curved::{Count, Pair};
use crate::hull::Hull;
use crate::{Assessment, Method, NEGLIGIBLE_PC, Note, Options, Plane, RiskError, Trials};

/// Plain 2D is valid while the logarithm of its ratio to 2D-Nc is within this (Hall, Baars and
/// Casali 2023).
const AGREEMENT: f64 = 0.02;

/// Two-body motion from one pair of states means little over more periods than this.
const LONGEST_WINDOW_PERIODS: f64 = 10.0;

/// Monte Carlo stands in for an integral that did not converge only with this many hits.
const LEAST_HITS: u64 = 100;

/// The trials that `auto` spends on checking an integral, and on replacing one.
const PROBE_TRIALS: u64 = 4096;
const FALLBACK_TRIALS: u64 = 65_536;

/// A pair that covers fewer hard-body radii in a period may come back to touch again.
const LINGERING_RADII: f64 = 100.0;

/// A probability and how it was found.
struct Answer {
    pc: f64,
    method: Method,
    reason: String,
    may_understate: bool,
}

impl Answer {
    fn new(pc: f64, method: Method, reason: impl Into<String>) -> Answer {
        Answer { pc, method, reason: reason.into(), may_understate: false }
    }
}

/// An answer, or the reason for none.
type Attempt = Result<Answer, String>;

/// Fills in everything that needs both covariances.
pub(super) fn compute(case: &Case, assessment: &mut Assessment) {
    assessment.plane = case.plain.map(|plain| plain.plane);
    assessment.pc_2d = assessment.plane.map(|plane| plane.probability());
    assessment.mahalanobis = Some(case.mahalanobis());
    let mut chooser = Chooser { case, assessment, count: None };
    let attempt = match case.options.method {
        Method::Auto => chooser.auto(),
        Method::Nc2d => chooser.nc_2d(),
        Method::Nc3d => chooser.nc_3d(Method::ASKED),
        Method::MonteCarlo => chooser.monte_carlo(),
        method @ (Method::BoxLinear | Method::BoxNonLinear) => chooser.boxes(method),
        method => chooser.straight(method, Method::ASKED),
    };
    let count = chooser.count;
    match attempt {
        Ok(answer) => {
            (assessment.pc, assessment.method) = (Some(answer.pc), Some(answer.method));
            (assessment.reason, assessment.may_understate) = (answer.reason, answer.may_understate);
        }
        Err(reason) => assessment.reason = reason,
    }
    if assessment.boxes.is_none() {
        assessment.boxes = boxes::probability(case, count.as_ref());
    }
    bounds::by_scaling(case, count.as_ref(), assessment);
}

struct Chooser<'a> {
    case: &'a Case<'a>,
    assessment: &'a mut Assessment,
    /// The integral over time, if one was taken.
    count: Option<Count>,
}

impl Chooser<'_> {
    fn auto(&mut self) -> Attempt {
        if let Err(obstacle) = self.pair() {
            let can_fall_back = self.case.pair.is_none() || !self.case.has_velocity;
            return match self.straight(Method::Disc, &format!("{obstacle}, which leaves plain 2D"))
            {
                Ok(answer) if can_fall_back => Ok(answer),
                Err(reason) if can_fall_back => Err(format!("{obstacle}, and {reason}")),
                _ => Err(obstacle),
            };
        }
        if self.case.options.window_s.is_some() {
            return self.nc_3d_or_trials(
                "a window was imposed, so the collision rate was integrated over it",
            );
        }
        let Some((_, effective)) = self.case.fast else {
            return self.slow();
        };
        let curved = effective.plane.probability();
        match self.assessment.pc_2d.filter(|&plain| agree(plain, curved)) {
            Some(plain) => Ok(Answer::new(
                plain,
                Method::Disc,
                "the encounter is brief and plain 2D is within 2 percent of 2D-Nc",
            )),
            None => {
                self.assessment.effective_plane = Some(effective.plane);
                Ok(Answer::new(
                    curved,
                    Method::Nc2d,
                    "the encounter is brief, but the uncertainty bends with the orbit, which plain 2D ignores",
                ))
            }
        }
    }

    /// An encounter that no one plane is known to describe.
    fn slow(&mut self) -> Attempt {
        let answer = self.nc_3d_or_trials(
            "the encounter is slow or long, so the collision rate was integrated over it",
        )?;
        let is_valid = |plain: &f64| {
            self.case.is_brief && answer.method == Method::Nc3d && agree(*plain, answer.pc)
        };
        Ok(self.assessment.pc_2d.filter(is_valid).map_or(answer, |plain| {
            Answer::new(
                plain,
                Method::Disc,
                "the encounter is brief and plain 2D is within 2 percent of 3D-Nc",
            )
        }))
    }

    /// A method that needs only the plain encounter plane.
    fn straight(&self, method: Method, why: &str) -> Attempt {
        let plane = self.assessment.plane.ok_or_else(|| RiskError::NoRelativeMotion.to_string())?;
        let pc = plane.probability_by(method).map_err(|error| error.to_string())?;
        let truth = self.case.fast.map(|(_, effective)| effective.plane.probability());
        let truth = truth.or(self.assessment.pc_2d.filter(|_| self.is_straight_flyby(&plane)));
        Ok(checked(Answer::new(pc, method, why), truth))
    }

    /// Whether an encounter with an object on no ellipse is too brief for anything to bend.
    fn is_straight_flyby(&self, plane: &Plane) -> bool {
        let (encounter, covariance_m2) = (self.case.encounter, &self.case.covariance_m2);
        self.case.pair.is_none()
            && bounds::is_quick(encounter, 20.0 * covariance_m2.trace().sqrt())
            && !bounds::bends(encounter, covariance_m2, plane)
    }

    /// The two uncertain orbits, if the inputs allow the methods that follow them.
    fn pair(&self) -> Result<Pair, String> {
        let pair = self.case.pair.ok_or("an object is on no elliptic orbit")?;
        if !self.case.has_velocity {
            return Err("a velocity covariance is missing".into());
        }
        if self
            .case
            .options
            .window_s
            .is_some_and(|window_s| window_s > LONGEST_WINDOW_PERIODS * pair.period_s())
        {
            return Err(format!(
                "the window exceeds {LONGEST_WINDOW_PERIODS} orbital periods, over which two-body motion does not hold"
            ));
        }
        Ok(pair)
    }

    fn nc_2d(&mut self) -> Attempt {
        let pair = self.pair()?;
        let effective = self.case.fast.map(|(_, effective)| effective);
        let any =
            effective.or_else(|| pair.peak(0.0, self.case.span_s(&pair))?.projection(pair.hbr_m));
        let plane = any.ok_or("2D-Nc did not converge: the encounter has no single peak")?.plane;
        self.assessment.effective_plane = Some(plane);
        let pc = plane.probability();
        Ok(checked(Answer::new(pc, Method::Nc2d, Method::ASKED), effective.map(|_| pc)))
    }

    fn nc_3d(&mut self, why: &str) -> Attempt {
        let pair = self.pair()?;
        let span_s = self.case.span_s(&pair);
        let count =
            pair.count(&Hull::sphere(pair.hbr_m), span_s).ok_or("3D-Nc did not converge")?;
        self.count = Some(count);
        self.assessment.effective_plane =
            count.closest.projection(pair.hbr_m).map(|effective| effective.plane);
        let pc = count.probability(self.case.options.window_s.is_some());
        if count.is_truncated || count.inside_at_start > 1e-3 * pc {
            self.assessment.notes.push(Note::Truncated { start_s: span_s[0], stop_s: span_s[1] });
        }
        Ok(Answer::new(pc, Method::Nc3d, why))
    }

    fn nc_3d_or_trials(&mut self, why: &str) -> Attempt {
        let failure = match self.nc_3d(why) {
            Ok(answer) => return Ok(self.without_repeats(answer.pc).unwrap_or(answer)),
            Err(failure) => failure,
        };
        let mut run = self.trials(&self.case.options.trials(PROBE_TRIALS))?;
        if run.high_95 * FALLBACK_TRIALS as f64 >= LEAST_HITS as f64 {
            run = self.trials(&self.case.options.trials(FALLBACK_TRIALS))?;
        }
        let Trials { hits, trials, .. } = run;
        if hits < LEAST_HITS {
            return Err(format!(
                "{failure}, and only {hits} of {trials} Monte Carlo trials collided"
            ));
        }
        Ok(self.counted(run, format!("{failure}, so collisions were counted")))
    }

    /// 3D-Nc counts every entry, and a pair that drifts by only a few radii in an orbit may touch
    /// twice. Where a short run and then a full one show that, the count of trials is the answer.
    fn without_repeats(&mut self, entries: f64) -> Option<Answer> {
        let (pair, closest) = (self.case.pair?, self.count?.closest);
        let lingers = closest.velocity_m_s.norm() * pair.period_s() < LINGERING_RADII * pair.hbr_m;
        if !lingers || entries * (PROBE_TRIALS as f64) < LEAST_HITS as f64 {
            return None;
        }
        let refuting = |trials| {
            let run = self.trials(&self.case.options.trials(trials)).ok();
            run.filter(|run| {
                run.hits >= LEAST_HITS / 2 && run.high_95 * (1.0 + AGREEMENT) < entries
            })
        };
        let run = refuting(PROBE_TRIALS).and_then(|_| refuting(FALLBACK_TRIALS))?;
        Some(
            self.counted(run, "the objects linger and may touch twice, so collisions were counted"),
        )
    }

    fn counted(&mut self, run: Trials, reason: impl Into<String>) -> Answer {
        self.assessment.monte_carlo = Some(run);
        Answer {
            may_understate: run.hits < LEAST_HITS,
            ..Answer::new(run.share(), Method::MonteCarlo, reason)
        }
    }

    fn monte_carlo(&mut self) -> Attempt {
        let run = self.trials(self.case.options)?;
        let Trials { hits, trials, low_95, high_95 } = run;
        let interval = format!("the 95 percent interval is {low_95:.3e} to {high_95:.3e}");
        let answer = self.counted(run, format!("{hits} of {trials} trials collided: {interval}"));
        if hits == 0 { Err(answer.reason) } else { Ok(answer) }
    }

    fn trials(&self, options: &Options) -> Result<Trials, String> {
        let pair = self.pair()?;
        Ok(match self.case.fast.filter(|_| options.window_s.is_none()) {
            Some((peak_s, _)) => pair.monte_carlo(None, peak_s, options),
            None => pair.monte_carlo(Some(self.case.span_s(&pair)), 0.0, options),
        })
    }

    fn boxes(&mut self, method: Method) -> Attempt {
        if self.case.encounter.bodies.iter().all(|body| body.cuboid.is_none()) {
            return Err("neither object has box dimensions".into());
        }
        // The sphere's answer finds the span and the peak on which the boxes' builds.
        let sphere = self.auto();
        let boxes = boxes::probability(self.case, self.count.as_ref())
            .ok_or("the boxes gave no outline")?;
        self.assessment.boxes = Some(boxes);
        let spread = if method == Method::BoxLinear {
            boxes.linear.ok_or_else(|| RiskError::NoRelativeMotion.to_string())?
        } else {
            self.pair()?;
            boxes.non_linear.ok_or("the integral over the boxes did not converge")?
        };
        let why = if boxes.attitude_known {
            "boxes at their known attitudes"
        } else {
            "boxes at the worst of all attitudes"
        };
        let is_plain =
            sphere.is_ok_and(|answer| answer.method == Method::Disc && !answer.may_understate);
        let truth = boxes.non_linear.or(is_plain.then_some(spread)).map(|spread| spread.max);
        Ok(checked(Answer::new(spread.max, method, why), truth))
    }
}

pub(super) fn agree(first: f64, second: f64) -> bool {
    first.max(second) < 1e-300 || (first / second).ln().abs() <= AGREEMENT
}

/// Says how an answer compares with the best one, which only a fast encounter has cheaply.
fn checked(mut answer: Answer, truth: Option<f64>) -> Answer {
    match truth {
        Some(truth) if agree(answer.pc, truth) => {}
        Some(truth) => {
            answer.may_understate = truth > answer.pc.max(NEGLIGIBLE_PC);
            answer.reason +=
                &format!("; without its approximations the probability is about {truth:.1e}");
        }
        None => {
            answer.may_understate = true;
            answer.reason += "; it assumes a brief encounter, which this is not";
        }
    }
    answer
}

impl Trials {
    fn share(&self) -> f64 {
        self.hits as f64 / self.trials as f64
    }
}
