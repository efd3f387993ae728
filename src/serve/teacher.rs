//! The teacher's pages. Each handler that shows anything takes a [`Teacher`].

use std::collections::BTreeMap;
use std::sync::Arc;

use askama::Template;
use axum::Extension;
use axum::extract::{Path, Query, State};
use axum::http::header;
use axum::response::{IntoResponse, Redirect, Response};
use serde::Deserialize;

use super::form::Form;
use super::guard::{SECRET_COOKIE, Teacher};
use super::pages::{Page, html, show};
use super::refusal::Refusal;
use super::site::Site;
use super::store::ListedSubmission;
use crate::report::grades::json::Reader;
use crate::report::grades::spreadsheet::{table, text_cell};
use crate::report::grades::status;
use crate::text::Lang;
use crate::text::words::{decimal, fold, natural_order};
use crate::workbench::{Chrome, Offered, Patience, tone_of};

pub(super) const PAGE_SIZE: i64 = 500;

#[derive(Deserialize)]
pub(super) struct Paging {
    before: Option<i64>,
}

impl Paging {
    /// One page of submissions, and where the next starts.
    pub(super) async fn fetch(&self, site: &Site) -> Result<(Vec<ListedSubmission>, Option<i64>), Refusal> {
        let rows = site.store.list(self.before.unwrap_or(i64::MAX), PAGE_SIZE).await?;
        let next = if rows.len() as i64 == PAGE_SIZE {
            rows.last().map(|last| last.id)
        } else {
            None
        };
        Ok((rows, next))
    }
}

#[derive(Template)]
#[template(path = "sign-in.html")]
struct SignInPage {
    chrome: Chrome,
    was_wrong: bool,
}

#[derive(Template)]
#[template(path = "teacher.html")]
struct TeacherPage<'a> {
    chrome: Chrome,
    exercises: &'a [Arc<Offered>],
    rows: Vec<ListedSubmission>,
    next: Option<i64>,
}

pub(super) async fn page(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    teacher: Result<Teacher, Refusal>,
    Query(paging): Query<Paging>,
) -> Page {
    if teacher.is_err() {
        return Ok(ask_for_secret(chrome, false));
    }
    let (rows, next) = paging.fetch(&site).await?;
    Ok(html(&TeacherPage {
        chrome,
        exercises: &site.catalogue().exercises,
        rows,
        next,
    }))
}

fn ask_for_secret(chrome: Chrome, was_wrong: bool) -> Response {
    (Refusal::NeedsSecret.status(), html(&SignInPage { chrome, was_wrong })).into_response()
}

fn with_cookie(value: &str, lifetime: &str) -> Response {
    (
        [(
            header::SET_COOKIE,
            format!("{SECRET_COOKIE}={value}; Path=/; HttpOnly; SameSite=Strict{lifetime}"),
        )],
        Redirect::to("/teacher"),
    )
        .into_response()
}

pub(super) async fn sign_in(
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    form: Form,
) -> Response {
    Teacher::with(&site, form.text("secret").trim()).map_or_else(
        |_| ask_for_secret(chrome, true),
        |Teacher| with_cookie(&site.secret.text, ""),
    )
}

pub(super) async fn sign_out() -> Response {
    with_cookie("", "; Max-Age=0")
}

pub(super) async fn submission(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Path(receipt): Path<String>,
) -> Page {
    show(
        &site,
        chrome,
        site.pool.admit(Patience::Brief)?,
        site.store.work(receipt).await?,
        Reader::Teacher,
    )
    .await
}

/// A row for each name, with its best grade. Anyone can type any name, so a later submission must not lower one.
pub(super) async fn grades(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Path(id): Path<String>,
) -> Page {
    let offered = site.exercise(&id)?;
    let mut by_name = BTreeMap::<String, Vec<ListedSubmission>>::new();
    for row in site
        .store
        .list(i64::MAX, i64::MAX)
        .await?
        .into_iter()
        .filter(|row| row.exercise == id)
    {
        by_name.entry(natural_order(&fold(&row.student))).or_default().push(row);
    }
    let header = lang.pick(
        [
            "student",
            "grade",
            "max_grade",
            "verdict",
            "review",
            "submissions",
            "received",
        ],
        [
            "estudante",
            "nota",
            "nota_máxima",
            "veredito",
            "conferir",
            "entregas",
            "recebida",
        ],
    );
    let max_grade = offered.exercise.max_grade;
    let rows = by_name.values().filter_map(|tries| {
        let best = tries
            .iter()
            .max_by(|one, other| one.grade.unwrap_or(-1.0).total_cmp(&other.grade.unwrap_or(-1.0)))?;
        let may_be_higher =
            best.grade != Some(max_grade) && tries.iter().any(|row| row.provisional || row.verdict.is_none());
        Some(vec![
            text_cell(&best.student),
            best.grade.map(|grade| decimal(lang, grade, 2)).unwrap_or_default(),
            decimal(lang, max_grade, 2),
            best.verdict.map_or("", |verdict| status(lang, verdict)).to_lowercase(),
            if may_be_higher { lang.pick("yes", "sim") } else { "" }.to_owned(),
            tries.len().to_string(),
            best.received.clone(),
        ])
    });
    let name: String = fold(&id)
        .chars()
        .map(|c| if c.is_ascii_alphanumeric() { c } else { '-' })
        .collect();
    let headers = [
        (header::CONTENT_TYPE, "text/csv; charset=utf-8".to_owned()),
        (
            header::CONTENT_DISPOSITION,
            format!("attachment; filename=\"{name}.csv\""),
        ),
    ];
    Ok((
        headers,
        table(lang, std::iter::once(header.map(str::to_owned).to_vec()).chain(rows)),
    )
        .into_response())
}
