//! A leftmost derivation in progress, within bounds on its depth and its cycles. It can be taken back a step at a time.

use super::Bounds;
use super::grammar::{Grammar, LARGEST_DERIVATION};
use super::rules::Symbol;

#[derive(Clone, Copy)]
enum Todo {
    Terminal(usize),
    /// `is_marked` follows one rule down the tree, for a caller that is steering toward a production.
    Rule {
        rule: usize,
        is_marked: bool,
    },
    /// The end of a rule's expansion.
    Leave(usize),
}

/// What an expansion did, to undo it.
struct Step {
    production: usize,
    rule: Todo,
    /// What was passed over after it, on the way to the next rule.
    settled: Vec<Todo>,
}

pub(super) struct Derivation<'g> {
    grammar: &'g Grammar<'g>,
    bounds: Bounds,
    todo: Vec<Todo>,
    steps: Vec<Step>,
    pub(super) terminals: Vec<usize>,
    /// For each rule, how often it is open around the next one.
    open: Vec<usize>,
    depth: usize,
}

impl<'g> Derivation<'g> {
    pub(super) fn new(grammar: &'g Grammar<'g>, bounds: Bounds) -> Self {
        let todo = vec![Todo::Rule {
            rule: 0,
            is_marked: true,
        }];
        Self {
            grammar,
            bounds,
            todo,
            steps: Vec::new(),
            terminals: Vec::new(),
            open: vec![0; grammar.rules.len()],
            depth: 0,
        }
    }

    /// The rule to expand next, or `None` once the sentence is complete.
    pub(super) fn next_rule(&self) -> Option<usize> {
        if let Some(&Todo::Rule { rule, .. }) = self.todo.last() {
            Some(rule)
        } else {
            None
        }
    }

    pub(super) fn next_is_marked(&self) -> bool {
        matches!(self.todo.last(), Some(Todo::Rule { is_marked: true, .. }))
    }

    pub(super) fn size(&self) -> usize {
        self.steps.len() + self.terminals.len()
    }

    pub(super) fn productions(&self) -> impl Iterator<Item = usize> {
        self.steps.iter().map(|step| step.production)
    }

    /// Whether the next rule may be expanded by `production`.
    pub(super) fn allows(&self, production: usize) -> bool {
        let expanded = &self.grammar.productions[production];
        let can_open = |symbol: &Symbol| match *symbol {
            Symbol::Rule(rule) => self.open[rule] + usize::from(rule == expanded.rule) <= self.bounds.cycles,
            Symbol::Terminal(_) => true,
        };
        self.depth + self.grammar.costs[production].depth <= self.bounds.depth
            && expanded.symbols.iter().all(can_open)
            && self.size() <= 2 * LARGEST_DERIVATION
    }

    /// Expands the next rule, and marks the symbol at the position `marked`.
    pub(super) fn expand(&mut self, production: usize, marked: Option<usize>) {
        let expanded = &self.grammar.productions[production];
        let Some(rule) = self.todo.pop() else { return };
        self.enter(expanded.rule);
        self.todo.push(Todo::Leave(expanded.rule));
        self.todo.extend(
            expanded
                .symbols
                .iter()
                .enumerate()
                .rev()
                .map(|(position, symbol)| match *symbol {
                    Symbol::Terminal(terminal) => Todo::Terminal(terminal),
                    Symbol::Rule(rule) => Todo::Rule {
                        rule,
                        is_marked: marked == Some(position),
                    },
                }),
        );
        let mut settled = Vec::new();
        while let Some(done) = self.todo.pop_if(|next| !matches!(next, Todo::Rule { .. })) {
            match done {
                Todo::Terminal(terminal) => self.terminals.push(terminal),
                Todo::Leave(rule) | Todo::Rule { rule, .. } => self.leave(rule),
            }
            settled.push(done);
        }
        self.steps.push(Step {
            production,
            rule,
            settled,
        });
    }

    /// Takes back the last expansion, and returns its production.
    pub(super) fn undo(&mut self) -> Option<usize> {
        let Step {
            production,
            rule,
            settled,
        } = self.steps.pop()?;
        for done in settled.into_iter().rev() {
            match done {
                Todo::Terminal(_) => {
                    self.terminals.pop();
                }
                Todo::Leave(rule) | Todo::Rule { rule, .. } => self.enter(rule),
            }
            self.todo.push(done);
        }
        let expanded = &self.grammar.productions[production];
        self.todo.truncate(self.todo.len() - expanded.symbols.len() - 1);
        self.leave(expanded.rule);
        self.todo.push(rule);
        Some(production)
    }

    fn enter(&mut self, rule: usize) {
        self.open[rule] += 1;
        self.depth += usize::from(self.grammar.rules[rule].is_named);
    }

    fn leave(&mut self, rule: usize) {
        self.open[rule] -= 1;
        self.depth -= usize::from(self.grammar.rules[rule].is_named);
    }
}
