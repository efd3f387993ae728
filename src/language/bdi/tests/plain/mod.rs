//! A plain interpreter of the tree, with no bounds and no robot. It shares nothing with the lowering.
//!
//! A line that is cut short by a call or a question is run again from its start, with a log of what it has found so far.

mod cycle;
mod requests;
mod values;

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};

use super::logic::{self, Bindings, Datum, Fact, resolved};
use crate::ir::ErrorKind;
use crate::language::bdi::syntax::{Change, Request, Statement, Value, is_variable};
use crate::language::bdi::system::{Home, System};

/// Compared by where it is.
struct Node<'s, T>(&'s T);

impl<T> Clone for Node<'_, T> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<T> PartialEq for Node<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl<T> Eq for Node<'_, T> {}

impl<T> Hash for Node<'_, T> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        std::ptr::hash(self.0, hasher);
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Work<'s> {
    Line(Node<'s, Statement<'s>>),
    /// The rest of a for loop.
    Items(Node<'s, Statement<'s>>, Vec<Datum>),
    /// Part of a context.
    Test(Node<'s, Value<'s>>),
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Frame<'s> {
    owner: usize,
    locals: BTreeMap<String, Datum>,
    /// The next comes last.
    work: Vec<Work<'s>>,
    log: Vec<Datum>,
    holds: BTreeSet<usize>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Status<'s> {
    Running,
    Waiting(usize, Node<'s, Request<'s>>),
    Answered,
    Asked(usize),
    Searching(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Intention<'s> {
    status: Status<'s>,
    pursues: bool,
    frames: Vec<Frame<'s>>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Mind<'s> {
    beliefs: Vec<Fact>,
    objectives: Vec<Fact>,
    /// Whether the first objective is the one that is pursued.
    has_first_in_hand: bool,
    events: Vec<(Change, Fact)>,
    intentions: Vec<Intention<'s>>,
    own_plans: Vec<usize>,
    inherited_plans: Vec<usize>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct State<'s> {
    minds: Vec<Mind<'s>>,
    globals: Vec<Datum>,
    pub(super) said: Vec<String>,
}

enum Stop {
    Error(ErrorKind),
    /// The line goes on in a later step.
    Pause,
}

type Outcome<T> = Result<T, Stop>;

fn fail<T>(kind: ErrorKind) -> Outcome<T> {
    Err(Stop::Error(kind))
}

fn is_true(datum: &Datum) -> bool {
    ![
        Datum::Number(0),
        Datum::Truth(false),
        Datum::Text(String::new()),
        Datum::List(Vec::new()),
    ]
    .contains(datum)
}

fn items(datum: Datum) -> Outcome<Vec<Datum>> {
    match datum {
        Datum::List(items) => Ok(items),
        Datum::Truth(false) => Ok(Vec::new()),
        _ => fail(ErrorKind::WrongType),
    }
}

fn lines<'s>(body: &'s [Statement<'s>]) -> impl Iterator<Item = Work<'s>> {
    body.iter().rev().map(|statement| Work::Line(Node(statement)))
}

impl<'s> Frame<'s> {
    fn named_globals(&self, system: &System<'s>) -> BTreeSet<usize> {
        let mut names = Vec::new();
        if let Some(Work::Line(Node(statement)) | Work::Items(Node(statement), _)) = self.work.last() {
            names.extend(statement.target());
        }
        if let Some(Work::Line(Node(statement))) = self.work.last()
            && let Some(value) = statement.value()
        {
            value.each_name(|name| names.push(name));
        }
        names.iter().filter_map(|name| system.global(name)).collect()
    }

    fn bind(&mut self, bindings: &Bindings) {
        for variable in bindings.keys() {
            if let Datum::Variable(name, 0) = variable
                && is_variable(name)
            {
                self.locals.insert(name.clone(), resolved(variable, bindings));
            }
        }
    }
}

impl<'s> State<'s> {
    pub(super) fn start(system: &'s System<'s>) -> Self {
        let mut state = Self::default();
        for agent in &system.agents {
            let plans = system.plans_of(agent.kind).into_iter();
            let (own_plans, inherited_plans) =
                plans.partition(|&plan| system.plans[plan].home == Home::Type(agent.kind));
            state.minds.push(Mind {
                own_plans,
                inherited_plans,
                ..Mind::default()
            });
        }
        for (me, agent) in system.agents.iter().enumerate() {
            let kind = system.types[agent.kind.0];
            let mut turn = Turn::new(system, &mut state, me);
            for (change, literals) in [
                (Change::AddBelief, &kind.facts),
                (Change::AddObjective, &kind.objectives),
            ] {
                for literal in literals {
                    turn.change(me, change, logic::fact(literal, 0, &|_| None));
                }
            }
        }
        for global in system.globals {
            let value = Turn::new(system, &mut state, 0).test(&global.value, Frame::default());
            state.globals.extend(value.ok());
        }
        state
    }

    fn can_step(&self, system: &System<'s>, agent: usize, intention: &Intention<'s>) -> bool {
        let others = self
            .minds
            .iter()
            .enumerate()
            .filter(|(other, _)| *other != agent)
            .flat_map(|(_, mind)| &mind.intentions);
        let mut held = others.flat_map(|it| &it.frames).flat_map(|frame| &frame.holds);
        match (&intention.status, intention.frames.last()) {
            (Status::Waiting(..), _) => false,
            (Status::Running, Some(frame)) => !held.any(|global| frame.named_globals(system).contains(global)),
            _ => true,
        }
    }

    pub(super) fn is_ready(&self, system: &System<'s>, agent: usize) -> bool {
        let mind = &self.minds[agent];
        !mind.events.is_empty()
            || (!mind.objectives.is_empty() && !mind.intentions.iter().any(|it| it.pursues))
            || mind.intentions.iter().any(|it| self.can_step(system, agent, it))
    }

    pub(super) fn has_intentions(&self) -> bool {
        self.minds.iter().any(|mind| !mind.intentions.is_empty())
    }

    pub(super) fn size(&self) -> usize {
        let size = |mind: &Mind<'_>| {
            mind.beliefs.len()
                + mind.objectives.len()
                + mind.intentions.iter().map(|it| 1 + it.frames.len()).sum::<usize>()
        };
        self.said.len() + self.minds.iter().map(size).sum::<usize>()
    }

    pub(super) fn answers(&self, system: &System<'s>, agent: usize, goal: &Fact) -> Vec<Bindings> {
        let rules = &system.types[system.agents[agent].kind.0].rules;
        logic::answers(goal, &self.minds[agent].beliefs, rules, &Bindings::new(), &mut 0)
    }

    pub(super) fn after_turn(&self, system: &'s System<'s>, agent: usize) -> Result<Self, ErrorKind> {
        let mut state = self.clone();
        match Turn::new(system, &mut state, agent).cycle() {
            Err(Stop::Error(kind)) => Err(kind),
            _ => Ok(state),
        }
    }
}

struct Turn<'t, 's> {
    system: &'s System<'s>,
    state: &'t mut State<'s>,
    me: usize,
    running: Intention<'s>,
    /// How much of the innermost frame's log has been used.
    replayed: usize,
}

impl<'t, 's> Turn<'t, 's> {
    fn new(system: &'s System<'s>, state: &'t mut State<'s>, me: usize) -> Self {
        let running = Intention {
            status: Status::Running,
            pursues: false,
            frames: Vec::new(),
        };
        Self {
            system,
            state,
            me,
            running,
            replayed: 0,
        }
    }

    fn mind(&mut self) -> &mut Mind<'s> {
        &mut self.state.minds[self.me]
    }

    fn frame(&mut self) -> &mut Frame<'s> {
        self.running.frames.last_mut().unwrap()
    }

    fn plans(&self, agent: usize) -> Vec<usize> {
        [
            &self.state.minds[agent].own_plans[..],
            &self.state.minds[agent].inherited_plans,
        ]
        .concat()
    }
}
