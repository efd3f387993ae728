//! Which variables can still be read at each node. States that differ only in the others behave alike.
//!
//! Each variable is followed backward from its reads to its assignments. A return leads back to every call of its
//! procedure, which can only make more variables live.

use crate::graph::{Adjacency, Graph, Vertex};
use crate::ir::{Code, NodeId, Op, ProcId, Var};

/// The most pairs of a node and a live variable that are kept.
const MOST_FACTS: usize = 20_000_000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Liveness {
    /// Sorted, for each node and then for the exit of each procedure.
    live: Vec<Vec<Var>>,
    nodes: usize,
}

impl Liveness {
    /// `None` if the program is too large to analyse.
    pub(in crate::ir) fn of(code: &Code) -> Option<Self> {
        let mut reads = Vec::new();
        for node in code.node_ids() {
            for expr in code[node].op.expressions() {
                expr.each_variable(|read| reads.push((read.0, node.0)));
            }
        }
        if reads.is_empty() {
            return Some(Self::default());
        }
        let readers = Adjacency::new(code.variables.len(), || reads.iter().copied());
        let flow = BackwardFlow::new(code);
        let mut live = vec![Vec::new(); flow.edges.len()];
        let mut facts = 0;
        for variable in code.vars() {
            let mut pending: Vec<Vertex> = readers.successors(variable.0).collect();
            while let Some(point) = pending.pop() {
                if live[point as usize].last() != Some(&variable) {
                    live[point as usize].push(variable);
                    facts += 1;
                    flow.push_earlier(point, variable, &mut pending);
                }
            }
            if facts > MOST_FACTS {
                return None;
            }
        }
        Some(Self {
            live,
            nodes: code.nodes.len(),
        })
    }

    /// The variables that may be read at or after `node`, before they are assigned.
    #[inline]
    pub(crate) fn at(&self, node: NodeId) -> &[Var] {
        self.live.get(node.index()).map_or(&[], Vec::as_slice)
    }

    /// The variables that a caller may read once `procedure` has returned.
    pub(crate) fn after(&self, procedure: ProcId) -> &[Var] {
        self.live.get(self.nodes + procedure.index()).map_or(&[], Vec::as_slice)
    }
}

/// The flow of control, reversed. Its points are the nodes, then an exit for each procedure.
struct BackwardFlow<'c> {
    code: &'c Code,
    edges: Adjacency,
}

impl<'c> BackwardFlow<'c> {
    fn new(code: &'c Code) -> Self {
        let mut edges = Vec::new();
        for id in code.node_ids() {
            let own_exit = exit(code, code[id].procedure);
            edges.extend(code[id].op.successors().map(|next| (next.0, id.0)));
            match &code[id].op {
                Op::Return(_) => edges.push((own_exit, id.0)),
                Op::Call(call) => {
                    edges.push((code[call.callee].entry.0, id.0));
                    if call.next.is_none() {
                        edges.push((own_exit, exit(code, call.callee)));
                    }
                }
                _ => {}
            }
        }
        Self {
            code,
            edges: Adjacency::new(code.nodes.len() + code.procedures.len(), || edges.iter().copied()),
        }
    }

    /// Adds the points just before `point` at which `variable` is live too.
    fn push_earlier(&self, point: Vertex, variable: Var, pending: &mut Vec<Vertex>) {
        let code = self.code;
        let owner = code[variable].owner;
        for earlier in self.edges.successors(point) {
            let Some(node) = code.nodes.get(earlier as usize) else {
                pending.push(earlier);
                continue;
            };
            match &node.op {
                Op::Call(call) if code[call.callee].entry.0 == point => {
                    if owner != Some(call.callee) {
                        pending.push(earlier);
                    }
                }
                Op::Turn(_) => {}
                op if op.target() == Some(variable) || op.chosen().iter().any(|it| it.variable == variable) => {}
                Op::Call(call) if !(call.is_reentrant && owner == Some(node.procedure)) => {
                    pending.push(exit(code, call.callee))
                }
                _ => pending.push(earlier),
            }
        }
    }
}

fn exit(code: &Code, procedure: ProcId) -> Vertex {
    code.nodes.len() as Vertex + procedure.0
}
