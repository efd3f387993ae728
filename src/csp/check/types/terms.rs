//! The type of each form of term.

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtins;
use super::table::{Table, Type};
use crate::csp::check::fault::{Fault, Reason};
use crate::csp::check::parser;
use crate::csp::check::syntax::{
    Annotation, Class, Collection, Form, Operation, Pattern, Qualifier, Shape, TagDeclaration, Term, WrittenType,
};
use crate::text::Line;

pub(super) struct Inference<'s> {
    pub(super) table: Table<'s>,
    pub(super) globals: FxHashMap<&'s str, Type>,
    datatypes: FxHashSet<&'s str>,
    /// The names that a pattern matches, and does not bind.
    constants: FxHashSet<&'s str>,
    pub(super) locals: Vec<Local<'s>>,
}

pub(super) struct Local<'s> {
    pub(super) name: &'s str,
    pub(super) own: Type,
}

impl Collection {
    fn shape(self) -> Shape<'static> {
        match self {
            Self::Set => Shape::Set,
            Self::Sequence => Shape::Sequence,
        }
    }
}

impl<'s> Inference<'s> {
    pub(super) fn new(tags: &[TagDeclaration<'s>]) -> Self {
        let mut inference = Self {
            table: Table::default(),
            globals: FxHashMap::default(),
            datatypes: tags.iter().filter_map(|tag| tag.datatype).collect(),
            constants: tags
                .iter()
                .map(|tag| tag.name)
                .chain(["true", "false", "True", "False"])
                .collect(),
            locals: Vec::new(),
        };
        for name in tags.iter().filter_map(|tag| tag.datatype) {
            let member = inference.plain(Shape::Datatype(name));
            let all = inference.table.make(Shape::Set, &[member]);
            inference.globals.insert(name, all);
        }
        inference
    }

    pub(super) fn plain(&mut self, shape: Shape<'s>) -> Type {
        self.table.make(shape, &[])
    }

    /// As the users of the name see it.
    pub(super) fn general_type(&mut self, annotation: &Annotation<'s>) -> Result<Type, Fault> {
        self.table.level += 1;
        let general = self.annotated_type(annotation)?;
        self.table.level -= 1;
        self.table
            .generalise(general)
            .map_err(|reason| reason.at(annotation.line))?;
        Ok(general)
    }

    /// As the definition of the name must be.
    pub(super) fn annotated_type(&mut self, annotation: &Annotation<'s>) -> Result<Type, Fault> {
        let mut variables = FxHashMap::default();
        for constraint in &annotation.constraints {
            let all = annotation
                .constraints
                .iter()
                .filter(|other| other.variable == constraint.variable);
            let class = all.map(|other| other.class).max().unwrap_or(Class::Any);
            variables.insert(
                constraint.variable,
                self.table.variable(class, Some(constraint.variable)),
            );
        }
        self.as_written(&annotation.written, &mut variables)
            .map_err(|reason| reason.at(annotation.line))
    }

    fn as_written(
        &mut self,
        written: &WrittenType<'s>,
        variables: &mut FxHashMap<&'s str, Type>,
    ) -> Result<Type, Reason> {
        let shape = match *written {
            WrittenType::Made(shape, ref parts) => {
                let parts: Vec<_> = parts
                    .iter()
                    .map(|part| self.as_written(part, variables))
                    .collect::<Result<_, _>>()?;
                return Ok(self.table.make(shape, &parts));
            }
            WrittenType::Name("Int") => Shape::Int,
            WrittenType::Name("Bool") => Shape::Bool,
            WrittenType::Name("Proc") => Shape::Proc,
            WrittenType::Name("Event") => Shape::Event,
            WrittenType::Name(name) if self.datatypes.contains(name) => Shape::Datatype(name),
            WrittenType::Name(name) if name.starts_with(char::is_lowercase) => {
                return Ok(*variables
                    .entry(name)
                    .or_insert_with(|| self.table.variable(Class::Any, Some(name))));
            }
            WrittenType::Name(name) => return Err(Reason::Undefined(name.to_owned())),
        };
        Ok(self.plain(shape))
    }

    fn name(&mut self, name: &'s str, line: Line) -> Result<Type, Fault> {
        let local = self
            .locals
            .iter()
            .rfind(|local| local.name == name)
            .map(|local| local.own);
        let general = match local.or_else(|| self.globals.get(name).copied()) {
            Some(general) => general,
            None => {
                let written =
                    builtins::written_type(name).ok_or_else(|| Reason::Undefined(name.to_owned()).at(line))?;
                let general = self.general_type(&parser::annotation(name, written)?)?;
                self.globals.insert(name, general);
                general
            }
        };
        self.table.instance(general).map_err(|reason| reason.at(line))
    }

    /// Brings the pattern's names into sight.
    pub(super) fn bind(&mut self, pattern: &Pattern<'s>, value: Type, line: Line) -> Result<(), Fault> {
        let own = match pattern {
            Pattern::Anything => return Ok(()),
            Pattern::Name(name) if self.constants.contains(name) => self.name(name, line)?,
            Pattern::Name(name) => {
                self.locals.push(Local { name, own: value });
                return Ok(());
            }
            Pattern::Integer(_) => self.plain(Shape::Int),
            Pattern::Tuple(patterns) => {
                let parts = self.unknowns(patterns.len());
                for (pattern, &part) in patterns.iter().zip(&parts) {
                    self.bind(pattern, part, line)?;
                }
                self.table.make(Shape::Tuple, &parts)
            }
            Pattern::Tagged(tag, pattern) => {
                let (tag, field) = (self.name(tag, line)?, self.table.unknown());
                let whole = self.dot(tag, field).map_err(|reason| reason.at(line))?;
                self.bind(pattern, field, line)?;
                whole
            }
        };
        self.table.unify(value, own).map_err(|reason| reason.at(line))
    }

    pub(super) fn unknowns(&mut self, count: usize) -> Vec<Type> {
        (0..count).map(|_| self.table.unknown()).collect()
    }

    pub(super) fn function(
        &mut self,
        parameters: &[Pattern<'s>],
        body: &Term<'s>,
        own: Type,
        line: Line,
    ) -> Result<(), Fault> {
        let parts = self.unknowns(parameters.len() + 1);
        let function = self.table.make(Shape::Function, &parts);
        self.table.unify(own, function).map_err(|reason| reason.at(line))?;
        let in_sight = self.locals.len();
        for (parameter, &part) in parameters.iter().zip(&parts) {
            self.bind(parameter, part, line)?;
        }
        self.expect(body, parts[parameters.len()])?;
        self.locals.truncate(in_sight);
        Ok(())
    }

    pub(super) fn expect(&mut self, term: &Term<'s>, wanted: Type) -> Result<(), Fault> {
        let found = self.term(term)?;
        self.table.unify(wanted, found).map_err(|reason| reason.at(term.line))
    }

    /// Each of `terms` must be of `shape`, which is given back as a type.
    fn all_of(&mut self, terms: &[Term<'s>], shape: Shape<'s>) -> Result<Type, Fault> {
        let wanted = self.plain(shape);
        for term in terms {
            self.expect(term, wanted)?;
        }
        Ok(wanted)
    }

    fn one_of(&mut self, term: &Term<'s>, shape: Shape<'s>) -> Result<Type, Fault> {
        self.all_of(std::slice::from_ref(term), shape)
    }

    fn alike<'t>(&mut self, terms: impl IntoIterator<Item = &'t Term<'s>>, class: Class) -> Result<Type, Fault>
    where
        's: 't,
    {
        let common = self.table.variable(class, None);
        for term in terms {
            self.expect(term, common)?;
        }
        Ok(common)
    }

    pub(super) fn element_of(&mut self, collection: &Term<'s>, shape: Shape<'s>) -> Result<Type, Fault> {
        let element = self.table.unknown();
        let wanted = self.table.make(shape, &[element]);
        self.expect(collection, wanted)?;
        Ok(element)
    }

    fn qualifiers(&mut self, qualifiers: &[Qualifier<'s>], source: Shape<'s>) -> Result<(), Fault> {
        for Qualifier { pattern, term } in qualifiers {
            if let Some(pattern) = pattern {
                let element = self.element_of(term, source)?;
                self.bind(pattern, element, term.line)?;
            } else {
                self.one_of(term, Shape::Bool)?;
            }
        }
        Ok(())
    }

    fn collection<'t>(&mut self, kind: Collection, items: impl IntoIterator<Item = &'t Term<'s>>) -> Result<Type, Fault>
    where
        's: 't,
    {
        let element = self.alike(
            items,
            if kind == Collection::Set {
                Class::Set
            } else {
                Class::Any
            },
        )?;
        Ok(self.table.make(kind.shape(), &[element]))
    }

    pub(super) fn term(&mut self, Term { line, form }: &Term<'s>) -> Result<Type, Fault> {
        let (line, in_sight) = (*line, self.locals.len());
        let found = match form {
            Form::Integer(_) => self.plain(Shape::Int),
            Form::Name(name) => self.name(name, line)?,
            Form::Apply(function, arguments) => {
                let parts = self.unknowns(arguments.len() + 1);
                let wanted = self.table.make(Shape::Function, &parts);
                self.expect(function, wanted)?;
                for (argument, &part) in arguments.iter().zip(&parts) {
                    self.expect(argument, part)?;
                }
                parts[arguments.len()]
            }
            Form::Operation(operation, operands) => self.operation(*operation, operands, line)?,
            Form::Comprehension(kind, element, qualifiers) => {
                self.qualifiers(qualifiers, kind.shape())?;
                self.collection(*kind, [element.as_ref()])?
            }
            Form::Let(bindings, body) => {
                for (pattern, value) in bindings {
                    self.table.level += 1;
                    let own = self.term(value)?;
                    self.bind(pattern, own, value.line)?;
                    self.table.level -= 1;
                    self.table.generalise(own).map_err(|reason| reason.at(line))?;
                }
                self.term(body)?
            }
            Form::Lambda(parameters, body) => {
                let own = self.table.unknown();
                self.function(parameters, body, own, line)?;
                own
            }
            Form::Prefix(sides) => {
                self.one_of(&sides[0], Shape::Event)?;
                self.one_of(&sides[1], Shape::Proc)?
            }
            Form::Input(input) => self.input(input, line)?,
            Form::Sequential(sides) | Form::InternalChoice(sides) => self.all_of(&sides[..], Shape::Proc)?,
            Form::Replicated(_, qualifiers, process) => {
                self.qualifiers(qualifiers, Shape::Set)?;
                self.one_of(process, Shape::Proc)?
            }
        };
        self.locals.truncate(in_sight);
        Ok(found)
    }

    fn operation(&mut self, operation: Operation, operands: &[Term<'s>], line: Line) -> Result<Type, Fault> {
        use Operation as O;
        Ok(match operation {
            O::If => {
                self.one_of(&operands[0], Shape::Bool)?;
                self.alike(&operands[1..], Class::Any)?
            }
            O::And | O::Or | O::Not => self.all_of(operands, Shape::Bool)?,
            O::Negate | O::Add | O::Subtract | O::Multiply | O::Divide | O::Modulo => {
                self.all_of(operands, Shape::Int)?
            }
            O::Equal | O::NotEqual | O::Less | O::AtMost | O::Greater | O::AtLeast => {
                self.alike(
                    operands,
                    if matches!(operation, O::Equal | O::NotEqual) {
                        Class::Eq
                    } else {
                        Class::Ord
                    },
                )?;
                self.plain(Shape::Bool)
            }
            O::Concatenate => {
                let sequence = self.collection(Collection::Sequence, [])?;
                self.expect(&operands[0], sequence)?;
                self.expect(&operands[1], sequence)?;
                sequence
            }
            O::Length => {
                self.element_of(&operands[0], Shape::Sequence)?;
                self.plain(Shape::Int)
            }
            O::Dot => {
                let (left, right) = (self.term(&operands[0])?, self.term(&operands[1])?);
                self.dot(left, right).map_err(|reason| reason.at(line))?
            }
            O::Tuple => {
                let parts: Vec<_> = operands.iter().map(|part| self.term(part)).collect::<Result<_, _>>()?;
                self.table.make(Shape::Tuple, &parts)
            }
            O::Literal(kind) => self.collection(kind, operands)?,
            O::Range(kind) => {
                let number = self.all_of(operands, Shape::Int)?;
                self.table.make(kind.shape(), &[number])
            }
            O::Map => {
                let key = self.alike(operands.iter().step_by(2), Class::Any)?;
                let value = self.alike(operands.iter().skip(1).step_by(2), Class::Any)?;
                self.table.make(Shape::Map, &[key, value])
            }
            O::Productions => self.productions(operands)?,
            O::Guard => {
                self.one_of(&operands[0], Shape::Bool)?;
                self.one_of(&operands[1], Shape::Proc)?
            }
            O::ExternalChoice | O::ChoiceAmong(_) => self.all_of(operands, Shape::Proc)?,
            O::Hide | O::Project | O::Parallel => {
                let event = self.plain(Shape::Event);
                let events = self.table.make(Shape::Set, &[event]);
                self.one_of(&operands[0], Shape::Proc)?;
                self.expect(&operands[1], events)?;
                self.all_of(&operands[2..], Shape::Proc)?
            }
            O::Rename => {
                for pairs in &operands[1..] {
                    self.renaming(pairs)?;
                }
                self.one_of(&operands[0], Shape::Proc)?
            }
        })
    }
}
