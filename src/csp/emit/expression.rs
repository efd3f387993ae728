//! Expressions. An operation that could overflow becomes a process, which hands its result to the rest.

use super::notation::integer;
use super::storage::Storage;
use crate::ir::analysis::Ranges;
use crate::ir::{BinaryOp, Expr, Row};
use crate::robot::{Axis, Colour, Feature, Sensor, Side};

pub(super) struct ExpressionWriter<'a> {
    storage: &'a Storage,
    /// `None` where nothing can overflow.
    ranges: Option<&'a Ranges>,
    /// The opening of each checked operation, in the order that they are worked out.
    checks: Vec<String>,
}

impl<'a> ExpressionWriter<'a> {
    pub(super) fn new(storage: &'a Storage, ranges: Option<&'a Ranges>) -> Self {
        Self {
            storage,
            ranges,
            checks: Vec::new(),
        }
    }

    /// `process`, after the checks that the expressions written so far need.
    pub(super) fn around(self, process: String) -> String {
        let closers = ")".repeat(self.checks.len());
        self.checks.concat() + &process + &closers
    }

    pub(super) fn number(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Const(value) => integer(*value),
            Expr::Var(variable) => format!("get(m, {})", self.storage.variable(*variable)),
            Expr::Wrap(inner) => format!("wrap({})", self.number(inner)),
            Expr::Element(element) => {
                let index = self.number(&element.index);
                match &element.row {
                    Row::Table(_) => format!("entry({}, {index})", self.storage.row(&element.row)),
                    Row::Array(_) => format!("load(m, {}, {index})", self.storage.row(&element.row)),
                    Row::Heap => format!("peek(m, {index})"),
                }
            }
            Expr::Reach => "REACH".to_owned(),
            Expr::Sense(Sensor::Run(side, feature)) => format!("runOf({}, m)", look(*side, *feature)),
            Expr::Sense(Sensor::Distance(bearing)) => format!("distance({}, m)", integer(bearing.degrees())),
            Expr::Sense(Sensor::Position(Axis::X)) => "posX(m)".to_owned(),
            Expr::Sense(Sensor::Position(Axis::Y)) => "posY(m)".to_owned(),
            Expr::Sense(Sensor::Position(Axis::Angle)) => "posAngle(m)".to_owned(),
            Expr::Sense(Sensor::Objects(Colour::Red)) => "objectsSeen(RED_OBJECTS, m)".to_owned(),
            Expr::Sense(Sensor::Objects(Colour::Green)) => "objectsSeen(GREEN_OBJECTS, m)".to_owned(),
            Expr::Sense(Sensor::Objects(Colour::Blue)) => "objectsSeen(BLUE_OBJECTS, m)".to_owned(),
            Expr::Binary(op, sides) => match op {
                BinaryOp::Add => self.arithmetic(expr, sides, "+", "PLUS"),
                BinaryOp::Subtract => self.arithmetic(expr, sides, "-", "MINUS"),
                BinaryOp::Multiply => self.arithmetic(expr, sides, "*", "TIMES"),
                BinaryOp::Divide => self.function("quotient", sides),
                BinaryOp::FloorDivide => self.function("floorDivide", sides),
                BinaryOp::Modulo => self.function("modulo", sides),
                BinaryOp::BitAnd => self.function("bitAnd", sides),
                BinaryOp::BitOr => self.function("bitOr", sides),
                BinaryOp::BitXor => self.function("bitXor", sides),
                BinaryOp::Min => self.function("smaller", sides),
                BinaryOp::Max => self.function("larger", sides),
                BinaryOp::Compare(_) | BinaryOp::And | BinaryOp::Or => format!("int({})", self.truth(expr)),
            },
            Expr::Sense(Sensor::Is(..) | Sensor::Blocked(_) | Sensor::BeaconInSight(_)) | Expr::Not(_) => {
                format!("int({})", self.truth(expr))
            }
        }
    }

    pub(super) fn truth(&mut self, expr: &Expr) -> String {
        match expr {
            Expr::Sense(Sensor::Is(side, feature)) => format!("sees({}, m)", look(*side, *feature)),
            Expr::Sense(Sensor::Blocked(bearing)) => format!("sees({}, isObstacle, m)", integer(bearing.degrees())),
            Expr::Sense(Sensor::BeaconInSight(side)) => format!("beaconInSight({}, m)", integer(side.degrees())),
            Expr::Not(inner) => format!("not {}", self.operand(inner)),
            Expr::Binary(BinaryOp::And, sides) => {
                format!("{} and {}", self.operand(&sides[0]), self.operand(&sides[1]))
            }
            Expr::Binary(BinaryOp::Or, sides) => format!("{} or {}", self.operand(&sides[0]), self.operand(&sides[1])),
            Expr::Binary(BinaryOp::Compare(comparison), sides) => {
                format!(
                    "{} {} {}",
                    self.number(&sides[0]),
                    comparison.sign("!="),
                    self.number(&sides[1])
                )
            }
            _ => format!("{} != 0", self.number(expr)),
        }
    }

    fn operand(&mut self, expr: &Expr) -> String {
        let truth = self.truth(expr);
        if matches!(expr, Expr::Sense(Sensor::Is(..))) {
            truth
        } else {
            format!("({truth})")
        }
    }

    fn function(&mut self, name: &str, [left, right]: &[Expr; 2]) -> String {
        format!("{name}({}, {})", self.number(left), self.number(right))
    }

    fn arithmetic(&mut self, whole: &Expr, [left, right]: &[Expr; 2], sign: &str, process: &str) -> String {
        let (left, right) = (self.number(left), self.number(right));
        if !self.ranges.is_some_and(|ranges| ranges.can_overflow(whole)) {
            return format!("({left} {sign} {right})");
        }
        let result = format!("r{}", self.checks.len() + 1);
        self.checks
            .push(format!("{process}({left}, {right}, \\ {result} @\n    "));
        result
    }
}

fn look(side: Side, feature: Feature) -> String {
    let side = match side {
        Side::Left => "LEFT_SIDE",
        Side::Front => "FRONT",
        Side::Right => "RIGHT_SIDE",
    };
    format!("{side}, is{feature:?}")
}
