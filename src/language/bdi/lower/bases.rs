//! Changes to an agent's beliefs and objectives, and the events that they raise.

use super::census::raise_to;
use super::emitter::{Emitter, Lowered};
use super::layout::{PURSUING_FIRST, PURSUING_REMOVED, Queue, SCALAR, Tag};
use super::matching::{Match, Pattern, Rows, Term};
use super::operands::Operand;
use super::shorthand::{at, equal, less, lookup, unequal};
use super::story::Part;
use crate::ir::{ErrorKind, Expr};
use crate::language::bdi::syntax::{Change, Literal, Name, Path, Request, Trigger, is_variable};
use crate::text::{Problem, phrase};

/// A pattern whose variables are copies of the frame's.
pub(super) struct Quoted<'s> {
    pub(super) pattern: Pattern,
    pub(super) variables: Vec<Copied<'s>>,
}

pub(super) struct Copied<'s> {
    pub(super) name: Name<'s>,
    pub(super) slot: Expr,
    pub(super) cell: Expr,
}

impl<'s> Emitter<'_, 's> {
    pub(super) fn request(&mut self, Path { owner, name }: Path<'s>, request: &Request<'s>) -> Lowered<Operand> {
        let agent = self.addressee(owner);
        let agent = self.hold("addressee", agent);
        if !matches!(request, Request::HasObjective(_)) {
            self.note_effect(name);
        }
        if let Some(literal) = request.literal() {
            self.check_names(literal)?;
        }
        match request {
            Request::Change(trigger) => self.change_base(trigger, &agent, owner.is_some())?,
            Request::HasObjective(literal) => return self.has_objective(literal, &agent),
            Request::AddPlan(plan) => self.add_quoted_plan(*plan, &agent),
            Request::RemovePlans(_) | Request::RemoveLabelled(_) => self.remove_plans(request, &agent)?,
            _ => return self.ask(request, &agent, owner.is_some()),
        }
        Ok(Operand::new(Tag::Truth, 0))
    }

    /// A local in lower case is never free, and a global is never meant.
    fn check_names(&mut self, literal: &Literal<'s>) -> Lowered {
        for name in literal.names() {
            if self.scope.global(self.system, name).is_some() {
                let message = phrase!(
                    "Here \"{name}\" does not stand for the global of that name.",
                    "Aqui \"{name}\" não vale pela global de mesmo nome."
                );
                let problem = Problem::new("global-in-literal", message).help(phrase!(
                    "Copy the global to a local first.",
                    "Copie antes a global para uma local."
                ));
                if is_variable(name) {
                    return Err(self.system.source.error_at(name, problem));
                }
                self.warn(name, problem);
            } else if self.scope.slot(name).is_some() && !is_variable(name) {
                self.named(name);
            }
        }
        Ok(())
    }

    pub(super) fn quoted(&mut self, literal: &Literal<'s>) -> Lowered<Quoted<'s>> {
        let mut variables: Vec<Copied<'s>> = Vec::new();
        let pattern = self.pattern(literal, &mut |this, name| {
            let Some(slot) = this.scope.slot(name).map(|slot| this.slot(slot as i32)) else {
                return Ok(None);
            };
            if !is_variable(name) {
                return Ok(Some(Term::Known(Operand::scalar_at(&slot))));
            }
            if variables.iter().all(|known| known.name != name) {
                let cell = this.scratch(SCALAR);
                this.copy(&cell, &slot, SCALAR);
                variables.push(Copied { name, slot, cell });
            }
            Ok(variables
                .iter()
                .find(|known| known.name == name)
                .map(|known| Term::Cell(known.cell.clone())))
        })?;
        Ok(Quoted { pattern, variables })
    }

    fn change_base(&mut self, Trigger { change, literal }: &Trigger<'s>, agent: &Expr, is_order: bool) -> Lowered {
        let Quoted { pattern, variables } = self.quoted(literal)?;
        if matches!(change, Change::RemoveBelief | Change::RemoveObjective) {
            self.remove_all(*change, literal, &pattern, agent, is_order);
            return Ok(());
        }
        self.refuse_variables(literal, |name| name == "_")?;
        for Copied { name, cell, .. } in &variables {
            self.require_bound(&at(cell), name);
        }
        let row = self.add(*change, literal, &pattern, agent, is_order);
        self.tell_change(*change, &row, is_order.then_some(agent));
        Ok(())
    }

    pub(super) fn refuse_variables(&self, literal: &Literal<'s>, is_free: impl Fn(&str) -> bool) -> Lowered {
        let Some(name) = literal.names().find(|name| is_free(name)) else {
            return Ok(());
        };
        let message = phrase!(
            "A fact or an objective cannot hold a variable, and \"{name}\" is one.",
            "Um fato ou um objetivo não pode conter uma variável, e \"{name}\" é uma."
        );
        Err(self.mistake(name, "variable-in-fact", message))
    }

    fn base_changed_by(&self, change: Change, agent: &Expr) -> Queue {
        let shape = match change {
            Change::AddBelief | Change::RemoveBelief => self.layout.beliefs,
            Change::AddObjective | Change::RemoveObjective => self.layout.objectives,
        };
        self.layout.queue(agent, shape)
    }

    /// Gives the address of the new fact.
    pub(super) fn add(
        &mut self,
        change: Change,
        literal: &Literal<'s>,
        pattern: &Pattern,
        agent: &Expr,
        is_order: bool,
    ) -> Expr {
        let layout = self.layout;
        for value in pattern.values() {
            let cause = phrase!(
                "a list or a function is put in a fact",
                "uma lista ou uma função é posta em um fato"
            );
            self.require(less(value.tag, Tag::Function), ErrorKind::WrongType, cause);
        }

        let row = self.append(&self.base_changed_by(change, agent));
        self.write_fact(&row, pattern);
        if change != Change::AddBelief {
            return row;
        }
        raise_to(
            &mut self.census.annotations,
            pattern.annotations.len() as i32 + i32::from(is_order),
        );
        if self.census.reads_annotations {
            let place = |place: usize| &row + (Expr::Const(place as i32) * layout.annotation + layout.first_annotation);
            for (number, annotation) in pattern.annotations.iter().enumerate() {
                self.write_fact(&place(number), annotation);
            }
            raise_to(&mut self.census.annotation_arity, 1);
            let source = Pattern {
                name: "source".to_owned(),
                terms: vec![Term::Known(Operand::new(Tag::Text, self.owner() + 1))],
                annotations: Vec::new(),
            };
            let is_from_another = if is_order {
                unequal(agent, self.owner())
            } else {
                Expr::Const(0)
            };
            self.when(is_from_another, |this| {
                this.write_fact(&place(pattern.annotations.len()), &source)
            });
        }
        self.raise_event(change, literal, &row, agent);
        row
    }

    fn write_fact(&mut self, row: &Expr, pattern: &Pattern) {
        let predicate = self.predicate(&pattern.name, pattern.terms.len());
        self.write(row, predicate);
        for (value, place) in pattern.terms.iter().filter_map(Term::value).zip(0..) {
            self.put_scalar(&(row + (1 + SCALAR * place)), &value);
        }
    }

    fn remove_all(&mut self, change: Change, literal: &Literal<'s>, pattern: &Pattern, agent: &Expr, is_order: bool) {
        let layout = self.layout;
        let done = self.builder.label();
        let queue = self.base_changed_by(change, agent);
        let Match {
            next_row, index, row, ..
        } = self.match_rows(pattern, &Rows::from(&queue), done);
        self.tell_change(change, &row, is_order.then_some(agent));
        self.raise_event(change, literal, &row, agent);
        if change == Change::RemoveObjective {
            let pursuit = layout.within(agent, layout.pursuit);
            let is_current = Expr::all([equal(Expr::Var(index), 0), equal(at(&pursuit), PURSUING_FIRST)]);
            self.when(is_current, |this| this.write(&pursuit, PURSUING_REMOVED));
        }
        self.remove(&queue, &Expr::Var(index));
        self.set(index, Expr::Var(index) - 1);
        self.builder.jump(next_row);
        self.builder.current = done;
    }

    /// An event is queued only if the agent has, or could get, a plan for its kind and its predicate.
    fn raise_event(&mut self, change: Change, literal: &Literal<'s>, row: &Expr, agent: &Expr) {
        let system = self.system;
        let answers_it = |plan: &usize| {
            let trigger = &system.plans[*plan].item.trigger;
            trigger.change == change && trigger.literal.is_like(literal)
        };
        let anyone_may = self.census.adds_plans && self.census.plans.iter().any(answers_it);
        let hears = self
            .first_plans
            .iter()
            .map(|plans| i32::from(anyone_may || plans.iter().any(answers_it)));
        self.when(lookup("hears", hears.collect(), agent), |this| {
            let event = this.append(&this.layout.queue(agent, this.layout.events));
            this.write(&event, change as i32);
            this.copy(event + 1, row, this.layout.fact);
        });
    }

    fn tell_change(&mut self, change: Change, row: &Expr, other: Option<&Expr>) {
        let words = match (change, other.is_some()) {
            (Change::AddBelief, false) => ["now believes {}", "passa a acreditar em {}"],
            (Change::AddBelief, true) => ["makes {} believe {}", "faz {} acreditar em {}"],
            (Change::RemoveBelief, false) => ["stops believing {}", "deixa de acreditar em {}"],
            (Change::RemoveBelief, true) => ["makes {} stop believing {}", "faz {} deixar de acreditar em {}"],
            (Change::AddObjective, false) => ["adds the objective {}", "acrescenta o objetivo {}"],
            (Change::AddObjective, true) => ["gives {} the objective {}", "dá a {} o objetivo {}"],
            (Change::RemoveObjective, false) => ["gives up the objective {}", "desiste do objetivo {}"],
            (Change::RemoveObjective, true) => ["makes {} give up the objective {}", "faz {} desistir do objetivo {}"],
        };
        let mut parts = Vec::new();
        if let Some(other) = other {
            parts.push(Part::Agent(other.clone()));
        }
        parts.push(Part::Fact(row.clone()));
        self.tell(words, parts);
    }

    fn has_objective(&mut self, literal: &Literal<'s>, agent: &Expr) -> Lowered<Operand> {
        let pattern = self.quoted(literal)?.pattern;
        let done = self.builder.label();
        let found = self.variable("found", 0);
        self.match_rows(
            &pattern,
            &Rows::from(&self.layout.queue(agent, self.layout.objectives)),
            done,
        );
        self.set(found, 1);
        self.builder.join(done);
        Ok(Operand::new(Tag::Truth, Expr::Var(found)))
    }
}
