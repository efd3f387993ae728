//! Signing in and out, by the teacher's secret or a pupil's code.

use std::sync::{Arc, PoisonError};

use axum::Extension;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Redirect, Response};

use super::caller::{Caller, PUPIL_COOKIE, SECRET_COOKIE};
use super::form::Form;
use super::pages::{Page, SignInPage, html};
use super::refusal::Refusal;
use super::secret::{is_same, unguessable};
use super::site::Site;
use crate::text::tr;
use crate::workbench::Chrome;

/// An empty `value` forgets the cookie. Either way it goes when the browser is closed.
fn with_cookie(name: &str, value: &str, next: &str) -> Response {
    let lifetime = if value.is_empty() { "; Max-Age=0" } else { "" };
    // A pupil comes by links from other sites, and must not seem signed out then.
    let same_site = if name == PUPIL_COOKIE { "Lax" } else { "Strict" };
    let cookie = format!("{name}={value}; Path=/; HttpOnly; SameSite={same_site}{lifetime}");
    ([(header::SET_COOKIE, cookie)], Redirect::to(next)).into_response()
}

/// Only a path of this site.
fn next_page<'f>(form: &'f Form, otherwise: &'f str) -> &'f str {
    let next = form.text("next");
    let is_own = next.starts_with('/')
        && !next.starts_with("//")
        && next.bytes().all(|byte| byte.is_ascii_graphic() && byte != b'\\');
    if is_own { next } else { otherwise }
}

fn from_here(caller: &Caller) -> Result<(), Refusal> {
    if caller.is_cross_site {
        Err(Refusal::CrossSite)
    } else {
        Ok(())
    }
}

pub(super) async fn teacher(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    form: Form,
) -> Response {
    let next = next_page(&form, "/teacher");
    if is_same(&site.secret.text, form.text("secret").trim()) {
        return with_cookie(SECRET_COOKIE, &site.secret.text, next);
    }
    let complaint = Some(tr!(chrome.lang, "That is not the secret.", "Esse não é o segredo."));
    let page = SignInPage {
        chrome,
        is_teachers: true,
        next: next.to_owned(),
        complaint,
    };
    (Refusal::NeedsSecret.status(), html(&page)).into_response()
}

pub(super) async fn teacher_out(Extension(caller): Extension<Caller>) -> Page {
    from_here(&caller).map(|()| with_cookie(SECRET_COOKIE, "", "/teacher"))
}

pub(super) fn new_entry_key(site: &Site) -> std::io::Result<String> {
    let key = unguessable()?;
    *site.entry_key.lock().unwrap_or_else(PoisonError::into_inner) = Some(key.clone());
    Ok(key)
}

/// The key works once, since a browser keeps it in its history.
pub(super) async fn enter(State(site): State<Arc<Site>>, Path(key): Path<String>) -> Response {
    let mut known = site.entry_key.lock().unwrap_or_else(PoisonError::into_inner);
    match known.take_if(|known| is_same(known, &key)) {
        Some(_) => with_cookie(SECRET_COOKIE, &site.secret.text, "/teacher"),
        None => Redirect::to("/teacher").into_response(),
    }
}

pub(super) async fn pupil(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Extension(caller): Extension<Caller>,
    form: Form,
) -> Page {
    from_here(&caller)?;
    let next = next_page(&form, "/");
    Ok(match site.class_list.with_code(form.text("code"), caller.address) {
        Ok(pupil) => with_cookie(PUPIL_COOKIE, &pupil.token, next),
        Err(refusal) => {
            let complaint = Some(refusal.message(chrome.lang));
            let page = SignInPage {
                chrome,
                is_teachers: false,
                next: next.to_owned(),
                complaint,
            };
            (refusal.status(), html(&page)).into_response()
        }
    })
}

pub(super) async fn pupil_out(Extension(caller): Extension<Caller>) -> Page {
    from_here(&caller).map(|()| with_cookie(PUPIL_COOKIE, "", "/"))
}
