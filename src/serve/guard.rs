//! What every request passes through: the limits, who it is from, the choice of language, and the headers that keep text as text.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::Json;
use axum::extract::{ConnectInfo, Request, State};
use axum::http::{HeaderMap, HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::caller::{Caller, cookie};
use super::pages;
use super::refusal::Refusal;
use super::site::Site;
use crate::report::json::document;
use crate::text::Lang;
use crate::workbench::Chrome;

/// A program may be 1 MiB, and grows when it is encoded for a form.
pub(super) const MOST_BODY_BYTES: usize = 4 << 20;
const BODY_TIME: Duration = Duration::from_secs(30);
const LANG_COOKIE: &str = "robo2csp-lang";

const HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    // With no referrer at all, a form would not say that it comes from here.
    ("referrer-policy", "same-origin"),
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
    let caller = Caller::of(&site, peer.ip(), request.method(), request.headers());
    let chrome = Chrome {
        lang,
        pupil: caller.pupil.clone(),
        is_offline: false,
    };
    let (is_teacher, wanted) = (caller.is_teacher, request.uri().path().to_owned());
    request.extensions_mut().insert(chrome.clone());
    request.extensions_mut().insert(caller);
    // A page has a score of scripts, which cost nothing to send.
    let is_free = request.method() == Method::GET && request.uri().path().starts_with("/assets/");
    let admitted = if !is_free && !site.limiter.allows(peer.ip(), Instant::now()) {
        Err(Refusal::TooManyRequests)
    } else if is_teacher {
        Ok(request)
    } else {
        received(request).await
    };
    let mut response = match admitted {
        Ok(request) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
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
            pages::refused(chrome, refusal, wanted).into_response()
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

/// Waits for the body, though not for ever.
async fn received(request: Request) -> Result<Request, Refusal> {
    let (head, body) = request.into_parts();
    let bytes = tokio::time::timeout(BODY_TIME, axum::body::to_bytes(body, MOST_BODY_BYTES)).await;
    let bytes = bytes.map_err(|_| Refusal::TooSlow)?.map_err(|_| Refusal::TooLarge)?;
    Ok(Request::from_parts(head, bytes.into()))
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
