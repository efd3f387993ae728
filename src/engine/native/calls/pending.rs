//! Proves that a recursion stops almost surely, from a measure of the work that is pending.
//!
//! Give each state a weight: at least the mean of the two that follow a toss, and for a call, at least its callee's plus
//! that of the heaviest way to go on, and above 0. The weights of a run's state and of all its open calls then have a sum
//! that on average never rises, so with probability 1 it stays bounded. Then so does the number of open calls that will
//! call again. If every state can come to an exit, the run thus always has the same least chance to stop, and it does.
//!
//! The weights are whole numbers, rounded up, so even a recursion that only just stops is judged exactly.

use super::graph::{CallGraph, Step};

const ONE: u64 = 1 << 20;

impl CallGraph {
    pub(in crate::engine::native) fn stops_almost_surely(&self, most_updates: u64) -> bool {
        if self.exits.iter().any(Vec::is_empty) {
            return false;
        }
        // The first counts calls, and needs no walk to mix. The second is the mean number of all calls to come.
        self.has_weights(most_updates, true) || self.has_weights(most_updates, false)
    }

    /// With `counts_calls`, each callee is taken to weigh one, and must weigh no more.
    fn has_weights(&self, most_updates: u64, counts_calls: bool) -> bool {
        let mut weights = vec![0_u64; self.steps.len()];
        let mut updates = 0;
        while updates < most_updates {
            let mut has_changed = false;
            for (state, step) in self.steps.iter().enumerate().rev() {
                let weight = match step {
                    Step::Exit => 0,
                    Step::Toss([tails, heads]) => (weights[*tails as usize] + weights[*heads as usize]).div_ceil(2),
                    Step::Call { entry, returns } => {
                        let callee = weights[*entry as usize];
                        if counts_calls && callee > ONE {
                            return false;
                        }
                        updates += returns.len() as u64;
                        let onward = returns.iter().map(|it| weights[it.onward as usize]).max().unwrap_or(0);
                        onward + if counts_calls { ONE } else { callee + ONE }
                    }
                };
                if weight > u64::MAX / 4 {
                    return false;
                }
                has_changed |= std::mem::replace(&mut weights[state], weight) != weight;
            }
            if !has_changed {
                return true;
            }
            updates += weights.len() as u64;
        }
        false
    }
}
