//! A graded class as JSON.

use serde::Serialize;

use super::feedback;
use crate::engine::Outcome;
use crate::grading::{Class, Course, Exercise, Mark, Status};
use crate::report::json::{self, JsonDiagnostic, JsonResult};
use crate::text::{Diagnostic, Lang};

#[derive(Serialize)]
pub(crate) struct JsonClass<'a> {
    exercise: &'a str,
    diagnostics: Vec<JsonDiagnostic<'a>>,
    submissions: Vec<JsonMark<'a>>,
    copies: Vec<Vec<&'a str>>,
}

#[derive(Serialize)]
pub(crate) struct JsonCourse<'a> {
    course: &'a str,
    diagnostics: Vec<JsonDiagnostic<'a>>,
    students: Vec<JsonStanding<'a>>,
    exercises: Vec<JsonClass<'a>>,
}

#[derive(Serialize)]
struct JsonStanding<'a> {
    student: &'a str,
    id: Option<&'a str>,
    /// Null where it needs review, or nothing was handed in.
    grade: Option<f64>,
    max_grade: f64,
    review: bool,
    late: bool,
}

#[derive(Serialize)]
pub(crate) struct JsonMark<'a> {
    student: &'a str,
    id: Option<&'a str>,
    file: &'a str,
    grade: f64,
    max_grade: f64,
    verdict: Status,
    review: bool,
    withheld: bool,
    late: bool,
    diagnostics: Vec<JsonDiagnostic<'a>>,
    results: Vec<ShownResult<'a>>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum ShownResult<'a> {
    Whole(Box<JsonResult<'a>>),
    Hidden {
        map: String,
        hidden: bool,
        verdict: Outcome,
    },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reader {
    Teacher,
    /// Is told only the verdict of a hidden map.
    Student,
}

pub(crate) fn class<'a>(lang: Lang, class: &'a Class, warnings: &'a [Diagnostic]) -> JsonClass<'a> {
    let Class {
        exercise,
        marks,
        copies,
    } = class;
    let names = |group: &Vec<usize>| group.iter().map(|&place| marks[place].student.name.as_str()).collect();
    JsonClass {
        exercise: &exercise.title,
        diagnostics: json::diagnostics(lang, warnings),
        submissions: marks
            .iter()
            .map(|it| mark(lang, exercise, it, Reader::Teacher))
            .collect(),
        copies: copies.iter().map(names).collect(),
    }
}

pub(crate) fn course<'a>(lang: Lang, course: &'a Course, warnings: &'a [Diagnostic]) -> JsonCourse<'a> {
    let students = course.standings().map(|standing| JsonStanding {
        student: &standing.student().name,
        id: standing.student().id.as_deref(),
        grade: standing.settled_total().map(|total| (total * 100.0).round() / 100.0),
        max_grade: course.max_grade(),
        review: standing.needs_review(),
        late: standing.is_late(),
    });
    JsonCourse {
        course: &course.title,
        diagnostics: json::diagnostics(lang, warnings),
        students: students.collect(),
        exercises: course.classes.iter().map(|it| class(lang, it, it.warnings())).collect(),
    }
}

pub(crate) fn mark<'a>(lang: Lang, exercise: &Exercise, mark: &'a Mark, reader: Reader) -> JsonMark<'a> {
    let maps = exercise.maps.iter().zip(feedback::map_names(lang, exercise));
    let results = maps
        .zip(&mark.verdicts)
        .filter_map(|((map, name), verdict)| match reader {
            Reader::Student if map.is_hidden => Some(ShownResult::Hidden {
                map: name,
                hidden: true,
                verdict: verdict.outcome,
            }),
            _ => Some(ShownResult::Whole(Box::new(json::result(
                lang,
                verdict,
                mark.program.as_ref()?,
            )))),
        });
    JsonMark {
        student: &mark.student.name,
        id: mark.student.id.as_deref(),
        file: &mark.file,
        grade: mark.grade,
        max_grade: exercise.max_grade,
        verdict: mark.status,
        review: mark.needs_review(),
        withheld: mark.is_withheld,
        late: mark.is_late,
        diagnostics: json::diagnostics(lang, &mark.diagnostics),
        results: results.collect(),
    }
}
