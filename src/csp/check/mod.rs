//! A checker for sequential CSPm. docs/csp-model.md gives the subset that it reads.

mod builtins;
mod code;
mod compose;
mod dotted;
mod evaluate;
mod fault;
mod lexer;
mod lts;
mod outline;
mod parser;
mod process;
mod properties;
mod refine;
mod resolve;
mod script;
mod stack;
mod syntax;
#[cfg(test)]
mod tests;
mod transitions;
mod types;
mod value;
mod walk;

use std::collections::BTreeMap;
use std::rc::Rc;

pub(crate) use fault::Fault;
pub(crate) use lexer::is_keyword;
pub(crate) use lts::Lts;
pub(crate) use outline::Outline;
pub(crate) use process::Label;
pub(crate) use script::{Place, Script, Unanswered};
pub(crate) use types::is_built_in;

use crate::graph::Graph;
use crate::text::Line;
use evaluate::Evaluator;
use fault::Reason;
use process::Process;
use properties::Violation;
use syntax::Claim;
use value::{Closure, ProcessId, Value};

/// The event by which a process ends.
pub(crate) const TICK: &str = "✓";

#[derive(Clone, Copy)]
pub(crate) struct Bounds {
    pub(crate) states: u64,
    /// Function calls.
    pub(crate) steps: u64,
}

/// The answer to one assertion, from this checker or from FDR.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Answer {
    /// After any `not`.
    pub(crate) holds: bool,
    pub(crate) states: u64,
    /// A run that breaks the refinement. An `assert not` that holds has one.
    pub(crate) counterexample: Option<Counterexample>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Counterexample {
    /// By name, hidden ones included.
    pub(crate) events: Vec<String>,
    /// For a divergence, the index from which the events repeat.
    pub(crate) loop_start: Option<usize>,
    /// If the fault is what the process then refuses: all that it offers.
    pub(crate) offered: Option<Vec<String>>,
    /// An event that should follow, and need not.
    pub(crate) refused: Option<String>,
}

pub(crate) struct Checker<'c>(Evaluator<'c>);

/// Reads `model`, and lets `ask` put questions to it.
pub(crate) fn with_model<T: Send>(
    model: &Script,
    bounds: Bounds,
    ask: impl FnOnce(&mut Checker<'_>) -> Result<T, Fault> + Send,
) -> Result<T, Unanswered> {
    let work = || {
        let file = parser::parse(model.text())?;
        let resolve::Resolved { code, mentions } = resolve::resolve(&file)?;
        types::check(&file, &mentions)?;
        ask(&mut Checker(Evaluator::new(&code, bounds)))
    };
    let work = || work().map_err(|fault| model.unanswered(fault));
    stack::with_room(work).unwrap_or(Err(Unanswered::TooManyStates))
}

impl Checker<'_> {
    /// The line of each assertion.
    pub(crate) fn assertion_lines(&self) -> Vec<Line> {
        self.0.code.assertions.iter().map(|assertion| assertion.line).collect()
    }

    pub(crate) fn answers(&mut self) -> Result<Vec<Answer>, Fault> {
        (0..self.0.code.assertions.len())
            .map(|index| self.answer(index))
            .collect()
    }

    pub(crate) fn answer(&mut self, index: usize) -> Result<Answer, Fault> {
        let assertion = &self.0.code.assertions[index];
        let most_pairs = self.0.bounds.states;
        let (Claim::Refines {
            implementation: process,
            ..
        }
        | Claim::DivergenceFree(process)
        | Claim::DeadlockFree(process, _)
        | Claim::Deterministic(process, _)
        | Claim::HasTrace { process, .. }) = assertion.claim;
        let lts = self.graph_of(process)?;
        let violation = match assertion.claim {
            Claim::Refines {
                specification, model, ..
            } => refine::violation(&self.graph_of(specification)?, model, &lts, most_pairs)?,
            Claim::DivergenceFree(_) => properties::divergence(&lts),
            Claim::DeadlockFree(_, model) => properties::deadlock(&lts, model),
            Claim::Deterministic(_, model) => refine::nondeterminism(&lts, model, most_pairs)?,
            Claim::HasTrace { model, trace, .. } => {
                properties::lack_of_trace(&lts, &self.trace_of(trace, assertion.line)?, model, most_pairs)?
            }
        };
        let counterexample = violation.map(|violation| self.named(&violation));
        Ok(Answer {
            holds: counterexample.is_some() == assertion.is_negated,
            states: lts.len() as u64,
            counterexample,
        })
    }

    fn graph_of(&mut self, function: u32) -> Result<Lts, Fault> {
        let start = self.0.process_of(&Closure {
            function,
            captured: Rc::new([]),
        })?;
        Lts::of(&mut self.0, start)
    }

    fn trace_of(&mut self, function: u32, line: Line) -> Result<Vec<Label>, Fault> {
        let trace = self.0.apply(
            &Closure {
                function,
                captured: Rc::new([]),
            },
            None,
        )?;
        let events = trace.items().map_err(|reason| reason.at(line))?;
        Ok(events
            .iter()
            .map(|event| self.0.processes.event(event.clone()))
            .collect())
    }

    fn named(&self, violation: &Violation) -> Counterexample {
        let name = |label: Label| self.event_name(label).unwrap_or_else(|| TICK.to_owned());
        let mut run = self.counterexample(&violation.labels, violation.loop_start);
        if violation.labels.last() == Some(&Label::Tick) {
            run.events.push(TICK.to_owned());
        }
        Counterexample {
            offered: violation
                .offered
                .as_ref()
                .map(|offered| offered.iter().copied().map(name).collect()),
            refused: violation.refused.map(name),
            ..run
        }
    }

    /// Names the events among `labels`. `loop_start` is an index into them.
    pub(crate) fn counterexample(&self, labels: &[Label], loop_start: Option<usize>) -> Counterexample {
        let names = |labels: &[Label]| {
            labels
                .iter()
                .filter_map(|&label| self.event_name(label))
                .collect::<Vec<_>>()
        };
        Counterexample {
            events: names(labels),
            loop_start: loop_start.map(|start| names(&labels[..start]).len()),
            ..Counterexample::default()
        }
    }

    fn event_name(&self, label: Label) -> Option<String> {
        match label {
            Label::Event(event) | Label::Hidden(event) => {
                Some(self.0.name_of(&self.0.processes.events[event.0 as usize]))
            }
            Label::Tick | Label::Tau => None,
        }
    }

    /// The labels of the events met so far whose names pass `test`.
    pub(crate) fn events_where(&self, test: impl Fn(&str) -> bool) -> Vec<Label> {
        let labels = (0..self.0.processes.events.len() as u32).map(|event| Label::Event(process::EventId(event)));
        labels
            .filter(|&label| self.event_name(label).is_some_and(|name| test(&name)))
            .collect()
    }

    /// The graph of the process called `name`.
    pub(crate) fn graph(&mut self, name: &str) -> Result<Lts, Fault> {
        let undefined = || Reason::Undefined(name.to_owned()).at(Line(0));
        let constant = self
            .0
            .code
            .constants
            .iter()
            .position(|constant| constant.name == name)
            .ok_or_else(undefined)?;
        let start = self
            .0
            .constant(constant as u32, Line(0))?
            .process()
            .map_err(|reason| reason.at(Line(0)))?;
        Lts::of(&mut self.0, start)
    }

    /// The map of integers that the prefix `process` holds in its free variable `variable`, by the names of its keys.
    pub(crate) fn memory(&self, process: ProcessId, variable: &str) -> Option<BTreeMap<String, i32>> {
        let Process::Prefix(_, then) = self.0.processes.get(process) else {
            return None;
        };
        let index = self.0.code.functions[then.function as usize]
            .captures
            .iter()
            .position(|capture| capture.name == variable)?;
        let Value::Map(entries) = &then.captured[index] else {
            return None;
        };
        entries
            .iter()
            .map(|(key, value)| Some((self.0.name_of(key), value.integer().ok()?)))
            .collect()
    }
}
