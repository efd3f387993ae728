//! What a node of the control-flow graph does.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::{Array, Bound, ErrorKind, Expr, HeapChange, NodeId, ProcId, Query, Topic, Turn, Var};
use crate::construct::Builtin;
use crate::robot::Command;
use crate::text::Phrase;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    /// The top of a loop or a procedure. Every cycle in the graph passes one. `nesting` counts the loops that it is
    /// the head of or stands in.
    Head {
        head: Head,
        nesting: u8,
        next: NodeId,
    },
    Assign {
        target: Var,
        value: Expr,
        next: NodeId,
    },
    Store(Box<Store>),
    Act {
        command: Command<Expr>,
        result: Option<Var>,
        next: NodeId,
    },
    Branch {
        condition: Expr,
        then: NodeId,
        otherwise: NodeId,
    },
    Toss {
        heads: NodeId,
        tails: NodeId,
    },
    /// An adversary's choice. It has no odds: whatever it can choose, it may choose every time.
    Choose(Box<Choice>),
    Emit(Box<Emission>),
    Turn(Box<Turn>),
    Heap(Box<HeapChange>),
    /// Shows the goal that the answer to its question is yes.
    Attest {
        query: Box<Query>,
        next: NodeId,
    },
    /// The run needs more room than it has, so nothing is known of how it goes on.
    Exceed(Bound),
    Say {
        speech: Speech,
        next: NodeId,
    },
    /// Something that `run` narrates, and that leaves the world and the output alone.
    Note {
        about: Builtin,
        value: Option<Expr>,
        next: NodeId,
    },
    /// Changes nothing. Only code that was built to be narrated has these.
    Tell(Box<Telling>),
    /// Does nothing but show where a run is. Only code that was built with marks has these.
    Mark {
        milestone: Milestone,
        next: NodeId,
    },
    Call(Box<Call>),
    Return(Expr),
    Fail {
        kind: ErrorKind,
        variable: Option<Var>,
        /// A clause that says more than the kind does. For an abort, the program's own words.
        cause: Option<Box<Phrase>>,
    },
    End,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Store {
    pub(crate) array: Array,
    pub(crate) index_and_value: [Expr; 2],
    pub(crate) next: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Telling {
    pub(crate) topic: Topic,
    pub(crate) values: Vec<Expr>,
    pub(crate) next: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Milestone {
    Statement,
    /// A condition has just been worked out. `text` is how the program writes it.
    Condition {
        text: Box<str>,
        holds: bool,
    },
    /// The head of a loop that has no condition comes next.
    Loop,
    /// A pass of such a loop starts.
    Pass,
    /// A rule of a controller fires.
    Rule,
}

/// The number of an input of the controller, and then its fields. Those that it lacks are 0.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Choice {
    pub(crate) targets: Vec<Chosen>,
    pub(crate) next: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Chosen {
    pub(crate) variable: Var,
    /// Over all inputs.
    pub(crate) range: RangeInclusive<i32>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Emission {
    /// Its place among the controller's outputs.
    pub(crate) output: usize,
    pub(crate) values: Vec<Expr>,
    pub(crate) next: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Procedure,
    /// A loop whose number of passes is fixed when it starts.
    Counted,
    /// A loop that goes on while a condition holds, or for ever.
    Open,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Speech {
    Text(String),
    Number(Expr),
    /// The text at that place among these.
    OneOf(Expr, Arc<[String]>),
    /// A number that nothing observes, and that is not worked out.
    Untracked,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Call {
    pub(crate) callee: ProcId,
    pub(crate) arguments: Vec<Expr>,
    pub(crate) result: Option<Var>,
    /// `None` if the caller has nothing left to do, or the callee never returns: then nothing goes on the stack.
    pub(crate) next: Option<NodeId>,
    /// Whether the callee can call the caller again.
    pub(crate) is_reentrant: bool,
    pub(crate) saved: Vec<Var>,
}

impl Op {
    /// Where control goes on within the same procedure.
    pub(crate) fn successors(&self) -> impl Iterator<Item = NodeId> + use<> {
        let successors = match *self {
            Self::Head { next, .. }
            | Self::Assign { next, .. }
            | Self::Act { next, .. }
            | Self::Say { next, .. }
            | Self::Note { next, .. }
            | Self::Attest { next, .. }
            | Self::Mark { next, .. } => [Some(next), None],
            Self::Branch {
                then: first,
                otherwise: second,
                ..
            }
            | Self::Toss {
                heads: first,
                tails: second,
            } => [Some(first), Some(second)],
            Self::Choose(ref choice) => [Some(choice.next), None],
            Self::Turn(ref turn) => [Some(turn.next), None],
            Self::Heap(ref change) => [Some(change.next), None],
            Self::Store(ref store) => [Some(store.next), None],
            Self::Tell(ref telling) => [Some(telling.next), None],
            Self::Emit(ref emission) => [Some(emission.next), None],
            Self::Call(ref call) => [call.next, None],
            Self::Return(_) | Self::Fail { .. } | Self::Exceed(_) | Self::End => [None, None],
        };
        successors.into_iter().flatten()
    }

    pub(super) fn redirect(&mut self, new_id: impl Fn(NodeId) -> NodeId) {
        match self {
            Self::Head { next, .. }
            | Self::Assign { next, .. }
            | Self::Act { next, .. }
            | Self::Say { next, .. }
            | Self::Note { next, .. }
            | Self::Attest { next, .. }
            | Self::Mark { next, .. } => *next = new_id(*next),
            Self::Branch {
                then: first,
                otherwise: second,
                ..
            }
            | Self::Toss {
                heads: first,
                tails: second,
            } => {
                (*first, *second) = (new_id(*first), new_id(*second));
            }
            Self::Choose(choice) => choice.next = new_id(choice.next),
            Self::Turn(turn) => turn.next = new_id(turn.next),
            Self::Heap(change) => change.next = new_id(change.next),
            Self::Store(store) => store.next = new_id(store.next),
            Self::Tell(telling) => telling.next = new_id(telling.next),
            Self::Emit(emission) => emission.next = new_id(emission.next),
            Self::Call(call) => call.next = call.next.map(new_id),
            Self::Return(_) | Self::Fail { .. } | Self::Exceed(_) | Self::End => {}
        }
    }

    pub(crate) fn expressions(&self) -> &[Expr] {
        match self {
            Self::Assign { value, .. }
            | Self::Branch { condition: value, .. }
            | Self::Say {
                speech: Speech::Number(value) | Speech::OneOf(value, _),
                ..
            }
            | Self::Note { value: Some(value), .. }
            | Self::Return(value) => std::slice::from_ref(value),
            Self::Act { command, .. } => command.count().map_or(&[], std::slice::from_ref),
            Self::Call(call) => &call.arguments,
            Self::Emit(emission) => &emission.values,
            Self::Store(store) => &store.index_and_value,
            Self::Tell(telling) => &telling.values,
            Self::Turn(turn) => &turn.ready,
            Self::Heap(change) => &change.operands,
            _ => &[],
        }
    }

    /// What an adversary stores here.
    pub(crate) fn chosen(&self) -> &[Chosen] {
        if let Self::Choose(choice) = self {
            &choice.targets
        } else {
            &[]
        }
    }

    /// The variables of which any one may be given a new value here.
    pub(crate) fn stored(&self) -> impl Iterator<Item = Var> + use<> {
        let array = if let Self::Store(store) = self {
            Some(store.array)
        } else {
            None
        };
        array.into_iter().flat_map(Array::variables)
    }

    /// The variable that has a new value once this operation is over.
    pub(crate) fn target(&self) -> Option<Var> {
        match self {
            Self::Assign { target, .. } => Some(*target),
            Self::Act { result, .. } => *result,
            Self::Call(call) => call.result,
            Self::Turn(turn) => Some(turn.chosen),
            _ => None,
        }
    }
}
