//! Calls of functions, whether they are written in the program or built in.

use super::census::{Lists, raise_to};
use super::emitter::{Emitter, Lowered};
use super::layout::{CALLS, OWNER, PLACE, SCALAR, SLOTS, Tag};
use super::operands::Operand;
use super::shorthand::{apply, at, at_most, equal, less, lookup};
use super::story::{OWNERS, Part};
use crate::construct::Control;
use crate::ir::{BinaryOp, Bound, ErrorKind, Expr};
use crate::language::bdi::ROBOT;
use crate::language::bdi::scope::BUILT_IN;
use crate::language::bdi::syntax::{Name, Path, Value};
use crate::language::bdi::system::Home;
use crate::text::{Diagnostic, phrase};

impl<'s> Emitter<'_, 's> {
    /// Whether a call of `path` is over within the step.
    pub(super) fn is_built_in(&self, Path { owner, name }: Path<'s>) -> bool {
        match owner {
            Some(owner) => owner == ROBOT && self.system.has_robot && self.address_of(owner).is_none(),
            None => {
                BUILT_IN.contains(&name)
                    && self.address_of(name).is_none()
                    && !self.system.knows_function(self.scope.home, name)
            }
        }
    }

    pub(super) fn call(&mut self, path: Path<'s>, arguments: &[Value<'s>]) -> Lowered<Operand> {
        if self.is_built_in(path) {
            let arguments = self.values(arguments)?;
            return match path.owner {
                Some(_) => self.ask_robot(path.name, &arguments),
                None => self.built_in(path.name, &arguments),
            };
        }
        let function = match self.at_path(path) {
            Some(value) => {
                let passed = self.census.passed_functions.clone();
                self.callees.entry(self.body).or_default().extend(passed);
                let cause = phrase!(
                    "a value that is no function is called",
                    "um valor que não é função é chamado"
                );
                self.require(value.is(Tag::Function), ErrorKind::WrongType, cause);
                value
            }
            None => self.function(path).0,
        };
        let function = if arguments.iter().any(Value::has_a_call) {
            self.kept(function)
        } else {
            function
        };
        let arguments = self.values(arguments)?;
        Ok(self.invoke(path.name, &function.payload, &arguments))
    }

    pub(super) fn function_as_value(&mut self, path: Path<'s>) -> Lowered<Operand> {
        let name = path.name;
        if self.is_built_in(path) {
            let message = phrase!(
                "\"{name}\" is built in, so it can only be called. To pass it on, wrap it in a function.",
                "\"{name}\" é embutida, por isso só pode ser chamada. Para passá-la adiante, envolva-a em uma função."
            );
            return Err(self.mistake(name, "built-in-as-value", message));
        }
        if path.owner.is_none() && !self.system.knows_function(self.scope.home, name) {
            self.warn_of_unknown(name);
            self.require_bound(&Tag::Unbound.into(), name);
            return Ok(Operand::new(Tag::Unbound, 0));
        }
        let (function, candidates) = self.function(path);
        self.census.passed_functions.extend(candidates);
        Ok(function)
    }

    /// The function that `path` names as the run stands, and all those that this may be.
    fn function(&mut self, Path { owner, name }: Path<'s>) -> (Operand, Vec<usize>) {
        let system = self.system;
        let library = match (owner, self.scope.home) {
            (Some(owner), _) if self.address_of(owner).is_none() => system.library(owner).map(Home::Library),
            (None, home @ Home::Library(_)) => system.function_in(home, name).map(|_| home),
            _ => None,
        };
        let agent = if library.is_some() {
            self.owner()
        } else {
            self.addressee(owner)
        };
        let for_agent = |number: usize| match library {
            Some(library) => system.function_in(library, name),
            None => system.function_of(system.agents.get(number)?.kind, name),
        };
        let mut found: Vec<_> = (0..system.agents.len().max(1)).map(for_agent).collect();
        let start = |function: &Option<usize>| function.map_or(0, |function| self.start_of_function(function).0);
        let start = lookup(name, found.iter().map(start).collect(), &agent);
        if let Expr::Const(only) = agent {
            found = vec![found[only as usize]];
        }
        let candidates: Vec<_> = found.into_iter().flatten().collect();
        if candidates.is_empty() && owner.is_none_or(|owner| library.is_some() || system.agent(owner).is_some()) {
            self.warn_of_unknown(name);
        }
        self.census.functions.extend(&candidates);
        self.callees.entry(self.body).or_default().extend(&candidates);
        let cause = phrase!(
            "there is no function \"{name}\" to call",
            "não há uma função \"{name}\" para chamar"
        );
        self.require(start.clone(), ErrorKind::NoSuchFunction, cause);
        (Operand::new(Tag::Function, start * OWNERS + agent), candidates)
    }

    /// The number of the agent by that name, or of the one whose bases the frame uses.
    pub(super) fn addressee(&mut self, name: Option<Name<'s>>) -> Expr {
        let Some(name) = name else { return self.owner() };
        let cause = phrase!("\"{name}\" is no agent", "\"{name}\" não é um agente");
        let Some(value) = self.named(name) else {
            self.warn_of_unknown(name);
            self.builder.fail(ErrorKind::NoSuchFunction, Some(cause));
            return Expr::Const(0);
        };
        let agents = self.system.agents.len() as i32;
        let is_agent = Expr::all([
            value.is(Tag::Text),
            less(0, &value.payload),
            at_most(&value.payload, agents),
        ]);
        self.require(is_agent, ErrorKind::WrongType, cause);
        value.payload - 1
    }

    /// Entering a function ends the step. Its last step goes on here.
    fn invoke(&mut self, name: Name<'s>, function: &Expr, arguments: &[Operand]) -> Operand {
        self.note_control(Control::Procedure);
        let layout = self.layout;
        let frames = self.builder.brief.room.of(Bound::Frames);
        let function = self.hold("function", function.clone());
        let line = self.builder.line;
        let start = apply(BinaryOp::FloorDivide, &function, OWNERS);
        let arities = self
            .system
            .functions
            .iter()
            .map(|function| function.item.parameters.len() as i32);
        let fits = equal(
            lookup("arity", arities.collect(), start.clone() - 1),
            arguments.len() as i32,
        );
        let cause = phrase!(
            "\"{name}\" is called with the wrong number of arguments",
            "\"{name}\" é chamada com o número errado de argumentos"
        );
        self.require(fits, ErrorKind::WrongType, cause);
        self.require_room(less(at(self.field(CALLS)) + 1, frames), Bound::Frames);

        raise_to(&mut self.census.slots, arguments.len() as i32);
        let in_new_frame = |offset: i32| Expr::Const(layout.new_frame - PLACE) + offset;
        for (argument, slot) in arguments.iter().zip(0..) {
            self.put(&(Expr::Const(slot) * layout.value + in_new_frame(SLOTS)), argument);
        }
        self.write(in_new_frame(PLACE), start);
        self.write(in_new_frame(OWNER), apply(BinaryOp::Modulo, function, OWNERS));
        let back = self.new_place();
        self.write(self.field(PLACE), back);
        self.copy(
            self.field(PLACE + layout.frame),
            self.field(PLACE),
            frames * layout.frame,
        );
        self.copy(self.field(PLACE), layout.new_frame, layout.frame);
        self.clear(layout.new_frame, layout.frame);
        self.write(self.field(CALLS), at(self.field(CALLS)) + 1);
        self.tell(["calls {}", "chama {}"], vec![Part::Text(name.to_owned())]);
        self.builder.jump(self.exits.step_is_over);

        self.define(back, line);
        self.kept(Operand::at(layout.result.into()))
    }

    /// The result is in its place.
    pub(super) fn leave_function(&mut self) {
        let layout = self.layout;
        let frames = self.builder.brief.room.of(Bound::Frames);
        self.tell(["returns {}", "devolve {}"], vec![Part::Value(layout.result.into())]);
        self.copy(
            self.field(PLACE),
            self.field(PLACE + layout.frame),
            frames * layout.frame,
        );
        self.write(self.field(CALLS), at(self.field(CALLS)) - 1);
        self.builder.jump(self.exits.resume);
    }

    fn built_in(&mut self, name: Name<'s>, arguments: &[Operand]) -> Lowered<Operand> {
        Ok(match (name, arguments) {
            ("print", _) => {
                self.note_effect(name);
                for argument in arguments {
                    self.say(argument);
                }
                Operand::new(Tag::Truth, 0)
            }
            ("len", [value]) => self.length(value),
            ("range", [end]) => self.range(&Operand::new(Tag::Number, 0), end),
            ("range", [start, end]) => self.range(start, end),
            _ => return Err(self.wrong_count(name)),
        })
    }

    pub(super) fn wrong_count(&self, name: Name<'s>) -> Diagnostic {
        let message = phrase!(
            "\"{name}\" does not take this number of arguments.",
            "\"{name}\" não aceita este número de argumentos."
        );
        self.mistake(name, "wrong-arguments", message)
    }

    fn length(&mut self, value: &Operand) -> Operand {
        let length = self.variable("length", &value.payload);
        let done = self.builder.label();
        let lengths = self.words.iter().map(|word| word.chars().count() as i32).collect();
        self.when(value.is(Tag::Text), |this| {
            this.set(length, lookup("length", lengths, &value.payload));
            this.builder.jump(done);
        });
        self.list_or_false(value);
        self.builder.join(done);
        Operand::new(Tag::Number, Expr::Var(length))
    }

    /// `false` is what a question gives for no answers, so it counts as an empty list.
    pub(super) fn list_or_false(&mut self, value: &Operand) {
        self.when(value.is_same_as(&Operand::new(Tag::Truth, 0)).negation(), |this| {
            this.list(value);
        });
    }

    fn range(&mut self, start: &Operand, end: &Operand) -> Operand {
        raise_to(&mut self.census.lists, Lists::OnlyRanges);
        let [start, end] = [start, end].map(|limit| self.number(limit));
        let length = self.arithmetic(BinaryOp::Subtract, apply(BinaryOp::Max, end, &start), start.clone());
        let slot = self.temporary();
        self.write(&slot + SCALAR, start);
        self.put_scalar(&slot, &Operand::new(Tag::Range, length));
        Operand::at(slot)
    }
}
