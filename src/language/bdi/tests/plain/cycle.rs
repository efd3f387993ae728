//! One turn of an agent: it starts plans, and runs a line.

use super::{Frame, Intention, Node, Outcome, Status, Stop, Turn, Work, is_true, items, lines};
use crate::ir::BinaryOp;
use crate::language::bdi::syntax::{Action, Change, Literal, Value};
use crate::language::bdi::tests::logic::{self, Bindings, Datum, Fact, matches};

impl<'s> Turn<'_, 's> {
    pub(super) fn cycle(&mut self) -> Outcome<()> {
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

    fn start_plan(&mut self, change: Change, fact: &Fact, pursues: bool) -> Outcome<bool> {
        for id in self.plans(self.me) {
            let plan = self.system.plans[id].item;
            if plan.trigger.change != change {
                continue;
            }
            let ways = matches(
                &logic::fact(&plan.trigger.literal, 0, &|_| None),
                fact,
                &Bindings::new(),
            );
            for way in &ways {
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

    pub(super) fn test(&mut self, value: &'s Value<'s>, frame: Frame<'s>) -> Outcome<Datum> {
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
            frame.log.clear();
            frame.holds.clear();
            let result = match returned {
                Some(result) => result,
                None if frame.work.is_empty() => Datum::Truth(false),
                None => return Ok(None),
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
            None => {
                self.frame().locals.insert(target.to_owned(), value);
            }
        }
    }
}
