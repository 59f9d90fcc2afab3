//! The live pages, and their data as JSON.

use std::sync::Arc;

use axum::Router;

use crate::service::Service;

pub(super) fn router() -> Router<Arc<Service>> {
    Router::new()
}
