//! The combined hard-body radius of a pair, and where it comes from.

use ccsds_messages::Cdm;
use ccsds_messages::cdm::ObjectType;

use crate::{Party, Settings};

/// The largest of the default radii of one object.
pub(crate) const PAYLOAD_RADIUS_M: f64 = 5.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Radius {
    pub(crate) hbr_m: f64,
    source: Source,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Source {
    Pair(&'static str),
    Each([&'static str; 2]),
}

impl Radius {
    /// The first of: the settings, the objects file, the message's combined radius, its single
    /// ones, and the defaults. Where the file lists only one object, the larger value holds.
    pub(crate) fn of(parties: &[Party; 2], message: Option<&Cdm>, settings: &Settings) -> Radius {
        if let Some(hbr_m) = settings.hbr_m {
            return Radius { hbr_m, source: Source::Pair("option") };
        }
        let listed = parties.each_ref().map(|party| party.profile.listing.as_ref()?.radius_m());
        let stated = message.map(Cdm::object_radii).unwrap_or_default();
        let [first, second] = [0, 1].map(|side| match (listed[side], &stated[side]) {
            (Some(radius_m), _) => (radius_m, "objects file"),
            (None, Some(radius)) => (radius.radius_m, "message"),
            (None, None) => by_type(parties[side].object_type),
        });
        let summed =
            Radius { hbr_m: first.0 + second.0, source: Source::Each([first.1, second.1]) };
        let combined = (message.and_then(Cdm::combined_radius))
            .map(|radius| Radius { hbr_m: radius.radius_m, source: Source::Pair("message") });
        match (listed.iter().flatten().count(), combined) {
            (0, Some(combined)) => combined,
            (1, Some(combined)) if combined.hbr_m > summed.hbr_m => combined,
            _ => summed,
        }
    }

    pub(crate) fn source(&self) -> String {
        match self.source {
            Source::Each([first, second]) if first != second => [first, " + ", second].concat(),
            Source::Pair(source) | Source::Each([source, _]) => source.to_owned(),
        }
    }
}

/// The radii that the US Space Force assumes, but that an object of unknown type may be a payload.
fn by_type(object_type: Option<ObjectType>) -> (f64, &'static str) {
    match object_type {
        Some(ObjectType::Payload) => (PAYLOAD_RADIUS_M, "payload default"),
        Some(ObjectType::RocketBody) => (3.0, "rocket body default"),
        Some(ObjectType::Debris) => (1.0, "debris default"),
        _ => (PAYLOAD_RADIUS_M, "unknown type default"),
    }
}
