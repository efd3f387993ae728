//! The workbench with no site behind it: the exercises are in memory, and each request is a JSON message.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::authoring::{Change, EditorPage, Errand, GradePage, Grading, GradingOrder, Shelf, ShelfPage};
use super::{BenchPage, Catalogue, Chrome, ListPage, Patience, Question, Upload};
use crate::files::MemoryFiles;
use crate::grading::ORDER_FILE;
use crate::report::grades::json::Reader;
use crate::report::html::render;
use crate::text::Lang;

const ROOT: &str = "exercises";

/// What the worker of `robo2csp.html` runs. Its messages are that page's own, and no part of the library's promise.
#[doc(hidden)]
#[derive(Default)]
pub struct OfflinePage {
    files: MemoryFiles,
    catalogue: Catalogue,
    grading: Option<Grading>,
}

#[derive(Deserialize)]
struct Message {
    lang: String,
    request: Request,
}

#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Request {
    /// A zip of all the exercises, in place of those so far.
    Load(Upload),
    /// The parts of its path.
    Page(Vec<String>),
    Ask(Question),
    Errand(Errand),
    StartGrading(GradingOrder),
    GradeNext {
        is_too_large: bool,
    },
    FinishGrading {},
}

impl OfflinePage {
    /// Both are JSON.
    pub fn answer(&mut self, message: &[u8]) -> Vec<u8> {
        let answer = match serde_json::from_slice(message) {
            Ok(Message { lang, request }) => self.serve(Lang::from_locale(&lang), request),
            Err(error) => json!({ "problem": error.to_string() }),
        };
        answer.to_string().into_bytes()
    }

    fn serve(&mut self, lang: Lang, request: Request) -> Value {
        match request {
            Request::Load(zip) => {
                *self = Self::default();
                self.run(lang, Errand::Import { files: vec![zip] }).0
            }
            Request::Page(path) => self.page(lang, &path).into(),
            Request::Ask(question) => {
                let patience = if question.is_hard() {
                    Patience::Full
                } else {
                    Patience::Moderate
                };
                question.answer(lang, &self.catalogue, patience).body
            }
            Request::Errand(errand) => {
                let (mut answer, has_changed) = self.run(lang, errand);
                if has_changed {
                    let export = Errand::Export {
                        id: None,
                        is_for_pupils: false,
                    };
                    let (mut exported, _) = self.run(lang, export);
                    answer["exercises"] = exported["file"].take();
                }
                answer
            }
            Request::StartGrading(order) => match Grading::start(&self.shelf(lang), order) {
                Ok(grading) => json!({ "pieces": self.grading.insert(grading).pieces() }),
                Err(refusal) => refusal,
            },
            Request::GradeNext { is_too_large } => {
                if let Some(grading) = &mut self.grading {
                    grading.step(is_too_large);
                }
                Value::Null
            }
            Request::FinishGrading {} => json!(self.grading.take().map(|grading| grading.finish(lang))),
        }
    }

    fn shelf(&self, lang: Lang) -> Shelf<'_> {
        Shelf {
            lang,
            files: &self.files,
            root: Path::new(ROOT),
            catalogue: &self.catalogue,
            retired_ids: Vec::new(),
        }
    }

    /// Also tells whether the exercises have changed.
    fn run(&mut self, lang: Lang, errand: Errand) -> (Value, bool) {
        let (root, mut changes) = (Path::new(ROOT), Vec::new());
        let answer = self.shelf(lang).run(errand, &mut changes);
        for change in &changes {
            match change {
                Change::Put { id, parts } => {
                    self.files.remove(&root.join(id));
                    parts.copy_to(&mut self.files, &root.join(id));
                }
                Change::Remove { id } => self.files.remove(&root.join(id)),
                Change::Order(ids) => self.files.insert(root.join(ORDER_FILE), ids.join("\n")),
            }
        }
        if !changes.is_empty() {
            self.catalogue = Catalogue::read(&self.files, root).unwrap_or_default();
        }
        (answer, !changes.is_empty())
    }

    /// A path that leads nowhere leads to the list of exercises.
    fn page(&self, lang: Lang, path: &[String]) -> String {
        let chrome = Chrome {
            lang,
            is_offline: true,
            pupil: None,
        };
        let catalogue = &self.catalogue;
        let offered = path.last().and_then(|id| catalogue.get(id));
        match (&path.iter().map(String::as_str).collect::<Vec<_>>()[..], offered) {
            (["exercises", _], Some(offered)) => {
                render(&BenchPage::of_exercise(chrome, catalogue, offered, Reader::Student))
            }
            (["teacher", "try", _], Some(offered)) => {
                render(&BenchPage::of_exercise(chrome, catalogue, offered, Reader::Teacher))
            }
            (["teacher", "edit", _], Some(offered)) => render(&EditorPage {
                chrome,
                id: Some(offered.id.clone()),
            }),
            (["teacher", "new"], _) => render(&EditorPage { chrome, id: None }),
            (["teacher", "grade"], _) => render(&GradePage { chrome, catalogue }),
            (["teacher", ..], _) => render(&ShelfPage { chrome, catalogue }),
            (["playground"], _) => render(&BenchPage::playground(chrome, None)),
            _ => render(&ListPage { chrome, catalogue }),
        }
    }
}
