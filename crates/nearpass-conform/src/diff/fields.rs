//! Messages compared keyword by keyword.
//!
//! Each is written as KVN first. That gives every value its keyword and unit, in one spelling and
//! with its quirks mended, whatever encoding it came in.

use std::collections::{HashMap, HashSet};
use std::slice;

use ccsds_messages::cdm::Annotation;
use ccsds_messages::syntax::codec::same_text;
use ccsds_messages::syntax::split_unit;
use ccsds_messages::{Encoding, Epoch, Message, WriteError};

use super::Comparison;
use super::tolerance::{DIGITS, Tolerance};
use crate::terms::ODM_AXES;

/// What two implementations of one frame agree to.
const TURNED_ANGLE_DEG: f64 = 1e-6;
const TURNED_BURN_KM_S: f64 = 1e-8;

/// One `KEYWORD = value` line, or a comment of that form.
#[derive(Clone, Debug)]
pub(super) struct Field {
    pub(super) part: String,
    pub(super) keyword: String,
    value: String,
    is_comment: bool,
}

/// The fields of a message, but for its states and an ephemeris's covariances.
pub(super) struct Fields {
    pub(super) list: Vec<Field>,
    comments: Vec<String>,
    /// The keywords of the 2.0 draft that a CDM has, which are written as comments.
    drafted: Vec<String>,
}

/// A field's part and keyword, whether it is a comment, and how many of these came before it.
type Key<'a> = (&'a str, &'a str, bool, usize);

impl Fields {
    pub(super) fn of(message: &Message) -> Result<Fields, WriteError> {
        let text = ccsds_messages::write(slice::from_ref(message), Encoding::Kvn)?;
        let mut fields = Fields { list: Vec::new(), comments: Vec::new(), drafted: Vec::new() };
        if let Message::Cdm(cdm) = message {
            let extras = cdm.objects.iter().flat_map(|object| &object.extras).chain(&cdm.extras);
            fields.drafted = extras.map(|extra| extra.key.clone()).collect();
        }
        let (mut parts, mut is_in_covariances) = (Parts::default(), false);
        for line in text.lines().filter(|line| line.starts_with(char::is_alphabetic)) {
            if let Some(comment) = line.strip_prefix("COMMENT") {
                fields.add_comment(comment.trim(), &parts.name);
            } else if let Some((keyword, value)) =
                line.split_once('=').filter(|_| !is_in_covariances)
            {
                parts.pass(keyword.trim());
                fields.add(keyword.trim(), value.trim(), &parts.name);
            } else if line.starts_with("COVARIANCE_ST") {
                is_in_covariances = line == "COVARIANCE_START";
            }
        }
        Ok(fields)
    }

    fn add(&mut self, keyword: &str, value: &str, part: &str) {
        // Comments come before the block that they belong to.
        let comments = self.list.iter_mut().rev().take_while(|field| field.is_comment);
        comments.for_each(|field| field.part = part.into());
        let value = value.split_whitespace().collect::<Vec<_>>().join(" ");
        self.list.push(Field {
            part: part.into(),
            keyword: keyword.into(),
            value,
            is_comment: false,
        });
    }

    fn add_comment(&mut self, comment: &str, part: &str) {
        self.comments.push(comment.into());
        if let Some(Annotation { key, value, unit }) = Annotation::parse(comment) {
            let value = unit.map(|unit| format!("{value} [{unit}]")).unwrap_or(value);
            let keyword = key.to_uppercase().replace(' ', "_");
            self.list.push(Field { part: part.into(), keyword, value, is_comment: true });
        }
    }

    fn keyed(&self) -> Vec<(Key<'_>, &Field)> {
        let mut seen = HashMap::new();
        let counted = self
            .list
            .iter()
            .filter(|field| field.is_comment || !ODM_AXES.contains(&field.keyword.as_str()));
        (counted.map(|field| {
            let (part, keyword) = (field.part.as_str(), field.keyword.as_str());
            let count = seen
                .entry((part, keyword, field.is_comment))
                .and_modify(|count| *count += 1)
                .or_insert(0);
            ((part, keyword, field.is_comment, *count), field)
        }))
        .collect()
    }
}

/// Follows the segments, objects and manoeuvres of a message.
#[derive(Default)]
struct Parts {
    name: String,
    count: usize,
    is_ephemeris: bool,
}

impl Parts {
    fn pass(&mut self, keyword: &str) {
        let noun = match keyword {
            "OBJECT" => "object",
            "MAN_EPOCH_IGNITION" => "manoeuvre",
            "OBJECT_NAME" if self.is_ephemeris => "segment",
            _ => {
                self.is_ephemeris |= keyword == "CCSDS_OEM_VERS";
                if keyword.starts_with("USER_DEFINED_") {
                    self.name.clear();
                }
                return;
            }
        };
        self.count += 1;
        self.name = format!("{noun} {}", self.count);
    }
}

/// Adds every field that differs, in the order of A and then of B.
pub(super) fn compare([a, b]: &[Fields; 2], tolerance: &Tolerance, found: &mut Comparison) {
    let (in_a, in_b) = (a.keyed(), b.keyed());
    let mut unmatched: HashMap<_, _> = in_b.iter().copied().collect();
    let mut pairs: Vec<_> =
        in_a.iter().map(|(key, field)| [Some(*field), unmatched.remove(key)]).collect();
    pairs.extend(in_b.iter().filter_map(|(key, _)| Some([None, Some(unmatched.remove(key)?)])));
    // A comment that only one has counts if it stands for a keyword, as a mended value does.
    let keywords: HashSet<_> = in_a.iter().chain(&in_b).map(|(key, _)| *key).collect();
    let counts = |Field { part, keyword, .. }: &Field| {
        keywords.contains(&(part, keyword, false, 0))
            || a.drafted.contains(keyword)
            || b.drafted.contains(keyword)
    };
    for pair in pairs {
        let (field, differs) = match pair {
            [Some(a), Some(b)] => (a, !is_same(a, &b.value, tolerance)),
            [Some(only), None] | [None, Some(only)] => (only, counts(only)),
            [None, None] => continue,
        };
        if differs {
            let lead = if field.is_comment { "COMMENT " } else { "" };
            found.differ(
                &field.part,
                &format!("{lead}{}", field.keyword),
                pair.map(|field| Some(field?.value.clone())),
            );
        }
    }
    if a.comments != b.comments {
        found.note("the comments differ");
    }
}

fn is_same(Field { keyword, value: a, .. }: &Field, b: &str, tolerance: &Tolerance) -> bool {
    if same_text(a, b) {
        return true;
    }
    if let (Ok(a), Ok(b)) = (a.parse::<Epoch>(), b.parse()) {
        let is_utc = keyword == "CREATION_DATE";
        return a == b || (!is_utc && a.seconds_since(b).abs() <= tolerance.time_s);
    }
    // An identifier may have more digits than a double, and zeros before them.
    if a.bytes().chain(b.bytes()).all(|byte| byte.is_ascii_digit()) {
        return a.trim_start_matches('0') == b.trim_start_matches('0');
    }
    let [(a, unit_a), (b, unit_b)] = [a.as_str(), b].map(split_unit);
    let (Ok(a), Ok(b)) = (a.parse::<f64>(), b.parse::<f64>()) else { return false };
    let is_same_unit = unit_a.zip(unit_b).is_none_or(|(a, b)| a == b);
    is_same_unit && is_same_number(keyword, [a, b], tolerance.is_converted)
}

fn is_same_number(keyword: &str, [a, b]: [f64; 2], is_converted: bool) -> bool {
    let apart = (a - b).abs();
    match keyword {
        "INCLINATION" | "RA_OF_ASC_NODE" | "ARG_OF_PERICENTER" if is_converted => {
            apart.min((360.0 - apart).abs()) <= TURNED_ANGLE_DEG
        }
        "MAN_DV_1" | "MAN_DV_2" | "MAN_DV_3" if is_converted => apart <= TURNED_BURN_KM_S,
        _ => apart <= DIGITS * a.abs(),
    }
}
