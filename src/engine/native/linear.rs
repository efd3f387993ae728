//! Solves x = A·x + b directly, where A is sparse and its rows are chances.
//!
//! Unknowns are eliminated one by one, each time the one that adds the fewest terms. Callers check the answer, so
//! nothing rests on the rounding here.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

/// One unknown, as a sum of others and a constant. There are `K` systems, which differ only in their constants.
#[derive(Clone)]
pub(super) struct Equation<const K: usize> {
    pub(super) terms: FxHashMap<usize, f64>,
    pub(super) constants: [f64; K],
}

impl<const K: usize> Equation<K> {
    pub(super) fn new(constants: [f64; K]) -> Self {
        Self {
            terms: FxHashMap::default(),
            constants,
        }
    }

    pub(super) fn add(&mut self, unknown: usize, weight: f64) {
        *self.terms.entry(unknown).or_default() += weight;
    }

    /// Its right-hand side, where the unknowns have `values`.
    pub(super) fn at(&self, values: &[[f64; K]]) -> [f64; K] {
        let sum = |system: usize| {
            self.terms
                .iter()
                .map(|(&unknown, weight)| weight * values[unknown][system])
                .sum::<f64>()
        };
        std::array::from_fn(|system| self.constants[system] + sum(system))
    }
}

/// `None` if it takes more than `most_work` updates of a term.
pub(super) fn solve<const K: usize>(mut equations: Vec<Equation<K>>, most_work: u64) -> Option<Vec<[f64; K]>> {
    let mut users = vec![FxHashSet::default(); equations.len()];
    for (user, equation) in equations.iter().enumerate() {
        for &unknown in equation.terms.keys() {
            users[unknown].insert(user);
        }
    }
    let mut queue: BinaryHeap<_> = (0..equations.len()).map(|unknown| Reverse((0, unknown))).collect();
    let (mut order, mut work) = (Vec::new(), 0);
    while let Some(Reverse((guessed, unknown))) = queue.pop() {
        let cost = users[unknown].len() * equations[unknown].terms.len();
        if cost > guessed {
            queue.push(Reverse((cost, unknown)));
            continue;
        }
        work += cost as u64;
        if work > most_work {
            return None;
        }
        let mut solved = std::mem::replace(&mut equations[unknown], Equation::new([0.0; K]));
        let leaving = 1.0 - solved.terms.remove(&unknown).unwrap_or(0.0);
        for value in solved.terms.values_mut().chain(&mut solved.constants) {
            *value /= leaving;
        }
        for other in solved.terms.keys() {
            users[*other].remove(&unknown);
        }
        for user in std::mem::take(&mut users[unknown]) {
            let Some(share) = equations[user].terms.remove(&unknown) else {
                continue;
            };
            for (&other, weight) in &solved.terms {
                equations[user].add(other, share * weight);
                users[other].insert(user);
            }
            for (constant, added) in equations[user].constants.iter_mut().zip(solved.constants) {
                *constant += share * added;
            }
        }
        equations[unknown] = solved;
        order.push(unknown);
    }
    let mut values = vec![[0.0; K]; equations.len()];
    for &unknown in order.iter().rev() {
        values[unknown] = equations[unknown].at(&values);
    }
    values.iter().flatten().all(|value| value.is_finite()).then_some(values)
}
