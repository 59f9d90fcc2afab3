//! Starlink's ephemerides, in the modified ITC layout: UTC, EME2000, kilometres and seconds.

use ccsds_syntax::codec::{Context, Quoted, Row, trim};
use ccsds_syntax::rules::TRUNCATED;
use ccsds_syntax::{Epoch, Span};

use crate::read::Data;
use crate::{Covariance, CovarianceAt, Header, Metadata, Oem, Segment, StateVector, rules};

pub(crate) fn read(file_name: Option<&str>, cx: &mut Context<'_>) -> Oem {
    let mut lines = cx.text().lines().map(trim).filter(|line| !line.is_empty()).peekable();
    let head: Vec<_> =
        std::iter::from_fn(|| lines.next_if(|line| !line.starts_with(char::is_numeric)))
            .take(10)
            .collect();
    cx.begin(cx.span(head.first().unwrap_or(&"")));
    let frame = covariance_frame(&head, cx);
    let metadata = identity(file_name, lines.peek().unwrap_or(&""), cx);
    let mut data = Data::default();
    while let Some(line) = lines.next().filter(|_| !cx.is_abandoned()) {
        let rows: Vec<_> =
            std::iter::from_fn(|| lines.next_if(|line| !starts_record(line))).take(3).collect();
        if let Some((state, span)) = state(line, cx) {
            data.add_state(state, span, cx);
            if let Some(terms_km) = terms(&rows, line, lines.peek().is_none(), cx) {
                let covariance =
                    Covariance { comments: Vec::new(), ref_frame: frame.clone(), terms_km };
                data.add_covariance(CovarianceAt { epoch: state.epoch, covariance }, span, cx);
            }
        }
    }
    let mut segment = Segment { metadata, ..Segment::default() };
    data.finish(&mut segment, cx);
    let (first, last) = segment.data_span().unwrap_or_default();
    segment.start_time = stated_time(&head, "ephemeris_start:", "START_TIME", cx).unwrap_or(first);
    segment.stop_time = stated_time(&head, "ephemeris_stop:", "STOP_TIME", cx).unwrap_or(last);
    let mut header = Header::default();
    header.originator = "SPACEX".into();
    header.creation_date = stated_time(&head, "created:", "CREATION_DATE", cx);
    header.comments.extend(
        after(&head, "ephemeris_source:").map(|source| format!("EPHEMERIS_SOURCE = {source}")),
    );
    Oem::new(header, vec![segment])
}

/// What follows a label in the header.
fn after<'a>(head: &[&'a str], label: &str) -> Option<&'a str> {
    head.iter()
        .find_map(|line| Some(trim(&line[line.to_ascii_lowercase().find(label)? + label.len()..])))
}

/// A time like `2026-09-11 01:49:42 UTC`.
fn stated_time(
    head: &[&str],
    label: &str,
    keyword: &'static str,
    cx: &mut Context<'_>,
) -> Option<Epoch> {
    let rest = after(head, label)?;
    let text = trim(rest.split(|c: char| c.is_alphabetic() && c != 'T').next()?);
    cx.place_keyword(0, keyword, cx.span(text));
    cx.epoch(text, cx.span(text))
}

fn covariance_frame(head: &[&str], cx: &mut Context<'_>) -> Option<String> {
    let line = head.last().unwrap_or(&"");
    match &*line.to_ascii_uppercase() {
        "UVW" | "RTN" | "RSW" | "RIC" => return Some("RTN".into()),
        "J2000" | "EME2000" | "MEME" => {}
        _ => cx.report(
            &rules::ITC_LAYOUT,
            cx.span(line),
            format_args!("{} is no covariance frame", Quoted(line)),
        ),
    }
    None
}

/// The object of `MEME_<catalogue number>_<name>_...`.
fn identity(file_name: Option<&str>, first_row: &str, cx: &mut Context<'_>) -> Metadata {
    let base = file_name.and_then(|path| path.rsplit(['/', '\\']).next()).unwrap_or_default();
    let named = base
        .to_ascii_uppercase()
        .find("MEME_")
        .map(|at| &base[at + "MEME_".len()..])
        .and_then(|rest| {
            let (number, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
            let name = rest
                .strip_prefix('_')
                .and_then(|rest| rest.split(['_', '.']).next())
                .filter(|name| !name.is_empty());
            Some((number.parse::<u32>().ok()?, name.unwrap_or("UNKNOWN")))
        });
    if let Some((number, name)) = named {
        return Metadata::new(name, number.to_string(), "EME2000", "UTC");
    }
    // Two nameless ephemerides must not pass for one object, so the data make the name (FNV-1a).
    let hash = first_row
        .bytes()
        .fold(0x811c_9dc5_u32, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193));
    let name = format!("UNNAMED-{hash:08X}");
    let message = format_args!("no file name says which object this is, so it is called {name}");
    cx.report(&rules::ITC_NAME, cx.places().start(), message);
    Metadata::new(name, "UNKNOWN", "EME2000", "UTC")
}

/// Whether the line starts with the thirteen digits of `YYYYDDDhhmmss`.
fn starts_record(line: &str) -> bool {
    line.bytes().take_while(u8::is_ascii_digit).count() == 13
}

fn state(line: &str, cx: &mut Context<'_>) -> Option<(StateVector, Span)> {
    let mut row = Row::new(line.into(), cx.span(line));
    let (word, span) = row.word();
    if !starts_record(word) {
        cx.report(
            &rules::ITC_LAYOUT,
            span,
            format_args!("{} is not an epoch of the form YYYYDDDhhmmss.sss", Quoted(word)),
        );
        return None;
    }
    let text =
        format!("{}-{}T{}:{}:{}", &word[..4], &word[4..7], &word[7..9], &word[9..11], &word[11..]);
    let epoch = cx.epoch(&text, span)?;
    let [x, y, z, vx, vy, vz] = exactly(row, cx)?;
    Some((StateVector::new(epoch, [x, y, z], [vx, vy, vz]), span))
}

fn terms(
    rows: &[&str],
    state_line: &str,
    is_last: bool,
    cx: &mut Context<'_>,
) -> Option<[f64; 21]> {
    if rows.len() < 3 {
        let rule = if is_last { &TRUNCATED } else { &rules::ITC_LAYOUT };
        cx.report(
            rule,
            cx.span(state_line),
            format_args!("the record has {} of its 3 covariance lines", rows.len()),
        );
        return None;
    }
    let mut terms = [0.0; 21];
    for (line, chunk) in rows.iter().zip(terms.as_chunks_mut::<7>().0) {
        *chunk = exactly(Row::new((*line).into(), cx.span(line)), cx)?;
    }
    Some(terms)
}

fn exactly<const N: usize>(mut row: Row<'_>, cx: &mut Context<'_>) -> Option<[f64; N]> {
    let mut values = [0.0; N];
    let count = row.numbers(&mut values, cx)?;
    if count != N {
        cx.report(
            &rules::ITC_LAYOUT,
            row.span(),
            format_args!("the line has {count} numbers, not {N}"),
        );
    }
    (count == N).then_some(values)
}
