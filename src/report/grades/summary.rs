//! The summary of a class or a course, for the terminal and for the top of its page.

use super::common_failures::common_failures;
use super::{feedback, grade_cell, status};
use crate::grading::{Class, Course, Mark, Status};
use crate::report::{Fact, Style};
use crate::text::words::{Noun, count, decimal, grouped, list, printable, sentence, shortened};
use crate::text::{Lang, tr};

/// A larger class is listed only in the spreadsheet.
const MOST_LISTED: usize = 60;

/// Sentences for the teacher, under a heading.
#[derive(Clone)]
pub(crate) struct Notice {
    pub(crate) heading: String,
    pub(crate) items: Vec<String>,
}

struct Row<'c> {
    name: &'c str,
    grade: Option<f64>,
    remark: String,
}

pub(crate) fn totals(lang: Lang, Class { exercise, marks, .. }: &Class) -> String {
    let with = |wanted| grouped(lang, marks.iter().filter(|mark| mark.status == wanted).count());
    let [passed, failed, unknown, invalid, missing] = [
        Status::Pass,
        Status::Fail,
        Status::Unknown,
        Status::Invalid,
        Status::Missing,
    ]
    .map(with);
    let students = count(lang, marks.len(), Noun::Student);
    let mut text = tr!(
        lang,
        "{students}. Pass: {passed}. Fail: {failed}. Invalid: {invalid}. Unknown: {unknown}.",
        "{students}. Passou: {passed}. Falhou: {failed}. Inválido: {invalid}. Indeterminado: {unknown}."
    );
    if missing != "0" {
        text += &tr!(lang, " Missing: {missing}.", " Não entregue: {missing}.");
    }
    text + &mean(lang, marks.iter().filter_map(Mark::given_grade), exercise.max_grade)
}

pub(crate) fn course_totals(lang: Lang, course: &Course) -> String {
    let students = count(lang, course.standings().count(), Noun::Student);
    let exercises = count(lang, course.classes.len(), Noun::Exercise);
    let totals = course.standings().filter_map(|standing| standing.settled_total());
    format!("{students}, {exercises}.{}", mean(lang, totals, course.max_grade()))
}

fn mean(lang: Lang, grades: impl Iterator<Item = f64>, most: f64) -> String {
    let grades: Vec<_> = grades.collect();
    if grades.is_empty() {
        return String::new();
    }
    let [mean, most] = [grades.iter().sum::<f64>() / grades.len() as f64, most].map(|grade| decimal(lang, grade, 2));
    tr!(lang, " Mean grade: {mean} of {most}.", " Nota média: {mean} de {most}.")
}

pub(crate) fn of_class(style: Style, class: &Class, common_failures: &Notice) -> String {
    let lang = style.lang;
    let rows = class.marks.iter().map(|mark| Row {
        name: &mark.student.name,
        grade: mark.given_grade(),
        remark: status(lang, mark.status).to_owned(),
    });
    let mut text = format!("{}: {}\n", printable(&class.exercise.title), totals(lang, class));
    text += &table(style, rows.collect());
    for notice in std::iter::once(common_failures).chain(&notices(lang, std::slice::from_ref(class), false)) {
        text += &notice.text(style);
    }
    text
}

pub(crate) fn of_course(style: Style, course: &Course) -> String {
    let lang = style.lang;
    let rows = course.standings().map(|standing| {
        let passed = standing.marks().filter(|mark| mark.status == Status::Pass).count();
        let all = course.classes.len();
        Row {
            name: &standing.student().name,
            grade: standing.settled_total(),
            remark: tr!(lang, "Passed {passed} of {all}", "Passou em {passed} de {all}"),
        }
    });
    let exercises = Notice {
        heading: tr!(lang, "Exercises", "Exercícios"),
        items: course
            .classes
            .iter()
            .map(|class| format!("{}: {}", class.exercise.title, totals(lang, class)))
            .collect(),
    };
    let mut text = format!("{}: {}\n", printable(&course.title), course_totals(lang, course));
    text += &table(style, rows.collect());
    for notice in std::iter::once(&exercises).chain(&notices(lang, &course.classes, true)) {
        text += &notice.text(style);
    }
    text
}

fn table(style: Style, rows: Vec<Row<'_>>) -> String {
    if rows.len() > MOST_LISTED {
        return String::new();
    }
    let lang = style.lang;
    let name = |row: &Row<'_>| shortened(&printable(row.name), 40);
    let width = rows.iter().map(|row| name(row).chars().count()).max().unwrap_or(0);
    let mut text = "\n".to_owned();
    for row in &rows {
        let (name, grade, remark) = (name(row), grade_cell(lang, row.grade), &row.remark);
        text += &match row.grade {
            _ if !style.is_plain => format!("  {name:width$}  {grade:>5}  {remark}\n"),
            Some(_) => tr!(
                lang,
                "{name}: {remark}, grade {grade}.\n",
                "{name}: {remark}, nota {grade}.\n"
            ),
            None => tr!(lang, "{name}: {remark}, no grade.\n", "{name}: {remark}, sem nota.\n"),
        };
    }
    text
}

pub(crate) fn failures(lang: Lang, class: &Class) -> Notice {
    Notice {
        heading: tr!(lang, "Most common failures", "Falhas mais comuns"),
        items: common_failures(lang, &class.marks)
            .iter()
            .map(|failure| sentence(failure))
            .collect(),
    }
}

/// What the teacher should know beside the grades. `classes` have the same students.
pub(crate) fn notices(lang: Lang, classes: &[Class], names_exercises: bool) -> Vec<Notice> {
    let (mut to_review, mut late, mut copies) = (Vec::new(), Vec::new(), Vec::new());
    for Class {
        exercise,
        marks,
        copies: groups,
    } in classes
    {
        let about = if names_exercises {
            format!(" ({})", exercise.title)
        } else {
            String::new()
        };
        for mark in marks {
            if mark.needs_review() {
                to_review.push(format!(
                    "{}{about}: {}",
                    mark.student.name,
                    feedback::reason(lang, mark)
                ));
            }
            if mark.is_late && mark.status != Status::Missing {
                late.push(format!("{}{about}", mark.student.name));
            }
        }
        for group in groups {
            copies.push(list(lang, group.iter().map(|&place| &marks[place].student.name)) + &about);
        }
    }
    let students = classes[0].marks.iter().enumerate();
    let absent = students.filter(|(place, _)| classes.iter().all(|class| class.marks[*place].is_absent()));
    let notices = [
        (
            tr!(lang, "Please look at these yourself", "Confira estes pessoalmente"),
            to_review,
        ),
        (
            tr!(lang, "Handed in nothing", "Não entregaram nada"),
            absent.map(|(_, mark)| mark.student.name.clone()).collect(),
        ),
        (tr!(lang, "Handed in late", "Entregaram com atraso"), late),
        (
            tr!(
                lang,
                "The same program, but for layout, comments and names. This changes no grade",
                "O mesmo programa, salvo formatação, comentários e nomes. Isto não muda nenhuma nota"
            ),
            copies,
        ),
    ];
    notices
        .into_iter()
        .map(|(heading, items)| Notice { heading, items })
        .collect()
}

impl Notice {
    fn text(&self, style: Style) -> String {
        if self.items.is_empty() {
            return String::new();
        }
        let ended = |item: &String| {
            if item.ends_with('.') {
                item.clone()
            } else {
                format!("{item}.")
            }
        };
        let mut items: Vec<_> = self
            .items
            .iter()
            .take(MOST_LISTED)
            .map(ended)
            .map(Fact::Sentence)
            .collect();
        if self.items.len() > MOST_LISTED {
            let more = grouped(style.lang, self.items.len() - MOST_LISTED);
            items.push(Fact::Sentence(tr!(
                style.lang,
                "And {more} more, which the class page lists.",
                "E mais {more}, que a página da turma lista."
            )));
        }
        format!("\n{}:\n{}", self.heading, style.facts(&items, "  "))
    }
}
