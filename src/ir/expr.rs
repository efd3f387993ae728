//! Expressions of the IR. They read the world and change nothing; the only way they fail is by overflow.

use super::{Comparison, Var};
use crate::robot::Sensor;
use crate::scale::scale;

/// Stands in for the lack of any bound on numbers, where an overflow is excused.
pub(crate) const UNBOUNDED: i64 = 1 << 61;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Expr {
    Const(i32),
    Var(Var),
    Sense(Sensor),
    /// A count so large that any larger one moves the robot, and counts for the goal, just the same.
    Reach,
    Not(Box<Expr>),
    Binary(BinaryOp, Box<[Expr; 2]>),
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
            Self::Not(inner) => inner.walk(visit),
            Self::Binary(_, sides) => {
                for side in sides.iter() {
                    side.walk(visit);
                }
            }
            _ => {}
        }
    }

    pub(crate) fn each_variable(&self, mut visit: impl FnMut(Var)) {
        self.walk(&mut |part| {
            if let Self::Var(variable) = part {
                visit(*variable);
            }
        });
    }

    pub(crate) fn contains(&self, test: impl Fn(&Self) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |part| found |= test(part));
        found
    }
}
