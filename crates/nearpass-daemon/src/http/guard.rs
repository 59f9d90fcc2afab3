//! Who may see the metrics and the pages.

use std::net::IpAddr;

use axum::extract::{Request, State};
use axum::http::header::{AUTHORIZATION, HOST, WWW_AUTHENTICATE};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use sha2::{Digest, Sha256};

use crate::config::Secret;

pub(super) async fn admit(
    State(token): State<Option<Secret>>,
    request: Request,
    next: Next,
) -> Response {
    match token {
        Some(token) if !shows(request.headers(), &token) => {
            let challenge = [(WWW_AUTHENTICATE, "Basic realm=\"nearpass\"")];
            let text = "Give the token, as a bearer token or as the password of any user.\n";
            (StatusCode::UNAUTHORIZED, challenge, text).into_response()
        }
        None if !names_loopback(request.headers()) => {
            let text = "Without a token, nearpass answers only to localhost.\n";
            (StatusCode::FORBIDDEN, text).into_response()
        }
        _ => next.run(request).await,
    }
}

/// Compares digests, so that the time taken says nothing of the token.
fn shows(headers: &HeaderMap, token: &Secret) -> bool {
    shown(headers).is_some_and(|shown| Sha256::digest(shown) == Sha256::digest(token.expose()))
}

fn shown(headers: &HeaderMap) -> Option<String> {
    let (scheme, value) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    match scheme.to_ascii_lowercase().as_str() {
        "bearer" => Some(value.trim().to_owned()),
        "basic" => {
            let login = String::from_utf8(BASE64_STANDARD.decode(value.trim()).ok()?).ok()?;
            Some(login.split_once(':')?.1.to_owned())
        }
        _ => None,
    }
}

/// A foreign page that has its own name resolve to loopback still sends that name.
fn names_loopback(headers: &HeaderMap) -> bool {
    headers.get(HOST).is_none_or(|host| {
        Authority::try_from(host.as_bytes()).is_ok_and(|authority| {
            let host = authority.host().trim_matches(['[', ']']);
            host.eq_ignore_ascii_case("localhost")
                || host.parse::<IpAddr>().is_ok_and(|address| address.is_loopback())
        })
    })
}
