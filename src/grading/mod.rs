//! From exercises and a class's files to a mark for each student.

mod checked;
mod class;
mod content;
mod copies;
mod course;
mod document;
mod exercise;
mod exports;
mod file_names;
mod folder;
mod listing;
mod mark;
mod owners;
mod plan;
mod platform;
mod roster;
mod settings;
mod solution;
mod student;
mod submission;
mod telling;
mod words;
pub(crate) mod worksheet;

pub use class::Class;
pub(crate) use course::{Course, Standing};
pub(crate) use exercise::{Exercise, ExerciseMap, GRADING_LIMITS, empty_program_warning};
pub(crate) use folder::{ORDER_FILE, exercises_in, file_name, maps_in, skipped_in};
pub(crate) use listing::RESULTS_MARKER;
pub(crate) use mark::{Mark, Status};
pub(crate) use plan::{Piece, Plan, Register};
pub(crate) use roster::Roster;
pub(crate) use settings::FILE as SETTINGS_FILE;
pub(crate) use solution::{Unfit, WrittenGoal, goal_of_solution};
pub(crate) use student::{Platform, Student};
pub(crate) use worksheet::Worksheet;
