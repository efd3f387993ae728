//! CSV that opens in Excel: with a byte-order mark, and in Portuguese with semicolons and decimal commas.

use super::{feedback, grade_cell, status};
use crate::grading::{Class, Course, Mark};
use crate::report::wording::verdict;
use crate::text::Lang;
use crate::text::words::{decimal, joined, printable};

/// The text as a cell that a spreadsheet will not take for a formula.
pub(crate) fn text_cell(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    format!("{guard}{}", text.lines().map(printable).collect::<Vec<_>>().join("\n"))
}

pub(crate) fn table(lang: Lang, rows: impl IntoIterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(lang.pick(b',', b';'))
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from("\u{feff}"));
    for row in rows {
        writer
            .write_record(row)
            .expect("rows of one length are written to memory");
    }
    writer.into_inner().expect("memory needs no flushing")
}

pub(crate) fn grades(lang: Lang, class: &Class) -> Vec<u8> {
    let Class { exercise, marks, .. } = class;
    let fixed = lang.pick(
        [
            "student",
            "id",
            "file",
            "grade",
            "max_grade",
            "verdict",
            "review",
            "reason",
        ],
        [
            "estudante",
            "id",
            "arquivo",
            "nota",
            "nota_máxima",
            "veredito",
            "conferir",
            "motivo",
        ],
    );
    let header = fixed
        .into_iter()
        .chain(exercise.maps.iter().map(|map| map.world.name()))
        .chain(lang.pick(["late", "same_as"], ["atraso", "igual_a"]))
        .map(text_cell)
        .collect();
    let row = |(place, mark): (usize, &Mark)| {
        let mut cells = vec![
            text_cell(&printable(&mark.student.name)),
            mark.student.id.clone().unwrap_or_default(),
            text_cell(&printable(&mark.file)),
            grade_cell(lang, mark.given_grade()),
            decimal(lang, exercise.max_grade, 2),
            status(lang, mark.status).to_lowercase(),
            yes_or_blank(lang, mark.needs_review()),
            text_cell(&feedback::reason(lang, mark)),
        ];
        cells.extend((0..exercise.maps.len()).map(|map| {
            mark.verdicts
                .get(map)
                .map_or("", |result| verdict::label(lang, result.outcome))
                .to_lowercase()
        }));
        cells.push(yes_or_blank(lang, mark.is_late));
        cells.push(text_cell(&printable(&class.same_as(place).join("; "))));
        cells
    };
    table(lang, std::iter::once(header).chain(marks.iter().enumerate().map(row)))
}

/// A row for each student, and a column for each exercise.
pub(crate) fn gradebook(lang: Lang, course: &Course) -> Vec<u8> {
    let titles = course.classes.iter().map(|class| class.exercise.title.as_str());
    let last = lang.pick(
        ["total", "max_total", "review", "late", "missing"],
        ["total", "total_máximo", "conferir", "atraso", "não_entregue"],
    );
    let header = [lang.pick("student", "estudante"), "id"]
        .into_iter()
        .chain(titles)
        .chain(last);
    let mut rows = vec![header.map(|cell| text_cell(&printable(cell))).collect()];
    for standing in course.standings() {
        let titles_where = |test: fn(&Mark) -> bool| {
            let titles = standing
                .work()
                .filter(|(_, mark)| test(mark))
                .map(|(exercise, _)| &exercise.title);
            text_cell(&printable(&joined(titles, "; ")))
        };
        let student = standing.student();
        let mut cells = vec![
            text_cell(&printable(&student.name)),
            student.id.clone().unwrap_or_default(),
        ];
        cells.extend(standing.marks().map(|mark| grade_cell(lang, mark.settled_grade())));
        cells.extend([
            grade_cell(lang, standing.settled_total()),
            decimal(lang, course.max_grade(), 2),
            titles_where(Mark::needs_review),
            titles_where(|mark| mark.is_late),
            titles_where(Mark::is_absent),
        ]);
        rows.push(cells);
    }
    table(lang, rows)
}

pub(crate) fn yes_or_blank(lang: Lang, is_so: bool) -> String {
    if is_so { lang.pick("yes", "sim") } else { "" }.to_owned()
}
