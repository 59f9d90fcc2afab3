//! The names under which an object arrives, and which of them may join two messages.

use std::fmt;
use std::sync::Arc;

use ccsds_messages::cdm::ObjectMetadata;

/// The `CATALOG_NAME` of an object that is known by its operator's own id.
pub(crate) const OWN_CATALOGUE: &str = "OPERATOR";
/// Numbers that providers give to objects that have none yet.
const PLACEHOLDER_NUMBERS: [u64; 2] = [0, 99_999];

/// Something that identifies one object. Keys sort in the order in which they name it.
///
/// The displayed form, such as `catalogue:25544`, is stable and may be stored.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A satellite catalogue number.
    Catalogue(u64),
    /// A complete international designator, as `1998-067A`.
    Designator(Arc<str>),
    /// A name listed in the objects file.
    Alias(Arc<str>),
    /// An originator with its own id and name for the object.
    Own(Arc<str>),
}

impl Key {
    /// The key that a person means by this text: a number, a designator, else an alias.
    pub(crate) fn listed(text: &str) -> Key {
        let text = normalise(text);
        catalogue_number(&text)
            .map(Key::Catalogue)
            .or_else(|| designator(&text).map(Key::Designator))
            .unwrap_or_else(|| Key::Alias(text.into()))
    }

    /// The same for a cell of the objects file, where a blank or partial designator names nothing.
    pub(crate) fn in_file(text: &str) -> Option<Key> {
        let normal = normalise(text);
        let is_partial = normal.len() == 8 && designator(&format!("{normal}A")).is_some();
        (!is_blank(&normal) && !is_partial).then(|| Key::listed(text))
    }

    pub(crate) fn number(&self) -> Option<u64> {
        match self {
            Key::Catalogue(number) => Some(*number),
            _ => None,
        }
    }

    /// The key without its kind.
    pub(crate) fn text(&self) -> String {
        match self {
            Key::Catalogue(number) => number.to_string(),
            Key::Designator(text) | Key::Alias(text) | Key::Own(text) => text.to_string(),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = match self {
            Key::Catalogue(_) => "catalogue",
            Key::Designator(_) => "designator",
            Key::Alias(_) => "alias",
            Key::Own(_) => "own",
        };
        write!(f, "{kind}:{}", self.text())
    }
}

/// What one message calls its object.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Names {
    pub(crate) originator: String,
    pub(crate) id: String,
    pub(crate) name: String,
    /// From a field that holds nothing but catalogue numbers.
    pub(crate) number: Option<u64>,
    pub(crate) designator: Option<Arc<str>>,
}

impl Names {
    pub(crate) fn new(originator: &str, id: &str, name: &str, number: Option<u64>) -> Names {
        let id = match (normalise(id), number) {
            (id, Some(number)) if is_blank(&id) => number.to_string(),
            (id, _) => id,
        };
        Names {
            originator: normalise(originator),
            name: normalise(name),
            number: number.filter(|number| !PLACEHOLDER_NUMBERS.contains(number)),
            designator: designator(&id),
            id,
        }
    }

    /// What a CDM calls an object. Providers name the satellite catalogue in many ways.
    pub(crate) fn in_cdm(originator: &str, object: &ObjectMetadata) -> Names {
        let own = normalise(&object.object_designator);
        let is_listed = normalise(&object.catalog_name) != OWN_CATALOGUE;
        let number = catalogue_number(&own).filter(|_| is_listed);
        let names = Names::new(originator, &own, &object.object_name, number);
        let designator = designator(&normalise(&object.international_designator));
        Names { designator: designator.or(names.designator.clone()), ..names }
    }

    /// A catalogue number given as the object's id, as many operators do.
    ///
    /// Catalogues write five characters or more; a shorter number is an operator's own.
    pub(crate) fn number_in_id(&self) -> Option<u64> {
        catalogue_number(&self.id).filter(|_| self.id.len() >= 5 && self.number.is_none())
    }

    pub(crate) fn own_key(&self) -> Key {
        let [originator, id, name] =
            [&self.originator, &self.id, &self.name].map(|part| part.replace('/', "%2F"));
        Key::Own(format!("{originator}/{id}/{name}").into())
    }

    /// The texts by which a list of aliases, or `--primary`, can mean this message.
    pub(crate) fn spellings(&self) -> impl Iterator<Item = String> {
        let own = [&self.id, &self.name].into_iter().filter(|text| !is_blank(text));
        own.flat_map(|text| [text.clone(), format!("{}/{text}", self.originator)])
    }

    /// The id if it says anything, else the name.
    pub(crate) fn shortest(&self) -> &str {
        [&self.id, &self.name].into_iter().find(|text| !is_blank(text)).map_or("UNKNOWN", |t| t)
    }
}

fn is_blank(text: &str) -> bool {
    matches!(text, "" | "UNKNOWN" | "N/A" | "NONE" | "TBD")
}

/// Text as CCSDS compares it: letter case is ignored, and blanks and underscores are one blank.
pub(crate) fn normalise(text: &str) -> String {
    let mut normal = String::with_capacity(text.len());
    for word in text.split(|c: char| c.is_whitespace() || c == '_').filter(|word| !word.is_empty())
    {
        if !normal.is_empty() {
            normal.push(' ');
        }
        normal.push_str(word);
    }
    normal.make_ascii_uppercase();
    normal
}

/// Up to nine digits, or Alpha-5: a letter for 10 to 33, skipping I and O, then four digits.
fn catalogue_number(text: &str) -> Option<u64> {
    let digits = |text: &str| {
        let plain = text.len() <= 9 && text.bytes().all(|byte| byte.is_ascii_digit());
        text.parse::<u64>().ok().filter(|_| plain)
    };
    let alpha5 = || {
        let (letter, rest) = text.split_at_checked(1).filter(|_| text.len() == 5)?;
        let rank = "ABCDEFGHJKLMNPQRSTUVWXYZ".find(letter)? as u64;
        Some((rank + 10) * 10_000 + digits(rest)?)
    };
    digits(text).or_else(alpha5).filter(|number| !PLACEHOLDER_NUMBERS.contains(number))
}

/// `YYYY-NNNP{PP}`, from that form or from an element set's `YYNNNP{PP}`.
fn designator(text: &str) -> Option<Arc<str>> {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let (year, rest) = text.split_once('-').or_else(|| text.split_at_checked(2))?;
    let (launch, piece) = rest.split_at_checked(3)?;
    let lettered = (1..=3).contains(&piece.len()) && piece.bytes().all(|b| b.is_ascii_uppercase());
    if !(digits(year) && digits(launch) && lettered) || launch == "000" {
        return None;
    }
    match year.len() {
        4 if ("1957".."2100").contains(&year) => Some(text.into()),
        2 if year >= "57" => Some(format!("19{year}-{rest}").into()),
        2 => Some(format!("20{year}-{rest}").into()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn listed_text_becomes_the_key_it_spells() {
        for (text, key) in [
            ("025544", "catalogue:25544"),
            ("e8493", "catalogue:148493"),
            ("1998-067a", "designator:1998-067A"),
            ("98067ABC", "designator:1998-067ABC"),
            ("24001B", "designator:2024-001B"),
            ("1999-025", "alias:1999-025"),
            ("0000-000A", "alias:0000-000A"),
            (" my_sat  1", "alias:MY SAT 1"),
            ("é1234", "alias:é1234"),
        ] {
            assert_eq!(Key::listed(text).to_string(), key);
        }
    }

    #[test]
    fn short_and_placeholder_numbers_are_no_catalogue_numbers() {
        let in_id = |id| Names::new("OPS", id, "SAT", None).number_in_id();
        assert_eq!(in_id("00005"), Some(5));
        assert_eq!([in_id("1"), in_id("99999"), in_id("00000")], [None; 3]);
        assert_eq!(Names::new("OPS", "", "SAT", Some(99_999)).number, None);
    }
}
