//! The charts of an event, and of many.

pub(crate) mod contours;
pub(crate) mod plane;
pub(crate) mod timeline;
pub(crate) mod trade;
pub(crate) mod trend;

use nearpass_decide::words::{duration, length, probability};
use nearpass_decide::{Event, Update};
use nearpass_risk::Verdict;

use crate::chart::{Axis, Chart};

/// Of an event's CDMs, this many of the latest are shown.
pub(crate) const MOST_UPDATES: usize = 24;
/// No axis of probability goes lower.
const LEAST_PC: f64 = 1e-10;

/// The index of the first CDM that is shown.
pub(crate) fn first_shown(event: &Event) -> usize {
    event.updates().len().saturating_sub(MOST_UPDATES)
}

pub(crate) fn action_threshold(event: &Event) -> Option<f64> {
    event.conjunction().threshold(Verdict::Act)
}

fn power(value: f64) -> String {
    format!("{value:.0e}").replace("1e0", "1")
}

/// An axis over some probabilities and the threshold.
fn probability_axis(values: impl IntoIterator<Item = f64>, threshold: Option<f64>) -> Axis {
    let around = threshold.into_iter().flat_map(|threshold| [threshold, threshold / 30.0]);
    let values = values.into_iter().chain(around).map(|pc| pc.max(LEAST_PC));
    let mut axis = Axis::log("Probability of collision", values, 4.0, power);
    axis.ends[1] = axis.ends[1].min(1.5);
    axis
}

fn draw_threshold(chart: &mut Chart, threshold: Option<f64>) {
    if let Some(threshold) = threshold {
        chart.level("limit", threshold, "act");
    }
}

/// The style of a CDM's point: the colour of its verdict, and larger for the latest.
fn style(event: &Event, index: usize) -> String {
    let verdict = event.updates()[index].conjunction().decision().verdict;
    if index + 1 == event.updates().len() {
        format!("{verdict} latest")
    } else {
        verdict.to_string()
    }
}

/// The first line that a CDM's point shows.
fn heading(event: &Event, index: usize) -> String {
    let ahead = event.updates()[index].time_left_s().filter(|&left_s| left_s > 0.0);
    let ahead = ahead.map(|left_s| format!(", {} ahead", duration(left_s))).unwrap_or_default();
    format!("CDM {} of {}{ahead}", index + 1, event.updates().len())
}

/// The miss and the probability, a line each.
fn risk(update: &Update) -> String {
    let conjunction = update.conjunction();
    let pc = conjunction.assessment().pc.map_or_else(|| "unknown".into(), probability);
    format!("Miss {}\nProbability {pc}", length(conjunction.miss_distance_m()))
}

/// A unit in which a length reads well, and its size in metres.
fn unit_for(metres: f64) -> (&'static str, f64) {
    if metres.abs() < 3e3 { ("m", 1.0) } else { ("km", 1e3) }
}

/// The same for a length of time, in seconds.
fn time_unit_for(seconds: f64) -> (&'static str, f64) {
    if seconds.abs() < 260e3 { ("Hours", 3_600.0) } else { ("Days", 86_400.0) }
}
