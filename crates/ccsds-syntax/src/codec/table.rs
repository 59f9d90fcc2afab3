//! Keyword tables: all that the standard says of each keyword, and the field that it fills.

use std::fmt;

use super::{Shape, Slot};
use crate::Encoding;

/// Reaches a field of type `F` in a block of type `T`.
#[derive(Debug)]
pub struct Access<T, F: ?Sized> {
    /// For writing a message.
    pub get: fn(&T) -> &F,
    /// For reading one.
    pub get_mut: fn(&mut T) -> &mut F,
}

/// The [`Access`](crate::codec::Access) to a field, or without a name to the whole block.
#[doc(hidden)]
#[macro_export]
macro_rules! field {
    () => {
        $crate::codec::Access { get: |block| block, get_mut: |block| block }
    };
    ($($name:ident).+) => {
        $crate::codec::Access { get: |block| &block.$($name).+, get_mut: |block| &mut block.$($name).+ }
    };
}

/// The values that a number may take.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Range {
    /// Any finite number.
    Any,
    /// Zero or more.
    NonNegative,
    /// More than zero.
    Positive,
    /// From zero to this.
    UpTo(f64),
    /// From -360 up to but not including 360.
    Angle,
    /// Less than zero, though the XML schema passes zero too.
    Loss,
    /// Zero or more, though the XML schema rejects zero.
    Count,
}

impl Range {
    #[inline]
    pub(super) fn allows(self, value: f64, encoding: Encoding) -> bool {
        match self {
            Range::Any => true,
            Range::NonNegative => value >= 0.0,
            Range::Positive => value > 0.0,
            Range::UpTo(most) => (0.0..=most).contains(&value),
            // Catalogues round 359.99996 up.
            Range::Angle if value == 360.0 => !matches!(encoding, Encoding::Kvn | Encoding::Xml),
            Range::Angle => value.abs() <= 360.0,
            Range::Loss => value < 0.0 || (value == 0.0 && encoding != Encoding::Kvn),
            Range::Count => value > 0.0 || (value == 0.0 && encoding != Encoding::Xml),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Range::Any => out.write_str("finite"),
            Range::NonNegative => out.write_str("zero or more"),
            Range::Positive | Range::Count => out.write_str("more than zero"),
            Range::UpTo(most) => write!(out, "from 0 to {most}"),
            Range::Angle => out.write_str("at least -360 and less than 360"),
            Range::Loss => out.write_str("less than zero"),
        }
    }
}

/// What a text value may hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// Any text.
    Free,
    /// A name from a list that may be extended by agreement. It is read into upper case.
    Normative,
    /// Letters, digits, `_` and `-`.
    Identifier,
    /// An international designator, or `UNKNOWN`.
    Designator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Need {
    Optional,
    Mandatory,
    /// Mandatory, but so often left empty that this is only reported.
    Expected,
}

/// What the standard says of one keyword.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    pub(super) name: &'static str,
    pub(super) unit: &'static str,
    pub(super) shape: Shape,
    pub(super) need: Need,
    pub(super) range: Range,
    pub(super) style: Style,
    pub(super) since: u8,
    /// Its place in an array, and the length of that.
    pub(super) index: usize,
    pub(super) length: usize,
    /// An XML element of its own within that of the block.
    pub(super) nested: Option<&'static str>,
    /// A unit of the wrong dimension that a known producer writes for the right one.
    pub(super) misnomer: Option<&'static str>,
    /// Whether an optional array is refused when it comes in part.
    pub(super) whole: bool,
    /// Whether it stands instead of the keyword before it, and then whether one is needed.
    pub(super) alternative: Option<Need>,
}

/// The keywords that fill one field. Whether they are optional follows from its type.
#[derive(Debug)]
pub struct Keyword<T> {
    spec: Spec,
    unit_of: Option<fn(&str) -> &'static str>,
    access: Access<T, dyn Slot>,
}

impl<T: Default> Keyword<T> {
    /// The keyword for a field, or for an array its keywords with blanks between them.
    pub fn new(names: &'static str, access: Access<T, dyn Slot>) -> Keyword<T> {
        let mut sample = T::default();
        let slot = (access.get_mut)(&mut sample);
        let spec = Spec {
            name: names,
            unit: "",
            shape: slot.shape(),
            need: if slot.clear() { Need::Optional } else { Need::Mandatory },
            range: Range::Any,
            style: Style::Free,
            since: 1,
            index: 0,
            length: names.split_whitespace().count(),
            nested: None,
            misnomer: None,
            whole: false,
            alternative: None,
        };
        Keyword { spec, unit_of: None, access }
    }

    fn with(mut self, change: impl FnOnce(&mut Spec)) -> Keyword<T> {
        change(&mut self.spec);
        self
    }

    /// Sets the unit.
    pub fn unit(self, unit: &'static str) -> Keyword<T> {
        self.with(|spec| spec.unit = unit)
    }

    /// Gives each keyword of an array the unit that follows from its name.
    pub fn units(self, unit_of: fn(&str) -> &'static str) -> Keyword<T> {
        Keyword { unit_of: Some(unit_of), ..self }
    }

    /// Reads a wrong unit as the right one, with a report.
    pub fn misnamed(self, unit: &'static str) -> Keyword<T> {
        self.with(|spec| spec.misnomer = Some(unit))
    }

    /// Limits a number.
    pub fn range(self, range: Range) -> Keyword<T> {
        self.with(|spec| spec.range = range)
    }

    /// Limits a text.
    pub fn style(self, style: Style) -> Keyword<T> {
        self.with(|spec| spec.style = style)
    }

    /// Names the major version that brought the keyword.
    pub fn since(self, version: u8) -> Keyword<T> {
        self.with(|spec| spec.since = version)
    }

    /// Makes the keyword mandatory, but reads it when it is empty.
    pub fn may_be_empty(self) -> Keyword<T> {
        self.with(|spec| spec.need = Need::Expected)
    }

    /// Puts the keywords in an XML element of their own.
    pub fn nested(self, element: &'static str) -> Keyword<T> {
        self.with(|spec| spec.nested = Some(element))
    }

    /// Refuses an optional array that comes in part.
    pub fn whole(self) -> Keyword<T> {
        self.with(|spec| spec.whole = true)
    }

    /// Allows at most one of this keyword and the one before it.
    pub fn excludes_previous(self) -> Keyword<T> {
        self.with(|spec| spec.alternative = Some(Need::Optional))
    }

    /// Asks for exactly one of this keyword and the one before it.
    pub fn or_previous(self) -> Keyword<T> {
        self.with(|spec| spec.alternative = Some(Need::Mandatory))
    }
}

/// The keywords of one block, in the standard's order. There are at most 64.
#[derive(Debug)]
pub struct Table<T> {
    pub(super) element: &'static str,
    pub(super) comments: Option<Access<T, Vec<String>>>,
    pub(super) specs: Vec<Spec>,
    pub(super) fields: Vec<Access<T, dyn Slot>>,
    /// Bit masks over the keywords.
    pub(super) needed: u64,
    /// The keywords whose presence is tied to that of their neighbours.
    pub(super) tied: Vec<usize>,
}

impl<T> Table<T> {
    /// The block that XML holds in `element`. Without `comments` it continues the block before it.
    pub fn new(
        element: &'static str,
        comments: Option<Access<T, Vec<String>>>,
        keywords: impl IntoIterator<Item = Keyword<T>>,
    ) -> Table<T> {
        let mut table = Table {
            element,
            comments,
            specs: Vec::new(),
            fields: Vec::new(),
            needed: 0,
            tied: Vec::new(),
        };
        for Keyword { spec, unit_of, access } in keywords {
            let optional = spec.need == Need::Optional;
            if spec.alternative.is_some() || (optional && spec.length > 1) {
                table.tied.push(table.specs.len());
            }
            for (index, name) in spec.name.split_whitespace().enumerate() {
                let unit = unit_of.map_or(spec.unit, |unit_of| unit_of(name));
                table.needed |= u64::from(!optional) << table.specs.len();
                table.specs.push(Spec { name, unit, index, ..spec });
                table.fields.push(Access { get: access.get, get_mut: access.get_mut });
            }
        }
        table
    }

    /// The names of the keywords in a mask, for a diagnostic.
    pub(super) fn names(&self, mask: u64) -> String {
        const SHOWN: usize = 6;
        let chosen = self.specs.iter().enumerate().filter(|(at, _)| mask >> at & 1 == 1);
        let names: Vec<_> = chosen.map(|(_, spec)| spec.name).collect();
        match names.len() {
            ..=SHOWN => names.join(", "),
            count => format!("{} and {} more", names[..SHOWN - 1].join(", "), count + 1 - SHOWN),
        }
    }
}
