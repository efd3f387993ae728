//! Steers a search toward what lies too deep for its breadth: a far end, a miss, or a trap.
//!
//! These only choose which states are expanded. What is proved is still read off the chain.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::chain::Chain;
use super::search::Search;
use crate::graph::Vertex;
use crate::random::Random;
use crate::scale::scale;
use crate::world::Undecided;

/// In steps. A state that is known already takes time too.
const COST_OF_A_VISIT: u64 = 20;

/// How a run is steered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Habit {
    /// It tosses fairly, and then goes on as an eager one.
    Wandering,
    /// It changes the floor as soon as it can. A floor that only fills up, or empties, thus gets to where it stays.
    Eager,
    /// It leaves the floor alone where it can, and so ends with its work undone.
    Idle,
}

pub(super) struct Guide<'g, 'a> {
    search: &'g mut Search<'a>,
    random: Random,
    /// How many more states it may visit.
    patience: u64,
}

impl<'g, 'a> Guide<'g, 'a> {
    pub(super) fn new(search: &'g mut Search<'a>, seed: u64, patience: u64) -> Self {
        Self {
            search,
            random: Random::seeded(seed),
            patience,
        }
    }

    pub(super) fn run(mut self, habit: Habit) -> Result<(), Undecided> {
        let mut at = self.search.chain.root;
        let length = if habit == Habit::Eager { 0 } else { scale().dive_length };
        for _ in 0..length {
            if !Chain::is_state(at) || self.search.is_spent() {
                return Ok(());
            }
            self.search.machine.steps += COST_OF_A_VISIT / 4;
            let (next, coin) = (self.search.expand(at)?, usize::from(self.random.coin()));
            let is_shunned =
                habit == Habit::Idle && Chain::is_state(next[coin]) && !self.search.has_same_floor(at, next[coin]);
            at = next[coin ^ usize::from(is_shunned)];
        }
        if habit == Habit::Idle { Ok(()) } else { self.descend(at) }
    }

    /// Follows `coins` from the root, and goes on eagerly from there.
    pub(super) fn follow(mut self, coins: &[bool]) -> Result<(), Undecided> {
        let mut at = self.search.chain.root;
        for &coin in coins {
            if !Chain::is_state(at) || self.search.is_spent() {
                return Ok(());
            }
            at = self.search.expand(at)?[usize::from(coin)];
        }
        self.descend(at)
    }

    /// Goes from floor to floor, until all that can be reached on one has been expanded.
    fn descend(&mut self, mut at: Vertex) -> Result<(), Undecided> {
        let mut seen = FxHashSet::default();
        while Chain::is_state(at) {
            let (mut pending, mut others) = (VecDeque::from([at]), Vec::new());
            let wanted = 1 + self.random.below(3);
            while others.len() < wanted
                && let Some(vertex) = pending.pop_front()
            {
                if self.patience == 0 || self.search.is_spent() {
                    return Ok(());
                }
                self.patience -= 1;
                self.search.machine.steps += COST_OF_A_VISIT;
                for next in self.search.expand(vertex)? {
                    if !Chain::is_state(next) || !seen.insert(next) {
                        continue;
                    }
                    if self.search.has_same_floor(at, next) {
                        pending.push_back(next);
                    } else {
                        others.push(next);
                    }
                }
            }
            if others.is_empty() {
                break;
            }
            at = others[self.random.below(others.len())];
            seen.clear();
        }
        Ok(())
    }
}
