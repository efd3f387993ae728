//! A plain interpreter of the tree, with no bounds and no robot. It shares nothing with the lowering.
//!
//! A line that is cut short by a call or a question is run again from its start, with a log of what it has found so far.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};

use super::logic::{self, Bindings, Datum, Fact, matches, resolved};
use crate::ir::{BinaryOp, Comparison, ErrorKind};
use crate::language::bdi::syntax::{Action, Change, Literal, Path, Request, Statement, Trigger, Value, is_variable};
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

fn number(datum: &Datum) -> Outcome<i64> {
    if let Datum::Number(number) = datum {
        Ok((*number).into())
    } else {
        fail(ErrorKind::WrongType)
    }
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
            let (kind, mut turn) = (system.types[agent.kind.0], Turn::new(system, &mut state, me));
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

    fn cycle(&mut self) -> Outcome<()> {
        let queue = &mut self.mind().intentions;
        queue.sort_by_key(|it| match it.status {
            Status::Answered => 1,
            Status::Asked(_) => 2,
            _ => 0,
        });
        for intention in queue.iter_mut() {
            match intention.status {
                Status::Asked(asker) => intention.status = Status::Searching(asker),
                Status::Answered => intention.status = Status::Running,
                _ => {}
            }
        }
        for (change, fact) in std::mem::take(&mut self.mind().events) {
            self.start_plan(change, &fact, false)?;
        }
        while !self.mind().intentions.iter().any(|it| it.pursues)
            && let Some(objective) = self.mind().objectives.first().cloned()
        {
            self.mind().has_first_in_hand = self.start_plan(Change::AddObjective, &objective, true)?;
            if !self.mind().has_first_in_hand {
                self.mind().objectives.remove(0);
            }
        }
        let queue = &self.state.minds[self.me].intentions;
        let Some(first) = queue
            .iter()
            .position(|it| self.state.can_step(self.system, self.me, it))
        else {
            return Ok(());
        };
        self.running = self.mind().intentions.remove(first);
        if let Status::Searching(asker) = self.running.status {
            return self.answer(asker);
        }
        if self.step(false)?.is_none() {
            let running = self.running.clone();
            self.mind().intentions.push(running);
        } else if self.running.pursues && std::mem::take(&mut self.mind().has_first_in_hand) {
            self.mind().objectives.remove(0);
        }
        Ok(())
    }

    fn answer(&mut self, asker: usize) -> Outcome<()> {
        let queue = &self.state.minds[asker].intentions;
        let place = queue
            .iter()
            .position(|it| matches!(it.status, Status::Waiting(agent, _) if agent == self.me))
            .unwrap();
        self.running = queue[place].clone();
        let Status::Waiting(_, Node(request)) = std::mem::replace(&mut self.running.status, Status::Answered) else {
            unreachable!()
        };
        let answer = self.serve(request, self.me)?;
        self.frame().log.push(answer);
        self.state.minds[asker].intentions[place] = self.running.clone();
        Ok(())
    }

    fn plans(&self, agent: usize) -> Vec<usize> {
        [
            &self.state.minds[agent].own_plans[..],
            &self.state.minds[agent].inherited_plans,
        ]
        .concat()
    }

    fn start_plan(&mut self, change: Change, fact: &Fact, pursues: bool) -> Outcome<bool> {
        for id in self.plans(self.me) {
            let plan = self.system.plans[id].item;
            let ways = matches(
                &logic::fact(&plan.trigger.literal, 0, &|_| None),
                fact,
                &Bindings::new(),
            );
            for way in ways.iter().filter(|_| plan.trigger.change == change) {
                let mut frame = Frame {
                    owner: self.me,
                    ..Frame::default()
                };
                frame.bind(way);
                if let Some(mut frame) = self.satisfy(&Vec::from_iter(&plan.context), frame)? {
                    frame.work.extend(lines(&plan.body));
                    self.mind().intentions.push(Intention {
                        status: Status::Running,
                        pursues,
                        frames: vec![frame],
                    });
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// The frame, with the first bindings that meet all of `goals`.
    fn satisfy(&mut self, goals: &[&'s Value<'s>], frame: Frame<'s>) -> Outcome<Option<Frame<'s>>> {
        let Some((&goal, rest)) = goals.split_first() else {
            return Ok(Some(frame));
        };
        let holds = match goal {
            Value::Binary(BinaryOp::And, sides) => return self.satisfy(&[&sides.each_ref(), rest].concat(), frame),
            Value::Binary(BinaryOp::Or, sides) => {
                let first = self.satisfy(&[&[&sides[0]], rest].concat(), frame.clone())?;
                return if first.is_some() {
                    Ok(first)
                } else {
                    self.satisfy(&[&[&sides[1]], rest].concat(), frame)
                };
            }
            Value::Not(inner) => self.satisfy(&[inner], frame.clone())?.is_none(),
            Value::Call(path, arguments) if self.system.functions.iter().all(|it| it.item.name != path.name) => {
                let literal = Literal {
                    text: "",
                    name: path.name,
                    arguments: arguments.clone(),
                    annotations: Vec::new(),
                };
                let query = logic::fact(&literal, 0, &|name| frame.locals.get(name).cloned());
                for way in self.state.answers(self.system, self.me, &query) {
                    let mut frame = frame.clone();
                    frame.bind(&way);
                    if let found @ Some(_) = self.satisfy(rest, frame)? {
                        return Ok(found);
                    }
                }
                false
            }
            _ => is_true(&self.test(goal, frame.clone())?),
        };
        if holds { self.satisfy(rest, frame) } else { Ok(None) }
    }

    fn test(&mut self, value: &'s Value<'s>, frame: Frame<'s>) -> Outcome<Datum> {
        self.running.frames = vec![Frame {
            work: vec![Work::Test(Node(value))],
            ..frame
        }];
        loop {
            if let Some(result) = self.step(true)? {
                return Ok(result);
            }
        }
    }

    /// Gives a value once the outermost frame is over.
    fn step(&mut self, is_pure: bool) -> Outcome<Option<Datum>> {
        loop {
            let system = self.system;
            if !is_pure {
                self.frame().holds = self.frame().named_globals(system);
            }
            self.replayed = 0;
            let returned = match self.line() {
                Err(Stop::Pause) => return Ok(None),
                other => other?,
            };
            let frame = self.frame();
            (frame.log, frame.holds) = Default::default();
            let Some(result) = returned.or(frame.work.is_empty().then_some(Datum::Truth(false))) else {
                return Ok(None);
            };
            self.running.frames.pop();
            match self.running.frames.last_mut() {
                Some(caller) => caller.log.push(result),
                None => return Ok(Some(result)),
            }
        }
    }

    /// Gives what it returns.
    fn line(&mut self) -> Outcome<Option<Datum>> {
        let (statement, value) = match self.frame().work.last().cloned().unwrap() {
            Work::Test(Node(value)) => return self.value(value).map(Some),
            Work::Items(Node(statement), rest) => (statement, Datum::List(rest)),
            Work::Line(Node(statement)) => (
                statement,
                statement.value().map_or(Ok(Datum::Truth(false)), |it| self.value(it))?,
            ),
        };
        self.frame().work.pop();
        match &statement.action {
            Action::Return(_) => return Ok(Some(value)),
            Action::Assign(assignment) => self.assign(assignment.target, value),
            Action::If(_, [then, otherwise]) => {
                self.frame()
                    .work
                    .extend(lines(if is_true(&value) { then } else { otherwise }))
            }
            Action::While(_, body) if is_true(&value) => self
                .frame()
                .work
                .extend([Work::Line(Node(statement))].into_iter().chain(lines(body))),
            Action::For(header, body) => {
                if let Some((first, rest)) = items(value)?.split_first() {
                    self.assign(header.target, first.clone());
                    self.frame().work.extend(
                        [Work::Items(Node(statement), rest.to_vec())]
                            .into_iter()
                            .chain(lines(body)),
                    );
                }
            }
            _ => {}
        }
        Ok(None)
    }

    fn assign(&mut self, target: &str, value: Datum) {
        match self.system.global(target) {
            Some(global) => self.state.globals[global] = value,
            None => drop(self.frame().locals.insert(target.to_owned(), value)),
        }
    }

    /// Does `work` only the first time that the line gets here.
    fn once(&mut self, work: impl FnOnce(&mut Self) -> Outcome<Datum>) -> Outcome<Datum> {
        let place = self.replayed;
        self.replayed += 1;
        if self.frame().log.len() == place {
            let value = work(self)?;
            self.frame().log.push(value);
        }
        Ok(self.frame().log[place].clone())
    }

    fn values(&mut self, values: &'s [Value<'s>]) -> Outcome<Vec<Datum>> {
        values.iter().map(|value| self.value(value)).collect()
    }

    fn value(&mut self, value: &'s Value<'s>) -> Outcome<Datum> {
        Ok(match value {
            Value::Number(number) => Datum::Number(*number),
            Value::Truth(truth) => Datum::Truth(*truth),
            Value::Text(text) | Value::Real(text) => Datum::Text((*text).to_owned()),
            Value::Path(path) => self.once(|this| this.look_up(*path, ErrorKind::UnboundVariable))?,
            Value::List(parts) => match self.values(parts)? {
                parts if parts.iter().any(|part| matches!(part, Datum::List(_))) => return fail(ErrorKind::WrongType),
                parts => Datum::List(parts),
            },
            Value::Index(parts) => match &self.values(&**parts)?[..] {
                [Datum::List(items), Datum::Number(index)] => {
                    let place = if *index < 0 { items.len() as i32 + index } else { *index };
                    items
                        .get(place as usize)
                        .cloned()
                        .ok_or(Stop::Error(ErrorKind::BadIndex))?
                }
                _ => return fail(ErrorKind::WrongType),
            },
            Value::Not(inner) => Datum::Truth(!is_true(&self.value(inner)?)),
            Value::Binary(op @ (BinaryOp::And | BinaryOp::Or), sides) => match self.value(&sides[0])? {
                left if is_true(&left) == (*op == BinaryOp::Or) => left,
                _ => self.value(&sides[1])?,
            },
            Value::Binary(op, sides) => {
                let sides = self.values(&**sides)?;
                arithmetic(*op, number(&sides[0])?, number(&sides[1])?)?
            }
            Value::Chain(comparisons, values) => Datum::Truth(self.chain(comparisons, values)?),
            Value::Call(path, arguments) => self.call(*path, arguments)?,
            Value::Request(Path { owner, .. }, request) => self.once(|this| {
                let agent = this.agent(*owner)?;
                let is_unbound = |name: &str| {
                    name.len() == 1
                        && !is_variable(name)
                        && !this.running.frames.last().unwrap().locals.contains_key(name)
                };
                if request.literal().is_some_and(|literal| literal.names().any(is_unbound)) {
                    return fail(ErrorKind::UnboundVariable);
                }
                if owner.is_none() || !request.is_question() {
                    return this.serve(request, agent);
                }
                this.state.minds[agent].intentions.push(Intention {
                    status: Status::Asked(this.me),
                    pursues: false,
                    frames: Vec::new(),
                });
                this.running.status = Status::Waiting(agent, Node(request));
                Err(Stop::Pause)
            })?,
        })
    }

    fn chain(&mut self, comparisons: &[Comparison], values: &'s [Value<'s>]) -> Outcome<bool> {
        let mut left = self.value(&values[0])?;
        for (comparison, value) in comparisons.iter().zip(&values[1..]) {
            let right = self.value(value)?;
            let holds = match comparison {
                Comparison::Equal | Comparison::NotEqual => comparison.holds(&left, &right),
                _ => comparison.holds(number(&left)?, number(&right)?),
            };
            if !holds {
                return Ok(false);
            }
            left = right;
        }
        Ok(true)
    }

    fn agent(&mut self, name: Option<&'s str>) -> Outcome<usize> {
        let Some(name) = name else {
            return Ok(self.frame().owner);
        };
        match self.look_up(Path { owner: None, name }, ErrorKind::UnboundVariable)? {
            Datum::Text(name) => self.system.agent(&name).ok_or(Stop::Error(ErrorKind::WrongType)),
            _ => fail(ErrorKind::WrongType),
        }
    }

    fn look_up(&mut self, Path { owner, name }: Path<'s>, missing: ErrorKind) -> Outcome<Datum> {
        let system = self.system;
        if owner.is_none() {
            let global = system.global(name).map(|global| self.state.globals[global].clone());
            let agent = system.agent(name).map(|_| Datum::Text(name.to_owned()));
            if let Some(value) = self.frame().locals.get(name).cloned().or(global).or(agent) {
                return Ok(value);
            }
        }
        let (function, agent) = match owner.and_then(|owner| system.library(owner)) {
            Some(library) => (system.function_in(Home::Library(library), name), self.frame().owner),
            None => self
                .agent(owner)
                .map(|agent| (system.function_of(system.agents[agent].kind, name), agent))?,
        };
        function
            .map(|function| Datum::Function(function, agent))
            .ok_or(Stop::Error(missing))
    }

    fn call(&mut self, path: Path<'s>, arguments: &'s [Value<'s>]) -> Outcome<Datum> {
        if ["print", "len", "range"].contains(&path.name) {
            let arguments = self.values(arguments)?;
            return self.once(|this| this.built_in(path.name, arguments));
        }
        let Datum::Function(function, owner) = self.once(|this| this.look_up(path, ErrorKind::NoSuchFunction))? else {
            return fail(ErrorKind::WrongType);
        };
        let (arguments, function) = (self.values(arguments)?, self.system.functions[function].item);
        self.once(|this| {
            if arguments.len() != function.parameters.len() {
                return fail(ErrorKind::WrongType);
            }
            let locals = function
                .parameters
                .iter()
                .map(|name| (*name).to_owned())
                .zip(arguments)
                .collect();
            this.running.frames.push(Frame {
                owner,
                locals,
                work: lines(&function.body).collect(),
                ..Frame::default()
            });
            Err(Stop::Pause)
        })
    }

    fn built_in(&mut self, name: &str, arguments: Vec<Datum>) -> Outcome<Datum> {
        match (name, &arguments[..]) {
            ("len", [Datum::Text(text)]) => return Ok(Datum::Number(text.len() as i32)),
            ("len", [list]) => return Ok(Datum::Number(items(list.clone())?.len() as i32)),
            ("range", [end]) => return Ok(Datum::List((0..number(end)? as i32).map(Datum::Number).collect())),
            ("range", [start, end]) => {
                return Ok(Datum::List(
                    (number(start)? as i32..number(end)? as i32)
                        .map(Datum::Number)
                        .collect(),
                ));
            }
            _ => {}
        }
        for word in arguments
            .into_iter()
            .flat_map(|it| if let Datum::List(items) = it { items } else { vec![it] })
        {
            self.state.said.push(match word {
                Datum::Number(number) => number.to_string(),
                Datum::Truth(truth) => truth.to_string(),
                Datum::Text(text) => text,
                _ => return fail(ErrorKind::WrongType),
            });
        }
        Ok(Datum::Truth(false))
    }

    fn serve(&mut self, request: &'s Request<'s>, agent: usize) -> Outcome<Datum> {
        let (system, asker, locals) = (self.system, self.frame().owner, self.frame().locals.clone());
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
                answers.first().map(|first| self.frame().bind(first)).is_some()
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

    fn change(&mut self, agent: usize, change: Change, fact: Fact) {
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

fn arithmetic(op: BinaryOp, left: i64, right: i64) -> Outcome<Datum> {
    let quotient = || (left as f64 / right as f64).floor() as i64;
    let result = match op {
        BinaryOp::Add => left + right,
        BinaryOp::Subtract => left - right,
        BinaryOp::Multiply => left * right,
        _ if right == 0 => return fail(ErrorKind::DivisionByZero),
        BinaryOp::Modulo => left - quotient() * right,
        _ => quotient(),
    };
    if result.abs() > i32::MAX.into() {
        fail(ErrorKind::Overflow)
    } else {
        Ok(Datum::Number(result as i32))
    }
}
