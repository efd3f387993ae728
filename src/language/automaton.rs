//! A controller as a Mealy machine. Its states and its rules are numbered from 1.

use serde::Serialize;

use crate::text::Line;

#[derive(Serialize)]
pub(crate) struct Automaton {
    /// For each, the signals that are on and the boxes that are active.
    pub(crate) states: Vec<Vec<String>>,
    pub(crate) transitions: Vec<Transition>,
    pub(crate) rules: Vec<TableRule>,
}

/// The first has no state and no input: it is the start.
#[derive(Serialize)]
pub(crate) struct Transition {
    pub(crate) from: Option<usize>,
    pub(crate) input: Option<String>,
    /// The conditions of the rules choose among these.
    pub(crate) paths: Vec<Path>,
}

#[derive(Serialize)]
pub(crate) struct Path {
    /// The rules that fire together in each.
    pub(crate) steps: Vec<Vec<RuleNumber>>,
    #[serde(flatten)]
    pub(crate) end: Destination,
}

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Destination {
    /// A state.
    GoTo(usize),
    /// The signals are again as they were before this step of the same reaction.
    BackTo(usize),
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct RuleNumber {
    pub(crate) rule: usize,
    pub(crate) branch: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct TableRule {
    pub(crate) number: usize,
    pub(crate) module: String,
    pub(crate) line: Line,
    /// Those of its trigger that carry values.
    pub(crate) signals: Vec<String>,
    pub(crate) branches: Vec<Choice>,
}

#[derive(Serialize)]
pub(crate) struct Choice {
    /// `None` for the only branch of a plain rule.
    pub(crate) condition: Option<String>,
    pub(crate) actions: Vec<String>,
}
