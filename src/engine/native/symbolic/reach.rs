//! Finds every floor that a run can have at each core, and a run that gets to any one of them.

use super::agenda::Agenda;
use super::endless::Sets;
use super::stretches::{Edge, Enlargement, Space};
use crate::diagram::{Diagram, Literal, Spent};
use crate::engine::native::budget::Stuck;
use crate::engine::native::chain::{Chain, Leaf};
use crate::graph::Vertex;

impl Space<'_> {
    pub(in crate::engine::native) fn reach_all(&mut self) -> Result<(), Stuck> {
        let mut agenda = Agenda::default();
        agenda.push(Leaf::COUNT as Vertex);
        loop {
            while let Some(vertex) = agenda.pop() {
                self.learn_edges(vertex)?;
                self.follow_edges(vertex, false, &mut agenda)?;
            }
            let Some(vertex) = agenda.pop_postponed() else {
                return Ok(());
            };
            self.follow_edges(vertex, true, &mut agenda)?;
        }
    }

    fn follow_edges(&mut self, from: Vertex, that_write: bool, agenda: &mut Agenda) -> Result<(), Spent> {
        let floors = self.reached[from as usize];
        for index in 0..self.cores[from as usize].edges.len() {
            let Edge { guard, writes, to, .. } = self.cores[from as usize].edges[index];
            if (writes != 0) != that_write {
                if !that_write {
                    agenda.postpone(from);
                }
                continue;
            }
            let taken = self.diagrams.and(floors, guard)?;
            let mut after = taken;
            for &literal in &self.writes[writes as usize] {
                after = self.diagrams.assigned(after, literal)?;
            }
            let before = self.reached[to as usize];
            // One way into a leaf is enough.
            if !Chain::is_state(to) && !before.is_empty() {
                continue;
            }
            self.reached[to as usize] = self.diagrams.or(before, after)?;
            if self.reached[to as usize] != before {
                self.diagrams.spend(2)?;
                self.history.push(Enlargement {
                    from,
                    edge: index as u32,
                    taken,
                    before,
                });
                agenda.push(to);
            }
        }
        Ok(())
    }

    pub(in crate::engine::native) fn coins_to_leaf(&mut self, leaf: Leaf) -> Result<Option<Vec<bool>>, Spent> {
        let mut sets = vec![Diagram::NONE; Leaf::COUNT];
        sets[leaf as usize] = self.reached[leaf as usize];
        self.coins_into(&Sets(sets))
    }

    /// The coins of a run, from the start, to a state in `sets`. They are real only if there is no adversary.
    pub(in crate::engine::native) fn coins_into(&mut self, sets: &Sets) -> Result<Option<Vec<bool>>, Spent> {
        let Some(first) = sets.0.iter().position(|set| !set.is_empty()) else {
            return Ok(None);
        };
        let mut at = first as Vertex;
        let mut floor = self.diagrams.cheapest(sets.0[first], self.bits.tracked, |_| true);
        let mut coins = Vec::new();
        // Going back, the first growth of a set that lacked the floor is the one that brought it.
        for &Enlargement {
            from,
            edge,
            taken,
            before,
        } in self.history.iter().rev()
        {
            let Edge { coin, writes, to, .. } = self.cores[from as usize].edges[edge as usize];
            if to != at || self.diagrams.contains(before, &floor) {
                continue;
            }
            if writes != 0 {
                let is_kept = |literal: &Literal| self.writes[writes as usize].iter().all(|it| it.bit != literal.bit);
                let literals = floor
                    .iter()
                    .enumerate()
                    .rev()
                    .map(|(bit, &value)| Literal { bit: bit as u32, value });
                let alike = self.diagrams.cube(literals.filter(is_kept))?;
                let earlier = self.diagrams.and(taken, alike)?;
                floor = self.diagrams.cheapest(earlier, self.bits.tracked, |_| true);
            }
            coins.push(coin);
            at = from;
        }
        coins.extend(self.plan.case.opening.iter().rev());
        coins.reverse();
        Ok(Some(coins))
    }
}
