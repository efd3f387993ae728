//! What the provers that do not list single states may spend, and how they give up.

use crate::diagram::{Diagrams, Spent};
use crate::engine::Limits;
use crate::world::Undecided;

/// Why there is no answer.
pub(super) enum Stuck {
    Undecided(Undecided),
    /// A limit was reached, or the case is not one for this method.
    GivenUp,
}

impl From<Undecided> for Stuck {
    fn from(undecided: Undecided) -> Self {
        Self::Undecided(undecided)
    }
}

impl From<Spent> for Stuck {
    fn from(_: Spent) -> Self {
        Self::GivenUp
    }
}

/// An operation on diagrams takes about as long as this many steps.
pub(super) const STEPS_PER_OPERATION: u64 = 2;

/// A store of diagrams that takes about the time and the room that `limits` allow a search.
pub(super) fn diagrams_within(limits: Limits) -> Diagrams {
    const NODES_PER_STATE: u64 = 6;
    const MOST_NODES: u64 = 16_000_000;
    let nodes = limits.states.saturating_mul(NODES_PER_STATE).min(MOST_NODES);
    Diagrams::new(nodes as usize, limits.steps / STEPS_PER_OPERATION)
}
