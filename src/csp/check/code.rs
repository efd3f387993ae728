//! A model with its names resolved, ready to evaluate.

use super::syntax::{Assertion, Collection, Operation};
use super::value::Value;
use crate::text::Line;

pub(super) struct Code {
    pub(super) functions: Vec<Function>,
    pub(super) constants: Vec<Constant>,
    pub(super) tags: Vec<Tag>,
    /// Each process is a function of no arguments.
    pub(super) assertions: Vec<Assertion<u32>>,
}

pub(super) struct Constant {
    pub(super) name: String,
    pub(super) definition: ConstantDefinition,
}

pub(super) enum ConstantDefinition {
    /// A function of no arguments.
    Body(u32),
    /// Every value that these tags can make: a datatype, or `Events`.
    AllOf(Vec<u32>),
}

/// A channel or a constructor.
pub(super) struct Tag {
    pub(super) name: String,
    pub(super) arity: usize,
    /// The constant that holds each field's set.
    pub(super) fields: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Function {
    pub(super) line: Line,
    pub(super) arity: usize,
    pub(super) clauses: Vec<Clause>,
    /// The arguments take the first slots of the frame.
    pub(super) slots: usize,
    pub(super) captures: Vec<Capture>,
}

pub(super) struct Capture {
    pub(super) name: String,
    pub(super) outer_slot: usize,
    pub(super) slot: usize,
}

pub(super) struct Clause {
    /// What each argument must match, where it is more than a name.
    pub(super) tests: Vec<(usize, Binding)>,
    pub(super) body: Node,
}

pub(super) enum Binding {
    Slot(usize),
    Anything,
    Equal(Value),
    Tuple(Vec<Binding>),
    Tagged(u32, Box<Binding>),
}

pub(super) struct Node {
    pub(super) line: Line,
    pub(super) kind: Kind,
}

pub(super) enum Kind {
    Value(Value),
    Slot(usize),
    Constant(u32),
    Call(u32, Vec<Node>),
    Apply(Box<Node>, Vec<Node>),
    Operation(Operation, Vec<Node>),
    Comprehension(Collection, Box<Node>, Vec<(Option<Binding>, Node)>),
    Let(Vec<(Binding, Node)>, Box<Node>),
    Lambda(u32),
    /// The function goes on after the event.
    Prefix(Box<Node>, u32),
    /// `then` takes the event with the input, and the input.
    Input {
        event: Box<Node>,
        among: Option<Box<Node>>,
        is_last: bool,
        then: u32,
    },
    Sequential(Box<Node>, u32),
    InternalChoice([u32; 2]),
}
