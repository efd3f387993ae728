//! Looks closely at a stretch that a run repeats for ever.

use std::collections::BTreeSet;

use super::machine::{Halt, Machine, Observer};
use crate::engine::Loop;
use crate::goal::Word;
use crate::program::NodeId;
use crate::random::Random;
use crate::robot::Command;
use crate::world::{Effect, Undecided};

/// Checks that the goal holds after every command.
pub(super) struct GoalKeeper(pub(super) Result<bool, Undecided>);

impl GoalKeeper {
    pub(super) fn from(machine: &Machine<'_>) -> Self {
        Self(machine.meets_goal())
    }

    fn look(&mut self, machine: &Machine<'_>) {
        if self.0 == Ok(true) {
            self.0 = machine.meets_goal();
        }
    }
}

impl Observer for GoalKeeper {
    fn acted(&mut self, machine: &Machine<'_>, _: Command<i32>, _: Effect) {
        self.look(machine);
    }

    fn said(&mut self, machine: &Machine<'_>, _: impl Fn() -> Word) {
        self.look(machine);
    }
}

/// Whether the goal holds throughout the next `lap` steps, and so for good.
pub(super) fn keeps_goal(machine: &mut Machine<'_>, lap: u64) -> Result<bool, Undecided> {
    let mut keeper = GoalKeeper::from(machine);
    for _ in 0..lap {
        if keeper.0 != Ok(true) || machine.step(&mut keeper).is_err() {
            break;
        }
    }
    keeper.0
}

#[derive(Default)]
pub(super) struct Visited(pub(super) BTreeSet<NodeId>);

impl Observer for Visited {
    fn reached(&mut self, node: NodeId) {
        self.0.insert(node);
    }
}

/// For a run that has no way out and no known cycle: the lines that it is busy with, after a while.
pub(super) fn sample_loop(machine: &mut Machine<'_>) -> Loop {
    const SAMPLE: usize = 4000;
    let mut coins = Random::seeded(0);
    let mut visited = Visited::default();
    for step in 0..2 * SAMPLE {
        if step == SAMPLE {
            visited.0.clear();
        }
        match machine.step(&mut visited) {
            Ok(()) => {}
            Err(Halt::Toss) => machine.toss(coins.coin()),
            Err(_) => break,
        }
    }
    Loop { has_no_exit: true, ..Loop::through(machine.code, &visited.0) }
}
