//! The columns of the objects file, and the words in their cells.

use ccsds_messages::cdm::{Maneuverable, ObjectType};

use crate::identity::normalise;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Column {
    Id,
    Aliases,
    Name,
    Type,
    Radius,
    /// Length, width or height.
    Edge(usize),
    /// Yaw, pitch or roll.
    Angle(usize),
    Mass,
    MassSigma,
    Maneuverable,
    Operator,
    Contact,
    Phone,
    Email,
    Volume,
    Policy,
}

impl Column {
    /// The headings under which catalogues and operators list an identifier.
    pub(super) const ID_HEADINGS: &[&str] = &[
        "id",
        "object",
        "object_id",
        "ObjectID",
        "identifier",
        "norad",
        "norad_id",
        "norad_cat_id",
        "catalog_number",
        "catalogue_number",
        "designator",
        "object_designator",
        "international_designator",
        "cospar",
        "cospar_id",
    ];

    /// The column under a heading, of which only the letters count: `Radius (m)` is `radius_m`.
    pub(super) fn named(heading: &str) -> Option<Column> {
        let letters = |text: &str| text.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        Some(match letters(heading).as_str() {
            name if Column::ID_HEADINGS.iter().any(|id| letters(id) == name) => Column::Id,
            "alias" | "aliases" => Column::Aliases,
            "name" | "objectname" => Column::Name,
            "type" | "objecttype" => Column::Type,
            "radius" | "radiusm" | "hbr" | "hbrm" => Column::Radius,
            "length" | "lengthm" => Column::Edge(0),
            "width" | "widthm" => Column::Edge(1),
            "height" | "heightm" => Column::Edge(2),
            "yaw" | "yawdeg" => Column::Angle(0),
            "pitch" | "pitchdeg" => Column::Angle(1),
            "roll" | "rolldeg" => Column::Angle(2),
            "mass" | "masskg" => Column::Mass,
            "masssigma" | "masssigmakg" => Column::MassSigma,
            "maneuverable" | "manoeuvrable" | "manoeuverable" => Column::Maneuverable,
            "operator" | "operatororganization" => Column::Operator,
            "contact" | "operatorcontact" | "operatorcontactposition" => Column::Contact,
            "phone" | "operatorphone" => Column::Phone,
            "email" | "operatoremail" => Column::Email,
            "volume" => Column::Volume,
            "policy" => Column::Policy,
            _ => return None,
        })
    }

    pub(super) fn identifies(self) -> bool {
        matches!(self, Column::Id | Column::Aliases)
    }
}

/// A type as a CDM or the satellite catalogue spells it.
pub(crate) fn object_type(text: &str) -> Option<ObjectType> {
    Some(match normalise(text).as_str() {
        "PAYLOAD" | "PAY" => ObjectType::Payload,
        "ROCKET BODY" | "ROCKET-BODY" | "R/B" => ObjectType::RocketBody,
        "DEBRIS" | "DEB" => ObjectType::Debris,
        "UNKNOWN" | "UNK" | "TBA" => ObjectType::Unknown,
        "OTHER" => ObjectType::Other,
        _ => return None,
    })
}

pub(super) fn maneuverable(text: &str) -> Option<Maneuverable> {
    Some(match normalise(text).as_str() {
        "YES" | "Y" | "TRUE" | "1" => Maneuverable::Yes,
        "NO" | "N" | "FALSE" | "0" => Maneuverable::No,
        "N/A" | "UNKNOWN" => Maneuverable::NotAvailable,
        _ => return None,
    })
}
