//! The CSV that Canvas's gradebook imports.

use super::grade_cell;
use super::spreadsheet::text_cell;
use crate::grading::{Course, Platform};
use crate::text::Lang;
use crate::text::words::{decimal, printable};

/// `None` if no student has a Canvas number. Canvas finds a student by that, and an assignment by its title.
pub(crate) fn gradebook(course: &Course) -> Option<Vec<u8>> {
    let row = |first: &str, id: &str, rest: Vec<String>| -> Vec<String> {
        [first, id, "", "", ""]
            .map(str::to_owned)
            .into_iter()
            .chain(rest)
            .collect()
    };
    let exercises = || course.classes.iter().map(|class| &class.exercise);
    let mut students = Vec::new();
    for standing in course.standings() {
        if let Some(id) = standing.student().id_on(Platform::Canvas) {
            let grades = standing.marks().map(|mark| grade_cell(Lang::En, mark.settled_grade()));
            students.push(row(
                &text_cell(&printable(&standing.student().name)),
                id,
                grades.collect(),
            ));
        }
    }
    if students.is_empty() {
        return None;
    }
    let header = ["Student", "ID", "SIS User ID", "SIS Login ID", "Section"]
        .map(str::to_owned)
        .into_iter();
    let header = header
        .chain(exercises().map(|exercise| text_cell(&printable(&exercise.title))))
        .collect();
    let points = exercises().map(|exercise| decimal(Lang::En, exercise.max_grade, 2));
    let mut writer = csv::Writer::from_writer(Vec::new());
    for cells in [header, row("    Points Possible", "", points.collect())]
        .into_iter()
        .chain(students)
    {
        writer
            .write_record(cells)
            .expect("rows of one length are written to memory");
    }
    writer.into_inner().ok()
}
