#![doc = include_str!("../README.md")]

mod check;
mod itc;
mod keywords;
mod message;
mod read;
pub mod rules;
mod write;

use ccsds_syntax::Kind;
use ccsds_syntax::codec::{Context, Format, Keep, Layout, Parser, Writer};
pub use ccsds_syntax::odm::{Covariance, Header, Metadata};
pub use ccsds_syntax::{Diagnostic, Epoch, Reading, WriteError};
pub use message::{CovarianceAt, Oem, Segment, StateVector};

ccsds_syntax::message_methods!(Oem);

impl Format for Oem {
    const KIND: Kind = Kind::Oem;

    fn parse(parser: &mut Parser<'_>) -> Oem {
        read::parse(parser)
    }

    fn read_layout(layout: Layout<'_>, cx: &mut Context<'_>, keep: Keep<'_, Oem>) {
        if let Layout::Lines { file_name } = layout {
            keep(itc::read(file_name, cx), cx);
        }
    }

    fn check(&self, cx: &mut Context<'_>) {
        check::check(self, cx);
    }

    fn write(&self, out: &mut Writer) {
        write::write(self, out);
    }
}
