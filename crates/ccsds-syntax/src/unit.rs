//! Units as messages write them, such as `m**3/(kg*s)`.

use std::f64::consts::PI;

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, i8, one_of};
use nom::combinator::{all_consuming, map_opt, opt, value};
use nom::multi::fold_many0;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use crate::text::trim;

/// No real unit is longer. The limit also bounds the nesting of brackets.
const MAX_LENGTH: usize = 40;

/// Splits `value [unit]`.
#[inline]
pub fn split_unit(text: &str) -> (&str, Option<&str>) {
    let opening = |inner: &str| inner.bytes().rposition(|byte| byte == b'[');
    match text.strip_suffix(']').and_then(opening) {
        Some(at) => (trim(&text[..at]), Some(trim(&text[at + 1..text.len() - 1]))),
        None => (text, None),
    }
}

/// `value` in the unit `to`, if `from` is a unit of the same dimension.
pub(crate) fn convert(value: f64, from: &str, to: &str) -> Option<f64> {
    let (from, to) = (Unit::parse(from)?, Unit::parse(to)?);
    let converted = if from.size == to.size { value } else { value * from.size / to.size };
    (from.powers == to.powers && converted.is_finite()).then_some(converted)
}

#[derive(Clone, Copy)]
struct Unit {
    size: f64,
    /// Of the metre, second, kilogram, degree, Earth radius and per cent.
    powers: [f64; 6],
}

impl Unit {
    const ONE: Unit = Unit { size: 1.0, powers: [0.0; 6] };

    fn parse(text: &str) -> Option<Unit> {
        let text = text.to_lowercase().replace(' ', "").replace('²', "2").replace('³', "3");
        if matches!(&*text, "" | "-" | "n/a" | "none") {
            return Some(Unit::ONE);
        }
        let short = (text.len() <= MAX_LENGTH).then_some(&*text)?;
        all_consuming(product).parse(short).ok().map(|(_, unit)| unit)
    }

    fn named(symbol: &str) -> Option<Unit> {
        let (size, base) = match symbol {
            "m" => (1.0, 0),
            "km" => (1e3, 0),
            "cm" => (1e-2, 0),
            "s" | "sec" => (1.0, 1),
            "min" => (60.0, 1),
            "h" | "hr" => (3600.0, 1),
            "d" | "day" | "days" => (86_400.0, 1),
            "kg" => (1.0, 2),
            "g" => (1e-3, 2),
            "deg" | "degrees" | "°" => (1.0, 3),
            "rad" => (180.0 / PI, 3),
            "rev" | "revs" => (360.0, 3),
            "er" => (1.0, 4),
            "%" => (1.0, 5),
            "w" => return Unit::parse("kg*m**2/s**3"),
            _ => return None,
        };
        let mut powers = [0.0; 6];
        powers[base] = 1.0;
        Some(Unit { size, powers })
    }

    fn times(self, other: Unit, power: i8) -> Unit {
        Unit {
            size: self.size * other.size.powi(power.into()),
            powers: std::array::from_fn(|i| self.powers[i] + other.powers[i] * f64::from(power)),
        }
    }
}

fn product(text: &str) -> IResult<&str, Unit> {
    let (text, first) = factor(text)?;
    let step = |unit: Unit, (sign, next)| unit.times(next, if sign == '/' { -1 } else { 1 });
    fold_many0((one_of("*/"), factor), move || first, step).parse(text)
}

fn factor(text: &str) -> IResult<&str, Unit> {
    let symbol = take_while1(|c: char| c.is_alphabetic() || matches!(c, '%' | '°'));
    let base = alt((
        delimited(char('('), product, char(')')),
        value(Unit::ONE, char('1')),
        map_opt(symbol, Unit::named),
    ));
    let power = opt(preceded(opt(alt((tag("**"), tag("^")))), i8));
    (base, power).map(|(base, power)| Unit::ONE.times(base, power.unwrap_or(1))).parse(text)
}

#[cfg(test)]
mod tests {
    use super::convert;

    #[test]
    fn units_of_one_dimension_convert() {
        assert_eq!(convert(7500.0, "m/s", "km/s"), Some(7.5));
        assert_eq!(convert(2.0, "KM^2/sec", "m**2/s"), Some(2e6));
        assert_eq!(convert(3.0, "m3/kg/s", "m**3/(kg*s)"), Some(3.0));
        assert_eq!(convert(3.0, "m**2/s**3", "W/kg"), Some(3.0));
        assert_eq!(convert(36.0, "h", "d"), Some(1.5));
    }

    #[test]
    fn other_units_do_not() {
        for (from, to) in [("s", "m**2"), ("km", "km/s"), ("%", ""), ("furlong", "m"), ("(m", "m")]
        {
            assert_eq!(convert(1.0, from, to), None, "{from}");
        }
    }
}
