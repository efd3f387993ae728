//! JUnit XML: a suite for each student, and a case for each map.

use std::fmt::Write;

use super::feedback;
use crate::engine::Outcome;
use crate::grading::{Course, Exercise, Mark, Standing};
use crate::report::Style;
use crate::text::words::{joined, printable};

struct Case {
    name: String,
    outcome: Outcome,
    message: String,
    details: String,
}

pub(crate) fn report(style: Style, course: &Course) -> String {
    let suite = |standing: Standing<'_>| {
        let mut all = Vec::new();
        for (exercise, mark) in standing.work() {
            for mut case in cases(style, exercise, mark) {
                if course.is_course {
                    case.name = format!("{}: {}", exercise.title, case.name);
                }
                all.push(case);
            }
        }
        all
    };
    let suites: Vec<_> = course.standings().map(suite).collect();
    let mut xml = format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"{}\" {}>\n",
        escaped(&course.title),
        counts(suites.iter().flatten())
    );
    for (standing, cases) in course.standings().zip(&suites) {
        let student = escaped(&printable(&standing.student().name));
        let _ = writeln!(xml, "  <testsuite name=\"{student}\" {}>", counts(cases.iter()));
        for Case {
            name,
            outcome,
            message,
            details,
        } in cases
        {
            let opening = format!("    <testcase classname=\"{student}\" name=\"{}\"", escaped(name));
            let element = if *outcome == Outcome::Fail { "failure" } else { "error" };
            let _ = match outcome {
                Outcome::Pass => writeln!(xml, "{opening}/>"),
                _ => writeln!(
                    xml,
                    "{opening}>\n      <{element} message=\"{}\">{}</{element}>\n    </testcase>",
                    escaped(message),
                    escaped(details)
                ),
            };
        }
        xml += "  </testsuite>\n";
    }
    xml + "</testsuites>\n"
}

fn cases(style: Style, exercise: &Exercise, mark: &Mark) -> Vec<Case> {
    if mark.program.is_some() {
        let accounts = feedback::accounts(style.lang, exercise, mark).into_iter();
        return accounts
            .map(|it| Case {
                details: style.account(&it),
                name: it.subject,
                outcome: it.outcome,
                message: it.summary,
            })
            .collect();
    }
    let outcome = if mark.needs_review() {
        Outcome::Unknown
    } else {
        Outcome::Fail
    };
    let case = |name| Case {
        name,
        outcome,
        message: feedback::reason(style.lang, mark),
        details: feedback::body(style, exercise, mark),
    };
    feedback::map_names(style.lang, exercise)
        .into_iter()
        .map(case)
        .collect()
}

fn counts<'c>(cases: impl Iterator<Item = &'c Case> + Clone) -> String {
    let with = |outcome| cases.clone().filter(|case| case.outcome == outcome).count();
    format!(
        "tests=\"{}\" failures=\"{}\" errors=\"{}\"",
        cases.clone().count(),
        with(Outcome::Fail),
        with(Outcome::Unknown)
    )
}

/// XML 1.0 cannot hold control characters or these two non-characters, even escaped.
fn escaped(text: &str) -> String {
    let text = joined(text.lines().map(printable), "\n").replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    text.replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
