//! Runs and checks a system of agents. No other prover ever meets one.

mod cycle;
mod replay;
mod schedule;
mod search;

pub(super) use cycle::{Pause, give_turn};
pub(super) use replay::{goal_after, replay};
pub(in crate::engine) use schedule::{NotReady, complete};
pub(super) use search::prove;
