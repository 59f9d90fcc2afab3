//! Real numbers as messages write them.

use std::fmt::Write;

/// The most digits that KVN allows in a number.
pub(crate) const KVN_DIGITS: usize = 16;

/// The powers of ten that a double holds exactly.
const POWERS: [f64; 23] = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
];

/// A finite number and how it was spelt.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Decimal {
    pub(crate) value: f64,
    /// The bytes that it takes.
    pub(crate) length: usize,
    /// The digits before the point.
    whole: usize,
    /// The digits after the point.
    pub(crate) decimals: usize,
    point: bool,
    exponent: i32,
    /// The letter before the exponent, or zero.
    letter: u8,
}

impl Decimal {
    /// The number that is the whole of `text`.
    #[inline]
    pub(crate) fn parse(text: &str) -> Option<Decimal> {
        Decimal::scan(text).filter(|number| number.length == text.len())
    }

    /// The number that `text` starts with. One pass gives both the value and the spelling.
    #[inline(always)]
    pub(crate) fn scan(text: &str) -> Option<Decimal> {
        let bytes = text.as_bytes();
        let sign = usize::from(matches!(bytes.first(), Some(b'+' | b'-')));
        let mut mantissa = 0;
        let whole = digits(&bytes[sign..], &mut mantissa);
        let point = bytes.get(sign + whole) == Some(&b'.');
        let fraction = sign + whole + usize::from(point);
        let decimals = if point { digits(&bytes[fraction..], &mut mantissa) } else { 0 };
        if whole + decimals == 0 {
            return None;
        }
        let (letter, exponent, tail) = exponent(&bytes[fraction + decimals..]);
        let length = fraction + decimals + tail;
        let power = i64::from(exponent) - decimals as i64;
        // Both operands are exact, so the one rounding is the right one (Clinger 1990).
        let magnitude = match POWERS.get(power.unsigned_abs() as usize) {
            Some(scale) if whole + decimals <= 19 && mantissa <= 1 << 53 => {
                if power < 0 {
                    mantissa as f64 / scale
                } else {
                    mantissa as f64 * scale
                }
            }
            _ => general(&text[sign..length], letter)?,
        };
        let value = if bytes[0] == b'-' { -magnitude } else { magnitude };
        Some(Decimal { value, length, whole, decimals, point, exponent, letter })
    }

    /// Whether the exponent is marked with Fortran's `D`.
    pub(crate) fn is_fortran(self) -> bool {
        self.letter.eq_ignore_ascii_case(&b'D')
    }

    /// What KVN has against the spelling, where `most` digits are allowed in fixed point.
    #[inline]
    pub(crate) fn kvn_fault(self, most: usize) -> Option<&'static str> {
        let floating = self.letter != 0;
        if self.whole + self.decimals > if floating { KVN_DIGITS } else { most } {
            Some("has too many digits")
        } else if self.point && (self.whole == 0 || self.decimals == 0) {
            Some("needs a digit on both sides of the point")
        } else if floating && (self.whole != 1 || !self.point) {
            Some("needs one digit and a point at the start of its mantissa")
        } else {
            None
        }
    }

    /// The most that rounding to the last digit can have changed the value.
    pub(crate) fn rounding(self) -> f64 {
        0.5 * 10_f64.powf(f64::from(self.exponent) - self.decimals as f64)
    }
}

/// Adds the leading digits to `sum`, which wraps past 19 of them, and counts them.
#[inline(always)]
fn digits(bytes: &[u8], sum: &mut u64) -> usize {
    let mut count = 0;
    while let Some(four) = bytes[count..].first_chunk().and_then(four_digits) {
        *sum = sum.wrapping_mul(10_000).wrapping_add(four.into());
        count += 4;
    }
    while let Some(digit @ 0..=9) = bytes.get(count).map(|byte| byte.wrapping_sub(b'0')) {
        *sum = sum.wrapping_mul(10).wrapping_add(digit.into());
        count += 1;
    }
    count
}

/// The value of four digits, worked out side by side in one word.
#[inline(always)]
fn four_digits(bytes: &[u8; 4]) -> Option<u32> {
    let word = u32::from_le_bytes(*bytes);
    let (values, past_nine) = (word.wrapping_sub(0x3030_3030), word.wrapping_add(0x4646_4646));
    ((values | past_nine) & 0x8080_8080 == 0).then(|| {
        let pairs = (values * 10 + (values >> 8)) & 0x00ff_00ff;
        (pairs * 100 + (pairs >> 16)) & 0xffff
    })
}

/// The letter, value and length of a leading exponent, or zeros.
#[inline]
fn exponent(bytes: &[u8]) -> (u8, i32, usize) {
    let [letter @ (b'e' | b'E' | b'd' | b'D'), rest @ ..] = bytes else {
        return (0, 0, 0);
    };
    let sign = usize::from(matches!(rest.first(), Some(b'+' | b'-')));
    let mut size = 0;
    let count = digits(&rest[sign..], &mut size);
    if count == 0 {
        return (0, 0, 0);
    }
    let size = if count > 9 { i32::MAX } else { size as i32 };
    (*letter, if rest[0] == b'-' { -size } else { size }, 1 + sign + count)
}

fn general(text: &str, letter: u8) -> Option<f64> {
    let parsed = match letter {
        b'd' | b'D' => text.replace(['d', 'D'], "e").parse(),
        _ => text.parse(),
    };
    parsed.ok().filter(|value: &f64| value.is_finite())
}

/// Appends the shortest spelling that reads back as `value`, rounded to `most` digits.
pub(crate) fn write_real(out: &mut String, value: f64, most: usize) {
    let start = out.len();
    let value = value + 0.0; // Turns -0 into 0.
    let fits = |out: &str| {
        let mantissa = out[start..].bytes().take_while(|byte| *byte != b'e');
        mantissa.filter(u8::is_ascii_digit).count() <= most
    };
    // Writing to a string cannot fail.
    if value == 0.0 || (1e-3..1e9).contains(&value.abs()) {
        let _ = write!(out, "{value:?}");
        if fits(out) {
            return;
        }
        out.truncate(start);
    }
    let _ = write!(out, "{value:e}");
    if !fits(out) {
        // The largest double would round up to infinity.
        const LARGEST: f64 = 1.797693134862315e308;
        out.truncate(start);
        let _ = write!(out, "{:.*e}", most - 1, value.clamp(-LARGEST, LARGEST));
        return round_again(out, start, most);
    }
    if let Some(at) = out[start..].find('e').filter(|_| !out[start..].contains('.')) {
        out.insert_str(start + at, ".0");
    }
}

/// Spells a rounded number as it will be spelt once read back, so that rewriting changes nothing.
fn round_again(out: &mut String, start: usize, most: usize) {
    if let Ok(rounded) = out[start..].parse() {
        out.truncate(start);
        write_real(out, rounded, most);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(value: f64) -> String {
        let mut out = String::new();
        write_real(&mut out, value, KVN_DIGITS);
        out
    }

    #[test]
    fn what_is_no_finite_number_is_refused() {
        for text in ["", "-", ".", "NaN", "inf", "1e999", "1e", "1 2", "1,5", "0x10", "1e+", "--1"]
        {
            assert!(Decimal::parse(text).is_none(), "{text}");
        }
    }

    #[test]
    fn the_spelling_rules_of_kvn() {
        for good in ["5", "-063.042", "+1.5E-3", "1.234567890123456e+03", "0.248273931259989"] {
            assert_eq!(Decimal::parse(good).unwrap().kvn_fault(16), None, "{good}");
        }
        for bad in [".5", "5.", "15.0e3", "1e5", "0.2482739312599897"] {
            assert!(Decimal::parse(bad).unwrap().kvn_fault(16).is_some(), "{bad}");
        }
    }

    #[test]
    fn numbers_are_written_short() {
        let values = [715.0, -0.0, 1e-7, 0.2482739312599897, 0.1 + 0.2, f64::MAX];
        let texts =
            ["715.0", "0.0", "1.0e-7", "2.482739312599897e-1", "0.3", "1.797693134862315e308"];
        assert_eq!(values.map(written), texts);
    }
}
