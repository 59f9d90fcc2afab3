//! Groups of options that several commands share, and the values that they take.

mod bus;
mod earth;
mod objects;
mod period;
mod review;
mod risk;
mod screening;
mod text_format;

pub(crate) use bus::BusArgs;
pub(crate) use earth::EarthArgs;
pub(crate) use objects::ObjectsArgs;
pub(crate) use period::{PeriodArgs, period};
pub(crate) use review::{ReviewArgs, SelectionArgs};
pub(crate) use risk::RiskArgs;
pub(crate) use screening::ScreeningArgs;
pub(crate) use text_format::TextFormat;

/// A finite number above zero.
pub(crate) fn positive(text: &str) -> Result<f64, String> {
    let number =
        text.trim().parse().ok().filter(|number: &f64| number.is_finite() && *number > 0.0);
    number.ok_or_else(|| "expected a number above zero".into())
}

/// A finite number, zero or more.
pub(crate) fn not_negative(text: &str) -> Result<f64, String> {
    let number = text.trim().parse().ok().filter(|number| (0.0..f64::INFINITY).contains(number));
    number.ok_or_else(|| "expected a number, zero or more".into())
}

/// A number above zero and below one.
pub(crate) fn probability(text: &str) -> Result<f64, String> {
    let number = positive(text).ok().filter(|number| *number < 1.0);
    number.ok_or_else(|| "expected a probability between 0 and 1, such as 1e-7".into())
}
