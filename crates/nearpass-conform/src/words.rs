//! Quantities as people read them.

use textwrap::{Options, WordSplitter};

/// A length to a few digits, in the unit that suits its size.
pub(crate) fn length(metres: f64) -> String {
    match metres.abs() {
        1e12.. => format!("{:.3e} km", metres / 1e3),
        1e6.. => format!("{:.0} km", metres / 1e3),
        1e4.. => format!("{:.1} km", metres / 1e3),
        _ => format!("{} m", short(metres)),
    }
}

/// A speed to a few digits, in the unit that suits its size.
pub(crate) fn speed(metres_per_second: f64) -> String {
    length(metres_per_second) + "/s"
}

/// A number to about four digits.
pub(crate) fn short(value: f64) -> String {
    match value.abs() {
        0.0 => "0".into(),
        100.0..1e7 => format!("{value:.1}"),
        1.0..100.0 => format!("{value:.2}"),
        0.01..1.0 => format!("{value:.3}"),
        _ => format!("{value:.2e}"),
    }
}

/// A number with its noun, which takes an `s` for any number but one.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Text broken at blanks for a terminal of 80 columns. `lead` opens it, and indents the rest.
pub(crate) fn wrapped(lead: &str, text: &str) -> String {
    let indent = " ".repeat(lead.chars().count());
    let options = Options::new(80).word_splitter(WordSplitter::NoHyphenation).break_words(false);
    textwrap::fill(text.trim(), options.initial_indent(lead).subsequent_indent(&indent))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_length_takes_the_unit_that_suits_it() {
        let lengths = [0.0, -0.0123, 912.04, 55_191.0, 7.1e6].map(length);
        assert_eq!(lengths, ["0 m", "-0.012 m", "912.0 m", "55.2 km", "7100 km"]);
    }

    #[test]
    fn wrapped_lines_hang_below_their_lead() {
        let text = wrapped("help: ", &"abcdefghi ".repeat(8));
        assert_eq!(text, format!("help: {}\n      abcdefghi", ["abcdefghi"; 7].join(" ")));
    }
}
