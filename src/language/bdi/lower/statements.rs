//! Plans and functions. Each line is a step, and starts at a place of its own.

use std::collections::BTreeSet;

use super::emitter::{Body, Emitter, Guarded, Lowered, Place};
use super::layout::{PLACE, SLOTS, Tag};
use super::matching::{Rows, Term, Unfolding, Way};
use super::operands::Operand;
use super::shorthand::{at, less, unequal};
use super::story::Part;
use crate::construct::Control;
use crate::ir::{BinaryOp, Expr, NodeId};
use crate::language::bdi::scope::Scope;
use crate::language::bdi::syntax::{Action, Assignment, Name, Statement, Value, is_variable};
use crate::language::bdi::system::Housed;
use crate::text::{Problem, phrase};

/// `None` at the end of the body.
type Next = Option<Place>;

/// A line that has been started.
struct OpenLine {
    first_temporary: i32,
    reserved: BTreeSet<usize>,
}

impl<'s> Emitter<'_, 's> {
    pub(super) fn lower_function(&mut self, id: usize) -> Lowered {
        let Housed { home, item } = self.system.functions[id];
        self.enter(Body::Function(id), Scope::of_function(self.system, home, item));
        self.block(&item.body, self.start_of_function(id), None)
    }

    /// From its place, it is tried on the event.
    pub(super) fn lower_plan(&mut self, id: usize) -> Lowered {
        let Housed { home, item: plan } = self.system.plans[id];
        self.enter(Body::Pure, Scope::of_plan(self.system, home, plan));
        let parameters = self.scope.locals[..self.scope.parameters].to_vec();
        for name in parameters.into_iter().filter(|name| !is_variable(name)) {
            let message = phrase!(
                "\"{name}\" is taken as a parameter, since the plan reads it. A capital letter would say so.",
                "\"{name}\" vale como parâmetro, pois o plano a lê. Uma maiúscula deixaria isso claro."
            );
            self.warn(name, Problem::new("lower-case-parameter", message));
        }
        self.define(self.start_of_plan(id), self.line_of(plan.trigger.literal.name));
        let trigger = self.pattern(&plan.trigger.literal, &mut |this, name| {
            let slot = this.scope.slot(name).filter(|&slot| slot < this.scope.parameters);
            Ok(slot.map(|slot| Term::Cell(this.slot(slot as i32))))
        })?;
        let event = Rows {
            first: (self.layout.event + 1).into(),
            count: 1.into(),
            stride: 0,
        };
        let retry = self.match_rows(&trigger, &event, self.exits.next_plan).retry;
        if let Some(context) = &plan.context {
            self.context(context, retry)?;
        }
        self.free_slots(self.scope.locals.len() as i32);
        let first = self.new_place();
        self.write(self.field(PLACE), first);
        self.tell(
            ["takes this plan for {}", "escolhe este plano para {}"],
            vec![Part::Event(self.layout.event.into())],
        );
        self.builder.jump(self.exits.plan_applies);
        self.body = Body::Plan;
        self.block(&plan.body, first, None)
    }

    /// A search, as `matching` has them.
    fn context(&mut self, context: &Value<'s>, fail: NodeId) -> Lowered<NodeId> {
        match context {
            Value::Binary(BinaryOp::And, sides) => {
                self.note_control(Control::And);
                let retry = self.context(&sides[0], fail)?;
                return self.context(&sides[1], retry);
            }
            Value::Binary(BinaryOp::Or, sides) => {
                self.note_control(Control::Or);
                let ways = sides
                    .iter()
                    .map(|side| Box::new(move |this: &mut Self, fail| this.context(side, fail)) as Way<'_, Self>);
                return self.either(ways.collect(), fail);
            }
            Value::Not(inner) => self.refute(inner, fail)?,
            _ => match self.scope.as_query(self.system, context) {
                Some(query) => {
                    let pattern = self.pattern(&query, &mut |this, name| Ok(this.term_in_context(name)))?;
                    return self.solve(&pattern, &self.agent(), &Unfolding::default(), fail);
                }
                None => {
                    let holds = self.value(context)?.payload;
                    self.builder.unless(holds, fail);
                }
            },
        }
        Ok(fail)
    }

    fn term_in_context(&mut self, name: Name<'s>) -> Option<Term> {
        match self.scope.slot(name) {
            Some(slot) if is_variable(name) => Some(Term::Cell(self.slot(slot as i32))),
            // The body has not run, so its own locals are no more than constants here.
            Some(slot) if slot >= self.scope.parameters => None,
            _ => self.named(name).map(Term::Known),
        }
    }

    /// Goes on only if `inner` has no answer. Either way it binds nothing.
    fn refute(&mut self, inner: &Value<'s>, fail: NodeId) -> Lowered {
        self.note_control(Control::Not);
        let words = (self.scope.locals.len() as i32).saturating_mul(self.layout.value);
        let saved = self.scratch(words);
        let has_no_answer = self.builder.label();
        self.copy(&saved, self.field(SLOTS), words);
        self.context(inner, has_no_answer)?;
        self.copy(self.field(SLOTS), saved, words);
        self.builder.jump(fail);
        self.builder.current = has_no_answer;
        Ok(())
    }

    fn block(&mut self, statements: &[Statement<'s>], mut place: Place, after: Next) -> Lowered {
        for (index, statement) in statements.iter().enumerate() {
            let next = if index + 1 < statements.len() {
                Some(self.new_place())
            } else {
                after
            };
            self.statement(statement, place, next)?;
            place = next.unwrap_or(place);
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Statement<'s>, place: Place, next: Next) -> Lowered {
        self.check_size()?;
        if let Action::For(assignment, body) = &statement.action {
            return self.for_loop(statement, assignment, body, place, next);
        }
        let line = self.open_line(statement, statement.value(), place);
        let value = match statement.value() {
            Some(value) => self.value(value)?,
            None => Operand::new(Tag::Truth, 0),
        };
        match &statement.action {
            Action::If(_, [then, otherwise]) => {
                self.note_control(Control::If);
                if !otherwise.is_empty() {
                    self.note_control(Control::Else);
                }
                let starts = [self.new_place(), self.new_place()];
                let if_false = if otherwise.is_empty() { next } else { Some(starts[1]) };
                self.branch(value.payload, line, Some(starts[0]), if_false);
                self.block(then, starts[0], next)?;
                return self.block(otherwise, starts[1], next);
            }
            Action::While(_, body) => {
                self.note_control(Control::While);
                let start = self.new_place();
                self.branch(value.payload, line, Some(start), next);
                return self.block(body, start, Some(place));
            }
            Action::Return(_) => {
                self.note_control(Control::Return);
                self.put(&self.layout.result.into(), &value);
                self.close_line(line);
                self.leave_function();
                return Ok(());
            }
            Action::Assign(Assignment { target, .. }) => self.assign(target, &value)?,
            Action::Pass => self.tell(["does nothing", "não faz nada"], Vec::new()),
            Action::Evaluate(_) | Action::For(..) => {}
        }
        self.close_line(line);
        self.go(next);
        Ok(())
    }

    fn branch(&mut self, condition: Expr, line: OpenLine, then: Next, otherwise: Next) {
        let holds = self.hold("holds", condition);
        self.close_line(line);
        self.when(holds, |this| {
            this.tell(
                ["finds the condition true", "vê que a condição é verdadeira"],
                Vec::new(),
            );
            this.go(then);
        });
        self.tell(["finds the condition false", "vê que a condição é falsa"], Vec::new());
        self.go(otherwise);
    }

    /// The list and the count of passes have slots until the loop is over. Each pass is a step, and so is the end.
    fn for_loop(
        &mut self,
        statement: &Statement<'s>,
        header: &Assignment<'s>,
        body: &[Statement<'s>],
        place: Place,
        next: Next,
    ) -> Lowered {
        self.note_control(Control::For);
        let first_slot = self.slots;
        let list = self.temporary();
        let passes = self.temporary();
        let (again, start) = (self.new_place(), self.new_place());
        for (place, value) in [(place, Some(&header.value)), (again, None)] {
            let line = self.open_line(statement, value, place);
            if let Some(value) = value {
                let value = self.value(value)?;
                self.list_or_false(&value);
                self.put(&list, &value);
            }
            self.close_line(line);
            let is_over = self.builder.label();
            self.builder.unless(less(at(&passes), at(&list + 1)), is_over);
            let item = self.item(&Operand::at(list.clone()), &at(&passes));
            self.assign(header.target, &item)?;
            self.write(&passes, at(&passes) + 1);
            self.go(Some(start));
            self.builder.current = is_over;
            self.clear(&list, 2 * self.layout.value);
            self.tell(["finds no more items", "não acha mais itens"], Vec::new());
            self.go(next);
        }
        self.block(body, start, Some(again))?;
        self.slots = first_slot;
        Ok(())
    }

    fn assign(&mut self, target: Name<'s>, value: &Operand) -> Lowered {
        let Some(address) = self.address_of(target).filter(|_| self.system.agent(target).is_none()) else {
            let message = phrase!(
                "\"{target}\" is the name of an agent, so it cannot be assigned.",
                "\"{target}\" é o nome de um agente, por isso não pode receber um valor."
            );
            return Err(self.mistake(target, "duplicate-name", message));
        };
        if self.scope.global(self.system, target).is_some() {
            self.note_effect(target);
        }
        self.note_control(Control::Variable);
        self.put(&address, value);
        self.tell(
            ["sets {} to {}", "faz {} valer {}"],
            vec![Part::Text(target.to_owned()), Part::Value(address)],
        );
        Ok(())
    }

    /// A line that may last more than a step takes the globals that it names, until it is over.
    fn open_line(&mut self, statement: &Statement<'s>, value: Option<&Value<'s>>, place: Place) -> OpenLine {
        let line = self.line_of(statement.start);
        let mut names = Vec::from_iter(statement.target());
        self.define(place, line);
        if let Some(value) = value {
            value.each_name(|name| names.push(name));
        }
        let globals: BTreeSet<_> = names
            .iter()
            .filter_map(|name| self.scope.global(self.system, name))
            .collect();
        let may_last = |part: &Value<'s>| match part {
            Value::Call(path, _) => !self.is_built_in(*path),
            Value::Request(path, request) => path.owner.is_some() && request.is_question(),
            _ => false,
        };
        let reserved = if value.is_some_and(|value| value.contains(may_last)) {
            globals.clone()
        } else {
            BTreeSet::new()
        };
        self.census.reserved.extend(&reserved);
        self.guarded.insert(place, Guarded { line, globals });
        self.count_holds(&reserved, 1);
        OpenLine {
            first_temporary: self.slots,
            reserved,
        }
    }

    fn close_line(&mut self, line: OpenLine) {
        self.free_slots(line.first_temporary);
        self.count_holds(&line.reserved, -1);
    }

    fn count_holds(&mut self, globals: &BTreeSet<usize>, more: i32) {
        if globals.is_empty() {
            return;
        }
        self.when(Expr::Var(self.registers.is_pure).negation(), |this| {
            for &global in globals {
                let holder = this.layout.holder(global);
                let count = this.layout.holder(global) + 1;
                this.write(&count, at(&count) + more);
                this.write(holder, (this.agent() + 1) * unequal(at(count), 0));
            }
        });
    }

    fn go(&mut self, next: Next) {
        match (next, self.body) {
            (Some(place), _) => {
                self.write(self.field(PLACE), place);
                self.builder.jump(self.exits.step_is_over);
            }
            (None, Body::Function(_)) => {
                self.put(&self.layout.result.into(), &Operand::new(Tag::Truth, 0));
                self.leave_function();
            }
            (None, _) => self.builder.jump(self.exits.plan_is_over),
        }
    }
}
