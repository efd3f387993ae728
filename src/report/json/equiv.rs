//! The JSON of `equiv`.

use serde::Serialize;

use super::diagnostic::JsonDiagnostic;
use super::limit::JsonLimit;
use super::sentences;
use crate::csp::emit::Comparing;
use crate::engine::{Assumptions, Behaviour, Difference, Disagreement, Engine, Equivalence, Outcome};
use crate::report::wording::equivalence;
use crate::text::Lang;

#[derive(Serialize)]
pub(crate) struct Equiv<'a> {
    pub(crate) programs: [&'a str; 2],
    pub(crate) diagnostics: Vec<JsonDiagnostic<'a>>,
    pub(crate) results: Vec<JsonEquivalence<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) disagreements: &'a [Disagreement],
}

#[derive(Serialize)]
pub(crate) struct JsonEquivalence<'a> {
    map: &'a str,
    engine: Engine,
    compared: &'static str,
    verdict: &'static str,
    first_within_second: Option<bool>,
    second_within_first: Option<bool>,
    only_first: Option<JsonDifference<'a>>,
    only_second: Option<JsonDifference<'a>>,
    assumes: Assumptions,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<JsonLimit>,
}

#[derive(Serialize)]
struct JsonDifference<'a> {
    kind: &'static str,
    coins: String,
    /// How many moves, or words of output, it takes.
    length: usize,
    map: Option<&'a str>,
    description: Vec<String>,
}

pub(crate) fn equivalence(lang: Lang, result: &Equivalence, comparing: Comparing) -> JsonEquivalence<'_> {
    let [only_first, only_second] = result.only.each_ref().map(|only| {
        only.as_ref().map(|only: &Difference| JsonDifference {
            kind: match only.behaviour {
                Behaviour::Ends { .. } => "end",
                Behaviour::Fails(_) => "error",
                Behaviour::NeverEnds => "endless",
                Behaviour::Moves(_) => "moves",
            },
            coins: only.coins.to_string(),
            length: only.length(),
            map: only.member.as_deref(),
            description: sentences(lang, &equivalence::difference(lang, result.frame, only)),
        })
    });
    JsonEquivalence {
        map: &result.map,
        engine: result.engine,
        compared: if comparing == Comparing::Moves {
            "moves"
        } else {
            "outcomes"
        },
        verdict: match result.outcome() {
            Outcome::Pass => "same",
            Outcome::Fail => "different",
            Outcome::Unknown => "unknown",
        },
        first_within_second: result.within[0],
        second_within_first: result.within[1],
        only_first,
        only_second,
        assumes: result.assumes,
        limit: result.limit.map(JsonLimit::from),
    }
}
