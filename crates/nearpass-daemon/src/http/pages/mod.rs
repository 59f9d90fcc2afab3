//! The live pages, and their data as JSON.

mod api;
mod lookup;

use std::sync::Arc;

use axum::Router;
use axum::extract::{Path, Query, State};
use axum::http::header::{
    CACHE_CONTROL, CONTENT_DISPOSITION, CONTENT_SECURITY_POLICY, CONTENT_TYPE,
    X_CONTENT_TYPE_OPTIONS,
};
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::map_response;
use axum::response::{Html, IntoResponse, Response};
use axum::routing::get;
use nearpass_report::{RenderError, live};
use nearpass_store::StoreError;

use self::lookup::{Choice, MOST_IN_OUTLOOK, MOST_REJECTIONS, PAGE_LENGTH};
use crate::service::{Fault, Service, compute};

type Shared = State<Arc<Service>>;
type Page = Result<Html<String>, Failure>;

pub(super) fn router() -> Router<Arc<Service>> {
    Router::new()
        .route("/", get(events))
        .route("/events/{id}", get(event))
        .route("/outlook", get(outlook))
        .route("/rejections", get(rejections))
        .route("/cdms/{id}", get(cdm))
        .nest("/api", api::router())
        .layer(map_response(restrict))
}

async fn events(State(service): Shared, Query(choice): Query<Choice>) -> Page {
    let (review, selection) = lookup::page(&service, choice, PAGE_LENGTH).await?;
    Ok(Html(compute(move || live::events(&review, &selection)).await??))
}

async fn event(State(service): Shared, Path(id): Path<String>) -> Page {
    let review = lookup::event(&service, &id).await?;
    let page = move || Some(live::event(&review, review.events().first()?));
    Ok(Html(compute(page).await?.ok_or(Failure::NotFound)??))
}

async fn outlook(State(service): Shared, Query(choice): Query<Choice>) -> Page {
    let (review, selection) = lookup::page(&service, choice, MOST_IN_OUTLOOK).await?;
    Ok(Html(compute(move || live::outlook(&review, &selection)).await??))
}

async fn rejections(State(service): Shared) -> Page {
    let refused = |one: nearpass_store::Rejection| {
        let mut refused = live::Refused::default();
        refused.name = one.file_name.unwrap_or(one.correlation_id);
        (refused.received, refused.line, refused.reason) = (one.received, one.line, one.reason);
        refused
    };
    let stored = service.store.rejections(MOST_REJECTIONS).await?;
    let all: Vec<_> = stored.into_iter().map(refused).collect();
    Ok(Html(live::rejections(&all, &service.stamp().utc)?))
}

async fn cdm(State(service): Shared, Path(id): Path<String>) -> Result<Response, Failure> {
    let cdm = service.store.cdm(lookup::id(&id)?).await?.ok_or(Failure::NotFound)?;
    let (kind, extension) =
        if cdm.body.starts_with('<') { ("application/xml", "xml") } else { ("text/plain", "cdm") };
    let name = format!("attachment; filename=\"{id}.{extension}\"");
    Ok(([(CONTENT_TYPE, kind), (CONTENT_DISPOSITION, &name)], cdm.body).into_response())
}

async fn restrict(mut response: Response) -> Response {
    for (name, value) in [
        (CONTENT_SECURITY_POLICY, nearpass_report::CONTENT_SECURITY_POLICY),
        (X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (CACHE_CONTROL, "no-store"),
    ] {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// Why a request has no answer.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("There is no such event or CDM.")]
    NotFound,
    #[error("{0}")]
    BadChoice(&'static str),
    #[error("The store cannot be read just now.")]
    Store(#[from] StoreError),
    #[error(transparent)]
    Fault(#[from] Fault),
    #[error(transparent)]
    Render(#[from] RenderError),
}

impl IntoResponse for Failure {
    fn into_response(self) -> Response {
        let status = match &self {
            Failure::NotFound => StatusCode::NOT_FOUND,
            Failure::BadChoice(_) => StatusCode::BAD_REQUEST,
            Failure::Store(cause) => {
                tracing::warn!(%cause, "a page could not be served");
                StatusCode::SERVICE_UNAVAILABLE
            }
            Failure::Fault(_) | Failure::Render(_) => StatusCode::INTERNAL_SERVER_ERROR,
        };
        (status, format!("{self}\n")).into_response()
    }
}
