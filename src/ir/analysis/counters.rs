//! Finds the counters that can grow without bound, and how much of their value the program can tell apart.
//!
//! A *shift* stores `w + e` in `v`, where `w` is unbounded and `e` is small; a *reset* stores a bounded value. Shifts
//! tie variables into groups. `finite` explains what may be done to a group.

use super::{Output, Range, Ranges};
use crate::construct::Builtin;
use crate::graph::{Adjacency, Graph};
use crate::ir::{BinaryOp, Code, Comparison, Expr, Head, NodeId, Op, Speech, Var};
use crate::robot::Command;
use crate::scale::scale;

/// What the program does with one group of counters.
#[derive(Clone, Copy, Default)]
pub(super) struct Group {
    /// Something needs its exact value, or stores in it what is neither a shift nor a reset.
    pub(super) is_exact: bool,
    /// A shift stands in a loop or a recursion that is not itself counting with it.
    pub(super) can_run_away: bool,
    pub(super) rises: bool,
    pub(super) falls: bool,
    pub(super) largest_shift: i64,
    pub(super) largest_reset: i64,
    /// A magnitude beyond which every comparison with it comes out the same.
    pub(super) compared_within: Option<i64>,
    /// Set if it is a count of steps, to the most that is added to it or taken from it on the way.
    pub(super) counts_steps: Option<i64>,
    /// Set if it is a count of turns or is divided for its remainder, to a multiple of all that it is read modulo.
    pub(super) period: Option<i64>,
}

pub(super) struct Counters<'c> {
    code: &'c Code,
    ranges: Ranges,
    group_of: Vec<u32>,
    groups: Vec<Group>,
}

struct Shift {
    base: Var,
    by: Range,
    /// How far any partial sum can be from the base.
    swing: i64,
}

impl<'c> Counters<'c> {
    pub(super) fn of(code: &'c Code, output: Output) -> Self {
        let groups = vec![Group::default(); code.variables.len()];
        let mut counters = Self {
            code,
            ranges: Ranges::of(code),
            group_of: Vec::new(),
            groups,
        };
        let ties: Vec<_> = code
            .assignments()
            .filter_map(|it| Some((it.target.0, counters.shift(it.value)?.base.0)))
            .collect();
        let both_ways = || ties.iter().flat_map(|&(one, other)| [(one, other), (other, one)]);
        counters.group_of = Adjacency::new(code.variables.len(), both_ways).components();
        counters.note_assignments();
        for node in &code.nodes {
            counters.note_reads(&node.op, output);
        }
        counters
    }

    pub(super) fn group(&self, variable: Var) -> Group {
        self.groups[self.group_of[variable.index()] as usize]
    }

    fn group_mut(&mut self, variable: Var) -> &mut Group {
        &mut self.groups[self.group_of[variable.index()] as usize]
    }

    /// The counter that `expr` is a shift of.
    pub(super) fn base(&self, expr: &Expr) -> Option<Var> {
        self.shift(expr).map(|shift| shift.base)
    }

    /// How far `expr` can be from the counter that it is a shift of.
    pub(super) fn swing(&self, expr: &Expr) -> i64 {
        self.shift(expr).map_or(0, |shift| shift.swing)
    }

    fn shift(&self, expr: &Expr) -> Option<Shift> {
        let moved = |base: &Expr, op, amount: &Expr| {
            let amount = self.bounded(amount)?;
            let Shift { base, by, swing } = self.shift(base)?;
            let swing = swing + amount.magnitude();
            (swing <= scale().largest_shift()).then(|| Shift {
                base,
                by: by.combine(op, amount),
                swing,
            })
        };
        match expr {
            Expr::Var(base) if self.ranges.variable(*base).is_unbounded() => Some(Shift {
                base: *base,
                by: Range::exactly(0),
                swing: 0,
            }),
            Expr::Binary(op @ BinaryOp::Add, sides) if self.bounded(&sides[1]).is_none() => {
                moved(&sides[1], *op, &sides[0])
            }
            Expr::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), sides) => moved(&sides[0], *op, &sides[1]),
            _ => None,
        }
    }

    fn bounded(&self, expr: &Expr) -> Option<Range> {
        Some(self.ranges.value(expr))
            .filter(|range| range.magnitude() <= scale().largest_start && !self.ranges.can_overflow(expr))
    }

    fn note_assignments(&mut self) {
        let repeated = self.procedures_in_open_loops();
        for assignment in self.code.assignments() {
            let Some(Shift { base, by, swing }) = self.shift(assignment.value) else {
                let reset = self.bounded(assignment.value);
                let group = self.group_mut(assignment.target);
                match reset {
                    Some(range) => group.largest_reset = group.largest_reset.max(range.magnitude()),
                    None => group.is_exact = true,
                }
                self.read(assignment.value);
                continue;
            };
            let repeats =
                repeated[self.code[assignment.node].procedure.index()] || self.is_in_open_loop(assignment.node);
            let runs_away = swing > 0
                && repeats
                && !self
                    .code
                    .loops_at(assignment.node)
                    .any(|head| self.counts_with(head, base, by));
            let group = self.group_mut(base);
            group.can_run_away |= runs_away;
            group.rises |= by.high > 0;
            group.falls |= by.low < 0;
            group.largest_shift = group.largest_shift.max(swing);
            self.read_beside(assignment.value, base);
        }
    }

    fn is_in_open_loop(&self, node: NodeId) -> bool {
        self.code
            .loops_at(node)
            .any(|head| matches!(self.code[head].op, Op::Head { head: Head::Open, .. }))
    }

    fn procedures_in_open_loops(&self) -> fixedbitset::FixedBitSet {
        let code = self.code;
        let callers = Adjacency::new(code.procedures.len(), || {
            code.calls().map(|(node, call)| (call.callee.0, code[node].procedure.0))
        });
        let mut repeated = callers.subset(|_| false);
        let in_loops = code
            .calls()
            .filter(|&(node, call)| call.is_reentrant || self.is_in_open_loop(node));
        repeated.extend(in_loops.map(|(_, call)| call.callee.index()));
        callers.reaching(repeated)
    }

    /// Whether the loop at `head` stops once `counter` has moved far enough `by` such shifts. Such a counter is left as
    /// the pupil wrote it, which is always safe.
    fn counts_with(&self, head: NodeId, counter: Var, by: Range) -> bool {
        let Some(Op::Branch {
            condition: Expr::Binary(BinaryOp::Compare(comparison), sides),
            ..
        }) = self.code[head]
            .op
            .successors()
            .next()
            .filter(|&guard| self.code[guard].line == self.code[head].line)
            .map(|guard| &self.code[guard].op)
        else {
            return false;
        };
        let bounds = |side: &Expr, comparison| {
            *side == Expr::Var(counter)
                && match comparison {
                    Comparison::Less | Comparison::AtMost => by.low >= 0,
                    Comparison::Greater | Comparison::AtLeast => by.high <= 0,
                    _ => false,
                }
        };
        bounds(&sides[0], *comparison) || bounds(&sides[1], comparison.mirrored())
    }

    fn note_reads(&mut self, op: &Op, output: Output) {
        if let (Some(result), Op::Act { .. } | Op::Call(_)) = (op.target(), op) {
            self.group_mut(result).is_exact = true;
        }
        for element in op.stored() {
            self.group_mut(element).is_exact = true;
        }
        match op {
            Op::Assign { .. } | Op::Call(_) => {}
            Op::Branch { condition, .. } => self.read_truth(condition),
            Op::Choose(choice) => {
                for chosen in &choice.targets {
                    self.group_mut(chosen.variable).is_exact = true;
                }
            }
            Op::Emit(emission) if output == Output::Ignored => {
                for value in &emission.values {
                    self.read_unobserved(value);
                }
            }
            Op::Act { command, .. } if command.moves() => {
                for count in op.expressions() {
                    self.read_steps(count);
                }
            }
            Op::Act {
                command: command @ (Command::Turn(_, count) | Command::Rotate(_, count)),
                result: None,
                ..
            } => {
                self.read_modulo(count, if matches!(command, Command::Turn(..)) { 4 } else { 360 });
            }
            Op::Say {
                speech: Speech::Number(value),
                ..
            } if output == Output::Ignored => self.read_unobserved(value),
            Op::Note {
                about: Builtin::Wait,
                value: Some(value),
                ..
            } => self.read_unobserved(value),
            _ => {
                for expr in op.expressions() {
                    self.read(expr);
                }
            }
        }
    }

    fn read_unobserved(&mut self, value: &Expr) {
        match self.shift(value) {
            Some(Shift { base, swing, .. }) => {
                let group = self.group_mut(base);
                group.largest_shift = group.largest_shift.max(swing);
                self.read_beside(value, base);
            }
            None => self.read(value),
        }
    }

    fn read_modulo(&mut self, value: &Expr, modulus: i64) {
        const LONGEST_PERIOD: i64 = 1000;
        let Some(base) = self.base(value) else {
            return self.read(value);
        };
        self.read_unobserved(value);
        let group = self.group_mut(base);
        let known = group.period.unwrap_or(1);
        let mut multiples = (known..=LONGEST_PERIOD).step_by(known as usize);
        group.period = multiples.find(|multiple| multiple % modulus == 0);
        group.is_exact |= group.period.is_none();
    }

    /// The counter and the divisor, if `expr` is `n - n / k * k` for an `n` that is never negative.
    fn as_remainder<'e>(&self, expr: &'e Expr) -> Option<(&'e Expr, i64)> {
        let sides = |expr: &'e Expr, wanted| match expr {
            Expr::Binary(op, sides) if *op == wanted => Some(&**sides),
            _ => None,
        };
        let [counter @ Expr::Var(_), product] = sides(expr, BinaryOp::Subtract)? else {
            return None;
        };
        let ([quotient, factor @ &Expr::Const(divisor @ 1..)] | [factor @ &Expr::Const(divisor @ 1..), quotient]) =
            sides(product, BinaryOp::Multiply)?.each_ref()
        else {
            return None;
        };
        let is_remainder = sides(quotient, BinaryOp::Divide)?.each_ref() == [counter, factor];
        (is_remainder && self.ranges.value(counter).low >= 0).then_some((counter, divisor.into()))
    }

    /// Reads what a shift adds to its base.
    fn read_beside(&mut self, shift: &Expr, base: Var) {
        match shift {
            Expr::Var(variable) if *variable == base => {}
            Expr::Binary(BinaryOp::Add | BinaryOp::Subtract, sides) if self.bounded(shift).is_none() => {
                for side in sides.iter() {
                    self.read_beside(side, base);
                }
            }
            amount => self.read(amount),
        }
    }

    fn read_steps(&mut self, count: &Expr) {
        match count {
            Expr::Binary(BinaryOp::Max, sides) if sides[1] == Expr::Const(0) => self.read_steps(&sides[0]),
            _ => match self.shift(count) {
                Some(Shift { base, swing, .. }) => {
                    let group = self.group_mut(base);
                    group.counts_steps = group.counts_steps.max(Some(swing));
                    group.largest_shift = group.largest_shift.max(swing);
                    self.read_beside(count, base);
                }
                None => self.read(count),
            },
        }
    }

    fn read_truth(&mut self, condition: &Expr) {
        self.read_compared(condition, Some(Range::exactly(0)));
    }

    fn read_compared(&mut self, side: &Expr, other: Option<Range>) {
        match (side, other) {
            (Expr::Var(counter), Some(other)) => {
                let within = &mut self.group_mut(*counter).compared_within;
                *within = (*within).max(Some(other.magnitude() + 1));
            }
            _ => self.read(side),
        }
    }

    fn read(&mut self, expr: &Expr) {
        if let Some((counter, divisor)) = self.as_remainder(expr)
            && self.base(counter).is_some()
        {
            return self.read_modulo(counter, divisor);
        }
        match expr {
            Expr::Var(_) | Expr::Wrap(_) | Expr::Element(_) => {
                expr.each_variable(|variable| self.group_mut(variable).is_exact = true);
            }
            Expr::Not(inner) => self.read_truth(inner),
            Expr::Binary(BinaryOp::And | BinaryOp::Or, sides) => {
                for side in sides.iter() {
                    self.read_truth(side);
                }
            }
            Expr::Binary(BinaryOp::Compare(_), sides) => {
                self.read_compared(&sides[0], self.bounded(&sides[1]));
                self.read_compared(&sides[1], self.bounded(&sides[0]));
            }
            Expr::Binary(_, sides) => {
                for side in sides.iter() {
                    self.read(side);
                }
            }
            Expr::Const(_) | Expr::Sense(_) | Expr::Reach => {}
        }
    }
}
