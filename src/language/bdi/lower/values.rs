//! Works out expressions.

use super::census::{Lists, raise_to};
use super::emitter::{Emitter, Lowered};
use super::layout::{SCALAR, Tag};
use super::operands::Operand;
use super::shorthand::{apply, at_most, equal, less};
use crate::construct::Control;
use crate::ir::{BinaryOp, Bound, Comparison, ErrorKind, Expr};
use crate::language::bdi::ROBOT;
use crate::language::bdi::syntax::{Name, Path, Value};
use crate::robot::MAX_INT;
use crate::text::words::closest;
use crate::text::{Problem, phrase};

impl<'s> Emitter<'_, 's> {
    pub(super) fn value(&mut self, value: &Value<'s>) -> Lowered<Operand> {
        self.check_size()?;
        Ok(match value {
            Value::Number(number) => Operand::new(Tag::Number, *number),
            Value::Real(real) => return Err(self.refuse_real(real)),
            Value::Truth(truth) => Operand::new(Tag::Truth, i32::from(*truth)),
            Value::Text(text) => Operand::new(Tag::Text, self.symbol(text)),
            Value::Path(path) => match self.at_path(*path) {
                Some(value) => value,
                None => self.function_as_value(*path)?,
            },
            Value::List(items) => self.list_of(items)?,
            Value::Index(parts) => {
                let parts = self.values(&**parts)?;
                self.indexed(&parts[0], &parts[1])
            }
            Value::Not(inner) => {
                self.note_control(Control::Not);
                Operand::new(Tag::Truth, self.value(inner)?.payload.negation())
            }
            Value::Binary(op @ (BinaryOp::And | BinaryOp::Or), sides) => self.short_circuit(*op, sides)?,
            Value::Binary(op, sides) => {
                let sides = self.values(&**sides)?;
                let [left, right] = [&sides[0], &sides[1]].map(|side| self.number(side));
                Operand::new(Tag::Number, self.arithmetic(*op, left, right))
            }
            Value::Chain(comparisons, values) => self.chain(comparisons, values)?,
            Value::Call(path, arguments) => self.call(*path, arguments)?,
            Value::Request(path, request) => self.request(*path, request)?,
        })
    }

    /// From left to right.
    pub(super) fn values(&mut self, values: &[Value<'s>]) -> Lowered<Vec<Operand>> {
        let mut operands = Vec::new();
        let last_call = values.iter().rposition(Value::has_a_call);
        for (place, value) in values.iter().enumerate() {
            let operand = self.value(value)?;
            let precedes_a_call = last_call.is_some_and(|last| place < last);
            operands.push(if precedes_a_call { self.kept(operand) } else { operand });
        }
        Ok(operands)
    }

    /// The address of the local or the global.
    pub(super) fn address_of(&self, name: &str) -> Option<Expr> {
        match self.scope.slot(name) {
            Some(slot) => Some(self.slot(slot as i32)),
            None => self.system.global(name).map(|global| self.layout.global(global)),
        }
    }

    /// `None` if it is no variable or agent.
    pub(super) fn named(&mut self, name: Name<'s>) -> Option<Operand> {
        let Some(address) = self.address_of(name) else {
            return self
                .system
                .agent(name)
                .map(|agent| Operand::new(Tag::Text, agent as i32 + 1));
        };
        let value = Operand::at(address);
        if self.scope.slot(name).is_none_or(|slot| slot >= self.scope.parameters) {
            self.require_bound(&value.tag, name);
        }
        Some(value)
    }

    /// `None` if the path can only mean a function.
    pub(super) fn at_path(&mut self, path: Path<'s>) -> Option<Operand> {
        if path.owner.is_some() {
            return None;
        }
        self.named(path.name)
    }

    pub(super) fn require_bound(&mut self, tag: &Expr, name: &str) {
        let cause = phrase!(
            "\"{name}\" is read before it has a value",
            "\"{name}\" é lida antes de ter valor"
        );
        self.require(tag.clone(), ErrorKind::UnboundVariable, cause);
    }

    pub(super) fn warn_of_unknown(&mut self, name: Name<'s>) {
        let system = self.system;
        let variables = self
            .scope
            .locals
            .iter()
            .copied()
            .chain(system.globals.iter().map(|it| it.target));
        let others = system
            .functions
            .iter()
            .map(|it| it.item.name)
            .chain(system.agents.iter().map(|it| it.name.as_str()));
        let message = phrase!(
            "Nothing here is called \"{name}\", so a run that gets here stops with an error.",
            "Nada aqui se chama \"{name}\", por isso uma execução que chega aqui para com um erro."
        );
        let problem = Problem::new("unknown-name", message);
        let problem = match name {
            ROBOT => problem.help(phrase!("Start with import robot", "Comece com import robot")),
            _ => problem.suggesting(closest(name, variables.chain(others).filter(|it| *it != name))),
        };
        self.warn(name, problem);
    }

    fn list_of(&mut self, items: &[Value<'s>]) -> Lowered<Operand> {
        self.allow_lists();
        let (items, list) = (self.values(items)?, self.temporary());
        for item in &items {
            let cause = phrase!("a list is put inside a list", "uma lista é posta dentro de outra");
            self.require(item.is_list().negation(), ErrorKind::WrongType, cause);
        }
        self.require_room(
            at_most(items.len() as i32, self.builder.brief.room.of(Bound::List)),
            Bound::List,
        );
        for (item, place) in items.iter().zip(1..) {
            self.put_scalar(&(&list + SCALAR * place), item);
        }
        self.put_scalar(&list, &Operand::new(Tag::List, items.len() as i32));
        Ok(Operand::at(list))
    }

    pub(super) fn allow_lists(&mut self) {
        raise_to(&mut self.census.lists, Lists::Any);
    }

    /// A negative index counts from the end.
    fn indexed(&mut self, list: &Operand, index: &Operand) -> Operand {
        let (length, index) = (self.list(list), self.number(index));
        let is_inside = Expr::all([at_most(Expr::Const(0) - &length, &index), less(&index, &length)]);
        self.builder.require(is_inside, ErrorKind::BadIndex, None);
        let index = self.hold("index", apply(BinaryOp::Modulo, index, length));
        self.item(list, &index)
    }

    /// As in Python, it gives one of its sides.
    fn short_circuit(&mut self, op: BinaryOp, [left, right]: &[Value<'s>; 2]) -> Lowered<Operand> {
        let is_and = op == BinaryOp::And;
        self.note_control(if is_and { Control::And } else { Control::Or });
        let left = self.value(left)?;
        let slot = self.temporary();
        let done = self.builder.label();
        self.put(&slot, &left);
        self.builder
            .unless(if is_and { left.payload } else { left.payload.negation() }, done);
        let right = self.value(right)?;
        self.put(&slot, &right);
        self.builder.join(done);
        Ok(Operand::at(slot))
    }

    pub(super) fn arithmetic(&mut self, op: BinaryOp, left: Expr, right: Expr) -> Expr {
        let size = |number: &Expr| apply(BinaryOp::Max, number, Expr::Const(0) - number);
        let can_add = |amount: Expr| {
            let highest = Expr::Const(MAX_INT) - apply(BinaryOp::Max, &amount, 0);
            Expr::all([
                at_most(&left, highest),
                at_most(Expr::Const(-MAX_INT) - apply(BinaryOp::Min, amount, 0), &left),
            ])
        };
        let (is_safe, kind) = match op {
            BinaryOp::Add => (can_add(right.clone()), ErrorKind::Overflow),
            BinaryOp::Subtract => (can_add(Expr::Const(0) - &right), ErrorKind::Overflow),
            BinaryOp::Multiply => {
                let largest = apply(BinaryOp::Divide, MAX_INT, apply(BinaryOp::Max, size(&right), 1));
                (at_most(size(&left), largest), ErrorKind::Overflow)
            }
            _ => (right.clone(), ErrorKind::DivisionByZero),
        };
        self.builder.require(is_safe, kind, None);
        self.hold("number", Expr::binary(op, left, right))
    }

    fn chain(&mut self, comparisons: &[Comparison], values: &[Value<'s>]) -> Lowered<Operand> {
        let mut left = self.value(&values[0])?;
        let fails = self.builder.label();
        let mut holds = Expr::Const(1);
        for (&comparison, value) in comparisons.iter().zip(&values[1..]) {
            self.builder.unless(holds, fails);
            if value.has_a_call() {
                left = self.kept(left);
            }
            let right = self.value(value)?;
            holds = match comparison {
                Comparison::Equal => self.are_equal(&left, &right),
                Comparison::NotEqual => equal(self.are_equal(&left, &right), 0),
                _ => Expr::compare(comparison, self.number(&left), self.number(&right)),
            };
            left = right;
        }
        let verdict = self.variable("holds", holds);
        let done = self.builder.label();
        self.builder.jump(done);
        self.builder.current = fails;
        self.set(verdict, 0);
        self.builder.join(done);
        Ok(Operand::new(Tag::Truth, Expr::Var(verdict)))
    }
}
