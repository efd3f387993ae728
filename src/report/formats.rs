//! Whole reports, for users of the library.

use super::grades::{spreadsheet, summary};
use super::wording::verdict;
use super::{Style, grades, html, json};
use crate::engine::{Limits, Task, Verdict};
use crate::goal::Goal;
use crate::grading::Class;
use crate::text::Lang;

/// The form of a report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReportFormat {
    /// Text with no colour.
    Text,
    /// For screen readers and braille: one short fact a line, and no drawings.
    Plain,
    /// What `--format json` prints.
    Json,
    /// One page that needs no other file.
    Html,
}

impl ReportFormat {
    fn style(self, lang: Lang) -> Style {
        Style {
            lang,
            is_plain: self == Self::Plain,
            has_colour: false,
        }
    }
}

pub(crate) fn of_check(task: Task<'_>, result: &Verdict, format: ReportFormat, lang: Lang) -> String {
    let Task { program, world, goal } = task;
    let name = program.source().name();
    let warnings = [program.warnings(), world.warnings(), goal.map_or(&[], Goal::warnings)].concat();
    match format {
        ReportFormat::Text | ReportFormat::Plain => {
            let style = format.style(lang);
            let mut text = style.account(&verdict::account(lang, result, program));
            text.extend(warnings.iter().map(|warning| style.diagnostic(warning)));
            text
        }
        ReportFormat::Json => json::to_text(json::Check {
            program: name,
            language: Some(program.language()),
            diagnostics: json::diagnostics(lang, &warnings),
            results: vec![json::result(lang, result, program)],
            disagreements: &[],
            assertions: Vec::new(),
        }),
        ReportFormat::Html => html::replay_page(lang, name, &[(task, result)], &warnings, Limits::default()),
    }
}

impl Class {
    /// The summary, the JSON or the class page.
    pub fn report(&self, format: ReportFormat, lang: Lang) -> String {
        match format {
            ReportFormat::Text | ReportFormat::Plain => {
                summary::of_class(format.style(lang), self, &summary::failures(lang, self))
            }
            ReportFormat::Json => json::to_text(grades::json::class(lang, self, self.warnings())),
            ReportFormat::Html => html::class_page(lang, self, &summary::failures(lang, self)),
        }
    }

    /// The bytes of `grades.csv`.
    pub fn spreadsheet(&self, lang: Lang) -> Vec<u8> {
        spreadsheet::grades(lang, self)
    }
}
