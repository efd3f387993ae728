//! The JSON of a lecturer's own assertions.

use serde::Serialize;

use super::limit::JsonLimit;
use crate::csp::check::Counterexample;
use crate::engine::{Assumptions, Engine, Outcome, OwnAnswer};
use crate::report::wording::assertion;
use crate::text::{Lang, Line};

#[derive(Serialize)]
pub(crate) struct JsonAssertion<'a> {
    map: &'a str,
    engine: Engine,
    file: &'a str,
    line: Line,
    assertion: &'a str,
    verdict: Outcome,
    assumes: Assumptions,
    limit: Option<JsonLimit>,
    counterexample: Option<JsonModelRun<'a>>,
    message: String,
}

#[derive(Serialize)]
struct JsonModelRun<'a> {
    #[serde(flatten)]
    raw: &'a Counterexample,
    coins: String,
    lines: Vec<Line>,
    route: Vec<String>,
    map: Option<&'a str>,
}

pub(crate) fn assertion(lang: Lang, answer: &OwnAnswer) -> JsonAssertion<'_> {
    let counterexample = answer.run.as_ref().map(|run| JsonModelRun {
        raw: &run.raw,
        coins: run.coins.to_string(),
        lines: run.lead.iter().chain(&run.cycle).map(|stint| stint.line).collect(),
        route: [assertion::route(lang, &run.lead), assertion::route(lang, &run.cycle)].concat(),
        map: run.member.as_deref(),
    });
    JsonAssertion {
        map: &answer.map,
        engine: answer.engine,
        file: answer.place.source.name(),
        line: answer.place.line,
        assertion: answer.place.text().trim(),
        verdict: answer.outcome,
        assumes: answer.assumes,
        limit: answer.limit.map(JsonLimit::from),
        counterexample,
        message: assertion::summary(lang, answer),
    }
}
