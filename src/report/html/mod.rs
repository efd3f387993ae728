//! Web pages. Templates escape all that they are given; what is marked `safe` there is built in this module.

mod charts;
mod class;
mod film;
mod frames;
mod gallery;
mod scene;
mod svg;
mod tiles;
mod view;

use std::sync::Arc;

use askama::Template;
use charts::Chart;
pub(crate) use class::{class_page, course_page};
pub(crate) use film::Film;
pub(crate) use gallery::Case;
use gallery::Gallery;
use scene::Scene;
pub(crate) use view::View;

use super::wording::verdict;
use super::{Account, Fact};
use crate::engine::{Limits, Outcome, Task, Verdict};
use crate::program::Program;
use crate::text::words::{joined, sentence};
use crate::text::{Diagnostic, Lang, Severity};

pub(crate) const STYLE_SHEET: &str = include_str!("../../../web/page.css");
const CHART_STYLE: &str = include_str!("../../../web/charts.css");
pub(crate) const DRAWING_SCRIPT: &str = include_str!("../../../web/drawing.js");

/// One module, for a page that can load no other file.
fn player_script() -> String {
    let player = include_str!("../../../web/player.js")
        .lines()
        .filter(|line| !line.starts_with("import "));
    format!("{DRAWING_SCRIPT}{}", joined(player, "\n"))
}

pub(crate) fn render(page: &impl Template) -> String {
    page.render().expect("the templates cannot fail when written to memory")
}

/// The class that styles an outcome. It always comes with the outcome in words.
pub(crate) fn tone(outcome: Outcome) -> &'static str {
    match outcome {
        Outcome::Pass => "pass",
        Outcome::Fail => "fail",
        Outcome::Unknown => "unknown",
    }
}

#[derive(Template)]
#[template(path = "facts.html")]
pub(crate) struct Facts<'a> {
    pub(crate) facts: &'a [Fact],
}

#[derive(Template)]
#[template(path = "diagnostics.html")]
pub(crate) struct Diagnostics<'a> {
    pub(crate) lang: Lang,
    pub(crate) diagnostics: &'a [Diagnostic],
}

/// A verdict for each map, with its replay.
#[derive(Template)]
#[template(path = "cases.html")]
pub(crate) struct Cases<'a> {
    pub(crate) cases: &'a [Case],
    /// The level of their headings.
    pub(crate) level: u8,
}

impl askama::filters::HtmlSafe for Facts<'_> {}
impl askama::filters::HtmlSafe for Diagnostics<'_> {}
impl askama::filters::HtmlSafe for Cases<'_> {}

impl Account {
    pub(crate) fn tone(&self) -> &'static str {
        tone(self.outcome)
    }

    pub(crate) fn headline(&self) -> String {
        sentence(&self.summary)
    }
}

#[derive(Template)]
#[template(path = "replay.html")]
struct ReplayPage<'a> {
    lang: Lang,
    name: &'a str,
    outcome: Option<Outcome>,
    diagnostics: &'a [Diagnostic],
    cases: Vec<Case>,
    charts: Vec<Chart>,
    gallery: Gallery,
}

/// One page that needs no other file. `checks` is empty if the input was refused.
pub(crate) fn replay_page(
    lang: Lang,
    name: &str,
    checks: &[(Task<'_>, &Verdict)],
    diagnostics: &[Diagnostic],
    limits: Limits,
) -> String {
    let mut gallery = Gallery::new(lang);
    let mut cases = Vec::new();
    for &(task, result) in checks {
        let scene = Arc::new(Scene::new(lang, task.world, task.goal, task.program.language()));
        cases.push(Case {
            account: verdict::account(lang, result, task.program),
            replay: gallery.add_full(&scene, task, result, limits),
        });
    }
    let outcome = (!checks.is_empty()).then(|| Outcome::of_all(checks.iter().map(|(_, result)| result.outcome)));
    render(&ReplayPage {
        lang,
        name,
        outcome,
        diagnostics,
        cases,
        charts: checks
            .first()
            .map_or(Vec::new(), |&(task, _)| charts::charts(lang, task)),
        gallery,
    })
}

fn is_error(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity() == Severity::Error
}

fn source_lines(program: &Program) -> Vec<&str> {
    program.source().text().trim_end().lines().collect()
}
