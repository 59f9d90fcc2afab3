//! A chart: SVG for its lines and areas, with points laid over it that show values on hover.

mod axis;

use std::fmt::Write;

use askama::Template;

pub(crate) use axis::{Axis, extent};

/// The size of the area inside the axes. Whole units are fine enough, and keep a page small.
pub(crate) const WIDTH: f64 = 660.0;
pub(crate) const HEIGHT: f64 = 420.0;
/// The room around it for labels: left, top, right and bottom.
const MARGINS: [f64; 4] = [116.0, 16.0, 24.0, 84.0];

/// A place in the units of the two axes.
pub(crate) type Point = [f64; 2];

#[derive(Template)]
#[template(path = "chart.html")]
pub(crate) struct Chart {
    title: &'static str,
    caption: String,
    pub(crate) x: Axis,
    pub(crate) y: Axis,
    /// The style and the path of each line and area.
    shapes: Vec<(&'static str, String)>,
    labels: Vec<Label>,
    spots: Vec<Spot>,
}

struct Label {
    style: &'static str,
    at: [i32; 2],
    text: String,
}

/// A point that shows its values on hover.
pub(crate) struct Spot {
    style: String,
    percent: [f64; 2],
    text: String,
    pub(crate) link: Option<String>,
}

impl Chart {
    pub(crate) fn new(title: &'static str, x: Axis, y: Axis) -> Chart {
        let (shapes, labels, spots) = Default::default();
        Chart { title, caption: String::new(), x, y, shapes, labels, spots }
    }

    pub(crate) fn captioned(self, caption: impl Into<String>) -> Chart {
        Chart { caption: caption.into(), ..self }
    }

    /// A line through points or, in a style that fills, the area inside them.
    pub(crate) fn line(&mut self, style: &'static str, points: impl IntoIterator<Item = Point>) {
        let path = path(points.into_iter().map(|point| self.pixel(point)));
        self.shapes.push((style, path));
    }

    /// A line right across the chart, with a label above its end.
    pub(crate) fn level(&mut self, style: &'static str, y: f64, text: impl Into<String>) {
        self.line(style, self.x.ends.map(|x| [x, y]));
        self.label("alarm", [self.x.ends[0], y], [8, -9], text);
    }

    pub(crate) fn ellipse(&mut self, style: &'static str, centre: Point, radii: [f64; 2]) {
        let [x, y] = self.pixel(centre);
        let rim = self.pixel([centre[0] + radii[0], centre[1] + radii[1]]);
        let (across, up) = ((rim[0] - x).abs().max(2), (rim[1] - y).abs().max(2));
        let half = |side: i32| format!("a{across} {up} 0 1 0 {} 0", 2 * side * across);
        self.shapes.push((style, format!("M{} {y}{}{}z", x - across, half(1), half(-1))));
    }

    /// Text at an offset from a point, if that point is in view.
    pub(crate) fn label(
        &mut self,
        style: &'static str,
        point: Point,
        offset: [i32; 2],
        text: impl Into<String>,
    ) {
        let [x, y] = self.pixel(point);
        if (0..=WIDTH as i32).contains(&x) && (0..=HEIGHT as i32).contains(&y) {
            self.labels.push(Label {
                style,
                at: [x + offset[0], y + offset[1]],
                text: text.into(),
            });
        }
    }

    /// A point with its values. One that is out of view is drawn hollow, on the nearest edge.
    pub(crate) fn spot(&mut self, style: &str, point: Point, text: String) -> &mut Spot {
        let shares = [self.x.share(point[0]), 1.0 - self.y.share(point[1])];
        let is_in_view = shares.iter().all(|share| (-1e-6..=1.0 + 1e-6).contains(share));
        let percent = [(0, WIDTH), (1, HEIGHT)].map(|(axis, size)| {
            let share = if shares[axis].is_nan() { 0.0 } else { shares[axis].clamp(0.0, 1.0) };
            100.0 * (MARGINS[axis] + share * size) / (MARGINS[axis] + size + MARGINS[axis + 2])
        });
        let style = if is_in_view { style.into() } else { format!("{style} beyond") };
        self.spots.push_mut(Spot { style, percent, text, link: None })
    }

    fn pixel(&self, [x, y]: Point) -> [i32; 2] {
        let scaled = |share: f64, size: f64| (share.clamp(-50.0, 50.0) * size).round() as i32;
        [scaled(self.x.share(x), WIDTH), scaled(1.0 - self.y.share(y), HEIGHT)]
    }

    fn view_box(&self) -> String {
        let [left, top, right, bottom] = MARGINS;
        format!("-{left} -{top} {} {}", left + WIDTH + right, top + HEIGHT + bottom)
    }

    fn x_ticks(&self) -> Vec<(i32, String)> {
        self.x.ticks().map(|(x, label)| (self.pixel([x, self.y.ends[0]])[0], label)).collect()
    }

    fn y_ticks(&self) -> Vec<(i32, String)> {
        self.y.ticks().map(|(y, label)| (self.pixel([self.x.ends[0], y])[1], label)).collect()
    }
}

/// An SVG path through points, in relative steps since those are shorter.
pub(crate) fn path(pixels: impl IntoIterator<Item = [i32; 2]>) -> String {
    let (mut path, mut last) = (String::new(), None);
    for [x, y] in pixels {
        // Writing to a string cannot fail.
        let _ = match last.replace([x, y]) {
            None => write!(path, "m{x} {y}"),
            Some(last) if last == [x, y] => Ok(()),
            Some([last_x, last_y]) => write!(path, " {} {}", x - last_x, y - last_y),
        };
    }
    path.replace(" -", "-")
}
