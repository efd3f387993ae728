//! The JSON of `run`.

use serde::Serialize;

use super::diagnostic::{JsonDiagnostic, diagnostics};
use super::trace::{JsonError, JsonFinal, JsonLoop, JsonTurns, JsonUnmet, ending, error_of, loop_of, unmet};
use crate::engine::{Assumptions, Trace};
use crate::language::Language;
use crate::program::Program;
use crate::report::wording::goal::GoalWording;
use crate::report::wording::narration;
use crate::text::{Diagnostic, Import, Lang, Line};
use crate::world::Frame;

#[derive(Serialize)]
pub(crate) struct Run<'a> {
    program: &'a str,
    language: Language,
    diagnostics: Vec<JsonDiagnostic<'a>>,
    map: &'a str,
    ending: &'static str,
    coins: String,
    #[serde(flatten)]
    turns: Option<JsonTurns<'a>>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    imports: &'a [Import],
    error: Option<JsonError>,
    assumes: Assumptions,
    #[serde(flatten)]
    endless: Option<JsonLoop<'a>>,
    #[serde(rename = "final")]
    end: JsonFinal,
    unmet: Vec<JsonUnmet<'a>>,
    printed: String,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    printed_is_cut: bool,
    events: Vec<JsonEvent>,
    loop_start: Option<usize>,
    events_left_out: u64,
}

#[derive(Serialize)]
struct JsonEvent {
    line: Line,
    #[serde(skip_serializing_if = "Option::is_none")]
    agent: Option<String>,
    text: String,
    x: i32,
    y: i32,
    heading: i32,
}

pub(crate) fn run<'a>(
    lang: Lang,
    program: &'a Program,
    map: &'a str,
    frame: Frame,
    trace: &'a Trace,
    warnings: &'a [Diagnostic],
) -> Run<'a> {
    let events = trace.events.iter().map(|event| {
        let spot = frame.spot(event.robot.cell());
        JsonEvent {
            line: event.line,
            agent: event.agent.as_deref().map(str::to_owned),
            text: narration::deed(lang, frame, event),
            x: spot.x,
            y: spot.y,
            heading: event.robot.heading.degrees(),
        }
    });
    let wording = GoalWording {
        lang,
        frame,
        language: program.language(),
    };
    Run {
        program: program.source().name(),
        language: program.language(),
        diagnostics: diagnostics(lang, warnings),
        map,
        ending: ending(&trace.ending),
        coins: trace.coins.to_string(),
        turns: trace.turns.as_deref().map(JsonTurns::from),
        imports: program.source().imports(),
        error: error_of(&trace.ending),
        assumes: trace.assumes,
        endless: loop_of(&trace.ending).map(JsonLoop::from),
        end: JsonFinal::new(frame, &trace.robot, &trace.said, program.language()),
        unmet: unmet(wording, trace),
        printed: trace.printed.text(),
        printed_is_cut: trace.printed.is_cut,
        events: events.collect(),
        loop_start: trace.loop_start,
        events_left_out: trace.gap.map_or(0, |gap| gap.events),
    }
}
