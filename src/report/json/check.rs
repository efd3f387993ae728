//! The JSON of `check`.

use serde::Serialize;

use super::assertion::JsonAssertion;
use super::diagnostic::JsonDiagnostic;
use super::limit::JsonLimit;
use super::trace::{JsonError, JsonFinal, JsonLoop, JsonTurns, JsonUnmet, unmet};
use crate::engine::{
    Assumptions, Claim, Deadlock, Deed, Disagreement, Engine, Facts, GoalStatus, Method, Outcome, Termination, Verdict,
    Witness,
};
use crate::language::Language;
use crate::program::Program;
use crate::report::wording::goal::GoalWording;
use crate::report::wording::verdict;
use crate::text::{Import, Lang, Line};

/// `R` is the result on a map, or that of a controller with none.
#[derive(Serialize)]
pub(crate) struct Check<'a, R> {
    pub(crate) program: &'a str,
    pub(crate) language: Option<Language>,
    pub(crate) diagnostics: Vec<JsonDiagnostic<'a>>,
    pub(crate) results: Vec<R>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) disagreements: &'a [Disagreement],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) assertions: Vec<JsonAssertion<'a>>,
}

#[derive(Serialize)]
pub(crate) struct JsonResult<'a> {
    map: &'a str,
    engine: Engine,
    verdict: Outcome,
    terminates: Termination,
    goal: GoalStatus,
    error: Option<JsonError>,
    method: Option<Method>,
    assumes: Assumptions,
    facts: JsonFacts,
    deadlock: Deadlock,
    states: u64,
    witness: Option<JsonWitness<'a>>,
    #[serde(rename = "final", skip_serializing_if = "Option::is_none")]
    end: Option<JsonFinal>,
    #[serde(skip_serializing_if = "Option::is_none")]
    maps: Option<JsonMaps>,
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<JsonProbability>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<JsonLimit>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partly_native: bool,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    imports: Vec<Import>,
    message: String,
}

/// Each is true if proved, false if refuted, and null if open.
#[derive(Serialize)]
struct JsonFacts {
    can_end: Option<bool>,
    can_fail: Option<bool>,
    can_miss_goal: Option<bool>,
    can_go_on: Option<bool>,
}

impl From<&Facts> for JsonFacts {
    fn from(facts: &Facts) -> Self {
        Self {
            can_end: facts.truth(Claim::CanEnd),
            can_fail: facts.truth(Claim::CanFail),
            can_miss_goal: facts.truth(Claim::CanMissGoal),
            can_go_on: facts.truth(Claim::CanGoOn),
        }
    }
}

#[derive(Serialize)]
struct JsonMaps {
    total: String,
    passed: String,
    decided: String,
}

#[derive(Serialize)]
struct JsonProbability {
    low: f64,
    high: f64,
}

#[derive(Serialize)]
struct JsonWitness<'a> {
    coins: String,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    readings: Vec<JsonReading<'a>>,
    #[serde(flatten)]
    turns: Option<JsonTurns<'a>>,
    #[serde(flatten)]
    endless: Option<JsonLoop<'a>>,
    /// Where the robot stands after each move.
    route: Vec<[i32; 2]>,
    unmet: Vec<JsonUnmet<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    map: Option<&'a str>,
}

#[derive(Serialize)]
struct JsonReading<'a> {
    name: Option<&'a str>,
    line: Line,
    value: i32,
}

fn witness<'a>(wording: GoalWording, witness: &'a Witness) -> JsonWitness<'a> {
    let moves = witness.trace.events.iter().filter(
        |event| matches!(event.deed, Deed::Acted { command, effect, .. } if command.moves() && effect.value > 0),
    );
    let readings = witness.trace.events.iter().filter_map(|event| match &event.deed {
        Deed::Read(intake) => Some(JsonReading {
            name: intake.name.as_deref(),
            line: event.line,
            value: intake.value,
        }),
        _ => None,
    });
    JsonWitness {
        coins: witness.coins(),
        readings: readings.collect(),
        turns: witness.trace.turns.as_deref().map(JsonTurns::from),
        endless: witness.endless().map(JsonLoop::from),
        route: moves
            .map(|event| wording.frame.spot(event.robot.cell()))
            .map(|spot| [spot.x, spot.y])
            .collect(),
        unmet: unmet(wording, &witness.trace),
        map: witness.member.as_deref(),
    }
}

pub(crate) fn result<'a>(lang: Lang, verdict: &'a Verdict, program: &Program) -> JsonResult<'a> {
    let wording = GoalWording {
        lang,
        frame: verdict.frame,
        language: program.language(),
    };
    JsonResult {
        map: &verdict.map,
        engine: verdict.engine,
        verdict: verdict.outcome,
        terminates: verdict.terminates(),
        goal: verdict.goal,
        error: verdict.error().map(JsonError::from),
        method: verdict.method,
        assumes: verdict.facts.assumes,
        facts: JsonFacts::from(&verdict.facts),
        deadlock: verdict.deadlock,
        states: verdict.states,
        witness: verdict.witness.as_ref().map(|it| witness(wording, it)),
        end: match &verdict.end {
            Some(end) if verdict.engine == Engine::Native => {
                Some(JsonFinal::new(verdict.frame, &end.robot, &end.said, program.language()))
            }
            _ => None,
        },
        maps: verdict.members.as_ref().map(|it| JsonMaps {
            total: it.total.to_string(),
            passed: it.passed.to_string(),
            decided: it.decided.to_string(),
        }),
        probability: verdict.probability.map(|it| JsonProbability {
            low: it.low,
            high: it.high,
        }),
        limit: verdict.limit().map(JsonLimit::from),
        partly_native: verdict.leans_on_native,
        imports: program.source().imports().to_vec(),
        message: verdict::summary(lang, verdict),
    }
}
