//! Bounds on the probability of reaching a set of vertices in a chain.
//!
//! Each state keeps two numbers: the probability of the paths from it that are known to succeed, and of those not yet
//! followed to their outcome. A sweep follows them further. With x and y those two, the true value p satisfies
//! x + y·min p ≤ p ≤ x + y·max p, and min p and max p are bounded by the extremes of x / (1 - y). This is sound value
//! iteration (Quatmann and Katoen, 2018): it needs the walk only to mix, not to finish.
//!
//! A walk that mixes slowly is solved directly, if its chain is small or sparse. If that answer is off by at most r in
//! each equation, and a run takes at most t steps on average, then it is off by at most r·t.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::chain::Chain;
use super::linear::{self, Equation};
use crate::engine::Probability;
use crate::graph::Graph;

/// The width of interval that is aimed for.
const PRECISION: f64 = 1e-7;

/// A chain with no cycle is finished by then, and exactly.
const SWEEPS_BEFORE_SOLVING: u64 = 4;
/// Solving updates a term in about the time that a sweep takes for this many states.
const COST_OF_A_TERM: u64 = 10;

#[derive(Clone, Copy, Default)]
struct Mass {
    /// Succeeds for sure.
    surely: f64,
    /// Succeeds, or lies past a limit.
    possibly: f64,
    undecided: f64,
}

/// `open` are the vertices whose outcome is not known. `most_updates` bounds the work.
pub(super) fn of_reaching(chain: &Chain, good: &FixedBitSet, open: &FixedBitSet, most_updates: u64) -> Probability {
    let hopeful = chain.reaching(good | open);
    let mut spoiled = hopeful.clone();
    spoiled.toggle_range(..);
    spoiled.union_with(open);
    let doubtful = chain.reaching(spoiled);
    let mut masses = vec![Mass::default(); chain.len()];
    let mut active = Vec::new();
    for vertex in hopeful.ones().rev() {
        masses[vertex] = if open[vertex] {
            Mass {
                possibly: 1.0,
                ..Mass::default()
            }
        } else if doubtful[vertex] {
            active.push(vertex);
            Mass {
                undecided: 1.0,
                ..Mass::default()
            }
        } else {
            Mass {
                surely: 1.0,
                possibly: 1.0,
                undecided: 0.0,
            }
        };
    }
    let mut updates = 0;
    loop {
        let (mut least, mut greatest) = (1.0_f64, 0.0_f64);
        for &vertex in &active {
            let [tails, heads] = chain.next[vertex].map(|next| masses[next as usize]);
            masses[vertex] = Mass {
                surely: tails.surely.midpoint(heads.surely),
                possibly: tails.possibly.midpoint(heads.possibly),
                undecided: tails.undecided.midpoint(heads.undecided),
            };
            let Mass {
                surely,
                possibly,
                undecided,
            } = masses[vertex];
            // A ratio of two tiny numbers is mostly rounding error.
            let [low, high] = if undecided < 1.0 - 1e-6 {
                [surely, possibly].map(|mass| mass / (1.0 - undecided))
            } else {
                [0.0, 1.0]
            };
            (least, greatest) = (least.min(low), greatest.max(high));
        }
        updates += active.len() as u64;
        let root = masses[chain.root as usize];
        if root.undecided > 0.0
            && updates == SWEEPS_BEFORE_SOLVING * active.len() as u64
            && let Some(solved) = directly(chain, &active, &masses, most_updates / COST_OF_A_TERM)
        {
            return solved;
        }
        let has_had_its_chance = root.undecided == 0.0 || updates > SWEEPS_BEFORE_SOLVING * active.len() as u64;
        if (has_had_its_chance && root.undecided * (greatest - least) <= PRECISION) || updates >= most_updates {
            // Rounding must not make a pass certain that some run may spoil.
            let most = if doubtful[chain.root as usize] {
                1.0 - f64::EPSILON
            } else {
                1.0
            };
            return Probability {
                low: most.min(root.surely + root.undecided * least),
                high: (root.possibly + root.undecided * greatest).min(1.0),
            };
        }
    }
}

/// `masses` are final for every vertex but the `active` ones, of which the root is one.
fn directly(chain: &Chain, active: &[usize], masses: &[Mass], most_work: u64) -> Option<Probability> {
    const TERMS_PER_STATE: u64 = 100;
    if active.len() as u64 * TERMS_PER_STATE > most_work {
        return None;
    }
    let unknowns: FxHashMap<_, _> = active.iter().copied().zip(0..).collect();
    // The chance of passing for sure, that of possibly passing, and the mean number of steps.
    let mut equations = vec![Equation::new([0.0, 0.0, 1.0]); active.len()];
    for (equation, &vertex) in equations.iter_mut().zip(active) {
        for next in chain.next[vertex].map(|next| next as usize) {
            if let Some(&unknown) = unknowns.get(&next) {
                equation.add(unknown, 0.5);
            } else {
                equation.constants[0] += masses[next].surely / 2.0;
                equation.constants[1] += masses[next].possibly / 2.0;
            }
        }
    }
    let values = linear::solve(equations.clone(), most_work)?;
    let mut residues = [0.0_f64; 3];
    for (equation, own) in equations.iter().zip(&values) {
        for (system, value) in equation.at(&values).into_iter().enumerate() {
            let rounding = 2.0 * f64::EPSILON * value.abs();
            residues[system] = residues[system].max((value - own[system]).abs() + rounding);
        }
    }
    let [surely, possibly, steps] = values[unknowns[&(chain.root as usize)]];
    let error = residues[0].max(residues[1]) * steps / (1.0 - residues[2]);
    (residues[2] < 0.5 && error < PRECISION / 2.0).then(|| Probability {
        low: (surely - error).max(0.0),
        high: (possibly + error).min(1.0),
    })
}

/// At least the chance that a run reaches `good`, but only after more than `tosses` tosses.
///
/// If from no state the chance of being still on the way after k tosses is above q, then after n·k it is at most qⁿ.
pub(super) fn of_arriving_late(chain: &Chain, good: &FixedBitSet, tosses: u64, most_updates: u64) -> f64 {
    /// A smaller chance would be lost in rounding, and must not read as none at all.
    const LEAST: f64 = 1e-9;
    let hopeful = chain.reaching(good.clone());
    let on_the_way: Vec<_> = hopeful.difference(good).collect();
    let mut chances = vec![0.0; chain.len()];
    for &state in &on_the_way {
        chances[state] = 1.0;
    }
    let (mut later, mut bound) = (chances.clone(), 1.0_f64);
    let most_sweeps = tosses.min(most_updates / on_the_way.len().max(1) as u64);
    for sweeps in 1..=most_sweeps {
        let mut greatest = 0.0_f64;
        for &state in &on_the_way {
            let [tails, heads]: [f64; 2] = chain.next[state].map(|next| chances[next as usize]);
            later[state] = tails.midpoint(heads);
            greatest = greatest.max(later[state]);
        }
        std::mem::swap(&mut chances, &mut later);
        // The margin is for what rounding may have taken off.
        let rounds = (tosses / sweeps) as f64;
        bound = bound
            .min((greatest + 1e-12).powf(rounds))
            .min(chances[chain.root as usize]);
        if bound <= LEAST {
            return LEAST;
        }
    }
    bound
}
