//! Grades one program on an exercise.

use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

use super::checked::Checked;
use super::copies::Fingerprint;
use super::submission::{Doubt, Evidence, Submission, Work, several_files};
use super::{Exercise, Student};
use crate::engine::{Effort, Limits, Outcome, Task, Verdict};
use crate::files::Files;
use crate::language::Language;
use crate::program::Program;
use crate::text::{Diagnostic, Problem, Source, phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Status {
    Pass,
    Fail,
    Unknown,
    /// There was no program to run.
    Invalid,
    /// A student who is on the roster, or in the course, has no file for the exercise.
    Missing,
}

impl From<Outcome> for Status {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Pass => Self::Pass,
            Outcome::Fail => Self::Fail,
            Outcome::Unknown => Self::Unknown,
        }
    }
}

pub(crate) struct Mark {
    pub(crate) student: Student,
    pub(crate) file: String,
    pub(crate) status: Status,
    /// What the maps passed are worth. Where `is_provisional`, the true grade may be higher.
    pub(crate) grade: f64,
    /// The same before rounding, from 0 to 1.
    pub(crate) share: f64,
    /// A limit or a crash left something undecided.
    pub(crate) is_provisional: bool,
    /// It is not certain whose work this is or that it is the file meant, or it could not be opened. No grade is given.
    pub(crate) is_withheld: bool,
    pub(crate) is_late: bool,
    /// The error, if there is one, comes first, and the doubts last.
    pub(crate) diagnostics: Vec<Diagnostic>,
    doubt_count: usize,
    /// `None` for work too short to be told from anyone else's.
    pub(super) fingerprint: Option<Fingerprint>,
    pub(crate) program: Option<Program>,
    /// One for each map of the exercise, if there is a program.
    pub(crate) verdicts: Vec<Verdict>,
}

impl Mark {
    pub(super) fn of_submission(
        exercise: &Exercise,
        files: &dyn Files,
        submission: &Submission,
        checked: &Checked,
    ) -> Self {
        let graded = |file: &str, work: &Work| {
            let (student, source) = (submission.student.clone(), work.source(files));
            Self::sharing(Some(checked), exercise, student, file, source, exercise.limits)
        };
        let source = || submission.work.source(files).ok();
        let mut mark = graded(&submission.file, &submission.work);
        mark.fingerprint = match &mark.program {
            // The reasoning cycle alone would make any two systems of agents long enough to count.
            Some(program) if program.code.agents.is_some() => Fingerprint::of_text(program.source()),
            Some(program) => Fingerprint::of_code(&program.code),
            None => source().as_ref().and_then(Fingerprint::of_text),
        };
        mark.is_late = submission.is_late;
        mark.is_withheld = mark
            .diagnostics
            .first()
            .is_some_and(|error| UNOPENED_CODES.contains(&error.code()));
        for Doubt { problem, lifted_by } in &submission.doubts {
            let is_lifted = match lifted_by {
                Some(Evidence::Starting) => {
                    mark.program.is_some() || source().is_none_or(|it| !mark.stops_at_once(&it))
                }
                Some(Evidence::Compiling) => mark.program.is_some(),
                Some(Evidence::Earning) => mark.share > 0.0,
                Some(Evidence::Passing) => mark.status == Status::Pass,
                None => false,
            };
            if !is_lifted {
                mark.withhold(problem.clone().warning_in(&submission.work.name));
            }
        }
        if mark.status != Status::Pass && !mark.is_withheld {
            let may_earn_more = |other: &&Work| {
                let other = graded(&other.name, other);
                other.share > mark.share || other.status == Status::Unknown
            };
            let better = submission.others.iter().filter(may_earn_more);
            if let Some(problem) = several_files(better.map(|other| &other.name)) {
                mark.withhold(problem.warning_in(&submission.work.name));
            }
        }
        mark
    }

    pub(super) fn out_of_memory(submission: &Submission) -> Self {
        let message = phrase!(
            "There was not enough memory to check this program.",
            "Não houve memória suficiente para verificar este programa."
        );
        let refusal = Problem::new("out-of-memory", message).in_file(&submission.work.name);
        Self {
            status: Status::Unknown,
            is_provisional: true,
            is_late: submission.is_late,
            ..Self::guarded(submission.student.clone(), &submission.file, |_| Err(refusal))
        }
    }

    fn withhold(&mut self, reason: Diagnostic) {
        self.diagnostics.push(reason);
        self.doubt_count += 1;
        self.is_withheld = true;
    }

    /// Whether the error is on the first line that has any text.
    fn stops_at_once(&self, source: &Source) -> bool {
        let first = source.text().lines().position(|line| !line.trim().is_empty());
        let error = self.diagnostics.first().and_then(Diagnostic::position);
        first.is_some_and(|first| error.is_none_or(|at| at.line as usize <= first + 1))
    }

    pub(crate) fn of(
        exercise: &Exercise,
        student: Student,
        file: &str,
        source: Result<Source, Diagnostic>,
        limits: Limits,
    ) -> Self {
        Self::sharing(None, exercise, student, file, source, limits)
    }

    fn sharing(
        checked: Option<&Checked>,
        exercise: &Exercise,
        student: Student,
        file: &str,
        source: Result<Source, Diagnostic>,
        limits: Limits,
    ) -> Self {
        Self::guarded(student, file, |mark| {
            let program = compile(source?, exercise.language)?;
            let tasks: Vec<_> = exercise
                .maps
                .iter()
                .map(|map| Task::new(&program, &map.world, map.goal.as_ref()))
                .collect::<Result<_, _>>()?;
            let check = || {
                tasks
                    .iter()
                    .map(|task| task.check_natively(limits, Effort::Verdict))
                    .collect()
            };
            mark.verdicts = checked.map_or_else(check, |checked| checked.verdicts(&program, check));
            let passed = exercise
                .maps
                .iter()
                .zip(&mark.verdicts)
                .filter(|(_, verdict)| verdict.outcome == Outcome::Pass);
            mark.share = passed.fold(0.0, |sum, (map, _)| sum + map.weight) / exercise.total_weight();
            mark.grade = mark.on_scale(&exercise.scale());
            mark.is_provisional = mark.verdicts.iter().any(|verdict| verdict.outcome == Outcome::Unknown);
            mark.status = Outcome::of_all(mark.verdicts.iter().map(Verdict::outcome)).into();
            mark.diagnostics = program.warnings().to_vec();
            mark.program = Some(program);
            Ok(())
        })
    }

    /// Lets `fill` grade. A panic in it is our bug: it spares the other students, and is marked for the teacher.
    fn guarded(student: Student, file: &str, fill: impl FnOnce(&mut Self) -> Result<(), Diagnostic>) -> Self {
        let blank = || Self {
            student: student.clone(),
            file: file.to_owned(),
            status: Status::Invalid,
            grade: 0.0,
            is_provisional: false,
            share: 0.0,
            is_withheld: false,
            is_late: false,
            doubt_count: 0,
            fingerprint: None,
            diagnostics: Vec::new(),
            program: None,
            verdicts: Vec::new(),
        };
        let mut mark = blank();
        match catch_unwind(AssertUnwindSafe(|| fill(&mut mark))) {
            Ok(Ok(())) => mark,
            Ok(Err(error)) => Self {
                is_provisional: LIMIT_CODES.contains(&error.code()),
                diagnostics: vec![error],
                ..blank()
            },
            Err(_) => {
                let message = phrase!(
                    "robo2csp crashed on this program. That is our bug, not the student's.",
                    "O robo2csp falhou com este programa. O defeito é nosso, não do estudante."
                );
                Self {
                    status: Status::Unknown,
                    is_provisional: true,
                    diagnostics: vec![Problem::new("internal-error", message).in_file(file)],
                    ..blank()
                }
            }
        }
    }

    pub(crate) fn needs_review(&self) -> bool {
        self.is_provisional || self.is_withheld
    }

    /// The grade to show, which is none where it is withheld or there is no work.
    pub(crate) fn given_grade(&self) -> Option<f64> {
        (!self.is_withheld && self.status != Status::Missing).then_some(self.grade)
    }

    /// The grade, if no review could change it.
    pub(crate) fn settled_grade(&self) -> Option<f64> {
        self.given_grade().filter(|_| !self.is_provisional)
    }

    pub(crate) fn on_scale(&self, scale: &RangeInclusive<f64>) -> f64 {
        ((scale.start() + (scale.end() - scale.start()) * self.share) * 100.0).round() / 100.0
    }

    pub(crate) fn is_absent(&self) -> bool {
        self.status == Status::Missing && !self.is_withheld
    }

    pub(super) fn note_absence(&mut self) {
        self.status = Status::Missing;
    }

    /// Why it is not certain that this is the student's answer.
    pub(crate) fn doubts(&self) -> &[Diagnostic] {
        &self.diagnostics[self.diagnostics.len() - self.doubt_count..]
    }

    pub(crate) fn is_final(&self) -> bool {
        self.verdicts.iter().all(Verdict::is_final)
    }
}

/// Refusals that are about our limits, and say nothing of whether the work is right.
const LIMIT_CODES: [&str; 7] = [
    "file-too-large",
    "too-deep",
    "too-long",
    "too-many-variables",
    "archive-too-large",
    "bad-archive",
    "cannot-read",
];

/// Refusals of a file whose text was never seen.
const UNOPENED_CODES: [&str; 9] = [
    "archive-too-large",
    "bad-archive",
    "bad-document",
    "cannot-read",
    "file-too-large",
    "not-a-plain-file",
    "not-a-program",
    "not-text",
    "unsafe-path",
];

fn compile(source: Source, usual: Option<Language>) -> Result<Program, Diagnostic> {
    if source.text().trim().is_empty() {
        return Err(
            Problem::new("empty-file", phrase!("The file is empty.", "O arquivo está vazio.")).in_file(source.name()),
        );
    }
    let language = Language::from_extension(&source.extension()).or(usual);
    Program::compile(source, language)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_crash_is_marked_for_the_teacher_and_earns_nothing() {
        let mark = Mark::guarded(Student::named("a"), "a.gd", |mark| {
            (mark.status, mark.grade) = (Status::Pass, 10.0);
            panic!("on purpose")
        });
        assert_eq!(
            (mark.status, mark.grade, mark.needs_review()),
            (Status::Unknown, 0.0, true)
        );
        assert_eq!(mark.diagnostics[0].code(), "internal-error");
    }
}
