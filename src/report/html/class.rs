//! The page of a graded class: students by maps, the common failures, and a replay of each failure.

use std::sync::Arc;

use askama::Template;

use super::{Case, Cases, Diagnostics, Gallery, STYLE_SHEET, Scene, player_script, render, tone};
use crate::engine::Outcome;
use crate::grading::{Class, Course, Exercise, Mark, Status};
use crate::language::Language;
use crate::report::grades::summary::{self, Notice};
use crate::report::grades::{grade_cell, status};
use crate::report::wording::verdict;
use crate::text::Lang;

#[derive(Template)]
#[template(path = "class.html")]
struct ClassPage<'a> {
    lang: Lang,
    title: &'a str,
    totals: String,
    /// Set for a folder of exercises.
    course: Option<&'a Course>,
    notices: Vec<Notice>,
    sections: Vec<Section<'a>>,
    gallery: Gallery,
}

/// The part of the page about one exercise.
struct Section<'a> {
    exercise: &'a Exercise,
    totals: String,
    common: Notice,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    mark: &'a Mark,
    grade: String,
    /// For the maps that were not passed.
    cases: Vec<Case>,
}

impl Row<'_> {
    fn has_details(&self) -> bool {
        ![Status::Pass, Status::Missing].contains(&self.mark.status) || self.mark.needs_review()
    }
}

pub(crate) fn class_page(lang: Lang, class: &Class, common_failures: &Notice) -> String {
    let mut gallery = Gallery::new(lang);
    render(&ClassPage {
        lang,
        title: &class.exercise.title,
        totals: summary::totals(lang, class),
        course: None,
        notices: summary::notices(lang, std::slice::from_ref(class), false),
        sections: vec![section(lang, class, common_failures.clone(), &mut gallery)],
        gallery,
    })
}

pub(crate) fn course_page(lang: Lang, course: &Course) -> String {
    let mut gallery = Gallery::new(lang);
    let sections = course
        .classes
        .iter()
        .map(|class| section(lang, class, summary::failures(lang, class), &mut gallery));
    render(&ClassPage {
        lang,
        title: &course.title,
        totals: summary::course_totals(lang, course),
        course: Some(course),
        notices: summary::notices(lang, &course.classes, true),
        sections: sections.collect(),
        gallery,
    })
}

fn section<'a>(lang: Lang, class: &'a Class, common: Notice, gallery: &mut Gallery) -> Section<'a> {
    let Class { exercise, marks, .. } = class;
    let language = exercise
        .language
        .or_else(|| marks.iter().find_map(|mark| Some(mark.program.as_ref()?.language())))
        .unwrap_or(Language::USUAL);
    let scenes: Vec<_> = exercise
        .maps
        .iter()
        .map(|map| Arc::new(Scene::new(lang, &map.world, map.goal.as_ref(), language)))
        .collect();
    let mut rows = Vec::new();
    for mark in marks {
        let mut cases = Vec::new();
        for ((map, scene), result) in exercise.maps.iter().zip(&scenes).zip(&mark.verdicts) {
            if result.outcome != Outcome::Pass
                && let Some(program) = &mark.program
            {
                cases.push(Case {
                    account: verdict::account(lang, result, program),
                    replay: gallery.add_witness(scene, map.task(program), result),
                });
            }
        }
        rows.push(Row {
            mark,
            grade: grade_cell(lang, mark.given_grade()),
            cases,
        });
    }
    Section {
        exercise,
        totals: summary::totals(lang, class),
        common,
        rows,
    }
}

impl ClassPage<'_> {
    /// The level of the headings within a section.
    fn level(&self) -> u8 {
        if self.course.is_some() { 3 } else { 2 }
    }
}

impl Section<'_> {
    fn has_details(&self) -> bool {
        self.rows.iter().any(Row::has_details)
    }
}
