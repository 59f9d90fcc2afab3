//! How the shared blocks are read and written. Like [`codec`](crate::codec), this serves the
//! message crates.

use std::collections::HashMap;
use std::sync::LazyLock;

use super::{Covariance, Header, Metadata, SpacecraftParameters, UserDefined};
use crate::codec::Range::{Angle, NonNegative, UpTo};
use crate::codec::Style::Normative;
use crate::codec::{Access, Context, Entry, Keyword, Part, Quoted, Slot, Spec, Table, Writer};
use crate::{Encoding, Epoch, field, rules};

/// The header.
pub static HEADER: LazyLock<Table<Header>> = LazyLock::new(|| {
    let key = Keyword::<Header>::new;
    let keywords = [
        key("CLASSIFICATION", field!(classification)).since(3),
        key("CREATION_DATE", field!(creation_date)).may_be_empty(),
        key("ORIGINATOR", field!(originator)).may_be_empty(),
        key("MESSAGE_ID", field!(message_id)).since(3),
    ];
    Table::new("header", Some(field!(comments)), keywords)
});

/// The metadata that all three messages have.
pub static METADATA: LazyLock<Table<Metadata>> = LazyLock::new(|| {
    let key = Keyword::<Metadata>::new;
    let keywords = [
        key("OBJECT_NAME", field!(object_name)),
        key("OBJECT_ID", field!(object_id)).may_be_empty(),
        key("CENTER_NAME", field!(center_name)).style(Normative),
        key("REF_FRAME", field!(ref_frame)).style(Normative),
        key("REF_FRAME_EPOCH", field!(ref_frame_epoch)).since(2),
        key("TIME_SYSTEM", field!(time_system)).style(Normative),
    ];
    Table::new("metadata", Some(field!(comments)), keywords)
});

/// The spacecraft parameters.
pub static SPACECRAFT: LazyLock<Table<SpacecraftParameters>> = LazyLock::new(|| {
    let key = Keyword::<SpacecraftParameters>::new;
    let keywords = [
        key("MASS", field!(mass_kg)).unit("kg"),
        key("SOLAR_RAD_AREA", field!(solar_rad_area_m2)).unit("m**2"),
        key("SOLAR_RAD_COEFF", field!(solar_rad_coeff)),
        key("DRAG_AREA", field!(drag_area_m2)).unit("m**2"),
        key("DRAG_COEFF", field!(drag_coeff)),
    ];
    Table::new(
        "spacecraftParameters",
        Some(field!(comments)),
        keywords.map(|keyword| keyword.range(NonNegative)),
    )
});

/// The covariance of an OPM or OMM.
pub static COVARIANCE: LazyLock<Table<Covariance>> = LazyLock::new(|| {
    let keywords = covariance::<Covariance>(field!(ref_frame), field!(terms_km));
    Table::new("covarianceMatrix", Some(field!(comments)), keywords)
});

/// `COV_REF_FRAME` and the 21 terms.
pub fn covariance<T: Default>(
    frame: Access<T, dyn Slot>,
    terms: Access<T, dyn Slot>,
) -> [Keyword<T>; 2] {
    const TERMS: &str = "CX_X CY_X CY_Y CZ_X CZ_Y CZ_Z \
        CX_DOT_X CX_DOT_Y CX_DOT_Z CX_DOT_X_DOT \
        CY_DOT_X CY_DOT_Y CY_DOT_Z CY_DOT_X_DOT CY_DOT_Y_DOT \
        CZ_DOT_X CZ_DOT_Y CZ_DOT_Z CZ_DOT_X_DOT CZ_DOT_Y_DOT CZ_DOT_Z_DOT";
    let unit = |name: &str| ["km**2", "km**2/s", "km**2/s**2"][name.matches("DOT").count()];
    [
        Keyword::new("COV_REF_FRAME", frame).style(Normative).since(2),
        Keyword::new(TERMS, terms).units(unit).since(2),
    ]
}

/// A position and a velocity, which a CDM has too.
pub fn state<T: Default>(
    position: Access<T, dyn Slot>,
    velocity: Access<T, dyn Slot>,
) -> [Keyword<T>; 2] {
    [
        Keyword::new("X Y Z", position).unit("km"),
        Keyword::new("X_DOT Y_DOT Z_DOT", velocity).unit("km/s"),
    ]
}

/// The eccentricity, inclination, node and pericentre of osculating or mean elements.
pub fn orbit_shape<T: Default>(
    [eccentricity, inclination, node, pericenter]: [Access<T, dyn Slot>; 4],
) -> [Keyword<T>; 4] {
    [
        Keyword::new("ECCENTRICITY", eccentricity).range(NonNegative),
        Keyword::new("INCLINATION", inclination).unit("deg").range(UpTo(180.0)),
        Keyword::new("RA_OF_ASC_NODE", node).unit("deg").range(Angle),
        Keyword::new("ARG_OF_PERICENTER", pericenter).unit("deg").range(Angle),
    ]
}

/// Writes a header. No clock is read: without a creation date, the epoch of the data stands in.
pub fn write_header(header: &Header, data_epoch: Epoch, out: &mut Writer) {
    let dated =
        Header { creation_date: header.creation_date.or(Some(data_epoch)), ..header.clone() };
    out.within("header", |out| {
        out.keywords(&HEADER, &dated);
        if header.creation_date.is_none() {
            out.comment(UNDATED);
        }
    });
}

/// Explains a creation date that stands in for a missing one.
pub const UNDATED: &str = "No creation date was given, so the epoch of the data stands for it.";

/// Reports TEME in an OEM or OPM.
pub fn check_frame(metadata: &Metadata, part: usize, cx: &mut Context<'_>) {
    if metadata.ref_frame == "TEME" {
        cx.report_at(&rules::TEME_OUTSIDE_OMM, part, "REF_FRAME", "the frame is TEME");
    }
}

/// The `USER_DEFINED_` keywords while they are being read.
#[derive(Debug, Default)]
pub struct UserSection {
    /// What has been read so far.
    pub value: UserDefined,
    /// Where each name is among the parameters, in KVN.
    names: Option<HashMap<String, usize>>,
}

impl UserSection {
    /// Reports a keyword that came before, and tells whether it did.
    fn is_repeat(&mut self, name: &str, entry: Entry<'_>, cx: &mut Context<'_>) -> bool {
        let next = self.value.parameters.len();
        let at = *self.names.get_or_insert_default().entry(name.to_owned()).or_insert(next);
        let Some((_, earlier)) = self.value.parameters.get(at) else {
            return false;
        };
        let rule = if earlier == entry.value {
            &rules::REPEATED_KEYWORD
        } else {
            &rules::CONFLICTING_VALUES
        };
        cx.report(
            rule,
            entry.span,
            format_args!("{} was already given as {}", Quoted(entry.keyword), Quoted(earlier)),
        );
        true
    }
}

impl Part for UserSection {
    fn element(&self) -> &'static str {
        "userDefinedParameters"
    }

    fn find(&self, keyword: &str, _: usize) -> Option<usize> {
        keyword.starts_with("USER_DEFINED_").then_some(0)
    }

    fn spec(&self, _: usize) -> Option<&Spec> {
        None
    }

    fn assign(&mut self, _: usize, entry: Entry<'_>, cx: &mut Context<'_>) {
        if cx.version() == 1 {
            cx.report(
                &rules::LATER_VERSION,
                entry.span,
                "USER_DEFINED_ keywords came with version 2.0",
            );
        }
        let name = entry.keyword.strip_prefix("USER_DEFINED_").unwrap_or(entry.keyword);
        if cx.encoding() != Encoding::Kvn || !self.is_repeat(name, entry, cx) {
            self.value.parameters.push((name.to_owned(), entry.value.to_owned()));
        }
    }

    fn is_started(&self) -> bool {
        !self.value.parameters.is_empty()
    }

    fn comments(&mut self) -> Option<&mut Vec<String>> {
        Some(&mut self.value.comments)
    }
}
