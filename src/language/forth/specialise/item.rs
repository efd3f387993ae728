//! What stands for a cell on a stack while the program is specialised, and arithmetic on that.

use crate::ir::analysis::Range;
use crate::ir::{BinaryOp, Comparison, Expr, Row, Table, Var};
use crate::language::forth::cell::{Cell, Origin};
use crate::language::forth::words::Operation;

pub(super) const CELL_VALUES: i32 = 1 << 16;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Item {
    pub(super) expr: Expr,
    pub(super) range: Range,
    pub(super) origin: Origin,
    /// Whether a branch has shown so.
    pub(super) is_nonzero: bool,
    /// Whether it was worked out from `ANY-BYTE`.
    pub(super) is_reading: bool,
}

/// Whether what is known of operands is used to simplify. Tests turn it off, so that the engines do the work.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::language::forth) enum Folding {
    On,
    #[cfg(test)]
    Off,
}

impl Item {
    pub(super) fn new(expr: Expr, range: Range) -> Self {
        Self {
            expr,
            range,
            origin: Origin::Number,
            is_nonzero: false,
            is_reading: false,
        }
    }

    pub(super) fn number(value: i32) -> Self {
        Self::new(Expr::Const(value), Range::exactly(value.into()))
    }

    pub(super) fn variable(variable: Var) -> Self {
        Self::new(Expr::Var(variable), Range::CELL)
    }

    pub(super) fn constant(&self) -> Option<i32> {
        if let Expr::Const(value) = self.expr {
            Some(value)
        } else {
            None
        }
    }

    pub(super) fn as_cell(&self) -> Option<Cell> {
        Some(Cell {
            number: self.constant()? as i16,
            origin: self.origin,
        })
    }

    pub(super) fn size(&self) -> usize {
        let mut size = 0;
        self.expr.walk(&mut |_| size += 1);
        size
    }

    /// The test behind it, if it is a flag: -1 where that gives 1.
    fn test(&self) -> Option<Self> {
        let Expr::Binary(BinaryOp::Subtract, sides) = &self.expr else {
            return None;
        };
        let is_test = matches!(
            sides[1],
            Expr::Not(_) | Expr::Binary(BinaryOp::Compare(_) | BinaryOp::And | BinaryOp::Or, _)
        );
        (sides[0] == Expr::Const(0) && is_test).then(|| Self::new(sides[1].clone(), Range::TRUTH))
    }

    /// Something that is 0 just when this is.
    pub(super) fn truth(&self) -> Self {
        if self.is_nonzero || !self.range.can_be_false() {
            return Self::number(1);
        }
        self.test().unwrap_or_else(|| self.clone())
    }

    /// 1 if this is 0, and 0 if not.
    pub(super) fn negation(&self) -> Self {
        match self.truth().expr {
            Expr::Const(value) => Self::number((value == 0).into()),
            Expr::Binary(BinaryOp::Compare(comparison), sides) => Self::new(
                Expr::Binary(BinaryOp::Compare(comparison.negated()), sides),
                Range::TRUTH,
            ),
            other => Self::new(other.negation(), Range::TRUTH),
        }
    }
}

impl From<Cell> for Item {
    fn from(cell: Cell) -> Self {
        Self {
            origin: cell.origin,
            ..Self::number(cell.number.into())
        }
    }
}

impl Folding {
    /// Exact, so the result may be more than a cell holds.
    pub(super) fn binary(self, op: BinaryOp, left: &Item, right: &Item) -> Item {
        let range = left.range.combine(op, right.range);
        let simpler = if self == Self::On {
            simplified(op, left, right, range)
        } else {
            None
        };
        let expr = simpler.unwrap_or_else(|| Expr::Binary(op, Box::new([left.expr.clone(), right.expr.clone()])));
        Item {
            is_reading: left.is_reading || right.is_reading,
            ..Item::new(expr, range)
        }
    }

    pub(super) fn with_number(self, op: BinaryOp, left: &Item, right: i32) -> Item {
        self.binary(op, left, &Item::number(right))
    }

    pub(super) fn compare(self, left: &Item, comparison: Comparison, right: &Item) -> Item {
        self.binary(BinaryOp::Compare(comparison), left, right)
    }

    pub(super) fn is_between(self, item: &Item, low: i32, high: i32) -> Item {
        let above = self.compare(item, Comparison::AtLeast, &Item::number(low));
        self.binary(
            BinaryOp::And,
            &above,
            &self.compare(item, Comparison::AtMost, &Item::number(high)),
        )
    }

    pub(super) fn wrap(self, item: Item) -> Item {
        if self != Self::On {
            return Item::new(Expr::Wrap(Box::new(item.expr)), Range::CELL);
        }
        let range = item.range.wrapped();
        let expr = match range.only_value() {
            Some(value) => Expr::Const(value as i32),
            None if item.range.is_within(Range::CELL) => item.expr,
            None => Expr::Wrap(Box::new(item.expr)),
        };
        Item { expr, range, ..item }
    }

    pub(super) fn unsigned(self, item: &Item) -> Item {
        self.with_number(BinaryOp::Modulo, item, CELL_VALUES)
    }

    fn flag(self, test: &Item) -> Item {
        self.binary(BinaryOp::Subtract, &Item::number(0), test)
    }

    pub(super) fn operate(self, operation: Operation, left: &Item, right: &Item) -> Item {
        let binary = |op| self.binary(op, left, right);
        let of_tests = |op| Some(self.flag(&self.binary(op, &left.test()?, &right.test()?)));
        let result = match operation {
            Operation::Add => binary(BinaryOp::Add),
            Operation::Subtract => binary(BinaryOp::Subtract),
            Operation::Multiply => binary(BinaryOp::Multiply),
            Operation::And => of_tests(BinaryOp::And).unwrap_or_else(|| self.bit_and(left, right)),
            Operation::Or => of_tests(BinaryOp::Or).unwrap_or_else(|| binary(BinaryOp::BitOr)),
            Operation::Xor => binary(BinaryOp::BitXor),
            Operation::ShiftLeft => self.binary(BinaryOp::Multiply, left, &power_of_two(right)),
            Operation::ShiftRight => self.binary(BinaryOp::FloorDivide, &self.unsigned(left), &power_of_two(right)),
            Operation::Min => binary(BinaryOp::Min),
            Operation::Max => binary(BinaryOp::Max),
            Operation::Equal if right.constant() == Some(0) => self.flag(&left.negation()),
            Operation::Equal => self.flag(&binary(BinaryOp::Compare(Comparison::Equal))),
            Operation::Less => self.flag(&binary(BinaryOp::Compare(Comparison::Less))),
            Operation::UnsignedLess => {
                self.flag(&self.compare(&self.unsigned(left), Comparison::Less, &self.unsigned(right)))
            }
        };
        let origin = operation.origin(left.origin, right.origin);
        Item {
            origin,
            ..self.wrap(result)
        }
    }

    /// A remainder is far cheaper in CSPm than a mask.
    fn bit_and(self, left: &Item, right: &Item) -> Item {
        match right.constant() {
            Some(mask @ 0..) if (mask + 1).count_ones() == 1 => self.with_number(BinaryOp::Modulo, left, mask + 1),
            _ => self.binary(BinaryOp::BitAnd, left, right),
        }
    }
}

/// It is 0 past 15, and then both shifts give 0.
fn power_of_two(exponent: &Item) -> Item {
    let powers = Table::new("powers", (0..16).map(|bit| 1 << bit).collect());
    let range = Range::from(&powers.range);
    match Expr::element(Row::Table(powers), exponent.expr.clone()) {
        Expr::Const(power) => Item::number(power),
        lookup => Item::new(lookup, range),
    }
}

/// `range` is that of the result.
fn simplified(op: BinaryOp, left: &Item, right: &Item, range: Range) -> Option<Expr> {
    if let Some(value) = range.only_value() {
        return Some(Expr::Const(value as i32));
    }
    let only = match (op, left.constant(), right.constant()) {
        (BinaryOp::Add, _, Some(amount)) => return Some(shifted(&left.expr, amount)),
        (BinaryOp::Add, Some(amount), _) => return Some(shifted(&right.expr, amount)),
        (BinaryOp::Subtract, _, Some(amount)) => return Some(shifted(&left.expr, -amount)),
        (BinaryOp::Multiply | BinaryOp::FloorDivide, _, Some(1)) => left,
        (BinaryOp::Multiply, Some(1), _) => right,
        (BinaryOp::Modulo, _, Some(1..)) if left.range.is_within(range) => left,
        (BinaryOp::Min, ..) if left.range.high <= right.range.low => left,
        (BinaryOp::Min, ..) if right.range.high <= left.range.low => right,
        (BinaryOp::Max, ..) if left.range.low >= right.range.high => left,
        (BinaryOp::Max, ..) if right.range.low >= left.range.high => right,
        // These two are only ever given tests.
        (BinaryOp::And | BinaryOp::Or, _, Some(_)) => left,
        (BinaryOp::And | BinaryOp::Or, Some(_), _) => right,
        _ => return None,
    };
    Some(only.expr.clone())
}

fn shifted(expr: &Expr, amount: i32) -> Expr {
    if let Expr::Binary(op @ (BinaryOp::Add | BinaryOp::Subtract), sides) = expr
        && let [base, Expr::Const(earlier)] = &**sides
    {
        return shifted(base, op.exact(amount.into(), (*earlier).into()) as i32);
    }
    match amount {
        0 => expr.clone(),
        1.. => Expr::binary(BinaryOp::Add, expr.clone(), Expr::Const(amount)),
        _ => Expr::binary(BinaryOp::Subtract, expr.clone(), Expr::Const(-amount)),
    }
}
