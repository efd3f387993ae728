//! The parts of a run that several commands print.

use serde::Serialize;

use crate::engine::{Ending, Holdup, Loop, RunError, Said, Trace, Turns};
use crate::ir::ErrorKind;
use crate::language::Language;
use crate::report::wording::goal::GoalWording;
use crate::robot::Axis;
use crate::text::Line;
use crate::world::{Frame, Robot};

pub(super) fn ending(ending: &Ending) -> &'static str {
    match ending {
        Ending::End => "end",
        Ending::Error(_) => "error",
        Ending::Endless(_) => "endless",
        Ending::NoWayOut => "no-way-out",
        Ending::OutOfCoins => "out-of-coins",
        Ending::Limit(_) => "limit",
    }
}

pub(super) fn error_of(ending: &Ending) -> Option<JsonError> {
    match ending {
        Ending::Error(error) => Some(error.into()),
        _ => None,
    }
}

pub(super) fn loop_of(ending: &Ending) -> Option<&Loop> {
    match ending {
        Ending::Endless(endless) => Some(endless),
        _ => None,
    }
}

#[derive(Serialize)]
pub(super) struct JsonError {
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
pub(super) struct JsonFinal {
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
    pub(super) fn new(frame: Frame, robot: &Robot, said: &Said, language: Language) -> Self {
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
pub(super) struct JsonTurns<'a> {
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
pub(super) struct JsonLoop<'a> {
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
pub(super) struct JsonUnmet<'a> {
    wanted: String,
    found: String,
    hint: Option<&'a str>,
}

pub(super) fn unmet<'a>(wording: GoalWording, trace: &'a Trace) -> Vec<JsonUnmet<'a>> {
    let mut unmet = Vec::new();
    for miss in &trace.misses {
        for part in miss.unmet.parts() {
            unmet.push(JsonUnmet {
                wanted: wording.wanted(part),
                found: wording.found(part),
                hint: miss.hint.as_deref(),
            });
        }
    }
    unmet
}
