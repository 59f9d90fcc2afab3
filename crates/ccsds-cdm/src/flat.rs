//! The JSON and CSV of Space-Track and TraCSS: one flat record, in which the keywords of the
//! objects start with `SAT1_` and `SAT2_`, and a unit has a key of its own.

use std::collections::HashMap;

use ccsds_syntax::codec::{Context, Entry, Keep, Position, Record};
use ccsds_syntax::rules::UNSUPPORTED_MESSAGE;

use crate::Cdm;
use crate::read::Draft;

pub(crate) fn read(record: &Record<'_>, cx: &mut Context<'_>, keep: Keep<'_, Cdm>) {
    if record.get("SAT_1_ID").is_some() {
        let message = "this is Space-Track's public summary of a conjunction, which has no states: it is not a CDM";
        return cx.report(&UNSUPPORTED_MESSAGE, record.span, message);
    }
    let units: HashMap<_, _> = record
        .fields
        .iter()
        .filter_map(|field| Some((field.keyword.strip_suffix("_UNIT")?, &*field.value)))
        .collect();
    let mut draft = Draft::new();
    let mut last = Position::default();
    for field in record.fields.iter().filter(|field| !field.keyword.ends_with("_UNIT")) {
        let (object, keyword) = match field.keyword.split_once('_') {
            Some(("SAT1", keyword)) => (Some(0), keyword),
            Some(("SAT2", keyword)) => (Some(1), keyword),
            _ => (None, &*field.keyword),
        };
        let entry = Entry { keyword, unit: units.get(&*field.keyword).copied(), ..field.entry() };
        if let Some(topic) = keyword.strip_prefix("COMMENT") {
            keep_comment(&mut draft, object, topic.trim_start_matches('_'), entry.value);
        } else if keyword.ends_with("CDM_VERS") {
            draft.header.value.version = entry.value.to_owned();
        } else {
            let parts = &mut draft.parts(object.unwrap_or(0));
            let (shared, own) = parts.split_at_mut(2);
            if !cx.fill(entry, &mut last, if object.is_some() { own } else { shared }) {
                draft.keep_extra(object, entry);
            }
        }
    }
    keep(draft.finish(cx), cx);
}

fn keep_comment(draft: &mut Draft, object: Option<usize>, topic: &str, text: &str) {
    let comments = match object {
        Some(object) => &mut draft.objects[object].opening.value.comments,
        None => &mut draft.relative.value.comments,
    };
    comments.push(if topic.is_empty() || text.contains('=') {
        text.to_owned()
    } else {
        format!("{topic} = {text}")
    });
}
