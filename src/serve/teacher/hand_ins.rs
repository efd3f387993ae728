//! The hand-ins, of all pupils or of one.

use std::sync::Arc;

use askama::Template;
use axum::Extension;
use axum::extract::{Path, Query, State};
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;

use crate::report::grades::json::Reader;
use crate::report::grades::{grade_cell, status};
use crate::serve::caller::Teacher;
use crate::serve::form::Form;
use crate::serve::pages::{Page, html, show};
use crate::serve::refusal::Refusal;
use crate::serve::site::Site;
use crate::serve::store::ListedSubmission;
use crate::workbench::{Catalogue, Chrome, Patience, tone_of};

const PAGE_SIZE: i64 = 500;

#[derive(Deserialize)]
pub(in crate::serve) struct Paging {
    pub(super) before: Option<i64>,
    pupil: Option<String>,
}

impl Paging {
    /// One page of submissions, newest first, and where the next starts. One pupil's are all on one page.
    pub(in crate::serve) async fn fetch(&self, site: &Site) -> Result<(Vec<ListedSubmission>, Option<i64>), Refusal> {
        if let Some(pupil) = &self.pupil {
            return Ok((site.store.list_by(pupil).await?.into_iter().rev().collect(), None));
        }
        let rows = site.store.list(self.before.unwrap_or(i64::MAX), PAGE_SIZE).await?;
        let next = rows
            .last()
            .map(|last| last.id)
            .filter(|_| rows.len() as i64 == PAGE_SIZE);
        Ok((rows, next))
    }
}

#[derive(Template)]
#[template(path = "hand-ins.html")]
struct HandInsPage {
    chrome: Chrome,
    catalogue: Arc<Catalogue>,
    pupil: Option<String>,
    rows: Vec<ListedSubmission>,
    next: Option<i64>,
}

pub(in crate::serve) async fn page(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Query(paging): Query<Paging>,
) -> Page {
    let (rows, next) = paging.fetch(&site).await?;
    Ok(html(&HandInsPage {
        chrome,
        catalogue: site.catalogue(),
        pupil: paging.pupil,
        rows,
        next,
    }))
}

pub(in crate::serve) async fn one(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Path(receipt): Path<String>,
) -> Page {
    let work = site.store.work(receipt).await?;
    show(&site, chrome, site.pool.admit(Patience::Brief)?, work, Reader::Teacher).await
}

pub(in crate::serve) async fn set_void(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Path(receipt): Path<String>,
    form: Form,
) -> Page {
    let is_void = form.text("void").parse().map_err(|_| Refusal::BadRequest)?;
    let work = site.store.work(receipt).await?;
    site.store.set_void(work.receipt.clone(), is_void).await?;
    let Ok(name) = askama::filters::urlencode_strict(&work.student);
    Ok(Redirect::to(&format!("/teacher/submissions?pupil={name}#r{}", work.receipt)).into_response())
}
