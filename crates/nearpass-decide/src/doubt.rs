//! Reasons to trust an event's probability less (ISO/TR 16158, 8.3).

use std::collections::HashSet;

use ccsds_messages::cdm::{Object, ObjectType};
use nearpass_frames::Instant;
use nearpass_pipeline::{Party, keys};
use nearpass_risk::{Note, Verdict};
use schemars::JsonSchema;
use serde::Serialize;

use crate::words::{duration, label, length, number, probability};
use crate::{DAY_S, Event, Status, Update};

/// Two probabilities differ if one is this many times the other, and that one matters.
const DIFFERENT_BY: f64 = 2.0;
const MATTERS_FROM_PC: f64 = 1e-7;
const OVERDUE_AFTER_S: f64 = 2.0 * DAY_S;
const LEAST_ACCEPTED_PERCENT: f64 = 80.0;
const LEAST_TRACKS: u32 = 5;

/// A reason to trust an event's probability less.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Doubt {
    /// A short name that stays the same, such as `diluted`.
    pub code: &'static str,
    /// The reason in a sentence.
    pub text: String,
}

#[derive(Default)]
struct Doubts(Vec<Doubt>);

impl Event {
    /// Every reason to trust its latest probability less, the weightiest first.
    pub fn doubts(&self, now: Instant) -> Vec<Doubt> {
        let (mut doubts, latest) = (Doubts::default(), self.latest());
        doubts.of_probability(latest);
        doubts.of_history(self, now);
        doubts.of_provider(latest);
        doubts.of_geometry(latest);
        for (party, object) in latest.conjunction().parties().iter().zip(&latest.cdm().objects) {
            doubts.of_orbit(party, object, latest);
        }
        doubts.0
    }
}

impl Doubts {
    fn add(&mut self, code: &'static str, text: impl Into<String>) {
        self.0.push(Doubt { code, text: text.into() });
    }

    fn of_probability(&mut self, update: &Update) {
        let assessment = update.conjunction().assessment();
        let reason = assessment.reason.trim_end_matches('.');
        if assessment.pc.is_none() {
            self.add("no-pc", format!("There is no probability: {reason}."));
        } else if assessment.may_understate {
            self.add("understated", format!("The probability may be too low: {reason}."));
        }
        if let Some(maximum) = assessment.maximum.filter(|_| assessment.diluted == Some(true)) {
            let most = probability(maximum.pc);
            let cause = "The covariance is so large that it dilutes the probability";
            self.add("diluted", format!("{cause}: a smaller one could raise it to {most}."));
        }
        for note in &assessment.notes {
            let code = match note {
                Note::DensityCorrected => continue,
                Note::Truncated { .. } => "truncated",
                _ => "covariance",
            };
            self.add(code, format!("In the latest CDM {note}."));
        }
    }

    fn of_history(&mut self, event: &Event, now: Instant) {
        if event.status() == Status::NotScreened {
            self.add("not-screened", "A current orbit no longer covers the closest approach.");
        }
        let trend = event.trend();
        let jump = (1..).zip(&trend).filter(|(_, step)| step.is_jump()).last();
        if let Some((count, sigmas)) = jump.and_then(|(n, step)| Some((n, step.moved_sigmas?))) {
            let (all, sigmas) = (trend.len(), number(sigmas));
            let cause = "an object manoeuvred, or the covariance before it was too small";
            self.add(
                "jump",
                format!("CDM {count} of {all} moved the miss by {sigmas} σ: {cause}."),
            );
        }
        let (latest, mut seen) = (event.latest(), HashSet::new());
        for other in event.updates().iter().rev() {
            let (originator, verdict) = (&other.cdm().header.originator, other.verdict());
            if seen.insert(originator) && verdict > latest.verdict() {
                self.add("disputed", format!("The last CDM from {originator} gives “{verdict}”."));
            }
        }
        let age_s = latest.created().map_or(0.0, |created| now.seconds_since(created));
        if age_s > OVERDUE_AFTER_S && now < event.tca() && !event.status().is_closed() {
            self.add("overdue", format!("The latest CDM is {} old.", duration(age_s)));
        }
    }

    fn of_provider(&mut self, update: &Update) {
        let cdm = update.cdm();
        if let Some((theirs, ours)) = cdm.relative.collision_probability.zip(update.pc())
            && theirs.max(ours) > MATTERS_FROM_PC.max(DIFFERENT_BY * theirs.min(ours))
        {
            let [theirs, ours] = [theirs, ours].map(probability);
            let reason = update.conjunction().assessment().reason.trim_end_matches('.');
            self.add("differs", format!("The CDM prints {theirs}, against {ours} here: {reason}."));
        }
        let stated = cdm.annotation(keys::VERDICT).and_then(|stated| stated.value.parse().ok());
        if let Some(verdict) = stated.filter(|&stated: &Verdict| stated > update.verdict()) {
            let cause = "it was judged by another policy, radius or method";
            self.add("disputed", format!("The CDM itself says “{verdict}”: {cause}."));
        }
    }

    fn of_geometry(&mut self, update: &Update) {
        let row = update.conjunction().row();
        let stated = update.cdm().annotation(keys::RADIUS_SOURCE);
        let source = stated.filter(|_| row.hbr_source == "message");
        let source = source.map_or(row.hbr_source, |stated| stated.value);
        if source.contains("default") {
            let radius = length(row.hbr_m);
            self.add("radius", format!("The radius of {radius} is assumed ({source})."));
        }
        if row.at_edge {
            self.add("at-edge", "The objects may come closer outside the period or an orbit.");
        }
        if row.co_located {
            self.add("co-located", "The two are docked, or are one object under two names.");
        }
    }

    fn of_orbit(&mut self, party: &Party, object: &Object, update: &Update) {
        let (name, od) = (label(party), &object.od);
        for caution in object.annotations().filter(|annotation| annotation.is("CAUTION")) {
            self.add("orbit", format!("{name}: {}.", caution.value));
        }
        let mut weak = |fault: String| self.add("weak-fit", format!("{name}: {fault}."));
        if let Some(rms) = od.weighted_rms.filter(|&rms| rms > largest_rms(object)) {
            weak(format!("the orbit fits its observations badly (weighted RMS {})", number(rms)));
        }
        let accepted = od.residuals_accepted_percent.filter(|&percent| percent > 0.0);
        if let Some(percent) = accepted.filter(|&percent| percent < LEAST_ACCEPTED_PERCENT) {
            weak(format!("only {percent:.0} % of the observations were accepted"));
        }
        if let Some(tracks) = od.tracks_used.filter(|tracks| (1..LEAST_TRACKS).contains(tracks)) {
            weak(format!("the orbit rests on few tracks ({tracks})"));
        }
        let tca = update.cdm().relative.tca;
        let forecast_s = od.time_lastob_end.map(|last| tca.seconds_since(last));
        if let Some((forecast_s, span_days)) = forecast_s.zip(od.actual_od_span_days)
            && span_days > 0.0
            && forecast_s > span_days * DAY_S
        {
            let [forecast, span] = [forecast_s, span_days * DAY_S].map(duration);
            weak(format!("the orbit is forecast for {forecast} from {span} of observations"));
        }
    }
}

/// Small and tumbling objects are tracked less well, and their fits are judged less strictly.
fn largest_rms(object: &Object) -> f64 {
    match object.metadata.object_type {
        Some(ObjectType::Payload) => 1.5,
        Some(ObjectType::RocketBody) => 2.0,
        _ => 5.0,
    }
}
