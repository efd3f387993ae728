//! The states from which a run can be kept going, as greatest and least fixed points.
//!
//! Among finitely many states, a run with probability 1 reaches a leaf, or comes to stay in a set that neither side of
//! any coin leaves, and takes each edge that it keeps being able to. With an adversary, such a set need only be closed
//! under some of its choices. So if no reachable set is like that, no adversary can keep a run going but by bad luck.
//! An edge that uses up bare floor is taken only so many times, and is no part of such a set.

use super::agenda::Agenda;
use super::stretches::{Edge, Space};
use crate::diagram::{Diagram, Spent};
use crate::engine::native::chain::Leaf;
use crate::graph::{Adjacency, Graph, Vertex};

/// A set of states: for each vertex, some floors.
#[derive(Clone, PartialEq, Eq)]
pub(in crate::engine::native) struct Sets(pub(super) Vec<Diagram>);

impl Sets {
    pub(in crate::engine::native) fn is_empty(&self) -> bool {
        self.0.iter().all(|set| set.is_empty())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Ways {
    Any,
    Every,
}

/// The edges reversed: those that leave the floor alone, and those that change it.
struct Backward {
    quiet: Adjacency,
    writing: Adjacency,
}

impl Space<'_> {
    /// The states from which an adversary can keep the run from every leaf, however the coins fall.
    pub(in crate::engine::native) fn trapped(&mut self) -> Result<Sets, Spent> {
        self.closed_within(self.all_states(), Ways::Every, Ways::Any)
    }

    /// The states from which some run goes on for ever.
    pub(in crate::engine::native) fn lasting(&mut self) -> Result<Sets, Spent> {
        self.closed_within(self.all_states(), Ways::Any, Ways::Any)
    }

    /// Whether a real run goes on for ever. It must do so from the start, since only an adversary may reach other states.
    pub(in crate::engine::native) fn surely_has_an_endless_run(&mut self) -> Result<bool, Spent> {
        let lasting = self.surely_lasting()?;
        Ok(!self.diagrams.and(lasting.0[Leaf::COUNT], self.start)?.is_empty())
    }

    /// The states from which bad luck can keep the run going, whatever an adversary does.
    pub(super) fn surely_lasting(&mut self) -> Result<Sets, Spent> {
        self.closed_within(self.all_states(), Ways::Any, Ways::Every)
    }

    /// Those of the `trapped` states from which the goal can be made to fail again and again.
    pub(in crate::engine::native) fn lapsing(&mut self, mut trapped: Sets) -> Result<Sets, Spent> {
        while !trapped.is_empty() {
            let lapsing = self.reaching_a_lapse(&trapped)?;
            if lapsing == trapped {
                break;
            }
            trapped = self.closed_within(lapsing, Ways::Every, Ways::Any)?;
        }
        Ok(trapped)
    }

    fn all_states(&self) -> Sets {
        let mut sets = self.reached.clone();
        sets[..Leaf::COUNT].fill(Diagram::NONE);
        Sets(sets)
    }

    /// The largest part of `sets` in which each state stays, on so many of its coins and of an adversary's choices.
    fn closed_within(&mut self, sets: Sets, coins: Ways, choices: Ways) -> Result<Sets, Spent> {
        self.settle(sets, |space, sets, vertex| {
            let own = sets.0[vertex];
            if own.is_empty() {
                return Ok(own);
            }
            let mut staying = [if choices == Ways::Any { Diagram::NONE } else { own }; 2];
            for index in 0..space.cores[vertex].edges.len() {
                let edge = space.cores[vertex].edges[index];
                if edge.uses_up_floor && choices == Ways::Any {
                    continue;
                }
                let (into, known) = (space.leading_into(sets, edge)?, staying[usize::from(edge.coin)]);
                staying[usize::from(edge.coin)] = if choices == Ways::Any {
                    space.diagrams.or(known, into)?
                } else {
                    let leaving = space.diagrams.without(edge.guard, into)?;
                    space.diagrams.without(known, leaving)?
                };
            }
            let sides = if space.cores[vertex].is_guess { choices } else { coins };
            let kept = match sides {
                Ways::Any => space.diagrams.or(staying[0], staying[1])?,
                Ways::Every => space.diagrams.and(staying[0], staying[1])?,
            };
            space.diagrams.and(own, kept)
        })
    }

    fn reaching_a_lapse(&mut self, within: &Sets) -> Result<Sets, Spent> {
        let mut lapsing = vec![Diagram::NONE; within.0.len()];
        for (vertex, set) in lapsing
            .iter_mut()
            .enumerate()
            .filter(|(vertex, _)| !within.0[*vertex].is_empty())
        {
            for index in 0..self.cores[vertex].edges.len() {
                let edge = self.cores[vertex].edges[index];
                let lapse = self.leading_into(
                    within,
                    Edge {
                        guard: edge.lapse,
                        ..edge
                    },
                )?;
                *set = self.diagrams.or(*set, lapse)?;
            }
            *set = self.diagrams.and(*set, within.0[vertex])?;
        }
        self.settle(Sets(lapsing), |space, sets, vertex| {
            let mut found = sets.0[vertex];
            if found == within.0[vertex] {
                return Ok(found);
            }
            for index in 0..space.cores[vertex].edges.len() {
                let into = space.leading_into(sets, space.cores[vertex].edges[index])?;
                found = space.diagrams.or(found, into)?;
            }
            space.diagrams.and(found, within.0[vertex])
        })
    }

    /// The floors on which `edge` is taken into `sets`.
    fn leading_into(&mut self, sets: &Sets, edge: Edge) -> Result<Diagram, Spent> {
        let mut floors = sets.0[edge.to as usize];
        for &literal in &self.writes[edge.writes as usize] {
            floors = self.diagrams.given(floors, literal)?;
        }
        self.diagrams.and(floors, edge.guard)
    }

    /// Replaces the set of each vertex by what `update` makes of its successors', until none changes.
    fn settle(
        &mut self,
        mut sets: Sets,
        update: impl Fn(&mut Self, &Sets, usize) -> Result<Diagram, Spent>,
    ) -> Result<Sets, Spent> {
        let backward = self.backward();
        let mut agenda = Agenda::default();
        for vertex in (Leaf::COUNT as Vertex..self.cores.len() as Vertex).rev() {
            agenda.postpone(vertex);
        }
        while let Some(first) = agenda.pop_postponed() {
            agenda.push(first);
            while let Some(vertex) = agenda.pop() {
                self.diagrams.spend(1)?;
                let set = update(self, &sets, vertex as usize)?;
                if std::mem::replace(&mut sets.0[vertex as usize], set) == set {
                    continue;
                }
                for earlier in backward.quiet.successors(vertex) {
                    agenda.push(earlier);
                }
                for earlier in backward.writing.successors(vertex) {
                    agenda.postpone(earlier);
                }
            }
        }
        Ok(sets)
    }

    fn backward(&self) -> Backward {
        let reversed = |that_write: bool| {
            let edges = || self.edges().filter(move |(_, edge)| (edge.writes != 0) == that_write);
            Adjacency::new(self.cores.len(), || edges().map(|(from, edge)| (edge.to, from)))
        };
        Backward {
            quiet: reversed(false),
            writing: reversed(true),
        }
    }

    /// Each edge, with the vertex that it leaves.
    pub(super) fn edges(&self) -> impl Iterator<Item = (Vertex, &Edge)> {
        (0..)
            .zip(&self.cores)
            .flat_map(|(from, core)| core.edges.iter().map(move |edge| (from, edge)))
    }
}
