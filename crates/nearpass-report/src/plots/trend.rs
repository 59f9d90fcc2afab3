//! Probability, miss distance and covariance from one CDM to the next.

use nearpass_decide::words::{length, number, probability};
use nearpass_decide::{Event, UpdateRow};

use super::{
    LEAST_PC, action_threshold, draw_threshold, first_shown, heading, probability_axis, style,
    time_unit_for, unit_for,
};
use crate::chart::{self, Axis, Chart, extent};

/// The CDMs that are shown, each with its place along a common axis.
struct Series<'a> {
    event: &'a Event,
    axis: Axis,
    points: Vec<(f64, &'a UpdateRow)>,
}

/// The three charts of an event that has more than one CDM.
pub(crate) fn charts(event: &Event, rows: &[UpdateRow]) -> Vec<Chart> {
    let rows = &rows[first_shown(event)..];
    if rows.len() < 2 {
        return Vec::new();
    }
    let series = Series::by_time(event, rows).unwrap_or_else(|| Series::by_count(event, rows));
    vec![series.probability(), series.miss(), series.covariance()]
}

/// The course of the probability, as a path in a box of 48 by 20.
pub(crate) fn sparkline(event: &Event) -> Option<String> {
    let updates = event.updates()[first_shown(event)..].iter();
    let logs: Vec<f64> = updates
        .filter_map(|one| Some(one.conjunction().assessment().pc?.max(LEAST_PC).log10()))
        .collect();
    let [low, high] = extent(logs.iter().copied()).filter(|_| logs.len() > 1)?;
    // At least two powers of ten are in view, so that a steady event looks steady.
    let (middle, range) = (low.midpoint(high), (high - low).max(2.0));
    let pixel = |(index, log): (usize, &f64)| {
        [(48 * index / (logs.len() - 1)) as i32, (10.0 - 20.0 * (log - middle) / range) as i32]
    };
    Some(chart::path(logs.iter().enumerate().map(pixel)))
}

impl<'a> Series<'a> {
    /// Along the time left, if the dates of the CDMs keep them in order and apart.
    fn by_time(event: &'a Event, rows: &'a [UpdateRow]) -> Option<Series<'a>> {
        let left_s: Vec<f64> = rows.iter().map(|row| row.time_left_s).collect::<Option<_>>()?;
        let (first_s, last_s) = (left_s[0], left_s[left_s.len() - 1]);
        let is_spread = first_s - last_s > 0.1 * first_s && left_s.is_sorted_by(|a, b| a >= b);
        (is_spread && last_s > 0.0).then(|| {
            let (unit, unit_s) = time_unit_for(first_s);
            let title = format!("{unit} before the closest approach");
            let axis = Axis::linear(&title, [1.05 * first_s / unit_s, 0.0], number);
            Series { event, axis, points: left_s.iter().map(|s| s / unit_s).zip(rows).collect() }
        })
    }

    fn by_count(event: &'a Event, rows: &'a [UpdateRow]) -> Series<'a> {
        let points: Vec<_> = rows.iter().map(|row| (row.update as f64, row)).collect();
        let ends = [points[0].0 - 0.3, points[points.len() - 1].0 + 0.3];
        let whole = |count: f64| if count.fract() == 0.0 { number(count) } else { String::new() };
        Series { event, axis: Axis::linear("CDM", ends, whole), points }
    }

    fn values(&self, value: impl Fn(&UpdateRow) -> Option<f64>) -> Vec<[f64; 2]> {
        self.points.iter().filter_map(|&(x, row)| Some([x, value(row)?])).collect()
    }

    fn draw(&self, chart: &mut Chart, value: impl Fn(&UpdateRow) -> Option<(f64, String)>) {
        let floor = chart.y.ends[0];
        chart.line("series", self.values(|row| Some(value(row)?.0.max(floor))));
        for &(x, row) in &self.points {
            let Some((y, text)) = value(row) else { continue };
            let (index, jump) = (row.update - 1, if row.jump { " jump" } else { "" });
            let text = format!("{}\n{text}", heading(self.event, index));
            chart.spot(&(style(self.event, index) + jump), [x, y], text);
        }
    }

    fn probability(&self) -> Chart {
        let (threshold, most) = (action_threshold(self.event), self.values(|row| row.max_pc));
        let all = self.values(|row| row.pc).into_iter().chain(most.clone()).map(|[_, pc]| pc);
        let mut chart =
            Chart::new("Probability", self.axis.clone(), probability_axis(all, threshold));
        draw_threshold(&mut chart, threshold);
        chart.line("guide", most);
        self.draw(&mut chart, |row| {
            let most = row.max_pc.map(|pc| format!("\nAt most {}", probability(pc)));
            let pc = row.pc?;
            Some((pc, format!("Probability {}{}", probability(pc), most.unwrap_or_default())))
        });
        chart.captioned("Dashed: the most that any size of covariance could give.")
    }

    fn miss(&self) -> Chart {
        let most_m = self.points.iter().fold(1.0, |most, (_, row)| row.miss_distance_m.max(most));
        let (unit, unit_m) = unit_for(most_m);
        let axis = Axis::linear(&format!("Miss ({unit})"), [0.0, 1.1 * most_m / unit_m], number);
        let mut chart = Chart::new("Miss distance", self.axis.clone(), axis);
        self.draw(&mut chart, |row| {
            let moved = row.moved_sigmas.map(|sigmas| format!("\nMoved {} σ", number(sigmas)));
            let text = format!("Miss {}{}", length(row.miss_distance_m), moved.unwrap_or_default());
            Some((row.miss_distance_m / unit_m, text))
        });
        chart.captioned("A ring marks a jump that the covariance before it cannot explain.")
    }

    fn covariance(&self) -> Chart {
        type Sigma = fn(&UpdateRow) -> Option<f64>;
        let sides: [(&str, Sigma); 2] =
            [("Major", |row| row.sigma_major_m), ("Minor", |row| row.sigma_minor_m)];
        let all = sides.iter().flat_map(|(_, side)| self.values(side)).map(|[_, sigma_m]| sigma_m);
        let mut chart =
            Chart::new("Uncertainty", self.axis.clone(), Axis::log("", all, 2.0, length));
        for (name, side) in sides {
            self.draw(&mut chart, |row| side(row).map(|m| (m, format!("{name} σ {}", length(m)))));
        }
        chart.captioned("The major and the minor sigma of both objects in the encounter plane.")
    }
}
