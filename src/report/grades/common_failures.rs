//! What goes wrong most often in a class.

use std::collections::BTreeMap;

use crate::engine::{Ending, Outcome};
use crate::grading::{Mark, Status};
use crate::report::wording::goal::GoalWording;
use crate::report::wording::verdict;
use crate::text::words::{Noun, count};
use crate::text::{Lang, Severity, tr};

const MOST_SHOWN: usize = 10;

/// Clauses such as "3 students: ...", the most common first.
pub(crate) fn common_failures(lang: Lang, marks: &[Mark]) -> Vec<String> {
    // By what makes two failures the same: how many there are, and the words for the first.
    let mut tally = BTreeMap::<String, (usize, String)>::new();
    for mark in marks.iter().filter(|mark| mark.status != Status::Missing) {
        if let Some(error) = mark
            .diagnostics
            .first()
            .filter(|diagnostic| diagnostic.severity() == Severity::Error)
        {
            let words = || {
                tr!(
                    lang,
                    "no program ran. For example: {}",
                    "nenhum programa foi executado. Por exemplo: {}",
                    error.message(lang)
                )
            };
            tally.entry(error.code().to_owned()).or_insert_with(|| (0, words())).0 += 1;
        }
        for words in failures(lang, mark) {
            tally.entry(words).or_insert_with_key(|words| (0, words.clone())).0 += 1;
        }
    }
    let mut common: Vec<_> = tally.into_values().collect();
    common.sort_by_key(|(students, _)| std::cmp::Reverse(*students));
    common
        .into_iter()
        .take(MOST_SHOWN)
        .map(|(students, words)| format!("{}: {words}", count(lang, students, Noun::Student)))
        .collect()
}

fn failures(lang: Lang, mark: &Mark) -> impl Iterator<Item = String> {
    mark.verdicts
        .iter()
        .filter(|result| result.outcome == Outcome::Fail)
        .filter_map(move |result| {
            let trace = &result.witness.as_ref()?.trace;
            let wording = GoalWording {
                lang,
                frame: result.frame,
                language: mark.program.as_ref()?.language(),
            };
            let what = match (&trace.ending, trace.misses.first()) {
                (Ending::Error(error), _) => verdict::error_kind(lang, error.kind).to_owned(),
                (_, Some(miss)) => wording.wanted(miss.unmet.parts().first()?),
                (Ending::NoWayOut, _) => {
                    tr!(
                        lang,
                        "the program can fail to reach its end",
                        "o programa pode não chegar ao fim"
                    )
                }
                _ => tr!(
                    lang,
                    "the program can go on for ever",
                    "o programa pode continuar para sempre"
                ),
            };
            Some(tr!(lang, "on {}, {what}", "em {}, {what}", result.map))
        })
}
