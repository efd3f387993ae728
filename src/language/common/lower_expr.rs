//! Lowers expressions. Whatever acts, tosses, calls or can fail other than by overflow becomes a node of its own, in
//! the order of the text, and what remains is pure.

use super::ast::{self, ExprKind, Name, Operator};
use super::existence::Existence;
use super::lower::Lowering;
use crate::construct::Builtin;
use crate::ir::{BinaryOp, Call, ErrorKind, Expr, NodeId, Op, Speech, Var, VarKind};
use crate::robot::{Command, Feature, Sensor};

impl<'a> Lowering<'a, '_> {
    /// Goes on if `condition` holds, and to `otherwise` if not.
    pub(super) fn unless(&mut self, condition: &'a ast::Expr, otherwise: NodeId) {
        if let ExprKind::Builtin(Builtin::FlipCoin, _) = condition.kind {
            self.builder.emit(|heads| Op::Toss {
                heads,
                tails: otherwise,
            });
        } else if let ExprKind::Not(inner) = &condition.kind {
            let holds = self.builder.label();
            self.unless(inner, holds);
            self.builder.jump(otherwise);
            self.builder.join(holds);
        } else {
            let condition = self.value(condition);
            self.builder.unless(condition, otherwise);
        }
    }

    /// An expression that stands as a statement.
    pub(super) fn perform(&mut self, expr: &'a ast::Expr) {
        match &expr.kind {
            ExprKind::Call(name, arguments) => self.call(name, arguments, None),
            ExprKind::Builtin(builtin, count) if builtin.acts_on_the_world() => {
                self.act(*builtin, count.as_deref(), None)
            }
            ExprKind::Builtin(Builtin::FlipCoin, _) => self.builder.emit(|next| Op::Toss {
                heads: next,
                tails: next,
            }),
            ExprKind::Builtin(about @ (Builtin::Distance(_) | Builtin::Position(Some(_)) | Builtin::Objects(_)), _) => {
                self.announce(*about, expr)
            }
            ExprKind::Builtin(about @ Builtin::Look(..), _) if self.builder.marks_all() => self.announce(*about, expr),
            _ => {
                self.value(expr);
            }
        }
    }

    fn announce(&mut self, about: Builtin, sensor: &'a ast::Expr) {
        let value = Some(self.value(sensor));
        self.builder.emit(|next| Op::Note { about, value, next });
    }

    pub(super) fn value(&mut self, expr: &'a ast::Expr) -> Expr {
        match &expr.kind {
            ExprKind::Number(number) => Expr::Const(*number),
            ExprKind::Variable(name) => Expr::Var(self.existing(name)),
            ExprKind::Negate(inner) => Expr::binary(BinaryOp::Subtract, Expr::Const(0), self.value(inner)),
            ExprKind::Not(inner) => self.value(inner).for_truth().negation(),
            ExprKind::Binary(operator, left, right) => self.binary(*operator, left, right),
            ExprKind::Call(name, arguments) => {
                self.through_temporary(|this, result| this.call(name, arguments, Some(result)))
            }
            ExprKind::Builtin(builtin, argument) => self.builtin(*builtin, argument.as_deref()),
        }
    }

    fn binary(&mut self, operator: Operator, left: &'a ast::Expr, right: &'a ast::Expr) -> Expr {
        let op = match operator {
            Operator::Add => BinaryOp::Add,
            Operator::Subtract => BinaryOp::Subtract,
            Operator::Multiply => BinaryOp::Multiply,
            Operator::Divide => BinaryOp::Divide,
            Operator::Compare(comparison) => BinaryOp::Compare(comparison),
            Operator::And => BinaryOp::And,
            Operator::Or => BinaryOp::Or,
        };
        let narrow = |side: Expr| {
            if matches!(op, BinaryOp::And | BinaryOp::Or) {
                side.for_truth()
            } else {
                side
            }
        };
        let mut left = narrow(self.value(left));
        let checks_divisor = op == BinaryOp::Divide && self.dialect.fails_on_division_by_zero;
        if has_effects(right) {
            left = self.keep(left);
        } else if self.has_check(right) || (checks_divisor && may_be_zero(right)) {
            left = self.ahead_of_check(left);
        }
        let right = narrow(self.value(right));
        if checks_divisor {
            self.require(right.clone(), ErrorKind::DivisionByZero, None);
        }
        Expr::binary(op, left, right)
    }

    fn builtin(&mut self, builtin: Builtin, argument: Option<&'a ast::Expr>) -> Expr {
        Expr::Sense(match builtin {
            Builtin::Look(side, feature @ (Feature::Obstacle | Feature::Beacon)) => Sensor::Is(side, feature),
            Builtin::Look(side, feature) => Sensor::Run(side, feature),
            Builtin::Distance(bearing) => Sensor::Distance(bearing),
            Builtin::Position(Some(axis)) => Sensor::Position(axis),
            Builtin::Objects(colour) => Sensor::Objects(colour),
            Builtin::Truth(truth) => return Expr::Const(truth.into()),
            Builtin::FlipCoin => return self.through_temporary(Self::toss),
            _ if builtin.acts_on_the_world() => {
                return self.through_temporary(|this, result| this.act(builtin, argument, Some(result)));
            }
            _ => {
                let value = argument.map(|argument| self.value(argument));
                self.builder.emit(|next| match value {
                    Some(value) if builtin == Builtin::Say => Op::Say {
                        speech: Speech::Number(value),
                        next,
                    },
                    value => Op::Note {
                        about: builtin,
                        value,
                        next,
                    },
                });
                return Expr::Const(0);
            }
        })
    }

    fn toss(&mut self, result: Var) {
        let (tails, after) = (self.builder.label(), self.builder.label());
        self.builder.emit(|heads| Op::Toss { heads, tails });
        self.builder.assign(result, Expr::Const(1));
        self.builder.jump(after);
        self.builder.join(tails);
        self.builder.assign(result, Expr::Const(0));
        self.builder.join(after);
    }

    fn act(&mut self, builtin: Builtin, count: Option<&'a ast::Expr>, result: Option<Var>) {
        let count = count.map_or(Expr::Const(1), |count| self.value(count));
        let command = match builtin {
            Builtin::Drive(gear) => (self.dialect.drive)(gear, count),
            Builtin::Turn(rotation) => (self.dialect.turn)(rotation, count),
            Builtin::Go(point) => Command::Go(point, count),
            Builtin::Brush(paint) => Command::Brush(paint),
            Builtin::Grip(grip) => Command::Grip(grip),
            _ => unreachable!("{builtin:?} does not act on the world"),
        };
        self.builder.emit(|next| Op::Act { command, result, next });
    }

    fn call(&mut self, name: &'a Name, arguments: &'a [ast::Expr], result: Option<Var>) {
        let callee = self
            .procedures
            .find(name, arguments.len())
            .expect("resolution has checked every call");
        let last_effect = arguments.iter().rposition(has_effects).unwrap_or(0);
        let last_check = arguments
            .iter()
            .rposition(|argument| self.has_check(argument))
            .unwrap_or(0);
        let mut values = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            let value = self.value(argument);
            values.push(match value {
                _ if index < last_effect => self.keep(value),
                _ if index < last_check => self.ahead_of_check(value),
                _ => value,
            });
        }
        let call = |next| Call {
            callee,
            arguments: values,
            result,
            next: Some(next),
            is_reentrant: false,
            saved: Vec::new(),
        };
        self.builder.emit(|next| Op::Call(Box::new(call(next))));
    }

    fn through_temporary(&mut self, fill: impl FnOnce(&mut Self, Var)) -> Expr {
        let temporary = self.builder.local("value", VarKind::Temporary);
        fill(self, temporary);
        Expr::Var(temporary)
    }

    /// Works `value` out now, so that what happens next cannot change it.
    pub(super) fn keep(&mut self, value: Expr) -> Expr {
        match value {
            Expr::Const(_) => value,
            Expr::Var(variable) if self.builder.is_temporary(variable) => value,
            _ => self.through_temporary(|this, temporary| this.builder.assign(temporary, value)),
        }
    }

    /// Works `value` out now if it could overflow, so that this error comes before that of a later check.
    pub(super) fn ahead_of_check(&mut self, value: Expr) -> Expr {
        if matches!(value, Expr::Binary(..)) {
            self.keep(value)
        } else {
            value
        }
    }

    /// Whether working `expr` out takes a check that a variable exists, or that a divisor is not zero.
    fn has_check(&self, expr: &ast::Expr) -> bool {
        expr.contains(|part| match part {
            ExprKind::Variable(name) => self.scope.creation.at(name) != Existence::Yes,
            ExprKind::Binary(Operator::Divide, _, divisor) => {
                self.dialect.fails_on_division_by_zero && may_be_zero(divisor)
            }
            _ => false,
        })
    }

    /// The variable, after a check that it exists if that is in doubt.
    pub(super) fn existing(&mut self, name: &'a Name) -> Var {
        let variable = self.variable(name);
        let exists = match self.scope.creation.at(name) {
            Existence::Yes => return variable,
            Existence::Maybe => Expr::Var(self.scope.flags[name.key.as_str()]),
            Existence::No => Expr::Const(0),
        };
        self.require(exists, ErrorKind::UndeclaredVariable, Some(variable));
        variable
    }

    fn require(&mut self, condition: Expr, kind: ErrorKind, variable: Option<Var>) {
        let (failure, after) = (self.builder.label(), self.builder.label());
        self.builder.unless(condition, failure);
        self.builder.jump(after);
        self.builder.join(failure);
        self.builder.emit(|_| Op::Fail {
            kind,
            variable,
            cause: None,
        });
        self.builder.join(after);
    }
}

fn may_be_zero(expr: &ast::Expr) -> bool {
    !matches!(expr.kind, ExprKind::Number(1..))
}

/// Whether working `expr` out can change a variable, the world or the output.
fn has_effects(expr: &ast::Expr) -> bool {
    expr.contains(|part| match part {
        ExprKind::Call(..) => true,
        ExprKind::Builtin(builtin, _) => builtin.acts_on_the_world() || *builtin == Builtin::Say,
        _ => false,
    })
}
