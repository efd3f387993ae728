//! The teacher's work on exercises. It gives changes for its host to make, and writes nothing itself.

mod draft;
mod draft_map;
mod errand;
mod grading;
mod pages;
mod parts;
mod settings;
mod transfer;
mod trial;

pub(crate) use errand::{Change, Errand, Shelf};
pub(crate) use grading::{Grading, GradingOrder};
pub(crate) use pages::{EditorPage, GradePage, ShelfPage};
pub(crate) use parts::Parts;
