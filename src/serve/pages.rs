//! The pages that pupils use.

use std::sync::Arc;

use askama::Template;
use axum::Extension;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};

use super::caller::Caller;
use super::form::Form;
use super::judging::{accept, judge};
use super::pool::Ticket;
use super::refusal::Refusal;
use super::site::Site;
use super::store::Work;
use crate::report::grades::json::Reader;
use crate::report::html::render;
use crate::workbench::{BenchPage, Chrome, Findings, ListPage, Patience};

pub(super) type Page = Result<Response, Refusal>;

#[derive(Template)]
#[template(path = "refused.html")]
struct RefusedPage {
    chrome: Chrome,
    message: String,
}

pub(super) fn html(page: &impl Template) -> Response {
    Html(render(page)).into_response()
}

#[derive(Template)]
#[template(path = "sign-in.html")]
pub(super) struct SignInPage {
    pub(super) chrome: Chrome,
    pub(super) is_teachers: bool,
    /// The path to go on to.
    pub(super) next: String,
    pub(super) complaint: Option<String>,
}

/// `wanted` is the path that was asked for.
pub(super) fn refused(chrome: Chrome, refusal: Refusal, wanted: String) -> Response {
    if let Refusal::NeedsSecret | Refusal::NeedsCode = refusal {
        let is_teachers = refusal == Refusal::NeedsSecret;
        return html(&SignInPage {
            chrome,
            is_teachers,
            next: wanted,
            complaint: None,
        });
    }
    let message = refusal.message(chrome.lang);
    html(&RefusedPage { chrome, message })
}

pub(super) async fn index(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Extension(caller): Extension<Caller>,
) -> Page {
    if caller.lacks_a_code(&site) {
        return Err(Refusal::NeedsCode);
    }
    Ok(html(&ListPage {
        chrome,
        catalogue: &site.catalogue(),
    }))
}

/// The workbench of the exercise `id`, as `fill` leaves it.
pub(super) async fn bench<F>(site: &Site, chrome: Chrome, id: &str, reader: Reader, fill: F) -> Page
where
    F: FnOnce(BenchPage<'_>) -> BenchPage<'_> + Send + 'static,
{
    let (catalogue, offered) = (site.catalogue(), site.exercise(id)?);
    let page = move || html(&fill(BenchPage::of_exercise(chrome, &catalogue, &offered, reader)));
    site.pool.briefly(page).await
}

pub(super) async fn exercise(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
) -> Page {
    if caller.lacks_a_code(&site) {
        return Err(Refusal::NeedsCode);
    }
    bench(&site, chrome, &id, Reader::Student, |page| page).await
}

pub(super) async fn submit(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
    mut form: Form,
) -> Page {
    let (offered, program) = (site.exercise(&id)?, form.take_program());
    let accepted = async {
        accept(
            &site,
            &offered,
            caller.author(&site, form.text("student"), None)?,
            program,
        )
        .await
    };
    match accepted.await {
        Ok((work, ticket)) => show(&site, chrome, ticket, work, Reader::Student).await,
        // The form comes back as it was, so that nothing typed is lost.
        Err(refusal) => {
            let (catalogue, lang) = (site.catalogue(), chrome.lang);
            let mut page =
                BenchPage::of_exercise(chrome, &catalogue, &offered, Reader::Student).holding(&form.take_program());
            page.student = form.text("student").to_owned();
            page.complaint = Some(refusal.message(lang));
            Ok((refusal.status(), html(&page)).into_response())
        }
    }
}

pub(super) async fn submission(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Extension(caller): Extension<Caller>,
    Path(receipt): Path<String>,
) -> Page {
    let work = caller.work(&site, receipt).await?;
    show(&site, chrome, site.pool.admit(Patience::Brief)?, work, Reader::Student).await
}

/// Checking is deterministic and quick, so a result is worked out when it is asked for, in the reader's language.
pub(super) async fn show(site: &Arc<Site>, chrome: Chrome, ticket: Ticket, work: Work, reader: Reader) -> Page {
    let (lang, id) = (chrome.lang, work.exercise.clone());
    let findings = judge(site, ticket, work.clone(), Patience::Full, move |offered, _, mark| {
        Findings::of_mark(lang, offered, mark, reader)
    });
    let findings = findings.await?;
    let status = if findings.is_some() {
        StatusCode::OK
    } else {
        StatusCode::ACCEPTED
    };
    let page = bench(site, chrome, &id, reader, move |page| {
        let mut page = page.holding(&work.program);
        (page.student, page.receipt, page.findings) = (work.student, Some(work.receipt), findings);
        page
    });
    Ok((status, page.await?).into_response())
}
