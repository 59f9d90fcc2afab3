//! The fields that keywords fill.

use std::borrow::Cow;
use std::fmt;

use crate::number::write_real;
use crate::{Epoch, text};

/// The value of one keyword.
#[derive(Clone, Debug, PartialEq)]
pub enum Value<'a> {
    /// A real number, in the standard's unit.
    Real(f64),
    /// A whole number.
    Integer(u32),
    /// An epoch.
    Epoch(Epoch),
    /// Text, or the standard's name for a choice.
    Text(Cow<'a, str>),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Real(real) => {
                let mut text = String::new();
                write_real(&mut text, *real, usize::MAX);
                out.write_str(&text)
            }
            Value::Integer(integer) => integer.fmt(out),
            Value::Epoch(epoch) => epoch.fmt(out),
            Value::Text(text) => out.write_str(text),
        }
    }
}

/// What sort of value a field holds.
#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// Real numbers.
    Real,
    /// A whole number.
    Integer,
    /// An epoch.
    Epoch,
    /// Any text.
    Text,
    /// One of a closed list.
    Choice {
        /// The standard's name for what a text means.
        name_of: fn(&str) -> Option<&'static str>,
        /// The standard's names.
        names: fn() -> Vec<&'static str>,
    },
}

/// A field of a message. An array takes a keyword for each `index`.
pub trait Slot: fmt::Debug {
    /// What it holds.
    fn shape(&self) -> Shape;

    /// The value, if there is one.
    fn get(&self, index: usize) -> Option<Value<'_>>;

    /// Stores a value of the right shape.
    fn set(&mut self, index: usize, value: Value<'_>);

    /// Empties a field that is optional, and tells whether it is.
    fn clear(&mut self) -> bool {
        false
    }
}

/// A type whose values the standard lists by name.
pub trait Choice: Copy + fmt::Debug + PartialEq + 'static {
    /// Each name and its value. A second name for a value is a synonym that does not conform.
    const NAMES: &'static [(&'static str, Self)];

    /// The value with this name.
    fn named(name: &str) -> Option<Self> {
        let exact = Self::NAMES.iter().find(|entry| entry.0 == name);
        exact
            .or_else(|| Self::NAMES.iter().find(|entry| text::same_text(entry.0, name)))
            .map(|entry| entry.1)
    }

    /// The standard's name.
    fn name(self) -> Option<&'static str> {
        Self::NAMES.iter().find(|entry| entry.1 == self).map(|entry| entry.0)
    }
}

impl Choice for bool {
    const NAMES: &'static [(&'static str, bool)] = &[
        ("YES", true),
        ("NO", false),
        ("TRUE", true),
        ("FALSE", false),
        ("Y", true),
        ("N", false),
    ];
}

impl<C: Choice> Slot for C {
    fn shape(&self) -> Shape {
        Shape::Choice {
            name_of: |text| C::named(text)?.name(),
            names: || {
                let standard = C::NAMES.iter().filter(|(name, value)| value.name() == Some(name));
                standard.map(|entry| entry.0).collect()
            },
        }
    }

    fn get(&self, _: usize) -> Option<Value<'_>> {
        self.name().map(|name| Value::Text(name.into()))
    }

    fn set(&mut self, _: usize, value: Value<'_>) {
        if let Value::Text(name) = value {
            *self = C::named(&name).unwrap_or(*self);
        }
    }
}

macro_rules! plain_slots {
    ($($type:ty => $variant:ident),*) => {$(
        impl Slot for $type {
            fn shape(&self) -> Shape {
                Shape::$variant
            }

            fn get(&self, _: usize) -> Option<Value<'_>> {
                Some(Value::$variant(*self))
            }

            #[inline]
            fn set(&mut self, _: usize, value: Value<'_>) {
                if let Value::$variant(value) = value {
                    *self = value;
                }
            }
        }
    )*};
}

plain_slots!(f64 => Real, u32 => Integer, Epoch => Epoch);

impl Slot for String {
    fn shape(&self) -> Shape {
        Shape::Text
    }

    fn get(&self, _: usize) -> Option<Value<'_>> {
        Some(Value::Text(self.into()))
    }

    fn set(&mut self, _: usize, value: Value<'_>) {
        if let Value::Text(text) = value {
            *self = text.into_owned();
        }
    }
}

impl<const N: usize> Slot for [f64; N] {
    fn shape(&self) -> Shape {
        Shape::Real
    }

    fn get(&self, index: usize) -> Option<Value<'_>> {
        self[index].get(0)
    }

    fn set(&mut self, index: usize, value: Value<'_>) {
        self[index].set(0, value);
    }
}

impl<S: Slot + Default> Slot for Option<S> {
    fn shape(&self) -> Shape {
        S::default().shape()
    }

    fn get(&self, index: usize) -> Option<Value<'_>> {
        self.as_ref()?.get(index)
    }

    fn set(&mut self, index: usize, value: Value<'_>) {
        self.get_or_insert_default().set(index, value);
    }

    fn clear(&mut self) -> bool {
        *self = None;
        true
    }
}
