//! A class graded on one exercise.

use super::copies::{self, Copies};
use super::{Exercise, Mark, Status};
use crate::text::Diagnostic;

/// An exercise, and a mark for each student.
pub struct Class {
    pub(crate) exercise: Exercise,
    pub(crate) marks: Vec<Mark>,
    pub(crate) copies: Vec<Copies>,
}

impl Class {
    pub(super) fn new(exercise: Exercise, marks: Vec<Mark>) -> Self {
        let programs = marks.iter().filter(|mark| mark.status != Status::Missing).count();
        let copies = copies::among(marks.iter().map(|mark| mark.fingerprint), programs);
        Self {
            exercise,
            marks,
            copies,
        }
    }

    /// The names of the others who handed in the same program as the student at `place`.
    pub(crate) fn same_as(&self, place: usize) -> Vec<&str> {
        let group = self.copies.iter().find(|group| group.contains(&place));
        let others = group.into_iter().flatten().filter(|&&other| other != place);
        others.map(|&other| self.marks[other].student.name.as_str()).collect()
    }

    /// What is probably not as the exercise's author meant it.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.exercise.warnings
    }
}
