//! Finds the loops that a weakly fair adversary can keep a system of agents in.
//!
//! An endless run is fair if each agent moves again and again, or is again and again not ready. One run can pass every
//! move of a strongly connected component. So the component has a fair loop just when each agent moves inside it, or is
//! not ready at some state of it.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::graph::{Graph, Vertex};

/// The bit, beside those of the agents, for a point at which the goal does not hold.
const MISSES_GOAL: u64 = 1 << 63;
/// Past so many pairs of a state and what has been passed, a lap is put together piece by piece.
const LARGEST_SEARCH: usize = 200_000;

#[derive(Clone, Copy)]
pub(super) struct Transition {
    pub(super) to: Vertex,
    /// `None` within a turn.
    pub(super) agent: Option<u8>,
    pub(super) misses_goal: bool,
}

/// A state that offers turns has a transition for each agent that is ready.
pub(super) struct Schedules {
    agents: usize,
    transitions: Vec<Transition>,
    /// For each state, where its transitions end.
    ends: Vec<u32>,
}

/// The components that have a cycle.
pub(super) struct Loops {
    component_of: Vec<u32>,
    /// What a run can pass inside each, by its number.
    passed: FxHashMap<u32, u64>,
    everyone: u64,
}

impl Graph for Schedules {
    fn len(&self) -> usize {
        self.ends.len()
    }

    fn successors(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.leaving(vertex).iter().map(|transition| transition.to)
    }
}

impl Schedules {
    pub(super) fn new(agents: usize) -> Self {
        Self {
            agents,
            transitions: Vec::new(),
            ends: Vec::new(),
        }
    }

    pub(super) fn add_state(&mut self, transitions: impl IntoIterator<Item = Transition>) {
        self.transitions.extend(transitions);
        self.ends.push(self.transitions.len() as u32);
    }

    pub(super) fn leaving(&self, state: Vertex) -> &[Transition] {
        let start = state.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.transitions[start as usize..self.ends[state as usize] as usize]
    }

    fn everyone(&self) -> u64 {
        (1 << self.agents) - 1
    }

    /// The transitions that leave `state`, each with the bits of all that a run passes by taking it.
    fn passing(&self, state: Vertex) -> impl Iterator<Item = (Transition, u64)> {
        let bit = |transition: &Transition| transition.agent.map_or(0, |agent| 1 << agent);
        let ready = self
            .leaving(state)
            .iter()
            .fold(0, |ready, transition| ready | bit(transition));
        let idle = if ready == 0 { 0 } else { self.everyone() & !ready };
        let passed = move |it: &Transition| idle | bit(it) | if it.misses_goal { MISSES_GOAL } else { 0 };
        self.leaving(state).iter().map(move |it| (*it, passed(it)))
    }

    pub(super) fn loops(&self) -> Loops {
        let (component_of, mut passed) = (self.components(), FxHashMap::<_, u64>::default());
        for state in self.vertices() {
            let component = component_of[state as usize];
            for (_, bits) in self
                .passing(state)
                .filter(|(it, _)| component_of[it.to as usize] == component)
            {
                *passed.entry(component).or_default() |= bits;
            }
        }
        Loops {
            component_of,
            passed,
            everyone: self.everyone(),
        }
    }

    /// A fair lap from `start`, which misses the goal if it `must_miss`. In all but a huge loop, none is shorter.
    pub(super) fn fair_lap(&self, loops: &Loops, start: Vertex, must_miss: bool) -> Option<Vec<Transition>> {
        let wanted = loops.passed_at(start)? & (self.everyone() | if must_miss { MISSES_GOAL } else { 0 });
        if let Some(lap) = self.shortest_lap(loops, start, wanted, LARGEST_SEARCH) {
            return Some(lap);
        }
        let bits = (0..64).map(|place| wanted & 1 << place).filter(|&bit| bit != 0);
        let laps: Option<Vec<_>> = bits
            .map(|bit| self.shortest_lap(loops, start, bit, usize::MAX))
            .collect();
        laps.map(|laps| laps.concat())
    }

    fn shortest_lap(&self, loops: &Loops, start: Vertex, wanted: u64, most: usize) -> Option<Vec<Transition>> {
        let (first, last) = ((start, 0), (start, wanted));
        let (mut came, mut pending) = (FxHashMap::default(), VecDeque::from([first]));
        while !came.contains_key(&last) {
            if came.len() >= most {
                return None;
            }
            let from @ (state, passed) = pending.pop_front()?;
            for (transition, bits) in self.passing(state) {
                let to = (transition.to, passed | bits & wanted);
                if loops.component_of[to.0 as usize] == loops.component_of[start as usize]
                    && let Entry::Vacant(entry) = came.entry(to)
                {
                    entry.insert((from, transition));
                    pending.push_back(to);
                }
            }
        }
        let (mut lap, mut at) = (Vec::new(), last);
        while lap.is_empty() || at != first {
            lap.push(came[&at].1);
            at = came[&at].0;
        }
        lap.reverse();
        Some(lap)
    }
}

impl Loops {
    fn passed_at(&self, state: Vertex) -> Option<u64> {
        self.passed.get(&self.component_of[state as usize]).copied()
    }

    /// A loop within one turn is no adversary's doing.
    fn is_fair(&self, passed: u64) -> bool {
        [0, self.everyone].contains(&(passed & self.everyone))
    }

    /// The states of the fair loops, or of those among them that miss the goal, in order.
    pub(super) fn fair_states(&self, must_miss: bool) -> impl Iterator<Item = Vertex> {
        let counts = move |passed: u64| self.is_fair(passed) && (!must_miss || passed & MISSES_GOAL != 0);
        (0..self.component_of.len() as Vertex).filter(move |&state| self.passed_at(state).is_some_and(counts))
    }

    /// Whether an unfair adversary could keep up a loop of a kind that a fair one cannot.
    pub(super) fn needs_fairness(&self) -> bool {
        let has = |is_fair: bool, bits: u64| {
            self.passed
                .values()
                .any(|&it| self.is_fair(it) == is_fair && it & bits == bits)
        };
        [0, MISSES_GOAL]
            .into_iter()
            .any(|bits| has(false, bits) && !has(true, bits))
    }
}
