//! Matches patterns against facts and rules, with backtracking.
//!
//! Each search falls through on an answer, and jumps to its `fail` when it has no more, with its bindings undone. It gives
//! the label to jump to for its next answer. Every answer binds all the pattern's variables.

use super::census::raise_to;
use super::emitter::{Emitter, Lowered};
use super::layout::{Queue, SCALAR, Tag};
use super::operands::Operand;
use super::shorthand::{at, equal, less, lookup};
use crate::ir::{Expr, NodeId, Var, VarKind};
use crate::language::bdi::syntax::{Literal, Name, Rule, Value};
use crate::language::bdi::system::TypeId;
use crate::text::phrase;

const DEEPEST_RULES: usize = 50;

#[derive(Clone)]
pub(super) enum Term {
    Known(Operand),
    /// The address of a value, which a match binds if it is unbound.
    Cell(Expr),
    Any,
}

#[derive(Clone)]
pub(super) struct Pattern {
    pub(super) name: String,
    pub(super) terms: Vec<Term>,
    pub(super) annotations: Vec<Pattern>,
}

/// Where the facts are that a pattern is tried on.
pub(super) struct Rows {
    pub(super) first: Expr,
    pub(super) count: Expr,
    pub(super) stride: i32,
}

pub(super) struct Match {
    pub(super) retry: NodeId,
    /// Goes on with the next row, whatever other annotations this one has.
    pub(super) next_row: NodeId,
    pub(super) index: Var,
    pub(super) row: Expr,
}

/// One of several ways to an answer.
pub(super) type Way<'w, E> = Box<dyn FnOnce(&mut E, NodeId) -> Lowered<NodeId> + 'w>;

/// The rules that are being written out, all of one type.
#[derive(Clone, Default)]
pub(super) struct Unfolding<'s> {
    kind: Option<TypeId>,
    heads: Vec<&'s Literal<'s>>,
}

impl From<&Queue> for Rows {
    fn from(queue: &Queue) -> Self {
        Self {
            first: queue.row(0),
            count: queue.count(),
            stride: queue.stride,
        }
    }
}

impl Term {
    /// That of a cell may be unbound.
    pub(super) fn value(&self) -> Option<Operand> {
        match self {
            Self::Known(value) => Some(value.clone()),
            Self::Cell(cell) => Some(Operand::scalar_at(cell)),
            Self::Any => None,
        }
    }
}

impl Pattern {
    fn all_terms(&self) -> impl Iterator<Item = &Term> {
        self.terms
            .iter()
            .chain(self.annotations.iter().flat_map(|annotation| &annotation.terms))
    }

    pub(super) fn values(&self) -> impl Iterator<Item = Operand> {
        self.all_terms().filter_map(Term::value)
    }

    fn cells(&self) -> impl Iterator<Item = &Expr> {
        self.all_terms()
            .filter_map(|term| if let Term::Cell(cell) = term { Some(cell) } else { None })
    }
}

impl<'s> Emitter<'_, 's> {
    /// `named` says what each name stands for. One that it does not know is a constant.
    pub(super) fn pattern(
        &mut self,
        literal: &Literal<'s>,
        named: &mut impl FnMut(&mut Self, Name<'s>) -> Lowered<Option<Term>>,
    ) -> Lowered<Pattern> {
        let mut terms = Vec::new();
        for argument in &literal.arguments {
            terms.push(match argument.as_name() {
                Some("_") => Term::Any,
                Some(name) => match named(self, name)? {
                    Some(term) => term,
                    None => Term::Known(Operand::new(Tag::Text, self.symbol(name))),
                },
                None if matches!(argument, Value::Number(_) | Value::Truth(_) | Value::Text(_)) => {
                    Term::Known(self.value(argument)?)
                }
                None => {
                    let (value, cell) = (self.value(argument)?, self.scratch(SCALAR));
                    self.put_scalar(&cell, &value);
                    Term::Known(Operand::scalar_at(&cell))
                }
            });
        }
        let annotations: Vec<_> = literal
            .annotations
            .iter()
            .map(|it| self.pattern(it, named))
            .collect::<Lowered<_>>()?;
        raise_to(&mut self.census.arity, terms.len() as i32);
        for annotation in &annotations {
            raise_to(&mut self.census.annotation_arity, annotation.terms.len() as i32);
        }
        Ok(Pattern {
            name: literal.name.to_owned(),
            terms,
            annotations,
        })
    }

    pub(super) fn match_rows(&mut self, pattern: &Pattern, rows: &Rows, fail: NodeId) -> Match {
        self.census.reads_annotations |= !pattern.annotations.is_empty();
        let were_free: Vec<_> = pattern
            .cells()
            .map(|cell| self.hold("was_free", at(cell).negation()))
            .collect();
        let index = self.variable("index", -1);
        let next_row = self.head();
        for (cell, was_free) in pattern.cells().zip(were_free) {
            self.when(was_free, |this| this.clear(cell, SCALAR));
        }
        self.set(index, Expr::Var(index) + 1);
        self.builder.unless(less(Expr::Var(index), &rows.count), fail);
        let row = self.hold("row", Expr::Var(index) * rows.stride + &rows.first);
        let predicate = self.predicate(&pattern.name, pattern.terms.len());
        self.builder.unless(equal(at(&row), predicate), next_row);
        for (term, place) in pattern.terms.iter().zip(0..) {
            self.unify(term, &Operand::scalar_at(&(&row + (1 + SCALAR * place))), next_row);
        }
        let annotations = Rows {
            first: &row + self.layout.first_annotation,
            count: self.layout.annotations.into(),
            stride: self.layout.annotation,
        };
        let mut retry = next_row;
        for annotation in &pattern.annotations {
            retry = self.match_rows(annotation, &annotations, retry).retry;
        }
        Match {
            retry,
            next_row,
            index,
            row,
        }
    }

    fn unify(&mut self, term: &Term, value: &Operand, fail: NodeId) {
        match term {
            Term::Any => {}
            Term::Known(known) => self.builder.unless(known.is_same_as(value), fail),
            Term::Cell(cell) => {
                self.when(at(cell).negation(), |this| this.put_scalar(cell, value));
                self.builder.unless(Operand::scalar_at(cell).is_same_as(value), fail);
            }
        }
    }

    /// Tries each of `ways` in turn.
    pub(super) fn either(&mut self, ways: Vec<Way<'_, Self>>, mut fail: NodeId) -> Lowered<NodeId> {
        let taken = self.builder.local("way", VarKind::Temporary);
        let answered = self.builder.label();
        let mut retries = Vec::new();
        for (way, number) in ways.into_iter().zip(0..) {
            let next_way = self.builder.label();
            retries.push(way(self, next_way)?);
            self.set(taken, number);
            self.builder.jump(answered);
            self.builder.current = next_way;
        }
        self.builder.jump(fail);
        for (retry, number) in retries.into_iter().zip(0..) {
            let test = self.builder.current;
            self.builder.unless(equal(Expr::Var(taken), number), fail);
            self.builder.jump(retry);
            fail = test;
        }
        self.builder.current = answered;
        Ok(fail)
    }

    /// The facts come first, oldest first, and then the rules, as the text has them.
    pub(super) fn solve(
        &mut self,
        pattern: &Pattern,
        agent: &Expr,
        within: &Unfolding<'s>,
        fail: NodeId,
    ) -> Lowered<NodeId> {
        self.check_size()?;
        let system = self.system;
        let facts = Rows::from(&self.layout.queue(agent, self.layout.beliefs));
        let kinds: Vec<_> = system.agents.iter().map(|agent| agent.kind).collect();
        let may_be = |kind: TypeId| match (within.kind, agent) {
            (Some(only), _) => kind == only,
            (None, &Expr::Const(agent)) => kinds.get(agent as usize) == Some(&kind),
            (None, _) => kinds.contains(&kind),
        };
        let mut ways: Vec<Way<'_, Self>> =
            vec![Box::new(|this, fail| Ok(this.match_rows(pattern, &facts, fail).retry))];
        for kind in (0..system.types.len())
            .map(TypeId)
            .filter(|&kind| may_be(kind) && pattern.annotations.is_empty())
        {
            let answers =
                |rule: &&Rule<'_>| rule.head.name == pattern.name && rule.head.arguments.len() == pattern.terms.len();
            for rule in system.types[kind.0].rules.iter().filter(answers) {
                let has_it = lookup("type", kinds.iter().map(|kind| kind.0 as i32).collect(), agent);
                let within = Unfolding {
                    kind: Some(kind),
                    heads: within.heads.clone(),
                };
                ways.push(Box::new(move |this, fail| {
                    this.builder.unless(equal(has_it, kind.0 as i32), fail);
                    this.unfold(rule, pattern, agent, within, fail)
                }));
            }
        }
        if ways.len() == 1 {
            ways.remove(0)(self, fail)
        } else {
            self.either(ways, fail)
        }
    }

    /// A variable of the head stands for the pattern's term. Whatever else the head asks is checked after the body.
    fn unfold(
        &mut self,
        rule: &'s Rule<'s>,
        pattern: &Pattern,
        agent: &Expr,
        mut within: Unfolding<'s>,
        fail: NodeId,
    ) -> Lowered<NodeId> {
        let name = rule.head.name;
        if within.heads.iter().any(|head| head.is_like(&rule.head)) || within.heads.len() == DEEPEST_RULES {
            let message = phrase!(
                "The rule for \"{name}\" depends on itself, or on a very long chain of rules. A recursive rule cannot be verified.",
                "A regra de \"{name}\" depende de si mesma, ou de uma cadeia muito longa de regras. Uma regra recursiva não pode ser verificada."
            );
            return Err(self.mistake(name, "recursive-rule", message));
        }
        within.heads.push(&rule.head);
        let mut meanings = Vec::<(Name<'s>, Term)>::new();
        let mut unchecked = Vec::new();
        for (place, (argument, term)) in rule.head.arguments.iter().zip(&pattern.terms).enumerate() {
            let is_new = |name: &Name<'s>| {
                self.system.is_logic_variable(name) && meanings.iter().all(|(known, _)| known != name)
            };
            match (argument.as_name().filter(is_new), term) {
                (_, Term::Any) => {}
                (Some(variable), _) => meanings.push((variable, term.clone())),
                (None, _) => unchecked.push(place),
            }
        }
        let mut named = |this: &mut Self, name: Name<'s>| {
            if this.system.is_logic_variable(name) && meanings.iter().all(|(known, _)| *known != name) {
                let cell = this.scratch(SCALAR);
                this.clear(&cell, SCALAR);
                meanings.push((name, Term::Cell(cell)));
            }
            Ok(meanings
                .iter()
                .find(|(known, _)| *known == name)
                .map(|(_, term)| term.clone()))
        };
        let head = self.pattern(&rule.head, &mut named)?;
        let goals: Vec<_> = rule
            .body
            .iter()
            .map(|literal| self.pattern(literal, &mut named))
            .collect::<Lowered<_>>()?;
        let mut retry = fail;
        for goal in &goals {
            retry = self.solve(goal, agent, &within, retry)?;
        }
        for place in unchecked {
            retry = self.unify_once(&pattern.terms[place], &head.terms[place], retry);
        }
        Ok(retry)
    }

    /// `bound` has a value by now.
    fn unify_once(&mut self, term: &Term, bound: &Term, fail: NodeId) -> NodeId {
        let Some(value) = bound.value() else { return fail };
        let Term::Cell(cell) = term else {
            self.unify(term, &value, fail);
            return fail;
        };
        let was_free = self.hold("was_free", at(cell).negation());
        let onward = self.builder.label();
        self.unify(term, &value, fail);
        self.builder.jump(onward);
        let retry = self.builder.current;
        self.when(was_free, |this| this.clear(cell, SCALAR));
        self.builder.jump(fail);
        self.builder.current = onward;
        retry
    }
}
