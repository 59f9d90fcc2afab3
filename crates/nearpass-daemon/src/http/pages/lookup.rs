//! The stored events that a request asks for, assessed for showing.

use nearpass_decide::Review;
use nearpass_report::live::Selection;
use nearpass_store::{Event, EventFilter};
use serde::Deserialize;

use super::Failure;
use crate::archive;
use crate::service::{Fault, Service, compute};

pub(super) const PAGE_LENGTH: u32 = 50;
pub(super) const MOST_IN_OUTLOOK: u32 = 2_000;
pub(super) const MOST_REJECTIONS: u32 = 200;

/// The query of a list.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub(super) struct Choice {
    verdict: String,
    object: String,
    past: bool,
    page: u32,
}

/// One page of the ranking. Only its own CDMs are read, so its cost does not grow with the store.
pub(super) async fn page(
    service: &Service,
    choice: Choice,
    length: u32,
) -> Result<(Review, Selection), Failure> {
    let object = choice.object.trim();
    if object.contains(char::is_control) {
        return Err(Failure::BadChoice("An object's id holds no control character."));
    }
    let mut filter = EventFilter::default();
    filter.object = (!object.is_empty()).then(|| object.to_owned());
    filter.from_ns = (!choice.past).then(|| service.now().as_nanos());
    let counts = service.store.event_counts(&filter).await?;
    filter.verdict = (!choice.verdict.is_empty()).then(|| choice.verdict.clone());
    let is_chosen = |verdict| filter.verdict.as_deref().is_none_or(|chosen| chosen == verdict);
    if !counts.iter().any(|&(verdict, _)| is_chosen(verdict)) {
        return Err(Failure::BadChoice("The verdict is act, watch, unknown, clear or cleared."));
    }
    let mut selection = Selection::default();
    selection.counts = counts.iter().map(|&(name, count)| (name, count.unsigned_abs())).collect();
    let total: u64 = selection.counts.iter().filter(|one| is_chosen(one.0)).map(|one| one.1).sum();
    let page = choice.page.max(1);
    (selection.page, selection.pages) = (page.into(), total.div_ceil(length.into()));
    (selection.object, selection.past) = (object.to_owned(), choice.past);
    selection.verdict = choice.verdict;
    let events = service.store.events(&filter, (page - 1).saturating_mul(length), length).await?;
    Ok((review(service, events).await?, selection))
}

/// The review of one event.
pub(super) async fn event(service: &Service, event_id: &str) -> Result<Review, Failure> {
    let event = service.store.event(id(event_id)?).await?.ok_or(Failure::NotFound)?;
    review(service, vec![event]).await
}

/// Ids are digests, so other text names nothing, and never reaches a header or the database.
pub(super) fn id(text: &str) -> Result<&str, Failure> {
    text.bytes().all(|byte| byte.is_ascii_alphanumeric()).then_some(text).ok_or(Failure::NotFound)
}

async fn review(service: &Service, events: Vec<Event>) -> Result<Review, Failure> {
    let cdms = archive::cdms_of(&service.store, &events).await?;
    let (context, now) = (service.context(), service.now());
    let review = compute(move || {
        let histories = archive::histories(events, cdms)?;
        Review::of_histories(histories, &context.settings, now).map_err(|cause| cause.to_string())
    });
    Ok(review.await?.map_err(Fault::Defect)?)
}
