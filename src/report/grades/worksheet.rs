//! Fills in Moodle's grading worksheet. Only the grade and the feedback of each row change.

use super::{feedback, spreadsheet};
use crate::grading::worksheet::{Row, number};
use crate::grading::{Course, Standing, Worksheet};
use crate::report::Style;
use crate::text::words::{joined, printable, shortened};
use crate::text::{Diagnostic, Lang, Phrase, Problem, phrase};

/// What to do with a grade or a comment that is in the worksheet already.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Earlier {
    Kept,
    Overwritten,
}

pub(crate) struct Filled {
    pub(crate) bytes: Vec<u8>,
    /// A warning for each cell that held something other than what we would write.
    pub(crate) differences: Vec<Diagnostic>,
}

pub(crate) fn fill(lang: Lang, worksheet: &Worksheet, course: &Course, earlier: Earlier) -> Filled {
    let mut writer = csv::WriterBuilder::new()
        .delimiter(worksheet.delimiter)
        .flexible(true)
        .from_writer(Vec::from("\u{feff}"));
    writer
        .write_record(&worksheet.header)
        .expect("memory can be written to");
    let mut differences = Vec::new();
    for row in &worksheet.rows {
        let mut cells = row.cells.clone();
        let standing = row.owner.map(|owner| course.standing(owner));
        if let Some(standing) = standing.filter(|it| !it.is_withheld() && !it.is_absent()) {
            let mut put = |column: usize, ours: String, difference: &dyn Fn(&str, &str) -> Phrase| {
                let theirs = cells[column].trim();
                let is_blank = ["", "-"].contains(&theirs);
                if theirs == ours || number(theirs).is_some_and(|grade| Some(grade) == number(&ours)) {
                    return;
                }
                if !is_blank {
                    differences.push(differing(difference(theirs, &ours), earlier).warning_in(&worksheet.name));
                }
                if is_blank || earlier == Earlier::Overwritten {
                    cells[column] = ours;
                }
            };
            if let Some(total) = standing.settled_total() {
                let maximum = &row.cells[worksheet.maximum];
                let grade = like(
                    maximum,
                    total / course.max_grade() * number(maximum).unwrap_or_default(),
                );
                put(worksheet.grade, grade, &|theirs, ours| other_grade(row, theirs, ours));
            }
            if let Some(column) = worksheet.feedback {
                put(column, comment(lang, course, standing), &|theirs, _| {
                    other_comment(row, theirs)
                });
            }
        }
        writer.write_record(cells).expect("memory can be written to");
    }
    Filled {
        bytes: writer.into_inner().expect("memory needs no flushing"),
        differences,
    }
}

fn comment(lang: Lang, course: &Course, standing: Standing<'_>) -> String {
    let style = Style::plain(lang);
    let words = if course.is_course {
        feedback::letters(style, standing)
    } else {
        standing
            .work()
            .map(|(exercise, mark)| feedback::body(style, exercise, mark))
            .collect()
    };
    spreadsheet::text_cell(&as_html(&words))
}

fn other_grade(Row { name, .. }: &Row, theirs: &str, ours: &str) -> Phrase {
    let theirs = shortened(theirs, 20);
    phrase!(
        "{name} has the grade {theirs} in the worksheet, and robo2csp gives {ours}.",
        "{name} tem a nota {theirs} na planilha, e o robo2csp dá {ours}."
    )
}

fn other_comment(Row { name, .. }: &Row, theirs: &str) -> Phrase {
    let theirs = shortened(&printable(theirs), 80);
    phrase!(
        "{name} has another comment in the worksheet: \"{theirs}\"",
        "{name} tem outro comentário na planilha: \"{theirs}\""
    )
}

fn differing(message: Phrase, earlier: Earlier) -> Problem {
    match earlier {
        Earlier::Kept => Problem::new("kept-in-worksheet", message).help(phrase!(
            "What was there was kept. The option --overwrite replaces it.",
            "O que estava lá foi mantido. A opção --overwrite o substitui."
        )),
        Earlier::Overwritten => Problem::new("overwritten", message).help(phrase!(
            "What was there was replaced.",
            "O que estava lá foi substituído."
        )),
    }
}

/// `grade`, with the decimal mark of `example`.
fn like(example: &str, grade: f64) -> String {
    let rounded = (grade * 100.0).round() / 100.0;
    format!("{rounded:.2}").replace('.', if example.contains(',') { "," } else { "." })
}

/// Moodle shows an imported comment as HTML.
fn as_html(text: &str) -> String {
    joined(
        text.lines()
            .map(|line| line.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")),
        "<br>",
    )
}
