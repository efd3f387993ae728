//! A system of agents, as one sequential program whose adversary says who moves next.
//!
//! All that lasts from one turn to the next is in its heap, a row of words that no analysis looks into. It has no toss
//! and no call.

use std::fmt::Debug;
use std::sync::Arc;

use super::{Expr, NodeId, Var};
use crate::text::Phrase;

/// In words.
pub(crate) const LARGEST_HEAP: i64 = 1 << 22;

/// So that a set of agents fits a word, with bits to spare.
pub(crate) const MOST_AGENTS: usize = 60;

#[derive(Clone, Debug)]
pub(crate) struct Agents {
    pub(crate) names: Vec<Arc<str>>,
    /// What they share, and can be held up by.
    pub(crate) globals: Vec<String>,
    pub(crate) heap_size: usize,
    pub(crate) room: Room,
    pub(crate) narrator: Arc<dyn Narrator>,
}

/// Words the tales of [`super::Topic::Tale`], each as a clause whose subject is the agent.
pub(crate) trait Narrator: Debug + Send + Sync + std::panic::RefUnwindSafe {
    fn tell(&self, tale: usize, values: &[i32], heap: &[i32]) -> Phrase;
}

/// The adversary picks an agent that is ready, but cannot for ever pass over one that stays so. Some agent is ready.
/// No other variable keeps its value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Turn {
    /// For each agent.
    pub(crate) ready: Vec<Expr>,
    pub(crate) chosen: Var,
    pub(crate) next: NodeId,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct HeapChange {
    pub(crate) op: HeapOp,
    pub(crate) operands: Vec<Expr>,
    pub(crate) next: NodeId,
}

/// All its addresses are within the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum HeapOp {
    /// At an address, a value.
    Write,
    /// To an address, from another, so many words. The two may overlap.
    Copy,
    /// From an address, so many words.
    Clear,
}

/// Something that a system has only so much room for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Bound {
    Beliefs,
    Objectives,
    Events,
    Intentions,
    Frames,
    List,
}

impl Bound {
    pub(crate) const ALL: [Self; 6] = [
        Self::Beliefs,
        Self::Objectives,
        Self::Events,
        Self::Intentions,
        Self::Frames,
        Self::List,
    ];

    pub(crate) fn name_in_models(self) -> String {
        format!("Max{self:?}")
    }

    pub(crate) fn flag(self) -> &'static str {
        match self {
            Self::Beliefs => "--max-beliefs",
            Self::Objectives => "--max-objectives",
            Self::Events => "--max-events",
            Self::Intentions => "--max-intentions",
            Self::Frames => "--max-frames",
            Self::List => "--max-list",
        }
    }
}

/// The value of each bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Room([u16; Bound::ALL.len()]);

impl Default for Room {
    fn default() -> Self {
        Self(Bound::ALL.map(|bound| match bound {
            Bound::Intentions => 8,
            Bound::Frames => 4,
            _ => 16,
        }))
    }
}

impl Room {
    pub(crate) fn of(self, bound: Bound) -> i32 {
        self.0[bound as usize].into()
    }

    pub(crate) fn with(mut self, bound: Bound, value: u16) -> Self {
        self.0[bound as usize] = value;
        self
    }
}

/// A goal's question: whether an agent believes a fact at the end.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Query {
    pub(crate) agent: String,
    pub(crate) predicate: String,
    pub(crate) arguments: Vec<QueryArgument>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum QueryArgument {
    Number(i32),
    Name(String),
    /// Written in quotes.
    Text(String),
    Any,
}

impl Query {
    pub(crate) fn fact(&self) -> String {
        let spell = |argument: &QueryArgument| match argument {
            QueryArgument::Number(number) => number.to_string(),
            QueryArgument::Name(name) => name.clone(),
            QueryArgument::Text(text) => format!("\"{text}\""),
            QueryArgument::Any => "_".to_owned(),
        };
        match &self.arguments[..] {
            [] => self.predicate.clone(),
            arguments => format!(
                "{}({})",
                self.predicate,
                arguments.iter().map(spell).collect::<Vec<_>>().join(", ")
            ),
        }
    }
}
