//! Shows that the counters which were left out cannot overflow before that is excused.
//!
//! Let every cycle of cores pass the head of one loop, which a run can enter only once. Then to go on for ever is to stay
//! in that loop. So a pass of it excuses if it leads to a state from which bad luck can keep the run going, against any
//! adversary. If the other states lie on no cycle, few passes in a row fail to excuse. And without the passes, no cycle
//! is left, so the heaviest path bounds how far a counter moves from one pass to the next.

use super::stretches::{Edge, Space};
use crate::diagram::Spent;
use crate::graph::{Adjacency, Graph, Vertex};
use crate::ir::{Code, NodeId, ProcId};
use crate::scale::scale;

impl Space<'_> {
    /// The most that a counter moves from one excusing pass to the next, if no overflow can come too soon.
    pub(in crate::engine::native) fn excused_growth(&mut self) -> Result<Option<u64>, Spent> {
        let Some(finite) = self.plan.left_out else {
            return Ok(Some(0));
        };
        let parts = Adjacency::new(self.cores.len(), || self.edges().map(|(from, edge)| (from, edge.to))).components();
        let on_cycles = || {
            self.edges()
                .filter(|(from, edge)| parts[*from as usize] == parts[edge.to as usize])
        };
        let only_loop = on_cycles().find_map(|(_, edge)| edge.passes);
        if !only_loop.is_some_and(|head| is_entered_once(self.plan.code, head)) {
            return Ok(None);
        }
        let Some(between) = self.heaviest_path(|_, edge| (edge.passes != only_loop).then_some(edge.swing)) else {
            return Ok(None);
        };
        let per_pass = between.saturating_add(self.edges().map(|(_, edge)| edge.swing).max().unwrap_or(0));
        let lasting = self.surely_lasting()?;
        let is_doubtful = |vertex: Vertex| self.reached[vertex as usize] != lasting.0[vertex as usize];
        let Some(in_vain) = self.heaviest_path(|from, edge| (is_doubtful(from) && is_doubtful(edge.to)).then_some(1))
        else {
            return Ok(None);
        };
        let per_excuse = per_pass.saturating_mul(in_vain + 2);
        let farthest = per_excuse.saturating_mul(scale().excusing_passes + 2);
        let start = finite.largest_start.saturating_add(self.opening_swing);
        Ok((start.saturating_add(farthest) <= scale().max_int as u64).then_some(per_excuse))
    }

    /// Along the edges that have a `weight`. `None` if those make a cycle.
    fn heaviest_path(&self, weight: impl Fn(Vertex, &Edge) -> Option<u64>) -> Option<u64> {
        let weighed = || {
            self.edges()
                .filter_map(|(from, edge)| Some((from as usize, edge.to as usize, weight(from, edge)?)))
        };
        let ends = || weighed().map(|(from, to, _)| (from as Vertex, to as Vertex));
        let successors_first = Adjacency::new(self.cores.len(), ends).components();
        let mut edges: Vec<_> = weighed().collect();
        edges.sort_by_key(|&(from, ..)| successors_first[from]);
        let mut heaviest = vec![0_u64; self.cores.len()];
        for (from, to, weight) in edges {
            if successors_first[from] == successors_first[to] {
                return None;
            }
            heaviest[from] = heaviest[from].max(heaviest[to].saturating_add(weight));
        }
        heaviest.into_iter().max()
    }
}

fn is_entered_once(code: &Code, head: NodeId) -> bool {
    let mut node = head;
    loop {
        let procedure = code[node].procedure;
        if code[node].enclosing_loop.is_some() || code[procedure].is_recursive {
            return false;
        }
        let callers: Vec<_> = code.calls().filter(|(_, call)| call.callee == procedure).collect();
        match callers[..] {
            [(only, _)] => node = only,
            _ => return procedure == ProcId::MAIN,
        }
    }
}
