//! Evaluates terms. A process is evaluated only as far as its first events.

use std::rc::Rc;

use super::Bounds;
use super::builtins::{on_integers, on_values};
use super::code::{Binding, Code, ConstantDefinition, Function, Kind, Node};
use super::fault::{Fault, Reason};
use super::process::{Process, Processes};
use super::stack::{DEEPEST_EVALUATION, HAS_OWN_STACK};
use super::syntax::{Builtin, Collection, Operation};
use super::value::{Closure, Value};
use crate::text::Line;

/// So many tail calls in a row, with no event, are taken for a recursion that will never reach one.
const MOST_TAIL_CALLS: u64 = 1 << 22;

#[derive(Clone)]
enum Memo {
    Unevaluated,
    InProgress,
    Known(Value),
}

pub(super) struct Evaluator<'c> {
    pub(super) code: &'c Code,
    pub(super) processes: Processes,
    pub(super) bounds: Bounds,
    constants: Vec<Memo>,
    /// The frames of the functions being evaluated.
    stack: Vec<Value>,
    depth: usize,
    steps: u64,
}

impl<'c> Evaluator<'c> {
    pub(super) fn new(code: &'c Code, bounds: Bounds) -> Self {
        let constants = vec![Memo::Unevaluated; code.constants.len()];
        Self {
            code,
            processes: Processes::new(bounds.states),
            bounds,
            constants,
            stack: Vec::new(),
            depth: 0,
            steps: 0,
        }
    }

    pub(super) fn apply(
        &mut self,
        closure: &Closure,
        arguments: impl IntoIterator<Item = Value>,
    ) -> Result<Value, Fault> {
        let base = self.stack.len();
        self.stack.extend(arguments);
        let value = self
            .enter(closure.function, &closure.captured, base)
            .and_then(|body| self.evaluate(body, base));
        self.stack.truncate(base);
        value
    }

    pub(super) fn constant(&mut self, constant: u32, line: Line) -> Result<Value, Fault> {
        match &self.constants[constant as usize] {
            Memo::Known(value) => return Ok(value.clone()),
            Memo::InProgress => return Err(Reason::UnguardedRecursion.at(line)),
            Memo::Unevaluated => self.constants[constant as usize] = Memo::InProgress,
        }
        let value = match &self.code.constants[constant as usize].definition {
            ConstantDefinition::Body(function) => self.apply(
                &Closure {
                    function: *function,
                    captured: Rc::new([]),
                },
                None,
            ),
            ConstantDefinition::AllOf(tags) => {
                self.productions(tags.iter().map(|&tag| Value::Dotted(tag, None)).collect(), line)
            }
        };
        self.constants[constant as usize] = value.clone().map_or(Memo::Unevaluated, Memo::Known);
        value
    }

    #[inline]
    fn spend(&mut self, steps: u64) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.bounds.steps {
            Err(Fault::TooManySteps)
        } else {
            Ok(())
        }
    }

    /// Makes room for a collection of `size` values, which may be no larger than the graph itself.
    pub(super) fn allow(&mut self, size: u64) -> Result<(), Fault> {
        if size > self.bounds.states.max(1 << 20).saturating_mul(2) {
            Err(Fault::TooManyStates)
        } else {
            self.spend(size)
        }
    }

    /// Sets up the frame whose arguments stand at `base`, and returns the body of the clause that they match.
    #[inline]
    fn enter(&mut self, function: u32, captured: &[Value], base: usize) -> Result<&'c Node, Fault> {
        let Function {
            line,
            arity,
            clauses,
            slots,
            captures,
        } = &self.code.functions[function as usize];
        if self.stack.len() - base != *arity {
            return Err(Reason::WrongType.at(*line));
        }
        self.spend(1)?;
        self.stack.resize(base + slots, Value::Integer(0));
        for (capture, value) in captures.iter().zip(captured) {
            self.stack[base + capture.slot] = value.clone();
        }
        'clauses: for clause in clauses {
            for (slot, binding) in &clause.tests {
                if !self.matches(binding, self.stack[base + slot].clone(), base)? {
                    continue 'clauses;
                }
            }
            return Ok(&clause.body);
        }
        Err(Reason::NoMatch.at(*line))
    }

    fn matches(&mut self, binding: &Binding, value: Value, base: usize) -> Result<bool, Fault> {
        Ok(match (binding, value) {
            (Binding::Anything, _) => true,
            (Binding::Slot(slot), value) => {
                self.stack[base + slot] = value;
                true
            }
            (_, Value::Failed(fault)) => return Err(Fault::clone(&fault)),
            (Binding::Equal(wanted), value) => value == *wanted,
            (Binding::Tuple(bindings), Value::Tuple(parts)) if bindings.len() == parts.len() => {
                for (binding, part) in bindings.iter().zip(parts.iter()) {
                    if !self.matches(binding, part.clone(), base)? {
                        return Ok(false);
                    }
                }
                true
            }
            (Binding::Tagged(wanted, binding), Value::Dotted(tag, Some(fields))) if tag == *wanted => {
                self.matches(binding, fields[0].clone(), base)?
            }
            (Binding::Tuple(_) | Binding::Tagged(..), _) => false,
        })
    }

    /// Binds the names of a `let`. If that fails, it fails for whoever uses one of them.
    fn bind_lazily(&mut self, binding: &Binding, value: Value, base: usize, line: Line) {
        let fault = match self.matches(binding, value, base) {
            Ok(true) => return,
            Ok(false) => Reason::NoMatch.at(line),
            Err(fault) => fault,
        };
        let parts = match binding {
            Binding::Tuple(parts) => parts,
            Binding::Tagged(_, field) => std::slice::from_ref(&**field),
            _ => &[],
        };
        for part in parts {
            self.bind_lazily(part, Value::Failed(Rc::new(fault.clone())), base, line);
        }
    }

    #[inline]
    fn lazily(&mut self, node: &'c Node, base: usize) -> Result<Value, Fault> {
        self.evaluate(node, base).or_else(|fault| {
            if matches!(fault, Fault::Refused(_)) {
                Ok(Value::Failed(Rc::new(fault)))
            } else {
                Err(fault)
            }
        })
    }

    #[inline(always)]
    fn evaluate(&mut self, node: &'c Node, base: usize) -> Result<Value, Fault> {
        match &node.kind {
            Kind::Value(value) => Ok(value.clone()),
            Kind::Slot(slot) => match &self.stack[base + slot] {
                Value::Failed(fault) => Err(Fault::clone(fault)),
                value => Ok(value.clone()),
            },
            _ => self.descend(node, base),
        }
    }

    fn descend(&mut self, node: &'c Node, base: usize) -> Result<Value, Fault> {
        if self.depth == DEEPEST_EVALUATION {
            let reason = if HAS_OWN_STACK {
                Reason::UnguardedRecursion
            } else {
                Reason::TooDeep
            };
            return Err(reason.at(node.line));
        }
        let top = self.stack.len();
        self.depth += 1;
        let value = self.follow_tail_calls(node, base, top);
        self.depth -= 1;
        self.stack.truncate(top);
        value
    }

    /// Each call in tail position takes the frame at `top`, in place of the one before it.
    #[inline]
    fn follow_tail_calls(&mut self, mut node: &'c Node, mut base: usize, top: usize) -> Result<Value, Fault> {
        for _ in 0..MOST_TAIL_CALLS {
            let typed = |reason: Reason| reason.at(node.line);
            let (function, closure, arguments) = match &node.kind {
                Kind::Operation(Operation::If, parts) => {
                    node = &parts[if self.evaluate(&parts[0], base)?.truth().map_err(typed)? {
                        1
                    } else {
                        2
                    }];
                    continue;
                }
                Kind::Let(bindings, body) => {
                    for (binding, value) in bindings {
                        let value = self.lazily(value, base)?;
                        self.bind_lazily(binding, value, base, node.line);
                    }
                    node = body;
                    continue;
                }
                Kind::Call(function, arguments) => (*function, None, arguments),
                Kind::Apply(function, arguments) => match self.evaluate(function, base)? {
                    Value::Function(closure) => (closure.function, Some(closure), arguments),
                    Value::Builtin(builtin @ (Builtin::Run | Builtin::Chaos)) => {
                        let events = self.evaluate(&arguments[0], base)?;
                        let events = self.processes.event_set(events.members().map_err(typed)?);
                        let process = if builtin == Builtin::Run {
                            Process::Run(events)
                        } else {
                            Process::Chaos(events)
                        };
                        return self.processes.intern(process).map(Value::Process);
                    }
                    Value::Builtin(builtin) => {
                        let start = self.push_all(arguments, base)?;
                        self.allow(builtin.result_size(&self.stack[start..]))?;
                        let value = builtin.apply(&self.stack[start..]).map_err(typed)?;
                        return self.spend(value.size() as u64 / 8).map(|()| value);
                    }
                    _ => return Err(typed(Reason::WrongType)),
                },
                _ => return self.construct(node, base),
            };
            let start = self.stack.len();
            for argument in arguments {
                let value = self.lazily(argument, base)?;
                self.stack.push(value);
            }
            if start > top {
                self.stack.drain(top..start);
            }
            base = top;
            node = self.enter(
                function,
                closure.as_ref().map_or(&[], |closure| &closure.captured),
                base,
            )?;
        }
        Err(Reason::UnguardedRecursion.at(node.line))
    }

    /// Evaluates `nodes` onto the stack, and returns where they start.
    #[inline]
    fn push_all(&mut self, nodes: &'c [Node], base: usize) -> Result<usize, Fault> {
        let start = self.stack.len();
        for node in nodes {
            let value = self.evaluate(node, base)?;
            self.stack.push(value);
        }
        Ok(start)
    }

    fn closure(&self, function: u32, base: usize) -> Closure {
        let captures = &self.code.functions[function as usize].captures;
        Closure {
            function,
            captured: captures
                .iter()
                .map(|capture| self.stack[base + capture.outer_slot].clone())
                .collect(),
        }
    }

    fn construct(&mut self, node: &'c Node, base: usize) -> Result<Value, Fault> {
        let typed = |reason: Reason| reason.at(node.line);
        let process = match &node.kind {
            Kind::Constant(constant) => return self.constant(*constant, node.line),
            Kind::Operation(operation, operands) => return self.operate(*operation, operands, base, node.line),
            Kind::Lambda(function) => return Ok(Value::Function(Rc::new(self.closure(*function, base)))),
            Kind::Comprehension(collection, element, qualifiers) => {
                let mut items = Vec::new();
                self.gather(*collection, element, qualifiers, base, &mut items)?;
                return Ok(collection.of(items));
            }
            Kind::Prefix(event, then) => Process::Prefix(self.evaluate(event, base)?, self.closure(*then, base)),
            Kind::Sequential(first, then) => Process::Sequential(
                self.evaluate(first, base)?.process().map_err(typed)?,
                self.closure(*then, base),
            ),
            Kind::InternalChoice(branches) => {
                Process::InternalChoice(branches.map(|branch| self.closure(branch, base)).into())
            }
            Kind::Input {
                event,
                among,
                is_last,
                then,
            } => {
                let event = self.evaluate(event, base)?;
                let among = among.as_ref().map(|set| self.evaluate(set, base)).transpose()?;
                return self.input(&event, among, *is_last, &self.closure(*then, base), node.line);
            }
            Kind::Value(_) | Kind::Slot(_) | Kind::Call(..) | Kind::Apply(..) | Kind::Let(..) => {
                return self.evaluate(node, base);
            }
        };
        self.processes.intern(process).map(Value::Process)
    }

    fn operate(&mut self, operation: Operation, operands: &'c [Node], base: usize, line: Line) -> Result<Value, Fault> {
        let typed = |reason: Reason| reason.at(line);
        match (operation, operands) {
            (Operation::And | Operation::Or, [left, right]) => {
                let left = self.evaluate(left, base)?.truth().map_err(typed)?;
                Ok(Value::Bool(if left == (operation == Operation::Or) {
                    left
                } else {
                    self.evaluate(right, base)?.truth().map_err(typed)?
                }))
            }
            (Operation::Not, [only]) => Ok(Value::Bool(!self.evaluate(only, base)?.truth().map_err(typed)?)),
            (Operation::Length, [only]) => Builtin::Length.apply(&[self.evaluate(only, base)?]).map_err(typed),
            (
                Operation::ExternalChoice
                | Operation::ChoiceAmong(_)
                | Operation::Hide
                | Operation::Project
                | Operation::Rename
                | Operation::Parallel,
                _,
            ) => {
                let start = self.push_all(operands, base)?;
                let values = self.stack.split_off(start);
                self.compose(operation, &values, line).map(Value::Process)
            }
            (Operation::Negate, [only]) => self
                .evaluate(only, base)?
                .integer()
                .and_then(|value| on_integers(operation, 0, value))
                .map_err(typed),
            (Operation::Tuple | Operation::Literal(_) | Operation::Map | Operation::Productions, _) => {
                let start = self.push_all(operands, base)?;
                let values = self.stack.drain(start..);
                match operation {
                    Operation::Tuple => Ok(Value::Tuple(values.collect())),
                    Operation::Literal(collection) => Ok(collection.of(values.collect())),
                    Operation::Map => Ok(Value::map(
                        values
                            .as_slice()
                            .chunks(2)
                            .map(|entry| (entry[0].clone(), entry[1].clone()))
                            .collect(),
                    )),
                    _ => {
                        let channels = values.collect();
                        self.productions(channels, line)
                    }
                }
            }
            (_, [left, right]) => match (operation, self.evaluate(left, base)?, self.evaluate(right, base)?) {
                (Operation::Dot, left, right) => self.dot(&left, right, line),
                (Operation::Range(collection), Value::Integer(low), Value::Integer(high)) => {
                    self.allow((i64::from(high) - i64::from(low)).max(0) as u64)?;
                    Ok(collection.of((low..=high).map(Value::Integer).collect()))
                }

                (_, Value::Integer(left), Value::Integer(right)) => on_integers(operation, left, right).map_err(typed),
                (_, left, right) => {
                    self.allow((left.size() + right.size()) as u64)?;
                    on_values(operation, &left, &right).map_err(typed)
                }
            },
            _ => Err(typed(Reason::WrongType)),
        }
    }

    fn gather(
        &mut self,
        collection: Collection,
        element: &'c Node,
        qualifiers: &'c [(Option<Binding>, Node)],
        base: usize,
        items: &mut Vec<Value>,
    ) -> Result<(), Fault> {
        let Some(((binding, source), later)) = qualifiers.split_first() else {
            items.push(self.evaluate(element, base)?);
            return if items.len().is_power_of_two() {
                self.allow(items.len() as u64)
            } else {
                Ok(())
            };
        };
        let (value, typed) = (self.evaluate(source, base)?, |reason: Reason| reason.at(source.line));
        let Some(binding) = binding else {
            return if value.truth().map_err(typed)? {
                self.gather(collection, element, later, base, items)
            } else {
                Ok(())
            };
        };
        let drawn = if collection == Collection::Set {
            value.members()
        } else {
            value.items()
        }
        .map_err(typed)?;
        self.spend(drawn.len() as u64)?;
        for item in drawn.iter() {
            if self.matches(binding, item.clone(), base)? {
                self.gather(collection, element, later, base, items)?;
            }
        }
        Ok(())
    }
}
