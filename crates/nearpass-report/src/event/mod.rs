//! The page of one event: does it matter, can its number be trusted, and what burn removes it?

mod burns;
mod methods;
mod origin;
mod verdict;

use askama::Template;
use nearpass_decide::words::{duration, length, minute, number, probability};
use nearpass_decide::{Doubt, Event, Review, UpdateRow};

use crate::chart::Chart;
use crate::page::Links;
use crate::plots::{contours, first_shown, plane, trend};
use crate::ranking::pair;
use crate::table::{Cell, NUMBER, TEXT, Table, WIDE_NUMBER, WIDE_TEXT};
use burns::Burns;
use verdict::{Figure, Test};

#[derive(Template)]
#[template(path = "event.html")]
pub(crate) struct EventView {
    id: String,
    is_served: bool,
    next: Option<String>,
    pair: String,
    standing: String,
    sentence: String,
    figures: Vec<Figure>,
    doubts: Vec<Doubt>,
    trend: Vec<Chart>,
    /// The charts of the latest encounter.
    geometry: Vec<Chart>,
    methods: Table,
    method_reason: String,
    test: Test,
    burns: Burns,
    updates: Table,
    update_count: usize,
    objects: Table,
    message: Table,
}

impl EventView {
    pub(crate) fn new(review: &Review, event: &Event, links: &Links) -> EventView {
        let (row, rows) = (review.row(event), review.update_rows(event));
        let geometry =
            [plane::encounter, plane::dilution, contours::true_space, contours::hybrid_space];
        EventView {
            id: event.id().to_owned(),
            is_served: matches!(links, Links::Served),
            next: None,
            pair: pair(event),
            standing: row.standing(),
            sentence: verdict::sentence(event, &row),
            figures: verdict::figures(event, &row),
            doubts: event.doubts(review.now()),
            trend: trend::charts(event, &rows),
            geometry: geometry.iter().filter_map(|chart| chart(event)).collect(),
            methods: methods::table(review, event),
            method_reason: capitalised(&event.conjunction().assessment().reason),
            test: Test::new(review, event, &row),
            burns: Burns::new(review, event),
            updates: updates(&rows[first_shown(event)..], links),
            update_count: rows.len(),
            objects: origin::objects(event),
            message: origin::message(event),
        }
    }

    pub(crate) fn followed_by(self, next: Option<String>) -> EventView {
        EventView { next, ..self }
    }
}

/// A clause as a sentence.
fn capitalised(clause: &str) -> String {
    let mut characters = clause.trim_end_matches('.').chars();
    characters
        .next()
        .into_iter()
        .flat_map(char::to_uppercase)
        .chain(characters)
        .chain(['.'])
        .collect()
}

/// The latest first.
fn updates(rows: &[UpdateRow], links: &Links) -> Table {
    let columns = [
        ("CDM", TEXT),
        ("Data of", WIDE_NUMBER),
        ("Miss", NUMBER),
        ("Moved", WIDE_NUMBER),
        ("Probability", NUMBER),
        ("Verdict", TEXT),
        ("Test", WIDE_TEXT),
        ("From", WIDE_TEXT),
    ];
    let line = |row: &UpdateRow| {
        let ahead = row.time_left_s.filter(|&left_s| left_s > 0.0);
        let ahead = ahead.map(|left_s| format!("{} ahead", duration(left_s)));
        let moved = Cell::optional(row.moved_sigmas.map(|sigmas| format!("{} σ", number(sigmas))));
        vec![
            Cell::new(format!("No. {}", row.update)).link(links.cdm(&row.source)),
            Cell::optional(row.dated.as_deref().map(minute)).note(ahead.unwrap_or_default()),
            Cell::new(length(row.miss_distance_m)),
            if row.jump { moved.coloured("act") } else { moved },
            Cell::optional(row.pc.map(probability)),
            Cell::badge(row.verdict),
            Cell::new(row.advice),
            Cell::new(&row.originator).note(origin::file_name(&row.source)),
        ]
    };
    Table::new(&columns, rows.iter().rev().map(line))
}
