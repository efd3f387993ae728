//! The reasoning cycle: an agent takes in its answers, its questions and its events, and then takes one step.

use super::emitter::{Emitter, NO_LINE, Place};
use super::layout::{OWNER, PEER, PLACE, PURSUES, PURSUING_FIRST, Queue, STATUS, Status};
use super::shorthand::{at, equal, less, lookup, unequal};
use super::story::Part;
use crate::ir::{Expr, NodeId, Op, Turn, Var};
use crate::language::bdi::syntax::Change;

impl Emitter<'_, '_> {
    /// Runs for as long as some agent is ready, and then falls through.
    pub(super) fn take_turns(&mut self) {
        self.builder.line = NO_LINE;
        let top = self.head();
        let layout = self.layout;
        let over = self.builder.label();
        self.clear(layout.result, layout.agents - layout.result);
        let ready: Vec<_> = (0..self.system.agents.len() as i32)
            .map(|agent| self.is_ready(&agent.into()))
            .collect();
        self.builder.unless(Expr::any(ready.clone()), over);
        let chosen = self.registers.agent;
        self.builder
            .emit(|next| Op::Turn(Box::new(Turn { ready, chosen, next })));
        if self.census.asks_others {
            let has_mail = layout.within(&self.agent(), layout.has_mail);
            self.when(at(&has_mail), |this| {
                this.write(&has_mail, 0);
                this.take_in(Status::Answered, Status::Running);
                this.take_in(Status::Asked, Status::Searching);
            });
        }
        self.take_events();
        self.take_step(top);
        self.builder.current = self.exits.resume;
        // A loop in a context comes round by here, and by no other head.
        self.head();
        let place = self.hold("place", at(self.field(PLACE)));
        self.dispatch(&place, &Vec::from_iter(self.places.clone()));
        self.builder.current = over;
    }

    pub(super) fn intentions(&self, agent: &Expr) -> Queue {
        self.layout.queue(agent, self.layout.intentions)
    }

    fn has_objective_to_start(&self, agent: &Expr) -> Expr {
        let objectives = self.layout.queue(agent, self.layout.objectives);
        let pursuit = self.layout.within(agent, self.layout.pursuit);
        Expr::all([less(0, objectives.count()), equal(at(pursuit), 0)])
    }

    fn is_ready(&mut self, agent: &Expr) -> Expr {
        let can_step = less(self.first_that_can_step(agent), self.intentions(agent).count());
        let has_events = less(0, self.layout.queue(agent, self.layout.events).count());
        Expr::Var(self.variable(
            "is_ready",
            Expr::any([can_step, has_events, self.has_objective_to_start(agent)]),
        ))
    }

    /// The index of the agent's first intention that neither waits nor is held up, or else their count.
    fn first_that_can_step(&mut self, agent: &Expr) -> Expr {
        if !self.census.asks_others && self.census.reserved.is_empty() {
            return Expr::Const(0);
        }
        Expr::Var(self.find(&self.intentions(agent), |this, intention| {
            let needs = this
                .census
                .reserved
                .iter()
                .map(|&global| this.is_held_up(intention, agent, global));
            Expr::all([
                unequal(at(intention + STATUS), Status::Waiting),
                Expr::any(needs).negation(),
            ])
        }))
    }

    pub(super) fn is_held_up(&self, intention: &Expr, agent: &Expr, global: usize) -> Expr {
        let mut names_it = self.table_of_places();
        for (place, guarded) in &self.guarded {
            names_it[place.0 as usize] = guarded.globals.contains(&global).into();
        }
        let holder = at(self.layout.holder(global));
        let table = format!("needs_{}", self.system.globals[global].target);
        Expr::all([
            less(0, &holder),
            unequal(&holder, agent + 1),
            lookup(&table, names_it, at(intention + PLACE)),
        ])
    }

    /// The index of the first row that passes `test`, or else their count.
    fn find(&mut self, queue: &Queue, test: impl FnOnce(&Self, &Expr) -> Expr) -> Var {
        let index = self.variable("index", 0);
        let top = self.head();
        let done = self.builder.label();
        self.builder.unless(less(Expr::Var(index), queue.count()), done);
        let row = self.hold("row", queue.row(Expr::Var(index)));
        self.builder.unless(test(self, &row).negation(), done);
        self.set(index, Expr::Var(index) + 1);
        self.builder.jump(top);
        self.builder.current = done;
        index
    }

    /// Sends each intention that has just `arrived` to the back of the queue.
    fn take_in(&mut self, arrived: Status, then: Status) {
        let queue = self.intentions(&self.agent());
        let top = self.builder.current;
        let done = self.builder.label();
        let index = Expr::Var(self.find(&queue, |_, intention| equal(at(intention + STATUS), arrived)));
        self.builder.unless(less(&index, queue.count()), done);
        self.write(queue.row(&index) + STATUS, then);
        self.send_to_back(&queue, &index);
        self.builder.jump(top);
        self.builder.current = done;
    }

    /// Starts a plan for each event, and then for the next objective.
    fn take_events(&mut self) {
        let layout = self.layout;
        let agent = self.agent();
        let first = Expr::Const(0);
        let events = layout.queue(&agent, layout.events);
        let objectives = layout.queue(&agent, layout.objectives);
        let next_event = self.head();
        let done = self.builder.label();
        let pursues = self.hold("pursues", events.count().negation());
        self.when(pursues.clone(), |this| {
            this.builder.unless(this.has_objective_to_start(&agent), done);
            this.write(layout.event, Change::AddObjective as i32);
            this.copy(layout.event + 1, objectives.row(0), layout.fact);
        });
        self.when(pursues.clone().negation(), |this| {
            this.copy(layout.event, events.row(0), events.stride);
            this.remove(&events, &first);
        });

        let none_applies = self.builder.label();
        self.try_plans(none_applies);
        let intention = self.append(&self.intentions(&agent));
        self.copy(&intention, layout.trial, layout.intention);
        self.when(pursues.clone(), |this| {
            this.write(intention + PURSUES, 1);
            this.write(layout.within(&agent, layout.pursuit), PURSUING_FIRST);
        });
        self.builder.jump(next_event);

        self.builder.current = none_applies;
        let words = [
            "has no plan that applies to {}, and drops it",
            "não tem plano que sirva para {}, e o descarta",
        ];
        self.tell(words, vec![Part::Event(layout.event.into())]);
        self.when(pursues, |this| this.remove(&objectives, &first));
        self.builder.jump(next_event);
        self.builder.current = done;
    }

    /// Falls through with the first plan that applies to the event, as the trial intention.
    fn try_plans(&mut self, none_applies: NodeId) {
        let system = self.system;
        let layout = self.layout;
        let agent = self.agent();
        let key = |change: Expr, predicate: Expr| predicate * Change::ALL.len() as i32 + change;
        let mut keys = vec![0; system.plans.len()];
        for plan in self.census.plans.clone() {
            let trigger = &system.plans[plan].item.trigger;
            keys[plan] = self.predicate(trigger.literal.name, trigger.literal.arguments.len())
                * Change::ALL.len() as i32
                + trigger.change as i32;
        }
        self.set(self.registers.is_pure, 1);
        self.set(self.registers.intention, layout.trial);
        let index = self.variable("index", 0);
        self.builder.join(self.exits.next_plan);
        let top = self.head();
        self.builder
            .unless(less(Expr::Var(index), self.plan_count(&agent)), none_applies);
        let plan = self.hold("plan", self.plan_at(&agent, &Expr::Var(index)));
        self.set(index, Expr::Var(index) + 1);
        self.builder.unless(
            equal(
                lookup("trigger", keys, &plan),
                key(at(layout.event), at(layout.event + 1)),
            ),
            top,
        );
        self.clear(layout.trial, layout.intention);
        self.write(self.field(OWNER), agent);
        self.write(self.field(PLACE), plan + self.start_of_plan(0));
        self.builder.jump(self.exits.resume);
        self.builder.current = self.exits.plan_applies;
    }

    fn take_step(&mut self, top: NodeId) {
        let layout = self.layout;
        let agent = self.agent();
        let exits = self.exits;
        let queue = self.intentions(&agent);
        let index = self.first_that_can_step(&agent);
        self.builder.unless(less(&index, queue.count()), top);
        self.set(self.registers.is_pure, 0);
        self.set(self.registers.intention, queue.row(&index));
        if self.census.asks_others {
            // Questions are answered in the order that they were asked.
            self.when(equal(at(self.field(STATUS)), Status::Searching), |this| {
                let asker = this.hold("asker", at(this.field(PEER)));
                this.write(this.layout.within(&asker, this.layout.has_mail), 1);
                let waiting = this.find(&this.intentions(&asker), |_, intention| {
                    Expr::all([
                        equal(at(intention + STATUS), Status::Waiting),
                        equal(at(intention + PEER), &agent),
                    ])
                });
                this.set(
                    this.registers.intention,
                    this.intentions(&asker).row(Expr::Var(waiting)),
                );
            });
        }
        self.builder.jump(exits.resume);

        self.builder.current = exits.step_is_over;
        self.builder
            .unless(Expr::Var(self.registers.is_pure).negation(), exits.resume);
        self.send_to_back(&queue, &index);
        self.builder.jump(top);

        self.builder.current = exits.plan_is_over;
        self.when(at(self.field(PURSUES)), |this| {
            let pursuit = layout.within(&agent, layout.pursuit);
            let objectives = layout.queue(&agent, layout.objectives);
            this.when(equal(at(&pursuit), PURSUING_FIRST), |this| {
                this.remove(&objectives, &Expr::Const(0))
            });
            this.write(pursuit, 0);
        });
        self.builder.join(exits.search_is_over);
        self.remove(&queue, &index);
        self.builder.jump(top);
    }

    /// Goes to the one of `places` that `place` is, by halves.
    pub(super) fn dispatch(&mut self, place: &Expr, places: &[(Place, NodeId)]) {
        match places {
            [] => self.builder.emit(|_| Op::End),
            [(_, only)] => self.builder.jump(*only),
            _ => {
                let (lower, upper) = places.split_at(places.len() / 2);
                self.when(less(place, upper[0].0), |this| this.dispatch(place, lower));
                self.dispatch(place, upper);
            }
        }
    }
}
