//! Follows values from field to field, to learn what each can hold.
//!
//! Constants become numbers that nothing else in their fields can be, so none may meet a computed number. A draw that is
//! only ever compared with fixed numbers needs one value for each stretch between those numbers, since no rule can tell
//! two of a stretch apart.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::design::{Condition, Design, Effect, FieldId, SignalId, Term};
use super::rules::FARTHEST_INPUT;
use super::syntax::Kind;
use crate::ir::Comparison;
use crate::text::{Diagnostic, Line, Problem, Source, phrase};

pub(super) const HIGHEST_DRAW: i32 = 100;

#[derive(Clone, Copy, Default, PartialEq)]
struct Contents {
    symbol: bool,
    computed: bool,
    drawn: bool,
}

pub(super) struct Flow {
    fields: FxHashMap<FieldId, Contents>,
    /// The number that stands for each constant.
    pub(super) codes: Vec<i32>,
    /// The least value of each stretch of a draw.
    pub(super) stretches: BTreeSet<i32>,
}

impl Flow {
    pub(super) fn of(design: &Design<'_>, source: &Source) -> Result<Self, Diagnostic> {
        let mut numbers = FxHashSet::default();
        for rule in &design.rules {
            rule.each_term(&mut |term| {
                if let Term::Number(number) = term {
                    numbers.insert(*number);
                }
            });
        }
        let mut flow = Self {
            fields: FxHashMap::default(),
            codes: (FARTHEST_INPUT + 1..)
                .filter(|code| !numbers.contains(code))
                .take(design.symbols.len())
                .collect(),
            stretches: BTreeSet::from([1]),
        };
        for signal in design.of_kind(Kind::Variable) {
            flow.fields.entry(FieldId { signal, place: 0 }).or_default().computed = true;
        }
        while flow.spread(design) {}
        flow.inspect(design).map_err(|line| misused_constant(source, line))?;
        Ok(flow)
    }

    pub(super) fn may_be_symbol(&self, field: FieldId) -> bool {
        self.fields.get(&field).is_some_and(|it| it.symbol)
    }

    fn contents(&self, term: &Term) -> Contents {
        let none = Contents::default();
        match term {
            Term::Number(_) => none,
            Term::Symbol(_) => Contents { symbol: true, ..none },
            Term::Drawn(_) => Contents { drawn: true, ..none },
            Term::Binary(..) => Contents { computed: true, ..none },
            Term::Field(field) => self.fields.get(field).copied().unwrap_or(none),
        }
    }

    /// Whether anything was learnt.
    fn spread(&mut self, design: &Design<'_>) -> bool {
        let mut has_grown = false;
        for action in design
            .rules
            .iter()
            .flat_map(|rule| &rule.branches)
            .flat_map(|branch| &branch.actions)
        {
            let Effect::Write { target, values } = &action.effect else {
                continue;
            };
            for (place, value) in values.iter().enumerate() {
                let new = self.contents(value);
                let held = self.fields.entry(FieldId { signal: *target, place }).or_default();
                let both = Contents {
                    symbol: held.symbol || new.symbol,
                    computed: held.computed || new.computed,
                    drawn: held.drawn || new.drawn,
                };
                has_grown |= *held != both;
                *held = both;
            }
        }
        has_grown
    }

    /// The error is a line on which a constant meets a computed number.
    fn inspect(&mut self, design: &Design<'_>) -> Result<(), Line> {
        let writers = |signal: SignalId| {
            design
                .rules
                .iter()
                .filter(|rule| rule.targets().any(|it| it == signal))
                .count()
        };
        let mut is_draw_exact = false;
        for rule in &design.rules {
            let mut operands = Vec::new();
            rule.each_term(&mut |term| {
                if let Term::Binary(_, sides) = term {
                    operands.extend(sides.iter().map(|side| self.contents(side)));
                }
            });
            if operands.iter().any(|it| it.symbol) {
                return Err(rule.line);
            }
            is_draw_exact |= operands.iter().any(|it| it.drawn);
            for branch in &rule.branches {
                for condition in &branch.conditions {
                    let [left, right] = condition.sides.each_ref().map(|side| self.contents(side));
                    let is_order = !matches!(condition.comparison, Comparison::Equal | Comparison::NotEqual);
                    if (left.symbol || right.symbol) && (is_order || left.computed || right.computed) {
                        return Err(branch.line);
                    }
                    if left.drawn || right.drawn {
                        is_draw_exact |= !self.cut_at(condition);
                    }
                }
                for action in &branch.actions {
                    let Effect::Write { target, values } = &action.effect else {
                        continue;
                    };
                    for (place, value) in values.iter().enumerate() {
                        let given = self.contents(value);
                        let held = self.fields[&FieldId { signal: *target, place }];
                        if given.symbol && held.computed {
                            return Err(action.line);
                        }
                        // A clash of writes compares the values themselves.
                        is_draw_exact |= given.drawn && (design[*target].kind == Kind::Output || writers(*target) > 1);
                    }
                }
            }
        }
        if is_draw_exact {
            self.stretches.extend(1..=HIGHEST_DRAW);
        }
        Ok(())
    }

    /// Starts a stretch wherever the condition changes its answer. Gives `false` if neither side is a fixed number.
    fn cut_at(&mut self, Condition { comparison, sides }: &Condition) -> bool {
        let (comparison, number) = match sides {
            [_, Term::Number(number)] => (*comparison, *number),
            [Term::Number(number), _] => (comparison.mirrored(), *number),
            _ => return false,
        };
        let turns = |&value: &i32| comparison.holds(value, number) != comparison.holds(value - 1, number);
        self.stretches.extend((2..=HIGHEST_DRAW).filter(turns));
        true
    }
}

fn misused_constant(source: &Source, line: Line) -> Diagnostic {
    let message = phrase!(
        "A lower-case constant cannot be ordered, computed with, stored in a variable, or share a field with a computed number.",
        "Uma constante em minúsculas não pode ser ordenada, entrar em contas, ser guardada em variável nem dividir um campo com um número calculado."
    );
    let help = phrase!(
        "If a variable is meant, declare it under var.",
        "Se era para ser uma variável, declare-a em var."
    );
    source.error_at(
        source.line_text(line).trim(),
        Problem::new("misused-constant", message).help(help),
    )
}
