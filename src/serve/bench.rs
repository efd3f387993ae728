//! What the workbench's scripts ask of the site.

use std::sync::Arc;

use axum::body::Bytes;
use axum::extract::rejection::{BytesRejection, JsonRejection};
use axum::extract::{Path, State};
use axum::response::IntoResponse;
use axum::{Extension, Json};
use serde::Deserialize;
use serde_json::json;

use super::api::{Submitted, read};
use super::caller::{Caller, Teacher};
use super::judging::judge;
use super::pages::Page;
use super::pool::{Ticket, tries};
use super::refusal::Refusal;
use super::site::Site;
use super::store::Work;
use crate::report::grades::json::Reader;
use crate::text::Lang;
use crate::workbench::{Answer, Findings, Patience, Question};

const MOST_RECEIPTS: usize = 2000;

/// A run that a moderate try leaves undecided is answered as pending, and the page then asks for it as a hard one.
pub(super) async fn ask(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    teacher: Result<Teacher, Refusal>,
    body: Result<Bytes, BytesRejection>,
) -> Page {
    let body = body.map_err(|rejection| Refusal::of_body(rejection.status()))?;
    let question: Arc<Question> = Arc::new(serde_json::from_slice(&body).map_err(|_| Refusal::BadRequest)?);
    if question.is_for_teachers() {
        teacher?;
    }
    let patiences: Vec<_> = if question.is_hard() {
        vec![Patience::Full]
    } else if question.may_have_a_large_map() {
        vec![Patience::Moderate]
    } else {
        tries(body.len(), Patience::Moderate).collect()
    };
    let mut last = None;
    for patience in patiences {
        let (question, catalogue) = (Arc::clone(&question), site.catalogue());
        let answer = move || {
            let Answer { body, is_final } = question.answer(lang, &catalogue, patience);
            (Json(body).into_response(), is_final)
        };
        let (response, is_final) = site.pool.admit(patience)?.run(answer).await?;
        last = Some(response);
        if is_final {
            break;
        }
    }
    last.ok_or(Refusal::Busy)
}

/// Answers as soon as the work is saved and has had a moderate try.
pub(super) async fn hand_in(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
    body: Result<Json<Submitted>, JsonRejection>,
) -> Page {
    let (work, ticket) = read(body)?.accept(&site, &caller, &id).await?;
    findings(&site, lang, ticket, work, Patience::Moderate).await
}

pub(super) async fn submission(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Extension(caller): Extension<Caller>,
    Path(receipt): Path<String>,
) -> Page {
    let work = caller.work(&site, receipt).await?;
    findings(&site, lang, site.pool.admit(Patience::Brief)?, work, Patience::Full).await
}

async fn findings(site: &Arc<Site>, lang: Lang, ticket: Ticket, work: Work, utmost: Patience) -> Page {
    let receipt = work.receipt.clone();
    let findings = judge(site, ticket, work, utmost, move |offered, _, mark| {
        Findings::of_mark(lang, offered, mark, Reader::Student).to_json()
    });
    Ok(Json(json!({ "receipt": receipt, "findings": findings.await? })).into_response())
}

pub(super) async fn program(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Extension(caller): Extension<Caller>,
    Path(receipt): Path<String>,
) -> Page {
    let question = Question::Open {
        file: caller.work(&site, receipt).await?.program,
    };
    let catalogue = site.catalogue();
    let answer = site
        .pool
        .briefly(move || question.answer(lang, &catalogue, Patience::Brief));
    Ok(Json(answer.await?.body).into_response())
}

#[derive(Deserialize)]
pub(super) struct Receipts {
    receipts: Vec<String>,
}

/// A typed name proves nothing, so without a class list a pupil's tries are those whose receipts their browser has kept.
pub(super) async fn earlier_tries(
    State(site): State<Arc<Site>>,
    Extension(caller): Extension<Caller>,
    body: Result<Json<Receipts>, JsonRejection>,
) -> Page {
    let mut receipts = read(body)?.receipts;
    receipts.truncate(MOST_RECEIPTS);
    let tries = match &caller.pupil {
        Some(name) => site.store.list_by(name).await?,
        None if site.class_list.is_on() => return Err(Refusal::NeedsCode),
        None => site.store.list_these(receipts).await?,
    };
    Ok(Json(json!({ "tries": tries })).into_response())
}
