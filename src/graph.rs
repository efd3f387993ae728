//! Algorithms on directed graphs whose nodes are numbered from 0. None recurses, so any depth is safe.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

pub(crate) type Vertex = u32;

const UNSEEN: u32 = u32::MAX;

pub(crate) trait Graph {
    fn len(&self) -> usize;

    fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex>;

    fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.len() as Vertex
    }

    /// The vertices from which one of `targets` can be reached, the targets included.
    fn reaching(&self, targets: FixedBitSet) -> FixedBitSet {
        // Most edges of a search graph point forward, so a few backward sweeps settle nearly all of it, far faster
        // than reversing its edges.
        let mut reaching = targets;
        for _ in 0..32 {
            let mut changed = false;
            const BITS: usize = usize::BITS as usize;
            let words = reaching.as_mut_slice();
            for index in (0..words.len()).rev() {
                let mut open = !words[index] & usize::MAX >> ((index + 1) * BITS).saturating_sub(self.len());
                while let Some(bit) = open.checked_ilog2() {
                    open ^= 1 << bit;
                    let has = |vertex: Vertex| words[vertex as usize / BITS] >> (vertex as usize % BITS) & 1;
                    let reaches = self
                        .successors((index * BITS) as Vertex + bit)
                        .fold(0, |any, next| any | has(next));
                    words[index] |= reaches << bit;
                    changed |= reaches == 1;
                }
            }
            if !changed {
                return reaching;
            }
        }
        let open_edges = || {
            let open = reaching.zeroes().map(|vertex| vertex as Vertex);
            open.flat_map(|vertex| self.successors(vertex).map(move |next| (next, vertex)))
        };
        let backward = Adjacency::new(self.len(), open_edges);
        let mut pending: Vec<Vertex> = reaching.ones().map(|vertex| vertex as Vertex).collect();
        while let Some(vertex) = pending.pop() {
            for earlier in backward.successors(vertex) {
                if !reaching.put(earlier as usize) {
                    pending.push(earlier);
                }
            }
        }
        reaching
    }

    /// Whether a cycle can be reached from `start`.
    fn has_cycle_from(&self, start: Vertex) -> bool {
        let mut seen = FixedBitSet::with_capacity(self.len());
        let mut on_path = seen.clone();
        let mut path = vec![(start, self.successors(start))];
        seen.insert(start as usize);
        on_path.insert(start as usize);
        while let Some((vertex, remaining)) = path.last_mut() {
            match remaining.next() {
                Some(next) if on_path[next as usize] => return true,
                Some(next) if !seen.put(next as usize) => {
                    on_path.insert(next as usize);
                    path.push((next, self.successors(next)));
                }
                Some(_) => {}
                None => {
                    on_path.remove(*vertex as usize);
                    path.pop();
                }
            }
        }
        false
    }

    /// For each vertex, the number of its strongly connected component (Tarjan's algorithm).
    fn components(&self) -> Vec<u32> {
        let mut order = vec![UNSEEN; self.len()];
        let mut lowest = order.clone();
        let mut component = order.clone();
        let (mut visited, mut found) = (0, 0);
        let (mut unassigned, mut path) = (Vec::new(), Vec::new());
        for root in self.vertices() {
            let mut entering = (order[root as usize] == UNSEEN).then_some(root);
            loop {
                if let Some(vertex) = entering.take() {
                    (order[vertex as usize], lowest[vertex as usize]) = (visited, visited);
                    visited += 1;
                    unassigned.push(vertex as usize);
                    path.push((vertex as usize, self.successors(vertex)));
                }
                let Some(&mut (vertex, ref mut remaining)) = path.last_mut() else {
                    break;
                };
                if let Some(next) = remaining.next() {
                    if order[next as usize] == UNSEEN {
                        entering = Some(next);
                    } else if component[next as usize] == UNSEEN {
                        lowest[vertex] = lowest[vertex].min(order[next as usize]);
                    }
                    continue;
                }
                path.pop();
                if let Some(&(parent, _)) = path.last() {
                    lowest[parent] = lowest[parent].min(lowest[vertex]);
                }
                if lowest[vertex] == order[vertex] {
                    while let Some(member) = unassigned.pop_if(|member| order[*member] >= order[vertex]) {
                        component[member] = found;
                    }
                    found += 1;
                }
            }
        }
        component
    }

    /// The components that no edge leaves, by their least vertex, among those for which `is_closed` says that `successors`
    /// lists every way on. A random walk that enters such a trap visits all of it for ever.
    fn traps(&self, is_closed: impl Fn(Vertex) -> bool) -> Vec<Vec<Vertex>> {
        let component = self.components();
        let mut leaks = FixedBitSet::with_capacity(self.len());
        for vertex in self.vertices() {
            let own = component[vertex as usize];
            if !is_closed(vertex) || self.successors(vertex).any(|next| component[next as usize] != own) {
                leaks.insert(own as usize);
            }
        }
        let mut members: Vec<_> = self
            .vertices()
            .filter(|&vertex| !leaks[component[vertex as usize] as usize])
            .collect();
        members.sort_by_key(|&vertex| component[vertex as usize]);
        let mut traps: Vec<_> = members
            .chunk_by(|&one, &other| component[one as usize] == component[other as usize])
            .map(<[_]>::to_vec)
            .collect();
        traps.sort_unstable();
        traps
    }

    fn subset(&self, is_member: impl Fn(Vertex) -> bool) -> FixedBitSet {
        let mut members = FixedBitSet::with_capacity(self.len());
        members.extend(
            self.vertices()
                .filter(|&vertex| is_member(vertex))
                .map(|vertex| vertex as usize),
        );
        members
    }

    /// A shortest path from `start` to a vertex that `is_target`, with both ends.
    fn shortest_path(&self, start: Vertex, is_target: impl Fn(Vertex) -> bool) -> Option<Vec<Vertex>> {
        let mut parent = FxHashMap::from_iter([(start, start)]);
        let mut pending = VecDeque::from([start]);
        while let Some(vertex) = pending.pop_front() {
            if is_target(vertex) {
                let mut path: Vec<_> =
                    std::iter::successors(Some(vertex), |&at| (at != start).then(|| parent[&at])).collect();
                path.reverse();
                return Some(path);
            }
            for next in self.successors(vertex) {
                if let Entry::Vacant(entry) = parent.entry(next) {
                    entry.insert(vertex);
                    pending.push_back(next);
                }
            }
        }
        None
    }

    /// For each vertex, the length of a shortest path from `start`, or `u32::MAX` if there is none.
    fn distances_from(&self, start: Vertex) -> Vec<u32> {
        let mut distances = vec![UNSEEN; self.len()];
        distances[start as usize] = 0;
        let mut pending = VecDeque::from([start]);
        while let Some(vertex) = pending.pop_front() {
            for next in self.successors(vertex) {
                if distances[next as usize] == UNSEEN {
                    distances[next as usize] = distances[vertex as usize] + 1;
                    pending.push_back(next);
                }
            }
        }
        distances
    }

    /// A shortest cycle through `start`, which stands at both its ends.
    fn shortest_cycle(&self, start: Vertex) -> Option<Vec<Vertex>> {
        let mut cycle = self.shortest_path(start, |vertex| self.successors(vertex).any(|next| next == start))?;
        cycle.push(start);
        Some(cycle)
    }
}

/// A graph stored as one array of edges, grouped by their source.
pub(crate) struct Adjacency {
    starts: Vec<u32>,
    targets: Vec<Vertex>,
}

impl Adjacency {
    /// `edges` is called twice, and gives each edge as its source and its target.
    pub(crate) fn new<E: Iterator<Item = (Vertex, Vertex)>>(len: usize, edges: impl Fn() -> E) -> Self {
        let mut starts = vec![0; len + 2];
        for (source, _) in edges() {
            starts[source as usize + 2] += 1;
        }
        for index in 2..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut targets = vec![0; starts[len + 1] as usize];
        for (source, target) in edges() {
            let free = &mut starts[source as usize + 1];
            targets[*free as usize] = target;
            *free += 1;
        }
        starts.pop();
        Self { starts, targets }
    }
}

impl Graph for Adjacency {
    fn len(&self) -> usize {
        self.starts.len() - 1
    }

    fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.targets[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
            .iter()
            .copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn graph(len: usize, edges: &[(Vertex, Vertex)]) -> Adjacency {
        Adjacency::new(len, || edges.iter().copied())
    }

    #[test]
    fn a_trap_is_a_component_with_no_way_out() {
        let graph = graph(6, &[(0, 1), (1, 0), (1, 2), (2, 3), (3, 2), (1, 4), (4, 5), (5, 4)]);
        assert_eq!(graph.traps(|vertex| vertex != 5), [[2, 3]]);
        assert_eq!(graph.shortest_path(0, |vertex| vertex == 3), Some(vec![0, 1, 2, 3]));
        assert_eq!(graph.shortest_cycle(2), Some(vec![2, 3, 2]));
    }

    #[test]
    fn reachability_follows_a_long_backward_chain() {
        let edges: Vec<_> = (1..100).map(|vertex| (vertex, vertex - 1)).collect();
        let chain = graph(101, &edges);
        assert_eq!(
            chain
                .reaching(chain.subset(|vertex| vertex == 0))
                .zeroes()
                .collect::<Vec<_>>(),
            [100]
        );
        assert!(!chain.has_cycle_from(99));
    }

    #[test]
    fn a_diamond_is_not_a_cycle() {
        assert!(!graph(4, &[(0, 1), (0, 2), (1, 3), (2, 3)]).has_cycle_from(0));
        assert!(graph(3, &[(0, 1), (1, 2), (2, 1)]).has_cycle_from(0));
    }
}
