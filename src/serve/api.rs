//! What the pages do, as JSON. docs/site.md lists the routes.

use std::sync::Arc;

use axum::extract::rejection::JsonRejection;
use axum::extract::{Path, Query, State};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::caller::{Caller, Teacher};
use super::judging::{accept, judge};
use super::pages::Page;
use super::playground::try_out;
use super::pool::Ticket;
use super::refusal::Refusal;
use super::site::Site;
use super::store::Work;
use super::teacher::hand_ins::Paging;
use crate::language::Language;
use crate::report::grades::json::{self as grades, Reader};
use crate::report::json::{self, Check, document};
use crate::report::wording::describe;
use crate::report::wording::goal::GoalWording;
use crate::text::{Diagnostic, Lang, decode};
use crate::workbench::{Offered, OwnMap, Patience, Run, Upload};

#[derive(Deserialize)]
pub(super) struct Submitted {
    #[serde(default)]
    student: String,
    /// In place of the name, where the class has a list.
    code: Option<String>,
    program: String,
    language: Option<Language>,
}

impl Submitted {
    pub(super) async fn accept(self, site: &Site, caller: &Caller, exercise: &str) -> Result<(Work, Ticket), Refusal> {
        let (offered, author) = (
            site.exercise(exercise)?,
            caller.author(site, &self.student, self.code.as_deref())?,
        );
        accept(site, &offered, author, Upload::typed(&self.program, self.language)).await
    }
}

#[derive(Deserialize)]
pub(super) struct ToCheck {
    program: String,
    language: Option<Language>,
    #[serde(default)]
    map: String,
    #[serde(default)]
    goal: String,
}

/// `body`, with more fields beside its own.
#[derive(Serialize)]
struct Extended<T> {
    #[serde(flatten)]
    body: T,
    #[serde(flatten)]
    more: Value,
}

fn respond(body: impl Serialize) -> Response {
    Json(document(body)).into_response()
}

pub(super) fn read<T>(body: Result<Json<T>, JsonRejection>) -> Result<T, Refusal> {
    body.map(|Json(body)| body)
        .map_err(|rejection| Refusal::of_body(rejection.status()))
}

fn outline(lang: Lang, Offered { id, exercise, .. }: &Offered) -> Value {
    json!({ "id": id, "title": exercise.title_in(lang), "statement": exercise.statement_in(lang), "max_grade": exercise.max_grade })
}

pub(super) async fn exercises(State(site): State<Arc<Site>>, Extension(lang): Extension<Lang>) -> Response {
    let outlines: Vec<_> = site
        .catalogue()
        .exercises
        .iter()
        .map(|offered| outline(lang, offered))
        .collect();
    respond(json!({ "exercises": outlines }))
}

pub(super) async fn exercise(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Path(id): Path<String>,
) -> Page {
    let offered = site.exercise(&id)?;
    let describe = move || {
        let (maps, language) = (
            &offered.exercise.maps,
            offered.exercise.language.unwrap_or(Language::USUAL),
        );
        let visible = maps.iter().filter(|map| !map.is_hidden).map(|map| {
            let goal = map.goal.as_ref().map(|goal| GoalWording { lang, frame: map.world.frame, language }.demands(goal));
            let description = json::sentences(lang, &describe::world(lang, &map.world));
            json!({ "name": map.world.name(), "text": map.world.source().text(), "description": description, "goal": goal })
        });
        let more = json!({ "maps": visible.collect::<Vec<_>>(), "hidden_maps": maps.iter().filter(|map| map.is_hidden).count() });
        respond(Extended {
            body: outline(lang, &offered),
            more,
        })
    };
    site.pool.briefly(describe).await
}

pub(super) async fn submit(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Extension(caller): Extension<Caller>,
    Path(id): Path<String>,
    body: Result<Json<Submitted>, JsonRejection>,
) -> Page {
    site.exercise(&id)?;
    let (work, ticket) = read(body)?.accept(&site, &caller, &id).await?;
    result(&site, lang, ticket, work, Reader::Student).await
}

pub(super) async fn submission(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Extension(caller): Extension<Caller>,
    Path(receipt): Path<String>,
) -> Page {
    let reader = if caller.is_teacher {
        Reader::Teacher
    } else {
        Reader::Student
    };
    result(
        &site,
        lang,
        site.pool.admit(Patience::Brief)?,
        caller.work(&site, receipt).await?,
        reader,
    )
    .await
}

async fn result(site: &Arc<Site>, lang: Lang, ticket: Ticket, work: Work, reader: Reader) -> Page {
    let pending = json!({ "receipt": work.receipt, "verdict": "pending" });
    let marked = judge(site, ticket, work, Patience::Full, move |offered, work, mark| {
        let more =
            json!({ "receipt": work.receipt, "exercise": work.exercise, "program": decode(&work.program.bytes) });
        respond(Extended {
            body: grades::mark(lang, &offered.exercise, mark, reader),
            more,
        })
    });
    Ok(marked
        .await?
        .unwrap_or_else(|| (StatusCode::ACCEPTED, respond(pending)).into_response()))
}

pub(super) async fn check(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    body: Result<Json<ToCheck>, JsonRejection>,
) -> Page {
    let ToCheck {
        program,
        language,
        map,
        goal,
    } = read(body)?;
    let (program, own) = (
        Upload::typed(&program, language),
        OwnMap {
            map,
            goal,
            files: Vec::new(),
        },
    );
    let report = move |program: &Upload, run: Option<&Run<'_>>, diagnostics: &[Diagnostic]| {
        let body = Check {
            program: &program.name,
            language: run.map(|run| run.program.language()),
            diagnostics: json::diagnostics(lang, diagnostics),
            results: Vec::from_iter(run.map(|run| json::result(lang, &run.verdicts[0], run.program))),
            disagreements: &[],
            assertions: Vec::new(),
        };
        respond(Extended {
            body,
            more: json!({ "model": run.and_then(Run::model) }),
        })
    };
    let check = move || {
        try_out(&program, &own, |run| report(&program, Some(run), &run.warnings()))
            .unwrap_or_else(|mistake| report(&program, None, &[mistake]))
    };
    site.pool.admit(Patience::Full)?.run(check).await
}

pub(super) async fn all_submissions(_: Teacher, State(site): State<Arc<Site>>, Query(paging): Query<Paging>) -> Page {
    let (submissions, next) = paging.fetch(&site).await?;
    Ok(respond(json!({ "submissions": submissions, "next_before": next })))
}
