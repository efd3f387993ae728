//! Which members can get from the start of a guarded graph to each of its sinks.
//!
//! Vertices are eliminated one by one, as in Gauss's method: each way in is joined to each way out. When a vertex goes,
//! all that it leads to is itself, a sink, or a vertex that is left. So on a member for which it has no other way out,
//! it lies in a trap, and every trap is found so at its last vertex. Likewise every cycle becomes a loop on one vertex.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagram::{Diagram, Diagrams, Spent};
use crate::graph::Vertex;

pub(super) const START: Vertex = 0;
/// The sink for a run that gets to where it can reach no other.
pub(super) const TRAP: Vertex = 1;
/// The sink for a run that can go round a cycle. To reach it is no way out of a trap.
pub(super) const CYCLE: Vertex = 2;

pub(super) struct Guarded {
    onward: Vec<FxHashMap<Vertex, Diagram>>,
    earlier: Vec<FxHashSet<Vertex>>,
}

impl Guarded {
    pub(super) fn new() -> Self {
        Self {
            onward: vec![FxHashMap::default(); 3],
            earlier: vec![FxHashSet::default(); 3],
        }
    }

    pub(super) fn len(&self) -> usize {
        self.onward.len()
    }

    pub(super) fn add_vertex(&mut self) -> Vertex {
        self.onward.push(FxHashMap::default());
        self.earlier.push(FxHashSet::default());
        self.len() as Vertex - 1
    }

    pub(super) fn add_edge(
        &mut self,
        diagrams: &mut Diagrams,
        [from, to]: [Vertex; 2],
        guard: Diagram,
    ) -> Result<(), Spent> {
        diagrams.spend(1)?;
        if !guard.is_empty() {
            let known = self.onward[from as usize].entry(to).or_default();
            if known.is_empty() {
                self.earlier[to as usize].insert(from);
            }
            *known = diagrams.or(*known, guard)?;
        }
        Ok(())
    }

    /// Eliminates the vertices in `order`, which must be all but the start and the sinks. Gives each sink's members.
    pub(super) fn close(
        mut self,
        diagrams: &mut Diagrams,
        order: impl IntoIterator<Item = Vertex>,
        finds_traps: bool,
    ) -> Result<FxHashMap<Vertex, Diagram>, Spent> {
        for vertex in order {
            let mut onward = std::mem::take(&mut self.onward[vertex as usize]);
            let looping = onward.remove(&vertex).unwrap_or_default();
            for next in onward.keys() {
                self.earlier[*next as usize].remove(&vertex);
            }
            if finds_traps {
                let mut trapped = looping;
                for (_, &guard) in onward.iter().filter(|(next, _)| **next != CYCLE) {
                    trapped = diagrams.without(trapped, guard)?;
                }
                for (sink, guard) in [(TRAP, trapped), (CYCLE, looping)] {
                    let known = onward.entry(sink).or_default();
                    *known = diagrams.or(*known, guard)?;
                }
            }
            for earlier in std::mem::take(&mut self.earlier[vertex as usize]) {
                let Some(way_in) = self.onward[earlier as usize].remove(&vertex) else {
                    continue;
                };
                for (&next, &way_out) in &onward {
                    let through = diagrams.and(way_in, way_out)?;
                    self.add_edge(diagrams, [earlier, next], through)?;
                }
            }
        }
        Ok(std::mem::take(&mut self.onward[START as usize]))
    }
}
