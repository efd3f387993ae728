//! The state of one pass of lowering, and the small pieces of code that all its parts need.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::census::{Census, Predicate, raise_to};
use super::layout::{Layout, OWNER, Queue, SLOTS};
use super::shorthand::{at, less};
use super::story::{Part, Tale};
use crate::construct::{Construct, Control};
use crate::ir::{
    Bound, Builder, ErrorKind, Expr, Head, HeapChange, HeapOp, Milestone, NodeId, Op, Topic, Var, VarKind,
};
use crate::language::MOST_WARNINGS;
use crate::language::bdi::scope::Scope;
use crate::language::bdi::syntax::Name;
use crate::language::bdi::system::{Home, System, too_large};
use crate::text::{Diagnostic, Line, Phrase, Problem, phrase};

const MOST_NODES: usize = 200_000;
/// That of the reasoning cycle.
pub(super) const NO_LINE: Line = Line(0);

pub(super) type Lowered<T = ()> = Result<T, Diagnostic>;

/// Where an intention can go on, as its frame stores it. Each function's start comes first, and then each plan's.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place(pub(super) i32);

impl From<Place> for Expr {
    fn from(place: Place) -> Self {
        Self::Const(place.0)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Body {
    Plan,
    Function(usize),
    /// A context, or the value that a global starts with. It runs whole, and changes nothing.
    Pure,
}

/// The parts of the reasoning cycle that other code goes on to.
#[derive(Clone, Copy)]
pub(super) struct Exits {
    /// To the place that the innermost frame names.
    pub(super) resume: NodeId,
    pub(super) step_is_over: NodeId,
    pub(super) plan_is_over: NodeId,
    pub(super) search_is_over: NodeId,
    pub(super) plan_applies: NodeId,
    pub(super) next_plan: NodeId,
}

#[derive(Clone, Copy)]
pub(super) struct Registers {
    /// The one whose turn it is.
    pub(super) agent: Var,
    /// The address of the one that is running.
    pub(super) intention: Var,
    /// 1 while lines run one after another, in a context.
    pub(super) is_pure: Var,
}

/// A line that can be held up.
pub(super) struct Guarded {
    pub(super) line: Line,
    pub(super) globals: BTreeSet<usize>,
}

pub(super) struct Emitter<'e, 's> {
    pub(super) system: &'s System<'s>,
    pub(super) census: &'e mut Census,
    /// For each agent, those that it starts with, in the order in which they are tried.
    pub(super) first_plans: Vec<Vec<usize>>,
    pub(super) layout: Layout,
    pub(super) builder: Builder,
    pub(super) registers: Registers,
    pub(super) exits: Exits,
    pub(super) places: BTreeMap<Place, NodeId>,
    last_place: Place,
    pub(super) guarded: BTreeMap<Place, Guarded>,

    pub(super) body: Body,
    pub(super) scope: Scope<'s>,
    /// How many of the frame's slots are in use.
    pub(super) slots: i32,
    scratch: i32,

    /// The functions that each body may call, and the first thing that it changes.
    pub(super) callees: BTreeMap<Body, BTreeSet<usize>>,
    pub(super) effects: BTreeMap<Body, Name<'s>>,
    /// The symbols of the last pass.
    pub(super) words: Arc<[String]>,
    pub(super) tales: Vec<Tale>,
    pub(super) warnings: Vec<Diagnostic>,
    pub(super) constructs: BTreeSet<Construct>,
}

impl<'e, 's> Emitter<'e, 's> {
    pub(super) fn new(system: &'s System<'s>, census: &'e mut Census, mut builder: Builder) -> Lowered<Self> {
        let layout =
            Layout::of(system, census, builder.brief.room).ok_or_else(|| too_large().in_file(system.source.name()))?;
        let [agent, intention, is_pure] =
            ["agent", "intention", "is_pure"].map(|name| builder.local(name, VarKind::Temporary));
        builder.line = NO_LINE;
        Ok(Self {
            system,
            first_plans: system.agents.iter().map(|agent| system.plans_of(agent.kind)).collect(),
            layout,
            registers: Registers {
                agent,
                intention,
                is_pure,
            },
            exits: Exits {
                resume: builder.label(),
                step_is_over: builder.label(),
                plan_is_over: builder.label(),
                search_is_over: builder.label(),
                plan_applies: builder.label(),
                next_plan: builder.label(),
            },
            builder,
            places: BTreeMap::new(),
            last_place: Place((system.functions.len() + system.plans.len()) as i32),
            guarded: BTreeMap::new(),
            body: Body::Pure,
            scope: Scope::empty(Home::Elsewhere),
            slots: 0,
            scratch: 0,
            callees: BTreeMap::new(),
            effects: BTreeMap::new(),
            words: census.symbols.items.clone().into(),
            census,
            tales: Vec::new(),
            warnings: Vec::new(),
            constructs: BTreeSet::new(),
        })
    }

    pub(super) fn agent(&self) -> Expr {
        Expr::Var(self.registers.agent)
    }

    /// The address of that word of the running intention.
    pub(super) fn field(&self, offset: i32) -> Expr {
        Expr::Var(self.registers.intention) + offset
    }

    pub(super) fn owner(&self) -> Expr {
        at(self.field(OWNER))
    }

    pub(super) fn slot(&self, slot: i32) -> Expr {
        self.field(SLOTS.saturating_add(slot.saturating_mul(self.layout.value)))
    }

    pub(super) fn enter(&mut self, body: Body, scope: Scope<'s>) {
        self.body = body;
        self.slots = scope.locals.len() as i32;
        self.scope = scope;
        raise_to(&mut self.census.slots, self.slots);
    }

    /// A slot that lasts until the line is over.
    pub(super) fn temporary(&mut self) -> Expr {
        self.slots += 1;
        raise_to(&mut self.census.slots, self.slots);
        self.slot(self.slots - 1)
    }

    /// Clears the slots from `first` on.
    pub(super) fn free_slots(&mut self, first: i32) {
        if self.slots > first {
            self.clear(self.slot(first), (self.slots - first).saturating_mul(self.layout.value));
        }
        self.slots = first;
    }

    /// So many words that nothing else uses. They last until the step is over.
    pub(super) fn scratch(&mut self, words: i32) -> Expr {
        self.scratch = self.scratch.saturating_add(words);
        raise_to(&mut self.census.scratch, self.scratch);
        Expr::Const(self.layout.scratch) + (self.scratch - words)
    }

    pub(super) fn symbol(&mut self, text: &str) -> i32 {
        self.census.symbols.number(text.to_owned())
    }

    /// From 1.
    pub(super) fn predicate(&mut self, name: &str, arity: usize) -> i32 {
        1 + self.census.predicates.number(Predicate {
            name: name.to_owned(),
            arity,
        })
    }

    pub(super) fn start_of_function(&self, function: usize) -> Place {
        Place(1 + function as i32)
    }

    pub(super) fn start_of_plan(&self, plan: usize) -> Place {
        Place((1 + self.system.functions.len() + plan) as i32)
    }

    /// The entries of a table with a 0 for each place.
    pub(super) fn table_of_places(&self) -> Vec<i32> {
        vec![0; self.places.keys().last().map_or(0, |last| last.0 as usize) + 1]
    }

    pub(super) fn new_place(&mut self) -> Place {
        self.last_place.0 += 1;
        self.last_place
    }

    /// What follows is reached only by going on at `place`, which is on `line`.
    pub(super) fn define(&mut self, place: Place, line: Line) {
        self.builder.current = self.builder.label();
        self.places.insert(place, self.builder.current);
        self.mark(line);
    }

    pub(super) fn mark(&mut self, line: Line) {
        self.builder.line = line;
        self.builder.emit(|next| Op::Mark {
            milestone: Milestone::Statement,
            next,
        });
    }

    pub(super) fn line_of(&self, text: &str) -> Line {
        self.system.source.line_of(self.system.source.span_of(text))
    }

    fn change_heap(&mut self, op: HeapOp, operands: Vec<Expr>) {
        self.builder
            .emit(|next| Op::Heap(Box::new(HeapChange { op, operands, next })));
    }

    pub(super) fn write(&mut self, address: impl Into<Expr>, value: impl Into<Expr>) {
        self.change_heap(HeapOp::Write, vec![address.into(), value.into()]);
    }

    pub(super) fn copy(&mut self, to: impl Into<Expr>, from: impl Into<Expr>, words: impl Into<Expr>) {
        self.change_heap(HeapOp::Copy, vec![to.into(), from.into(), words.into()]);
    }

    pub(super) fn clear(&mut self, from: impl Into<Expr>, words: impl Into<Expr>) {
        self.change_heap(HeapOp::Clear, vec![from.into(), words.into()]);
    }

    pub(super) fn set(&mut self, variable: Var, value: impl Into<Expr>) {
        self.builder.assign(variable, value.into());
    }

    pub(super) fn variable(&mut self, name: &str, value: impl Into<Expr>) -> Var {
        let variable = self.builder.local(name, VarKind::Temporary);
        self.set(variable, value);
        variable
    }

    /// The value that `expr` has now. It does not last across a call or a question.
    pub(super) fn hold(&mut self, name: &str, expr: Expr) -> Expr {
        if let Expr::Const(_) = expr {
            expr
        } else {
            Expr::Var(self.variable(name, expr))
        }
    }

    pub(super) fn when(&mut self, condition: Expr, then: impl FnOnce(&mut Self)) {
        let after = self.builder.label();
        self.builder.unless(condition, after);
        then(self);
        self.builder.join(after);
    }

    /// The head of a loop.
    pub(super) fn head(&mut self) -> NodeId {
        let top = self.builder.current;
        self.builder.emit(|next| Op::Head {
            head: Head::Open,
            nesting: 1,
            next,
        });
        top
    }

    /// `pass` is given the index. `count` is worked out before each pass.
    pub(super) fn each(&mut self, count: &Expr, pass: impl FnOnce(&mut Self, Expr)) {
        let index = self.variable("index", 0);
        let top = self.head();
        let done = self.builder.label();
        self.builder.unless(less(Expr::Var(index), count), done);
        pass(self, Expr::Var(index));
        self.set(index, Expr::Var(index) + 1);
        self.builder.jump(top);
        self.builder.current = done;
    }

    pub(super) fn require(&mut self, condition: Expr, kind: ErrorKind, cause: Phrase) {
        self.builder.require(condition, kind, Some(cause));
    }

    pub(super) fn require_room(&mut self, has_room: Expr, bound: Bound) {
        self.when(has_room.negation(), |this| this.builder.emit(|_| Op::Exceed(bound)));
    }

    /// Gives the address of the new row, which is empty.
    pub(super) fn append(&mut self, queue: &Queue) -> Expr {
        self.require_room(less(queue.count(), queue.capacity), queue.bound);
        let row = self.hold("row", queue.row(queue.count()));
        self.write(&queue.address, queue.count() + 1);
        row
    }

    pub(super) fn remove(&mut self, queue: &Queue, index: &Expr) {
        self.copy(
            queue.row(index),
            queue.row(index) + queue.stride,
            (queue.count() - index) * queue.stride,
        );
        self.write(&queue.address, queue.count() - 1);
    }

    pub(super) fn send_to_back(&mut self, queue: &Queue, index: &Expr) {
        self.when(less(index + 1, queue.count()), |this| {
            this.copy(queue.row(queue.count()), queue.row(index), queue.stride);
            this.copy(
                queue.row(index),
                queue.row(index) + queue.stride,
                (queue.count() + 1 - index) * queue.stride,
            );
        });
    }

    pub(super) fn tell(&mut self, words: [&'static str; 2], parts: Vec<Part>) {
        self.builder
            .tell(Topic::Tale(self.tales.len()), parts.iter().map(Part::expr).collect());
        self.tales.push(Tale { words, parts });
    }

    pub(super) fn note_control(&mut self, control: Control) {
        self.constructs.insert(Construct::Control(control));
    }

    pub(super) fn note_effect(&mut self, word: Name<'s>) {
        self.effects.entry(self.body).or_insert(word);
    }

    pub(super) fn mistake(&self, at: &str, code: &'static str, message: Phrase) -> Diagnostic {
        self.system.source.error_at(at, Problem::new(code, message))
    }

    pub(super) fn warn(&mut self, at: &str, problem: Problem) {
        let source = self.system.source;
        if self.warnings.len() < MOST_WARNINGS {
            let warning = source.warning(source.span_of(at), problem);
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
    }

    pub(super) fn refuse_real(&self, real: &str) -> Diagnostic {
        let message = phrase!(
            "Real numbers cannot be verified, since CSPm has none. Use whole numbers, in a smaller unit.",
            "Números reais não podem ser verificados, pois o CSPm não os tem. Use inteiros, em uma unidade menor."
        );
        self.mistake(real, "real-number", message)
    }

    pub(super) fn check_size(&self) -> Lowered {
        if self.builder.size() > MOST_NODES {
            return Err(too_large().in_file(self.system.source.name()));
        }
        Ok(())
    }
}
