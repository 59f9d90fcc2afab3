#![doc = include_str!("../README.md")]

mod annotation;
mod check;
mod covariance;
mod customs;
mod flat;
mod keywords;
mod message;
mod object;
mod read;
pub mod rules;
mod write;

pub use annotation::Annotation;
use ccsds_syntax::Kind;
use ccsds_syntax::codec::{Context, Format, Keep, Layout, Parser, Record, Writer};
pub use ccsds_syntax::{Diagnostic, Epoch, Reading, WriteError};
pub use covariance::Covariance;
pub use customs::{DensitySensitivity, Radius};
pub use message::{Cdm, Header, RelativeData, ScreenVolumeFrame, ScreenVolumeShape};
pub use object::{
    AdditionalParameters, CovarianceMethod, Maneuverable, Object, ObjectMetadata, ObjectType,
    OdParameters, StateVector,
};

ccsds_syntax::message_methods!(Cdm);

impl Format for Cdm {
    const KIND: Kind = Kind::Cdm;

    fn parse(parser: &mut Parser<'_>) -> Cdm {
        read::parse(parser)
    }

    fn read_layout(layout: Layout<'_>, cx: &mut Context<'_>, keep: Keep<'_, Cdm>) {
        match layout {
            Layout::Record(record) => flat::read(record, cx, keep),
            Layout::Table(table) => {
                cx.each_row(table, |row, cx| flat::read(&Record::of_row(table, row), cx, keep))
            }
            _ => {}
        }
    }

    fn check(&self, cx: &mut Context<'_>) {
        check::check(self, cx);
    }

    fn write(&self, out: &mut Writer) {
        write::write(self, out);
    }
}
