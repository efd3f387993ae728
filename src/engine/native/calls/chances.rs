//! Bounds on the chance that a recursion comes to each leaf.
//!
//! The chances of each state's exits are the least solution of x = F(x), where F adds and multiplies. Iterating from 0
//! approaches it from below. Any u with F(u) ≤ u is above it, and one is found by iterating F with a little added.

use rustc_hash::FxHashMap;

use super::graph::{CallGraph, Step};
use crate::engine::Probability;
use crate::engine::native::chain::Leaf;
use crate::graph::Vertex;

/// Far more than rounding can take from a sum.
const MARGIN: f64 = 1e-12;

/// F, as a sum of products for each unknown. Unknown 0 is one, and unknown 1 a half.
struct System {
    unknowns: FxHashMap<[Vertex; 2], usize>,
    sums: Vec<Vec<[usize; 2]>>,
}

pub(in crate::engine::native) struct Chances<'g> {
    graph: &'g CallGraph,
    system: System,
    low: Vec<f64>,
    high: Option<Vec<f64>>,
}

impl CallGraph {
    /// `None` if even the equations are too many.
    pub(in crate::engine::native) fn chances(&self, most_updates: u64) -> Option<Chances<'_>> {
        let system = self.system(most_updates / 10)?;
        let (low, _) = system.iterate(0.0, most_updates / 2);
        let (high, is_above) = system.iterate(MARGIN, most_updates / 2);
        Some(Chances {
            graph: self,
            system,
            low,
            high: is_above.then_some(high),
        })
    }

    fn system(&self, most_products: u64) -> Option<System> {
        let mut unknowns = FxHashMap::default();
        let mut sums = vec![Vec::new(); 2];
        for (state, exits) in (0..).zip(&self.exits) {
            for &exit in exits {
                if state == exit {
                    unknowns.insert([state, exit], 0);
                } else {
                    unknowns.insert([state, exit], sums.len());
                    sums.push(Vec::new());
                }
            }
        }
        let mut products = 0;
        for (state, step) in (0..).zip(&self.steps) {
            let mut add = |factor: usize, next: Vertex, is_passed_on: &dyn Fn(Vertex) -> bool| {
                for &exit in self.exits[next as usize].iter().filter(|&&exit| is_passed_on(exit)) {
                    sums[unknowns[&[state, exit]]].push([factor, unknowns[&[next, exit]]]);
                    products += 1;
                }
            };
            match step {
                Step::Exit => {}
                Step::Toss(next) => {
                    for &next in next {
                        add(1, next, &|_| true);
                    }
                }
                Step::Call { entry, returns } => {
                    add(0, *entry, &|exit| (exit as usize) < Leaf::COUNT);
                    for it in returns {
                        add(unknowns[&[*entry, it.exit]], it.onward, &|_| true);
                    }
                }
            }
            if products > most_products {
                return None;
            }
        }
        Some(System { unknowns, sums })
    }
}

impl System {
    /// Also tells whether F takes the result to nothing greater.
    fn iterate(&self, added: f64, most_updates: u64) -> (Vec<f64>, bool) {
        let mut values = vec![0.0; self.sums.len()];
        (values[0], values[1]) = (1.0, 0.5);
        let sum = |unknown: usize, values: &[f64]| {
            self.sums[unknown]
                .iter()
                .map(|&[one, other]| values[one] * values[other])
                .sum::<f64>()
        };
        let size = self
            .sums
            .iter()
            .map(|products| products.len() as u64)
            .sum::<u64>()
            .max(1);
        for _ in 0..most_updates / size {
            let mut greatest_rise = 0.0_f64;
            for unknown in (2..values.len()).rev() {
                let value = (sum(unknown, &values) + added).min(2.0);
                greatest_rise = greatest_rise.max(value - values[unknown]);
                values[unknown] = value;
            }
            if greatest_rise < MARGIN / 100.0 {
                break;
            }
        }
        let is_above = (2..values.len()).all(|unknown| sum(unknown, &values) + added / 2.0 <= values[unknown]);
        (values, is_above)
    }
}

impl Chances<'_> {
    /// The chance of coming to any of `leaves`.
    pub(in crate::engine::native) fn of(&self, leaves: &[Leaf]) -> Probability {
        let exits = || leaves.iter().map(|leaf| leaf.vertex());
        Probability {
            low: (self.total(&self.low, self.graph.root, exits()) - MARGIN).max(0.0),
            high: self
                .high
                .as_ref()
                .map_or(1.0, |high| self.total(high, self.graph.root, exits()).min(1.0)),
        }
    }

    /// The coins to a call that has a chance of never being over, and from there to the same call again.
    pub(in crate::engine::native) fn runaway(&self) -> Option<[Vec<bool>; 2]> {
        let high = self.high.as_ref()?;
        let may_stay =
            |state: Vertex| self.total(high, state, self.graph.exits[state as usize].iter().copied()) < 1.0 - 1e-9;
        self.graph.lasso(may_stay)
    }

    fn total(&self, values: &[f64], state: Vertex, exits: impl Iterator<Item = Vertex>) -> f64 {
        exits
            .filter_map(|exit| self.system.unknowns.get(&[state, exit]))
            .map(|&unknown| values[unknown])
            .sum()
    }
}
