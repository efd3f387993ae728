//! The state of a walk through one block, and the small things that every word needs of it.

use std::collections::{BTreeMap, BTreeSet};

use super::blocks::{Blocks, Edge, Stack, State, Step};
use super::item::{Folding, Item};
use super::variables::{BlockId, Purpose};
use crate::ir::analysis::Range;
use crate::ir::{BinaryOp, Comparison, Expr, ProcId, Var};
use crate::language::forth::cell::{DATA_STACK, ObjectId, RETURN_STACK};
use crate::language::forth::dictionary::{Address, WordId};
use crate::language::forth::fault::Fault;
use crate::language::forth::mistakes;
use crate::language::forth::system::System;
use crate::text::{Diagnostic, Line, Problem, Source};

/// A larger expression is given a variable.
const LARGEST_EXPRESSION: usize = 16;
const MOST_INPUTS: usize = 16;

/// What holds for the whole program. It only grows, and a pass that adds to it is made again.
#[derive(Default)]
pub(super) struct Findings {
    /// The cells of memory that are written, at addresses that are known.
    pub(super) cells: BTreeSet<usize>,
    /// The objects that are written in any other way.
    pub(super) arrays: BTreeSet<ObjectId>,
    /// Of each recursive word, by its entry.
    pub(super) effects: BTreeMap<Address, Effect>,
    /// Whether one of those is ever called with fewer cells than it may take.
    pub(super) has_short_call: bool,
    pub(super) has_grown: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Effect {
    pub(super) inputs: usize,
    /// `None` until it is seen to return.
    pub(super) outputs: Option<usize>,
}

/// A recursive word.
pub(super) struct Recursion {
    pub(super) word: WordId,
    pub(super) entry: Address,
    pub(super) start: Edge,
    /// How many cells lie under its inputs, how many are on the return stack, and then the inputs.
    pub(super) parameters: Vec<Var>,
}

impl Recursion {
    pub(super) fn inputs(&self) -> usize {
        self.parameters.len() - Stack::BOTH.len()
    }
}

/// What one pass over the program works with, and makes.
pub(super) struct Pass<'a> {
    pub(super) system: &'a System,
    pub(super) source: &'a Source,
    pub(super) folding: Folding,
    /// For each instruction, whether a jump leads to it.
    pub(super) is_target: &'a [bool],
    pub(super) findings: &'a mut Findings,
    pub(super) work: &'a mut usize,
    pub(super) blocks: Blocks,
    /// The first is procedure 1.
    pub(super) recursions: Vec<Recursion>,
    pub(super) unheard_text: Option<Line>,
}

pub(super) struct Walk<'w, 'a> {
    pub(super) pass: &'w mut Pass<'a>,
    pub(super) block: BlockId,
    pub(super) state: State,
    pub(super) steps: Vec<Step>,
    /// The line that the steps have got to.
    pub(super) line: Option<Line>,
    temporaries: usize,
    /// The depths of the two stacks that are known to have room.
    room: [usize; 2],
}

/// Why a block ends before its time.
pub(super) enum Halt {
    Fault(Fault),
    Refused(Diagnostic),
    /// The findings have grown, and it cannot go on until the next pass.
    Stale,
}

impl From<Fault> for Halt {
    fn from(fault: Fault) -> Self {
        Self::Fault(fault)
    }
}

impl<'w, 'a> Walk<'w, 'a> {
    pub(super) fn new(pass: &'w mut Pass<'a>, block: BlockId) -> Self {
        let state = pass.blocks.all[block.0].entry.clone();
        let was_checked = state.coin.is_none() && pass.system.dictionary.code[state.pc.0].span.is_some();
        Self {
            room: if was_checked {
                Stack::BOTH.map(|stack| state.depth(stack))
            } else {
                [0; 2]
            },
            pass,
            block,
            state,
            steps: Vec::new(),
            line: None,
            temporaries: 0,
        }
    }

    pub(super) fn refusal(&self, problem: Problem) -> Halt {
        Halt::Refused(self.pass.source.error(self.state.span, problem))
    }

    pub(super) fn recursion(&self) -> Option<&Recursion> {
        self.pass.recursions.get(self.state.procedure.index().checked_sub(1)?)
    }

    pub(super) fn uneven(&self, word: WordId) -> Halt {
        self.refusal(mistakes::uneven_recursion(
            &self.pass.system.dictionary.words[word.0].name,
        ))
    }

    pub(super) fn temporary(&mut self) -> Var {
        self.temporaries += 1;
        let purpose = Purpose::Temporary(self.block, self.temporaries);
        self.pass.blocks.variables.local(purpose, self.state.procedure)
    }

    /// The same value, in a variable that nothing else changes. It must fit a cell.
    pub(super) fn captured(&mut self, item: Item) -> Item {
        let variable = self.temporary();
        self.steps.push(Step::Assign(variable, item.expr));
        Item {
            expr: Expr::Var(variable),
            ..item
        }
    }

    /// The same value, in a form that costs nothing to repeat.
    pub(super) fn captured_if_compound(&mut self, item: Item) -> Item {
        if matches!(item.expr, Expr::Const(_) | Expr::Var(_)) {
            item
        } else {
            self.captured(item)
        }
    }

    pub(super) fn captured_if_large(&mut self, item: Item) -> Item {
        if item.size() > LARGEST_EXPRESSION {
            self.captured(item)
        } else {
            item
        }
    }

    /// Captures the cells of the stacks whose expressions are about to change their value.
    pub(super) fn protect(&mut self, is_at_risk: impl Fn(&Expr) -> bool) {
        let mut data = std::mem::take(&mut self.state.data);
        let mut returns = std::mem::take(&mut self.state.returns);
        for item in data
            .iter_mut()
            .chain(&mut returns)
            .filter(|item| is_at_risk(&item.expr))
        {
            *item = self.captured(item.clone());
        }
        self.state.data = data;
        self.state.returns = returns;
    }

    pub(super) fn require(&mut self, condition: &Item, fault: Fault) -> Result<(), Halt> {
        match condition.truth().expr {
            Expr::Const(0) => return Err(fault.into()),
            Expr::Const(_) => {}
            condition => self.steps.push(Step::Require(condition, fault)),
        }
        Ok(())
    }

    pub(super) fn push(&mut self, item: Item) {
        let item = self.captured_if_large(item);
        self.state.data.push(item);
    }

    pub(super) fn pop(&mut self) -> Result<Item, Halt> {
        let top = self.top(1)?;
        Ok(self.state.data.remove(top))
    }

    /// The one on top comes last.
    pub(super) fn pop_two(&mut self) -> Result<[Item; 2], Halt> {
        self.top(2)?;
        let top = self.pop()?;
        Ok([self.pop()?, top])
    }

    /// Where the top `count` cells of the data stack start.
    pub(super) fn top(&mut self, count: usize) -> Result<usize, Halt> {
        let start = self.reach(count)?;
        if self.pass.findings.has_short_call {
            let left = self.true_depth(Stack::Data, start);
            self.require(
                &Folding::On.compare(&left, Comparison::AtLeast, &Item::number(0)),
                Fault::Underflow,
            )?;
        }
        Ok(start)
    }

    /// The same, but in a recursion they may be inputs that the caller lacks.
    pub(super) fn reach(&mut self, count: usize) -> Result<usize, Halt> {
        if let Some(start) = self.state.data.len().checked_sub(count) {
            return Ok(start);
        }
        let Some(recursion) = self.recursion() else {
            return Err(Fault::Underflow.into());
        };
        let Recursion { word, entry, .. } = *recursion;
        let inputs = recursion.inputs() + count - self.state.data.len();
        if inputs > MOST_INPUTS {
            return Err(self.uneven(word));
        }
        let effect = self.pass.findings.effects.entry(entry).or_default();
        *effect = Effect {
            inputs: inputs.max(effect.inputs),
            outputs: None,
        };
        self.pass.findings.has_grown = true;
        Err(Halt::Stale)
    }

    /// Where the top `count` cells of the return stack start. They must be the running word's own.
    pub(super) fn top_of_returns(&self, count: usize) -> Result<usize, Fault> {
        let base = self.state.frames.last().map_or(0, |frame| frame.base);
        let start = self.state.returns.len().checked_sub(count);
        start.filter(|&start| start >= base).ok_or(Fault::ReturnUnderflow)
    }

    /// The depth of `stack`, if this procedure has `own` cells on it.
    pub(super) fn true_depth(&self, stack: Stack, own: usize) -> Item {
        let below = self
            .recursion()
            .map_or(Item::number(0), |it| Item::variable(it.parameters[stack as usize]));
        let depth = Folding::On.with_number(BinaryOp::Add, &below, own as i32);
        Item {
            range: depth.range.clamped(Range::CELL),
            ..depth
        }
    }

    /// With room for so many more `calls`.
    pub(super) fn check_room(&mut self, calls: usize) -> Result<(), Halt> {
        let limits = [
            (Stack::Data, self.state.depth(Stack::Data), DATA_STACK, Fault::Overflow),
            (
                Stack::Returns,
                self.state.depth(Stack::Returns) + calls,
                RETURN_STACK,
                Fault::ReturnOverflow,
            ),
        ];
        for (stack, own, most, fault) in limits {
            if own > self.room[stack as usize] || self.state.procedure == ProcId::MAIN {
                self.room[stack as usize] = own;
                let fits = Folding::On.compare(
                    &self.true_depth(stack, own),
                    Comparison::AtMost,
                    &Item::number(most as i32),
                );
                // This keeps a loop that pushes from being written out for ever.
                let fits = if own > most + MOST_INPUTS {
                    Item::number(0)
                } else {
                    fits
                };
                self.require(&fits, fault)?;
            }
        }
        Ok(())
    }
}
