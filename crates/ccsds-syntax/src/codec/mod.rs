//! The machinery behind the message crates. Use those, unless you are adding a kind of message.
//!
//! KVN and XML become one stream of [`Token`]s, so a message has one parser for both. A [`Table`]
//! for each block gives every keyword its unit, range and field, and serves the reader and the
//! [`Writer`] alike.

mod context;
mod detect;
mod input;
mod json;
mod kvn;
mod parser;
mod record;
mod rows;
mod section;
mod slot;
mod table;
mod token;
mod values;
pub(crate) mod writer;
mod xml;

use serde::de::DeserializeOwned;

pub use self::context::Context;
pub use self::detect::tle_line_number;
pub use self::input::{Handler, read, read_only};
pub use self::parser::Parser;
pub use self::record::{Columns, Record};
pub use self::rows::Row;
pub use self::section::{Part, Position, Section};
pub use self::slot::{Choice, Shape, Slot, Value};
pub use self::table::{Access, Keyword, Range, Spec, Style, Table};
pub use self::token::{Entry, Field, Token};
pub use self::writer::{Writer, write_one};
pub use crate::text::{Quoted, same_text, trim};
use crate::{Csv, Kind};

/// One kind of message.
pub trait Format: DeserializeOwned {
    /// Which kind.
    const KIND: Kind;

    /// Builds a message from KVN or XML. What it gives after a fatal fault is only checked.
    fn parse(parser: &mut Parser<'_>) -> Self;

    /// Reads a provider's layout of this kind, calling [`Context::begin`] before each message.
    fn read_layout(_layout: Layout<'_>, _cx: &mut Context<'_>, _keep: Keep<'_, Self>) {}

    /// Applies the rules that span keywords, whatever the encoding.
    fn check(&self, cx: &mut Context<'_>);

    /// Writes all that lies within the root element, or after the version line.
    fn write(&self, out: &mut Writer);
}

/// Gives a message type its `read`, `to_kvn` and `to_xml`.
#[doc(hidden)]
#[macro_export]
macro_rules! message_methods {
    ($message:ident) => {
        impl $message {
            /// Reads every message of an input in any encoding. One of another kind is refused.
            pub fn read(bytes: &[u8]) -> $crate::Reading<$message> {
                $crate::codec::read_only(bytes)
            }

            /// The message as conforming KVN. A value that cannot conform is mended or left
            /// out, and kept in a comment.
            pub fn to_kvn(&self) -> Result<String, $crate::WriteError> {
                $crate::codec::write_one(self, $crate::Encoding::Kvn)
            }

            /// The same as XML, which passes the official schema.
            pub fn to_xml(&self) -> Result<String, $crate::WriteError> {
                $crate::codec::write_one(self, $crate::Encoding::Xml)
            }
        }
    };
}

/// Takes each message that a layout holds.
pub type Keep<'k, F> = &'k mut dyn FnMut(F, &mut Context<'_>);

/// An input that is not in a CCSDS encoding.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Layout<'a> {
    /// One message as a flat list of keywords.
    Record(&'a Record<'a>),
    /// A message in each row.
    Table(&'a Csv<'a>),
    /// Lines of fixed form, in [`Context::text`].
    Lines {
        /// The name of the file, if it is known.
        file_name: Option<&'a str>,
    },
}
