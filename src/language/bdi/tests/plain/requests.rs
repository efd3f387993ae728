//! Changes and asks about beliefs, objectives and plans.

use std::collections::BTreeSet;

use super::{Outcome, Turn, fail};
use crate::ir::ErrorKind;
use crate::language::bdi::syntax::{Change, Literal, Request, Trigger, is_variable};
use crate::language::bdi::tests::logic::{self, Bindings, Datum, Fact, matches, resolved};

impl<'s> Turn<'_, 's> {
    pub(super) fn serve(&mut self, request: &'s Request<'s>, agent: usize) -> Outcome<Datum> {
        let system = self.system;
        let asker = self.frame().owner;
        let locals = self.frame().locals.clone();
        let is_free_again =
            |name: &str, value: &Datum| request.is_question() && is_variable(name) && *value == Datum::Truth(false);
        let value_of = |name: &str| locals.get(name).filter(|value| !is_free_again(name, value)).cloned();
        let mut goal = request.literal().map(|literal| logic::fact(literal, 0, &value_of));
        let free: BTreeSet<_> = request
            .literal()
            .into_iter()
            .flat_map(Literal::names)
            .filter(|name| *name != "_" && is_variable(name) && value_of(name).is_none())
            .collect();
        let is_selected = |plan: &usize, goal: &Option<Fact>| match (request, &system.plans[*plan].item.trigger, goal) {
            (Request::AskHow(wanted) | Request::RemovePlans(wanted), Trigger { change, literal }, Some(goal)) => {
                wanted.change == *change
                    && !matches(goal, &logic::fact(literal, 1, &|_| None), &Bindings::new()).is_empty()
            }
            (Request::RemoveLabelled(label), ..) => system.plans[*plan].item.label == Some(label),
            _ => false,
        };
        let selected: Vec<_> = self
            .plans(agent)
            .into_iter()
            .filter(|plan| is_selected(plan, &goal))
            .collect();
        Ok(Datum::Truth(match (request, &mut goal) {
            (Request::Change(Trigger { change, .. }), Some(fact)) => {
                if matches!(change, Change::AddBelief | Change::AddObjective) {
                    if !free.is_empty() {
                        return fail(ErrorKind::UnboundVariable);
                    }
                    if fact
                        .arguments
                        .iter()
                        .any(|it| matches!(it, Datum::List(_) | Datum::Function(..)))
                    {
                        return fail(ErrorKind::WrongType);
                    }
                }
                if *change == Change::AddBelief && agent != asker {
                    let arguments = vec![Datum::Text(system.agents[asker].name.clone())];
                    fact.annotations.push(Fact {
                        name: "source".to_owned(),
                        arguments,
                        annotations: Vec::new(),
                    });
                }
                self.change(agent, *change, fact.clone());
                false
            }
            (Request::HasObjective(_), Some(goal)) => self.state.minds[agent]
                .objectives
                .iter()
                .any(|it| !matches(goal, it, &Bindings::new()).is_empty()),
            (Request::AskOne(_), Some(goal)) => {
                let answers = self.state.answers(system, agent, goal);
                self.frame()
                    .locals
                    .extend(free.iter().map(|name| ((*name).to_owned(), Datum::Truth(false))));
                if let Some(first) = answers.first() {
                    self.frame().bind(first);
                }
                !answers.is_empty()
            }
            (Request::AskAll(_), Some(goal)) => {
                let [only] = Vec::from_iter(free)[..] else {
                    return fail(ErrorKind::WrongType);
                };
                let answers = self.state.answers(system, agent, goal);
                let values: Vec<_> = answers
                    .iter()
                    .map(|way| resolved(&Datum::Variable(only.to_owned(), 0), way))
                    .collect();
                return Ok(if values.is_empty() {
                    Datum::Truth(false)
                } else {
                    Datum::List(values)
                });
            }
            (Request::AskHow(_), _) => {
                self.learn(asker, &selected);
                !selected.is_empty()
            }
            (Request::AddPlan(plan), _) => {
                self.learn(agent, &[*plan]);
                false
            }
            _ => {
                let mind = &mut self.state.minds[agent];
                for plans in [&mut mind.own_plans, &mut mind.inherited_plans] {
                    plans.retain(|plan| !selected.contains(plan));
                }
                false
            }
        }))
    }

    fn learn(&mut self, agent: usize, plans: &[usize]) {
        let known = self.plans(agent);
        self.state.minds[agent]
            .own_plans
            .extend(plans.iter().filter(|plan| !known.contains(plan)));
    }

    pub(super) fn change(&mut self, agent: usize, change: Change, fact: Fact) {
        let mind = &mut self.state.minds[agent];
        let is_meant = |known: &Fact| !matches(&fact, known, &Bindings::new()).is_empty();
        let changed: Vec<_> = match change {
            Change::AddObjective => return mind.objectives.push(fact),
            Change::AddBelief => {
                mind.beliefs.push(fact.clone());
                vec![fact]
            }
            Change::RemoveBelief => mind.beliefs.extract_if(.., |it| is_meant(it)).collect(),
            Change::RemoveObjective => {
                mind.has_first_in_hand &= !mind.objectives.first().is_some_and(is_meant);
                mind.objectives.extract_if(.., |it| is_meant(it)).collect()
            }
        };
        mind.events.extend(changed.into_iter().map(|fact| (change, fact)));
    }
}
