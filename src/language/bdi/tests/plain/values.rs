//! Works out expressions and calls.

use super::{Frame, Intention, Node, Outcome, Status, Stop, Turn, fail, is_true, items, lines};
use crate::ir::{BinaryOp, Comparison, ErrorKind};
use crate::language::bdi::syntax::{Path, Value, is_variable};
use crate::language::bdi::system::Home;
use crate::language::bdi::tests::logic::Datum;

impl<'s> Turn<'_, 's> {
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

    pub(super) fn value(&mut self, value: &'s Value<'s>) -> Outcome<Datum> {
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
        let arguments = self.values(arguments)?;
        let function = self.system.functions[function].item;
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
}

fn number(datum: &Datum) -> Outcome<i64> {
    if let Datum::Number(number) = datum {
        Ok((*number).into())
    } else {
        fail(ErrorKind::WrongType)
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
