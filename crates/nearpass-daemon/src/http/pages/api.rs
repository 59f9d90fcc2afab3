//! The data of each page as JSON, with the fields of `nearpass events`.

use std::collections::BTreeMap;
use std::sync::Arc;

use axum::extract::{Path, Query, State};
use axum::routing::get;
use axum::{Json, Router};
use serde_json::{Value, json};

use super::lookup::{self, Choice, MOST_IN_OUTLOOK, MOST_REJECTIONS, PAGE_LENGTH};
use super::{Failure, Shared};
use crate::service::{Service, compute};

type Answer = Result<Json<Value>, Failure>;

pub(super) fn router() -> Router<Arc<Service>> {
    Router::new()
        .route("/events", get(events))
        .route("/events/{id}", get(event))
        .route("/outlook", get(outlook))
        .route("/rejections", get(rejections))
}

async fn events(State(service): Shared, Query(choice): Query<Choice>) -> Answer {
    let (review, selection) = lookup::page(&service, choice, PAGE_LENGTH).await?;
    let rows = move || review.events().iter().map(|event| review.row(event)).collect::<Vec<_>>();
    Ok(Json(json!({
        "counts": selection.counts.into_iter().collect::<BTreeMap<_, _>>(),
        "page": selection.page,
        "pages": selection.pages,
        "events": compute(rows).await?,
    })))
}

async fn event(State(service): Shared, Path(id): Path<String>) -> Answer {
    let review = lookup::event(&service, &id).await?;
    let answer = move || {
        let event = review.events().first()?;
        Some(json!({
            "event": review.row(event),
            "doubts": event.doubts(review.now()),
            "updates": review.update_rows(event),
        }))
    };
    Ok(Json(compute(answer).await?.ok_or(Failure::NotFound)?))
}

async fn outlook(State(service): Shared, Query(choice): Query<Choice>) -> Answer {
    let (review, selection) = lookup::page(&service, choice, MOST_IN_OUTLOOK).await?;
    let answer = move || {
        json!({
            "events": review.events().len(),
            "complete": selection.pages <= 1,
            "survival": review.survival(),
            "recurring": review.recurring(),
        })
    };
    Ok(Json(compute(answer).await?))
}

async fn rejections(State(service): Shared) -> Answer {
    let entry = |one: &nearpass_store::Rejection| {
        json!({
            "received": one.received,
            "file_name": one.file_name,
            "correlation_id": one.correlation_id,
            "line": one.line,
            "reason": one.reason,
        })
    };
    let stored = service.store.rejections(MOST_REJECTIONS).await?;
    Ok(Json(json!({ "rejections": stored.iter().map(entry).collect::<Vec<_>>() })))
}
