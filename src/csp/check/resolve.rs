//! Resolves a model's names to slots, constants and functions, and refuses the recursion that FDR refuses.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::code::{Binding, Capture, Clause, Code, Constant, ConstantDefinition, Function, Kind, Node, Tag};
use super::fault::{Fault, Reason};
use super::process::{DIVERGE, SKIP, STOP};
use super::syntax::{
    Assertion, Builtin, Choice, Collection, Definition, EVENT_SO_FAR, File, Form, Input, Operation, Pattern, Qualifier,
    Term,
};
use super::value::{Closure, Value};
use crate::graph::{Adjacency, Graph};
use crate::text::Line;

#[derive(Clone, Copy)]
enum Global {
    /// Definitions are numbered like the functions that hold their bodies.
    Function(u32),
    Constant {
        constant: u32,
        body: Option<u32>,
    },
    Tag(u32),
}

/// The names in sight in one function. A slot of `None` is a name that a `let` has yet to define.
#[derive(Default)]
struct Scope<'s> {
    names: Vec<(&'s str, Option<usize>)>,
    function: Function,
}

/// One definition's use of another. The tags are numbered after the definitions.
pub(super) struct Mention<'s> {
    pub(super) user: u32,
    pub(super) used: u32,
    pub(super) name: &'s str,
    line: Line,
    /// Inside an operator that stays in place as the process goes on.
    is_nested: bool,
}

struct Resolver<'s> {
    code: Code,
    globals: FxHashMap<&'s str, Global>,
    scopes: Vec<Scope<'s>>,
    mentions: Vec<Mention<'s>>,
    /// The definition being resolved.
    user: Option<u32>,
    definition_count: u32,
    is_nested: bool,
}

pub(super) struct Resolved<'s> {
    pub(super) code: Code,
    pub(super) mentions: Vec<Mention<'s>>,
}

pub(super) fn resolve<'s>(file: &File<'s>) -> Result<Resolved<'s>, Fault> {
    let definitions = file.grouped_definitions();
    let code = Code {
        functions: Vec::new(),
        constants: Vec::new(),
        tags: Vec::new(),
        assertions: Vec::new(),
    };
    let mut resolver = Resolver {
        code,
        globals: FxHashMap::default(),
        scopes: Vec::new(),
        mentions: Vec::new(),
        user: None,
        definition_count: definitions.len() as u32,
        is_nested: false,
    };
    resolver.declare(file, &definitions)?;
    for (number, clauses) in definitions.iter().enumerate() {
        resolver.user = Some(number as u32);
        let clauses: Vec<_> = clauses
            .iter()
            .map(|clause| (clause.parameters.as_deref().unwrap_or_default(), &clause.body))
            .collect();
        resolver.code.functions[number] = resolver.function(&clauses)?;
    }
    for (number, tag) in file.tags.iter().enumerate() {
        resolver.user = Some(resolver.definition_count + number as u32);
        for field in &tag.fields {
            let body = ConstantDefinition::Body(resolver.delayed(&[], field)?);
            let constant = resolver.constant("", body);
            resolver.code.tags[number].fields.push(constant);
        }
    }
    resolver.user = None;
    for Assertion {
        line,
        is_negated,
        claim,
    } in &file.assertions
    {
        let claim = claim.try_map(|term| resolver.delayed(&[], term))?;
        resolver.code.assertions.push(Assertion {
            line: *line,
            is_negated: *is_negated,
            claim,
        });
    }
    let Resolver { code, mentions, .. } = resolver;
    let uses = || mentions.iter().map(|mention| (mention.user, mention.used));
    let component = Adjacency::new(definitions.len() + file.tags.len(), uses).components();
    let is_recursive = |mention: &Mention<'_>| component[mention.user as usize] == component[mention.used as usize];
    match mentions
        .iter()
        .find(|mention| mention.is_nested && is_recursive(mention))
    {
        Some(mention) => Err(Reason::NestedRecursion(mention.name.to_owned()).at(mention.line)),
        None => Ok(Resolved { code, mentions }),
    }
}

impl<'s> Resolver<'s> {
    fn declare(&mut self, file: &File<'s>, definitions: &[&[Definition<'s>]]) -> Result<(), Fault> {
        for (first, number) in definitions.iter().map(|clauses| &clauses[0]).zip(0..) {
            self.code.functions.push(Function::default());
            let global = match first.parameters {
                Some(_) => Global::Function(number),
                None => Global::Constant {
                    constant: self.constant(first.name, ConstantDefinition::Body(number)),
                    body: Some(number),
                },
            };
            self.define(first.name, global, first.line)?;
        }
        let mut kinds = vec![("Events", Line(1), Vec::new())];
        for (tag, number) in file.tags.iter().zip(0..) {
            self.code.tags.push(Tag {
                name: tag.name.to_owned(),
                arity: tag.fields.len(),
                fields: Vec::new(),
            });
            self.define(tag.name, Global::Tag(number), tag.line)?;
            let kind = tag.datatype.unwrap_or("Events");
            match kinds.iter_mut().find(|(name, ..)| *name == kind) {
                Some((.., tags)) if !tag.opens_datatype => tags.push(number),
                _ => kinds.push((kind, tag.line, vec![number])),
            }
        }
        for (name, line, tags) in kinds {
            let constant = self.constant(name, ConstantDefinition::AllOf(tags));
            self.define(name, Global::Constant { constant, body: None }, line)?;
        }
        Ok(())
    }

    fn define(&mut self, name: &'s str, global: Global, line: Line) -> Result<(), Fault> {
        self.globals
            .insert(name, global)
            .map_or(Ok(()), |_| Err(Reason::DefinedTwice(name.to_owned()).at(line)))
    }

    fn constant(&mut self, name: &str, definition: ConstantDefinition) -> u32 {
        self.code.constants.push(Constant {
            name: name.to_owned(),
            definition,
        });
        self.code.constants.len() as u32 - 1
    }

    fn scope(&mut self) -> &mut Scope<'s> {
        self.scopes
            .last_mut()
            .expect("terms are resolved only inside a function")
    }

    fn function(&mut self, clauses: &[(&[Pattern<'s>], &Term<'s>)]) -> Result<Function, Fault> {
        let (arity, line) = (clauses[0].0.len(), clauses[0].1.line);
        self.scopes.push(Scope {
            function: Function {
                line,
                arity,
                slots: arity,
                ..Function::default()
            },
            ..Scope::default()
        });
        for &(parameters, body) in clauses {
            if parameters.len() != arity {
                return Err(Reason::WrongType.at(body.line));
            }
            self.scope().names.clear();
            let mut tests = Vec::new();
            self.refuse_repeats(parameters, body.line)?;
            for (slot, parameter) in parameters.iter().enumerate() {
                match parameter {
                    Pattern::Name(name) if !self.is_constant(name) => self.scope().names.push((name, Some(slot))),
                    other => tests.push((slot, self.binding(other, body.line)?)),
                }
            }
            let body = self.node(body)?;
            self.scope().function.clauses.push(Clause { tests, body });
        }
        Ok(self.scopes.pop().unwrap_or_default().function)
    }

    /// A nameless function, for a lambda or for a process that is not to be evaluated yet.
    fn delayed(&mut self, parameters: &[Pattern<'s>], body: &Term<'s>) -> Result<u32, Fault> {
        let function = self.function(&[(parameters, body)])?;
        self.code.functions.push(function);
        Ok(self.code.functions.len() as u32 - 1)
    }

    /// A pattern by such a name matches only that value.
    fn is_constant(&self, name: &str) -> bool {
        matches!(self.globals.get(name), Some(Global::Tag(_))) || ["true", "false", "True", "False"].contains(&name)
    }

    fn refuse_repeats<'p>(&self, patterns: impl IntoIterator<Item = &'p Pattern<'s>>, line: Line) -> Result<(), Fault>
    where
        's: 'p,
    {
        let (mut pending, mut seen) = (Vec::from_iter(patterns), FxHashSet::default());
        while let Some(pattern) = pending.pop() {
            match pattern {
                Pattern::Name(name) if !self.is_constant(name) && !seen.insert(name) => {
                    return Err(Reason::DefinedTwice((*name).to_owned()).at(line));
                }
                Pattern::Tuple(parts) => pending.extend(parts),
                Pattern::Tagged(_, field) => pending.push(field),
                _ => {}
            }
        }
        Ok(())
    }

    fn binding(&mut self, pattern: &Pattern<'s>, line: Line) -> Result<Binding, Fault> {
        Ok(match pattern {
            Pattern::Anything => Binding::Anything,
            Pattern::Integer(value) => Binding::Equal(Value::Integer(*value)),
            Pattern::Tuple(parts) => Binding::Tuple(
                parts
                    .iter()
                    .map(|part| self.binding(part, line))
                    .collect::<Result<_, _>>()?,
            ),
            Pattern::Tagged(name, field) => match self.name(name, line)? {
                Kind::Value(Value::Dotted(tag, _)) if self.code.tags[tag as usize].arity == 1 => {
                    Binding::Tagged(tag, Box::new(self.binding(field, line)?))
                }
                _ => return Err(Reason::Unsupported(format!("pattern {name}")).at(line)),
            },
            Pattern::Name(name) if self.is_constant(name) => match self.name(name, line)? {
                Kind::Value(Value::Dotted(tag, _)) if self.code.tags[tag as usize].arity > 0 => {
                    return Err(Reason::Unsupported(format!("pattern {name}")).at(line));
                }
                Kind::Value(value) => Binding::Equal(value),
                _ => return Err(Reason::DefinedTwice((*name).to_owned()).at(line)),
            },
            Pattern::Name(name) => {
                let slot = self.scope().function.slots;
                self.scope().function.slots += 1;
                self.scope().names.push((name, Some(slot)));
                Binding::Slot(slot)
            }
        })
    }

    /// The slot of a local name in the function at `level`, captured from outer functions if need be.
    fn slot(&mut self, name: &str, level: usize, line: Line) -> Result<Option<usize>, Fault> {
        let scope = &self.scopes[level];
        if let Some(&(_, slot)) = scope.names.iter().rev().find(|(bound, _)| *bound == name) {
            return slot
                .map(Some)
                .ok_or_else(|| Reason::Unsupported(format!("recursive let {name}")).at(line));
        }
        if let Some(capture) = scope.function.captures.iter().find(|capture| capture.name == name) {
            return Ok(Some(capture.slot));
        }
        let Some(outer_slot) = level
            .checked_sub(1)
            .map(|outer| self.slot(name, outer, line))
            .transpose()?
            .flatten()
        else {
            return Ok(None);
        };
        let function = &mut self.scopes[level].function;
        function.captures.push(Capture {
            name: name.to_owned(),
            outer_slot,
            slot: function.slots,
        });
        function.slots += 1;
        Ok(Some(function.slots - 1))
    }

    fn name(&mut self, name: &'s str, line: Line) -> Result<Kind, Fault> {
        if let Some(slot) = self.slot(name, self.scopes.len() - 1, line)? {
            return Ok(Kind::Slot(slot));
        }
        let global = self.globals.get(name).copied();
        let used = match global {
            Some(Global::Function(used)) => Some(used),
            Some(Global::Constant { body, .. }) => body,
            Some(Global::Tag(tag)) => Some(self.definition_count + tag),
            None => None,
        };
        if let (Some(user), Some(used)) = (self.user, used) {
            self.mentions.push(Mention {
                user,
                used,
                name,
                line,
                is_nested: self.is_nested,
            });
        }
        Ok(Kind::Value(match (global, name) {
            (Some(Global::Constant { constant, .. }), _) => return Ok(Kind::Constant(constant)),
            (Some(Global::Function(function)), _) => Value::Function(Rc::new(Closure {
                function,
                captured: Rc::new([]),
            })),
            (Some(Global::Tag(tag)), _) => Value::Dotted(tag, None),
            (None, "true" | "True") => Value::Bool(true),
            (None, "false" | "False") => Value::Bool(false),
            (None, "DIV") => Value::Process(DIVERGE),
            (None, "Bool") => Value::set(vec![Value::Bool(false), Value::Bool(true)]),
            (None, "Int") => Value::Integers,
            (None, "emptyMap") => Value::map(Vec::new()),
            (None, "STOP") => Value::Process(STOP),
            (None, "SKIP") => Value::Process(SKIP),
            (None, _) => {
                Value::Builtin(Builtin::named(name).ok_or_else(|| Reason::Undefined(name.to_owned()).at(line))?)
            }
        }))
    }

    fn nodes(&mut self, terms: &[Term<'s>]) -> Result<Vec<Node>, Fault> {
        terms.iter().map(|term| self.node(term)).collect()
    }

    fn nested(&mut self, term: &Term<'s>) -> Result<Node, Fault> {
        let outer = std::mem::replace(&mut self.is_nested, true);
        let node = self.node(term);
        self.is_nested = outer;
        node
    }

    fn node(&mut self, term: &Term<'s>) -> Result<Node, Fault> {
        let (line, names_in_sight) = (term.line, self.scope().names.len());
        let kind = match &term.form {
            Form::Integer(value) => Kind::Value(Value::Integer(*value)),
            Form::Name(name) => self.name(name, line)?,
            Form::Apply(function, arguments) => match self.node(function)? {
                Node {
                    kind: Kind::Value(Value::Function(known)),
                    ..
                } => Kind::Call(known.function, self.nodes(arguments)?),
                other => Kind::Apply(Box::new(other), self.nodes(arguments)?),
            },
            Form::Operation(
                operation @ (Operation::Hide | Operation::Project | Operation::Rename | Operation::Parallel),
                operands,
            ) => Kind::Operation(
                *operation,
                operands
                    .iter()
                    .map(|operand| self.nested(operand))
                    .collect::<Result<_, _>>()?,
            ),
            Form::Operation(Operation::Guard, operands) => {
                let mut parts = self.nodes(operands)?;
                parts.push(Node {
                    line,
                    kind: Kind::Value(Value::Process(STOP)),
                });
                Kind::Operation(Operation::If, parts)
            }
            Form::Operation(operation, operands) => Kind::Operation(*operation, self.nodes(operands)?),
            Form::Comprehension(collection, element, qualifiers) => {
                let resolved = self.qualifiers(qualifiers)?;
                Kind::Comprehension(*collection, Box::new(self.node(element)?), resolved)
            }
            Form::Let(bindings, body) => {
                self.refuse_repeats(bindings.iter().map(|(pattern, _)| pattern), line)?;
                for (pattern, _) in bindings {
                    self.reserve(pattern);
                }
                let mut resolved = Vec::new();
                for (pattern, value) in bindings {
                    let value = self.node(value)?;
                    resolved.push((self.binding(pattern, line)?, value));
                }
                Kind::Let(resolved, Box::new(self.node(body)?))
            }
            Form::Lambda(parameters, body) => Kind::Lambda(self.delayed(parameters, body)?),
            Form::Prefix(sides) => Kind::Prefix(Box::new(self.node(&sides[0])?), self.delayed(&[], &sides[1])?),
            Form::Input(input) => self.input(input)?,
            Form::Sequential(sides) => {
                Kind::Sequential(Box::new(self.nested(&sides[0])?), self.delayed(&[], &sides[1])?)
            }
            Form::InternalChoice(sides) => {
                Kind::InternalChoice([self.delayed(&[], &sides[0])?, self.delayed(&[], &sides[1])?])
            }
            Form::Replicated(choice, qualifiers, process) => {
                let qualifiers = self.qualifiers(qualifiers)?;
                let branch = match choice {
                    Choice::Internal => Node {
                        line,
                        kind: Kind::Lambda(self.delayed(&[], process)?),
                    },
                    Choice::External => self.node(process)?,
                };
                let branches = Node {
                    line,
                    kind: Kind::Comprehension(Collection::Set, Box::new(branch), qualifiers),
                };
                Kind::Operation(Operation::ChoiceAmong(*choice), vec![branches])
            }
        };
        self.scope().names.truncate(names_in_sight);
        Ok(Node { line, kind })
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier<'s>]) -> Result<Vec<(Option<Binding>, Node)>, Fault> {
        let mut resolved = Vec::new();
        for Qualifier { pattern, term } in qualifiers {
            let source = self.node(term)?;
            self.refuse_repeats(pattern, term.line)?;
            resolved.push((
                pattern
                    .as_ref()
                    .map(|pattern| self.binding(pattern, term.line))
                    .transpose()?,
                source,
            ));
        }
        Ok(resolved)
    }

    fn input(
        &mut self,
        Input {
            event,
            pattern,
            among,
            is_last,
            then,
        }: &Input<'s>,
    ) -> Result<Kind, Fault> {
        let event = Box::new(self.node(event)?);
        let among = among.as_ref().map(|set| self.node(set)).transpose()?.map(Box::new);
        let mut function = self.function(&[(&[Pattern::Name(EVENT_SO_FAR), pattern.clone()], then)])?;
        // A value that does not match is not offered.
        let body = Node {
            line: then.line,
            kind: Kind::Value(Value::Process(STOP)),
        };
        function.clauses.push(Clause {
            tests: Vec::new(),
            body,
        });
        self.code.functions.push(function);
        Ok(Kind::Input {
            event,
            among,
            is_last: *is_last,
            then: self.code.functions.len() as u32 - 1,
        })
    }

    /// The names of a `let` are in sight throughout it, so an early use must not find an outer one instead.
    fn reserve(&mut self, pattern: &Pattern<'s>) {
        match pattern {
            Pattern::Name(name) if !self.is_constant(name) => self.scope().names.push((name, None)),
            Pattern::Tuple(parts) => {
                for part in parts {
                    self.reserve(part);
                }
            }
            Pattern::Tagged(_, field) => self.reserve(field),
            _ => {}
        }
    }
}
