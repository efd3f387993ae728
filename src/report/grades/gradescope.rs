//! Gradescope's `results.json`.

use serde_json::{Value, json};

use super::feedback;
use crate::engine::Outcome;
use crate::grading::{Exercise, Mark};
use crate::report::Style;

pub(crate) fn report(style: Style, exercise: &Exercise, mark: &Mark) -> String {
    let accounts = feedback::accounts(style.lang, exercise, mark);
    let maps = exercise
        .maps
        .iter()
        .zip(feedback::map_names(style.lang, exercise))
        .enumerate();
    let tests = maps.map(|(index, (map, name))| {
        let worth = (exercise.max_grade * map.weight / exercise.total_weight() * 1e4).round() / 1e4;
        let has_passed = accounts
            .get(index)
            .is_some_and(|account| account.outcome == Outcome::Pass);
        json!({
            "name": name,
            "score": if has_passed { worth } else { 0.0 },
            "max_score": worth,
            "status": if has_passed { "passed" } else { "failed" },
            "output": accounts.get(index).map(|account| style.account(account)).unwrap_or_default(),
            "output_format": "text",
            "visibility": if map.is_hidden { "after_published" } else { "visible" },
        })
    });
    let diagnostics: String = mark
        .diagnostics
        .iter()
        .map(|diagnostic| style.diagnostic(diagnostic))
        .collect();
    let note = if mark.needs_review() {
        feedback::grade_line(style.lang, mark, &exercise.scale()) + "\n"
    } else {
        String::new()
    };
    let results = json!({ "score": mark.grade, "output": note + &diagnostics, "output_format": "text", "tests": tests.collect::<Vec<Value>>() });
    format!("{results:#}\n")
}
