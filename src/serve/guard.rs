//! What every request passes through: the rate limit, the choice of language, and the headers that keep text as text.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Instant;

use axum::Json;
use axum::extract::{ConnectInfo, FromRequestParts, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::pages;
use super::refusal::Refusal;
use super::site::Site;
use crate::report::json::document;
use crate::text::Lang;
use crate::workbench::Chrome;

pub(super) const SECRET_COOKIE: &str = "robo2csp-teacher";
const LANG_COOKIE: &str = "robo2csp-lang";

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "no-referrer"),
    ("cache-control", "private, no-cache"),
];

pub(super) async fn every_request(
    State(site): State<Arc<Site>>,
    ConnectInfo(peer): ConnectInfo<SocketAddr>,
    mut request: Request,
    next: Next,
) -> Response {
    let chosen = request
        .uri()
        .query()
        .unwrap_or_default()
        .split('&')
        .find_map(|pair| named_lang(pair.strip_prefix("lang=")?));
    let lang = chosen.or_else(|| usual_lang(request.headers())).unwrap_or(site.lang);
    let is_for_a_script = request.uri().path().starts_with("/api/");
    request.extensions_mut().insert(lang);
    let chrome = Chrome {
        lang,
        ..Chrome::default()
    };
    request.extensions_mut().insert(chrome.clone());
    // A page has a score of scripts, which cost nothing to send.
    let is_free = request.method() == Method::GET && request.uri().path().starts_with("/assets/");
    let mut response = if is_free || site.limiter.allows(peer.ip(), Instant::now()) {
        next.run(request).await
    } else {
        Refusal::TooManyRequests.into_response()
    };
    // What axum turns down by itself is worded like our own refusals.
    let status = response.status();
    let is_unread =
        [StatusCode::BAD_REQUEST, StatusCode::METHOD_NOT_ALLOWED].contains(&status) && !is_a_page(&response);
    let axums_own = is_unread.then_some(Refusal::BadRequest);
    if let Some(refusal) = response.extensions().get::<Refusal>().copied().or(axums_own) {
        let body = if is_for_a_script {
            Json(document(
                json!({ "error": { "code": refusal, "message": refusal.message(lang) } }),
            ))
            .into_response()
        } else {
            pages::refused(chrome, refusal).into_response()
        };
        let wait = matches!(refusal, Refusal::Busy | Refusal::TooManyRequests).then_some([(header::RETRY_AFTER, "5")]);
        response = (status, wait, body).into_response();
    }
    for (name, value) in HEADERS {
        response
            .headers_mut()
            .entry(name)
            .or_insert(HeaderValue::from_static(value));
    }
    if let Some(Ok(cookie)) =
        chosen.map(|lang| format!("{LANG_COOKIE}={}; Path=/; Max-Age=31536000; SameSite=Lax", lang.code()).parse())
    {
        response.headers_mut().append(header::SET_COOKIE, cookie);
    }
    response
}

fn named_lang(name: &str) -> Option<Lang> {
    [Lang::En, Lang::Pt].into_iter().find(|lang| {
        name.trim()
            .get(..2)
            .is_some_and(|code| code.eq_ignore_ascii_case(lang.code()))
    })
}

fn usual_lang(headers: &HeaderMap) -> Option<Lang> {
    let preferred = || {
        headers
            .get(header::ACCEPT_LANGUAGE)?
            .to_str()
            .ok()?
            .split(',')
            .find_map(named_lang)
    };
    cookie(headers, LANG_COOKIE).and_then(named_lang).or_else(preferred)
}

fn is_a_page(response: &Response) -> bool {
    response
        .headers()
        .get(header::CONTENT_TYPE)
        .is_some_and(|kind| kind.as_bytes().starts_with(b"text/html"))
}

fn cookie<'h>(headers: &'h HeaderMap, name: &str) -> Option<&'h str> {
    let mut pairs = headers
        .get_all(header::COOKIE)
        .iter()
        .filter_map(|value| value.to_str().ok())
        .flat_map(|value| value.split(';'));
    pairs.find_map(|pair| pair.trim().strip_prefix(name)?.strip_prefix('='))
}

/// Proof that the request carries the secret, in a cookie or as a bearer token.
pub(super) struct Teacher;

impl Teacher {
    /// Takes the same time wherever the first difference is.
    pub(super) fn with(site: &Site, offered: &str) -> Result<Self, Refusal> {
        let secret = site.secret.text.as_bytes();
        let difference = secret
            .iter()
            .zip(offered.bytes())
            .fold(secret.len() ^ offered.len(), |sum, (one, other)| {
                sum | usize::from(one ^ other)
            });
        if std::hint::black_box(difference) == 0 {
            Ok(Self)
        } else {
            Err(Refusal::NeedsSecret)
        }
    }
}

impl FromRequestParts<Arc<Site>> for Teacher {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, site: &Arc<Site>) -> Result<Self, Refusal> {
        let bearer = parts
            .headers
            .get(header::AUTHORIZATION)
            .and_then(|value| value.to_str().ok()?.strip_prefix("Bearer "));
        Self::with(
            site,
            bearer
                .or_else(|| cookie(&parts.headers, SECRET_COOKIE))
                .unwrap_or_default(),
        )
    }
}
