//! The pages that pupils use.

use std::sync::Arc;

use askama::Template;
use axum::Extension;
use axum::extract::{Path, State};
use axum::http::StatusCode;
use axum::response::{Html, IntoResponse, Response};

use super::form::Form;
use super::judging::{accept, judge};
use super::pool::Ticket;
use super::refusal::Refusal;
use super::site::{OfferedExercise, Site};
use super::store::Work;
use crate::engine::{Limits, Outcome, Task};
use crate::grading::{Mark, Status};
use crate::language::Language;
use crate::report::grades::json::Reader;
use crate::report::grades::{feedback, status};
use crate::report::html::{Case, Cases, Diagnostics, Gallery, Scene, render, tone};
use crate::report::wording::verdict;
use crate::text::words::shortened;
use crate::text::{Diagnostic, Lang, decode};

pub(super) type Page = Result<Response, Refusal>;

#[derive(Template)]
#[template(path = "index.html")]
struct IndexPage<'a> {
    lang: Lang,
    exercises: &'a [Arc<OfferedExercise>],
}

#[derive(Template)]
#[template(path = "refused.html")]
struct RefusedPage {
    lang: Lang,
    message: String,
}

#[derive(Template)]
#[template(path = "exercise.html")]
struct ExercisePage<'a> {
    lang: Lang,
    offered: &'a OfferedExercise,
    student: &'a str,
    editor: Editor,
    complaint: Option<String>,
    receipt: Option<&'a str>,
    result: Option<ResultPanel>,
}

/// The box that a program is typed in.
#[derive(Template)]
#[template(path = "editor.html")]
pub(super) struct Editor {
    pub(super) lang: Lang,
    pub(super) text: String,
    pub(super) file: String,
    pub(super) language: Option<Language>,
}

/// The result of a check, which is announced as the page loads.
#[derive(Template)]
#[template(path = "checked.html")]
pub(super) struct ResultPanel {
    pub(super) lang: Lang,
    pub(super) status: Status,
    pub(super) headline: String,
    pub(super) cases: Vec<Case>,
    pub(super) diagnostics: Vec<Diagnostic>,
    pub(super) gallery: Gallery,
}

impl askama::filters::HtmlSafe for Editor {}
impl askama::filters::HtmlSafe for ResultPanel {}

pub(super) fn tone_of(status: Status) -> &'static str {
    tone(match status {
        Status::Pass => Outcome::Pass,
        Status::Fail | Status::Invalid | Status::Missing => Outcome::Fail,
        Status::Unknown => Outcome::Unknown,
    })
}

impl ResultPanel {
    pub(super) fn label(&self) -> &'static str {
        status(self.lang, self.status)
    }

    fn of(lang: Lang, offered: &OfferedExercise, mark: &Mark, limits: Limits, reader: Reader) -> Self {
        let (exercise, mut gallery) = (&offered.exercise, Gallery::new(lang));
        let maps = exercise
            .maps
            .iter()
            .zip(offered.scenes(lang))
            .zip(&mark.verdicts)
            .zip(feedback::accounts(lang, exercise, mark));
        let cases = maps.filter_map(|(((map, scene), result), account)| {
            if map.is_hidden && reader == Reader::Student {
                return Some(Case { account, replay: None });
            }
            let task = Task {
                program: mark.program.as_ref()?,
                world: &map.world,
                goal: map.goal.as_ref(),
            };
            Some(Case {
                account: verdict::account(lang, result, task.program),
                replay: gallery.add_full(scene, task, result, limits),
            })
        });
        let (cases, headline) = (cases.collect(), feedback::grade_line(lang, mark, &exercise.scale()));
        Self {
            lang,
            status: mark.status,
            headline,
            cases,
            diagnostics: mark.diagnostics.clone(),
            gallery,
        }
    }
}

impl<'a> ExercisePage<'a> {
    fn blank(lang: Lang, offered: &'a OfferedExercise) -> Self {
        let editor = Editor {
            lang,
            text: String::new(),
            file: String::new(),
            language: offered.exercise.language,
        };
        Self {
            lang,
            offered,
            student: "",
            editor,
            complaint: None,
            receipt: None,
            result: None,
        }
    }

    fn holding(lang: Lang, offered: &'a OfferedExercise, work: &'a Work) -> Self {
        let language = work.file.rsplit('.').next().and_then(Language::from_extension);
        let editor = Editor {
            lang,
            text: decode(&work.program).unwrap_or_default(),
            file: work.file.clone(),
            language,
        };
        Self {
            student: &work.student,
            receipt: Some(&work.receipt),
            editor,
            ..Self::blank(lang, offered)
        }
    }

    fn visible_scenes(&self) -> Vec<&Scene> {
        let maps = self.offered.exercise.maps.iter().zip(self.offered.scenes(self.lang));
        maps.filter(|(map, _)| !map.is_hidden)
            .map(|(_, scene)| scene.as_ref())
            .collect()
    }

    fn hidden_maps(&self) -> usize {
        self.offered.exercise.maps.iter().filter(|map| map.is_hidden).count()
    }
}

pub(super) fn html(page: &impl Template) -> Response {
    Html(render(page)).into_response()
}

pub(super) fn refused(lang: Lang, refusal: Refusal) -> Response {
    html(&RefusedPage {
        lang,
        message: refusal.message(lang),
    })
}

pub(super) async fn index(State(site): State<Arc<Site>>, Extension(lang): Extension<Lang>) -> Response {
    html(&IndexPage {
        lang,
        exercises: &site.exercises,
    })
}

pub(super) async fn exercise(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Path(id): Path<String>,
) -> Page {
    Ok(html(&ExercisePage::blank(lang, &*site.exercise(&id)?)))
}

pub(super) async fn submit(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Path(id): Path<String>,
    mut form: Form,
) -> Page {
    let (offered, program) = (site.exercise(&id)?, form.take_program());
    match accept(&site, &offered, form.text("student"), program).await {
        Ok((work, ticket)) => show(&site, lang, ticket, work, Reader::Student).await,
        // The form comes back as it was, so that nothing typed is lost.
        Err(refusal) => {
            let editor = Editor {
                lang,
                text: form.text("program").to_owned(),
                file: String::new(),
                language: form.language(),
            };
            let page = ExercisePage {
                student: form.text("student"),
                editor,
                complaint: Some(refusal.message(lang)),
                ..ExercisePage::blank(lang, &offered)
            };
            Ok((refusal.status(), html(&page)).into_response())
        }
    }
}

pub(super) async fn submission(
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Path(receipt): Path<String>,
) -> Page {
    show(
        &site,
        lang,
        site.pool.quick.admit()?,
        site.store.work(receipt).await?,
        Reader::Student,
    )
    .await
}

/// Checking is deterministic and quick, so a result is worked out when it is asked for, in the reader's language.
pub(super) async fn show(site: &Arc<Site>, lang: Lang, ticket: Ticket, work: Work, reader: Reader) -> Page {
    let page = judge(site, ticket, work.clone(), move |offered, work, mark, limits| {
        let result = Some(ResultPanel::of(lang, offered, mark, limits, reader));
        render(&ExercisePage {
            result,
            ..ExercisePage::holding(lang, offered, work)
        })
    });
    Ok(match page.await? {
        Some(page) => Html(page).into_response(),
        None => (
            StatusCode::ACCEPTED,
            html(&ExercisePage::holding(lang, &*site.exercise(&work.exercise)?, &work)),
        )
            .into_response(),
    })
}
