//! Events and their updates as lines of results.

use nearpass_pipeline::Row;
use nearpass_risk::Verdict;
use schemars::JsonSchema;
use serde::Serialize;

use crate::{Advice, Event, Review, Status, Step, Tendency};

/// An event as one line of results. The risk is that of its latest CDM.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct EventRow {
    /// Its id.
    pub event: String,
    /// The approach, its risk and its verdict.
    #[serde(flatten)]
    pub latest: Row,
    /// Whether the latest CDM still stands.
    pub status: Status,
    /// From now to the closest approach; negative once that has passed.
    pub time_left_s: f64,
    /// How many CDMs there are.
    pub updates: usize,
    /// Which way the probability went with the latest.
    pub trend: Option<Tendency>,
    /// What the sequential test says.
    pub advice: Advice,
    /// How many times likelier the data are if the objects collide than if they miss.
    pub likelihood_ratio: Option<f64>,
    /// Whether object 1 can manoeuvre, if that is known.
    pub can_move1: Option<bool>,
    /// Whether object 2 can.
    pub can_move2: Option<bool>,
    /// The codes of the reasons to trust the probability less.
    pub doubts: Vec<&'static str>,
    /// Whether a collision would break up both objects, if both masses are known.
    pub catastrophic: Option<bool>,
    /// How many fragments over 5 cm it would make.
    pub fragments: Option<f64>,
    /// That number times the probability.
    pub expected_fragments: Option<f64>,
    /// The name of the latest CDM: its file or, in a store, its id.
    pub source: String,
}

impl EventRow {
    /// The names of the fields, in order.
    pub fn fields() -> Vec<&'static str> {
        let own = [
            "status",
            "time_left_s",
            "updates",
            "trend",
            "advice",
            "likelihood_ratio",
            "can_move1",
            "can_move2",
            "doubts",
            "catastrophic",
            "fragments",
            "expected_fragments",
            "source",
        ];
        [&["event"], Row::FIELDS, &own].concat()
    }

    /// The verdict or, where that no longer stands, `cleared` or `merged`.
    pub fn standing(&self) -> String {
        if self.status.is_closed() {
            self.status.to_string()
        } else {
            self.latest.verdict.to_string()
        }
    }
}

/// One CDM of an event as one line of results.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct UpdateRow {
    /// The event's id.
    pub event: String,
    /// Its place among the event's CDMs, from 1.
    pub update: usize,
    /// The date of its data in UTC: of the newer orbit if it names its orbits, else its own.
    pub dated: Option<String>,
    /// From that date to the closest approach.
    pub time_left_s: Option<f64>,
    /// The time of closest approach, in UTC.
    pub tca: String,
    /// The distance at that time.
    pub miss_distance_m: f64,
    /// The probability of collision.
    pub pc: Option<f64>,
    /// The most that it could be.
    pub max_pc: Option<f64>,
    /// The smaller sigma of the combined covariance in the encounter plane.
    pub sigma_minor_m: Option<f64>,
    /// The larger.
    pub sigma_major_m: Option<f64>,
    /// How far the miss has moved in that plane, in sigmas of the CDM before.
    pub moved_sigmas: Option<f64>,
    /// Whether that is more than the earlier covariance can explain.
    pub jump: bool,
    /// What the policy said of it.
    pub verdict: Verdict,
    /// What the sequential test said.
    pub advice: Advice,
    /// How many times likelier its data are if the objects collide than if they miss.
    pub likelihood_ratio: Option<f64>,
    /// Who made it.
    pub originator: String,
    /// Its name: its file or, in a store, its id.
    pub source: String,
}

impl UpdateRow {
    /// The names of the fields, in order.
    pub const FIELDS: &[&str] = &[
        "event",
        "update",
        "dated",
        "time_left_s",
        "tca",
        "miss_distance_m",
        "pc",
        "max_pc",
        "sigma_minor_m",
        "sigma_major_m",
        "moved_sigmas",
        "jump",
        "verdict",
        "advice",
        "likelihood_ratio",
        "originator",
        "source",
    ];
}

impl Review {
    /// An event's line of results.
    pub fn row(&self, event: &Event) -> EventRow {
        let (latest, weighing) = (event.latest(), self.weigh(event));
        let assessment = event.conjunction().assessment();
        let mut doubts = Vec::new();
        for doubt in event.doubts(self.now()) {
            if !doubts.contains(&doubt.code) {
                doubts.push(doubt.code);
            }
        }
        EventRow {
            event: event.id().to_owned(),
            latest: event.conjunction().row(),
            status: event.status(),
            time_left_s: event.tca().seconds_since(self.now()),
            updates: event.updates().len(),
            trend: event.tendency(),
            advice: weighing.advice,
            likelihood_ratio: weighing.likelihood_ratio,
            can_move1: latest.can_move(0),
            can_move2: latest.can_move(1),
            doubts,
            catastrophic: assessment.consequence.map(|consequence| consequence.catastrophic),
            fragments: assessment.consequence.map(|consequence| consequence.mean_fragments),
            expected_fragments: assessment.expected_fragments(),
            source: latest.source().to_owned(),
        }
    }

    /// A line for each of an event's CDMs, the latest last.
    pub fn update_rows(&self, event: &Event) -> Vec<UpdateRow> {
        (1..).zip(event.trend()).map(|(count, step)| self.update_row(event, count, step)).collect()
    }

    fn update_row(&self, event: &Event, count: usize, step: Step) -> UpdateRow {
        let update = step.update;
        let (conjunction, sigma_m) = (update.conjunction(), update.plane().map(|p| p.sigma_m()));
        let weighing = self.test().weigh(&step);
        UpdateRow {
            event: event.id().to_owned(),
            update: count,
            dated: update.dated().map(|dated| self.utc(dated)),
            time_left_s: update.time_left_s(),
            tca: self.utc(conjunction.tca()),
            miss_distance_m: conjunction.miss_distance_m(),
            pc: update.pc(),
            max_pc: conjunction.assessment().maximum.map(|maximum| maximum.pc),
            sigma_minor_m: sigma_m.map(|[minor_m, _]| minor_m),
            sigma_major_m: sigma_m.map(|[_, major_m]| major_m),
            moved_sigmas: step.moved_sigmas,
            jump: step.is_jump(),
            verdict: update.verdict(),
            advice: weighing.advice,
            likelihood_ratio: weighing.likelihood_ratio,
            originator: update.cdm().header.originator.clone(),
            source: update.source().to_owned(),
        }
    }
}
