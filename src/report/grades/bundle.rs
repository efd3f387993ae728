//! The files that grading gives.

use rustc_hash::FxHashSet;

use super::summary::{self, Notice};
use super::worksheet::{self, Earlier};
use super::{canvas, feedback, feedback_zip, spreadsheet};
use crate::files::names::is_reserved;
use crate::grading::{Course, Worksheet};
use crate::report::{Style, html};
use crate::text::words::{fold, joined};
use crate::text::{Diagnostic, Lang, tr};

const GRADES: &str = "grades.csv";
const PAGE: &str = "class.html";
pub(crate) const SUMMARY: &str = "summary.txt";
pub(crate) const FEEDBACK: &str = "feedback";
const WORKSHEET: &str = "moodle-worksheet.csv";
const FEEDBACK_ZIP: &str = "moodle-feedback.zip";
const GRADEBOOK: &str = "canvas-gradebook.csv";
pub(crate) const NAMES: [&str; 7] = [GRADES, PAGE, SUMMARY, FEEDBACK, WORKSHEET, FEEDBACK_ZIP, GRADEBOOK];

pub(crate) struct Bundle<'b> {
    course: &'b Course,
    /// Those of the only exercise, or `None` for a course.
    common_failures: Option<Notice>,
    worksheet: Option<&'b Worksheet>,
    filled_worksheet: Option<Vec<u8>>,
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) struct Report {
    pub(crate) name: &'static str,
    pub(crate) bytes: Vec<u8>,
}

impl<'b> Bundle<'b> {
    pub(crate) fn new(lang: Lang, course: &'b Course, worksheet: Option<&'b Worksheet>, earlier: Earlier) -> Self {
        let mut bundle = Self {
            course,
            common_failures: (!course.is_course).then(|| summary::failures(lang, &course.classes[0])),
            worksheet,
            filled_worksheet: None,
            warnings: course.warnings.clone(),
        };
        if let Some(worksheet) = worksheet {
            let filled = worksheet::fill(lang, worksheet, course, earlier);
            bundle.filled_worksheet = Some(filled.bytes);
            bundle.warnings.extend(filled.differences);
        }
        bundle
    }

    pub(crate) fn summary(&self, style: Style) -> String {
        match &self.common_failures {
            Some(common) => summary::of_class(style, &self.course.classes[0], common),
            None => summary::of_course(style, self.course),
        }
    }

    /// All but the students' letters. The grades come first.
    pub(crate) fn reports(&self, style: Style) -> Vec<Report> {
        let (lang, course) = (style.lang, self.course);
        let (page, grades) = match &self.common_failures {
            Some(common) => {
                let class = &course.classes[0];
                (html::class_page(lang, class, common), spreadsheet::grades(lang, class))
            }
            None => (html::course_page(lang, course), spreadsheet::gradebook(lang, course)),
        };
        let all = [
            (GRADES, Some(grades)),
            (PAGE, Some(page.into_bytes())),
            (SUMMARY, Some(self.summary(style).into_bytes())),
            (WORKSHEET, self.filled_worksheet.clone()),
            (FEEDBACK_ZIP, feedback_zip::archive(style, course, self.worksheet)),
            (GRADEBOOK, canvas::gradebook(course)),
        ];
        all.into_iter()
            .filter_map(|(name, bytes)| Some(Report { name, bytes: bytes? }))
            .collect()
    }

    /// For the student at this place in the class.
    pub(crate) fn letter(&self, style: Style, place: usize) -> String {
        feedback::letters(style, self.course.standing(place))
    }

    /// For each student, a path that is safe, and different from the others, on every system.
    pub(crate) fn letter_paths(&self) -> Vec<String> {
        let mut taken = FxHashSet::default();
        let mut paths = Vec::new();
        for (index, standing) in self.course.standings().enumerate() {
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
            while name.is_empty() || is_reserved(&name) || !taken.insert(fold(&name)) {
                name += &format!("_{}", index + 1);
            }
            paths.push(format!("{FEEDBACK}/{name}.txt"));
        }
        paths
    }
}

/// Tells what the file `name`, which is at `path`, is for.
pub(crate) fn purpose(lang: Lang, name: &str, path: &str) -> String {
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
