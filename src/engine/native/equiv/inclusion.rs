//! Finds the shortest sequence of symbols that one automaton can show and another cannot.

use std::collections::{BTreeSet, VecDeque};

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Node, Symbol};
use crate::engine::LimitKind;
use crate::graph::{Graph, Vertex};

/// A state of the first automaton, with the number of the set of states that the second can be in by then.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Position {
    state: Vertex,
    others: usize,
}

/// The sets of states that `automaton` can be in, each cut down to those about to show something.
struct Subsets<'a> {
    automaton: &'a Automaton,
    sets: Vec<Vec<Vertex>>,
    numbers: FxHashMap<Vec<Vertex>, usize>,
    work: u64,
}

impl Subsets<'_> {
    fn closure(&mut self, mut pending: Vec<Vertex>) -> usize {
        let (mut seen, mut showing) = (BTreeSet::new(), Vec::new());
        while let Some(state) = pending.pop() {
            if !seen.insert(state) {
                continue;
            }
            match self.automaton.nodes[state as usize] {
                Node::Show(..) => showing.push(state),
                _ => pending.extend(self.automaton.successors(state)),
            }
        }
        self.work += seen.len() as u64;
        showing.sort_unstable();
        *self.numbers.entry(showing).or_insert_with_key(|showing| {
            self.sets.push(showing.clone());
            self.sets.len() - 1
        })
    }

    fn after(&mut self, set: usize, symbol: &Symbol) -> Option<usize> {
        let next = |&state: &Vertex| match &self.automaton.nodes[state as usize] {
            Node::Show(shown, next) if shown == symbol => Some(*next),
            _ => None,
        };
        let targets: Vec<_> = self.sets[set].iter().filter_map(next).collect();
        self.work += self.sets[set].len() as u64;
        (!targets.is_empty()).then(|| self.closure(targets))
    }
}

/// The path through `one` to the first symbol that `other` cannot match, with that symbol's state last.
pub(super) fn excess(one: &Automaton, other: &Automaton, most_states: u64) -> Result<Option<Vec<Vertex>>, LimitKind> {
    let mut subsets = Subsets {
        automaton: other,
        sets: Vec::new(),
        numbers: FxHashMap::default(),
        work: 0,
    };
    let start = Position {
        state: 0,
        others: subsets.closure(vec![0]),
    };
    let mut parents = FxHashMap::default();
    // Silent steps go to the front, so that positions are settled in order of how many symbols lead to them.
    let mut pending = VecDeque::from([(start, None)]);
    while let Some((position, parent)) = pending.pop_front() {
        if parents.contains_key(&position) {
            continue;
        }
        parents.insert(position, parent);
        if parents.len() as u64 + subsets.work / 16 > most_states {
            return Err(LimitKind::States);
        }
        let Node::Show(symbol, next) = &one.nodes[position.state as usize] else {
            for state in one.successors(position.state) {
                pending.push_front((Position { state, ..position }, Some(position)));
            }
            continue;
        };
        let Some(others) = subsets.after(position.others, symbol) else {
            let mut path: Vec<_> = std::iter::successors(Some(position), |later| parents[later])
                .map(|at| at.state)
                .collect();
            path.reverse();
            return Ok(Some(path));
        };
        pending.push_back((Position { state: *next, others }, Some(position)));
    }
    Ok(None)
}
