//! The teacher's pages that need no class: the exercises, their editor, and grading a zip. All need scripts.

use askama::Template;

use crate::language::Language;
use crate::report::wording::mending;
use crate::workbench::{Catalogue, Chrome};

#[derive(Template)]
#[template(path = "shelf.html")]
pub(crate) struct ShelfPage<'p> {
    pub(crate) chrome: Chrome,
    pub(crate) catalogue: &'p Catalogue,
}

#[derive(Template)]
#[template(path = "editor.html")]
pub(crate) struct EditorPage {
    pub(crate) chrome: Chrome,
    /// `None` for a new exercise.
    pub(crate) id: Option<String>,
}

#[derive(Template)]
#[template(path = "grade.html")]
pub(crate) struct GradePage<'p> {
    pub(crate) chrome: Chrome,
    pub(crate) catalogue: &'p Catalogue,
}
