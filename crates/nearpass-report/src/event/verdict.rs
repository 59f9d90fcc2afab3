//! The verdict in a sentence, the figures behind it, and the sequential test beside it.

use nearpass_decide::words::{length, minute, number, probability, speed};
use nearpass_decide::{Advice, Event, EventRow, Review, Status};
use nearpass_risk::Verdict;

use crate::plots::action_threshold;
use crate::ranking::{movers, when};

/// A figure with its name above and a remark below.
pub(super) struct Figure {
    pub(super) name: &'static str,
    pub(super) value: String,
    pub(super) note: String,
}

pub(super) fn sentence(event: &Event, row: &EventRow) -> String {
    let latest = &row.latest;
    let pass = format!(
        "they {} {} apart {}",
        if row.time_left_s < 0.0 { "were to pass" } else { "pass" },
        length(latest.miss_distance_m),
        when(row.time_left_s)
    );
    let risk = match (latest.pc, latest.max_pc) {
        (Some(pc), _) => {
            format!("a probability of collision of {}{}", probability(pc), against(pc, event))
        }
        (None, Some(most)) => format!("an unknown probability of up to {}", probability(most)),
        (None, None) => "an unknown probability".into(),
    };
    let rule = format!("by the rule {}", latest.rule);
    match (row.status, latest.verdict) {
        (Status::Cleared, _) => "Cleared: newer orbits show no such approach any more.".into(),
        (Status::Merged, _) => "Merged: another event is the same approach, and carries on.".into(),
        (_, Verdict::Clear) => format!("No action is needed: {pass}, with {risk}."),
        (_, Verdict::Act) if is_above(latest.pc, event) => format!("Act: {pass}, with {risk}."),
        (_, Verdict::Act) => format!("Act, {rule}: {pass}, with {risk}."),
        (_, Verdict::Watch) => format!("Watch, {rule}: {pass}, with {risk}."),
        _ => format!("The risk cannot be ruled out: {pass}, with {risk}."),
    }
}

fn is_above(pc: Option<f64>, event: &Event) -> bool {
    pc.zip(action_threshold(event)).is_some_and(|(pc, threshold)| pc >= threshold)
}

fn against(pc: f64, event: &Event) -> String {
    let Some(threshold) = action_threshold(event) else { return String::new() };
    let relation = match pc / threshold {
        ratio @ 9.95.. => format!("{ratio:.0} times"),
        ratio @ 1.05.. => format!("{ratio:.1} times"),
        1.0.. => "just over".into(),
        _ => "below".into(),
    };
    format!(", {relation} the threshold of {}", probability(threshold).replace(".0e", "e"))
}

pub(super) fn figures(event: &Event, row: &EventRow) -> Vec<Figure> {
    let (latest, assessment) = (&row.latest, event.conjunction().assessment());
    let figure =
        |name, value, note: Option<String>| Figure { name, value, note: note.unwrap_or_default() };
    let pc = latest.pc.map_or_else(|| "unknown".into(), probability);
    let most = latest.max_pc.map(|most| format!("at most {}", probability(most)));
    let radial =
        assessment.geometry.map(|one| format!("{} radial", length(one.miss_rtn_m[0].abs())));
    let radius = format!("radius {}", length(latest.hbr_m));
    vec![
        figure("Probability", pc, most),
        figure("Miss", length(latest.miss_distance_m), radial),
        figure("Closest approach", when(row.time_left_s), Some(minute(&latest.tca))),
        figure("Relative speed", speed(latest.relative_speed_m_s), Some(radius)),
        figure("Can move", movers(event).into(), Some(format!("the test says {}", row.advice))),
        consequence(row),
    ]
}

fn consequence(row: &EventRow) -> Figure {
    let (value, note) = match (row.catastrophic, row.fragments) {
        (Some(is_catastrophic), Some(fragments)) => {
            let expected =
                row.expected_fragments.map(|mean| format!(", {} expected", number(mean)));
            let note = format!("{fragments:.0} fragments{}", expected.unwrap_or_default());
            (if is_catastrophic { "break-up" } else { "damage" }, note)
        }
        _ => ("unknown", "needs both masses".into()),
    };
    Figure { name: "If they collide", value: value.into(), note }
}

/// The sequential test, on a scale from dismissing to acting.
pub(super) struct Test {
    pub(super) advice: Advice,
    /// Where the evidence lies, in percent. The two limits are at 25 and 75.
    pub(super) percent: Option<u8>,
    pub(super) evidence: String,
    pub(super) rates: String,
}

impl Test {
    pub(super) fn new(review: &Review, event: &Event, row: &EventRow) -> Test {
        let test = review.test();
        let (low, high) = (test.dismiss_ratio(), test.act_ratio());
        let share = |ratio: f64| (ratio.max(f64::MIN_POSITIVE) / low).ln() / (high / low).ln();
        let times = |ratio: f64| if ratio > 1e5 { "far".into() } else { number(ratio) + " times" };
        let mut evidence = match row.likelihood_ratio {
            Some(ratio @ 1.0..) => {
                format!("The data are {} likelier if they collide.", times(ratio))
            }
            Some(ratio) => format!("The data are {} likelier if they miss.", times(1.0 / ratio)),
            None if event.status().is_closed() => "The event is closed.".into(),
            None => "Without a probability there is nothing to weigh.".into(),
        };
        let is_decisive = row.likelihood_ratio.is_some_and(|ratio| ratio <= low || ratio >= high);
        if row.advice == Advice::Wait && is_decisive {
            evidence += " It waits all the same, for the verdict or a doubt.";
        }
        let [false_alarms, missed] =
            [test.false_alarm(), test.missed_detection()].map(|rate| number(100.0 * rate));
        Test {
            advice: row.advice,
            percent: row.likelihood_ratio.map(|r| (25.0 + 50.0 * share(r)).clamp(2.0, 98.0) as u8),
            evidence,
            rates: format!(
                "It acts on at most {false_alarms} % of misses spread by {}, and dismisses at most \
                 {missed} % of collisions.",
                length(test.prior_sigma_m())
            ),
        }
    }
}
