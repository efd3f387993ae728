//! The order in which vertices are gone over.

use std::collections::VecDeque;

use fixedbitset::FixedBitSet;

use crate::graph::Vertex;

/// Vertices that wait their turn. Those behind an edge that changes the floor wait until no other is left.
///
/// That is saturation. Each change spreads through a room before the next comes, so its cores share their diagrams.
#[derive(Default)]
pub(super) struct Agenda {
    soon: VecDeque<Vertex>,
    later: VecDeque<Vertex>,
    is_soon: FixedBitSet,
    is_later: FixedBitSet,
}

impl Agenda {
    pub(super) fn push(&mut self, vertex: Vertex) {
        self.is_soon.grow(vertex as usize + 1);
        if !self.is_soon.put(vertex as usize) {
            self.soon.push_back(vertex);
        }
    }

    pub(super) fn postpone(&mut self, vertex: Vertex) {
        self.is_later.grow(vertex as usize + 1);
        if !self.is_later.put(vertex as usize) {
            self.later.push_back(vertex);
        }
    }

    pub(super) fn pop(&mut self) -> Option<Vertex> {
        let vertex = self.soon.pop_front()?;
        self.is_soon.remove(vertex as usize);
        Some(vertex)
    }

    pub(super) fn pop_postponed(&mut self) -> Option<Vertex> {
        let vertex = self.later.pop_front()?;
        self.is_later.remove(vertex as usize);
        Some(vertex)
    }
}
