//! Remembers what pure recursive procedures return, so that `fib(40)` is forty calls.
//!
//! A pure procedure touches only its own variables, and calls only pure ones. So its result follows from its arguments,
//! and to return that at once leaves the machine as running it would.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::machine::Machine;
use crate::graph::Graph;
use crate::ir::{Code, Expr, Head, Op, ProcId, Var};
use crate::scale::scale;

const MOST_RESULTS: usize = 1 << 18;
/// A remembered call takes about as long as this many steps.
const COST_OF_A_CALL: u64 = 10;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Question {
    procedure: ProcId,
    arguments: Vec<i64>,
}

#[derive(Clone, Copy)]
struct Answer {
    value: i64,
    /// How many steps it takes to run.
    length: u64,
}

struct OpenCall {
    question: Question,
    stack: usize,
    started_at: u64,
}

pub(super) struct Memo {
    is_pure: FixedBitSet,
    answers: FxHashMap<Question, Answer>,
    /// No call is tried before the machine has taken this many steps, so that failed tries cost little in all.
    rests_until: u64,
}

impl Memo {
    pub(super) fn of(code: &Code) -> Self {
        let calls = code.call_graph();
        let mut impure = calls.subset(|_| false);
        for node in &code.nodes {
            let is_foreign = |variable: Var| code[variable].owner != Some(node.procedure);
            let looks_out =
                |expr: &Expr| expr.contains(|part| matches!(part, Expr::Sense(_))) || expr.reads(is_foreign);
            if matches!(
                node.op,
                Op::Act { .. }
                    | Op::Say { .. }
                    | Op::Note { .. }
                    | Op::Store(_)
                    | Op::Tell(_)
                    | Op::Toss { .. }
                    | Op::End
            ) || node.op.target().is_some_and(is_foreign)
                || node.op.expressions().iter().any(looks_out)
            {
                impure.insert(node.procedure.index());
            }
        }
        for (index, procedure) in code.procedures.iter().enumerate() {
            let is_left_over = |variable: Var| {
                code[variable].owner == Some(ProcId(index as u32)) && !procedure.parameters.contains(&variable)
            };
            if code.liveness.at(procedure.entry).iter().copied().any(is_left_over) {
                impure.insert(index);
            }
        }
        let mut is_pure = calls.reaching(impure);
        is_pure.toggle_range(..);
        Self {
            is_pure,
            answers: FxHashMap::default(),
            rests_until: 0,
        }
    }

    /// If the machine stands at the head of a pure recursion, tries to make it return. Gives the steps that this spares.
    pub(super) fn return_at_once(&mut self, machine: &mut Machine<'_>) -> u64 {
        if machine.steps < self.rests_until || self.question(machine).is_none() {
            return 0;
        }
        let (pc, vars) = (machine.pc, machine.vars.clone());
        let (stack, lowest_stack) = (machine.stack.len(), machine.lowest_stack);
        let started_at = machine.steps;
        let answer = self.work_out(machine, started_at.saturating_mul(2).max(scale().shortest_leap));
        machine.stack.truncate(stack);
        (machine.pc, machine.vars, machine.lowest_stack) = (pc, vars, lowest_stack);
        let Some(Answer { value, length }) = answer else {
            self.rests_until = machine.steps.saturating_mul(4);
            return 0;
        };
        machine.pc = machine.return_with(value);
        length
    }

    fn question(&self, machine: &Machine<'_>) -> Option<Question> {
        let node = &machine.code[machine.pc];
        let procedure = &machine.code[node.procedure];
        let is_call = matches!(
            node.op,
            Op::Head {
                head: Head::Procedure,
                ..
            }
        );
        (is_call && procedure.is_recursive && self.is_pure[node.procedure.index()]).then(|| Question {
            procedure: node.procedure,
            arguments: procedure
                .parameters
                .iter()
                .map(|parameter| machine.vars[parameter.index()])
                .collect(),
        })
    }

    /// Runs the call up to its return, which is not made. `None` if it fails, or is not done by `last_step`.
    fn work_out(&mut self, machine: &mut Machine<'_>, last_step: u64) -> Option<Answer> {
        let mut open = Vec::new();
        let mut length = 0_u64;
        let base = machine.stack.len();
        while machine.steps < last_step && self.answers.len() + open.len() < MOST_RESULTS {
            let mut returned = None;
            if let Some(question) = self.question(machine) {
                machine.steps += COST_OF_A_CALL;
                returned = self.answers.get(&question).copied();
                if returned.is_none() {
                    open.push(OpenCall {
                        question,
                        stack: machine.stack.len(),
                        started_at: length,
                    });
                }
            } else if let Op::Return(value) = &machine.code[machine.pc].op {
                returned = Some(Answer {
                    value: machine.evaluate(value).ok()?,
                    length: 1,
                });
            }
            let Some(Answer { value, length: added }) = returned else {
                machine.step(&mut ()).ok()?;
                length = length.saturating_add(1);
                continue;
            };
            length = length.saturating_add(added);
            // A call that put nothing on the stack returns together with its caller.
            while let Some(call) = open.pop_if(|call| call.stack == machine.stack.len()) {
                let own = if length == u64::MAX {
                    length
                } else {
                    length - call.started_at
                };
                self.answers.insert(call.question, Answer { value, length: own });
            }
            if machine.stack.len() == base {
                return Some(Answer { value, length });
            }
            machine.pc = machine.return_with(value);
        }
        None
    }
}
