//! An RS program as it is written. Each name is a slice of the text, and so knows its place.

use std::ops::RangeInclusive;

use crate::ir::{BinaryOp, Comparison};

#[derive(Default)]
pub(super) struct Script<'s> {
    /// The inputs and outputs that `rs_prog` lists, if it is there.
    pub(super) heading: Option<Vec<Declaration<'s>>>,
    pub(super) modules: Vec<Module<'s>>,
    pub(super) drops: Vec<Subsumption<'s>>,
}

#[derive(Default)]
pub(super) struct Module<'s> {
    pub(super) name: &'s str,
    pub(super) declarations: Vec<Declaration<'s>>,
    /// `initially` and the handlers are among them.
    pub(super) rules: Vec<Rule<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Input,
    Output,
    Permanent,
    Temporary,
    Variable,
    Box,
    Exception,
}

impl Kind {
    pub(super) const INTERNAL: [Self; 2] = [Self::Permanent, Self::Temporary];

    /// Whether it is a single value, which is never on or off.
    pub(super) fn is_bare_value(self) -> bool {
        matches!(self, Self::Variable | Self::Box)
    }
}

pub(super) struct Declaration<'s> {
    pub(super) kind: Kind,
    pub(super) pattern: Pattern<'s>,
}

/// A signal, with a name for each of its fields.
#[derive(Clone)]
pub(super) struct Pattern<'s> {
    pub(super) name: &'s str,
    pub(super) fields: Vec<Field<'s>>,
}

#[derive(Clone)]
pub(super) struct Field<'s> {
    pub(super) name: &'s str,
    pub(super) range: Option<RangeInclusive<i32>>,
}

/// The box of the rules that stand in no other.
pub(super) const MAIN_BOX: &str = "rules";

pub(super) struct Rule<'s> {
    /// Its first word or sign.
    pub(super) start: &'s str,
    pub(super) trigger: Trigger<'s>,
    pub(super) is_case: bool,
    pub(super) branches: Vec<Branch<'s>>,
}

pub(super) enum Trigger<'s> {
    Initially,
    Signals {
        in_box: &'s str,
        external: Option<Pattern<'s>>,
        internal: Vec<Pattern<'s>>,
    },
    Exception(Pattern<'s>),
}

pub(super) struct Branch<'s> {
    /// Its conditions as they are written, or `else`.
    pub(super) guard: &'s str,
    pub(super) conditions: Vec<Condition<'s>>,
    pub(super) actions: Vec<Action<'s>>,
}

pub(super) struct Condition<'s> {
    pub(super) comparison: Comparison,
    pub(super) sides: [Value<'s>; 2],
}

pub(super) struct Action<'s> {
    pub(super) text: &'s str,
    pub(super) verb: Verb,
    /// The signal, variable or box, or the name that a draw is given.
    pub(super) name: &'s str,
    pub(super) values: Vec<Value<'s>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verb {
    Emit,
    Up,
    Raise,
    Assign,
    Activate,
    Deactivate,
    Random,
    /// Does nothing, since every draw is checked.
    RandomInit,
}

pub(super) enum Value<'s> {
    Number(i32),
    /// A field if it is capitalised. If not, a variable, or else a constant.
    Name(&'s str),
    Binary(BinaryOp, Box<[Value<'s>; 2]>),
}

pub(super) struct Subsumption<'s> {
    pub(super) dominant: &'s str,
    pub(super) dropped: &'s str,
    pub(super) instants: i32,
}

pub(super) fn is_capitalised(name: &str) -> bool {
    name.starts_with(|c: char| c.is_uppercase() || c == '_')
}
