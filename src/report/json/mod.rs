//! The JSON that scripts read. These types are the contract, and are kept apart from the ones that the engines use.

mod assertion;
pub(crate) mod controller;
mod equiv;
mod run;

pub(crate) use assertion::{JsonAssertion, assertion};
pub(crate) use equiv::{Equiv, equivalence};
pub(crate) use run::run;
use serde::Serialize;

use super::wording::goal::GoalWording;
use super::wording::verdict;
use super::{Fact, Style};
use crate::engine::{
    Assumptions, Claim, Deadlock, Deed, Disagreement, Engine, Facts, GoalStatus, Holdup, Limit, LimitKind, Loop,
    Method, Outcome, RunError, Said, Termination, Trace, Turns, Verdict, Witness,
};
use crate::ir::ErrorKind;
use crate::language::Language;
use crate::program::Program;
use crate::robot::Axis;
use crate::text::{Diagnostic, Import, Lang, Line, Severity};
use crate::world::{Frame, Robot};

const SCHEMA: u32 = 1;

/// `body`, with the schema's version first.
#[derive(Serialize)]
pub(crate) struct Document<T> {
    schema: u32,
    #[serde(flatten)]
    body: T,
}

pub(crate) fn document<T: Serialize>(body: T) -> Document<T> {
    Document { schema: SCHEMA, body }
}

pub(crate) fn to_text(body: impl Serialize) -> String {
    serde_json::to_string(&document(body)).expect("these types have only string keys") + "\n"
}

#[derive(Serialize)]
pub(crate) struct Check<'a> {
    pub(crate) program: &'a str,
    pub(crate) language: Option<Language>,
    pub(crate) diagnostics: Vec<JsonDiagnostic<'a>>,
    pub(crate) results: Vec<JsonResult<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    pub(crate) disagreements: &'a [Disagreement],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) assertions: Vec<JsonAssertion<'a>>,
}

#[derive(Serialize)]
pub(crate) struct JsonDiagnostic<'a> {
    severity: Severity,
    code: &'static str,
    file: &'a str,
    line: Option<u32>,
    column: Option<u32>,
    message: &'a str,
    help: Option<&'a str>,
}

pub(crate) fn diagnostics<'a>(
    lang: Lang,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
) -> Vec<JsonDiagnostic<'a>> {
    let convert = |diagnostic: &'a Diagnostic| JsonDiagnostic {
        severity: diagnostic.severity(),
        code: diagnostic.code(),
        file: diagnostic.file(),
        line: diagnostic.position().map(|position| position.line),
        column: diagnostic.position().map(|position| position.column),
        message: diagnostic.message(lang),
        help: diagnostic.help(lang),
    };
    diagnostics.into_iter().map(convert).collect()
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
struct JsonError {
    kind: ErrorKind,
    line: Line,
    /// The words of an abort.
    #[serde(skip_serializing_if = "Option::is_none")]
    text: Option<String>,
}

impl From<&RunError> for JsonError {
    fn from(error: &RunError) -> Self {
        Self {
            kind: error.kind,
            line: error.line,
            text: error
                .cause
                .as_ref()
                .filter(|_| error.kind == ErrorKind::Abort)
                .map(|words| words.en.clone()),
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
struct JsonLimit {
    kind: LimitKind,
    value: u64,
    flag: Option<&'static str>,
}

impl From<Limit> for JsonLimit {
    fn from(
        Limit {
            kind,
            value,
            can_be_raised,
        }: Limit,
    ) -> Self {
        Self {
            kind,
            value,
            flag: can_be_raised.then(|| kind.flag()),
        }
    }
}

#[derive(Serialize)]
struct JsonFinal {
    x: i32,
    y: i32,
    heading: i32,
    carrying: bool,
    bumped: bool,
    said: Vec<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    said_is_cut: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pos: Option<[i32; 3]>,
}

impl JsonFinal {
    fn new(frame: Frame, robot: &Robot, said: &Said, language: Language) -> Self {
        let spot = frame.spot(robot.cell());
        Self {
            x: spot.x,
            y: spot.y,
            heading: robot.heading.degrees(),
            carrying: robot.carrying,
            bumped: robot.bumped,
            said: said.words.iter().map(ToString::to_string).collect(),
            said_is_cut: said.is_cut,
            pos: language
                .front_end()
                .knows_its_position
                .then(|| [Axis::X, Axis::Y, Axis::Angle].map(|axis| frame.position(robot.cell(), robot.heading, axis))),
        }
    }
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
struct JsonTurns<'a> {
    schedule: Vec<&'a str>,
    schedule_repeats_from: Option<usize>,
    held_up: &'a [Holdup],
}

impl<'a> From<&'a Turns> for JsonTurns<'a> {
    fn from(turns: &'a Turns) -> Self {
        Self {
            schedule: turns.agents.iter().map(|agent| &**agent).collect(),
            schedule_repeats_from: turns.repeats_from,
            held_up: &turns.holdups,
        }
    }
}

#[derive(Serialize)]
struct JsonReading<'a> {
    name: Option<&'a str>,
    line: Line,
    value: i32,
}

#[derive(Serialize)]
struct JsonLoop<'a> {
    loop_lines: &'a [Line],
    growing_variable: Option<&'a str>,
    endless_call: Option<&'a str>,
}

impl<'a> From<&'a Loop> for JsonLoop<'a> {
    fn from(endless: &'a Loop) -> Self {
        Self {
            loop_lines: &endless.lines,
            growing_variable: endless.growing.as_deref(),
            endless_call: endless.recursing.as_deref(),
        }
    }
}

#[derive(Serialize)]
struct JsonUnmet<'a> {
    wanted: String,
    found: String,
    hint: Option<&'a str>,
}

fn unmet<'a>(wording: GoalWording, trace: &'a Trace) -> Vec<JsonUnmet<'a>> {
    let parts = trace.misses.iter().flat_map(|miss| {
        miss.unmet
            .parts()
            .into_iter()
            .map(move |part| (part, miss.hint.as_deref()))
    });
    parts
        .map(|(part, hint)| JsonUnmet {
            wanted: wording.wanted(part),
            found: wording.found(part),
            hint,
        })
        .collect()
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

pub(crate) fn sentences(lang: Lang, facts: &[Fact]) -> Vec<String> {
    Style {
        lang,
        is_plain: true,
        has_colour: false,
    }
    .facts(facts, "")
    .lines()
    .map(str::to_owned)
    .collect()
}
