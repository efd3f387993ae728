//! The class list, with its codes to print.

use std::sync::Arc;

use askama::Template;
use axum::Extension;
use axum::extract::State;
use axum::response::{IntoResponse, Redirect};

use crate::grading::Roster;
use crate::serve::caller::Teacher;
use crate::serve::form::Form;
use crate::serve::pages::{Page, html};
use crate::serve::refusal::Refusal;
use crate::serve::site::Site;
use crate::serve::store::Pupil;
use crate::text::Source;
use crate::text::words::joined;
use crate::workbench::Chrome;

#[derive(Template)]
#[template(path = "pupils.html")]
struct PupilsPage {
    chrome: Chrome,
    pupils: Arc<Vec<Pupil>>,
    names: String,
    address: String,
    complaint: Option<String>,
}

impl PupilsPage {
    fn of(site: &Site, chrome: Chrome) -> Self {
        let pupils = site.class_list.pupils();
        Self {
            chrome,
            names: joined(pupils.iter().map(|pupil| &pupil.name), "\n"),
            pupils,
            address: site
                .class_addresses
                .get()
                .and_then(|all| all.first())
                .cloned()
                .unwrap_or_default(),
            complaint: None,
        }
    }
}

pub(in crate::serve) async fn page(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
) -> Page {
    Ok(html(&PupilsPage::of(&site, chrome)))
}

/// Takes the whole list as `names`, or the one pupil to `renew` the code of, or to `rename`.
pub(in crate::serve) async fn change(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    form: Form,
) -> Page {
    let typed = form.text("names");
    let changed = async {
        let renewed = form.text("renew");
        if !renewed.is_empty() {
            return site.class_list.replace(&site.store, None, Some(renewed)).await;
        }
        if !form.text("rename").is_empty() {
            return site
                .class_list
                .rename(&site.store, form.text("rename"), form.text("to"))
                .await;
        }
        site.class_list.replace(&site.store, Some(names_in(typed)?), None).await
    };
    let Err(refusal) = changed.await else {
        return Ok(Redirect::to("/teacher/pupils").into_response());
    };
    let mut page = PupilsPage::of(&site, chrome);
    page.complaint = Some(refusal.message(page.chrome.lang));
    if !typed.is_empty() {
        typed.clone_into(&mut page.names);
    }
    Ok((refusal.status(), html(&page)).into_response())
}

fn names_in(typed: &str) -> Result<Vec<String>, Refusal> {
    if typed.trim().is_empty() {
        return Ok(Vec::new());
    }
    let roster = Source::new("", typed)
        .and_then(|source| Roster::read(&source))
        .map_err(|_| Refusal::BadRequest)?;
    Ok(roster.names().map(str::to_owned).collect())
}
