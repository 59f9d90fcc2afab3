//! The least burn against the time of the burn.

use nearpass_decide::Burn;
use nearpass_decide::words::{duration, number, speed};

use super::time_unit_for;
use crate::chart::{Axis, Chart, extent};

/// Burns dearer than this many times the cheapest lie above the chart.
const DEAREST_SHOWN: f64 = 300.0;
const SPOTS: usize = 10;

/// The name of each object that can move, with its trade space.
pub(crate) fn chart(spaces: &[(&str, Vec<Burn>)], target: &str) -> Option<Chart> {
    let burns = spaces.iter().flat_map(|(_, burns)| burns);
    let [_, earliest_s] = extent(burns.clone().map(|burn| burn.lead_s))?;
    let [least, most] = extent(burns.map(|burn| 1e3 * burn.delta_v_m_s()))?;
    let (unit, unit_s) = time_unit_for(earliest_s);
    let title = format!("{unit} before the closest approach");
    let x = Axis::linear(&title, [1.02 * earliest_s / unit_s, 0.0], number);
    let y = Axis::log("Delta-v (mm/s)", [least, most.min(DEAREST_SHOWN * least)], 1.5, number);
    let mut chart = Chart::new("Least burn by time", x, y);
    let place = |burn: &Burn| [burn.lead_s / unit_s, 1e3 * burn.delta_v_m_s()];
    for ((name, burns), style) in spaces.iter().zip(["series", "series second"]) {
        chart.line(style, burns.iter().map(place));
        let cheapest = burns.chunks(burns.len().div_ceil(SPOTS).max(1)).filter_map(|burns| {
            burns.iter().min_by(|a, b| a.delta_v_m_s().total_cmp(&b.delta_v_m_s()))
        });
        for burn in cheapest {
            let (size, lead) = (speed(burn.delta_v_m_s()), duration(burn.lead_s));
            let text = format!("{name}\n{size} {}\n{lead} before", burn.direction());
            chart.spot(&style.replace("series", "small"), place(burn), text);
        }
    }
    Some(chart.captioned(match spaces {
        [(first, _), (second, _)] => format!("To reach {target}. Blue: {first}. Grey: {second}."),
        _ => format!("To reach {target}."),
    }))
}
