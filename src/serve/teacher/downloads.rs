//! The grades as CSV.

use std::sync::Arc;

use axum::Extension;
use axum::extract::{Path, State};
use axum::http::header;
use axum::response::{IntoResponse, Response};

use super::standings::{Standing, standings};
use crate::report::grades::spreadsheet::{table, text_cell, yes_or_blank};
use crate::report::grades::{grade_cell, status};
use crate::serve::caller::Teacher;
use crate::serve::pages::Page;
use crate::serve::site::Site;
use crate::text::Lang;
use crate::text::words::{decimal, fold, joined, printable};

const CSV: &str = "text/csv; charset=utf-8";

pub(super) fn download(name: &str, kind: &str, bytes: Vec<u8>) -> Response {
    let name = fold(name).replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "-");
    let headers = [
        (header::CONTENT_TYPE, kind.to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename=\"{name}\"")),
    ];
    (headers, bytes).into_response()
}

/// A row for each name that has handed this exercise in.
pub(in crate::serve) async fn grades(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
    Path(id): Path<String>,
) -> Page {
    let offered = site.exercise(&id)?;
    let header = lang.pick(
        [
            "student",
            "grade",
            "max_grade",
            "verdict",
            "review",
            "submissions",
            "received",
        ],
        [
            "estudante",
            "nota",
            "nota_máxima",
            "veredito",
            "conferir",
            "entregas",
            "recebida",
        ],
    );
    let max_grade = offered.exercise.max_grade;
    let mut rows = vec![header.map(str::to_owned).to_vec()];
    for effort in standings(&site)
        .await?
        .iter()
        .filter_map(|standing| standing.on(&offered))
    {
        let best = effort.best();
        rows.push(vec![
            text_cell(&best.student),
            grade_cell(lang, best.grade),
            decimal(lang, max_grade, 2),
            best.verdict.map_or("", |verdict| status(lang, verdict)).to_lowercase(),
            yes_or_blank(lang, effort.needs_review(max_grade)),
            effort.tries.len().to_string(),
            best.received.clone(),
        ]);
    }
    Ok(download(&format!("{id}.csv"), CSV, table(lang, rows)))
}

/// A row for each pupil, and a column for each exercise.
pub(in crate::serve) async fn gradebook(
    _: Teacher,
    State(site): State<Arc<Site>>,
    Extension(lang): Extension<Lang>,
) -> Page {
    let exercises = &site.catalogue().exercises;
    let titles = exercises.iter().map(|offered| offered.exercise.title_in(lang));
    let last = lang.pick(["total", "max_total", "review"], ["total", "total_máximo", "conferir"]);
    let header = [lang.pick("student", "estudante")]
        .into_iter()
        .chain(titles)
        .chain(last);
    let row = |standing: &Standing| {
        let grades: Vec<_> = exercises
            .iter()
            .map(|offered| standing.on(offered)?.best().grade)
            .collect();
        let doubted = exercises.iter().filter(|it| {
            standing
                .on(it)
                .is_some_and(|effort| effort.needs_review(it.exercise.max_grade))
        });
        let mut cells = vec![text_cell(&standing.name)];
        cells.extend(grades.iter().map(|&grade| grade_cell(lang, grade)));
        cells.extend([
            grade_cell(lang, grades.into_iter().flatten().reduce(|sum, grade| sum + grade)),
            decimal(lang, exercises.iter().map(|it| it.exercise.max_grade).sum(), 2),
            text_cell(&printable(&joined(doubted.map(|it| it.exercise.title_in(lang)), "; "))),
        ]);
        cells
    };
    let mut rows = vec![header.map(|cell| text_cell(&printable(cell))).collect()];
    rows.extend(standings(&site).await?.iter().map(row));
    Ok(download(
        lang.pick("gradebook.csv", "notas.csv"),
        CSV,
        table(lang, rows),
    ))
}
