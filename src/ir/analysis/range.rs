//! Arithmetic on ranges of numbers.

use std::ops::RangeInclusive;

use crate::ir::{BinaryOp, CELLS, Comparison, wrapped};
use crate::robot::{Axis, MAX_POSITION, Sensor};
use crate::scale::scale;

/// The whole numbers from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Range {
    pub(crate) low: i64,
    pub(crate) high: i64,
}

impl Range {
    pub(crate) const TRUTH: Self = Self { low: 0, high: 1 };

    pub(crate) const CELL: Self = Self {
        low: *CELLS.start(),
        high: *CELLS.end(),
    };

    pub(crate) fn of_sensor(sensor: Sensor) -> Self {
        match sensor {
            Sensor::Is(..) | Sensor::Blocked(_) | Sensor::BeaconInSight(_) => Self::TRUTH,
            Sensor::Run(..) | Sensor::Distance(_) | Sensor::Position(Axis::Angle) => Self::length(),
            Sensor::Objects(_) => Self { low: 0, high: 181 },
            Sensor::Position(_) => Self {
                low: -i64::from(MAX_POSITION),
                high: MAX_POSITION.into(),
            },
        }
    }

    pub(crate) fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub(crate) fn only_value(self) -> Option<i64> {
        (self.low == self.high).then_some(self.low)
    }

    pub(crate) fn clamped(self, Self { low, high }: Self) -> Self {
        Self {
            low: self.low.clamp(low, high),
            high: self.high.clamp(low, high),
        }
    }

    pub(crate) fn wrapped(self) -> Self {
        match self.only_value() {
            Some(value) => Self::exactly(wrapped(value)),
            None if self.is_within(Self::CELL) => self,
            None => Self::CELL,
        }
    }

    pub(super) fn length() -> Self {
        Self {
            low: 0,
            high: scale().longest_length,
        }
    }

    pub(crate) fn exactly(value: i64) -> Self {
        Self {
            low: value,
            high: value,
        }
    }

    pub(super) fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }

    pub(crate) fn magnitude(self) -> i64 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }

    pub(crate) fn is_unbounded(self) -> bool {
        self.magnitude() >= scale().max_int
    }

    pub(crate) fn can_be_true(self) -> bool {
        self != Self::exactly(0)
    }

    pub(crate) fn can_be_false(self) -> bool {
        self.low <= 0 && 0 <= self.high
    }

    pub(super) fn truth(can_be_false: bool, can_be_true: bool) -> Self {
        Self {
            low: (!can_be_false).into(),
            high: can_be_true.into(),
        }
    }

    fn can_satisfy(self, comparison: Comparison, other: Self) -> bool {
        match comparison {
            Comparison::Equal => self.low <= other.high && other.low <= self.high,
            Comparison::NotEqual => self.low != self.high || self != other,
            Comparison::Less | Comparison::AtMost => comparison.holds(self.low, other.high),
            Comparison::Greater | Comparison::AtLeast => comparison.holds(self.high, other.low),
        }
    }

    /// The range of `self op other`, before any overflow is cut off.
    pub(crate) fn combine(self, op: BinaryOp, other: Self) -> Self {
        match op {
            BinaryOp::Compare(comparison) => Self::truth(
                self.can_satisfy(comparison.negated(), other),
                self.can_satisfy(comparison, other),
            ),
            BinaryOp::And => Self::truth(
                self.can_be_false() || other.can_be_false(),
                self.can_be_true() && other.can_be_true(),
            ),
            BinaryOp::Or => Self::truth(
                self.can_be_false() && other.can_be_false(),
                self.can_be_true() || other.can_be_true(),
            ),
            BinaryOp::Modulo | BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor
                if self.low == self.high && other.low == other.high =>
            {
                Self::exactly(op.exact(self.low, other.low))
            }
            BinaryOp::Modulo => Self {
                low: (other.low + 1).min(0),
                high: (other.high - 1).max(0),
            },
            BinaryOp::BitAnd if other.low >= 0 => Self { low: 0, ..other },
            BinaryOp::BitAnd if self.low >= 0 => Self { low: 0, ..self },
            BinaryOp::BitAnd | BinaryOp::BitOr | BinaryOp::BitXor => Self::CELL,
            BinaryOp::Divide | BinaryOp::FloorDivide if other.can_be_false() => Self {
                low: -self.magnitude(),
                high: self.magnitude(),
            },
            // These are monotone in each operand, so their extremes are at the corners.
            _ => {
                let corner = |left, right| Self::exactly(op.exact(left, right));
                let edge = |left| corner(left, other.low).hull(corner(left, other.high));
                edge(self.low).hull(edge(self.high))
            }
        }
    }
}

impl From<&RangeInclusive<i32>> for Range {
    fn from(range: &RangeInclusive<i32>) -> Self {
        Self {
            low: (*range.start()).into(),
            high: (*range.end()).into(),
        }
    }
}
