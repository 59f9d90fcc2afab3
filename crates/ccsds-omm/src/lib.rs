#![doc = include_str!("../README.md")]

mod catalog;
mod check;
mod keywords;
mod message;
mod read;
pub mod rules;
mod tle;
mod write;

use ccsds_syntax::Kind;
use ccsds_syntax::codec::{Context, Format, Keep, Layout, Parser, Writer};
pub use ccsds_syntax::odm::{Covariance, Header, Metadata, SpacecraftParameters, UserDefined};
pub use ccsds_syntax::{Diagnostic, Epoch, Reading, WriteError};
pub use message::{MeanElements, Omm, TleParameters};

ccsds_syntax::message_methods!(Omm);

impl Format for Omm {
    const KIND: Kind = Kind::Omm;

    fn parse(parser: &mut Parser<'_>) -> Omm {
        read::parse(parser)
    }

    fn read_layout(layout: Layout<'_>, cx: &mut Context<'_>, keep: Keep<'_, Omm>) {
        match layout {
            Layout::Record(record) => keep(catalog::read_record(record, cx), cx),
            Layout::Table(table) => catalog::read_table(table, cx, keep),
            _ => tle::read(cx, keep),
        }
    }

    fn check(&self, cx: &mut Context<'_>) {
        check::check(self, cx);
    }

    fn write(&self, out: &mut Writer) {
        write::write(self, out);
    }
}
