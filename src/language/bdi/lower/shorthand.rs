//! Short ways to write expressions.

use std::ops::{Add, Mul, Sub};

use crate::ir::{BinaryOp, Comparison, Expr, Row, Table};

impl From<i32> for Expr {
    fn from(number: i32) -> Self {
        Self::Const(number)
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

impl<T: Into<Expr>> Add<T> for Expr {
    type Output = Self;

    fn add(self, other: T) -> Self {
        match (self, other.into()) {
            (only, Self::Const(0)) | (Self::Const(0), only) => only,
            (Self::Binary(BinaryOp::Add, sides), Self::Const(more)) if matches!(sides[1], Self::Const(_)) => {
                let [base, offset] = *sides;
                base + Self::binary(BinaryOp::Add, offset, Self::Const(more))
            }
            (left, right) => Self::binary(BinaryOp::Add, left, right),
        }
    }
}

impl<T: Into<Expr>> Add<T> for &Expr {
    type Output = Expr;

    fn add(self, other: T) -> Expr {
        self.clone() + other
    }
}

impl<T: Into<Expr>> Sub<T> for Expr {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        Self::binary(BinaryOp::Subtract, self, other.into())
    }
}

impl<T: Into<Expr>> Mul<T> for Expr {
    type Output = Self;

    fn mul(self, other: T) -> Self {
        Self::binary(BinaryOp::Multiply, self, other.into())
    }
}

/// The word of the heap at `address`.
pub(super) fn at(address: impl Into<Expr>) -> Expr {
    Expr::element(Row::Heap, address.into())
}

/// `index` is that of one of the entries.
pub(super) fn lookup(name: &str, entries: Vec<i32>, index: impl Into<Expr>) -> Expr {
    match entries.first() {
        Some(&first) if entries.iter().all(|&entry| entry == first) => Expr::Const(first),
        _ => Expr::element(Row::Table(Table::new(name, entries)), index.into()),
    }
}

pub(super) fn apply(op: BinaryOp, left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    Expr::binary(op, left.into(), right.into())
}

pub(super) fn equal(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    Expr::compare(Comparison::Equal, left.into(), right.into())
}

pub(super) fn unequal(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    Expr::compare(Comparison::NotEqual, left.into(), right.into())
}

pub(super) fn less(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    Expr::compare(Comparison::Less, left.into(), right.into())
}

pub(super) fn at_most(left: impl Into<Expr>, right: impl Into<Expr>) -> Expr {
    Expr::compare(Comparison::AtMost, left.into(), right.into())
}
