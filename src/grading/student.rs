//! A student, and all that they handed in.

use super::content::Content;
use crate::text::Problem;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Student {
    pub(crate) name: String,
    /// The number that the platform knows the student by. Moodle gives a group's number in the same way.
    pub(crate) id: Option<String>,
    pub(crate) platform: Option<Platform>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Platform {
    Moodle,
    Canvas,
}

impl Student {
    pub(crate) fn named(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            id: None,
            platform: None,
        }
    }

    pub(crate) fn id_on(&self, platform: Platform) -> Option<&str> {
        self.id.as_deref().filter(|_| self.platform == Some(platform))
    }
}

pub(super) struct HandIn {
    pub(super) student: Student,
    pub(super) uploads: Vec<Upload>,
    /// Why none of it may be given a grade without a look.
    pub(super) doubts: Vec<Problem>,
    pub(super) is_late: bool,
}

impl HandIn {
    pub(super) fn new(student: Student, uploads: Vec<Upload>) -> Self {
        Self {
            student,
            uploads,
            doubts: Vec::new(),
            is_late: false,
        }
    }

    /// Adds more of the same student's work.
    pub(super) fn absorb(&mut self, more: Self) {
        self.uploads.extend(more.uploads);
        self.is_late |= more.is_late;
        for problem in more.doubts {
            self.doubt_once(problem);
        }
    }

    pub(super) fn is_unclaimed(&self) -> bool {
        self.doubts.iter().any(|doubt| doubt.code() == "unknown-owner")
    }

    pub(super) fn doubt_once(&mut self, problem: Problem) {
        if self.doubts.is_empty() {
            self.doubts.push(problem);
        }
    }
}

pub(super) struct Upload {
    /// Its path among the student's own files.
    pub(super) file: String,
    /// Canvas numbers each upload, so a higher one is later.
    pub(super) number: u64,
    pub(super) is_late: bool,
    /// Whether its name is all that tells whose it is.
    pub(super) names_its_owner: bool,
    /// The exercise whose folder it was in, where the class is sorted so.
    pub(super) exercise: Option<usize>,
    pub(super) content: Content,
}
