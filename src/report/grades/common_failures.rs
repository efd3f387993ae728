//! What goes wrong most often in a class.

use std::collections::BTreeMap;

use crate::engine::{Ending, Outcome};
use crate::grading::{Mark, Status};
use crate::report::wording::error;
use crate::report::wording::goal::GoalWording;
use crate::text::words::{Noun, count};
use crate::text::{Diagnostic, Lang, Severity, tr};

const MOST_SHOWN: usize = 10;

/// Clauses such as "3 students: ...", the most common first.
pub(crate) fn common_failures(lang: Lang, marks: &[Mark]) -> Vec<String> {
    tallied(lang, marks.iter().flat_map(|mark| failures(lang, mark)), MOST_SHOWN)
}

#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Failure {
    /// Equal for two that are the same.
    kind: String,
    words: String,
}

pub(crate) fn tallied(lang: Lang, failures: impl Iterator<Item = Failure>, most: usize) -> Vec<String> {
    // For each kind: how many there are, and the words for the first.
    let mut tally = BTreeMap::<String, (usize, String)>::new();
    for Failure { kind, words } in failures {
        tally.entry(kind).or_insert((0, words)).0 += 1;
    }
    let mut common: Vec<_> = tally.into_values().collect();
    common.sort_by_key(|(students, _)| std::cmp::Reverse(*students));
    common
        .into_iter()
        .take(most)
        .map(|(students, words)| format!("{}: {words}", count(lang, students, Noun::Student)))
        .collect()
}

pub(crate) fn failures(lang: Lang, mark: &Mark) -> impl Iterator<Item = Failure> {
    let is_error = |it: &&Diagnostic| it.severity() == Severity::Error && mark.status != Status::Missing;
    let refusal = mark.diagnostics.first().filter(is_error).map(|error| Failure {
        kind: error.code().to_owned(),
        words: tr!(
            lang,
            "no program ran. For example: {}",
            "nenhum programa foi executado. Por exemplo: {}",
            error.message(lang)
        ),
    });
    let on_maps = on_maps(lang, mark).map(|words| Failure {
        kind: words.clone(),
        words,
    });
    refusal.into_iter().chain(on_maps)
}

fn on_maps(lang: Lang, mark: &Mark) -> impl Iterator<Item = String> {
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
                (Ending::Error(error), _) => error::error_kind(lang, error.kind).to_owned(),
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
