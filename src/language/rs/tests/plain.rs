//! RS as its design tells it, straight from the syntax tree and by name.

use std::collections::{BTreeMap, BTreeSet};

use crate::ir::BinaryOp;
use crate::language::rs::syntax::{Kind, MAIN_BOX, Pattern, Rule, Script, Trigger, Value, Verb};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Datum<'s> {
    Number(i64),
    Constant(&'s str),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Signal<'s> {
    pub(super) name: &'s str,
    pub(super) values: Vec<Datum<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Trouble {
    Error,
    Endless,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Place<'s> {
    Signal(usize, &'s str),
    Variable(usize, &'s str),
    Box(usize, &'s str),
    Exception(&'s str),
    Output(&'s str),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State<'s> {
    /// A signal that is off is not here, nor is a number that is 0.
    values: BTreeMap<Place<'s>, Vec<Datum<'s>>>,
    silences: BTreeMap<&'s str, i32>,
    /// In this instant so far.
    pub(super) emitted: Vec<Signal<'s>>,
}

pub(super) type Outcome<'s> = Result<State<'s>, Trouble>;
type Bindings<'s> = BTreeMap<&'s str, Datum<'s>>;

#[derive(Clone, Copy)]
enum Cause<'i, 's> {
    Start,
    Input(&'i Signal<'s>),
    Internal,
    Exception,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Write<'s> {
    rule: usize,
    place: Place<'s>,
    values: Vec<Datum<'s>>,
}

struct Firing<'s> {
    module: usize,
    rule: &'s Rule<'s>,
    bindings: Bindings<'s>,
}

pub(super) struct Interpreter<'s> {
    pub(super) script: &'s Script<'s>,
}

impl<'s> Interpreter<'s> {
    pub(super) fn start(&self) -> BTreeSet<Outcome<'s>> {
        let mut state = State::default();
        for module in 0..self.script.modules.len() {
            state
                .values
                .insert(Place::Box(module, MAIN_BOX), vec![Datum::Number(1)]);
        }
        self.reaction(&state, Cause::Start)
    }

    /// Every way that it can go.
    pub(super) fn react(&self, state: &State<'s>, input: &Signal<'s>) -> BTreeSet<Outcome<'s>> {
        self.reaction(state, Cause::Input(input))
    }

    pub(super) fn listens_to(&self, state: &State<'s>, input: &Signal<'s>) -> bool {
        !self.firing(state, Cause::Input(input)).is_empty()
    }

    fn reaction(&self, state: &State<'s>, cause: Cause<'_, 's>) -> BTreeSet<Outcome<'s>> {
        let mut outcomes = BTreeSet::new();
        for after in self.step(state, cause) {
            self.settle(after, &mut Vec::new(), &mut outcomes);
        }
        outcomes
    }

    fn settle(&self, outcome: Outcome<'s>, path: &mut Vec<State<'s>>, outcomes: &mut BTreeSet<Outcome<'s>>) {
        let Ok(mut state) = outcome else {
            outcomes.insert(outcome);
            return;
        };
        let is_due = |&cause: &Cause<'_, 's>| !self.firing(&state, cause).is_empty();
        let Some(cause) = [Cause::Exception, Cause::Internal].into_iter().find(is_due) else {
            state.values.retain(|place, _| !matches!(*place, Place::Signal(module, name) if self.declares(module, name, Kind::Temporary)));
            outcomes.insert(Ok(state));
            return;
        };
        if path.iter().any(|earlier| earlier.values == state.values) {
            outcomes.insert(Err(Trouble::Endless));
            return;
        }
        let afters = self.step(&state, cause);
        path.push(state);
        for after in afters {
            self.settle(after, path, outcomes);
        }
        path.pop();
    }

    fn declares(&self, module: usize, name: &str, kind: Kind) -> bool {
        self.script.modules[module]
            .declarations
            .iter()
            .any(|it| it.kind == kind && it.pattern.name == name)
    }

    fn firing(&self, state: &State<'s>, cause: Cause<'_, 's>) -> Vec<Firing<'s>> {
        let mut firing = Vec::new();
        for (module, written) in self.script.modules.iter().enumerate() {
            for rule in &written.rules {
                let mut bindings = Bindings::new();
                let mut meets = |pattern: &Pattern<'s>, values: Option<&Vec<Datum<'s>>>| {
                    bindings.extend(
                        pattern
                            .fields
                            .iter()
                            .map(|field| field.name)
                            .zip(values.into_iter().flatten().copied()),
                    );
                    values.is_some()
                };
                let fires = match (&rule.trigger, cause) {
                    (Trigger::Initially, Cause::Start) => true,
                    (Trigger::Exception(pattern), Cause::Exception) => {
                        meets(pattern, state.values.get(&Place::Exception(pattern.name)))
                    }
                    (
                        Trigger::Signals {
                            in_box,
                            external,
                            internal,
                        },
                        _,
                    ) => {
                        let is_prompted = match (external, cause) {
                            (Some(pattern), Cause::Input(input)) => {
                                pattern.name == input.name && meets(pattern, Some(&input.values))
                            }
                            (None, Cause::Internal) => true,
                            _ => false,
                        };
                        is_prompted
                            && state.values.contains_key(&Place::Box(module, in_box))
                            && internal
                                .iter()
                                .all(|it| meets(it, state.values.get(&Place::Signal(module, it.name))))
                    }
                    _ => false,
                };
                if fires {
                    firing.push(Firing { module, rule, bindings });
                }
            }
        }
        firing
    }

    fn step(&self, state: &State<'s>, cause: Cause<'_, 's>) -> BTreeSet<Outcome<'s>> {
        let mut cleared = state.clone();
        let mut ways = BTreeSet::from([Some(Vec::new())]);
        for (number, firing) in self.firing(state, cause).iter().enumerate() {
            let own = firing.module;
            cleared.values.retain(|place, _| match (&firing.rule.trigger, *place) {
                (Trigger::Signals { internal, .. }, Place::Signal(module, name)) => {
                    module != own || internal.iter().all(|it| it.name != name)
                }
                (Trigger::Exception(_), Place::Signal(module, _) | Place::Box(module, _)) => module != own,
                (Trigger::Exception(pattern), Place::Exception(name)) => pattern.name != name,
                _ => true,
            });
            // The writer's programs draw at most once in a branch.
            let mut actions = firing.rule.branches.iter().flat_map(|branch| &branch.actions);
            let most = if actions.any(|action| action.verb == Verb::Random) {
                100
            } else {
                1
            };
            let own_ways: BTreeSet<_> = (1..=most)
                .map(|drawn| self.writes(state, firing, number, drawn))
                .collect();
            let both = |earlier: &Option<Vec<_>>, own: &Option<Vec<_>>| Some([earlier.clone()?, own.clone()?].concat());
            ways = ways
                .iter()
                .flat_map(|earlier| own_ways.iter().map(|own| both(earlier, own)))
                .collect();
        }
        ways.into_iter()
            .map(|writes| applied(cleared.clone(), &writes?))
            .map(|it| it.ok_or(Trouble::Error))
            .collect()
    }

    /// `None` on an error.
    fn writes(&self, state: &State<'s>, firing: &Firing<'s>, rule: usize, drawn: i64) -> Option<Vec<Write<'s>>> {
        let module = firing.module;
        let mut bindings = firing.bindings.clone();
        let mut writes = Vec::new();
        'branches: for branch in &firing.rule.branches {
            for condition in &branch.conditions {
                let [left, right] = condition
                    .sides
                    .each_ref()
                    .map(|side| self.value(state, module, &bindings, side));
                if !condition.comparison.holds(left?, right?) {
                    continue 'branches;
                }
            }
            for action in &branch.actions {
                let name = action.name;
                let values = action.values.iter().map(|it| self.value(state, module, &bindings, it));
                let mut values = values.collect::<Option<Vec<_>>>()?;
                let place = match action.verb {
                    Verb::Emit => Place::Output(name),
                    Verb::Up => Place::Signal(module, name),
                    Verb::Raise => Place::Exception(name),
                    Verb::Assign => Place::Variable(module, name),
                    Verb::Activate | Verb::Deactivate => {
                        values.push(Datum::Number((action.verb == Verb::Activate).into()));
                        Place::Box(module, name)
                    }
                    Verb::Random | Verb::RandomInit => {
                        bindings.insert(name, Datum::Number(drawn));
                        continue;
                    }
                };
                writes.push(Write { rule, place, values });
            }
            break;
        }
        Some(writes)
    }

    fn value(&self, state: &State<'s>, module: usize, bindings: &Bindings<'s>, value: &Value<'s>) -> Option<Datum<'s>> {
        Some(match value {
            Value::Number(number) => Datum::Number((*number).into()),
            Value::Name(name) if self.declares(module, name, Kind::Variable) => state
                .values
                .get(&Place::Variable(module, name))
                .map_or(Datum::Number(0), |values| values[0]),
            Value::Name(name) => bindings.get(name).copied().unwrap_or(Datum::Constant(name)),
            Value::Binary(op, sides) => {
                let [Datum::Number(left), Datum::Number(right)] = [
                    self.value(state, module, bindings, &sides[0])?,
                    self.value(state, module, bindings, &sides[1])?,
                ] else {
                    panic!("a constant is computed with");
                };
                let result = match op {
                    BinaryOp::Add => left + right,
                    BinaryOp::Subtract => left - right,
                    BinaryOp::Multiply => left * right,
                    _ => left.checked_div(right)?,
                };
                if result.abs() > i32::MAX.into() {
                    return None;
                }
                Datum::Number(result)
            }
        })
    }

    /// Takes the instant's outputs, but for those that are dropped.
    pub(super) fn end_instant(&self, state: &mut State<'s>) -> Vec<Signal<'s>> {
        let mut emitted = std::mem::take(&mut state.emitted);
        for first in self
            .script
            .drops
            .iter()
            .filter(|it| emitted.iter().any(|signal| signal.name == it.dominant))
        {
            let mut pending = vec![first.dropped];
            while let Some(dropped) = pending.pop() {
                let silence = state.silences.entry(dropped).or_default();
                *silence = (first.instants + 1).max(*silence);
                pending.extend(
                    self.script
                        .drops
                        .iter()
                        .filter(|it| it.dominant == dropped)
                        .map(|it| it.dropped),
                );
            }
        }
        emitted.retain(|signal| !state.silences.contains_key(signal.name));
        state.silences.retain(|_, left| {
            *left -= 1;
            *left > 0
        });
        emitted
    }
}

fn applied<'s>(mut state: State<'s>, writes: &[Write<'s>]) -> Option<State<'s>> {
    for (index, write) in writes.iter().enumerate() {
        let rivals: Vec<_> = writes[..index]
            .iter()
            .filter(|it| it.place == write.place && it.rule != write.rule)
            .collect();
        if rivals.iter().any(|it| it.values != write.values) {
            return None;
        }
        match write.place {
            Place::Output(name) => {
                if rivals.is_empty() {
                    state.emitted.push(Signal {
                        name,
                        values: write.values.clone(),
                    });
                }
            }
            Place::Variable(..) | Place::Box(..) if write.values == [Datum::Number(0)] => {
                state.values.remove(&write.place);
            }
            _ => {
                state.values.insert(write.place, write.values.clone());
            }
        }
    }
    Some(state)
}
