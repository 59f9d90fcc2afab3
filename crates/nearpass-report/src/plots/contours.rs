//! Probability over miss distance and covariance scale, in true and in hybrid space (ISO/TR 16158,
//! annex 2, after Alfano and Oltrogge 2018).

use std::f64::consts::FRAC_1_SQRT_2;

use nearpass_decide::words::{length, number, probability};
use nearpass_decide::{Event, Update};
use nearpass_risk::Plane;

use super::plane::scaled;
use super::{action_threshold, first_shown, heading, power, risk, style, timeline};
use crate::chart::{Axis, Chart, Point};
use crate::page::Links;

/// The surface of the annex's table: its sigmas and its radius, with the miss on the major axis.
const REFERENCE_SIGMA_M: [f64; 2] = [62.744, 1_309.767];
const REFERENCE_HBR_M: f64 = 2.3046;

const LEVELS: [f64; 7] = [1e-8, 1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2];
const CONTOUR_POINTS: usize = 20;
const RIDGE_POINTS: usize = 8;

/// The probability for one radius, one shape of covariance and one direction of miss.
struct Surface {
    /// With a miss of one metre.
    unit: Plane,
}

impl Surface {
    fn of(plane: &Plane) -> Option<Surface> {
        let unit = scaled(plane, 1.0 / plane.miss_distance_m(), 1.0);
        let along_major = || Plane::new([0.0, 1.0], plane.sigma_m(), plane.hbr_m()).ok();
        Some(Surface { unit: unit.or_else(along_major)? })
    }

    fn reference() -> Option<Surface> {
        Some(Surface { unit: Plane::new([0.0, 1.0], REFERENCE_SIGMA_M, REFERENCE_HBR_M).ok()? })
    }

    fn probability(&self, [miss_m, scale]: Point) -> f64 {
        scaled(&self.unit, miss_m, scale).map_or(0.0, |plane| plane.probability())
    }

    /// The scale that gives the highest probability at a miss, and that probability.
    fn ridge(&self, miss_m: f64) -> Option<(f64, f64)> {
        let peak = scaled(&self.unit, miss_m, 1.0)?.maximum();
        Some((peak.sigma_scale, peak.pc))
    }

    /// The outline of all in a chart that is above a level. The probability falls with the miss at
    /// every scale, so a contour crosses each scale once.
    fn contour(&self, level: f64, x: &Axis, y: &Axis) -> Vec<Point> {
        let top = last_share(|share| self.probability([0.0, y.at(share)]) >= level);
        let edge = |step: usize| {
            // The points crowd towards the top, where the contour turns most.
            let scale = y.at(top * (1.0 - (step as f64 / CONTOUR_POINTS as f64).powi(2)));
            [x.at(last_share(|share| self.probability([x.at(share), scale]) >= level)), scale]
        };
        let [upper, lower] = [top, -BEYOND].map(|share| [x.at(-BEYOND), y.at(share)]);
        let rim: Vec<Point> = (0..=CONTOUR_POINTS).map(edge).collect();
        let foot = [rim[CONTOUR_POINTS][0], lower[1]];
        [upper].into_iter().chain(rim).chain([foot, lower]).collect()
    }

    /// A chart of the surface around some points.
    fn chart(&self, title: &'static str, points: &[Point]) -> Chart {
        let misses = points.iter().map(|point| point[0].max(self.unit.hbr_m()));
        let x = Axis::log("Miss distance", misses, 12.0, length);
        let ridges = points.iter().filter_map(|point| Some(self.ridge(point[0])?.0.max(1e-3)));
        let scales = points.iter().map(|point| point[1]).chain(ridges);
        let mut chart =
            Chart::new(title, x, Axis::log("Factor on both sigmas", scales, 12.0, factor));
        for level in LEVELS {
            let outline = self.contour(level, &chart.x, &chart.y);
            if (0.03..0.98).contains(&chart.y.share(outline[0][1])) {
                chart.label("level", [chart.x.ends[0], outline[0][1]], [6, 22], power(level));
            }
            chart.line("band", outline);
        }
        let misses = (0..=RIDGE_POINTS).map(|step| chart.x.at(step as f64 / RIDGE_POINTS as f64));
        let clear = misses.filter(|&miss_m| miss_m > 1.5 * self.unit.hbr_m());
        let ridge: Vec<Point> = clear.filter_map(|m| Some([m, self.ridge(m)?.0])).collect();
        chart.line("guide", ridge);
        chart
    }
}

/// Contours run this share past the axes, so that their ends are cut off.
const BEYOND: f64 = 0.02;

/// The last share of an axis at which a condition holds that fails from some share on.
fn last_share(holds: impl Fn(f64) -> bool) -> f64 {
    let halve = |[low, high]: [f64; 2], _| match low.midpoint(high) {
        middle if holds(middle) => [middle, high],
        middle => [low, middle],
    };
    (0..11).fold([-BEYOND, 1.0 + BEYOND], halve)[0]
}

fn factor(value: f64) -> String {
    if (0.01..1e4).contains(&value) { number(value) } else { power(value) }
}

/// The latest CDM's own surface. Each CDM is placed by its miss and the area of its ellipse.
pub(crate) fn true_space(event: &Event) -> Option<Chart> {
    let latest = event.latest().plane()?;
    let area = |plane: &Plane| plane.sigma_m().iter().product::<f64>();
    let place =
        |plane: Plane| Some([plane.miss_distance_m(), (area(&plane) / area(&latest)).sqrt()]);
    let title = "Contours in true space";
    let chart = with_updates(event, &Surface::of(&latest)?, title, action_threshold(event), place);
    Some(
        chart
            .captioned("For the latest shape of covariance. Above the dashed ridge lies dilution."),
    )
}

/// The annex's surface. Each CDM is placed by its miss and by how far it lies from its own ridge.
pub(crate) fn hybrid_space(event: &Event) -> Option<Chart> {
    let (latest, surface) = (event.latest().plane()?, Surface::reference()?);
    let [miss_m, _] = hybrid_place(&latest, &surface)?;
    let to_reference = surface.ridge(miss_m)?.1 / latest.maximum().pc;
    let threshold = action_threshold(event).map(|threshold| threshold * to_reference);
    let place = |plane: Plane| hybrid_place(&plane, &surface);
    let chart = with_updates(event, &surface, "Contours in hybrid space", threshold, place);
    Some(chart.captioned("The common surface of ISO/TR 16158, with the threshold scaled to it."))
}

/// The latest CDM of many events, on the annex's surface.
pub(crate) fn hybrid_map(events: &[Event], links: &Links) -> Option<Chart> {
    let surface = Surface::reference()?;
    let place = |event| Some((event, hybrid_place(&Event::latest(event).plane()?, &surface)?));
    let open = events.iter().filter(|event| event.verdict().is_some());
    let (events, points): (Vec<&Event>, Vec<Point>) = open.filter_map(place).unzip();
    let mut chart =
        (!events.is_empty()).then(|| surface.chart("Events in hybrid space", &points))?;
    for (event, point) in events.into_iter().zip(points).rev() {
        timeline::spot(&mut chart, event, point, links);
    }
    Some(chart.captioned("Above the dashed ridge, a large covariance dilutes the probability."))
}

/// Where the surface gives the same share of its maximum as the plane gives of its own.
fn hybrid_place(plane: &Plane, surface: &Surface) -> Option<Point> {
    // A miss within a few radii has no ridge, and is placed as the nearest that has one.
    let miss_m = plane.miss_distance_m().max(2.0 * REFERENCE_HBR_M);
    let least_scale = FRAC_1_SQRT_2 * plane.hbr_m() / plane.sigma_m()[1];
    Some([miss_m, surface.ridge(miss_m)?.0 / plane.maximum().sigma_scale.max(least_scale)])
}

fn with_updates(
    event: &Event,
    surface: &Surface,
    title: &'static str,
    threshold: Option<f64>,
    place: impl Fn(Plane) -> Option<Point>,
) -> Chart {
    let shown = event.updates().iter().enumerate().skip(first_shown(event));
    let placed = |(index, update): (usize, &Update)| Some((index, place(update.plane()?)?));
    let (indices, points): (Vec<usize>, Vec<Point>) = shown.filter_map(placed).unzip();
    let mut chart = surface.chart(title, &points);
    if let Some(threshold) = threshold {
        let outline = surface.contour(threshold, &chart.x, &chart.y);
        chart.label("alarm", [chart.x.at(0.14), outline[0][1]], [0, -9], "act");
        chart.line("limit", outline);
    }
    chart.line("trail", points.iter().copied());
    for (index, point) in indices.into_iter().zip(points) {
        let (heading, risk) = (heading(event, index), risk(&event.updates()[index]));
        let (scale, under) = (number(point[1]), probability(surface.probability(point)));
        let text = format!("{heading}\n{risk}\nFactor {scale}\nSurface {under}");
        chart.spot(&style(event, index), point, text);
    }
    chart
}

#[cfg(test)]
mod tests {
    use nearpass_tests::{csv_rows, reference};

    use super::*;

    #[test]
    fn the_reference_surface_is_that_of_the_annex() {
        let Some(path) = reference("probability/iso16158-contour.csv") else { return };
        let surface = Surface::reference().unwrap();
        for row in csv_rows(path) {
            let point =
                [row.number("miss_distance_m"), 10_f64.powf(row.number("log10_sigma_scale"))];
            let error = surface.probability(point).log10() - row.number("log10_pc");
            assert!(error.abs() < 0.005, "{row:?}: {error}");
        }
    }

    #[test]
    fn a_contour_follows_the_closed_form_for_a_small_body() {
        let surface = Surface::of(&Plane::new([3.0, 4.0], [100.0, 100.0], 1.0).unwrap()).unwrap();
        let [x, y] = [[10.0, 1e4], [0.5, 100.0]].map(|ends| Axis::log("", ends, 1.0, number));
        let outline = surface.contour(1e-6, &x, &y);
        let inside = outline.iter().filter(|[miss_m, scale]| *miss_m > 10.0 && *scale >= 0.5);
        assert!(inside.clone().count() > 10);
        for [miss_m, scale] in inside {
            let variance = (100.0 * scale).powi(2);
            let pc = (-0.5 * miss_m * miss_m / variance).exp() / (2.0 * variance);
            assert!((pc / 1e-6).ln().abs() < 0.05, "{miss_m} m, {scale}: {pc}");
        }
    }

    #[test]
    fn hybrid_space_keeps_the_share_of_the_maximum_for_any_shape() {
        let surface = Surface::reference().unwrap();
        for sigma_m in [[20.0, 5_000.0], [300.0, 400.0], [2_000.0, 90_000.0]] {
            let plane = Plane::new([40.0, 700.0], sigma_m, 3.0).unwrap();
            let point = hybrid_place(&plane, &surface).unwrap();
            let on_surface = surface.probability(point) / surface.ridge(point[0]).unwrap().1;
            let own = plane.probability() / plane.maximum().pc;
            assert!((on_surface / own - 1.0).abs() < 0.01, "{sigma_m:?}: {on_surface} {own}");
        }
    }
}
