//! The plans that an agent knows, where those can change.

use super::bases::Quoted;
use super::emitter::{Emitter, Lowered};
use super::layout::{Queue, Tag};
use super::matching::Term;
use super::operands::Operand;
use super::shorthand::{at, equal, less, lookup};
use super::story::Part;
use crate::ir::Expr;
use crate::language::bdi::scope::Scope;
use crate::language::bdi::syntax::{Request, Trigger};
use crate::language::bdi::system::{Home, Housed};
use crate::text::{Problem, phrase};

impl<'s> Emitter<'_, 's> {
    fn repertoire(&self, agent: &Expr) -> Queue {
        self.layout.queue(agent, self.layout.plans)
    }

    pub(super) fn plan_count(&self, agent: &Expr) -> Expr {
        if self.census.changes_plans {
            return self.repertoire(agent).count();
        }
        lookup(
            "plan_count",
            self.first_plans.iter().map(|plans| plans.len() as i32).collect(),
            agent,
        )
    }

    pub(super) fn plan_at(&self, agent: &Expr, index: &Expr) -> Expr {
        if self.census.changes_plans {
            return at(self.repertoire(agent).row(index));
        }
        let most = self.first_plans.iter().map(Vec::len).max().unwrap_or(0);
        let padded = |plans: &Vec<usize>| {
            (0..most)
                .map(|place| plans.get(place).map_or(0, |&plan| plan as i32))
                .collect::<Vec<_>>()
        };
        lookup(
            "plans",
            self.first_plans.iter().flat_map(padded).collect(),
            agent.clone() * most as i32 + index,
        )
    }

    pub(super) fn give_first_plans(&mut self, number: usize) {
        if !self.census.changes_plans {
            return;
        }
        let system = self.system;
        let agent = Expr::Const(number as i32);
        let plans = self.first_plans[number].clone();
        let own = plans
            .iter()
            .filter(|&&plan| system.plans[plan].home == Home::Type(system.agents[number].kind));
        self.write(self.layout.within(&agent, self.layout.own_plans), own.count() as i32);
        self.write(self.repertoire(&agent).address, plans.len() as i32);
        for (&plan, index) in plans.iter().zip(0..) {
            self.write(self.repertoire(&agent).row(index), plan as i32);
        }
    }

    pub(super) fn add_quoted_plan(&mut self, plan: usize, agent: &Expr) {
        self.census.plans.insert(plan);
        self.learn(&Expr::Const(plan as i32), agent);
        let trigger = self.trigger_text(plan);
        self.tell(
            [
                "adds to the plans of {} one for {}",
                "acrescenta aos planos de {} um para {}",
            ],
            vec![Part::Agent(agent.clone()), trigger],
        );
    }

    fn trigger_text(&self, plan: usize) -> Part {
        let Trigger { change, literal } = &self.system.plans[plan].item.trigger;
        Part::Text(format!("{} {}", change.sign(), literal.text))
    }

    /// A new plan ranks after the agent's own, and before those that it inherits.
    fn learn(&mut self, plan: &Expr, agent: &Expr) {
        self.census.changes_plans = true;
        self.census.adds_plans = true;
        let known = self.repertoire(agent);
        let own = self.layout.within(agent, self.layout.own_plans);
        let done = self.builder.label();
        self.each(&known.count(), |this, index| {
            this.builder.unless(equal(at(known.row(index)), plan).negation(), done);
        });
        self.copy(known.row(at(&own)) + 1, known.row(at(&own)), known.count() - at(&own));
        self.write(known.row(at(&own)), plan);
        self.write(&own, at(&own) + 1);
        self.write(&known.address, known.count() + 1);
        self.builder.join(done);
    }

    pub(super) fn teach(&mut self, request: &Request<'s>, teacher: &Expr, answer: &Expr) -> Lowered {
        self.census.changes_plans = true;
        let (plan, learner) = (self.variable("plan", 0), self.owner());
        let is_wanted = self.selects(request, &Expr::Var(plan))?;
        self.each(&self.plan_count(teacher), |this, index| {
            this.set(plan, this.plan_at(teacher, &index));
            this.when(is_wanted, |this| {
                this.learn(&Expr::Var(plan), &learner);
                this.write(answer + 1, 1);
            });
        });
        Ok(())
    }

    pub(super) fn remove_plans(&mut self, request: &Request<'s>, agent: &Expr) -> Lowered {
        self.census.changes_plans = true;
        let known = self.repertoire(agent);
        let own = self.layout.within(agent, self.layout.own_plans);
        let index = self.variable("index", known.count());
        let done = self.builder.label();
        let is_wanted = self.selects(request, &at(known.row(Expr::Var(index))))?;
        let top = self.head();
        self.builder.unless(Expr::Var(index), done);
        self.set(index, Expr::Var(index) - 1);
        self.builder.unless(is_wanted, top);
        self.remove(&known, &Expr::Var(index));
        self.write(&own, at(&own) - less(Expr::Var(index), at(&own)));
        self.tell(
            ["removes a plan of {}", "remove um plano de {}"],
            vec![Part::Agent(agent.clone())],
        );
        self.builder.jump(top);
        self.builder.current = done;
        Ok(())
    }

    /// Whether `request` is about the plan whose number is `plan`.
    fn selects(&mut self, request: &Request<'s>, plan: &Expr) -> Lowered<Expr> {
        let system = self.system;
        let mut cases = Vec::new();
        let candidates = self.census.plans.clone().into_iter().map(|id| (id, &system.plans[id]));
        match request {
            Request::RemoveLabelled(label) => {
                cases.extend(
                    candidates
                        .filter(|(_, it)| it.item.label == Some(label))
                        .map(|(id, _)| equal(plan, id as i32)),
                );
                if cases.is_empty() {
                    let message = phrase!("No plan has the label @{label}.", "Nenhum plano tem o rótulo @{label}.");
                    self.warn(label, Problem::new("unknown-label", message));
                }
            }
            Request::AskHow(wanted) | Request::RemovePlans(wanted) => {
                let Quoted { pattern, .. } = if request.is_question() {
                    self.question(&wanted.literal)?.0
                } else {
                    self.quoted(&wanted.literal)?
                };
                for (id, Housed { home, item }) in candidates {
                    if item.trigger.change == wanted.change && item.trigger.literal.is_like(&wanted.literal) {
                        let scope = Scope::of_plan(system, *home, item);
                        // Only whether two cells are the same matters, so any number will do for each.
                        let own = self.pattern(&item.trigger.literal, &mut |_, name| {
                            Ok(scope
                                .slot(name)
                                .filter(|&slot| slot < scope.parameters)
                                .map(|slot| Term::Cell((slot as i32).into())))
                        })?;
                        cases.push(Expr::all([
                            equal(plan, id as i32),
                            can_unify(&pattern.terms, &own.terms),
                        ]));
                    }
                }
            }
            _ => {}
        }
        Ok(Expr::any(cases))
    }
}

/// The cells of the `trigger` are all free. Places that share a cell on either side must agree on all their values.
fn can_unify(wanted: &[Term], trigger: &[Term]) -> Expr {
    let mut class: Vec<_> = (0..wanted.len()).collect();
    let pairs = || (0..wanted.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
    for [earlier, later] in pairs() {
        let share = |terms: &[Term]| matches!((&terms[earlier], &terms[later]), (Term::Cell(one), Term::Cell(other)) if one == other);
        if share(wanted) || share(trigger) {
            let (kept, merged) = (class[earlier], class[later]);
            for member in class.iter_mut().filter(|member| **member == merged) {
                *member = kept;
            }
        }
    }
    let mut values: Vec<(usize, Operand)> = Vec::new();
    for (place, class) in class.into_iter().enumerate() {
        if let Some(value) = wanted[place].value() {
            values.push((class, value));
        }
        if let Term::Known(value) = &trigger[place] {
            values.push((class, value.clone()));
        }
    }
    let mut conditions = Vec::new();
    for (place, (class, one)) in values.iter().enumerate() {
        for (_, other) in values[..place].iter().filter(|(other, _)| other == class) {
            conditions.push(Expr::any([
                one.is(Tag::Unbound),
                other.is(Tag::Unbound),
                one.is_same_as(other),
            ]));
        }
    }
    Expr::all(conditions)
}
