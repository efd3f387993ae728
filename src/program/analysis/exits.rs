//! From which nodes a run could still end or return, whatever the robot senses and however the coins fall.
//!
//! A branch is left out only where the ranges show that no run takes it. So where this finds no way to an end, there
//! is none: the run loops, recurses or stops with an error.

use super::Ranges;
use crate::graph::{Adjacency, Graph};
use crate::program::{Code, NodeId, Op};

#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct WaysOut {
    ends: bool,
    returns: bool,
}

pub(crate) struct Exits(Vec<WaysOut>);

impl Exits {
    /// With no `ranges`, every branch counts as possible.
    pub(crate) fn of(code: &Code, ranges: Option<&Ranges>) -> Self {
        let edges =
            || code.node_ids().flat_map(|id| possible_successors(code, id, None).map(move |next| (next.0, id.0)));
        let dependants = Adjacency::new(code.nodes.len(), edges);
        let mut exits = Self(vec![WaysOut::default(); code.nodes.len()]);
        let mut pending: Vec<_> = code.node_ids().collect();
        while let Some(id) = pending.pop() {
            let ways = exits.work_out(code, id, ranges);
            if std::mem::replace(&mut exits.0[id.index()], ways) != ways {
                pending.extend(dependants.successors(id.0).map(NodeId));
            }
        }
        exits
    }

    fn work_out(&self, code: &Code, id: NodeId, ranges: Option<&Ranges>) -> WaysOut {
        match &code[id].op {
            Op::End => WaysOut { ends: true, returns: false },
            Op::Return(_) => WaysOut { ends: false, returns: true },
            Op::Call(call) => {
                let callee = self.0[code[call.callee].entry.index()];
                let after = call.next.map_or(WaysOut { ends: false, returns: true }, |next| self.0[next.index()]);
                WaysOut {
                    ends: callee.ends || (callee.returns && after.ends),
                    returns: callee.returns && after.returns,
                }
            }
            _ => possible_successors(code, id, ranges).map(|next| self.0[next.index()]).fold(
                WaysOut::default(),
                |all, one| WaysOut { ends: all.ends || one.ends, returns: all.returns || one.returns },
            ),
        }
    }

    pub(crate) fn can_return(&self, node: NodeId) -> bool {
        self.0[node.index()].returns
    }

    /// Whether a run could end from the first of `places`. The others are where its returns lead, in order.
    pub(crate) fn can_end(&self, places: impl IntoIterator<Item = NodeId>) -> bool {
        let mut ways = places.into_iter().map(|node| self.0[node.index()]);
        ways.find(|ways| ways.ends || !ways.returns).is_some_and(|ways| ways.ends)
    }
}

/// The nodes that can follow `id`. For a call, both the callee's entry and the node after it.
fn possible_successors<'c>(
    code: &'c Code,
    id: NodeId,
    ranges: Option<&Ranges>,
) -> impl Iterator<Item = NodeId> + use<'c> {
    let impossible = match (&code[id].op, ranges) {
        (Op::Branch { condition, .. }, Some(ranges)) => {
            let range = ranges.value(condition);
            [!range.can_be_true(), !range.can_be_false()]
        }
        _ => [false; 2],
    };
    let within =
        code[id].op.successors().zip(impossible).filter_map(|(next, impossible)| (!impossible).then_some(next));
    within.chain(code.call_at(id).map(|call| code[call.callee].entry))
}
