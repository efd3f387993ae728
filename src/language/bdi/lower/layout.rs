//! Where everything is in the heap. Queues are packed from the front and all else is cleared, so equal states are equal.
//!
//! A value is a tag and a payload, which is 0 just when the value is false. A list's payload is its length, and its items
//! follow. A range is followed by its first number. A fact is its predicate, its arguments, and then its annotations.

use super::census::{Census, Lists};
use super::shorthand::at;
use crate::ir::{Bound, Expr, LARGEST_HEAP, Room};
use crate::language::bdi::system::System;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Unbound,
    Number,
    Truth,
    Text,
    Function,
    List,
    Range,
}

/// What an intention is doing.
#[derive(Clone, Copy)]
pub(super) enum Status {
    Running,
    /// For its peer to answer.
    Waiting,
    Answered,
    /// It is its peer's question, which has just come.
    Asked,
    Searching,
}

impl From<Tag> for Expr {
    fn from(tag: Tag) -> Self {
        Self::Const(tag as i32)
    }
}

impl From<Status> for Expr {
    fn from(status: Status) -> Self {
        Self::Const(status as i32)
    }
}

/// The words of a value that is no list.
pub(super) const SCALAR: i32 = 2;

/// The words of an intention. Its frames follow, innermost first.
pub(super) const STATUS: i32 = 0;
pub(super) const PEER: i32 = 1;
pub(super) const PURSUES: i32 = 2;
pub(super) const CALLS: i32 = 3;
/// The innermost frame: the place where it goes on, the agent whose bases it uses, and its values.
pub(super) const PLACE: i32 = 4;
pub(super) const OWNER: i32 = 5;
pub(super) const SLOTS: i32 = 6;

/// An agent is pursuing its first objective, or one that has been removed since.
pub(super) const PURSUING_FIRST: i32 = 1;
pub(super) const PURSUING_REMOVED: i32 = 2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub(super) value: i32,
    pub(super) fact: i32,
    pub(super) annotation: i32,
    /// How many a fact has room for, and where in it they start.
    pub(super) annotations: i32,
    pub(super) first_annotation: i32,
    pub(super) frame: i32,
    pub(super) intention: i32,

    pub(super) globals: i32,
    /// For each global, the agent that holds it, from 1, and in how many lines.
    pub(super) holders: i32,
    /// From here up to the agents, nothing lasts from one turn to the next.
    pub(super) result: i32,
    pub(super) new_frame: i32,
    /// An intention whose plan is being tried.
    pub(super) trial: i32,
    /// Its kind, and then its fact.
    pub(super) event: i32,
    pub(super) scratch: i32,
    pub(super) agents: i32,
    pub(super) size: i32,

    /// The rest are within an agent, which takes so many words.
    agent: i32,
    pub(super) pursuit: i32,
    /// 1 if a question or an answer has come since its last turn.
    pub(super) has_mail: i32,
    /// How many of its plans rank before the inherited ones.
    pub(super) own_plans: i32,
    pub(super) plans: QueueShape,
    pub(super) beliefs: QueueShape,
    pub(super) objectives: QueueShape,
    pub(super) events: QueueShape,
    pub(super) intentions: QueueShape,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct QueueShape {
    offset: i32,
    stride: i32,
    capacity: i32,
    bound: Bound,
}

/// Its count, and then its rows. Two more rows than it can hold stay empty, to shift with.
#[derive(Clone)]
pub(super) struct Queue {
    pub(super) address: Expr,
    pub(super) stride: i32,
    pub(super) capacity: i32,
    pub(super) bound: Bound,
}

impl Queue {
    pub(super) fn count(&self) -> Expr {
        at(&self.address)
    }

    pub(super) fn row(&self, index: impl Into<Expr>) -> Expr {
        index.into() * self.stride + (&self.address + 1)
    }
}

#[derive(Default)]
struct Allocator(i64);

impl Allocator {
    fn take(&mut self, count: i32, size: i32) -> i32 {
        let start = self.end();
        self.0 += i64::from(count) * i64::from(size);
        start
    }

    fn end(&self) -> i32 {
        self.0.min(LARGEST_HEAP) as i32
    }

    fn queue(&mut self, capacity: i32, stride: i32, bound: Bound) -> QueueShape {
        let offset = self.take(1, 1);
        self.take(capacity + 2, stride);
        QueueShape {
            offset,
            stride,
            capacity,
            bound,
        }
    }
}

fn words(fixed: i32, count: i32, size: i32) -> i32 {
    let mut allocator = Allocator(fixed.into());
    allocator.take(count, size);
    allocator.end()
}

impl Layout {
    /// `None` if it is too large.
    pub(super) fn of(system: &System<'_>, census: &Census, room: Room) -> Option<Self> {
        let value = match census.lists {
            Lists::None => SCALAR,
            Lists::OnlyRanges => SCALAR + 1,
            Lists::Any => words(SCALAR, room.of(Bound::List), SCALAR),
        };
        let first_annotation = words(1, census.arity, SCALAR);
        let annotation = words(1, census.annotation_arity, SCALAR);
        let annotations = if census.reads_annotations {
            census.annotations
        } else {
            0
        };
        let fact = words(first_annotation, annotations, annotation);
        let frame = words(SLOTS - PLACE, census.slots, value);
        let intention = words(PLACE, room.of(Bound::Frames) + 1, frame);

        let types = || system.agents.iter().map(|agent| system.types[agent.kind.0]);
        let facts = types().map(|kind| kind.facts.len()).max().unwrap_or(0) as i32;
        let objectives = types().map(|kind| kind.objectives.len()).max().unwrap_or(0) as i32;
        let (mut own, mut all) = (Allocator::default(), Allocator::default());
        let mut queue = |initial: i32, stride, bound| own.queue(initial + room.of(bound), stride, bound);
        let beliefs = queue(facts, fact, Bound::Beliefs);
        let objectives = queue(objectives, fact, Bound::Objectives);
        let events = queue(facts, 1 + fact, Bound::Events);
        let intentions = queue(0, intention, Bound::Intentions);
        // It has room for every plan, so its bound is never passed.
        let plans = own.queue(census.plans.len() as i32 + 1, 1, Bound::Beliefs);
        let (pursuit, own_plans) = (own.take(1, 1), own.take(1, 1));
        let has_mail = own.take(1, 1);
        let layout = Self {
            value,
            fact,
            annotation,
            annotations,
            first_annotation,
            frame,
            intention,
            globals: all.take(system.globals.len() as i32, value),
            holders: all.take(system.globals.len() as i32, 2),
            result: all.take(1, value),
            new_frame: all.take(1, frame),
            trial: all.take(1, intention),
            event: all.take(1, 1 + fact),
            scratch: all.take(census.scratch, 1),
            agents: all.take(system.agents.len().max(1) as i32, own.end()),
            size: all.end(),
            agent: own.end(),
            pursuit,
            has_mail,
            own_plans,
            plans,
            beliefs,
            objectives,
            events,
            intentions,
        };
        (all.0 < LARGEST_HEAP).then_some(layout)
    }

    /// The address of the word at `offset` within an agent.
    pub(super) fn within(&self, agent: &Expr, offset: i32) -> Expr {
        agent.clone() * self.agent + (self.agents + offset)
    }

    pub(super) fn queue(&self, agent: &Expr, shape: QueueShape) -> Queue {
        Queue {
            address: self.within(agent, shape.offset),
            stride: shape.stride,
            capacity: shape.capacity,
            bound: shape.bound,
        }
    }

    pub(super) fn global(&self, global: usize) -> Expr {
        Expr::Const(self.globals + global as i32 * self.value)
    }

    pub(super) fn holder(&self, global: usize) -> Expr {
        Expr::Const(self.holders + 2 * global as i32)
    }
}
