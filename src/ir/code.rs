//! The control-flow graph that every language is lowered to.
//!
//! All variables live in one flat store. A call that can come back into its own procedure saves that procedure's live
//! variables on the stack, and its return restores them.

use std::collections::BTreeSet;
use std::ops::Index;

use super::analysis::Liveness;
use super::{Agents, BinaryOp, Call, Expr, Head, NodeId, Op, ProcId, Var};
use crate::graph::Adjacency;
use crate::robot::{Command, Feature, Sensor};
use crate::text::Line;

macro_rules! indexed_by {
    ($id:ident, $field:ident: $item:ty) => {
        impl Index<$id> for Code {
            type Output = $item;

            #[inline]
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }
    };
}

indexed_by!(NodeId, nodes: Node);
indexed_by!(Var, variables: Variable);
indexed_by!(ProcId, procedures: Procedure);

#[derive(Clone, Debug, Default)]
pub(crate) struct Code {
    pub(crate) nodes: Vec<Node>,
    pub(crate) variables: Vec<Variable>,
    pub(crate) procedures: Vec<Procedure>,
    pub(crate) liveness: Liveness,
    /// Whether its tosses stand for draws whose odds they only come near. Nothing may then rest on a chance's size.
    pub(crate) has_skewed_odds: bool,
    pub(crate) numbers: Numbers,
    /// Where it prints a text that is not known until it runs, which no goal can hear.
    pub(crate) unheard_text: Option<Line>,
    pub(crate) agents: Option<Box<Agents>>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Numbers {
    #[default]
    MayOverflow,
    /// No expression overflows, since the code tests for that first.
    Guarded,
    /// No expression overflows, and every variable holds a cell of sixteen bits.
    Cells,
}

/// Every variable starts at 0.
#[derive(Clone, Debug)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) kind: VarKind,
    /// `None` for a global.
    pub(crate) owner: Option<ProcId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum VarKind {
    /// Named by the pupil.
    Named,
    /// Counts the passes of a loop.
    Counter,
    /// Holds part of an expression.
    Temporary,
    /// Is 1 while the variable of the same name exists.
    Exists,
    /// Holds a signal, or one of its fields.
    Signal,
    /// Stands in an array, whose name it has.
    Element,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Procedure {
    pub(crate) name: String,
    pub(crate) parameters: Vec<Var>,
    pub(crate) entry: NodeId,
    pub(crate) is_recursive: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) op: Op,
    pub(crate) line: Line,
    pub(crate) procedure: ProcId,
    /// The head of the innermost loop around this node.
    pub(crate) enclosing_loop: Option<NodeId>,
}

impl Code {
    pub(crate) fn start(&self) -> NodeId {
        self[ProcId::MAIN].entry
    }

    pub(crate) fn node_ids(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.nodes.len() as u32).map(NodeId)
    }

    pub(crate) fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.variables.len() as u32).map(Var)
    }

    pub(crate) fn call_at(&self, node: NodeId) -> Option<&Call> {
        match &self[node].op {
            Op::Call(call) => Some(call),
            _ => None,
        }
    }

    pub(crate) fn calls(&self) -> impl Iterator<Item = (NodeId, &Call)> {
        self.node_ids().filter_map(|node| Some((node, self.call_at(node)?)))
    }

    /// Has a vertex for each procedure, and an edge from each caller to its callee.
    pub(crate) fn call_graph(&self) -> Adjacency {
        Adjacency::new(self.procedures.len(), || {
            self.calls().map(|(node, call)| (self[node].procedure.0, call.callee.0))
        })
    }

    /// The lines of those `nodes` that are marks, in order and once each.
    pub(crate) fn marked_lines(&self, nodes: impl IntoIterator<Item = NodeId>) -> Vec<Line> {
        let marks = nodes
            .into_iter()
            .filter(|&node| matches!(self[node].op, Op::Mark { .. }));
        let lines: BTreeSet<_> = marks.map(|node| self[node].line).collect();
        Vec::from_iter(lines)
    }

    /// Whether `op` moves a loop's own counter on, which its guard keeps from overflowing.
    pub(crate) fn counts_a_pass(&self, op: &Op) -> bool {
        matches!(op, Op::Assign { target, value, .. }
            if self[*target].kind == VarKind::Counter && value.contains(|part| *part == Expr::Var(*target)))
    }

    /// The heads of the loops that `node` stands in or is the head of, innermost first.
    pub(crate) fn loops_at(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let innermost = match self[node].op {
            Op::Head {
                head: Head::Counted | Head::Open,
                ..
            } => Some(node),
            _ => self[node].enclosing_loop,
        };
        std::iter::successors(innermost, |&head| self[head].enclosing_loop)
    }

    /// Whether it adds, subtracts or multiplies numbers that have no bound, other than to count the passes of a loop.
    pub(crate) fn does_arithmetic(&self) -> bool {
        let can_grow = |part: &Expr| {
            matches!(
                part,
                Expr::Binary(BinaryOp::Add | BinaryOp::Subtract | BinaryOp::Multiply, _)
            )
        };
        let mut ops = self.nodes.iter().map(|node| &node.op);
        self.numbers == Numbers::MayOverflow
            && ops.any(|op| op.expressions().iter().any(|expr| expr.contains(can_grow)) && !self.counts_a_pass(op))
    }

    /// Whether the text alone bounds the length of every run.
    pub(crate) fn has_only_counted_loops(&self) -> bool {
        !self.procedures.iter().any(|procedure| procedure.is_recursive)
            && !self
                .nodes
                .iter()
                .any(|node| matches!(node.op, Op::Head { head: Head::Open, .. }))
    }

    /// Whether a recursion leaves calls open.
    pub(crate) fn has_growing_stack(&self) -> bool {
        self.calls().any(|(_, call)| call.is_reentrant && call.next.is_some())
    }

    pub(crate) fn commands(&self) -> impl Iterator<Item = &Command<Expr>> {
        self.nodes.iter().filter_map(|node| {
            if let Op::Act { command, .. } = &node.op {
                Some(command)
            } else {
                None
            }
        })
    }

    pub(crate) fn senses_paint(&self) -> bool {
        self.senses(|sensor| match sensor {
            Sensor::Is(_, feature) | Sensor::Run(_, feature) => matches!(feature, Feature::White | Feature::Black),
            _ => false,
        })
    }

    /// Whether it turns and looks only by quarter turns.
    pub(crate) fn keeps_to_right_angles(&self) -> bool {
        !self.commands().any(|command| matches!(command, Command::Rotate(..)))
            && !self.senses(|sensor| matches!(sensor, Sensor::Distance(_) | Sensor::Objects(_) | Sensor::Blocked(_)))
    }

    pub(crate) fn tosses(&self) -> bool {
        self.nodes.iter().any(|node| matches!(node.op, Op::Toss { .. }))
    }

    /// Whether coins or an adversary may give it more than one run on a map.
    pub(crate) fn has_several_runs(&self) -> bool {
        self.tosses() || self.agents.as_ref().is_some_and(|agents| agents.names.len() > 1)
    }

    pub(crate) fn ignores_the_robot(&self) -> bool {
        self.commands().next().is_none() && !self.senses(|_| true)
    }

    fn senses(&self, test: impl Fn(Sensor) -> bool) -> bool {
        let mut expressions = self.nodes.iter().flat_map(|node| node.op.expressions());
        expressions.any(|expr| expr.contains(|part| matches!(part, Expr::Sense(sensor) if test(*sensor))))
    }

    /// What each variable is given by an assignment or as a parameter, and where.
    pub(crate) fn assignments(&self) -> impl Iterator<Item = Assignment<'_>> {
        self.node_ids().flat_map(move |node| {
            let op = &self[node].op;
            let targets = match op {
                Op::Assign { target, .. } => std::slice::from_ref(target),
                Op::Call(call) => &self[call.callee].parameters,
                _ => &[],
            };
            targets
                .iter()
                .zip(op.expressions())
                .map(move |(&target, value)| Assignment { node, target, value })
        })
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Assignment<'c> {
    pub(crate) node: NodeId,
    pub(crate) target: Var,
    pub(crate) value: &'c Expr,
}
