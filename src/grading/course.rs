//! A class graded on one exercise or on several, seen student by student.

use super::{Class, Exercise, Mark, Student};
use crate::text::Diagnostic;

pub(crate) struct Course {
    pub(crate) title: String,
    /// Whether a folder of exercises was given, however many it holds.
    pub(crate) is_course: bool,
    /// At least one. Each has the same students, in the same order.
    pub(crate) classes: Vec<Class>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// How one student did on all the exercises.
#[derive(Clone, Copy)]
pub(crate) struct Standing<'c> {
    course: &'c Course,
    place: usize,
}

impl Course {
    pub(crate) fn standing(&self, place: usize) -> Standing<'_> {
        Standing { course: self, place }
    }

    pub(crate) fn standings(&self) -> impl Iterator<Item = Standing<'_>> {
        (0..self.classes[0].marks.len()).map(|place| self.standing(place))
    }

    pub(crate) fn max_grade(&self) -> f64 {
        self.classes.iter().map(|class| class.exercise.max_grade).sum()
    }
}

impl<'c> Standing<'c> {
    pub(crate) fn student(self) -> &'c Student {
        &self.course.classes[0].marks[self.place].student
    }

    pub(crate) fn work(self) -> impl Iterator<Item = (&'c Exercise, &'c Mark)> {
        self.course
            .classes
            .iter()
            .map(move |class| (&class.exercise, &class.marks[self.place]))
    }

    pub(crate) fn marks(self) -> impl Iterator<Item = &'c Mark> {
        self.work().map(|(_, mark)| mark)
    }

    /// The sum of the grades, before rounding.
    pub(crate) fn total(self) -> f64 {
        self.work()
            .map(|(exercise, mark)| mark.share * exercise.max_grade)
            .sum()
    }

    /// The total, if it can be handed to a platform with no look from the teacher.
    pub(crate) fn settled_total(self) -> Option<f64> {
        (!self.needs_review() && !self.is_absent()).then(|| self.total())
    }

    pub(crate) fn needs_review(self) -> bool {
        self.marks().any(Mark::needs_review)
    }

    pub(crate) fn is_withheld(self) -> bool {
        self.marks().any(|mark| mark.is_withheld)
    }

    pub(crate) fn is_late(self) -> bool {
        self.marks().any(|mark| mark.is_late)
    }

    /// Whether nothing at all was handed in.
    pub(crate) fn is_absent(self) -> bool {
        self.marks().all(Mark::is_absent)
    }
}
