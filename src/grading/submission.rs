//! Chooses which of a student's files to grade, and notes every reason to doubt the choice.

use std::cmp::Reverse;
use std::path::Path;

use super::Exercise;
use super::content::{Content, Likeness, extension, may_hide_text};
use super::file_names::Fit;
use super::student::{HandIn, Student, Upload};
use crate::files::Files;
use crate::program::Program;
use crate::text::words::{joined, natural_order, shortened};
use crate::text::{Diagnostic, Problem, Source, phrase};

pub(super) struct Submission {
    pub(super) student: Student,
    /// The file to grade, by its path among the student's own.
    pub(super) file: String,
    pub(super) is_late: bool,
    pub(super) doubts: Vec<Doubt>,
    /// The student's other programs, which cast doubt on the choice only if they would earn more.
    pub(super) others: Vec<Work>,
    pub(super) work: Work,
}

pub(super) struct Work {
    /// Its path among the student's own files, or the student's name if there is no file.
    pub(super) name: String,
    content: Content,
}

/// No more of a student's other programs are tried.
const MOST_OTHERS: usize = 60;

/// A reason to leave the grade to the teacher.
pub(super) struct Doubt {
    pub(super) problem: Problem,
    pub(super) lifted_by: Option<Evidence>,
}

/// What shows that a file is the one meant.
#[derive(Clone, Copy)]
pub(super) enum Evidence {
    /// Its first line is understood.
    Starting,
    Compiling,
    /// It passes on some map.
    Earning,
    Passing,
}

struct Candidate<'u> {
    upload: &'u Upload,
    likeness: Likeness,
    fit: Fit,
}

impl Candidate<'_> {
    fn is_usable(&self) -> bool {
        self.likeness <= Likeness::Text
    }
}

impl Work {
    fn of(upload: &Upload) -> Self {
        Self {
            name: upload.file.clone(),
            content: upload.content.clone(),
        }
    }

    pub(super) fn source(&self, files: &dyn Files) -> Result<Source, Diagnostic> {
        Source::new(&self.name, self.content.read(files, &self.name)?)
    }
}

impl Submission {
    /// `uploads` are those of `hand_in` that may be for `exercise`.
    pub(super) fn choose(files: &dyn Files, exercise: &Exercise, hand_in: &HandIn, uploads: &[&Upload]) -> Self {
        let certain = |problem: &Problem| Doubt {
            problem: problem.clone(),
            lifted_by: None,
        };
        let mut submission = Self {
            student: hand_in.student.clone(),
            file: String::new(),
            is_late: hand_in.is_late,
            doubts: hand_in.doubts.iter().map(certain).collect(),
            others: Vec::new(),
            work: Work {
                name: hand_in.student.name.clone(),
                content: Content::EmptyFolder,
            },
        };
        if let [best, others @ ..] = &ranked(files, exercise, uploads)[..] {
            submission.file.clone_from(&best.upload.file);
            if !submission.file.is_empty() {
                submission.work.name.clone_from(&submission.file);
            }
            submission.work.content = best.upload.content.clone();
            // A pattern is the teacher's word on which file counts.
            if exercise.file_names.pattern().is_none() {
                let programs = others.iter().filter(|other| other.is_usable()).take(MOST_OTHERS);
                submission.others = programs.map(|other| Work::of(other.upload)).collect();
            }
            submission.is_late |= best.upload.is_late;
            submission.doubts.extend(doubt(files, exercise, best, others));
        }
        submission
    }
}

fn ranked<'u>(files: &dyn Files, exercise: &Exercise, uploads: &[&'u Upload]) -> Vec<Candidate<'u>> {
    let mut candidates = Vec::new();
    for upload in uploads {
        let mut likeness = Likeness::of(&upload.file, &upload.content);
        // These take reading the file, which is not worth doing for the only one.
        if uploads.len() > 1 && likeness < Likeness::Blank {
            if upload.content.is_blank(files) {
                likeness = Likeness::Blank;
            } else if likeness == Likeness::Text && !compiles(files, exercise, upload) {
                likeness = Likeness::Notes;
            }
        }
        let fit = exercise.file_names.fit(&upload.file);
        candidates.push(Candidate { upload, likeness, fit });
    }
    candidates.sort_by_cached_key(|it| {
        let order = (it.likeness, Reverse(it.upload.number), natural_order(&it.upload.file));
        (!it.is_usable(), Reverse(it.fit), order)
    });
    candidates
}

fn compiles(files: &dyn Files, exercise: &Exercise, upload: &Upload) -> bool {
    let source = upload.content.read(files, "").and_then(|bytes| Source::new("", bytes));
    source.is_ok_and(|source| Program::compile(source, exercise.language).is_ok())
}

fn doubt(files: &dyn Files, exercise: &Exercise, best: &Candidate<'_>, others: &[Candidate<'_>]) -> Option<Doubt> {
    let text = |candidate: &Candidate<'_>| {
        let source = Work::of(candidate.upload).source(files).ok()?;
        Some(joined(source.text().trim().lines().map(str::trim_end), "\n"))
    };
    // The same text in a folder alongside may be a classmate's.
    let is_a_copy = |other: &Candidate<'_>| {
        let (one, another) = (folder_of(best.upload), folder_of(other.upload));
        (one.starts_with(another) || another.starts_with(one)) && text(other).is_some_and(|it| Some(it) == text(best))
    };
    let passed_over = |lifted_by, is_rival: &dyn Fn(&Candidate<'_>) -> bool| {
        let rivals = others.iter().filter(|other| is_rival(other) && !is_a_copy(other));
        let problem = several_files(rivals.map(|other| &other.upload.file))?;
        Some(Doubt { problem, lifted_by })
    };
    let is_as_likely =
        |other: &Candidate<'_>| best.is_usable() && (other.likeness, other.fit) == (best.likeness, best.fit);
    let is_unopened = |other: &Candidate<'_>| {
        other.likeness == Likeness::Refused || (other.likeness == Likeness::Other && may_hide_text(&other.upload.file))
    };
    let may_be_meant = |other: &Candidate<'_>| {
        let is_named_so = other.fit > Fit::None && (other.is_usable() || other.fit > best.fit);
        is_named_so || (other.is_usable() && other.fit == best.fit)
    };
    let may_hold_the_work = |other: &Candidate<'_>| {
        best.likeness != Likeness::Program && ![Likeness::Blank, Likeness::Nothing].contains(&other.likeness)
    };
    passed_over(None, &is_as_likely)
        .or_else(|| passed_over(Some(Evidence::Passing), &may_be_meant))
        .or_else(|| misnamed(exercise, best))
        .or_else(|| passed_over(Some(Evidence::Earning), &is_unopened))
        .or_else(|| passed_over(Some(Evidence::Compiling), &may_hold_the_work))
        .or_else(|| perhaps_prose(best.upload))
}

fn folder_of(upload: &Upload) -> &Path {
    Path::new(&upload.file).parent().unwrap_or(Path::new(""))
}

/// `None` if no file was passed over.
pub(super) fn several_files<'f>(passed_over: impl Iterator<Item = &'f String>) -> Option<Problem> {
    let names = shortened(&joined(passed_over, ", "), 300);
    let message = phrase!(
        "Only this file was graded, and not: {names}.",
        "Só este arquivo foi corrigido, e não: {names}."
    );
    (!names.is_empty()).then(|| Problem::new("several-files", message))
}

fn misnamed(exercise: &Exercise, Candidate { upload, fit, likeness }: &Candidate<'_>) -> Option<Doubt> {
    let pattern = exercise.file_names.pattern()?;
    let is_online = matches!(upload.content, Content::Typed(document, _) if document.is_online_text());
    if *fit != Fit::None || upload.names_its_owner || is_online || *likeness == Likeness::Nothing {
        return None;
    }
    let message = phrase!(
        "No program has a name like {pattern}, so this one may be for another exercise.",
        "Nenhum programa tem um nome como {pattern}, então este pode ser de outro exercício."
    );
    Some(Doubt {
        problem: Problem::new("misnamed-file", message),
        lifted_by: Some(Evidence::Passing),
    })
}

fn perhaps_prose(upload: &Upload) -> Option<Doubt> {
    let evidence = match (&upload.content, extension(&upload.file).as_str()) {
        (Content::EmptyFolder, _) => return None,
        (Content::Typed(..), _) | (_, "") => Evidence::Compiling,
        (_, "txt") => Evidence::Starting,
        _ => return None,
    };
    let message = phrase!(
        "The whole text was taken for the program, though it may hold other things too.",
        "O texto inteiro foi tomado como o programa, mas pode conter outras coisas."
    );
    Some(Doubt {
        problem: Problem::new("perhaps-prose", message),
        lifted_by: Some(evidence),
    })
}
