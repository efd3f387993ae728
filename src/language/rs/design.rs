//! An RS program with its names looked up. Variables, boxes and exceptions are signals too, each of its own kind.

use std::ops::{Index, RangeInclusive};

use super::syntax::{self, Kind, MAIN_BOX};
use crate::ir::{BinaryOp, Comparison};
use crate::text::Line;

#[derive(Default)]
pub(super) struct Design<'s> {
    pub(super) modules: Vec<&'s str>,
    pub(super) signals: Vec<Signal<'s>>,
    /// In the order of the text.
    pub(super) rules: Vec<Rule<'s>>,
    /// With all that follow from those that are written.
    pub(super) drops: Vec<Subsumption>,
    /// The lower-case constants.
    pub(super) symbols: Vec<&'s str>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct SignalId(pub(super) usize);

pub(super) struct Signal<'s> {
    pub(super) name: &'s str,
    pub(super) kind: Kind,
    /// The first to declare it. Inputs, outputs and exceptions are shared.
    pub(super) module: usize,
    pub(super) line: Line,
    /// The range of each field, where one is given. A variable has one field, and so has a box: 1 while it is active.
    pub(super) fields: Vec<Option<RangeInclusive<i32>>>,
}

/// The steps in which a rule can fire.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Occasion {
    Start,
    /// The first step of a reaction to this input.
    Input(SignalId),
    /// Any later one.
    Internal,
    /// The one after an exception is raised.
    Exception,
}

pub(super) struct Rule<'s> {
    pub(super) written: &'s syntax::Rule<'s>,
    pub(super) module: usize,
    pub(super) line: Line,
    pub(super) occasion: Occasion,
    /// `None` if nothing can make its box inactive.
    pub(super) in_box: Option<SignalId>,
    /// The internal signals, or the exception, that must be on. Firing turns them off.
    pub(super) needs: Vec<SignalId>,
    pub(super) branches: Vec<Branch>,
}

pub(super) struct Branch {
    pub(super) line: Line,
    pub(super) conditions: Vec<Condition>,
    pub(super) actions: Vec<Action>,
}

pub(super) struct Condition {
    pub(super) comparison: Comparison,
    pub(super) sides: [Term; 2],
}

pub(super) struct Action {
    pub(super) line: Line,
    pub(super) effect: Effect,
}

pub(super) enum Effect {
    Write {
        target: SignalId,
        values: Vec<Term>,
    },
    /// By its number among the draws of its branch.
    Draw(usize),
}

#[derive(Clone, PartialEq)]
pub(super) enum Term {
    Number(i32),
    Symbol(usize),
    Field(FieldId),
    Drawn(usize),
    Binary(BinaryOp, Box<[Term; 2]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct FieldId {
    pub(super) signal: SignalId,
    pub(super) place: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Subsumption {
    pub(super) dominant: SignalId,
    pub(super) dropped: SignalId,
    pub(super) instants: i32,
}

impl<'s> Index<SignalId> for Design<'s> {
    type Output = Signal<'s>;

    fn index(&self, id: SignalId) -> &Signal<'s> {
        &self.signals[id.0]
    }
}

impl<'s> Design<'s> {
    pub(super) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = SignalId> {
        (0..self.signals.len())
            .map(SignalId)
            .filter(move |&id| self[id].kind == kind)
    }

    pub(super) fn rules_on(&self, occasion: Occasion) -> Vec<&Rule<'s>> {
        self.rules.iter().filter(|rule| rule.occasion == occasion).collect()
    }

    /// What firing `rule` turns off. A handler also turns off all the internal signals and boxes of its module.
    pub(super) fn turned_off_by(&self, rule: &Rule<'_>) -> Vec<SignalId> {
        let mut signals = rule.needs.clone();
        if rule.occasion == Occasion::Exception {
            for kind in [Kind::Permanent, Kind::Temporary, Kind::Box] {
                signals.extend(self.of_kind(kind).filter(|&id| self[id].module == rule.module));
            }
        }
        signals
    }

    pub(super) fn can_be_dropped(&self, output: SignalId) -> bool {
        self.drops.iter().any(|it| it.dropped == output)
    }

    pub(super) fn is_dominant(&self, output: SignalId) -> bool {
        self.drops.iter().any(|it| it.dominant == output)
    }

    /// That of the first rule to write it, or else of its declaration.
    pub(super) fn line_that_writes(&self, id: SignalId) -> Line {
        self.rules
            .iter()
            .find(|rule| rule.targets().any(|it| it == id))
            .map_or(self[id].line, |rule| rule.line)
    }

    /// The boxes that are active before `initially`.
    pub(super) fn main_boxes(&self) -> impl Iterator<Item = SignalId> {
        self.of_kind(Kind::Box).filter(|&id| self[id].name == MAIN_BOX)
    }
}

impl Rule<'_> {
    pub(super) fn targets(&self) -> impl Iterator<Item = SignalId> {
        self.branches
            .iter()
            .flat_map(|branch| &branch.actions)
            .filter_map(|action| match action.effect {
                Effect::Write { target, .. } => Some(target),
                Effect::Draw(_) => None,
            })
    }

    /// Visits every term, and every part of one.
    pub(super) fn each_term(&self, visit: &mut impl FnMut(&Term)) {
        for branch in &self.branches {
            for side in branch.conditions.iter().flat_map(|condition| &condition.sides) {
                side.walk(visit);
            }
            for action in &branch.actions {
                if let Effect::Write { values, .. } = &action.effect {
                    for value in values {
                        value.walk(visit);
                    }
                }
            }
        }
    }
}

impl Term {
    fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        if let Self::Binary(_, sides) = self {
            for side in sides.iter() {
                side.walk(visit);
            }
        }
    }
}
