//! Bounds on every value that a variable can take, anywhere in any run on any map.
//!
//! A variable's range is the hull of all that is ever stored in it. A bound that keeps moving is pushed to the end of
//! the integers; beyond that a run stops with an overflow, so no stored value lies outside.
//!
//! [`Ranges::unbounded`] holds for runs that go on past an excused overflow. There, a bound that leaves the integers
//! becomes infinite, and stays so.

use super::Range;
use crate::graph::{Adjacency, Graph};
use crate::ir::{BinaryOp, Chosen, Code, Expr, Numbers, Op, Row, UNBOUNDED, Var};
use crate::robot::Command;
use crate::scale::scale;

pub(crate) struct Ranges {
    /// `None` until something is stored.
    variables: Vec<Option<Range>>,
    /// Where a bound goes when it leaves the integers.
    farthest: i64,
    numbers: Numbers,
}

impl Ranges {
    pub(crate) fn of(code: &Code) -> Self {
        Self::within(code, scale().max_int)
    }

    pub(crate) fn unbounded(code: &Code) -> Self {
        Self::within(code, UNBOUNDED)
    }

    fn within(code: &Code, farthest: i64) -> Self {
        let mut ranges = Self {
            variables: vec![None; code.variables.len()],
            farthest,
            numbers: code.numbers,
        };
        for &read_first in code.liveness.at(code.start()) {
            ranges.variables[read_first.index()] = Some(Range::exactly(0));
        }
        for node in &code.nodes {
            if let (Some(result), Op::Act { .. } | Op::Call(_) | Op::Turn(_)) = (node.op.target(), &node.op) {
                ranges.variables[result.index()] = Some(ranges.result(&node.op));
            }
            for Chosen { variable, range } in node.op.chosen() {
                ranges.variables[variable.index()] = Some(range.into());
            }
            for element in node.op.stored() {
                ranges.variables[element.index()] = Some(ranges.any());
            }
        }
        ranges.settle(code);
        ranges
    }

    fn settle(&mut self, code: &Code) {
        const GROWTHS_BEFORE_WIDENING: u8 = 12;
        let assignments: Vec<_> = code.assignments().collect();
        let mut reads = Vec::new();
        for (index, assignment) in assignments.iter().enumerate() {
            assignment
                .value
                .each_variable(|read| reads.push((read.0, index as u32)));
        }
        let readers = Adjacency::new(self.variables.len(), || reads.iter().copied());
        let mut growths = vec![0u8; self.variables.len()];
        let mut pending: Vec<u32> = (0..assignments.len() as u32).rev().collect();
        while let Some(index) = pending.pop() {
            let (target, value) = (assignments[index as usize].target, assignments[index as usize].value);
            if value.contains(|part| matches!(part, Expr::Var(read) if self.variables[read.index()].is_none())) {
                continue;
            }
            let (old, stored) = (self.variables[target.index()], self.value(value).clamped(self.any()));
            let mut new = old.map_or(stored, |old| old.hull(stored));
            if old == Some(new) {
                continue;
            }
            growths[target.index()] = growths[target.index()].saturating_add(1);
            if let Some(old) = old
                && growths[target.index()] > GROWTHS_BEFORE_WIDENING
            {
                let widest = self.cap_of(value);
                if new.low < old.low {
                    new.low = new.low.min(widest.low);
                }
                if new.high > old.high {
                    new.high = new.high.max(widest.high);
                }
            }
            self.variables[target.index()] = Some(new);
            pending.extend(readers.successors(target.0));
        }
    }

    /// The widest that `value` can be, whatever the variables hold: all the integers, unless it is a capped counter.
    fn cap_of(&self, value: &Expr) -> Range {
        match value {
            Expr::Binary(op @ (BinaryOp::Min | BinaryOp::Max), sides)
                if !sides[1].contains(|part| matches!(part, Expr::Var(_))) =>
            {
                self.any().combine(*op, self.value(&sides[1]))
            }
            _ => self.any(),
        }
    }

    /// All that a variable can hold.
    fn any(&self) -> Range {
        if self.numbers == Numbers::Cells {
            return Range::CELL;
        }
        Range {
            low: -self.farthest,
            high: self.farthest,
        }
    }

    fn cut_off(&self, Range { low, high }: Range) -> Range {
        let max = scale().max_int;
        Range {
            low: if low < -max { -self.farthest } else { low.min(max) },
            high: if high > max { self.farthest } else { high.max(-max) },
        }
    }

    fn result(&self, op: &Op) -> Range {
        match op {
            // Only ROBO reads a move's result, and it moves along rows and columns.
            Op::Act { command, .. } if command.moves() => Range::length(),
            Op::Act {
                command: Command::Brush(_) | Command::Grip(_),
                ..
            } => Range::TRUTH,
            _ => self.any(),
        }
    }

    /// Whether a run could stop at `op` with an error.
    pub(crate) fn can_fail(&self, code: &Code, op: &Op) -> bool {
        matches!(op, Op::Fail { .. })
            || (!code.counts_a_pass(op) && op.expressions().iter().any(|expr| self.can_overflow(expr)))
    }

    /// The largest magnitude of `variable`, which is infinite if only an overflow bounds it.
    pub(super) fn ceiling(&self, variable: Var) -> f64 {
        let range = self.variable(variable);
        if range.is_unbounded() {
            f64::INFINITY
        } else {
            range.magnitude() as f64
        }
    }

    pub(super) fn highest(&self, variable: Var) -> f64 {
        self.variable(variable).high as f64
    }

    pub(super) fn variable(&self, variable: Var) -> Range {
        self.variables[variable.index()].unwrap_or(Range::exactly(0))
    }

    pub(super) fn value(&self, expr: &Expr) -> Range {
        self.analyse(expr, &mut false)
    }

    pub(crate) fn bounds(&self, expr: &Expr) -> std::ops::RangeInclusive<i64> {
        let Range { low, high } = self.value(expr);
        low..=high
    }

    pub(crate) fn can_overflow(&self, expr: &Expr) -> bool {
        let mut overflows = false;
        self.analyse(expr, &mut overflows);
        overflows && self.numbers == Numbers::MayOverflow
    }

    fn analyse(&self, expr: &Expr, overflows: &mut bool) -> Range {
        match expr {
            Expr::Const(value) => Range::exactly((*value).into()),
            Expr::Var(variable) => self.variable(*variable),
            Expr::Sense(sensor) => Range::of_sensor(*sensor),
            Expr::Wrap(inner) => self.analyse(inner, overflows).wrapped(),
            Expr::Element(element) => {
                self.analyse(&element.index, overflows);
                match &element.row {
                    Row::Table(table) => (&table.range).into(),
                    Row::Array(_) | Row::Heap => self.any(),
                }
            }
            Expr::Reach => Range {
                low: 1,
                high: scale().longest_reach,
            },
            Expr::Not(inner) => {
                let inner = self.analyse(inner, overflows);
                Range::truth(inner.can_be_true(), inner.can_be_false())
            }
            Expr::Binary(op, sides) => {
                let (left, right) = (self.analyse(&sides[0], overflows), self.analyse(&sides[1], overflows));
                if matches!(op, BinaryOp::Divide | BinaryOp::FloorDivide) && left.magnitude() == UNBOUNDED {
                    return self.any();
                }
                let exact = left.combine(*op, right);
                *overflows |= exact.magnitude() > scale().max_int;
                self.cut_off(exact)
            }
        }
    }
}
