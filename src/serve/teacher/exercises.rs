//! Making, changing and trying exercises, and grading a zip.

use std::sync::{Arc, MutexGuard, PoisonError};

use axum::extract::rejection::JsonRejection;
use axum::extract::{Path, State};
use axum::response::IntoResponse;
use axum::{Extension, Json};
use serde_json::{Value, json};

use crate::files::Disk;
use crate::report::grades::json::Reader;
use crate::report::wording::mending;
use crate::serve::api::read;
use crate::serve::caller::Teacher;
use crate::serve::exercise_folder::ExerciseFolder;
use crate::serve::pages::{Page, bench, html};
use crate::serve::refusal::Refusal;
use crate::serve::site::Site;
use crate::text::{Diagnostic, Lang, Problem, phrase};
use crate::workbench::authoring::{Change, EditorPage, Errand, GradePage, Grading, GradingOrder, Shelf, ShelfPage};
use crate::workbench::{Catalogue, Chrome};

/// The folder is read anew, so a file that was mended by hand needs no restart.
pub(in crate::serve) async fn shelf(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
) -> Page {
    let page = move || {
        let folder = lock(&site);
        if let Ok(catalogue) = Catalogue::read(&Disk, &folder.root) {
            site.offer(catalogue);
        }
        html(&ShelfPage {
            chrome,
            catalogue: &site.catalogue(),
        })
    };
    tokio::task::spawn_blocking(page).await.map_err(|_| Refusal::Crashed)
}

pub(in crate::serve) async fn editor(
    _: Teacher,
    Extension(chrome): Extension<Chrome>,
    id: Option<Path<String>>,
) -> Page {
    Ok(html(&EditorPage {
        chrome,
        id: id.map(|Path(id)| id),
    }))
}

pub(in crate::serve) async fn trying(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
    Path(id): Path<String>,
) -> Page {
    bench(&site, chrome, &id, Reader::Teacher, |page| page).await
}

pub(in crate::serve) async fn grade_page(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(chrome): Extension<Chrome>,
) -> Page {
    Ok(html(&GradePage {
        chrome,
        catalogue: &site.catalogue(),
    }))
}

pub(in crate::serve) async fn errand(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    body: Result<Json<Errand>, JsonRejection>,
) -> Page {
    let errand = read(body)?;
    apart(move || {
        let (folder, mut changes) = (lock(&site), Vec::new());
        let answer = with_shelf(&site, &folder, lang, |shelf| shelf.run(errand, &mut changes));
        match apply(&site, &folder, &changes) {
            Ok(()) => answer,
            Err(mistake) => json!({ "problem": mending::in_its_file(lang, &mistake) }),
        }
    })
    .await
}

pub(in crate::serve) async fn grade(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    body: Result<Json<GradingOrder>, JsonRejection>,
) -> Page {
    let order = read(body)?;
    apart(move || {
        let started = with_shelf(&site, &lock(&site), lang, |shelf| Grading::start(shelf, order));
        started.map_or_else(|refusal| refusal, |grading| grading.finish(lang))
    })
    .await
}

/// The teacher's work waits in no lane.
async fn apart(work: impl FnOnce() -> Value + Send + 'static) -> Page {
    let answer = tokio::task::spawn_blocking(|| Json(work()).into_response());
    answer.await.map_err(|_| Refusal::Crashed)
}

fn lock(site: &Site) -> MutexGuard<'_, ExerciseFolder> {
    site.folder.lock().unwrap_or_else(PoisonError::into_inner)
}

fn with_shelf<T>(site: &Site, folder: &ExerciseFolder, lang: Lang, work: impl FnOnce(&Shelf<'_>) -> T) -> T {
    let (catalogue, retired_ids) = (&site.catalogue(), folder.retired_ids());
    work(&Shelf {
        lang,
        files: &Disk,
        root: &folder.root,
        catalogue,
        retired_ids,
    })
}

/// Whatever was done before a failure takes effect too.
fn apply(site: &Site, folder: &ExerciseFolder, changes: &[Change]) -> Result<(), Diagnostic> {
    if changes.is_empty() {
        return Ok(());
    }
    if site.catalogue().is_single {
        let message = phrase!(
            "This folder is itself an exercise. To change exercises, start the site on the folder that holds it.",
            "Esta pasta é, ela mesma, um exercício. Para alterar exercícios, abra o site com a pasta que a contém."
        );
        return Err(Problem::new("cannot-write", message).at_path(&folder.root));
    }
    let failure = changes.iter().find_map(|change| folder.apply(change).err());
    site.offer(Catalogue::read(&Disk, &folder.root)?);
    failure.map_or(Ok(()), Err)
}
