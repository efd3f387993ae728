//! The files that `robo2csp grade` writes.

use std::path::Path;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::console::Console;
use super::results_folder::ResultsFolder;
use crate::grading::{Course, Standing, Worksheet};
use crate::report::grades::summary::{self, Notice};
use crate::report::grades::{canvas, feedback, feedback_zip, spreadsheet};
use crate::report::{Style, html};
use crate::text::words::{fold, joined};
use crate::text::{Diagnostic, Lang, tr};

const GRADES: &str = "grades.csv";
const PAGE: &str = "class.html";
const SUMMARY: &str = "summary.txt";
const FEEDBACK: &str = "feedback";
const WORKSHEET: &str = "moodle-worksheet.csv";
const FEEDBACK_ZIP: &str = "moodle-feedback.zip";
const GRADEBOOK: &str = "canvas-gradebook.csv";
pub(super) const NAMES: [&str; 7] = [GRADES, PAGE, SUMMARY, FEEDBACK, WORKSHEET, FEEDBACK_ZIP, GRADEBOOK];

pub(super) struct Reports<'r> {
    pub(super) course: &'r Course,
    /// Those of the only exercise, or `None` for a course.
    pub(super) common_failures: Option<Notice>,
    pub(super) worksheet: Option<&'r Worksheet>,
    pub(super) filled_worksheet: Option<Vec<u8>>,
}

impl Reports<'_> {
    pub(super) fn summary(&self, style: Style) -> String {
        match &self.common_failures {
            Some(common) => summary::of_class(style, &self.course.classes[0], common),
            None => summary::of_course(style, self.course),
        }
    }

    /// Returns the names of what is worth telling of.
    pub(super) fn write(&self, folder: &ResultsFolder<'_>, console: &Console) -> Result<Vec<&'static str>, Diagnostic> {
        let (lang, style, course) = (console.lang, console.file_style(), self.course);
        folder.add_folder(FEEDBACK)?;
        let letters = || {
            file_names(course)
                .into_par_iter()
                .enumerate()
                .try_for_each(|(place, name)| {
                    let letters = feedback::letters(style, course.standing(place));
                    folder.write(&format!("{FEEDBACK}/{name}.txt"), letters.as_bytes())
                })
        };
        let others = || {
            let (page, grades) = match &self.common_failures {
                Some(common) => {
                    let class = &course.classes[0];
                    (html::class_page(lang, class, common), spreadsheet::grades(lang, class))
                }
                None => (html::course_page(lang, course), spreadsheet::gradebook(lang, course)),
            };
            folder.write(PAGE, page.as_bytes())?;
            folder.write(GRADES, &grades)?;
            folder.write(SUMMARY, self.summary(style).as_bytes())
        };
        let (others, letters) = rayon::join(others, letters);
        others.and(letters)?;

        let mut written = vec![GRADES, FEEDBACK, PAGE];
        let for_platforms = [
            (WORKSHEET, self.filled_worksheet.clone()),
            (FEEDBACK_ZIP, feedback_zip::archive(style, course, self.worksheet)),
            (GRADEBOOK, canvas::gradebook(course)),
        ];
        for (name, bytes) in for_platforms {
            if let Some(bytes) = bytes {
                folder.write(name, &bytes)?;
                written.push(name);
            }
        }
        Ok(written)
    }
}

/// Tells what the file `name` in `folder` is for.
pub(super) fn purpose(lang: Lang, folder: &Path, name: &str) -> String {
    let path = folder.join(name).display().to_string();
    match name {
        GRADES => tr!(lang, "The grades are in {path}.", "As notas estão em {path}."),
        FEEDBACK => tr!(
            lang,
            "Each student's feedback is in {path}.",
            "Os comentários para cada estudante estão em {path}."
        ),
        PAGE => tr!(
            lang,
            "The class page, with a replay of each failure, is {path}.",
            "A página da turma, com a reprodução de cada falha, é {path}."
        ),
        WORKSHEET => tr!(
            lang,
            "The worksheet to upload to Moodle is {path}.",
            "A planilha para enviar ao Moodle é {path}."
        ),
        FEEDBACK_ZIP => tr!(
            lang,
            "The feedback files to upload to Moodle are in {path}. For group work, they need --worksheet.",
            "Os arquivos de feedback para enviar ao Moodle estão em {path}. Em trabalhos em grupo, eles precisam de --worksheet."
        ),
        _ => tr!(
            lang,
            "The grades to import into Canvas are in {path}.",
            "As notas para importar no Canvas estão em {path}."
        ),
    }
}

/// A file name for each student that is safe, and different from the others, on every system.
fn file_names(course: &Course) -> Vec<String> {
    let mut taken: FxHashSet<_> = ["con", "prn", "aux", "nul"].map(str::to_owned).into_iter().collect();
    let name = |(index, standing): (usize, Standing<'_>)| {
        let whole = joined(
            std::iter::once(&standing.student().name).chain(&standing.student().id),
            "_",
        );
        let mut name: String = whole
            .trim()
            .chars()
            .take(60)
            .map(|c| if c.is_alphanumeric() || c == ' ' { c } else { '_' })
            .collect();
        while name.is_empty() || !taken.insert(fold(&name)) {
            name += &format!("_{}", index + 1);
        }
        name
    };
    course.standings().enumerate().map(name).collect()
}
