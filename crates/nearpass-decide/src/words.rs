//! Quantities as people read them, to the digits that a decision needs.

use nearpass_pipeline::Party;

use crate::{DAY_S, HOUR_S};

/// An object's name or, if it has none, its id.
pub fn label(party: &Party) -> &str {
    match party.name().trim() {
        "" | "UNKNOWN" => party.id(),
        name => name,
    }
}

/// A probability to two digits, such as `2.3e-4`.
pub fn probability(value: f64) -> String {
    match value {
        0.0 => "0".into(),
        0.095.. => format!("{value:.2}"),
        _ => format!("{value:.1e}"),
    }
}

/// A length in metres or kilometres.
pub fn length(metres: f64) -> String {
    if metres.abs() < 999.5 {
        format!("{} m", number(metres))
    } else {
        format!("{} km", number(metres / 1e3))
    }
}

/// A speed in millimetres, metres or kilometres a second.
pub fn speed(m_s: f64) -> String {
    match m_s.abs() {
        ..0.9995 => format!("{} mm/s", number(m_s * 1e3)),
        _ => format!("{}/s", length(m_s)),
    }
}

/// A length of time, without its sign.
pub fn duration(seconds: f64) -> String {
    match seconds.abs() {
        seconds @ ..90.0 => format!("{seconds:.0} s"),
        seconds if seconds < HOUR_S => format!("{:.0} min", seconds / 60.0),
        seconds if seconds < 2.0 * DAY_S => format!("{:.1} h", seconds / HOUR_S),
        seconds if seconds < 100.0 * DAY_S => format!("{:.1} d", seconds / DAY_S),
        seconds => format!("{:.0} d", seconds / DAY_S),
    }
}

/// A number to three digits, without zeros at the end of its fraction.
pub fn number(value: f64) -> String {
    let decimals = match value.abs() {
        0.0 => return "0".into(),
        ..1e-3 | 1e6.. => return format!("{value:.1e}"),
        size => (2.0 - size.log10().floor()).max(0.0) as usize,
    };
    let text = format!("{value:.decimals$}");
    if decimals > 0 { text.trim_end_matches('0').trim_end_matches('.').into() } else { text }
}

/// An ISO 8601 time to the minute, with a space before the hour.
pub fn minute(time: &str) -> String {
    time.get(..16).unwrap_or(time).replace('T', " ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn units_change_where_rounding_would_reach_a_thousand() {
        assert_eq!([999.4, 999.6, 12_345.0].map(length), ["999 m", "1 km", "12.3 km"]);
        assert_eq!([0.02165, 0.9996, 10_830.0].map(speed), ["21.6 mm/s", "1 m/s", "10.8 km/s"]);
    }

    #[test]
    fn numbers_keep_three_digits() {
        assert_eq!([100.0, 0.012_34, -2.5, 3e7].map(number), ["100", "0.0123", "-2.5", "3.0e7"]);
    }

    #[test]
    fn durations_take_the_unit_that_suits() {
        assert_eq!([-45.0, 600.0, 5400.0, 3e5].map(duration), ["45 s", "10 min", "1.5 h", "3.5 d"]);
    }
}
