//! Builds a control-flow graph front to back, with jumps to places that are filled in later.

use super::analysis::Liveness;
use super::code::{Procedure, Variable};
use super::{
    Array, Code, ErrorKind, Expr, Milestone, Node, NodeId, Op, ProcId, Query, Room, Store, Telling, Topic, Var,
    VarKind, calls,
};
use crate::graph::{Adjacency, Graph, Vertex};
use crate::text::{Line, Phrase, Problem, phrase};

enum Slot {
    Empty,
    Jump(NodeId),
    Filled(Node),
}

pub(crate) struct Builder {
    slots: Vec<Slot>,
    /// The filled slots, in the order of the text.
    order: Vec<NodeId>,
    variables: Vec<Variable>,
    /// The slot that the next operation goes into.
    pub(crate) current: NodeId,
    pub(crate) line: Line,
    pub(crate) procedure: ProcId,
    pub(crate) enclosing_loop: Option<NodeId>,
    pub(crate) has_skewed_odds: bool,
    pub(crate) brief: Brief,
}

/// What code is built for, besides its text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Brief {
    pub(crate) marks: Marks,
    pub(crate) room: Room,
    pub(crate) queries: Vec<Query>,
}

/// Which milestones the code shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Marks {
    #[default]
    None,
    /// The start of every statement, even one that does nothing.
    Statements,
    /// None, but the code tells what it does.
    Story,
    /// For stepping through a run.
    All,
}

impl Builder {
    pub(crate) fn new(brief: Brief) -> Self {
        Self {
            slots: vec![Slot::Empty],
            order: Vec::new(),
            variables: Vec::new(),
            current: NodeId(0),
            line: Line(1),
            procedure: ProcId::MAIN,
            enclosing_loop: None,
            has_skewed_odds: false,
            brief,
        }
    }

    pub(crate) fn start_statement(&mut self, line: Line) {
        self.line = line;
        self.mark(Milestone::Statement);
    }

    pub(crate) fn marks_all(&self) -> bool {
        self.brief.marks == Marks::All
    }

    pub(crate) fn tell(&mut self, topic: Topic, values: Vec<Expr>) {
        if matches!(self.brief.marks, Marks::Story | Marks::All) {
            self.emit(|next| Op::Tell(Box::new(Telling { topic, values, next })));
        }
    }

    pub(crate) fn mark(&mut self, milestone: Milestone) {
        if self.marks_all() || (self.brief.marks == Marks::Statements && milestone == Milestone::Statement) {
            self.emit(|next| Op::Mark { milestone, next });
        }
    }

    pub(crate) fn size(&self) -> usize {
        self.order.len()
    }

    pub(crate) fn label(&mut self) -> NodeId {
        self.slots.push(Slot::Empty);
        NodeId(self.slots.len() as u32 - 1)
    }

    pub(crate) fn variable(&mut self, name: &str, kind: VarKind, owner: Option<ProcId>) -> Var {
        self.variables.push(Variable {
            name: name.to_owned(),
            kind,
            owner,
        });
        Var(self.variables.len() as u32 - 1)
    }

    pub(crate) fn local(&mut self, name: &str, kind: VarKind) -> Var {
        self.variable(name, kind, Some(self.procedure))
    }

    pub(crate) fn is_temporary(&self, variable: Var) -> bool {
        self.variables[variable.index()].kind == VarKind::Temporary
    }

    /// Adds an operation, given the place of whatever is added after it.
    pub(crate) fn emit(&mut self, op: impl FnOnce(NodeId) -> Op) {
        let next = self.label();
        let node = Node {
            op: op(next),
            line: self.line,
            procedure: self.procedure,
            enclosing_loop: self.enclosing_loop,
        };
        self.slots[self.current.index()] = Slot::Filled(node);
        self.order.push(self.current);
        self.current = next;
    }

    pub(crate) fn assign(&mut self, target: Var, value: Expr) {
        self.emit(|next| Op::Assign { target, value, next });
    }

    pub(crate) fn store(&mut self, array: Array, index: Expr, value: Expr) {
        match index {
            Expr::Const(index) => {
                if let Some(target) = array.at(index.into()) {
                    self.assign(target, value);
                }
            }
            index => self.emit(|next| {
                Op::Store(Box::new(Store {
                    array,
                    index_and_value: [index, value],
                    next,
                }))
            }),
        }
    }

    pub(crate) fn fail(&mut self, kind: ErrorKind, cause: Option<Phrase>) {
        self.emit(|_| Op::Fail {
            kind,
            variable: None,
            cause: cause.map(Box::new),
        });
    }

    /// Fails unless `condition` holds.
    pub(crate) fn require(&mut self, condition: Expr, kind: ErrorKind, cause: Option<Phrase>) {
        let (failure, onward) = (self.label(), self.label());
        self.unless(condition, failure);
        self.jump(onward);
        self.current = failure;
        self.fail(kind, cause);
        self.current = onward;
    }

    pub(crate) fn jump(&mut self, target: NodeId) {
        self.slots[self.current.index()] = Slot::Jump(target);
        self.current = self.label();
    }

    /// Goes on at `label`, from here and from every jump to it.
    pub(crate) fn join(&mut self, label: NodeId) {
        self.jump(label);
        self.current = label;
    }

    /// Goes on if `condition` holds, and to `otherwise` if not.
    pub(crate) fn unless(&mut self, condition: Expr, otherwise: NodeId) {
        match condition.for_truth() {
            Expr::Const(0) => self.jump(otherwise),
            Expr::Const(_) => {}
            condition => self.emit(|then| Op::Branch {
                condition,
                then,
                otherwise,
            }),
        }
    }

    /// `procedures` has the top level first.
    pub(crate) fn finish(self, procedures: Vec<Procedure>) -> Result<Code, Problem> {
        let mut code = self.graph(procedures);
        debug_assert!(!has_a_headless_loop(&code));
        calls::classify(&mut code);
        code.liveness = Liveness::of(&code).ok_or_else(|| {
            let message = phrase!(
                "This program keeps too many variables over too many lines to be checked.",
                "Este programa mantém variáveis demais por linhas demais para ser verificado."
            );
            Problem::new("too-many-variables", message)
        })?;
        calls::choose_what_to_save(&mut code);
        Ok(code)
    }

    /// The graph without its jumps, and without what cannot be reached.
    fn graph(mut self, mut procedures: Vec<Procedure>) -> Code {
        let landing = self.landings();
        let mut reached = vec![false; self.slots.len()];
        let mut pending = vec![procedures[ProcId::MAIN.index()].entry];
        while let Some(label) = pending.pop() {
            let slot = landing[label.index()].index();
            if reached[slot] {
                continue;
            }
            reached[slot] = true;
            if let Slot::Filled(node) = &self.slots[slot] {
                pending.extend(node.op.successors());
                if let Op::Call(call) = &node.op {
                    pending.push(procedures[call.callee.index()].entry);
                }
            }
        }
        self.order.retain(|slot| reached[slot.index()]);
        let mut numbers = vec![NodeId(0); self.slots.len()];
        for (number, slot) in self.order.iter().enumerate() {
            numbers[slot.index()] = NodeId(number as u32);
        }
        let new_id = |label: NodeId| numbers[landing[label.index()].index()];
        let mut nodes = Vec::with_capacity(self.order.len());
        for slot in &self.order {
            if let Slot::Filled(mut node) = std::mem::replace(&mut self.slots[slot.index()], Slot::Empty) {
                node.op.redirect(new_id);
                node.enclosing_loop = node.enclosing_loop.map(new_id);
                nodes.push(node);
            }
        }
        for procedure in &mut procedures {
            procedure.entry = new_id(procedure.entry);
        }
        Code {
            nodes,
            variables: self.variables,
            procedures,
            has_skewed_odds: self.has_skewed_odds,
            ..Code::default()
        }
    }

    /// For each slot, the one where its chain of jumps ends.
    fn landings(&self) -> Vec<NodeId> {
        let mut landing: Vec<_> = (0..self.slots.len() as u32).map(NodeId).collect();
        // Most jumps go forward, so going backward finds their targets already settled.
        for slot in (0..self.slots.len()).rev() {
            while let Slot::Jump(target) = self.slots[landing[slot].index()] {
                landing[slot] = landing[target.index()];
            }
        }
        landing
    }
}

/// A model looks at an endless run's goal at the heads, so it would overlook such a loop.
fn has_a_headless_loop(code: &Code) -> bool {
    let root = code.nodes.len() as Vertex;
    let mut edges = Vec::new();
    for id in code.node_ids() {
        edges.push((root, id.0));
        if !matches!(code[id].op, Op::Head { .. } | Op::Choose(_)) {
            edges.extend(code[id].op.successors().map(|next| (id.0, next.0)));
        }
    }
    Adjacency::new(code.nodes.len() + 1, || edges.iter().copied()).has_cycle_from(root)
}
