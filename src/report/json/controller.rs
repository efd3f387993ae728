//! The JSON of a controller with no map.

use serde::Serialize;

use super::diagnostic::{JsonDiagnostic, diagnostics};
use super::limit::JsonLimit;
use super::trace::{JsonError, ending, error_of, loop_of};
use crate::engine::{
    Assumptions, ControllerTask, ControllerVerdict, Deadlock, Dialogue, Ending, Engine, Fault, Finding, GoalStatus,
    NO_MAP, Outcome, Termination,
};
use crate::ir::{ErrorKind, Interface, Message};
use crate::language::Language;
use crate::report::wording::controller;
use crate::text::{Lang, Line};

#[derive(Serialize)]
pub(crate) struct JsonResult<'a> {
    map: &'static str,
    engine: Engine,
    verdict: Outcome,
    terminates: Termination,
    goal: GoalStatus,
    fault: Option<&'static str>,
    error: Option<JsonError>,
    assumes: Assumptions,
    deadlock: Deadlock,
    states: u64,
    witness: Option<JsonWitness<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    limit: Option<JsonLimit>,
    message: String,
}

#[derive(Serialize)]
struct JsonWitness<'a> {
    inputs: Vec<String>,
    coins: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    loop_lines: Option<&'a [Line]>,
}

pub(crate) fn result<'a>(lang: Lang, interface: &Interface, verdict: &'a ControllerVerdict) -> JsonResult<'a> {
    let (fault, error, loop_lines) = match verdict.failure().map(|failure| &failure.fault) {
        None => (None, None, None),
        Some(Fault::Error(error)) if error.kind() == ErrorKind::Deaf => (Some("deaf"), Some(error.into()), None),
        Some(Fault::Error(error)) => (Some("error"), Some(error.into()), None),
        Some(Fault::EndlessReaction(lines)) => (Some("endless-reaction"), None, Some(&lines[..])),
    };
    JsonResult {
        map: NO_MAP,
        engine: verdict.engine,
        verdict: verdict.outcome(),
        terminates: Termination::Never,
        goal: GoalStatus::None,
        fault,
        error,
        assumes: verdict.assumes,
        deadlock: verdict.deadlock(),
        states: verdict.states,
        witness: verdict.failure().map(|failure| JsonWitness {
            inputs: failure
                .inputs
                .iter()
                .map(|input| interface.spell_input(input))
                .collect(),
            coins: failure.coins.to_string(),
            loop_lines,
        }),
        limit: if let Finding::Undecided(limit) = verdict.finding {
            Some(limit.into())
        } else {
            None
        },
        message: controller::summary(lang, verdict),
    }
}

#[derive(Serialize)]
pub(crate) struct Run<'a> {
    program: &'a str,
    language: Language,
    diagnostics: Vec<JsonDiagnostic<'a>>,
    initially: Vec<String>,
    reactions: Vec<JsonReaction>,
    ending: &'static str,
    coins: String,
    error: Option<JsonError>,
    #[serde(skip_serializing_if = "Option::is_none")]
    loop_lines: Option<&'a [Line]>,
}

#[derive(Serialize)]
struct JsonReaction {
    input: String,
    outputs: Vec<String>,
}

pub(crate) fn run<'a>(lang: Lang, task: ControllerTask<'a>, dialogue: &'a Dialogue) -> Run<'a> {
    let interface = &task.controller.interface;
    let spelled = |outputs: &[Message]| outputs.iter().map(|output| interface.spell_output(output)).collect();
    let reactions = dialogue.reactions.iter().map(|it| JsonReaction {
        input: interface.spell_input(&it.input),
        outputs: spelled(&it.outputs),
    });
    Run {
        program: task.program.source().name(),
        language: task.program.language(),
        diagnostics: diagnostics(lang, task.program.warnings()),
        initially: spelled(&dialogue.initially),
        reactions: reactions.collect(),
        ending: if dialogue.ending == Ending::End {
            "waiting"
        } else {
            ending(&dialogue.ending)
        },
        coins: dialogue.coins.to_string(),
        error: error_of(&dialogue.ending),
        loop_lines: loop_of(&dialogue.ending).map(|endless| &endless.lines[..]),
    }
}
