//! Reports of a graded class, a file for each format.

pub(crate) mod bundle;
pub(crate) mod canvas;
pub(crate) mod common_failures;
pub(crate) mod feedback;
pub(crate) mod feedback_zip;
pub(crate) mod gradescope;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod spreadsheet;
pub(crate) mod summary;
pub(crate) mod vpl;
pub(crate) mod worksheet;

use crate::engine::Outcome;
use crate::grading::Status;
use crate::report::wording::verdict;
use crate::text::Lang;
use crate::text::words::decimal;

pub(crate) fn status(lang: Lang, status: Status) -> &'static str {
    match status {
        Status::Pass => verdict::label(lang, Outcome::Pass),
        Status::Fail => verdict::label(lang, Outcome::Fail),
        Status::Unknown => verdict::label(lang, Outcome::Unknown),
        Status::Invalid => lang.pick("Invalid", "Inválido"),
        Status::Missing => lang.pick("Missing", "Não entregue"),
    }
}

/// A grade, or nothing where none is given.
pub(crate) fn grade_cell(lang: Lang, grade: Option<f64>) -> String {
    grade.map(|grade| decimal(lang, grade, 2)).unwrap_or_default()
}
