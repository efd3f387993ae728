//! The specialised program, as a block of straight code for each place that a run can be in.
//!
//! A block starts from an item for each cell of the stacks. Where all the ways into it agree, that is the item itself.
//! Where they differ, it is a variable of the block's own, which each way in assigns. So is one that reads a variable
//! that the block assigns, which would otherwise change under it.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::item::Item;
use super::variables::{BlockId, Purpose, Variables};
use crate::ir::{Array, Expr, ProcId, Speech, Topic, Var};
use crate::language::forth::cell::Origin;
use crate::language::forth::dictionary::Address;
use crate::language::forth::fault::Fault;
use crate::robot::Command;
use crate::text::{Line, Span};

/// In the order of a recursive word's first parameters.
#[derive(Clone, Copy)]
pub(super) enum Stack {
    Data,
    Returns,
}

impl Stack {
    pub(super) const BOTH: [Self; 2] = [Self::Data, Self::Returns];
}

#[derive(Clone)]
pub(super) struct State {
    pub(super) procedure: ProcId,
    pub(super) pc: Address,
    /// The calls that are being written out in full.
    pub(super) frames: Vec<Frame>,
    pub(super) data: Vec<Item>,
    pub(super) returns: Vec<Item>,
    /// The last word of the program's own that has started.
    pub(super) span: Span,
    /// Set just after a toss, so that its two ways stay apart until they next jump.
    pub(super) coin: Option<bool>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Frame {
    pub(super) return_to: Address,
    /// How much of the return stack is not its own.
    pub(super) base: usize,
}

#[derive(PartialEq, Eq, Hash)]
struct Place {
    procedure: ProcId,
    pc: Address,
    frames: Vec<Frame>,
    depth: usize,
    origins: Vec<Origin>,
    coin: Option<bool>,
}

pub(super) struct Block {
    pub(super) entry: State,
    /// By the place of the cell, among those of both stacks.
    pub(super) joined: BTreeMap<usize, Var>,
    /// Set while there has been only one.
    only_way_in: Option<Way>,
    pub(super) steps: Vec<Step>,
    pub(super) exit: Exit,
}

/// The first or the second way out of a block.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Way(pub(super) BlockId, pub(super) usize);

pub(super) enum Step {
    Line(Line),
    Assign(Var, Expr),
    Store {
        array: Array,
        index: Expr,
        value: Expr,
    },
    Require(Expr, Fault),
    Act(Command<Expr>),
    Say(Speech),
    Tell(Topic, Vec<Expr>),
    AnyByte(Var),
    Call {
        callee: ProcId,
        arguments: Vec<Expr>,
        result: Option<Var>,
    },
}

pub(super) enum Exit {
    Goto(Edge),
    Branch(Expr, [Edge; 2]),
    Toss([Edge; 2]),
    Return(Expr),
    Fail(Fault),
    End,
}

pub(super) struct Edge {
    pub(super) to: BlockId,
    /// Those of both stacks.
    pub(super) cells: Vec<Expr>,
}

#[derive(Default)]
pub(super) struct Blocks {
    pub(super) all: Vec<Block>,
    by_place: FxHashMap<Place, BlockId>,
    /// Those to be walked again, in the order of the text, so that the ways into a block come before it.
    agenda: BTreeSet<(Vec<usize>, BlockId)>,
    pub(super) variables: Variables,
}

impl State {
    /// How many cells this procedure has on `stack`. A call that is being written out takes one of the return stack.
    pub(super) fn depth(&self, stack: Stack) -> usize {
        match stack {
            Stack::Data => self.data.len(),
            Stack::Returns => self.returns.len() + self.frames.len(),
        }
    }

    pub(super) fn items(&self) -> impl Iterator<Item = &Item> {
        self.data.iter().chain(&self.returns)
    }

    pub(super) fn items_mut(&mut self) -> impl Iterator<Item = &mut Item> {
        self.data.iter_mut().chain(&mut self.returns)
    }
}

impl Exit {
    pub(super) fn edges(&self) -> &[Edge] {
        match self {
            Self::Goto(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) | Self::Toss(edges) => edges,
            Self::Return(_) | Self::Fail(_) | Self::End => &[],
        }
    }
}

impl Blocks {
    pub(super) fn next_to_walk(&mut self) -> Option<BlockId> {
        self.agenda.pop_first().map(|(_, block)| block)
    }

    /// `way` is `None` at the start of a procedure.
    pub(super) fn arrive(&mut self, way: Option<Way>, state: State) -> Edge {
        let cells = state.items().map(|item| item.expr.clone()).collect();
        let order = state
            .frames
            .iter()
            .map(|frame| frame.return_to.0 - 1)
            .chain([state.pc.0])
            .collect();
        let place = Place {
            procedure: state.procedure,
            pc: state.pc,
            frames: state.frames.clone(),
            depth: state.data.len(),
            origins: state.items().map(|item| item.origin).collect(),
            coin: state.coin,
        };
        let fresh = BlockId(self.all.len());
        let to = *self.by_place.entry(place).or_insert(fresh);
        if to == fresh {
            self.all.push(Block {
                entry: state,
                joined: BTreeMap::new(),
                only_way_in: way,
                steps: Vec::new(),
                exit: Exit::End,
            });
            self.agenda.insert((order, to));
        } else if self.merge(to, way, &state) {
            self.agenda.insert((order, to));
        }
        Edge { to, cells }
    }

    /// Returns whether the block now starts otherwise.
    fn merge(&mut self, id: BlockId, way: Option<Way>, state: &State) -> bool {
        let block = &mut self.all[id.0];
        let mut has_changed = false;
        block.only_way_in = block.only_way_in.filter(|&only| Some(only) == way);
        for (place, (known, new)) in block.entry.items_mut().zip(state.items()).enumerate() {
            if known == new || block.joined.contains_key(&place) {
                continue;
            }
            has_changed = true;
            if block.only_way_in.is_some() && !new.expr.reads(|read| self.variables.is_assigned_by(read, id)) {
                known.clone_from(new);
                continue;
            }
            let variable = self.variables.local(Purpose::Joined(id, place), state.procedure);
            block.joined.insert(place, variable);
            *known = Item {
                origin: new.origin,
                is_reading: known.is_reading || new.is_reading,
                ..Item::variable(variable)
            };
        }
        has_changed
    }
}
