//! Many events, by time and probability.

use nearpass_decide::words::number;
use nearpass_decide::{Event, Review};

use super::{action_threshold, draw_threshold, probability_axis, risk, time_unit_for};
use crate::chart::{Axis, Chart, Point, extent};
use crate::page::Links;
use crate::ranking::pair;

pub(crate) fn chart(review: &Review, events: &[Event], links: &Links) -> Option<Chart> {
    let place = |event: &Event| {
        let assessment = event.conjunction().assessment();
        let pc = assessment.pc.or(assessment.maximum.map(|maximum| maximum.pc))?;
        Some([event.tca().seconds_since(review.now()), pc])
    };
    let open = events.iter().filter(|event| event.verdict().is_some());
    let points: Vec<(&Event, Point)> = open.filter_map(|one| Some((one, place(one)?))).collect();
    let [first_s, last_s] = extent(points.iter().map(|(_, point)| point[0]))?;
    let first_s = first_s.min(0.0);
    let (unit, unit_s) = time_unit_for(last_s.abs().max(-first_s));
    let margin_s = (0.04 * (last_s - first_s)).max(1_800.0);
    let ends = [first_s - margin_s, last_s + margin_s].map(|end_s| end_s / unit_s);
    let threshold = points.iter().filter_map(|(event, _)| action_threshold(event)).reduce(f64::max);
    let y = probability_axis(points.iter().map(|(_, point)| point[1]), threshold);
    let x = Axis::linear(&format!("{unit} from now"), ends, number);
    let mut chart = Chart::new("Events in time", x, y);
    draw_threshold(&mut chart, threshold);
    for (event, [left_s, pc]) in points.into_iter().rev() {
        spot(&mut chart, event, [left_s / unit_s, pc], links);
    }
    Some(chart.captioned("An event without a probability stands at the most that it could be."))
}

/// A point that leads to its event.
pub(super) fn spot(chart: &mut Chart, event: &Event, point: Point, links: &Links) {
    let verdict = event.conjunction().decision().verdict;
    let text = format!("{}\n{}", pair(event), risk(event.latest()));
    chart.spot(verdict.name(), point, text).link = links.event(event.id());
}
