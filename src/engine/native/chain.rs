//! The graph that a search builds: a Markov chain, with a state for each toss and each end.

use fixedbitset::FixedBitSet;

use crate::graph::{Graph, Vertex};

/// The first vertices stand for no state, but for how a run turns out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leaf {
    /// Not followed yet, or cut off by a limit.
    Open,
    EndMet,
    EndMissed,
    Error,
    /// Goes on for ever. The goal holds for good, or is not asked about endless runs.
    EndlessMet,
    EndlessMissed,
    /// Goes on for ever, and was not followed further.
    Trapped,
    /// Cannot end, and was not followed further. It may stop with an error.
    Doomed,
    /// Has an overflow that may or may not be excused.
    Doubt,
}

impl Leaf {
    pub(super) const COUNT: usize = Self::Doubt as usize + 1;

    pub(super) fn vertex(self) -> Vertex {
        self as Vertex
    }
}

pub(super) struct Chain {
    /// For each vertex, where tails and heads lead.
    pub(super) next: Vec<[Vertex; 2]>,
    pub(super) root: Vertex,
}

impl Chain {
    pub(super) fn new() -> Self {
        Self {
            next: (0..Leaf::COUNT as Vertex).map(|leaf| [leaf; 2]).collect(),
            root: Leaf::Open.vertex(),
        }
    }

    pub(super) fn is_state(vertex: Vertex) -> bool {
        vertex as usize >= Leaf::COUNT
    }

    pub(super) fn states(&self) -> u64 {
        (self.next.len() - Leaf::COUNT) as u64
    }

    pub(super) fn leaves(&self, leaves: &[Leaf]) -> FixedBitSet {
        let mut set = FixedBitSet::with_capacity(self.len());
        set.extend(leaves.iter().map(|&leaf| leaf as usize));
        set
    }

    pub(super) fn reaching_a_leaf(&self) -> FixedBitSet {
        let mut leaves = FixedBitSet::with_capacity(self.len());
        leaves.insert_range(..Leaf::COUNT);
        self.reaching(leaves)
    }

    /// The coins that lead along `path`.
    pub(super) fn coins_along(&self, path: &[Vertex]) -> Vec<bool> {
        // An end's state leads to its leaf without a toss.
        let tosses = path
            .windows(2)
            .filter(|edge| ![Leaf::EndMet, Leaf::EndMissed].map(Leaf::vertex).contains(&edge[1]));
        tosses.map(|edge| self.next[edge[0] as usize][0] != edge[1]).collect()
    }
}

impl Graph for Chain {
    fn len(&self) -> usize {
        self.next.len()
    }

    #[inline]
    fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.next[vertex as usize]
            .into_iter()
            .take(if Self::is_state(vertex) { 2 } else { 0 })
    }
}
