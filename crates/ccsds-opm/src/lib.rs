#![doc = include_str!("../README.md")]

mod check;
mod keywords;
mod message;
mod read;
pub mod rules;
mod write;

use ccsds_syntax::Kind;
use ccsds_syntax::codec::{Context, Format, Parser, Writer};
pub use ccsds_syntax::odm::{Covariance, Header, Metadata, SpacecraftParameters, UserDefined};
pub use ccsds_syntax::{Diagnostic, Epoch, Reading, WriteError};
pub use message::{KeplerianElements, Maneuver, Opm, StateVector};

ccsds_syntax::message_methods!(Opm);

impl Format for Opm {
    const KIND: Kind = Kind::Opm;

    fn parse(parser: &mut Parser<'_>) -> Opm {
        read::parse(parser)
    }

    fn check(&self, cx: &mut Context<'_>) {
        check::check(self, cx);
    }

    fn write(&self, out: &mut Writer) {
        write::write(self, out);
    }
}
