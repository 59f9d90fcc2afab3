//! Tells the encoding of an input from its content.

use super::kvn::message_name;
use super::{Quoted, record};
use crate::text::trim;
use crate::{Csv, Diagnostic, Encoding, rules};

/// The encoding shows within this many bytes.
const HEAD_BYTES: usize = 64 << 10;

/// Whether this looks like line 1 or 2 of an element set, sound or not, and which.
pub fn tle_line_number(line: &str) -> Option<u8> {
    let [number @ (b'1' | b'2'), b' ', first, rest @ ..] = line.as_bytes() else {
        return None;
    };
    let is_figure = |byte: &u8| byte.is_ascii_digit() || *byte == b' ';
    let catalogued =
        (is_figure(first) || first.is_ascii_alphabetic()) && rest.iter().take(4).all(is_figure);
    catalogued.then_some(number - b'0')
}

pub(super) fn encoding(text: &str) -> Result<Encoding, Diagnostic> {
    let text = trim(text);
    let head = text[..text.floor_char_boundary(HEAD_BYTES)].to_ascii_uppercase();
    let mut lines = head.lines().map(trim);
    let refuse = |message: &str| Err(Diagnostic::new(&rules::UNKNOWN_FORMAT, message));
    match head.as_bytes() {
        [] => return refuse("the input is empty"),
        [b'<', ..] if head.starts_with("<!DOCTYPE HTML") || head.starts_with("<HTML") => {
            return refuse("this is a web page, not a message");
        }
        [b'<', ..] => return Ok(Encoding::Xml),
        [b'{', ..] => return Ok(Encoding::Json),
        [b'[', rest @ ..] if matches!(rest.trim_ascii_start(), [] | [b'{' | b']', ..]) => {
            return Ok(Encoding::Json);
        }
        _ => {}
    }
    let is_version =
        |line: &str| line.split_once('=').is_some_and(|(key, _)| message_name(trim(key)).is_some());
    if lines.clone().any(is_version) {
        Ok(Encoding::Kvn)
    } else if lines
        .clone()
        .take(4)
        .any(|line| line.starts_with("EPHEMERIS_START:") || line.starts_with("CREATED:"))
        && lines.clone().take(8).any(|line| line.starts_with("EPHEMERIS_"))
    {
        Ok(Encoding::Itc)
    } else if is_table(&head) {
        Ok(Encoding::Csv)
    } else if lines.clone().any(|line| line.len() > 20 && tle_line_number(line).is_some()) {
        Ok(Encoding::Tle)
    } else if lines.any(|line| {
        line.contains('=')
            && ["CREATION_DATE", "OBJECT_NAME"].iter().any(|key| line.starts_with(key))
    }) {
        let message = "the version line, such as `CCSDS_OEM_VERS = 3.0`, is missing or damaged";
        Err(Diagnostic::new(&rules::MISSING_KEYWORD, message))
    } else {
        let first = Quoted(text.lines().next().unwrap_or_default());
        refuse(&format!("this is no orbit or conjunction message: it starts with {first}"))
    }
}

/// Whether a header names the columns of a message. A faulty one is reported when it is read.
fn is_table(head: &str) -> bool {
    match Csv::new(head, &record::TELLING_KEYS) {
        Ok(table) => record::kind_of(|key| table.column(key).is_some()).is_some(),
        Err(fault) => fault.message.starts_with("two columns"),
    }
}
