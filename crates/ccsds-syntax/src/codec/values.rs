//! Turns the text of a value into its type, and reports how it departs from the standard.

use std::borrow::Cow;

use super::table::Need;
use super::{Context, Entry, Quoted, Shape, Spec, Style, Value};
use crate::number::{Decimal, KVN_DIGITS};
use crate::text::{is_designator, is_identifier_char, same_text, untypeset};
use crate::{Encoding, Epoch, EpochError, Kind, Span, rules, split_unit, unit};

/// What became of a value.
pub(super) enum Outcome<'a> {
    Given(Value<'a>),
    /// It was empty.
    Absent,
    /// It is optional and its field cannot hold it, so it is kept as a comment.
    Unfit,
    /// It was reported as fatal.
    Refused,
}

impl<'a> From<Option<Value<'a>>> for Outcome<'a> {
    #[inline]
    fn from(value: Option<Value<'a>>) -> Outcome<'a> {
        value.map_or(Outcome::Refused, Outcome::Given)
    }
}

impl Context<'_> {
    #[inline]
    pub(super) fn value<'e>(&mut self, spec: &Spec, entry: Entry<'e>) -> Outcome<'e> {
        if spec.since > self.version && self.version > 0 {
            let message = format_args!("{} came with version {}.0", spec.name, spec.since);
            self.report(&rules::LATER_VERSION, entry.span, message);
        }
        let is_number = matches!(spec.shape, Shape::Real | Shape::Integer);
        if let Some(unit) = entry.unit.filter(|_| !is_number && self.is_standard()) {
            let message = format_args!("{} has no unit, but {} is given", spec.name, Quoted(unit));
            self.report(&rules::UNIT_FORM, entry.span, message);
        }
        match spec.shape {
            _ if entry.value.is_empty() => self.absent(spec, entry),
            Shape::Real | Shape::Integer => self.number(spec, entry),
            Shape::Epoch if is_null(entry.value) => self.absent(spec, entry),
            Shape::Epoch => self.epoch(entry.value, entry.span).map(Value::Epoch).into(),
            Shape::Text => Outcome::Given(Value::Text(self.text_value(spec, entry))),
            Shape::Choice { name_of, names } => {
                self.choice(spec, entry, name_of(entry.value), names)
            }
        }
    }

    #[cold]
    fn absent<'e>(&mut self, spec: &Spec, entry: Entry<'_>) -> Outcome<'e> {
        let message = match entry.value {
            "" => format!("{} is empty", spec.name),
            value => format!("{} has no value, only {}", spec.name, Quoted(value)),
        };
        if spec.need == Need::Mandatory {
            self.report(&rules::MISSING_KEYWORD, entry.span, message);
            return Outcome::Refused;
        } else if self.is_standard() {
            self.report(&rules::EMPTY_VALUE, entry.span, message);
        }
        Outcome::Absent
    }

    #[inline]
    fn number<'e>(&mut self, spec: &Spec, entry: Entry<'e>) -> Outcome<'e> {
        let (text, unit) = match self.encoding {
            Encoding::Kvn => self.split_kvn_unit(spec, entry),
            _ => (entry.value, entry.unit),
        };
        let Some(number) = Decimal::parse(text).or_else(|| self.typeset_number(text, entry.span))
        else {
            if text.is_empty() || is_null(text) {
                return self.absent(spec, Entry { value: text, ..entry });
            }
            return self.bad_number(spec, entry, "a number");
        };
        let is_integer = matches!(spec.shape, Shape::Integer);
        // Spreadsheets and data frames write 25544 as 25544.0.
        let as_real = self.is_standard() && text.contains(['.', 'e', 'E', 'd', 'D']);
        if is_integer && (number.value.fract() != 0.0 || as_real) {
            return self.bad_number(spec, entry, "an integer");
        }
        self.check_spelling(number, text, entry.span);
        let Some(value) = self.in_standard_unit(spec, entry, number.value, unit) else {
            return Outcome::Refused;
        };
        let unfit = is_integer && !(0.0..=f64::from(i32::MAX)).contains(&value);
        if unfit || !spec.range.allows(value, self.encoding) {
            let (name, range) = (spec.name, spec.range);
            self.report(
                &rules::OUT_OF_RANGE,
                entry.span,
                format_args!("{name} is {value:?}, but should be {range}"),
            );
        }
        match is_integer {
            true if unfit => Outcome::Unfit,
            true => Outcome::Given(Value::Integer(value as u32)),
            false => Outcome::Given(Value::Real(value)),
        }
    }

    /// A writer that passes `[%]` through `printf` leaves only the `[`.
    #[inline]
    fn split_kvn_unit<'e>(&mut self, spec: &Spec, entry: Entry<'e>) -> (&'e str, Option<&'e str>) {
        match entry.value.strip_suffix('[').filter(|_| spec.unit == "%") {
            Some(number) => {
                self.report(&rules::UNIT_FORM, entry.span, format_args!("the unit is cut off"));
                (number.trim_end(), Some("%"))
            }
            None => split_unit(entry.value),
        }
    }

    /// A number with a typeset minus sign, which only the KVN lexer mends by itself.
    #[cold]
    fn typeset_number(&mut self, text: &str, span: Span) -> Option<Decimal> {
        let number = Decimal::parse(&untypeset(text))?;
        self.report(
            &rules::NUMBER_FORM,
            span,
            format_args!("{} has a typeset minus sign", Quoted(text)),
        );
        Some(number)
    }

    #[cold]
    fn bad_number<'e>(&mut self, spec: &Spec, entry: Entry<'_>, wanted: &str) -> Outcome<'e> {
        let hint = if entry.value.contains(',') { ": a number has no comma" } else { "" };
        let message =
            format_args!("{} is {}, which is not {wanted}{hint}", spec.name, Quoted(entry.value));
        self.report(&rules::BAD_NUMBER, entry.span, message);
        Outcome::Refused
    }

    /// Reports a spelling that the encoding does not allow, and tells whether it did.
    #[inline]
    pub(super) fn check_spelling(&mut self, number: Decimal, text: &str, span: Span) -> bool {
        let most = if self.is_first_odm() { 18 } else { KVN_DIGITS };
        let fault = match self.encoding {
            Encoding::Kvn | Encoding::Xml if number.is_fortran() => {
                Some("needs E before its exponent")
            }
            Encoding::Kvn => number.kvn_fault(most),
            _ => None,
        };
        if let Some(fault) = fault {
            self.report(&rules::NUMBER_FORM, span, format_args!("{} {fault}", Quoted(text)));
        }
        fault.is_some()
    }

    pub(super) fn is_first_odm(&self) -> bool {
        self.version == 1 && self.kind != Kind::Cdm
    }

    #[inline]
    fn in_standard_unit(
        &mut self,
        spec: &Spec,
        entry: Entry<'_>,
        value: f64,
        unit: Option<&str>,
    ) -> Option<f64> {
        let before = std::mem::replace(&mut self.shown_unit, unit.map(|_| spec.unit));
        let Some(unit) = unit else {
            if self.is_standard() && !spec.unit.is_empty() {
                self.check_bare_number(spec, entry.span, before);
            }
            return Some(value);
        };
        if self.encoding == Encoding::Kvn && !has_blank_before_unit(entry.value) {
            self.report(&rules::UNIT_FORM, entry.span, "a blank is needed before the unit");
        }
        if unit == spec.unit && !unit.is_empty() {
            Some(value)
        } else {
            self.convert(spec, entry.span, value, unit)
        }
    }

    fn check_bare_number(&mut self, spec: &Spec, span: Span, unit_before: Option<&str>) {
        let is_cdm = self.kind == Kind::Cdm;
        if span.end == self.text().len()
            && unit_before.is_some_and(|unit| is_cdm || unit == spec.unit)
        {
            let message = format_args!("the input ends within {}, before its unit", spec.name);
            self.report(&rules::TRUNCATED, span, message);
        } else if is_cdm {
            self.report(
                &rules::MISSING_UNIT,
                span,
                format_args!("{} needs its unit, [{}]", spec.name, spec.unit),
            );
        }
    }

    #[cold]
    fn convert(&mut self, spec: &Spec, span: Span, value: f64, unit: &str) -> Option<f64> {
        let assumed = unit.is_empty() || spec.misnomer == Some(unit);
        let converted = if assumed { Some(value) } else { unit::convert(value, unit, spec.unit) };
        // The schemas list these units in capitals too.
        let capitals =
            self.encoding == Encoding::Xml && (unit.starts_with("REV/") || unit == "KM**3/S**2");
        let tolerated = (self.is_first_odm() || capitals)
            && !unit.is_empty()
            && unit.eq_ignore_ascii_case(spec.unit);
        let wanted =
            if spec.unit.is_empty() { "no unit".into() } else { format!("`{}`", spec.unit) };
        let message =
            format_args!("{} is given in {}, but takes {wanted}", spec.name, Quoted(unit));
        if converted.is_none() {
            self.report(&rules::WRONG_UNIT, span, message);
        } else if self.is_standard() && !tolerated {
            self.report(&rules::UNIT_FORM, span, message);
        }
        converted
    }

    /// Reads an epoch, reporting what is wrong with it.
    #[inline]
    pub fn epoch(&mut self, text: &str, span: Span) -> Option<Epoch> {
        text.parse().map_or_else(|error| self.unusual_epoch(text, span, error), Some)
    }

    #[cold]
    fn unusual_epoch(&mut self, text: &str, span: Span, error: EpochError) -> Option<Epoch> {
        if let Some(epoch) = Epoch::from_julian_date(text).filter(|_| self.is_first_odm()) {
            return Some(epoch);
        }
        let mut mended = untypeset(text).to_ascii_uppercase();
        if !self.is_standard() {
            mended = mended
                .replace(" UTC", "")
                .replacen(' ', "T", 1)
                .replace('/', "-")
                .replace(',', ".");
        }
        let bare = ["+00:00", "+0000", "Z"]
            .iter()
            .find_map(|zone| mended.strip_suffix(zone))
            .unwrap_or(&mended);
        let epoch = bare.strip_suffix('.').unwrap_or(bare).parse().ok();
        if epoch.is_none() {
            self.report(
                &rules::BAD_EPOCH,
                span,
                format_args!("{} is not an epoch: {error}", Quoted(text)),
            );
        } else if self.is_standard() {
            self.report(
                &rules::EPOCH_FORM,
                span,
                format_args!("{} is not in the standard's form", Quoted(text)),
            );
        }
        epoch
    }

    fn text_value<'e>(&mut self, spec: &Spec, entry: Entry<'e>) -> Cow<'e, str> {
        let text = entry.value;
        if self.is_standard() {
            self.check_case(spec, entry);
            let fault = match spec.style {
                Style::Identifier if !text.chars().all(is_identifier_char) => {
                    "may hold only letters, digits, `_` and `-`"
                }
                Style::Designator if !is_designator(text) => "should be YYYY-NNNP{PP} or UNKNOWN",
                _ => "",
            };
            if !fault.is_empty() {
                let message = format_args!("{} is {}, but {fault}", spec.name, Quoted(text));
                self.report(&rules::IDENTIFIER_FORM, entry.span, message);
            }
        }
        match spec.style {
            Style::Normative => text.to_ascii_uppercase().into(),
            Style::Designator => untypeset(text),
            Style::Free | Style::Identifier => text.into(),
        }
    }

    fn check_case(&mut self, spec: &Spec, entry: Entry<'_>) {
        let has = |test: fn(&u8) -> bool| entry.value.as_bytes().iter().any(test);
        let ruled =
            spec.style == Style::Normative || (self.version, self.encoding) == (2, Encoding::Kvn);
        let fault = match self.kind {
            _ if !has(u8::is_ascii_lowercase) => return,
            Kind::Cdm => "holds lower case",
            _ if self.version > 1 && ruled && has(u8::is_ascii_uppercase) => {
                "mixes upper and lower case"
            }
            _ => return,
        };
        self.report(
            &rules::VALUE_CASE,
            entry.span,
            format_args!("the value of {} {fault}", spec.name),
        );
    }

    fn choice<'e>(
        &mut self,
        spec: &Spec,
        entry: Entry<'_>,
        name: Option<&'static str>,
        names: fn() -> Vec<&'static str>,
    ) -> Outcome<'e> {
        if self.is_standard() {
            self.check_case(spec, entry);
        }
        let listed = name.is_some_and(|name| match self.encoding {
            Encoding::Xml => name.eq_ignore_ascii_case(entry.value),
            _ => same_text(name, entry.value),
        });
        let refused = name.is_none() && spec.need == Need::Mandatory;
        if refused || (!listed && self.is_standard()) {
            let rule = if refused { &rules::UNKNOWN_VALUE } else { &rules::UNLISTED_VALUE };
            let message = format_args!(
                "{} is {}, not one of {}",
                spec.name,
                Quoted(entry.value),
                names().join(", ")
            );
            self.report(rule, entry.span, message);
        }
        match name {
            Some(name) => Outcome::Given(Value::Text(name.into())),
            None if refused => Outcome::Refused,
            None => Outcome::Unfit,
        }
    }
}

/// Whether this is how some producer says that a number or an epoch is absent.
fn is_null(text: &str) -> bool {
    ["NaN", "null", "N/A"].iter().any(|null| text.eq_ignore_ascii_case(null))
}

#[inline]
fn has_blank_before_unit(value: &str) -> bool {
    value.as_bytes().array_windows().any(|pair| pair == b" [")
}
