//! The program's part of a model: a process for each statement, named for its kind and its line.

use std::fmt::Write;

use super::commands::{opening_of, point_name, result_of};
use super::expression::ExpressionWriter;
use super::goal::{belief, counter};
use super::names::Texts;
use super::notation::{comment, sequence};
use super::processes::{merged_test, process_names};
use super::signals::{self, Channels};
use super::storage::Storage;
use crate::construct::Builtin;
use crate::goal::{Quantity, Watch, Word};
use crate::ir::analysis::{Finite, Ranges, Relaxation};
use crate::ir::{Call, Choice, Code, Expr, HeapOp, NodeId, Op, Row, Speech, Var, VarKind};
use crate::program::Program;
use crate::text::words::joined;

const MEMORY: &str = "(| Slot => Int |)";

/// When a model does `line.n`.
#[derive(Clone, Copy)]
pub(super) enum LineEvents {
    EveryStep,
    AtMarks,
}

pub(super) struct ProgramWriter<'a> {
    program: &'a Program,
    finite: &'a Finite,
    code: &'a Code,
    ranges: Ranges,
    texts: &'a Texts,
    watch: &'a Watch,
    prefix: &'a str,
    storage: Storage,
    processes: Vec<Option<String>>,
    /// The nodes before which a goal that accepts endless runs is looked at.
    is_judged: Vec<bool>,
    /// For a controller.
    pub(super) channels: Option<&'a Channels<'a>>,
}

impl<'a> ProgramWriter<'a> {
    pub(super) fn new(
        program: &'a Program,
        finite: &'a Finite,
        texts: &'a Texts,
        watch: &'a Watch,
        prefix: &'a str,
        judges_endless: bool,
    ) -> Self {
        let code = &finite.code;
        let mut is_judged = vec![false; code.nodes.len()];
        for id in code.node_ids() {
            match code[id].op {
                Op::Head { .. } => is_judged[id.index()] = judges_endless,
                Op::Act { next, .. } | Op::Say { next, .. } => is_judged[next.index()] = judges_endless,
                _ => {}
            }
        }
        Self {
            program,
            finite,
            code,
            ranges: Ranges::of(code),
            texts,
            watch,
            prefix,
            storage: Storage::of(finite, prefix),
            processes: process_names(code, prefix),
            is_judged,
            channels: None,
        }
    }

    pub(super) fn write(&self, lines: LineEvents) -> String {
        let mut text = self.storage.declarations.clone();
        let _ = writeln!(text, "{}PROGRAM = BEGIN({})", self.prefix, self.name(self.code.start()));
        for id in self.code.node_ids() {
            let Some(name) = &self.processes[id.index()] else {
                continue;
            };
            let line = self.code[id].line;
            let body = self.body(merged_test(self.code, id).unwrap_or(id));
            let body = if self.is_judged[id.index()] {
                format!("JUDGED(m, {body})")
            } else {
                body
            };
            let quoted = match line.0 {
                0 => String::new(),
                _ => comment(&format!("{line}: {}", self.program.source().line_text(line).trim())),
            };
            let event = match (lines, &self.code[id].op) {
                (LineEvents::EveryStep, _) | (_, Op::Mark { .. }) => format!(" line.{line} ->"),
                // Recursion must pass an event.
                (_, Op::Head { .. }) => " pass ->".to_owned(),
                _ => String::new(),
            };
            let separator = if body.len() + name.len() > 80 { "\n  " } else { " " };
            let _ = writeln!(
                text,
                "\n{quoted}{name} :: ({MEMORY}) -> Proc\n{name}(m) ={event}{separator}{body}"
            );
        }
        text + &self.returns()
    }

    fn name(&self, node: NodeId) -> &str {
        self.processes[node.index()].as_deref().unwrap_or_default()
    }

    fn body(&self, id: NodeId) -> String {
        let op = &self.code[id].op;
        let mut values = ExpressionWriter::new(&self.storage, (!self.code.counts_a_pass(op)).then_some(&self.ranges));
        let counted = self.counting(op);
        let go = |next: NodeId, memory: &str| format!("{}({})", self.name(next), self.tidied(id, next, memory));
        let process = match op {
            Op::Head { next, .. } | Op::Mark { next, .. } => go(*next, "m"),
            Op::Assign { target, next, .. } if self.finite.relaxed[target.index()] == Some(Relaxation::Dropped) => {
                go(*next, "m")
            }
            Op::Assign { target, value, next } => go(*next, &self.put("m", *target, &values.number(value))),
            Op::Branch {
                condition,
                then,
                otherwise,
            } => {
                format!(
                    "(if {}\n   then {} else {})",
                    values.truth(condition),
                    go(*then, "m"),
                    go(*otherwise, "m")
                )
            }
            Op::Toss { heads, tails } => format!("coin?c -> (if c then {} else {})", go(*heads, "m"), go(*tails, "m")),
            Op::Store(store) => {
                let [index, value] = store.index_and_value.each_ref().map(|operand| values.number(operand));
                let array = self.storage.row(&Row::Array(store.array));
                go(store.next, &format!("store(m, {array}, {index}, {value})"))
            }
            Op::Turn(turn) => {
                let offer = |(agent, ready): (usize, &Expr)| {
                    let next = go(turn.next, &self.put("m", turn.chosen, &agent.to_string()));
                    format!("({} & turn.{agent} -> {next})", values.truth(ready))
                };
                format!("({})", joined(turn.ready.iter().enumerate().map(offer), "\n   [] "))
            }
            Op::Heap(change) => {
                let function = match change.op {
                    HeapOp::Write => "poke",
                    HeapOp::Copy => "carry",
                    HeapOp::Clear => "wipe",
                };
                let operands = joined(change.operands.iter().map(|operand| values.number(operand)), ", ");
                go(change.next, &format!("{function}(m, {operands})"))
            }
            Op::Attest { query, next } => go(
                *next,
                &belief(query, self.watch).map_or("m".to_owned(), |slot| format!("put(m, {slot}, 1)")),
            ),
            Op::Exceed(bound) => format!("beyond.{} -> STOP", bound.name_in_models()),
            Op::Tell(telling) => go(telling.next, "m"),
            Op::Choose(choice) => self.choice(id, choice),
            Op::Emit(emission) => {
                self.channels()
                    .telling(emission, |value| values.number(value), &go(emission.next, "m"))
            }
            Op::Act { command, result, next } => {
                let count = command.count().map(|count| values.number(count)).unwrap_or_default();
                let memory = result.map_or_else(
                    || counted.clone(),
                    |result| self.put(&counted, result, &result_of(command, &count)),
                );
                format!(
                    "{}{}, {})",
                    opening_of(command, &count),
                    self.tidied(id, *next, &memory),
                    self.name(*next)
                )
            }
            Op::Say { speech, next } => {
                let word = match speech {
                    Speech::Text(text) => self.texts.word(&Word::from_text(text)),
                    Speech::Number(value) => format!("number({})", values.number(value)),
                    Speech::OneOf(place, _) => format!("mapLookup(WORDS, {})", values.number(place)),
                    Speech::Untracked => return format!("say -> {}", go(*next, &counted)),
                };
                format!(
                    "SAY({word}, {}, {})",
                    self.tidied(id, *next, &counted),
                    self.name(*next)
                )
            }
            Op::Note { value, next, .. } => {
                // The value is not kept, but working it out may overflow.
                if let Some(value) = value {
                    values.number(value);
                }
                go(*next, &counted)
            }
            Op::Call(call) => self.call(id, call, &mut values),
            Op::Return(value) => {
                let dead = self.dying(
                    self.code.liveness.at(id),
                    self.code.liveness.after(self.code[id].procedure),
                );
                format!(
                    "{}RETURN(top(m), {}, pop({}))",
                    self.prefix,
                    values.number(value),
                    self.forgetting(dead, "m")
                )
            }
            Op::Fail { kind, .. } => format!("FAIL({})", kind.name_in_models()),
            Op::End => "TERMINATE(m)".to_owned(),
        };
        values.around(process)
    }

    fn channels(&self) -> &Channels<'a> {
        self.channels.expect("only a controller has signals")
    }

    fn choice(&self, id: NodeId, choice: &Choice) -> String {
        let mut offers = Vec::new();
        for (place, input) in self.channels().interface.inputs.iter().enumerate() {
            let fields: Vec<_> = (1..=input.fields.len())
                .map(|number| format!("field{number}"))
                .collect();
            let targets: Vec<_> = choice
                .targets
                .iter()
                .take(fields.len() + 1)
                .map(|it| it.variable)
                .collect();
            let values = sequence([place.to_string()].iter().chain(&fields));
            let event = [signals::input(place)]
                .into_iter()
                .chain(fields)
                .collect::<Vec<_>>()
                .join("?");
            let held = [self.code.liveness.at(id), &targets].concat();
            let memory = format!("bind({}, {values}, m)", self.slots(&targets));
            let memory = self.forgetting(self.dying(&held, self.code.liveness.at(choice.next)), &memory);
            offers.push(format!("({event} -> {}({memory}))", self.name(choice.next)));
        }
        format!("({})", offers.join("\n   [] "))
    }

    /// The memory once `op` has been counted, if the goal bounds it.
    fn counting(&self, op: &Op) -> String {
        let mut memory = "m".to_owned();
        let command = match op {
            Op::Act { command, .. } => Builtin::from(command),
            Op::Say { .. } => Builtin::Say,
            Op::Note { about, .. } => *about,
            _ => return memory,
        };
        if let Some(runs) = counter(Quantity::Runs(command), self.watch) {
            memory = format!("tally({runs}, 1, {memory})");
        }
        match command {
            _ if !self.watch.counts(Quantity::Turns) => memory,
            Builtin::Turn(_) => format!("tally(Turns, 1, {memory})"),
            Builtin::Go(point) => format!("tally(Turns, int(get(m, Heading) != {}), {memory})", point_name(point)),
            _ => memory,
        }
    }

    fn call(&self, id: NodeId, call: &Call, values: &mut ExpressionWriter<'_>) -> String {
        let callee = &self.code[call.callee];
        let mut memory = "m".to_owned();
        if call.next.is_some() {
            let saved = call.saved.iter().map(|&saved| values.number(&Expr::Var(saved)));
            memory = format!("push({}, m)", sequence(saved.chain([id.0.to_string()])));
        }
        if !call.arguments.is_empty() {
            // A comparison inside a sequence does not parse, so each argument has brackets of its own.
            let arguments = sequence(
                call.arguments
                    .iter()
                    .map(|argument| format!("({})", values.number(argument))),
            );
            memory = format!("bind({}, {arguments}, {memory})", self.slots(&callee.parameters));
        }
        let held = [self.code.liveness.at(id), &callee.parameters].concat();
        format!(
            "{}({})",
            self.name(callee.entry),
            self.forgetting(self.dying(&held, self.code.liveness.at(callee.entry)), &memory)
        )
    }

    /// A clause for each call that is waiting on the stack, by its number.
    fn returns(&self) -> String {
        if !self.code.nodes.iter().any(|node| matches!(node.op, Op::Return(_))) {
            return String::new();
        }
        let name = format!("{}RETURN", self.prefix);
        let mut text = format!(
            "\n{}{name} :: (Int, Int, {MEMORY}) -> Proc\n",
            comment("Where each call goes on, by the number that it pushed.")
        );
        for (id, call) in self.code.calls() {
            let Some(next) = call.next else { continue };
            let saved: Vec<_> = call.saved.iter().rev().copied().collect();
            let memory = if saved.is_empty() {
                "m".to_owned()
            } else {
                format!("popInto({}, m)", self.slots(&saved))
            };
            let memory = call
                .result
                .map_or(memory.clone(), |result| self.put(&memory, result, "value"));
            let held = [self.code.liveness.after(call.callee), call.result.as_slice()].concat();
            let memory = self.forgetting(self.dying(&held, self.code.liveness.at(next)), &memory);
            let _ = writeln!(text, "{name}({}, value, m) = {}({memory})", id.0, self.name(next));
        }
        text
    }

    fn put(&self, memory: &str, variable: Var, value: &str) -> String {
        format!("put({memory}, {}, {value})", self.storage.variable(variable))
    }

    fn slots(&self, variables: &[Var]) -> String {
        sequence(variables.iter().map(|&variable| self.storage.variable(variable)))
    }

    /// `memory`, without the variables that die on the way from one node to the next.
    fn tidied(&self, from: NodeId, to: NodeId, memory: &str) -> String {
        let stored = self.code[from]
            .op
            .target()
            .filter(|target| self.finite.relaxed[target.index()] != Some(Relaxation::Dropped));
        let held = [self.code.liveness.at(from), stored.as_slice()].concat();
        self.forgetting(self.dying(&held, self.code.liveness.at(to)), memory)
    }

    /// An array is never cleared, since to list its slots would swamp the model.
    fn dying(&self, held: &[Var], live: &[Var]) -> Vec<Var> {
        let mut dead: Vec<_> = held
            .iter()
            .copied()
            .filter(|&variable| self.code[variable].kind != VarKind::Element && live.binary_search(&variable).is_err())
            .collect();
        dead.sort_unstable();
        dead.dedup();
        dead
    }

    fn forgetting(&self, dead: Vec<Var>, memory: &str) -> String {
        if dead.is_empty() {
            memory.to_owned()
        } else {
            format!("forget({}, {memory})", self.slots(&dead))
        }
    }
}
