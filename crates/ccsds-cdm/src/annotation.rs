//! `COMMENT KEY = value [unit]`: the custom by which a CDM says what it has no keyword for.

use std::fmt;

use ccsds_syntax::split_unit;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::{Cdm, Object};

/// A named value that is not a keyword of CDM 1.0.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Annotation {
    /// The name.
    pub key: String,
    /// The value as written.
    pub value: String,
    /// The unit, without brackets.
    pub unit: Option<String>,
}

impl Annotation {
    /// An annotation without a unit. Its value may have any length.
    pub fn new(key: impl Into<String>, value: impl fmt::Display) -> Annotation {
        Annotation { key: key.into(), value: value.to_string(), unit: None }
    }

    /// The same with a unit, for a value that is one or more numbers.
    pub fn with_unit(self, unit: impl Into<String>) -> Annotation {
        Annotation { unit: Some(unit.into()), ..self }
    }

    /// The annotation that a comment holds, if any.
    pub fn parse(comment: &str) -> Option<Annotation> {
        let (key, value) = comment.split_once('=')?;
        Some(Annotation::from_parts(key.trim(), value.trim())).filter(|found| !found.key.is_empty())
    }

    /// Brackets hold a unit only after numbers.
    pub(crate) fn from_parts(key: &str, value: &str) -> Annotation {
        match split_unit(value) {
            (numbers, Some(unit)) if parse_numbers(numbers).is_some() => {
                Annotation::new(key, numbers).with_unit(unit)
            }
            _ => Annotation::new(key, value),
        }
    }

    /// Whether this is the key, whatever its letter case, and with a blank equal to `_`.
    pub fn is(&self, key: &str) -> bool {
        let plain = |byte: u8| {
            if byte == b' ' { b'_' } else { byte.to_ascii_uppercase() }
        };
        self.key.bytes().map(plain).eq(key.bytes().map(plain))
    }

    /// The value, if it is one finite number.
    pub fn number(&self) -> Option<f64> {
        self.numbers().map(|[number]| number)
    }

    /// The value, if it is exactly `N` finite numbers.
    pub fn numbers<const N: usize>(&self) -> Option<[f64; N]> {
        parse_numbers(&self.value)?.try_into().ok()
    }
}

fn parse_numbers(text: &str) -> Option<Vec<f64>> {
    text.split([' ', '\t', ','])
        .filter(|word| !word.is_empty())
        .map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()))
        .collect()
}

impl fmt::Display for Annotation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} = {}", self.key, self.value)?;
        self.unit.iter().try_for_each(|unit| write!(out, " [{unit}]"))
    }
}

fn annotations<'a, const N: usize>(
    extras: &'a [Annotation],
    comments: [&'a Vec<String>; N],
) -> impl Iterator<Item = Annotation> {
    let parsed = comments.into_iter().flatten().filter_map(|comment| Annotation::parse(comment));
    extras.iter().cloned().chain(parsed)
}

impl Cdm {
    /// Adds a comment about the approach.
    pub fn annotate(&mut self, annotation: Annotation) {
        self.relative.comments.push(annotation.to_string());
    }

    /// The draft keywords and annotations that concern both objects.
    pub fn annotations(&self) -> impl Iterator<Item = Annotation> {
        annotations(&self.extras, [&self.header.comments, &self.relative.comments])
    }

    /// The first of [`Cdm::annotations`] with this key.
    pub fn annotation(&self, key: &str) -> Option<Annotation> {
        self.annotations().find(|annotation| annotation.is(key))
    }
}

impl Object {
    /// Adds a comment about this object.
    pub fn annotate(&mut self, annotation: Annotation) {
        self.metadata.comments.push(annotation.to_string());
    }

    /// The draft keywords and annotations in all the blocks of this object.
    pub fn annotations(&self) -> impl Iterator<Item = Annotation> {
        let comments = [
            &self.metadata.comments,
            &self.od.comments,
            &self.additional.comments,
            &self.state.comments,
            &self.covariance.comments,
        ];
        annotations(&self.extras, comments)
    }

    /// The first of [`Object::annotations`] with this key.
    pub fn annotation(&self, key: &str) -> Option<Annotation> {
        self.annotations().find(|annotation| annotation.is(key))
    }
}
