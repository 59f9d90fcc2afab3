//! The encounter plane, and the probability as its covariance grows and shrinks.

use nearpass_decide::Event;
use nearpass_decide::words::{label, length, number, probability};
use nearpass_risk::Plane;

use super::{
    action_threshold, draw_threshold, first_shown, heading, probability_axis, risk, style, unit_for,
};
use crate::chart::{Axis, Chart, HEIGHT, Point, WIDTH, extent};

/// Beyond this the axes get scales of their own, or the ellipses would be mere lines.
const TRUE_TO_SCALE_WITHIN: f64 = 4.0;
const CURVE_POINTS: usize = 48;

/// The hard body, and the miss with its uncertainty and its earlier places.
pub(crate) fn encounter(event: &Event) -> Option<Chart> {
    let (conjunction, latest) = (event.conjunction(), event.updates().len() - 1);
    let (hbr_m, plane) = (conjunction.hbr_m(), event.latest().plane());
    let [radial_m, along_m, across_m] = conjunction.assessment().geometry?.miss_rtn_m;
    let (titles, miss_m, sigma_m) = match plane.map(|plane| (plane.miss_m(), plane.sigma_m())) {
        Some(([y, x], [minor, major])) => {
            (["Major axis", "Minor axis"], [x.abs(), y.abs()], [major, minor])
        }
        None => (["Horizontal", "Radial"], [along_m.hypot(across_m), radial_m], [0.0; 2]),
    };
    let trail: Vec<(usize, Point)> = (event.trail_m().into_iter().enumerate())
        .filter(|&(index, _)| (first_shown(event)..latest).contains(&index))
        .filter_map(|(index, offset)| {
            Some((index, [miss_m[0] + offset?[1], miss_m[1] + offset?[0]]))
        })
        .chain([(latest, miss_m)])
        .collect();
    let ranges_m = [0, 1].map(|axis| {
        let reach_m = 3.0 * sigma_m[axis];
        let own = [-hbr_m, hbr_m, miss_m[axis] - reach_m, miss_m[axis] + reach_m];
        let [low, high] = extent(own).unwrap_or_default();
        // A wild early estimate must not shrink the latest to a speck.
        let near = |place: f64| place.clamp(2.0 * low - high, 2.0 * high - low);
        let all = trail.iter().map(|(_, point)| near(point[axis])).chain([low, high]);
        extent(all).unwrap_or_default()
    });
    let (mut chart, units_m, stretch) = frame(titles, ranges_m);
    let placed = |point: Point| [point[0] / units_m[0], point[1] / units_m[1]];
    for sigmas in [3.0, 2.0, 1.0].into_iter().filter(|_| plane.is_some()) {
        chart.ellipse("cloud", placed(miss_m), placed(sigma_m.map(|sigma| sigmas * sigma)));
    }
    chart.line("guide", trail.iter().map(|&(_, point)| placed(point)));
    chart.ellipse("body", [0.0; 2], placed([hbr_m; 2]));
    let body = format!("{}\nHard-body radius {}", label(&conjunction.parties()[0]), length(hbr_m));
    chart.spot("centre", [0.0; 2], body);
    for (index, point) in trail {
        let text = format!("{}\n{}", heading(event, index), risk(&event.updates()[index]));
        chart.spot(&style(event, index), placed(point), text);
    }
    Some(chart.captioned(caption(plane, stretch)))
}

/// The chart, the size of each axis's unit, and how much the second axis is stretched.
fn frame(titles: [&str; 2], ranges_m: [[f64; 2]; 2]) -> (Chart, [f64; 2], f64) {
    let sizes = [WIDTH, HEIGHT];
    let mut scales =
        [0, 1].map(|axis| 1.15 * (ranges_m[axis][1] - ranges_m[axis][0]) / sizes[axis]);
    if scales[0] < TRUE_TO_SCALE_WITHIN * scales[1] {
        scales = [scales[0].max(scales[1]); 2];
    }
    let [(x, x_unit_m), (y, y_unit_m)] = [0, 1].map(|axis| {
        let (middle_m, half_m) =
            (ranges_m[axis][0].midpoint(ranges_m[axis][1]), scales[axis] * sizes[axis] / 2.0);
        let (unit, unit_m) = unit_for(middle_m.abs() + half_m);
        let ends = [middle_m - half_m, middle_m + half_m].map(|end_m| end_m / unit_m);
        (Axis::linear(&format!("{} ({unit})", titles[axis]), ends, number), unit_m)
    });
    (Chart::new("Encounter plane", x, y), [x_unit_m, y_unit_m], scales[0] / scales[1])
}

fn caption(plane: Option<Plane>, stretch: f64) -> String {
    let content = plane.map_or_else(
        || "A covariance is missing, so there are no ellipses.".into(),
        |plane| {
            let sigmas = number(plane.mahalanobis());
            format!("The hard body lies {sigmas} σ from the miss; the ellipses are 1, 2 and 3 σ.")
        },
    );
    if stretch > 1.0 {
        format!("{content} Heights are stretched {stretch:.0} times.")
    } else {
        content
    }
}

/// The same plane with its miss and its sigmas multiplied.
pub(super) fn scaled(plane: &Plane, miss: f64, sigma: f64) -> Option<Plane> {
    let (miss_m, sigma_m) = (plane.miss_m().map(|m| m * miss), plane.sigma_m().map(|m| m * sigma));
    Plane::new(miss_m, sigma_m, plane.hbr_m()).ok()
}

/// The probability against the scale of the covariance, with the region of dilution.
pub(crate) fn dilution(event: &Event) -> Option<Chart> {
    let (plane, threshold) = (event.latest().plane()?, action_threshold(event));
    let (pc, peak) = (plane.probability(), plane.maximum());
    let scales = [1.0, 0.2, 5.0, peak.sigma_scale.clamp(1e-3, 1e3) / 2.0, 5.0 * peak.sigma_scale];
    let x = Axis::log("Factor on both sigmas", scales, 2.0, number);
    let y = probability_axis([pc, peak.pc, peak.pc / 100.0], threshold);
    let mut chart = Chart::new("Probability against covariance scale", x, y);
    let ([left, right], [bottom, top]) = (chart.x.ends, chart.y.ends);
    let edge = peak.sigma_scale.max(left);
    chart.line("diluted", [[edge, bottom], [edge, top], [right, top], [right, bottom]]);
    chart.label("end", [right, top], [-10, 28], "dilution");
    draw_threshold(&mut chart, threshold);
    let scales = (0..=CURVE_POINTS).map(|step| chart.x.at(step as f64 / CURVE_POINTS as f64));
    let at_scale = |scale| Some([scale, scaled(&plane, 1.0, scale)?.probability()]);
    let curve: Vec<Point> = scales.filter_map(at_scale).collect();
    chart.line("series", curve);
    let (most, factor) = (probability(peak.pc), number(peak.sigma_scale));
    chart.spot(
        "plain",
        [edge, peak.pc],
        format!("The maximum, {most}\nat {factor} times the sigmas"),
    );
    let text = format!("The covariance as given\nProbability {}", probability(pc));
    chart.spot(&style(event, event.updates().len() - 1), [1.0, pc], text);
    Some(chart.captioned(match (event.latest().faithful_plane(), peak.is_diluted()) {
        (None, _) => "No single plane describes this encounter, so this is only a guide.",
        (_, true) => "Diluted: better tracking could raise the probability as well as lower it.",
        (_, false) => "Not diluted: a smaller covariance would lower the probability.",
    }))
}
