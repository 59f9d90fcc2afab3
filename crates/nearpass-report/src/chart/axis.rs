//! One axis of a chart: its range, its scale and its ticks.

const MOST_TICKS: f64 = 6.0;

#[derive(Clone, Debug)]
pub(crate) struct Axis {
    pub(super) title: String,
    /// The values at its two ends, of which the first may be the greater.
    pub(crate) ends: [f64; 2],
    is_log: bool,
    label: fn(f64) -> String,
}

impl Axis {
    pub(crate) fn linear(title: &str, ends: [f64; 2], label: fn(f64) -> String) -> Axis {
        let ends = if ends[0] == ends[1] { [ends[0], ends[0] + 1.0] } else { ends };
        Axis { title: title.into(), ends, is_log: false, label }
    }

    /// A logarithmic axis over some values, with room for `margin` times more and less.
    pub(crate) fn log(
        title: &str,
        values: impl IntoIterator<Item = f64>,
        margin: f64,
        label: fn(f64) -> String,
    ) -> Axis {
        let [low, high] =
            extent(values.into_iter().filter(|&value| value > 0.0)).unwrap_or([1.0; 2]);
        // Two powers of ten are always in view, so that there are two ticks.
        let low = (low / margin).min(10_f64.powf((high * margin).log10().floor() - 1.0));
        Axis { title: title.into(), ends: [low, high * margin], is_log: true, label }
    }

    /// How far along the axis a value lies: 0 and 1 are its ends.
    pub(crate) fn share(&self, value: f64) -> f64 {
        let [value, start, stop] = [value, self.ends[0], self.ends[1]]
            .map(|value| if self.is_log { value.max(f64::MIN_POSITIVE).ln() } else { value });
        (value - start) / (stop - start)
    }

    /// The value that lies at a share of the axis.
    pub(crate) fn at(&self, share: f64) -> f64 {
        let [start, stop] = self.ends;
        if self.is_log {
            start * (stop / start).powf(share)
        } else {
            start + (stop - start) * share
        }
    }

    /// Round values along it, with their labels.
    pub(super) fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let mut ends = self.ends.map(|end| if self.is_log { end.log10() } else { end });
        ends.sort_by(f64::total_cmp);
        let least = (ends[1] - ends[0]) / MOST_TICKS;
        let step = if self.is_log { least.ceil() } else { round_step(least) };
        let first = (ends[0] / step - 1e-9).ceil();
        let places = (0..=MOST_TICKS as usize).map(move |index| (first + index as f64) * step);
        places.filter(move |place| *place <= ends[1] + 1e-9 * step).map(|place| {
            let value = if self.is_log { 10_f64.powf(place) } else { place };
            (value, (self.label)(value))
        })
    }
}

/// The least of 1, 2 and 5 times a power of ten that is no smaller.
fn round_step(least: f64) -> f64 {
    let power = 10_f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= least).unwrap_or(10.0) * power
}

/// The least and the greatest of the finite values.
pub(crate) fn extent(values: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| [value; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

#[cfg(test)]
mod tests {
    use nearpass_decide::words::number;

    use super::*;

    fn labels(axis: &Axis) -> Vec<String> {
        axis.ticks().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_whichever_way_the_axis_runs() {
        assert_eq!(labels(&Axis::linear("", [7.3, -1.0], number)), ["0", "2", "4", "6"]);
    }

    #[test]
    fn a_narrow_logarithmic_axis_still_has_two_ticks() {
        let axis = Axis::log("", [30.0, 0.0, f64::NAN, 40.0], 1.5, number);
        assert_eq!(labels(&axis), ["1", "10"]);
        assert!((axis.at(axis.share(35.0)) - 35.0).abs() < 1e-9);
    }
}
