//! What is to be graded: for each exercise, a file from each student.

use std::path::Path;

use super::checked::Checked;
use super::content::Likeness;
use super::exports::hand_ins;
use super::file_names::best_fitted;
use super::folder::{exercises_in, file_name, maps_in, skipped_in};
use super::listing::list;
use super::student::{HandIn, Student, Upload};
use super::submission::{Doubt, Evidence, Submission};
use super::{Class, Course, Exercise, Mark, Roster, Worksheet};
use crate::files::Files;
use crate::text::words::{joined, natural_order, shortened};
use crate::text::{Diagnostic, Problem, phrase};

pub(crate) struct Plan {
    title: String,
    /// Whether a folder of exercises was given, however many it holds.
    pub(crate) is_course: bool,
    pub(crate) exercises: Vec<Exercise>,
    /// Whether the lack of a file is an absence, and not an empty hand-in.
    expects_work: bool,
    /// For each exercise.
    checked: Vec<Checked>,
    /// By name.
    hand_ins: Vec<HandIn>,
    /// For each student's each upload, the exercises that it may be for.
    purposes: Vec<Vec<Vec<usize>>>,
    warnings: Vec<Diagnostic>,
}

/// What else is known of who the students are.
#[derive(Default)]
pub(crate) struct Register<'r> {
    pub(crate) roster: Option<&'r Roster>,
    pub(crate) worksheet: Option<&'r mut Worksheet>,
    /// All the files are one student's.
    pub(crate) has_one_student: bool,
}

/// One student's work on one exercise, by their places in the plan.
#[derive(Clone, Copy)]
pub(crate) struct Piece {
    exercise: usize,
    student: usize,
}

impl Plan {
    /// `path` is an exercise, or a folder of them.
    pub(crate) fn of_exercises(files: &dyn Files, path: &Path) -> Result<Self, Diagnostic> {
        let is_exercise = files.is_file(path) || maps_in(files, path).is_ok();
        let folders = if is_exercise {
            Vec::new()
        } else {
            exercises_in(files, path)?
        };
        if folders.is_empty() {
            return Exercise::read(files, path).map(Self::of_exercise);
        }
        let exercises: Vec<_> = folders
            .iter()
            .map(|folder| Exercise::read(files, folder))
            .collect::<Result<_, _>>()?;
        let mut plan = Self::new(file_name(&files.resolve(path)), exercises);
        plan.is_course = true;
        plan.warnings.extend(skipped_in(files, path));
        Ok(plan)
    }

    fn of_exercise(exercise: Exercise) -> Self {
        Self::new(exercise.title.clone(), vec![exercise])
    }

    fn new(title: String, exercises: Vec<Exercise>) -> Self {
        Self {
            title,
            is_course: false,
            expects_work: true,
            warnings: exercises
                .iter()
                .flat_map(|exercise| exercise.warnings.clone())
                .collect(),
            checked: exercises.iter().map(|_| Checked::default()).collect(),
            exercises,
            hand_ins: Vec::new(),
            purposes: Vec::new(),
        }
    }

    /// Takes in the class at `path`.
    pub(crate) fn collect(&mut self, files: &dyn Files, path: &Path, register: Register<'_>) -> Result<(), Diagnostic> {
        let names: Vec<_> = self.exercises.iter().map(|exercise| &exercise.file_names).collect();
        let mut hand_ins = hand_ins(list(files, path)?, &names);
        if register.has_one_student {
            self.expects_work = false;
            let mut uploads: Vec<_> = hand_ins.into_iter().flat_map(|hand_in| hand_in.uploads).collect();
            for upload in &mut uploads {
                upload.names_its_owner = false;
            }
            hand_ins = vec![HandIn::new(Student::named("student"), uploads)];
        }
        if let Some(roster) = register.roster {
            let (listed, warning) = roster.assign(hand_ins, &names);
            hand_ins = listed;
            self.warnings.extend(warning);
        }
        if hand_ins.is_empty() {
            let message = phrase!("There are no submissions here.", "Não há nenhuma entrega aqui.");
            return Err(Problem::new("no-submissions", message).at_path(path));
        }
        hand_ins.sort_by_cached_key(|hand_in| natural_order(&hand_in.student.name));
        if let Some(worksheet) = register.worksheet {
            self.warnings.extend(worksheet.assign_rows(&mut hand_ins));
        }
        let purposes = |hand_in: &HandIn| hand_in.uploads.iter().map(|upload| self.purposes_of(upload)).collect();
        self.purposes = hand_ins.iter().map(purposes).collect();
        self.hand_ins = hand_ins;
        Ok(())
    }

    /// The exercises that its name fits best. Its folder counts too, unless the name is all an exercise's.
    fn purposes_of(&self, upload: &Upload) -> Vec<usize> {
        if let Some(exercise) = upload.exercise {
            return vec![exercise];
        }
        if !self.is_course {
            return vec![0];
        }
        let name = upload.file.rsplit('/').next().unwrap_or_default();
        let mut purposes = Vec::new();
        for path in [&upload.file, name] {
            purposes.extend(best_fitted(self.exercises.iter().map(|it| &it.file_names), path));
        }
        purposes.sort_unstable();
        purposes.dedup();
        purposes
    }

    /// The work on the exercise that is not certainly anyone's, by the names it came under.
    fn unclaimed(&self, exercise: usize) -> Vec<&String> {
        let is_for_it = |purposes: &Vec<usize>| purposes.is_empty() || purposes.contains(&exercise);
        let all = self.hand_ins.iter().zip(&self.purposes);
        all.filter(|(hand_in, purposes)| hand_in.is_unclaimed() && purposes.iter().any(is_for_it))
            .map(|(hand_in, _)| &hand_in.student.name)
            .collect()
    }

    /// In the order that [`Self::with_marks`] takes their marks.
    pub(crate) fn pieces(&self) -> Vec<Piece> {
        let students = 0..self.hand_ins.len();
        (0..self.exercises.len())
            .flat_map(|exercise| students.clone().map(move |student| Piece { exercise, student }))
            .collect()
    }

    pub(crate) fn mark(&self, files: &dyn Files, piece: Piece) -> Mark {
        let (exercise, submission) = (&self.exercises[piece.exercise], self.submission(files, piece));
        let mut mark = Mark::of_submission(exercise, files, &submission, &self.checked[piece.exercise]);
        let is_for_it = |purposes: &Vec<usize>| purposes.contains(&piece.exercise);
        if self.expects_work && !self.purposes[piece.student].iter().any(is_for_it) {
            mark.note_absence();
        }
        mark
    }

    fn submission(
        &self,
        files: &dyn Files,
        Piece {
            exercise: index,
            student,
        }: Piece,
    ) -> Submission {
        let (exercise, hand_in) = (&self.exercises[index], &self.hand_ins[student]);
        let uploads_where = |test: &dyn Fn(&[usize]) -> bool| -> Vec<&Upload> {
            let uploads = hand_in.uploads.iter().zip(&self.purposes[student]);
            uploads
                .filter(|(_, purposes)| test(purposes))
                .map(|(upload, _)| upload)
                .collect()
        };
        let own = uploads_where(&|purposes| purposes.contains(&index));
        let mut strays = uploads_where(&|purposes| purposes.is_empty());
        strays.retain(|upload| Likeness::of(&upload.file, &upload.content) != Likeness::Nothing);
        let candidates = if own.is_empty() {
            Vec::new()
        } else {
            [&own[..], &strays].concat()
        };
        let mut submission = Submission::choose(files, exercise, hand_in, &candidates);
        if own.is_empty() {
            submission.doubts.extend(perhaps_among(&strays));
            if self.is_course && submission.doubts.is_empty() {
                submission.doubts.extend(perhaps_unclaimed(&self.unclaimed(index)));
            }
        } else if uploads_where(&|purposes| purposes.len() > 1)
            .iter()
            .any(|it| it.file == submission.file)
        {
            submission.doubts.push(fits_several());
        }
        submission
    }

    /// For work whose check ran out of memory, where that cannot be caught as it happens.
    pub(crate) fn mark_as_undecided(&self, files: &dyn Files, piece: Piece) -> Mark {
        Mark::out_of_memory(&self.submission(files, piece))
    }

    pub(crate) fn with_marks(self, marks: Vec<Mark>) -> Course {
        let mut marks = marks.into_iter();
        let class = |exercise| Class::new(exercise, marks.by_ref().take(self.hand_ins.len()).collect());
        Course {
            title: self.title,
            is_course: self.is_course,
            classes: self.exercises.into_iter().map(class).collect(),
            warnings: self.warnings,
        }
    }
}

impl Class {
    /// Grades as `robo2csp grade` does, but on the caller's thread. `class` is a folder or a zip among `files`.
    ///
    /// The error is for a bad exercise or an unreadable class. A bad submission only affects its own mark.
    pub fn grade(files: &dyn Files, exercise: impl AsRef<Path>, class: impl AsRef<Path>) -> Result<Self, Diagnostic> {
        let mut plan = Plan::of_exercise(Exercise::read(files, exercise.as_ref())?);
        plan.collect(files, class.as_ref(), Register::default())?;
        let marks = plan.pieces().into_iter().map(|piece| plan.mark(files, piece)).collect();
        Ok(plan.with_marks(marks).classes.remove(0))
    }
}

fn perhaps_among(strays: &[&Upload]) -> Option<Doubt> {
    let names = shortened(&joined(strays.iter().map(|upload| &upload.file), ", "), 300);
    let message = phrase!(
        "No file is named after this exercise. It may be among these, which fit none: {names}.",
        "Nenhum arquivo tem o nome deste exercício. Ele pode estar entre estes, que não correspondem a nenhum: {names}."
    );
    (!strays.is_empty()).then(|| Doubt {
        problem: Problem::new("misnamed-file", message),
        lifted_by: None,
    })
}

/// An absence lowers a course's total, so it must be certain.
fn perhaps_unclaimed(unclaimed: &[&String]) -> Option<Doubt> {
    let names = shortened(&joined(unclaimed, ", "), 300);
    let message = phrase!(
        "No file has this student's name. Their work may be what came under: {names}.",
        "Nenhum arquivo tem o nome desta pessoa. O trabalho dela pode ser o que veio como: {names}."
    );
    (!unclaimed.is_empty()).then(|| Doubt {
        problem: Problem::new("unknown-owner", message),
        lifted_by: None,
    })
}

fn fits_several() -> Doubt {
    let message = phrase!(
        "This file's name fits another exercise just as well.",
        "O nome deste arquivo serve igualmente para outro exercício."
    );
    Doubt {
        problem: Problem::new("misnamed-file", message),
        lifted_by: Some(Evidence::Passing),
    }
}
