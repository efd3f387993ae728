//! Which GoDonnie variables exist at each point of a procedure.

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::mistakes::needs_quotes;
use crate::construct::Builtin;
use crate::language::common::ast::{self, Expr, ExprKind, Name, Statement, StatementKind};
use crate::language::common::existence::{Creation, Existence};
use crate::language::front_end::MOST_WARNINGS;
use crate::text::words::closest;
use crate::text::{Diagnostic, Problem, Source, phrase};

pub(super) fn analyse<'a>(
    parameters: &'a [Name],
    body: &'a [Statement],
    source: &Source,
    warnings: &mut Vec<Diagnostic>,
) -> Creation<'a> {
    let mut names: Vec<&Name> = parameters.iter().collect();
    ast::walk(body, &mut |statement| names.extend(declared(statement)));
    let numbers = names
        .iter()
        .enumerate()
        .map(|(number, name)| (name.key.as_str(), number))
        .collect();
    let empty = FixedBitSet::with_capacity(names.len());
    let known = Created {
        possibly: empty.clone(),
        surely: empty,
    };
    let mut walk = CreationWalk {
        names,
        numbers,
        known,
        source,
        warnings,
        warned: FxHashSet::default(),
        flagged: FxHashSet::default(),
        result: Creation::default(),
    };
    for parameter in parameters {
        walk.create(parameter);
    }
    walk.block(body);
    walk.result
}

fn declared(statement: &Statement) -> Option<&Name> {
    match &statement.kind {
        StatementKind::Declare(name, _) => Some(name),
        _ => None,
    }
}

/// The name in `FALAR name`.
fn spoken_name(statement: &Statement) -> Option<&Name> {
    if let StatementKind::Do(Expr { kind, .. }) = &statement.kind
        && let ExprKind::Builtin(Builtin::Say, Some(spoken)) = kind
        && let ExprKind::Variable(name) = &spoken.kind
    {
        return Some(name);
    }
    None
}

#[derive(Clone)]
struct Created {
    possibly: FixedBitSet,
    surely: FixedBitSet,
}

struct CreationWalk<'a, 'w> {
    names: Vec<&'a Name>,
    numbers: FxHashMap<&'a str, usize>,
    known: Created,
    source: &'w Source,
    warnings: &'w mut Vec<Diagnostic>,
    warned: FxHashSet<&'a str>,
    flagged: FxHashSet<&'a str>,
    result: Creation<'a>,
}

impl<'a> CreationWalk<'a, '_> {
    fn block(&mut self, block: &'a [Statement]) {
        for statement in block {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match &statement.kind {
            StatementKind::For {
                start,
                condition,
                step,
                body,
            } => return self.for_loop(start, condition, step, body),
            StatementKind::Repeat { body, .. } | StatementKind::While { body, .. } => self.enter_loop(body),
            _ => {}
        }
        if let Some(name) = spoken_name(statement)
            && !self.numbers.contains_key(name.key.as_str())
            && self.likely_name(name).is_none()
            && self.warned.insert(&name.key)
        {
            self.warn(name, not_created(&name.written).help(needs_quotes(&name.written)));
        }
        for expr in statement.expressions() {
            self.read_all(expr);
        }
        match &statement.kind {
            StatementKind::Assign(name, _) => self.access(name),
            StatementKind::Declare(name, _) => {
                if self.mention(name) != Existence::No {
                    self.warn(name, created_twice(&name.written));
                }
                self.create(name);
            }
            StatementKind::Repeat { body, .. } | StatementKind::While { body, .. } => {
                self.optional(|walk| walk.block(body));
            }
            StatementKind::If { branches, otherwise } => {
                let after_then = self.optional(|walk| {
                    for branch in branches {
                        walk.block(&branch.body);
                    }
                });
                self.block(otherwise.as_deref().unwrap_or_default());
                self.known.possibly.union_with(&after_then.possibly);
                self.known.surely.intersect_with(&after_then.surely);
            }
            _ => {}
        }
    }

    fn for_loop(&mut self, start: &'a Statement, condition: &'a Expr, step: &'a Statement, body: &'a [Statement]) {
        let own = declared(start).map(|name| (name, self.numbers[name.key.as_str()]));
        let before = self.known.clone();
        match own {
            Some((name, _)) => {
                for expr in start.expressions() {
                    self.read_all(expr);
                }
                if self.mention(name) != Existence::No {
                    self.warn(name, skipped_loop(&name.written));
                }
                self.create(name);
            }
            None => self.statement(start),
        }
        self.enter_loop(body);
        self.read_all(condition);
        self.optional(|walk| {
            walk.block(body);
            walk.statement(step);
        });
        if let Some((_, number)) = own {
            self.known.possibly.set(number, before.possibly[number]);
            self.known.surely.set(number, before.surely[number]);
        }
    }

    /// From its second pass on, a loop sees what its body created.
    fn enter_loop(&mut self, body: &'a [Statement]) {
        for statement in body {
            match &statement.kind {
                StatementKind::Declare(name, _) => self.known.possibly.insert(self.numbers[name.key.as_str()]),
                StatementKind::For { body, .. } => self.enter_loop(body),
                StatementKind::Procedure(_) => {}
                _ => {
                    for inner in statement.blocks() {
                        self.enter_loop(inner);
                    }
                }
            }
        }
    }

    /// Walks code that may be skipped, and returns what is known after it.
    fn optional(&mut self, walk: impl FnOnce(&mut Self)) -> Created {
        let before = self.known.clone();
        walk(self);
        std::mem::replace(&mut self.known, before)
    }

    fn read_all(&mut self, expr: &'a Expr) {
        expr.walk(&mut |part| {
            if let ExprKind::Variable(name) = &part.kind {
                self.access(name);
            }
        });
    }

    fn access(&mut self, name: &'a Name) {
        if self.mention(name) == Existence::No && self.warnings.len() < MOST_WARNINGS && self.warned.insert(&name.key) {
            self.warn(name, not_created(&name.written).suggesting(self.likely_name(name)));
        }
    }

    fn likely_name(&self, name: &Name) -> Option<&'a str> {
        let others = self.names.iter().filter(|other| other.key != name.key);
        closest(&name.written, others.map(|other| other.written.as_str()))
    }

    fn mention(&mut self, name: &'a Name) -> Existence {
        let existence = match self.numbers.get(name.key.as_str()) {
            Some(&number) if self.known.surely[number] => return Existence::Yes,
            Some(&number) if self.known.possibly[number] => Existence::Maybe,
            _ => Existence::No,
        };
        if existence == Existence::Maybe && self.flagged.insert(&name.key) {
            self.result.flagged.push(name);
        }
        self.result.doubt(name, existence);
        existence
    }

    fn create(&mut self, name: &Name) {
        let number = self.numbers[name.key.as_str()];
        self.known.possibly.insert(number);
        self.known.surely.insert(number);
    }

    fn warn(&mut self, name: &Name, problem: Problem) {
        if self.warnings.len() < MOST_WARNINGS {
            self.warnings.push(self.source.warning(name.span, problem));
        }
    }
}

fn created_twice(name: &str) -> Problem {
    let message = phrase!(
        "\"{name}\" may already exist here. Creating it again keeps its old value.",
        "\"{name}\" pode já existir aqui. Criá-la de novo mantém o valor antigo."
    );
    Problem::new("created-twice", message).help(phrase!(
        "Create it once, before any loop, and change it with {name} = ...",
        "Crie-a uma só vez, antes de qualquer laço, e mude-a com {name} = ..."
    ))
}

fn skipped_loop(name: &str) -> Problem {
    let message = phrase!(
        "\"{name}\" may already exist here. When it does, Donnie skips this whole loop.",
        "\"{name}\" pode já existir aqui. Quando ela existe, o Donnie pula este laço inteiro."
    );
    Problem::new("skipped-loop", message).help(phrase!(
        "Use another name, or leave out CRIAR.",
        "Use outro nome, ou tire o CRIAR."
    ))
}

fn not_created(name: &str) -> Problem {
    let message = phrase!(
        "\"{name}\" has not been created here.",
        "\"{name}\" não foi criada aqui."
    );
    Problem::new("undeclared-variable", message).help(phrase!(
        "Write CRIAR {name} first. A procedure sees only its own variables.",
        "Escreva CRIAR {name} antes. Um procedimento só enxerga as próprias variáveis."
    ))
}
