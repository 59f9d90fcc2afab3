//! Health, metrics and pages.

mod guard;
mod pages;

use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use axum::routing::get;
use axum::{Json, Router, middleware};
use serde_json::json;
use tokio::net::TcpListener;

use crate::DaemonError;
use crate::config::{ConfigError, HttpConfig, Secret, secret_or_file};
use crate::service::Service;

const DEFAULT_PORT: u16 = 9464;
const OPEN_METRICS: &str = "application/openmetrics-text; version=1.0.0; charset=utf-8";

/// The token, which any address beyond loopback must have.
pub(crate) fn token(config: &HttpConfig) -> Result<Option<Secret>, ConfigError> {
    let token = secret_or_file("http.token", &config.token, &config.token_file)?;
    match config.listen {
        Some(address) if token.is_none() && !address.ip().is_loopback() => {
            let cause = format!(
                "{address} is beyond loopback, which needs http.token_file or NEARPASS_HTTP_TOKEN"
            );
            Err(ConfigError::value("http.listen", cause))
        }
        _ => Ok(token),
    }
}

/// The default port may be another worker's; one that was asked for must be had.
pub(crate) async fn bind(config: &HttpConfig) -> Result<TcpListener, DaemonError> {
    let loopback = |port| SocketAddr::from((Ipv4Addr::LOCALHOST, port));
    let choices = match config.listen {
        Some(address) => vec![address],
        None => vec![loopback(DEFAULT_PORT), loopback(0)],
    };
    let bound = TcpListener::bind(choices.as_slice()).await;
    bound.map_err(|cause| DaemonError::Listen { address: choices[0], cause })
}

/// The probes are open to all, and so say nothing about objects or addresses.
pub(crate) fn router(service: Arc<Service>, token: Option<Secret>) -> Router {
    pages::router()
        .route("/metrics", get(metrics))
        .layer(middleware::from_fn_with_state(token, guard::admit))
        .route("/healthz", get("ok\n"))
        .route("/readyz", get(readiness))
        .with_state(service)
}

async fn readiness(State(service): State<Arc<Service>>) -> impl IntoResponse {
    let failing: Vec<_> = service.health.problems().keys().copied().collect();
    let ready = service.is_ready();
    let status = if ready { StatusCode::OK } else { StatusCode::SERVICE_UNAVAILABLE };
    (status, Json(json!({ "ready": ready, "failing": failing })))
}

async fn metrics(State(service): State<Arc<Service>>) -> impl IntoResponse {
    service.metrics.ready.set(service.is_ready().into());
    ([(CONTENT_TYPE, OPEN_METRICS)], service.metrics.text())
}
