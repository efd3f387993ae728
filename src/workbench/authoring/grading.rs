//! Grades a class that was dropped on a page, a piece at a time, so that a host can show progress or stop.

use std::path::Path;

use serde::Deserialize;
use serde_json::{Value, json};

use super::Shelf;
use crate::files::MemoryFiles;
use crate::files::archive::packed;
use crate::grading::{Mark, Piece, Plan, Register, Roster, Worksheet};
use crate::report::Style;
use crate::report::grades::bundle::{self, Bundle, Report};
use crate::report::grades::worksheet::Earlier;
use crate::report::wording::mending;
use crate::text::{Diagnostic, Lang, Source};
use crate::workbench::Upload;
use crate::workbench::question::gone;

const CLASS: &str = "class";

#[derive(Deserialize)]
pub(crate) struct GradingOrder {
    /// With none, all of them, as a course.
    exercise: Option<String>,
    /// A zip, or the files of a folder under their paths.
    files: Vec<Upload>,
    worksheet: Option<Upload>,
    roster: Option<Upload>,
    #[serde(default)]
    overwrite: bool,
}

pub(crate) struct Grading {
    plan: Plan,
    pieces: Vec<Piece>,
    marks: Vec<Mark>,
    files: MemoryFiles,
    worksheet: Option<Worksheet>,
    earlier: Earlier,
}

impl Grading {
    /// The error is the answer to give.
    pub(crate) fn start(shelf: &Shelf<'_>, order: GradingOrder) -> Result<Self, Value> {
        Self::planned(shelf, order).map_err(|mistake| json!({ "problem": mending::in_its_file(shelf.lang, &mistake) }))
    }

    fn planned(shelf: &Shelf<'_>, order: GradingOrder) -> Result<Self, Diagnostic> {
        let folder = match &order.exercise {
            Some(id) => &shelf.catalogue.get(id).ok_or_else(gone)?.folder,
            None => shelf.root,
        };
        let mut plan = Plan::of_exercises(shelf.files, folder)?;
        let read_worksheet = |it: &Upload| Worksheet::read(&Source::verbatim(&it.name, &it.bytes)?);
        let mut worksheet = order.worksheet.as_ref().map(read_worksheet).transpose()?;
        let roster = order.roster.map(|it| Roster::read(&it.source()?)).transpose()?;
        let mut files = MemoryFiles::new();
        let mut class = Path::new(CLASS).to_owned();
        if let [only] = &order.files[..] {
            class.push(&only.name);
        }
        for Upload { name, bytes } in order.files {
            files.insert(Path::new(CLASS).join(name), bytes);
        }
        let register = Register {
            roster: roster.as_ref(),
            worksheet: worksheet.as_mut(),
            has_one_student: false,
        };
        plan.collect(&files, &class, register)?;
        Ok(Self {
            pieces: plan.pieces(),
            plan,
            marks: Vec::new(),
            files,
            worksheet,
            earlier: if order.overwrite {
                Earlier::Overwritten
            } else {
                Earlier::Kept
            },
        })
    }

    pub(crate) fn pieces(&self) -> usize {
        self.pieces.len()
    }

    /// Marks the next piece. One that is `too_large` for the memory is left to the teacher.
    pub(crate) fn step(&mut self, is_too_large: bool) {
        if let Some(&piece) = self.pieces.get(self.marks.len()) {
            let mark = if is_too_large {
                Plan::mark_as_undecided
            } else {
                Plan::mark
            };
            self.marks.push(mark(&self.plan, &self.files, piece));
        }
    }

    /// Marks whatever is left, and gives the summary and the files to download.
    pub(crate) fn finish(mut self, lang: Lang) -> Value {
        while self.marks.len() < self.pieces.len() {
            self.step(false);
        }
        let course = self.plan.with_marks(self.marks);
        let style = Style {
            lang,
            ..Style::default()
        };
        let bundle = Bundle::new(lang, &course, self.worksheet.as_ref(), self.earlier);
        let mut reports = bundle.reports(style);
        reports.retain(|report| report.name != bundle::SUMMARY);
        let letters = bundle.letter_paths().into_iter().enumerate();
        let letters = packed(letters.map(|(place, path)| (path, bundle.letter(style, place))));
        let offer = |kind: &str, name: String, bytes| json!({ "words": bundle::purpose(lang, kind, &name), "file": Upload { name, bytes } });
        let mut offers: Vec<_> = reports
            .into_iter()
            .map(|Report { name, bytes }| offer(name, name.to_owned(), bytes))
            .collect();
        offers.insert(1, offer(bundle::FEEDBACK, format!("{}.zip", bundle::FEEDBACK), letters));
        let warnings: Vec<_> = bundle
            .warnings
            .iter()
            .map(|it| mending::in_its_file(lang, it))
            .collect();
        json!({ "summary": bundle.summary(style), "warnings": warnings, "offers": offers })
    }
}
