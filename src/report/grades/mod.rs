//! Reports of a graded class, a file for each format.

pub(crate) mod common_failures;
pub(crate) mod feedback;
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

pub(crate) fn status(lang: Lang, status: Status) -> &'static str {
    match status {
        Status::Pass => verdict::label(lang, Outcome::Pass),
        Status::Fail => verdict::label(lang, Outcome::Fail),
        Status::Unknown => verdict::label(lang, Outcome::Unknown),
        Status::Invalid => lang.pick("Invalid", "Inválido"),
    }
}
