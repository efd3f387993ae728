//! The playground as a plain form. Nothing is saved, and no file of the server's is read.

use std::sync::Arc;

use axum::Extension;
use axum::extract::State;
use axum::response::Response;

use super::form::Form;
use super::pages::{Page, html};
use super::site::Site;
use crate::text::Diagnostic;
use crate::workbench::{Arena, BenchPage, Chrome, Findings, OwnMap, Patience, Run, Upload};

/// Lets `present` word the check of any program on any map.
pub(super) fn try_out<T>(program: &Upload, own: &OwnMap, present: impl FnOnce(&Run<'_>) -> T) -> Result<T, Diagnostic> {
    let program = program.compile()?;
    let arena = Arena::of_own(own, Some(&program))?;
    Ok(present(&Run::new(&arena, &program, Patience::Full)?))
}

pub(super) async fn page(Extension(chrome): Extension<Chrome>) -> Response {
    html(&BenchPage::playground(chrome, None))
}

pub(super) async fn check(State(site): State<Arc<Site>>, Extension(chrome): Extension<Chrome>, mut form: Form) -> Page {
    let (lang, program) = (chrome.lang, form.take_program());
    let own = OwnMap {
        files: form.take_files("world"),
        map: form.text("map").to_owned(),
        goal: form.text("goal").to_owned(),
    };
    let check = move || {
        let tried = try_out(&program, &own, |run| (Findings::of_run(lang, run, 0), run.model()));
        let (findings, model) = tried.unwrap_or_else(|mistake| (Findings::of_mistake(lang, mistake), None));
        let mut page = BenchPage::playground(chrome, Some(own)).holding(&program);
        (page.findings, page.model) = (Some(findings), model);
        html(&page)
    };
    site.pool.admit(Patience::Full)?.run(check).await
}
