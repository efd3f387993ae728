//! Expressions of the IR. They read the world and change nothing; the only way they fail is by overflow.

use std::ops::RangeInclusive;

use super::{Comparison, Row, Var};
use crate::robot::Sensor;
use crate::scale::scale;

/// Stands in for the lack of any bound on numbers, where an overflow is excused.
pub(crate) const UNBOUNDED: i64 = 1 << 61;

/// What sixteen bits can hold.
pub(crate) const CELLS: RangeInclusive<i64> = -0x8000..=0x7fff;

/// The cell with the same low sixteen bits.
#[inline]
pub(crate) fn wrapped(number: i64) -> i64 {
    (number as i16).into()
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Const(i32),
    Var(Var),
    Sense(Sensor),
    /// A count so large that any larger one moves the robot, and counts for the goal, just the same.
    Reach,
    Not(Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
    /// See [`wrapped`].
    Wrap(Box<Expr>),
    Element(Box<Element>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Element {
    pub(crate) row: Row,
    pub(crate) index: Expr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// Truncates toward zero, and gives 0 for a divisor of 0.
    Divide,
    Min,
    Max,
    Compare(Comparison),
    And,
    Or,
    /// Rounds down, and gives 0 for a divisor of 0.
    FloorDivide,
    /// Has the divisor's sign, and is 0 for a divisor of 0.
    Modulo,
    /// These three take cells, in two's complement.
    BitAnd,
    BitOr,
    BitXor,
}

impl BinaryOp {
    /// The result, which may be out of range. The operands must be within [`UNBOUNDED`].
    #[inline]
    pub(crate) fn exact(self, left: i64, right: i64) -> i64 {
        match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left.saturating_mul(right),
            Self::Divide => left.checked_div(right).unwrap_or(0),
            Self::Min => left.min(right),
            Self::Max => left.max(right),
            Self::Compare(comparison) => comparison.holds(left, right).into(),
            Self::And => (left != 0 && right != 0).into(),
            Self::Or => (left != 0 || right != 0).into(),
            Self::FloorDivide | Self::Modulo if right == 0 => 0,
            Self::FloorDivide => (left * right.signum()).div_euclid(right.abs()),
            Self::Modulo => (left * right.signum()).rem_euclid(right.abs()) * right.signum(),
            Self::BitAnd => left & right,
            Self::BitOr => left | right,
            Self::BitXor => left ^ right,
        }
    }

    /// The result, or `None` if its magnitude is past `max`.
    #[inline]
    pub(crate) fn apply(self, left: i64, right: i64, max: i64) -> Option<i64> {
        let result = self.exact(left, right);
        (-max..=max).contains(&result).then_some(result)
    }
}

impl Expr {
    /// `left op right`, worked out at once if both are constants.
    pub(crate) fn binary(op: BinaryOp, left: Self, right: Self) -> Self {
        if let (Self::Const(left), Self::Const(right)) = (&left, &right)
            && let Some(result) = op.apply((*left).into(), (*right).into(), scale().max_int)
        {
            return Self::Const(result as i32);
        }
        Self::Binary(op, Box::new([left, right]))
    }

    pub(crate) fn compare(comparison: Comparison, left: Self, right: Self) -> Self {
        Self::binary(BinaryOp::Compare(comparison), left, right)
    }

    pub(crate) fn all(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::combined(BinaryOp::And, Vec::from_iter(conditions))
    }

    pub(crate) fn any(conditions: impl IntoIterator<Item = Self>) -> Self {
        Self::combined(BinaryOp::Or, Vec::from_iter(conditions))
    }

    /// By halves, so that many parts make no deep expression. A constant that settles it leaves the others out.
    fn combined(op: BinaryOp, mut parts: Vec<Self>) -> Self {
        let is_and = op == BinaryOp::And;
        parts.retain(|part| !matches!(part, Self::Const(value) if (*value != 0) == is_and));
        if parts.iter().any(|part| matches!(part, Self::Const(_))) {
            return Self::Const((!is_and).into());
        }
        if parts.len() < 2 {
            return parts.pop().unwrap_or(Self::Const(is_and.into()));
        }
        let second_half = parts.split_off(parts.len() / 2);
        Self::binary(op, Self::combined(op, parts), Self::combined(op, second_half))
    }

    pub(crate) fn element(row: Row, index: Self) -> Self {
        match (&row, &index) {
            (Row::Table(table), &Self::Const(index)) => Self::Const(table.at(index.into())),
            (Row::Array(array), &Self::Const(index)) => array.at(index.into()).map_or(Self::Const(0), Self::Var),
            _ => Self::Element(Box::new(Element { row, index })),
        }
    }

    pub(crate) fn negation(self) -> Self {
        match self {
            Self::Const(value) => Self::Const((value == 0).into()),
            other => Self::Not(Box::new(other)),
        }
    }

    /// The same expression where only its truth matters, so that a sensor need look no further than one cell.
    pub(crate) fn for_truth(self) -> Self {
        match self {
            Self::Sense(Sensor::Run(side, feature)) => Self::Sense(Sensor::Is(side, feature)),
            other => other,
        }
    }

    /// Visits this expression and all its parts.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        match self {
            Self::Not(inner) | Self::Wrap(inner) => inner.walk(visit),
            Self::Element(element) => element.index.walk(visit),
            Self::Binary(_, sides) => {
                for side in sides.iter() {
                    side.walk(visit);
                }
            }
            _ => {}
        }
    }

    /// Visits all that it may read.
    pub(crate) fn each_variable(&self, mut visit: impl FnMut(Var)) {
        self.walk(&mut |part| match part {
            Self::Var(variable) => visit(*variable),
            Self::Element(element) => {
                if let Row::Array(array) = element.row {
                    for variable in array.variables() {
                        visit(variable);
                    }
                }
            }
            _ => {}
        });
    }

    pub(crate) fn reads(&self, test: impl Fn(Var) -> bool) -> bool {
        let mut found = false;
        self.each_variable(|variable| found |= test(variable));
        found
    }

    pub(crate) fn contains(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}
