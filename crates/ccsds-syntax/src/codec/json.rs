//! Cuts JSON into its objects: one, an array of them, or one to a line.

use std::borrow::Cow;
use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use super::{Context, Quoted, Record};
use crate::limits::MAX_LINE_BYTES;
use crate::text::{as_keyword, trim};
use crate::{Kind, Span, rules};

/// No provider's record has more members.
const MAX_MEMBERS: usize = 2000;

/// What an object holds.
pub(super) enum Object<'a> {
    /// The JSON of a message in the form of these crates, as in `{"oem": ...}`.
    Own(Kind, &'a str),
    Flat(Record<'a>),
}

#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

/// The members of an object in their order, repeats included.
struct Members<'a>(Vec<(Text<'a>, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Members<'a>, D::Error> {
        deserializer.deserialize_map(Members(Vec::with_capacity(32)))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Members<'a>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("an object that holds a message")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Members<'a>, A::Error> {
        while let Some(member) = map.next_entry()? {
            if self.0.len() == MAX_MEMBERS {
                return Err(serde::de::Error::custom(format_args!(
                    "more than {MAX_MEMBERS} members"
                )));
            }
            self.0.push(member);
        }
        Ok(self)
    }
}

/// Calls `read` with each object, having begun a message there.
pub(super) fn each_object<'a>(
    cx: &mut Context<'a>,
    mut read: impl FnMut(Object<'a>, &mut Context<'a>),
) {
    let text = trim(cx.text());
    for value in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let items = value.and_then(|value| match value.get() {
            array if array.starts_with('[') => serde_json::from_str(array),
            _ => Ok(vec![value]),
        });
        match items {
            Ok(items) => {
                for item in items {
                    if cx.is_abandoned() {
                        return;
                    }
                    cx.begin(cx.span(item.get()));
                    if let Some(object) = object(item.get(), cx) {
                        read(object, cx);
                    }
                }
            }
            Err(error) => return report(&error, text, cx),
        }
    }
}

fn object<'a>(text: &'a str, cx: &mut Context<'a>) -> Option<Object<'a>> {
    let Members(members) =
        serde_json::from_str(text).inspect_err(|error| report(error, text, cx)).ok()?;
    if let [(Text(name), message)] = &members[..]
        && let Some(kind) = Kind::of_message(name)
    {
        return Some(Object::Own(kind, message.get()));
    }
    let mut record = Record { fields: Vec::with_capacity(members.len()), span: cx.span(text) };
    for (Text(name), raw) in members {
        let raw = raw.get();
        let span = cx.span(raw.trim_matches('"'));
        let Some(value) = scalar(raw) else {
            let message = format_args!(
                "{} is not text of at most {} KiB",
                Quoted(&name),
                MAX_LINE_BYTES >> 10
            );
            cx.report(&rules::JSON_SYNTAX, Span { end: span.start, ..span }, message);
            continue;
        };
        let keyword = match name {
            Cow::Borrowed(name) => as_keyword(name),
            Cow::Owned(name) => as_keyword(&name).into_owned().into(),
        };
        record.push(keyword, value, span);
    }
    Some(Object::Flat(record))
}

/// A string's text, nothing for `null`, and any other value as it is written.
fn scalar(raw: &str) -> Option<Cow<'_, str>> {
    match raw.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        _ if raw.len() > MAX_LINE_BYTES => None,
        Some(text) if text.contains('\\') => {
            Some(trim(&serde_json::from_str::<String>(raw).ok()?).to_owned().into())
        }
        Some(text) => Some(trim(text).into()),
        None if raw == "null" => Some("".into()),
        None => Some(raw.into()),
    }
}

/// Reports an error that arose in `part` of the input.
pub(super) fn report(error: &serde_json::Error, part: &str, cx: &mut Context<'_>) {
    let lines_before: usize =
        part.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
    let start = cx.span(part).start + lines_before + error.column().saturating_sub(1);
    let span = Span { start, end: start + 1 };
    if error.is_eof() {
        return cx.report(&rules::TRUNCATED, span, "the input ends within a JSON value");
    }
    // The place in serde's own words counts from the start of the part.
    let message = error.to_string();
    let reason = message.rsplit_once(" at line ").map_or(&*message, |(reason, _)| reason);
    cx.report(&rules::JSON_SYNTAX, span, &reason[..reason.floor_char_boundary(300)]);
}
